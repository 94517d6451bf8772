//! Runs a pass on abstract values, down every path that it might take.
//!
//! Calls are followed with their arguments. A loop is run iteration by iteration, which is exact for constant
//! bounds; one that goes on forgets whatever it changes, until nothing more changes.

mod expressions;
mod reads;

use std::collections::{BTreeSet, HashMap, HashSet};

use naga::valid::FunctionInfo;
use naga::{Block, Expression, Function, Handle, Module, Statement, SwitchCase, SwitchValue, TypeInner};

use self::expressions::Frame;
use super::context::{Context, Resource, Sizes};
use super::footprint::Footprint;
use super::initial_values::InitialValues;
use super::number::Number;
use super::value::Value;

/// The iterations for which a loop is followed exactly. Each is tried if the one before runs out of fuel.
const UNROLL_LIMITS: [usize; 3] = [130, 12, 0];
/// Roughly the expressions that one try may evaluate.
const FUEL: usize = 300_000;
/// The fuel for one call that only computes a result, such as noise. Past it, that result is unknown.
const PURE_CALL_FUEL: usize = 2_000;
/// Blocks inside each other, across calls. This bounds the stack.
const MAX_DEPTH: usize = 128;

/// Why a run ends early.
enum Stop {
    /// It has met a statement that it has no rule for.
    Unsupported,
    /// It is out of fuel or too deep.
    Exhausted,
}

/// The variables of the calls in progress, or `None` at a point that no path reaches.
type State = Option<Vec<Value>>;

/// The paths that have left the current block by a jump.
#[derive(Default)]
struct Jumps {
    broke: State,
    continued: State,
    returned: State,
    result: Option<Value>,
}

struct Interpreter<'a> {
    module: &'a Module,
    context: &'a Context,
    initial: &'a InitialValues<'a>,
    /// Those of the textures that this run follows.
    footprints: HashMap<Resource, Footprint>,
    /// The calls in progress, outermost first.
    calls: Vec<naga::Span>,
    /// The functions that neither use a texture that is followed, nor take a pointer or a texture.
    pure: &'a HashSet<Handle<Function>>,
    /// Those of them that have run out of fuel.
    costly: HashSet<Handle<Function>>,
    unroll_limit: usize,
    fuel: usize,
    depth: usize,
}

/// Where the pass reads each of `textures`.
pub(super) fn footprints(
    context: &Context,
    textures: &BTreeSet<Resource>,
    sizes: Option<&Sizes>,
) -> HashMap<Resource, Footprint> {
    let mut footprints = HashMap::new();
    if textures.is_empty() {
        return footprints;
    }
    let (initial, pure) = (&InitialValues::new(context, sizes), &pure_functions(context, textures));
    for unroll_limit in UNROLL_LIMITS {
        let mut run = Interpreter {
            module: &context.stages.module,
            context,
            initial,
            footprints: textures.iter().map(|&texture| (texture, Footprint::default())).collect(),
            calls: Vec::new(),
            pure,
            costly: HashSet::new(),
            unroll_limit,
            fuel: FUEL,
            depth: 0,
        };
        if run.stages().is_ok() {
            return run.footprints;
        }
        let stopped_at = run.place(naga::Span::UNDEFINED);
        footprints = run.footprints;
        for footprint in footprints.values_mut() {
            footprint.add_mips_from(1);
            footprint.mips_read = !1;
            footprint.far_read.get_or_insert(stopped_at.clone());
        }
    }
    footprints
}

fn pure_functions(context: &Context, textures: &BTreeSet<Resource>) -> HashSet<Handle<Function>> {
    let module = &context.stages.module;
    let is_pure = |&(handle, function): &(Handle<Function>, &Function)| {
        let mut types = function.arguments.iter().map(|argument| &module.types[argument.ty].inner);
        !context.used_by(&context.stages.info[handle]).any(|used| textures.contains(&used))
            && !types.any(|ty| ty.pointer_space().is_some() || matches!(ty, TypeInner::Image { .. }))
    };
    module.functions.iter().filter(is_pure).map(|(handle, _)| handle).collect()
}

impl<'a> Interpreter<'a> {
    fn spend(&mut self, fuel: usize) -> Result<(), Stop> {
        self.fuel = self.fuel.checked_sub(fuel).ok_or(Stop::Exhausted)?;
        Ok(())
    }

    /// Runs the author's stages. The prelude's vertex stage reads no texture.
    fn stages(&mut self) -> Result<(), Stop> {
        let (stages, initial) = (&self.context.stages, self.initial);
        for stage in usize::from(!stages.scatters)..2 {
            let (function, info) = stages.entry(stage);
            let inputs =
                function.arguments.iter().map(|input| initial.input(input.ty, input.binding.as_ref()));
            self.function(function, info, inputs.collect(), &mut Some(Vec::new()))?;
        }
        Ok(())
    }

    fn function(
        &mut self,
        function: &'a Function,
        info: &'a FunctionInfo,
        arguments: Vec<Value>,
        state: &mut State,
    ) -> Result<Value, Stop> {
        let Some(memory) = state else { return Ok(Value::ANY) };
        self.spend(1 + function.expressions.len() / 4 + function.local_variables.len())?;
        let first_slot = memory.len();
        for (_, variable) in function.local_variables.iter() {
            let init = variable.init.map(|init| self.initial.folded(&function.expressions, init));
            let value = init.unwrap_or_else(|| self.initial.zero(variable.ty));
            self.spend(value.weight() / 8)?;
            memory.push(value);
        }
        let values = vec![None; function.expressions.len()];
        let mut frame = Frame { function, info, arguments, first_slot, values };
        let mut jumps = Jumps::default();
        self.block(&function.body, &mut frame, state, &mut jumps)?;
        // A function with a result only runs off its end after a `discard`.
        let result = jumps.result.filter(|_| state.is_none()).unwrap_or(Value::ANY);
        self.join(state, jumps.returned)?;
        state.iter_mut().for_each(|memory| memory.truncate(first_slot));
        Ok(result)
    }

    fn call(
        &mut self,
        callee: Handle<Function>,
        arguments: Vec<Value>,
        state: &mut State,
    ) -> Result<Value, Stop> {
        let (function, info) = (&self.module.functions[callee], &self.context.stages.info[callee]);
        if let Some(result) = self.wrapped(function, &arguments) {
            return Ok(result);
        }
        if arguments.iter().any(|argument| matches!(argument, Value::Pointer { .. })) {
            return self.function(function, info, arguments, state);
        }
        // Without a pointer it cannot touch the caller's variables.
        let own_state = &mut Some(Vec::new());
        if !self.pure.contains(&callee) {
            return self.function(function, info, arguments, own_state);
        }
        if self.costly.contains(&callee) {
            return Ok(Value::ANY);
        }
        let (kept, depth, calls) = (self.fuel.saturating_sub(PURE_CALL_FUEL), self.depth, self.calls.len());
        self.fuel -= kept;
        let result = self.function(function, info, arguments, own_state);
        (self.fuel, self.depth) = (self.fuel + kept, depth);
        self.calls.truncate(calls);
        match result {
            Err(Stop::Exhausted) if kept > 0 => {
                self.costly.insert(callee);
                Ok(Value::ANY)
            }
            result => result,
        }
    }

    fn block(
        &mut self,
        block: &Block,
        frame: &mut Frame,
        state: &mut State,
        jumps: &mut Jumps,
    ) -> Result<(), Stop> {
        if self.depth == MAX_DEPTH {
            return Err(Stop::Exhausted);
        }
        self.depth += 1;
        for (statement, &span) in block.span_iter() {
            if state.is_none() {
                break;
            }
            self.spend(1)?;
            match *statement {
                Statement::Block(ref inner) => self.block(inner, frame, state, jumps)?,
                Statement::If { condition, ref accept, ref reject } => {
                    let mut taken = self.split(frame, condition, state)?;
                    self.block(accept, frame, &mut taken, jumps)?;
                    self.block(reject, frame, state, jumps)?;
                    self.join(state, taken)?;
                }
                Statement::Switch { selector, ref cases } => {
                    self.switch(self.operand(frame, selector).number(), cases, frame, state, jumps)?;
                }
                Statement::Loop { ref body, ref continuing, break_if } => {
                    self.repeat(body, continuing, break_if, frame, state, jumps)?;
                }
                Statement::Call { function, ref arguments, result } => {
                    let arguments = arguments.iter().map(|&argument| self.operand(frame, argument)).collect();
                    self.calls.push(span);
                    let value = self.call(function, arguments, state)?;
                    self.calls.pop();
                    if let Some(result) = result {
                        frame.values[result.index()] = Some(value);
                    }
                }
                _ => self.simple(statement, frame, state, jumps)?,
            }
        }
        self.depth -= 1;
        Ok(())
    }

    /// Runs a statement that holds no others.
    fn simple(
        &mut self,
        statement: &Statement,
        frame: &mut Frame,
        state: &mut State,
        jumps: &mut Jumps,
    ) -> Result<(), Stop> {
        let Some(memory) = state else { return Ok(()) };
        match *statement {
            Statement::Emit(ref range) => {
                for handle in range.clone() {
                    let value = self.evaluate(frame, handle, memory)?;
                    self.spend(1 + value.weight() / 32)?;
                    frame.values[handle.index()] = Some(value);
                }
            }
            // Any other pointer is to a variable of the module, which is then never taken as known.
            Statement::Store { pointer, value } => {
                if let Value::Pointer { slot, path } = self.operand(frame, pointer) {
                    self.spend(memory[slot].weight() / 8)?;
                    memory[slot].store(&path, self.operand(frame, value));
                }
            }
            Statement::Break => self.join(&mut jumps.broke, state.take())?,
            Statement::Continue => self.join(&mut jumps.continued, state.take())?,
            Statement::Return { value } => {
                let value = value.map_or(Value::ANY, |value| self.operand(frame, value));
                self.spend(value.weight() / 8)?;
                jumps.result =
                    Some(jumps.result.take().map_or(value.clone(), |old| old.merge(&value, Number::join)));
                self.join(&mut jumps.returned, state.take())?;
            }
            // A discarded fragment may run on, for the sake of its neighbours' derivatives.
            Statement::Kill => {}
            // These touch only variables of the module.
            Statement::ControlBarrier(_) | Statement::MemoryBarrier(_) | Statement::ImageStore { .. } => {}
            Statement::Atomic { result: None, .. } => {}
            Statement::Atomic { result: Some(result), .. }
            | Statement::WorkGroupUniformLoad { result, .. } => {
                frame.values[result.index()] = Some(Value::ANY);
            }
            _ => return Err(Stop::Unsupported),
        }
        Ok(())
    }

    fn switch(
        &mut self,
        selector: Number,
        cases: &[SwitchCase],
        frame: &mut Frame,
        state: &mut State,
        jumps: &mut Jumps,
    ) -> Result<(), Stop> {
        self.spend(cases.len())?;
        let label = |case: &SwitchCase| match case.value {
            SwitchValue::I32(value) => Some(f64::from(value)),
            SwitchValue::U32(value) => Some(f64::from(value)),
            SwitchValue::Default => None,
        };
        let surely_matches = cases.iter().filter_map(label).any(|value| selector.exact() == Some(value));
        let (entry, outer_broke) = (state.take(), jumps.broke.take());
        for case in cases {
            if label(case).map_or(!surely_matches, |value| selector.may_be(value)) {
                let entered = self.copy(&entry)?;
                self.join(state, entered)?;
            }
            self.block(&case.body, frame, state, jumps)?;
            if !case.fall_through {
                self.join(&mut jumps.broke, state.take())?;
            }
        }
        self.join(state, std::mem::replace(&mut jumps.broke, outer_broke))
    }

    fn repeat(
        &mut self,
        body: &Block,
        continuing: &Block,
        break_if: Option<Handle<Expression>>,
        frame: &mut Frame,
        state: &mut State,
        jumps: &mut Jumps,
    ) -> Result<(), Stop> {
        let (outer_broke, outer_continued) = (jumps.broke.take(), jumps.continued.take());
        for iteration in 0.. {
            let before = self.copy(state)?;
            self.block(body, frame, state, jumps)?;
            self.join(state, jumps.continued.take())?;
            self.block(continuing, frame, state, jumps)?;
            if let Some(condition) = break_if {
                let left = self.split(frame, condition, state)?;
                self.join(&mut jumps.broke, left)?;
            }
            if iteration >= self.unroll_limit && state.is_some() {
                self.merge(state, before.clone(), |now, then| if now == then { now } else { Number::Any })?;
            }
            if state.is_none() || *state == before {
                break;
            }
        }
        *state = std::mem::replace(&mut jumps.broke, outer_broke);
        jumps.continued = outer_continued;
        Ok(())
    }

    /// Gives the paths on which `condition` holds, and leaves the others in `state`.
    fn split(
        &mut self,
        frame: &Frame,
        condition: Handle<Expression>,
        state: &mut State,
    ) -> Result<State, Stop> {
        match self.operand(frame, condition).number().exact() {
            Some(0.0) => Ok(None),
            Some(_) => Ok(state.take()),
            None => self.copy(state),
        }
    }

    fn copy(&mut self, state: &State) -> Result<State, Stop> {
        self.spend(1 + state.iter().flatten().map(Value::weight).sum::<usize>() / 8)?;
        Ok(state.clone())
    }

    fn join(&mut self, state: &mut State, other: State) -> Result<(), Stop> {
        self.merge(state, other, Number::join)
    }

    fn merge(
        &mut self,
        state: &mut State,
        other: State,
        combine: fn(Number, Number) -> Number,
    ) -> Result<(), Stop> {
        match (state.as_mut(), other) {
            (Some(memory), Some(other)) => {
                for (value, other) in memory.iter_mut().zip(&other) {
                    self.spend(value.weight() / 8)?;
                    *value = value.merge(other, combine);
                }
            }
            (None, other) => *state = other,
            (Some(_), None) => {}
        }
        Ok(())
    }
}
