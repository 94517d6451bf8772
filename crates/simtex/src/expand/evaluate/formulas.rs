//! Works out formulas, and puts their results in their places.

use simtex_shader::{Value, srgb_to_linear};

use super::{Evaluator, Known};
use crate::expand::cells::{Cell, layout_slots};
use crate::expand::tree::{Member, Target};
use crate::scene::formula::{Read, Rule, Slot, Variable};
use crate::scene::schema::field::{Aspect, Computed, Field};
use crate::settings::{Input, SimTexture, TextureSize};

/// 100 × 0.07 comes to a hair above 7, and must not be rounded up for that.
const TOLERANCE: f64 = 1e-9;

/// Why a formula has no result.
enum Stop {
    /// Something that it reads has no value yet.
    Waiting,
    Bad(String),
}

/// Where a formula is worked out.
#[derive(Clone, Copy)]
pub(super) struct Context {
    pub branch: usize,
    pub turn: u32,
}

impl Evaluator<'_> {
    /// Puts the slots' results into a value, which the first `depth` steps of their paths lead to.
    ///
    /// A result that does not fit is a failure, and the last good one takes its place.
    pub(super) fn fill<'s>(
        &mut self,
        branch: usize,
        slots: impl IntoIterator<Item = &'s Slot>,
        depth: usize,
        value: &mut impl Field,
    ) -> Option<()> {
        self.fill_in_turn(Context { branch, turn: 0 }, slots, depth, value)
    }

    pub(super) fn fill_in_turn<'s>(
        &mut self,
        context: Context,
        slots: impl IntoIterator<Item = &'s Slot>,
        depth: usize,
        value: &mut impl Field,
    ) -> Option<()> {
        // It goes on past a slot without a result, so that one run finds every failure and every input to measure.
        let mut is_whole = true;
        for slot in slots {
            let (key, path) = (Member { branch: context.branch, index: slot.id }, &slot.path[depth..]);
            let result = self.rule(&slot.rule, context);
            match result.and_then(|result| value.set(path, &result).map(|()| result).map_err(Stop::Bad)) {
                Ok(_) if slot.reads.contains(&Read::Turn) => {}
                Ok(result) => _ = self.results.last_good.insert(key, result),
                Err(Stop::Waiting) => is_whole = false,
                Err(Stop::Bad(message)) => {
                    self.check::<()>(context.branch, &slot.path, Err(message));
                    is_whole &=
                        self.results.last_good.get(&key).is_some_and(|last| value.set(path, last).is_ok());
                }
            }
        }
        is_whole.then_some(())
    }

    fn rule(&mut self, rule: &Rule, context: Context) -> Result<Computed, Stop> {
        let branch = context.branch;
        let number = match rule {
            Rule::Number(number) => *number,
            Rule::Curve(curve) => {
                curve.at(self.state.playhead.seconds(&self.state.tree, branch).ok_or(Stop::Waiting)?)
            }
            Rule::Expression(expression) => {
                expression.evaluate(|variable| self.variable(variable, context))?
            }
            &Rule::Param(index) => {
                let value = self.results.param(Member { branch, index }).ok_or(Stop::Waiting)?;
                return Ok(Computed::Value(value.clone()));
            }
            &Rule::Like { name, aspect, ref scale } => {
                let texture = self.layout_of(branch, name, aspect)?;
                return Ok(match aspect {
                    Aspect::Size => Computed::Size(scaled(texture.size, self.number(scale, context)?)?),
                    Aspect::Format => Computed::Format(texture.format),
                    Aspect::Sampler => Computed::Sampler(texture.sampler),
                });
            }
            Rule::Srgb(channels) => {
                let decode = |(index, channel)| {
                    self.number(channel, context)
                        .map(|number| if index < 3 { srgb_to_linear(number) } else { number })
                };
                return channels
                    .iter()
                    .enumerate()
                    .map(decode)
                    .collect::<Result<_, _>>()
                    .map(Computed::Value);
            }
        };
        if number.is_finite() {
            Ok(Computed::Value(number.into()))
        } else {
            Err(Stop::Bad(format!("it comes to {number}, and must be a finite number")))
        }
    }

    fn number(&mut self, rule: &Rule, context: Context) -> Result<f64, Stop> {
        f64::from_computed(&self.rule(rule, context)?).map_err(Stop::Bad)
    }

    fn variable(&mut self, variable: Variable, Context { branch, turn }: Context) -> Result<f64, Stop> {
        Ok(match variable {
            Variable::Time => self.state.playhead.seconds(&self.state.tree, branch).ok_or(Stop::Waiting)?,
            Variable::Turn => turn.into(),
            Variable::Side { name, axis } => {
                self.layout_of(branch, name, Aspect::Size)?.size.extent()[axis].into()
            }
            Variable::Mips { name } => self.layout_of(branch, name, Aspect::Size)?.mip_count().into(),
            Variable::Param { index, component } => {
                let value = self.results.param(Member { branch, index }).ok_or(Stop::Waiting)?;
                let part = if let Value::List(items) = value {
                    items.get(component.unwrap_or(0))
                } else {
                    Some(value)
                };
                // Only a colour's alpha can be missing.
                if let Some(&Value::Number(number)) = part { number } else { 1.0 }
            }
        })
    }

    /// The texture or input with this name. Only this aspect of it, and whether it has mips, are up to date.
    fn layout_of(&mut self, branch: usize, name: usize, aspect: Aspect) -> Result<SimTexture, Stop> {
        let node = match self.state.tree.target(branch, name) {
            Some(Target::Input(input)) => {
                let input = self.results.input(input).ok_or(Stop::Waiting)?;
                let Some(node) = self.state.node_read_by(input) else {
                    let known =
                        matches!(input, Input::Color(_)).then(|| SimTexture::new(TextureSize::D2(1, 1)));
                    let input = input.clone();
                    return self.results.outside.entry(input).or_insert(known).ok_or(Stop::Waiting);
                };
                Some(node)
            }
            target => target.and_then(|target| self.state.tree.node_of(target)),
        };
        let (node, blueprint) =
            node.and_then(|node| Some((node, self.state.tree.blueprint(node)?))).ok_or(Stop::Waiting)?;
        let mut texture = blueprint.texture;
        self.update_layout(node, aspect, &mut texture).map(|()| texture).ok_or(Stop::Waiting)
    }

    /// Gives a node's texture the value of one of its layout cells, if it has that cell.
    pub(super) fn update_layout(&self, node: usize, aspect: Aspect, texture: &mut SimTexture) -> Option<()> {
        match self.results.cells.get(&Cell::Layout(node, aspect)) {
            Some(&Known::Computed(Computed::Size(size))) => texture.size = size,
            Some(&Known::Computed(Computed::Format(format))) => texture.format = format,
            Some(&Known::Computed(Computed::Sampler(sampler))) => texture.sampler = sampler,
            _ => return layout_slots(self.state, node, aspect).is_empty().then_some(()),
        }
        Some(())
    }
}

/// Rounded up, and at least 1. Faces and layers keep their number.
fn scaled(size: TextureSize, scale: f64) -> Result<TextureSize, Stop> {
    if scale < 0.0 {
        return Err(Stop::Bad(format!("the scale is {scale}, and cannot be negative")));
    }
    let side = |side: u32| ((f64::from(side) * scale - TOLERANCE).ceil() as u32).max(1);
    Ok(match size {
        TextureSize::D2(width, height) => TextureSize::D2(side(width), side(height)),
        TextureSize::Cube(width) => TextureSize::Cube(side(width)),
        TextureSize::D3(width, height, depth) => TextureSize::D3(side(width), side(height), side(depth)),
        TextureSize::Array(width, height, layers) => TextureSize::Array(side(width), side(height), layers),
    })
}
