//! What a texture's shader offers.

use bevy_ecs::prelude::*;
use simtex_shader::{Param, ParamType, Scalar, Value};

use crate::prepare::{Prepared, Program, Role};
use crate::settings::Initialization;

/// A param that a shader declares.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ParamInfo {
    /// The key in [`SimMaterial::params`](crate::SimMaterial::params).
    pub name: String,
    /// Its file, line and WGSL text.
    pub declaration: String,
    /// What it is when it is not set. This shows its shape.
    pub zero: Value,
    /// It takes whole numbers only. False for a struct that also holds floats.
    pub is_integer: bool,
}

/// The passes of a texture's material, in the shader's order. Empty while it is loading or broken.
pub fn passes(world: &World, texture: Entity) -> Vec<String> {
    program(world, texture, Role::Update).map(|program| program.pass_names().to_vec()).unwrap_or_default()
}

/// Whether a pass of a texture's material looks at its zone's size, as one that is written for
/// [lines](crate::Zone::line) does. Any other would be stretched along a line.
pub fn suits_lines(world: &World, texture: Entity, pass: &str) -> bool {
    program(world, texture, Role::Update).is_some_and(|program| program.reads_zone_size(pass))
}

/// The params of a texture's material, in the shader's order. Empty while it is loading or broken.
pub fn params(world: &World, texture: Entity) -> Vec<ParamInfo> {
    params_of(program(world, texture, Role::Update))
}

/// As [`params`], for the material that initialises it.
pub fn init_params(world: &World, texture: Entity) -> Vec<ParamInfo> {
    let has_material = world.get::<Initialization>(texture).is_some_and(|init| init.material.is_some());
    params_of(program(world, texture, Role::Initialization).filter(|_| has_material))
}

fn params_of(program: Option<&Program>) -> Vec<ParamInfo> {
    let describe = |Param { name, declaration, ty, .. }| ParamInfo {
        name,
        declaration,
        zero: zero(&ty),
        is_integer: is_integer(&ty),
    };
    program.into_iter().flat_map(Program::declared_params).map(describe).collect()
}

fn program(world: &World, texture: Entity, role: Role) -> Option<&Program> {
    super::check_world(world);
    world.get::<Prepared>(texture)?.resolved.as_ref()?.program(role)
}

fn zero(ty: &ParamType) -> Value {
    let list = |item: Value, count: u32| Value::List(vec![item; count as usize]);
    match ty {
        ParamType::Scalar(_) => Value::Number(0.0),
        ParamType::Vector { size, .. } => list(Value::Number(0.0), *size),
        ParamType::Matrix { columns, rows } => list(list(Value::Number(0.0), *rows), *columns),
        ParamType::Array { element, length, .. } => list(zero(element), length.unwrap_or(1)),
        ParamType::Struct(members) => {
            Value::Struct(members.iter().map(|member| (member.name.clone(), zero(&member.ty))).collect())
        }
    }
}

fn is_integer(ty: &ParamType) -> bool {
    match ty {
        ParamType::Scalar(scalar) | ParamType::Vector { scalar, .. } => *scalar != Scalar::Float,
        ParamType::Matrix { .. } => false,
        ParamType::Array { element, .. } => is_integer(element),
        ParamType::Struct(members) => members.iter().all(|member| is_integer(&member.ty)),
    }
}
