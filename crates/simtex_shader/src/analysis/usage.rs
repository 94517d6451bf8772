//! What appears anywhere in the code that a pass can reach.

use std::collections::{HashMap, HashSet};
use std::ops::Range;
use std::sync::Arc;

use naga::valid::FunctionInfo;
use naga::{Expression, Function, GlobalVariable, Handle, Module, SampleLevel, Span, Statement, TypeInner};

use super::context::Stages;
use crate::ir::walk;

/// The members of `crt` that are no clock.
const TIMELESS_MEMBERS: [&str; 11] = [
    "size",
    "texel_size",
    "layer",
    "count",
    "grid",
    "mip",
    "origin",
    "turn",
    "threads",
    "kernel_zone",
    "kernel_data",
];
/// The members of `Fragment` that follow from the texel alone.
const TEXEL_MEMBERS: [&str; 5] = ["position", "layer", "uv", "uvw", "direction"];

#[derive(Default)]
pub(super) struct UsageScan {
    pub discards: bool,
    /// The first read of the clock.
    pub clock_read: Option<Arc<str>>,
    /// Whether it takes anything from the vertex stage that differs between zones.
    pub reads_zone: bool,
    pub reads_zone_size: bool,
    pub reads_turn: bool,
    pub has_barrier: bool,
    /// Whether a fragment's result may depend on its neighbours' in the same 2×2 block.
    pub has_derivatives: bool,
    /// The variables that are assigned to, or passed by pointer to a function that might do so.
    pub written: HashSet<Handle<GlobalVariable>>,
    /// The members that it reads of each of the author's resources, by their indices. `None` is all of one.
    pub members: HashSet<(usize, Option<usize>)>,
    /// The author's calls and texture reads as `path:line: text`, by their spans in the module.
    pub places: HashMap<Range<usize>, Arc<str>>,
}

impl UsageScan {
    pub fn new(stages: &Stages, quote: &dyn Fn(Span) -> Option<String>) -> Self {
        let module = &*stages.module;
        let takes_more = stages.entry(1).0.arguments.iter().any(|input| !is_fragment(module, input.ty));
        // The entry points that go around these ones will discard outside a scatter pass's zone, and set this.
        let zone_extent =
            module.global_variables.fetch_if(|found| found.name.as_deref() == Some("crt_zone_extent"));
        let reads_zone_size = zone_extent.is_some_and(|extent| !stages.entry(1).1[extent].is_empty());
        let mut usage = Self {
            discards: stages.scatters,
            reads_zone: takes_more || reads_zone_size,
            reads_zone_size,
            written: zone_extent.into_iter().collect(),
            ..Self::default()
        };
        let mut open = vec![stages.entry(0), stages.entry(1)];
        let (mut seen, mut spans) = (HashSet::new(), Vec::new());
        while let Some((function, info)) = open.pop() {
            usage.reads_zone |= reads_zone(module, function, info);
            usage.reads_turn |= crt_read(module, function, info, |member| member == "turn").is_some();
            usage.members.extend(members_read(stages, function, info));
            for (handle, expression) in function.expressions.iter() {
                usage.has_derivatives |= takes_derivative(expression);
                if matches!(expression, Expression::ImageLoad { .. } | Expression::ImageSample { .. }) {
                    spans.push(function.expressions.get_span(handle));
                }
            }
            walk(&function.body, &mut |statement, span| match *statement {
                Statement::Kill => usage.discards = true,
                Statement::Store { pointer, .. } | Statement::Atomic { pointer, .. } => {
                    usage.written.extend(root(function, pointer))
                }
                Statement::ControlBarrier(_)
                | Statement::MemoryBarrier(_)
                | Statement::WorkGroupUniformLoad { .. } => usage.has_barrier = true,
                Statement::Call { function: callee, ref arguments, .. } => {
                    usage.written.extend(arguments.iter().filter_map(|&argument| root(function, argument)));
                    spans.push(span);
                    if seen.insert(callee) {
                        open.push((&module.functions[callee], &stages.info[callee]));
                    }
                }
                _ => {}
            });
        }
        usage.places =
            spans.into_iter().filter_map(|span| Some((span.to_range()?, quote(span)?.into()))).collect();
        usage.clock_read = first_clock_read(stages, &seen, quote)
            .or_else(|| stages.dithers.then(|| "rounding: Dither".into()));
        usage
    }
}

/// The first read of the clock, or the author's call that leads to it.
fn first_clock_read(
    stages: &Stages,
    called: &HashSet<Handle<Function>>,
    quote: &dyn Fn(Span) -> Option<String>,
) -> Option<Arc<str>> {
    let module = &*stages.module;
    let is_clock = |member: &str| !TIMELESS_MEMBERS.contains(&member);
    // Each function that reads the clock, with the place if the author wrote it.
    type Readers = HashMap<Handle<Function>, Option<String>>;
    let first_in = |(function, info): (&Function, &FunctionInfo), readers: &Readers| {
        let mut reads = Vec::from_iter(crt_read(module, function, info, is_clock).map(|span| (span, None)));
        walk(&function.body, &mut |statement, span| {
            if let Statement::Call { function: callee, .. } = statement {
                reads.extend(readers.get(callee).map(|place| (span, place.as_ref())));
            }
        });
        let (span, inner) =
            reads.into_iter().min_by_key(|(span, _)| span.to_range().map(|range| range.start))?;
        Some(inner.cloned().or_else(|| quote(span)))
    };
    let mut readers = Readers::new();
    // A function comes after those that it calls.
    for (handle, function) in module.functions.iter().filter(|(handle, _)| called.contains(handle)) {
        if let Some(place) = first_in((function, &stages.info[handle]), &readers) {
            readers.insert(handle, place);
        }
    }
    let place = (0..2).find_map(|stage| first_in(stages.entry(stage), &readers))?;
    Some(place.map_or(stages.place.clone(), Arc::from))
}

/// Any use of a resource reads all of it, except to pick a member of a struct.
fn members_read(stages: &Stages, function: &Function, info: &FunctionInfo) -> Vec<(usize, Option<usize>)> {
    let module = &*stages.module;
    let mut picked = HashMap::<_, Vec<usize>>::new();
    for (_, expression) in function.expressions.iter() {
        if let Expression::AccessIndex { base, index } = *expression {
            picked.entry(base).or_default().push(index as usize);
        }
    }
    let mut found = Vec::new();
    for (handle, expression) in function.expressions.iter() {
        let Expression::GlobalVariable(variable) = *expression else { continue };
        let Some(&resource) = stages.declared.get(&variable) else { continue };
        let is_struct =
            matches!(module.types[module.global_variables[variable].ty].inner, TypeInner::Struct { .. });
        let members = picked.remove(&handle).filter(|_| is_struct).unwrap_or_default();
        found.extend((info[handle].ref_count > members.len()).then_some((resource, None)));
        found.extend(members.into_iter().map(|member| (resource, Some(member))));
    }
    found
}

/// The module's variable that an expression points into, if it does.
fn root(function: &Function, mut pointer: Handle<Expression>) -> Option<Handle<GlobalVariable>> {
    loop {
        match function.expressions[pointer] {
            Expression::Access { base, .. } | Expression::AccessIndex { base, .. } => pointer = base,
            Expression::GlobalVariable(variable) => return Some(variable),
            _ => return None,
        }
    }
}

fn takes_derivative(expression: &Expression) -> bool {
    matches!(
        expression,
        Expression::Derivative { .. }
            | Expression::ImageSample { level: SampleLevel::Auto | SampleLevel::Bias(_), .. }
    )
}

fn is_fragment(module: &Module, ty: Handle<naga::Type>) -> bool {
    module.types[ty].name.as_deref() == Some("Fragment")
}

/// However a `Fragment` is passed around, a value can leave it only by naming the member.
fn reads_zone(module: &Module, function: &Function, info: &FunctionInfo) -> bool {
    function.expressions.iter().any(|(_, expression)| {
        let Expression::AccessIndex { base, index } = *expression else { return false };
        let owner = match *info[base].ty.inner_with(&module.types) {
            TypeInner::Pointer { base, .. } => Some(base),
            _ => info[base].ty.handle(),
        };
        match owner.filter(|&ty| is_fragment(module, ty)).map(|ty| &module.types[ty].inner) {
            Some(TypeInner::Struct { members, .. }) => {
                members[index as usize].name.as_deref().is_none_or(|name| !TEXEL_MEMBERS.contains(&name))
            }
            _ => false,
        }
    })
}

/// A function's own first read of a member of `crt` that `counts`. Any use of `crt` is one, except to pick another
/// member: `let all = crt;` is.
fn crt_read(
    module: &Module,
    function: &Function,
    info: &FunctionInfo,
    counts: fn(&str) -> bool,
) -> Option<Span> {
    let crt = module.global_variables.fetch_if(|variable| variable.name.as_deref() == Some("crt"))?;
    let TypeInner::Struct { members, .. } = &module.types[module.global_variables[crt].ty].inner else {
        return Some(Span::UNDEFINED);
    };
    let expressions = &function.expressions;
    let is_crt = |handle| expressions[handle] == Expression::GlobalVariable(crt);
    let is_other = |index: u32| !members[index as usize].name.as_deref().is_none_or(counts);
    let (mut uses, mut harmless, mut first) = (0, 0, None);
    for (handle, expression) in expressions.iter() {
        match *expression {
            Expression::AccessIndex { base, index } if is_crt(base) && is_other(index) => harmless += 1,
            Expression::AccessIndex { base, .. } | Expression::Load { pointer: base } if is_crt(base) => {
                first.get_or_insert(expressions.get_span(handle));
            }
            _ if is_crt(handle) => uses += info[handle].ref_count,
            _ => {}
        }
    }
    (uses > harmless).then(|| first.unwrap_or_default())
}
