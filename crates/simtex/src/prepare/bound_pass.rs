//! One pass, with everything that it uses found and checked against the device.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use simtex_shader::{Binding, BindingKind, Colour, Pass, Slot, previous_bindings};
use wgpu::{BindGroupLayoutEntry, DownlevelFlags, ShaderStages, TextureFormat};

use super::{Mesh, Program, Source};
use crate::device::{Capabilities, FormatUse, Layout, sample_type};
use crate::geometry::{PassOutput, PassTraits, PreviousRead};
use crate::settings::{Blend, Channels, Filter, PassSettings, Sampler};

pub(crate) struct BoundPass {
    pub key: PipelineKey,
    /// What fills each of the key's slots.
    pub bindings: Vec<Bound>,
    /// Each target whose `previous` it reads, with the settings of the sampler.
    pub previous: Vec<(usize, Sampler)>,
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
    Buffer,
    Texture(Source),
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
    /// Group 0 but for `crt`: each `previous` that the pass reads and its sampler, and then their aliases.
    pub previous: Vec<BindGroupLayoutEntry>,
    /// Group 1, by binding number.
    pub slots: Vec<BindGroupLayoutEntry>,
}

pub(crate) type SlotType = wgpu::BindingType;

impl PipelineKey {
    fn fields(&self) -> impl Eq + Hash {
        let Self { pass, formats, draws_tiles, blend, channels, topology, previous, slots } = self;
        (Arc::as_ptr(pass), formats, draws_tiles, blend, channels, topology, previous, slots)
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
    ) -> Result<Self, String> {
        let settings = program.settings.get(&pass.name).cloned().unwrap_or_default();
        program.check_colours(&pass, settings.blend, capabilities)?;
        let model = program.models.get(&pass.name).cloned();
        let mesh = settings.scatter.as_ref().map(|scatter| Mesh::new(scatter.mesh, model)).transpose()?;
        let topology = mesh.as_ref().map_or(wgpu::PrimitiveTopology::TriangleStrip, Mesh::topology);

        let reads_previous = pass.used_previous.contains(&0);
        if let Some(cause) = program.no_previous.filter(|_| reads_previous) {
            return Err(format!("it reads `previous`, but {cause}"));
        }
        let binder = Binder { program, pass: &pass, capabilities };
        let entry = |slot, binding, ty| BindGroupLayoutEntry {
            binding,
            visibility: binder.stages(slot),
            ty,
            count: None,
        };
        let mut slots = Vec::new();
        let mut bindings = Vec::new();
        for &index in &pass.used {
            let declared = &pass.declared[index];
            binder.check_stages(declared, binder.stages(Slot::Declared(index)))?;
            let (slot, bound) = binder.bind(declared)?;
            slots.push(entry(Slot::Declared(index), declared.binding, slot));
            bindings.push(bound);
        }
        binder.check_filtering()?;
        allow_dynamic_offsets(&mut slots, &capabilities.limits);

        let read: Vec<_> =
            pass.used_previous.iter().map(|&target| (target, binder.previous_sampler(target))).collect();
        let texture = |(binding, index)| {
            entry(Slot::Previous(index), binding, binder.texture_slot(program.layout_of(index)))
        };
        let previous = read.iter().flat_map(|&(index, sampler)| {
            let [own, samplers] = previous_bindings(index);
            [texture((own, index)), entry(Slot::Previous(index), samplers, sampler_slot(sampler))]
        });
        let previous = previous.chain(pass.previous_aliases.iter().copied().map(texture)).collect();
        let PassSettings { blend, channels, .. } = settings;
        let formats = pass.colours.iter().map(|colour| program.layout_of(colour.texture).format).collect();
        let draws_tiles = program.draws_tiles && !draws_mips && !pass.effects.reads_clock;
        let key = PipelineKey { pass, formats, draws_tiles, blend, channels, topology, previous, slots };
        Ok(Self { key, bindings, previous: read, draws_mips, mesh, is_stamped: false })
    }

    pub(super) fn traits(&self) -> PassTraits {
        let effects = &self.key.pass.effects;
        let blends = self.key.blend != Blend::Replace;
        let output = |((colour, format), location): ((&Colour, &TextureFormat), u32)| PassOutput {
            location,
            target: colour.texture,
            overwrites: !blends && self.key.channels.has_first(format.components()) && !effects.discards,
        };
        let read = |&(target, _)| PreviousRead {
            target,
            reach: effects.previous(target).reach,
            other_mips: effects.previous(target).reads_mips,
        };
        PassTraits {
            outputs: self.key.pass.colours.iter().zip(&self.key.formats).zip(0..).map(output).collect(),
            previous: self.previous.iter().map(read).collect(),
            blends,
            reads_clock: effects.reads_clock,
            reads_zone: effects.reads_zone,
            mesh: self.mesh.as_ref().map(|mesh| mesh.size),
        }
    }

    /// The textures and images that it reads, each with its binding number.
    pub fn sources(&self) -> impl Iterator<Item = (u32, &Source)> {
        self.key.slots.iter().zip(&self.bindings).filter_map(|(slot, bound)| match bound {
            Bound::Texture(source) => Some((slot.binding, source)),
            Bound::Buffer | Bound::Sampler(_) => None,
        })
    }
}

struct Binder<'a> {
    program: &'a Program,
    pass: &'a Pass,
    capabilities: &'a Capabilities,
}

impl Binder<'_> {
    fn stages(&self, slot: Slot) -> ShaderStages {
        let mut stages = ShaderStages::NONE;
        stages.set(ShaderStages::VERTEX, self.pass.used_in_vertex.contains(&slot));
        stages.set(ShaderStages::FRAGMENT, self.pass.used_in_fragment.contains(&slot));
        stages
    }

    /// Older OpenGL has no storage buffers, and many phones have none in the vertex stage.
    fn check_stages(&self, declared: &Binding, stages: ShaderStages) -> Result<(), String> {
        let Capabilities { downlevel, limits, .. } = self.capabilities;
        let lacks = |stage, flag| stages.contains(stage) && !downlevel.contains(flag);
        let place = match declared.kind {
            BindingKind::Storage(_) if limits.max_storage_buffers_per_shader_stage == 0 => "",
            BindingKind::Storage(_) if lacks(ShaderStages::VERTEX, DownlevelFlags::VERTEX_STORAGE) => {
                " in a vertex stage"
            }
            BindingKind::Storage(_) if lacks(ShaderStages::FRAGMENT, DownlevelFlags::FRAGMENT_STORAGE) => {
                " in a fragment stage"
            }
            _ => return Ok(()),
        };
        let Binding { name, declaration, .. } = declared;
        Err(format!(
            "it reads `{name}`, but this adapter has no storage buffers{place}; use `var<uniform>` with an array of \
             fixed length, or a texture\n  {declaration}"
        ))
    }

    fn bind(&self, declared: &Binding) -> Result<(SlotType, Bound), String> {
        let limits = &self.capabilities.limits;
        match declared.kind {
            BindingKind::Uniform(_) => self.buffer(
                declared,
                wgpu::BufferBindingType::Uniform,
                limits.max_uniform_buffer_binding_size,
            ),
            BindingKind::Storage(_) => {
                let ty = wgpu::BufferBindingType::Storage { read_only: true };
                self.buffer(declared, ty, limits.max_storage_buffer_binding_size)
            }
            BindingKind::Texture { .. } => {
                let (source, layout) = self.input(declared)?;
                Ok((self.texture_slot(layout), Bound::Texture(source.clone())))
            }
            BindingKind::Sampler => {
                let sampler = self.sampler(&declared.name);
                Ok((sampler_slot(sampler), Bound::Sampler(sampler)))
            }
        }
    }

    fn buffer(
        &self,
        declared: &Binding,
        ty: wgpu::BufferBindingType,
        limit: u64,
    ) -> Result<(SlotType, Bound), String> {
        let bytes = self.program.buffers.get(&declared.binding).map_or(0, Vec::len);
        if bytes as u64 > limit {
            return Err(format!(
                "`{}` takes {bytes} bytes, and the limit is {limit}; `var<storage, read>` holds the most\n  {}",
                declared.name, declared.declaration
            ));
        }
        Ok((SlotType::Buffer { ty, has_dynamic_offset: false, min_binding_size: None }, Bound::Buffer))
    }

    fn input(&self, declared: &Binding) -> Result<&(Source, Layout), String> {
        let Binding { name, declaration, .. } = declared;
        self.program.inputs.get(name).ok_or_else(|| {
            format!("it reads `{name}`, which no input fills; add `inputs: {{\"{name}\": Texture(..)}}`\n  {declaration}")
        })
    }

    fn sampler(&self, name: &str) -> Sampler {
        let of_input = || {
            let (_, layout) = self.program.inputs.get(name.strip_suffix("_sampler")?)?;
            Some(layout.default_sampler())
        };
        self.program.samplers.get(name).copied().or_else(of_input).unwrap_or_default()
    }

    /// Anisotropy would read further than the pass's reach says.
    fn previous_sampler(&self, target: usize) -> Sampler {
        self.program.layout_of(target).default_sampler().with_anisotropy(1)
    }

    fn texture_slot(&self, layout: &Layout) -> SlotType {
        let sample_type =
            sample_type(layout.scalar(), self.capabilities.supports(layout.format, FormatUse::Filter));
        SlotType::Texture { sample_type, view_dimension: layout.size.view_dimension(), multisampled: false }
    }

    fn check_filtering(&self) -> Result<(), String> {
        for (texture, sampler) in &self.pass.sampled {
            let (name, layout) = match *texture {
                Slot::Previous(target) => ("previous", self.program.layout_of(target)),
                Slot::Declared(index) => {
                    (&*self.pass.declared[index].name, &self.input(&self.pass.declared[index])?.1)
                }
            };
            let Sampler { filter, .. } = match *sampler {
                Slot::Previous(target) => self.previous_sampler(target),
                Slot::Declared(index) => self.sampler(&self.pass.declared[index].name),
            };
            if filter != Filter::Point {
                self.capabilities.check_format(layout.format, FormatUse::Filter).map_err(|cause| {
                    format!("it samples `{name}` with `filter: {filter:?}`, but {cause}, or `filter: Point`")
                })?;
            }
        }
        Ok(())
    }
}

/// Lets zones with params of their own share a bind group, for as many uniform buffers as the device allows.
fn allow_dynamic_offsets(slots: &mut [BindGroupLayoutEntry], limits: &wgpu::Limits) {
    let flags = slots.iter_mut().filter_map(|slot| match &mut slot.ty {
        SlotType::Buffer { ty: wgpu::BufferBindingType::Uniform, has_dynamic_offset, .. } => {
            Some(has_dynamic_offset)
        }
        _ => None,
    });
    // `crt` takes one.
    let room = limits.max_dynamic_uniform_buffers_per_pipeline_layout.saturating_sub(1);
    flags.take(room as usize).for_each(|is_dynamic| *is_dynamic = true);
}

fn sampler_slot(sampler: Sampler) -> SlotType {
    SlotType::Sampler(match sampler.filter {
        Filter::Point => wgpu::SamplerBindingType::NonFiltering,
        Filter::Bilinear | Filter::Trilinear => wgpu::SamplerBindingType::Filtering,
    })
}
