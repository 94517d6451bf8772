//! What appears anywhere in the code that a pass can reach.

use std::collections::HashSet;

use naga::valid::{FunctionInfo, ModuleInfo};
use naga::{Block, Expression, Function, GlobalVariable, Handle, Module, SampleLevel, Statement, TypeInner};

const CLOCK_MEMBERS: [&str; 4] = ["time", "delta", "frame", "update"];
const TEXEL_MEMBERS: [&str; 2] = ["position", "layer"];

#[derive(Default)]
pub(super) struct UsageScan {
    /// `previous` or `previous_sampler`, even if only for its size.
    pub uses_previous: bool,
    pub discards: bool,
    pub reads_clock: bool,
    /// Whether it takes anything from the vertex stage that is interpolated, or differs between zones.
    pub reads_zone: bool,
    /// Whether a fragment's result may depend on its neighbours' in the same 2×2 block.
    pub has_derivatives: bool,
    /// The variables that are assigned to, or passed by pointer to a function that might do so.
    pub written: HashSet<Handle<GlobalVariable>>,
}

impl UsageScan {
    pub fn new(module: &Module, info: &ModuleInfo, entries: [usize; 2]) -> Self {
        let mut open: Vec<_> =
            entries.map(|entry| (&module.entry_points[entry].function, info.get_entry_point(entry))).into();
        let previous = ["previous", "previous_sampler"].into_iter().filter_map(|name| global(module, name));
        let uses_previous =
            { previous }.any(|handle| open.iter().any(|(_, stage)| !stage[handle].is_empty()));
        let mut usage = Self { uses_previous, ..Self::default() };
        let crt = global(module, "crt");
        let inputs = &module.entry_points[entries[1]].function.arguments;
        usage.reads_zone = inputs.iter().any(|input| !is_fragment(module, input.ty));

        let mut seen = HashSet::new();
        while let Some((function, function_info)) = open.pop() {
            usage.reads_clock |= crt.is_some_and(|crt| reads_clock(module, crt, function, function_info));
            usage.reads_zone |= reads_zone(module, function, function_info);
            usage.has_derivatives |=
                function.expressions.iter().any(|(_, expression)| takes_derivative(expression));
            walk(&function.body, &mut |statement| match *statement {
                Statement::Kill => usage.discards = true,
                Statement::Store { pointer, .. } => usage.written.extend(root(function, pointer)),
                Statement::Call { function: callee, ref arguments, .. } => {
                    usage.written.extend(arguments.iter().filter_map(|&argument| root(function, argument)));
                    if seen.insert(callee) {
                        open.push((&module.functions[callee], &info[callee]));
                    }
                }
                _ => {}
            });
        }
        usage
    }
}

/// One of the prelude's variables.
pub(super) fn global(module: &Module, name: &str) -> Option<Handle<GlobalVariable>> {
    module.global_variables.fetch_if(|variable| variable.name.as_deref() == Some(name))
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

/// Visits every statement in a block, however deep.
fn walk(block: &Block, visit: &mut impl FnMut(&Statement)) {
    for statement in block {
        visit(statement);
        match statement {
            Statement::Block(inner) => walk(inner, visit),
            Statement::If { accept: first, reject: second, .. }
            | Statement::Loop { body: first, continuing: second, .. } => {
                walk(first, visit);
                walk(second, visit);
            }
            Statement::Switch { cases, .. } => cases.iter().for_each(|case| walk(&case.body, visit)),
            _ => {}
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

/// Any use of `crt` counts, except to pick a member that is no clock: `let all = crt;` does.
fn reads_clock(
    module: &Module,
    crt: Handle<GlobalVariable>,
    function: &Function,
    info: &FunctionInfo,
) -> bool {
    let TypeInner::Struct { members, .. } = &module.types[module.global_variables[crt].ty].inner else {
        return true;
    };
    let is_crt = |handle| function.expressions[handle] == Expression::GlobalVariable(crt);
    let is_clock =
        |index: u32| members[index as usize].name.as_deref().is_none_or(|name| CLOCK_MEMBERS.contains(&name));
    let (mut uses, mut harmless) = (0, 0);
    for (handle, expression) in function.expressions.iter() {
        match *expression {
            Expression::AccessIndex { base, index } if is_crt(base) && !is_clock(index) => harmless += 1,
            _ if is_crt(handle) => uses += info[handle].ref_count,
            _ => {}
        }
    }
    uses > harmless
}
