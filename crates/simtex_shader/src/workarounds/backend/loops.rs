//! `continuing` blocks that use a `let` of their loop's body.
//!
//! For GLSL, HLSL and Metal, naga writes such a block above the body, where the `let` is not declared yet.
//! It computes the value again there, from variables that may have changed, and panics if that takes a call.

use std::collections::HashSet;
use std::mem::take;

use naga::{Block, Expression, Function, Handle, Literal, LocalVariable, Module, Span, Statement, Type};

use super::rewriter::{Value, load};
use crate::ir;

/// Moves each such block to the end of the body.
pub(super) fn inline_continuing(module: &mut Module) {
    let boolean = Type { name: None, inner: naga::TypeInner::Scalar(naga::Scalar::BOOL) };
    let boolean = module.types.insert(boolean, Span::UNDEFINED);
    for function in ir::functions_mut(&mut module.functions, &mut module.entry_points) {
        let mut body = take(&mut function.body);
        visit(&mut body, function, boolean);
        function.body = body;
    }
}

fn visit(block: &mut Block, function: &mut Function, boolean: Handle<Type>) {
    for statement in block.iter_mut() {
        ir::blocks(statement).into_iter().for_each(|inner| visit(inner, function, boolean));
        let Statement::Loop { body, continuing, break_if } = statement else { continue };
        let mut used: HashSet<Value> = break_if.iter().copied().collect();
        find_uses(continuing, function, &mut used);
        let declares = |statement: &Statement| match statement {
            Statement::Emit(range) => range.clone().any(|value| used.contains(&value)),
            Statement::Call { result, .. } | Statement::Atomic { result, .. } => {
                result.is_some_and(|value| used.contains(&value))
            }
            Statement::WorkGroupUniformLoad { result, .. } => used.contains(result),
            _ => false,
        };
        if !body.iter().any(declares) {
            continue;
        }
        // In WGSL no `continue` may skip a declaration that the block uses, so those stay in scope.
        let first = body.iter_mut().position(continues);
        if let Some(first) = first {
            let rest = Block::from_vec(body[first..].to_vec());
            body.cull(first..);
            run_once(body, rest, function, boolean);
        }
        body.append(continuing);
        break_if.take().into_iter().for_each(|condition| leave_if(body, condition));
    }
}

/// Whether it holds a `continue` of the loop around it.
fn continues(statement: &mut Statement) -> bool {
    match statement {
        Statement::Continue => true,
        Statement::Loop { .. } => false,
        other => ir::blocks(other).into_iter().flat_map(|block| block.iter_mut()).any(continues),
    }
}

fn find_uses(block: &mut Block, function: &mut Function, used: &mut HashSet<Value>) {
    for statement in block.iter_mut() {
        if let Statement::Emit(range) = statement {
            for value in range.clone() {
                used.extend(ir::operands(&mut function.expressions[value]).into_iter().map(|own| *own));
            }
        }
        used.extend(ir::statement_operands(statement).into_iter().map(|own| *own));
        ir::blocks(statement).into_iter().for_each(|inner| find_uses(inner, function, used));
    }
}

/// Appends `rest` as a loop of one iteration, so that a `continue` in it only skips to its end.
/// A `break` there is passed on to the loop around it.
fn run_once(body: &mut Block, rest: Block, function: &mut Function, boolean: Handle<Type>) {
    let span = Span::UNDEFINED;
    let has_left =
        function.local_variables.append(LocalVariable { name: None, ty: boolean, init: None }, span);
    let mut append = |expression| function.expressions.append(expression, span);
    let pointer = append(Expression::LocalVariable(has_left));
    let [yes, no] = [true, false].map(|value| append(Expression::Literal(Literal::Bool(value))));

    body.push(Statement::Store { pointer, value: yes }, span);
    let continuing = Block::from_vec(vec![Statement::Store { pointer, value: no }]);
    body.push(Statement::Loop { body: rest, continuing, break_if: Some(yes) }, span);
    let has_left = load(body, pointer, &mut function.expressions, span);
    leave_if(body, has_left);
}

fn leave_if(body: &mut Block, condition: Value) {
    let accept = Block::from_vec(vec![Statement::Break]);
    body.push(Statement::If { condition, accept, reject: Block::new() }, Span::UNDEFINED);
}
