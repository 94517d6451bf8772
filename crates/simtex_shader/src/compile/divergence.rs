//! Finds each `textureSample` that neighbouring texels may not all reach. Its level comes from the
//! differences between their coordinates, so it is undefined there.
//!
//! naga has this analysis, but takes every variable and argument for non-uniform, loop counters included.
//! This one follows values through calls, and counts a variable as varying if it does so anywhere. The answer
//! is only for a warning, so it gives up on a shader that is too deep or too long.

use std::collections::{HashMap, HashSet};

use naga::diagnostic_filter::{FilterableTriggeringRule, Severity, StandardFilterableTriggeringRule};
use naga::valid::{FunctionInfo, ModuleInfo};
use naga::{
    AddressSpace, Binding, Block, Expression, Function, GlobalVariable, Handle, Interpolation, Module,
    SampleLevel, Span, Statement, TypeInner,
};

use crate::ir;

/// The statements and expressions that are looked at in all.
const FUEL: usize = 1_000_000;
/// Blocks inside each other, across calls. This bounds the stack.
const MAX_DEPTH: usize = 128;

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Sample {
    pub texture: Handle<GlobalVariable>,
    pub sampler: Handle<GlobalVariable>,
    pub span: Span,
}

/// Whether a value, or what it points to, is the same for the texels of a 2×2 block.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Value {
    Uniform,
    Varying,
    /// A texture or a sampler.
    Resource(Handle<GlobalVariable>),
}

/// The jumps by which only some of those texels may have left a block.
#[derive(Clone, Copy, Default)]
struct Exits {
    breaks: bool,
    continues: bool,
    returns: bool,
}

struct Search<'a> {
    module: &'a Module,
    info: &'a ModuleInfo,
    varying_globals: HashSet<Handle<GlobalVariable>>,
    /// Results by function, arguments, and whether the call itself is divergent.
    calls: HashMap<(Handle<Function>, Vec<Value>, bool), Value>,
    found: Vec<Sample>,
    fuel: usize,
    depth: usize,
}

/// One call of a function.
struct Frame<'a> {
    function: &'a Function,
    info: &'a FunctionInfo,
    /// By expression. A variable's own expression stands for its contents. These only ever turn varying.
    values: Vec<Value>,
    /// The loops that some texels may leave before others, by their bodies.
    divergent_loops: HashSet<*const Block>,
    result: Value,
    changed: bool,
}

/// The divergent samples of the fragment entry point with this index.
pub(super) fn samples(module: &Module, info: &ModuleInfo, entry: usize) -> Vec<Sample> {
    let (function, function_info) = (&module.entry_points[entry].function, info.get_entry_point(entry));
    let (varying_globals, calls, found) = Default::default();
    let mut search = Search { module, info, varying_globals, calls, found, fuel: FUEL, depth: 0 };
    let inputs = function.arguments.iter().map(|input| varying_if(!is_flat(&input.binding)));
    let inputs: Vec<Value> = inputs.collect();
    let mut settled = function_info.sampling_set.is_empty();
    while !settled {
        let before = search.varying_globals.len();
        search.calls.clear();
        let outcome = search.function(function, function_info, &inputs, false);
        settled = outcome.is_none() || search.varying_globals.len() == before;
    }
    search.found
}

impl<'a> Search<'a> {
    fn function(
        &mut self,
        function: &'a Function,
        info: &'a FunctionInfo,
        arguments: &[Value],
        is_divergent: bool,
    ) -> Option<Value> {
        self.fuel = self.fuel.checked_sub(function.expressions.len())?;
        let initial = function.expressions.iter().map(|(_, expression)| match *expression {
            Expression::FunctionArgument(index) => arguments[index as usize],
            Expression::GlobalVariable(variable) => match self.module.global_variables[variable].space {
                AddressSpace::Handle => Value::Resource(variable),
                _ => varying_if(self.varying_globals.contains(&variable)),
            },
            _ => Value::Uniform,
        });
        let (values, divergent_loops) = (initial.collect(), HashSet::new());
        let mut frame =
            Frame { function, info, values, divergent_loops, result: Value::Uniform, changed: true };
        while std::mem::take(&mut frame.changed) {
            self.block(&function.body, &mut frame, is_divergent)?;
        }
        Some(frame.result)
    }

    fn block(&mut self, block: &Block, frame: &mut Frame, is_divergent: bool) -> Option<Exits> {
        self.fuel = self.fuel.checked_sub(block.len()).filter(|_| self.depth < MAX_DEPTH)?;
        self.depth += 1;
        let mut exits = Exits::default();
        for statement in block {
            let is_divergent = is_divergent || exits.breaks || exits.continues || exits.returns;
            exits = exits.or(self.statement(statement, frame, is_divergent)?);
        }
        self.depth -= 1;
        Some(exits)
    }

    fn statement(&mut self, statement: &Statement, frame: &mut Frame, is_divergent: bool) -> Option<Exits> {
        let mut exits = Exits::default();
        match *statement {
            Statement::Block(ref inner) => exits = self.block(inner, frame, is_divergent)?,
            Statement::If { condition, ref accept, ref reject } => {
                let is_divergent = is_divergent || frame.varies(condition);
                exits =
                    self.block(accept, frame, is_divergent)?.or(self.block(reject, frame, is_divergent)?);
            }
            Statement::Switch { selector, ref cases } => {
                for case in cases {
                    let is_divergent = is_divergent || frame.varies(selector);
                    exits = exits.or(Exits { breaks: false, ..self.block(&case.body, frame, is_divergent)? });
                }
            }
            Statement::Loop { ref body, ref continuing, break_if } => {
                let is_divergent = is_divergent || frame.divergent_loops.contains(&std::ptr::from_ref(body));
                let inner =
                    self.block(body, frame, is_divergent)?.or(self.block(continuing, frame, is_divergent)?);
                if inner.breaks || inner.returns || break_if.is_some_and(|condition| frame.varies(condition))
                {
                    frame.changed |= frame.divergent_loops.insert(body);
                }
                exits.returns = inner.returns;
            }
            Statement::Break => exits.breaks = is_divergent,
            Statement::Continue => exits.continues = is_divergent,
            Statement::Return { value } => {
                exits.returns = is_divergent;
                if is_divergent || value.is_some_and(|value| frame.varies(value)) {
                    frame.result = Value::Varying;
                }
            }
            Statement::Store { pointer, value }
                if is_divergent || frame.varies(pointer) || frame.varies(value) =>
            {
                self.taint(pointer, frame);
            }
            Statement::Call { function, ref arguments, result } => {
                let value = self.call(function, arguments, frame, is_divergent)?;
                result.into_iter().for_each(|result| frame.values[result.index()] = value);
            }
            Statement::Emit(ref range) => {
                self.fuel = self.fuel.checked_sub(range.index_range().len())?;
                range.clone().for_each(|handle| self.evaluate(handle, frame, is_divergent));
            }
            _ => {}
        }
        Some(exits)
    }

    fn call(
        &mut self,
        callee: Handle<Function>,
        arguments: &[Handle<Expression>],
        frame: &mut Frame,
        is_divergent: bool,
    ) -> Option<Value> {
        let values: Vec<Value> = arguments.iter().map(|argument| frame.values[argument.index()]).collect();
        if is_divergent || values.contains(&Value::Varying) {
            for &argument in arguments {
                if frame.info[argument].ty.inner_with(&self.module.types).pointer_space().is_some() {
                    self.taint(argument, frame);
                }
            }
        }
        let key = (callee, values, is_divergent);
        if let Some(&result) = self.calls.get(&key) {
            return Some(result);
        }
        let result =
            self.function(&self.module.functions[callee], &self.info[callee], &key.1, is_divergent)?;
        self.calls.insert(key, result);
        Some(result)
    }

    fn evaluate(&mut self, handle: Handle<Expression>, frame: &mut Frame, is_divergent: bool) {
        let mut expression = frame.function.expressions[handle].clone();
        if let Expression::ImageSample {
            image, sampler, level: SampleLevel::Auto | SampleLevel::Bias(_), ..
        } = expression
            && let [Value::Resource(texture), Value::Resource(sampler)] =
                [image, sampler].map(|at| frame.values[at.index()])
        {
            let sample = Sample { texture, sampler, span: frame.function.expressions.get_span(handle) };
            if is_divergent && !is_allowed(self.module, frame.function) && !self.found.contains(&sample) {
                self.found.push(sample);
            }
        }
        // A 2×2 block belongs to one triangle, so it shares `in.layer`, `in.zone` and `in.data`.
        let is_flat_member = matches!(expression, Expression::AccessIndex { base, index }
            if matches!(frame.info[base].ty.inner_with(&self.module.types), TypeInner::Struct { members, .. }
                if is_flat(&members[index as usize].binding)));
        let varies = ir::operands(&mut expression).into_iter().any(|operand| frame.varies(*operand));
        frame.values[handle.index()] = varying_if(varies && !is_flat_member);
    }

    /// Makes the variable that `pointer` points into varying.
    fn taint(&mut self, mut pointer: Handle<Expression>, frame: &mut Frame) {
        let expressions = &frame.function.expressions;
        while let Expression::Access { base, .. } | Expression::AccessIndex { base, .. } =
            expressions[pointer]
        {
            pointer = base;
        }
        if let Expression::GlobalVariable(variable) = expressions[pointer] {
            self.varying_globals.insert(variable);
        }
        frame.changed |= !frame.varies(pointer);
        frame.values[pointer.index()] = Value::Varying;
    }
}

impl Frame<'_> {
    fn varies(&self, expression: Handle<Expression>) -> bool {
        self.values[expression.index()] == Value::Varying
    }
}

impl Exits {
    fn or(self, other: Self) -> Self {
        Self {
            breaks: self.breaks || other.breaks,
            continues: self.continues || other.continues,
            returns: self.returns || other.returns,
        }
    }
}

fn varying_if(varies: bool) -> Value {
    if varies { Value::Varying } else { Value::Uniform }
}

fn is_flat(binding: &Option<Binding>) -> bool {
    matches!(binding, Some(Binding::Location { interpolation: Some(Interpolation::Flat), .. }))
}

/// Whether the author has written `diagnostic(off, derivative_uniformity)` on the function or the file.
fn is_allowed(module: &Module, function: &Function) -> bool {
    let rule = FilterableTriggeringRule::Standard(StandardFilterableTriggeringRule::DerivativeUniformity);
    let filters = &module.diagnostic_filters;
    let chain = std::iter::successors(function.diagnostic_filter_leaf, |&node| filters[node].parent);
    let nearest = chain.map(|node| &filters[node].inner).find(|filter| filter.triggering_rule == rule);
    nearest.is_some_and(|filter| filter.new_severity == Severity::Off)
}
