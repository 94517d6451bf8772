//! Finds what fills each binding that a pass reads, and its slot in the pipeline's layout.

use simtex_shader::{Binding, BindingKind, Pass, Slot, previous_bindings};
use wgpu::{BindGroupLayoutEntry, DownlevelFlags, ShaderStages};

use super::kernel::{KernelBinder, storage_buffer};
use super::{Bound, Program, SlotType, Source};
use crate::device::{Capabilities, FormatUse, Layout, sample_type};
use crate::settings::{Filter, Sampler};

pub(super) struct Binder<'a> {
    pub program: &'a Program,
    pub pass: &'a Pass,
    pub capabilities: &'a Capabilities,
}

impl<'a> Binder<'a> {
    pub fn kernel(&self) -> Option<KernelBinder<'a>> {
        let Self { program, pass, capabilities } = *self;
        pass.kernel.as_ref().map(|kernel| KernelBinder { program, pass, kernel, capabilities })
    }

    /// Group 1, and what fills each of its slots.
    pub fn author_group(&self) -> Result<(Vec<BindGroupLayoutEntry>, Vec<Bound>), String> {
        let (mut slots, mut bindings) = (Vec::new(), Vec::new());
        for &index in &self.pass.used {
            let declared = &self.pass.declared[index];
            self.check_stages(declared, self.stages(Slot::Declared(index)))?;
            let (slot, bound) = self.bind(declared)?;
            slots.push(self.entry(Slot::Declared(index), declared.binding, slot));
            bindings.push(bound);
        }
        self.check_filtering()?;
        allow_dynamic_offsets(&mut slots, &self.capabilities.limits);
        Ok((slots, bindings))
    }

    /// Each target whose `previous` it reads, with the sampler of one that is a texture.
    pub fn previous(&self) -> Vec<(usize, Option<Sampler>)> {
        let sampler =
            |target| (!self.program.layout_of(target).is_buffer).then(|| self.previous_sampler(target));
        self.pass.used_previous.iter().map(|&target| (target, sampler(target))).collect()
    }

    /// The slots of those in group 0, and then of their aliases.
    pub fn previous_slots(&self) -> Vec<BindGroupLayoutEntry> {
        let own = |(binding, index)| {
            self.entry(Slot::Previous(index), binding, self.input_slot(self.program.layout_of(index)))
        };
        let slots = self.previous().into_iter().flat_map(|(index, sampler)| {
            let [binding, samplers] = previous_bindings(index);
            let sampler =
                sampler.map(|sampler| self.entry(Slot::Previous(index), samplers, sampler_slot(sampler)));
            [own((binding, index))].into_iter().chain(sampler)
        });
        slots.chain(self.pass.previous_aliases.iter().copied().map(own)).collect()
    }

    fn entry(&self, slot: Slot, binding: u32, ty: SlotType) -> BindGroupLayoutEntry {
        BindGroupLayoutEntry { binding, visibility: self.stages(slot), ty, count: None }
    }

    fn stages(&self, slot: Slot) -> ShaderStages {
        if self.pass.kernel.is_some() {
            return ShaderStages::COMPUTE;
        }
        let mut stages = ShaderStages::NONE;
        stages.set(ShaderStages::VERTEX, self.pass.used_in_vertex.contains(&slot));
        stages.set(ShaderStages::FRAGMENT, self.pass.used_in_fragment.contains(&slot));
        stages
    }

    /// Older OpenGL has no storage buffers, and many phones have none in the vertex stage.
    fn check_stages(&self, declared: &Binding, stages: ShaderStages) -> Result<(), String> {
        let Capabilities { downlevel, limits, .. } = self.capabilities;
        let lacks = |stage, flag| stages.contains(stage) && !downlevel.contains(flag);
        let place = match () {
            _ if !matches!(declared.kind, BindingKind::Storage(_) | BindingKind::Buffer { .. }) => {
                return Ok(());
            }
            _ if limits.max_storage_buffers_per_shader_stage == 0 => "",
            _ if lacks(ShaderStages::VERTEX, DownlevelFlags::VERTEX_STORAGE) => " in a vertex stage",
            _ if lacks(ShaderStages::FRAGMENT, DownlevelFlags::FRAGMENT_STORAGE) => " in a fragment stage",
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
            BindingKind::Texture { .. } | BindingKind::Buffer { is_writable: false, .. } => {
                let (source, layout) = self.input(declared)?;
                Ok((self.input_slot(layout), Bound::Input(source.clone())))
            }
            BindingKind::Buffer { .. } | BindingKind::StorageTexture { .. } => {
                let kernel = self.kernel().ok_or("only a `@compute` pass can write a binding")?;
                Ok((kernel.slot(declared)?, Bound::Target(kernel.target_of(declared))))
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
        Ok((SlotType::Buffer { ty, has_dynamic_offset: false, min_binding_size: None }, Bound::Params))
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

    fn input_slot(&self, layout: &Layout) -> SlotType {
        if layout.is_buffer {
            return storage_buffer(true);
        }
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
