//! One pass, with everything that it uses found and checked against the device.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use simtex_shader::{Colour, Pass, Reach};
use wgpu::{BindGroupLayoutEntry, TextureFormat};

use super::binder::Binder;
use super::count::CountSource;
use super::{Mesh, Program, Source};
use crate::device::Capabilities;
use crate::geometry::{COUNT_BINDING, PassOutput, PassTraits, PreviousRead};
use crate::settings::{Blend, Channels, PassSettings, Sampler};

pub(crate) struct BoundPass {
    pub key: PipelineKey,
    /// What fills each of the key's slots.
    pub bindings: Vec<Bound>,
    /// Each target whose `previous` it reads, with the settings of a texture's sampler.
    pub previous: Vec<(usize, Option<Sampler>)>,
    pub count: Option<CountSource>,
    /// It is compiled for the levels above the base.
    pub draws_mips: bool,
    pub mesh: Option<Mesh>,
    /// A stamp or an emitter has named it.
    pub is_stamped: bool,
}

/// What fills one binding.
#[derive(Clone, Debug)]
pub(crate) enum Bound {
    /// The program's buffer of the same binding number.
    Params,
    Input(Source),
    /// The target of this index, for a kernel to write.
    Target(usize),
    Sampler(Sampler),
}

/// All that makes one pipeline differ from another. Passes with equal keys share one.
#[derive(Clone)]
pub(crate) struct PipelineKey {
    pub pass: Arc<Pass>,
    /// By location.
    pub formats: Vec<TextureFormat>,
    /// It needs a second pipeline, which draws a list of rectangles.
    pub draws_tiles: bool,
    pub blend: Blend,
    pub channels: Channels,
    pub topology: wgpu::PrimitiveTopology,
    /// Group 0 but for `crt`: each `previous` that the pass reads and its sampler, then their aliases, and
    /// last what `crt_store` writes.
    pub runtime: Vec<BindGroupLayoutEntry>,
    /// Group 1, by binding number.
    pub slots: Vec<BindGroupLayoutEntry>,
}

pub(crate) type SlotType = wgpu::BindingType;

impl PipelineKey {
    fn fields(&self) -> impl Eq + Hash {
        let Self { pass, formats, draws_tiles, blend, channels, topology, runtime, slots } = self;
        (Arc::as_ptr(pass), formats, draws_tiles, blend, channels, topology, runtime, slots)
    }
}

impl PartialEq for PipelineKey {
    fn eq(&self, other: &Self) -> bool {
        self.fields() == other.fields()
    }
}

impl Eq for PipelineKey {}

impl Hash for PipelineKey {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.fields().hash(state);
    }
}

impl BoundPass {
    pub(super) fn new(
        program: &Program,
        pass: Arc<Pass>,
        draws_mips: bool,
        capabilities: &Capabilities,
    ) -> Result<(Self, PassTraits), String> {
        let settings = program.settings.get(&pass.name).cloned().unwrap_or_default();
        let binder = Binder { program, pass: &pass, capabilities };
        let kernel = binder.kernel().map(|kernel| kernel.traits(&settings)).transpose()?;
        if kernel.is_none() && settings.threads.is_some() {
            return Err("only a `@compute` pass has `threads`; take them out".to_owned());
        }
        program.check_colours(&pass, settings.blend, capabilities)?;
        let model = program.models.get(&pass.name).cloned();
        let count = program.count_of(&pass, &settings, capabilities)?;
        let mesh = settings.scatter.as_ref().map(|scatter| Mesh::new(scatter.mesh, model)).transpose()?;
        let topology = mesh.as_ref().map_or(wgpu::PrimitiveTopology::TriangleStrip, Mesh::topology);
        if let Some(cause) = program.no_previous.filter(|_| pass.used_previous.contains(&0)) {
            return Err(format!("it reads `previous`, but {cause}"));
        }
        let ((slots, bindings), mut runtime) = (binder.author_group()?, binder.previous_slots());

        let PassSettings { blend, channels, .. } = settings;
        let formats: Vec<_> =
            pass.colours.iter().map(|colour| program.layout_of(colour.texture).format).collect();
        let (effects, blends) = (&pass.effects, blend != Blend::Replace);
        let outputs = match binder.kernel().zip(kernel) {
            Some((binder, kernel)) => {
                runtime.extend(binder.store_slot(&kernel));
                binder.outputs(&kernel, count.is_none() && !draws_mips)?
            }
            None => {
                let output = |((colour, format), location): ((&Colour, &TextureFormat), u32)| PassOutput {
                    location,
                    target: colour.texture,
                    overwrites: !blends && channels.has_first(format.components()) && !effects.discards,
                };
                pass.colours.iter().zip(&formats).zip(0..).map(output).collect()
            }
        };
        let read = |&target| PreviousRead {
            target,
            reach: if kernel.is_some() { Reach::Anywhere } else { effects.previous(target).reach },
            other_mips: effects.previous(target).reads_mips,
        };
        let reads_bindings =
            pass.kernel.iter().flat_map(|kernel| &kernel.bindings).any(|(_, written)| written.is_read);
        let traits = PassTraits {
            outputs,
            previous: pass.used_previous.iter().map(read).collect(),
            blends,
            reads_clock: effects.reads_clock,
            reads_zone: effects.reads_zone,
            reads_turn: effects.reads_turn,
            reads_targets: reads_bindings || count.is_some_and(|count| count.target.is_some()),
            mesh: mesh.as_ref().map(|mesh| mesh.size),
            kernel,
            count,
        };
        let (previous, count) = (binder.previous(), program.counts.get(&pass.name).cloned());
        let draws_tiles = program.draws_tiles && !draws_mips && !effects.reads_clock;
        let key = PipelineKey { pass, formats, draws_tiles, blend, channels, topology, runtime, slots };
        Ok((Self { key, bindings, previous, count, draws_mips, mesh, is_stamped: false }, traits))
    }

    /// The textures, buffers and images that it reads, each with its binding number.
    pub fn sources(&self) -> impl Iterator<Item = (u32, &Source)> {
        let inputs = self.key.slots.iter().zip(&self.bindings).filter_map(|(slot, bound)| match bound {
            Bound::Input(source) => Some((slot.binding, source)),
            Bound::Params | Bound::Target(_) | Bound::Sampler(_) => None,
        });
        inputs.chain(self.count.iter().filter_map(|count| Some((COUNT_BINDING, count.place.as_ref().err()?))))
    }
}
