//! Walks over naga's expressions and statements, which naga has no public way to do.
//!
//! Only core WGSL is covered. The rest has been refused by now.

use naga::{
    Arena, AtomicFunction, Block, EntryPoint, Expression, Function, Handle, ImageQuery, Module, SampleLevel,
    Span, Statement,
};

type Operand<'a> = &'a mut Handle<Expression>;

/// Every function, with the entry points last.
pub(crate) fn functions(module: &Module) -> impl Iterator<Item = &Function> {
    let functions = module.functions.iter().map(|(_, function)| function);
    functions.chain(module.entry_points.iter().map(|entry| &entry.function))
}

/// The same, to be changed. It borrows no more of the module than these two parts.
pub(crate) fn functions_mut<'a>(
    functions: &'a mut Arena<Function>,
    entries: &'a mut [EntryPoint],
) -> impl Iterator<Item = &'a mut Function> {
    let functions = functions.iter_mut().map(|(_, function)| function);
    functions.chain(entries.iter_mut().map(|entry| &mut entry.function))
}

/// The expressions that an expression is computed from.
pub(crate) fn operands(expression: &mut Expression) -> Vec<Operand<'_>> {
    match expression {
        Expression::Compose { components, .. } => components.iter_mut().collect(),
        Expression::AccessIndex { base: only, .. }
        | Expression::Splat { value: only, .. }
        | Expression::Swizzle { vector: only, .. }
        | Expression::Load { pointer: only }
        | Expression::Unary { expr: only, .. }
        | Expression::Derivative { expr: only, .. }
        | Expression::Relational { argument: only, .. }
        | Expression::As { expr: only, .. }
        | Expression::ArrayLength(only) => vec![only],
        Expression::Access { base: left, index: right }
        | Expression::Binary { left, right, .. }
        | Expression::ImageQuery { image: left, query: ImageQuery::Size { level: Some(right) } } => {
            vec![left, right]
        }
        Expression::ImageQuery { image, .. } => vec![image],
        Expression::Select { condition, accept, reject } => vec![condition, accept, reject],
        Expression::Math { arg, arg1, arg2, arg3, .. } => {
            [arg].into_iter().chain(arg1).chain(arg2).chain(arg3).collect()
        }
        Expression::ImageLoad { image, coordinate, array_index, sample, level } => {
            [image, coordinate].into_iter().chain(array_index).chain(sample).chain(level).collect()
        }
        Expression::ImageSample {
            image, sampler, coordinate, array_index, offset, level, depth_ref, ..
        } => {
            let level = match level {
                SampleLevel::Auto | SampleLevel::Zero => vec![],
                SampleLevel::Exact(only) | SampleLevel::Bias(only) => vec![only],
                SampleLevel::Gradient { x, y } => vec![x, y],
            };
            [image, sampler, coordinate]
                .into_iter()
                .chain(array_index)
                .chain(offset)
                .chain(level)
                .chain(depth_ref)
                .collect()
        }
        _ => Vec::new(),
    }
}

/// The expressions that a statement names, other than by `Emit`.
pub(crate) fn statement_operands(statement: &mut Statement) -> Vec<Operand<'_>> {
    match statement {
        Statement::If { condition: only, .. } | Statement::Switch { selector: only, .. } => vec![only],
        Statement::Loop { break_if: optional, .. } | Statement::Return { value: optional } => {
            optional.iter_mut().collect()
        }
        Statement::Store { pointer, value } => vec![pointer, value],
        Statement::Call { arguments, result, .. } => arguments.iter_mut().chain(result).collect(),
        Statement::Atomic { pointer, fun, value, result } => {
            let compared =
                if let AtomicFunction::Exchange { compare } = fun { compare.as_mut() } else { None };
            [pointer, value].into_iter().chain(compared).chain(result).collect()
        }
        Statement::WorkGroupUniformLoad { pointer, result } => vec![pointer, result],
        Statement::ImageStore { image, coordinate, array_index, value } => {
            [image, coordinate, value].into_iter().chain(array_index).collect()
        }
        _ => Vec::new(),
    }
}

/// Visits every statement in a block, however deep.
pub(crate) fn walk(block: &Block, visit: &mut impl FnMut(&Statement, Span)) {
    for (statement, &span) in block.span_iter() {
        visit(statement, span);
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

/// The blocks directly inside a statement.
pub(crate) fn blocks(statement: &mut Statement) -> Vec<&mut Block> {
    match statement {
        Statement::Block(only) => vec![only],
        Statement::If { accept: first, reject: second, .. }
        | Statement::Loop { body: first, continuing: second, .. } => vec![first, second],
        Statement::Switch { cases, .. } => cases.iter_mut().map(|case| &mut case.body).collect(),
        _ => Vec::new(),
    }
}
