//! What a compute pass asks of the adapter and of its zones, and which of its job's targets it writes.

use glam::{UVec3, Vec2};
use simtex_shader::{Access, Binding, BindingKind, Kernel, Pass, STORE_BINDING, Shape, Written};
use wgpu::{BindGroupLayoutEntry, BufferBindingType, DownlevelFlags, ShaderStages, StorageTextureAccess};

use super::store::wgsl_format;
use super::{Program, SlotType};
use crate::device::{Capabilities, Layout};
use crate::geometry::{Canvas, KernelTraits, PassOutput, STORE_LOCATION};
use crate::settings::{Blend, Channels, Emitter, MAX_THREADS, PassSettings, Zone};

/// Binds what a kernel writes.
pub(super) struct KernelBinder<'a> {
    pub program: &'a Program,
    pub pass: &'a Pass,
    pub kernel: &'a Kernel,
    pub capabilities: &'a Capabilities,
}

impl KernelBinder<'_> {
    pub fn traits(&self, settings: &PassSettings) -> Result<KernelTraits, String> {
        self.check_workgroup()?;
        let threads = settings.threads.map(|threads| threads.0);
        if settings.blend != Blend::Replace || settings.channels != Channels::RGBA {
            let field = if settings.blend == Blend::Replace { "channels" } else { "blend" };
            return Err(format!(
                "a compute pass takes no `{field}`; take it out, and work out the value from `previous`"
            ));
        }
        if let Some(threads) = threads.filter(|it| it.as_dvec3().element_product() > MAX_THREADS as f64) {
            return Err(format!(
                "`threads` is {threads}, and a pass has at most {MAX_THREADS} in all; give it fewer"
            ));
        }
        let packs = self.kernel.store.is_some()
            && self.program.store.as_ref().is_some_and(|it| it.storage_format.is_none());
        let (own, limit) = (&self.program.target, self.capabilities.largest_buffer());
        if packs && own.packed_bytes() > limit {
            return Err(format!(
                "this adapter stores to {:?} through a buffer, which holds {limit} bytes, and the texture takes {}; use \
                 a smaller size, or Rgba16Float",
                own.format,
                own.packed_bytes()
            ));
        }
        Ok(KernelTraits { threads, workgroup_size: self.kernel.workgroup_size.into(), packs })
    }

    fn check_workgroup(&self) -> Result<(), String> {
        let Capabilities { limits, downlevel, .. } = self.capabilities;
        let (size, bytes) = (UVec3::from(self.kernel.workgroup_size), self.kernel.workgroup_bytes);
        let (threads, most) =
            (size.as_dvec3().element_product(), limits.max_compute_invocations_per_workgroup);
        let widest = UVec3::new(
            limits.max_compute_workgroup_size_x,
            limits.max_compute_workgroup_size_y,
            limits.max_compute_workgroup_size_z,
        );
        if !downlevel.contains(DownlevelFlags::COMPUTE_SHADERS) {
            Err("this adapter has no compute shaders; use a `@fragment` pass, or another backend".to_owned())
        } else if threads > most.into() || size.cmpgt(widest).any() {
            Err(format!(
                "its workgroup is {size}, or {threads} threads, and the adapter takes {most} within {widest}; use a \
                 smaller `@workgroup_size`, such as (64) or (8, 8)"
            ))
        } else if bytes > limits.max_compute_workgroup_storage_size.into() {
            Err(format!(
                "its `var<workgroup>` memory is {bytes} bytes, and the adapter has {}; use smaller arrays",
                limits.max_compute_workgroup_storage_size
            ))
        } else {
            Ok(())
        }
    }

    /// The index of the target that a writable binding stands for.
    pub fn target_of(&self, declared: &Binding) -> usize {
        self.program
            .outputs
            .iter()
            .position(|output| output.name == declared.name)
            .map_or(0, |output| 1 + output)
    }

    /// `is_sure` says that its threads are known, and that it runs on the base level.
    pub fn outputs(&self, traits: &KernelTraits, is_sure: bool) -> Result<Vec<PassOutput>, String> {
        let threads = traits.threads.unwrap_or(self.program.target.size.extent());
        let output = |location, target, written: Written| {
            let covers = is_sure && threads.cmpge(self.program.layout_of(target).size.extent()).all();
            PassOutput { location, target, overwrites: covers && written.is_filled && !written.is_read }
        };
        let mut outputs = Vec::from_iter(self.kernel.store.map(|written| output(STORE_LOCATION, 0, written)));
        for &(index, written) in &self.kernel.bindings {
            let declared @ Binding { name, declaration, .. } = &self.pass.declared[index];
            let target = self.target_of(declared);
            if outputs.iter().any(|other| other.target == target) {
                return Err(format!(
                    "`{name}` is a second way to write its own texture or buffer; if it is meant for another, add \
                     `outputs: {{\"{name}\": \"its name\"}}`\n  {declaration}"
                ));
            }
            outputs.push(output(declared.binding, target, written));
        }
        Ok(outputs)
    }

    /// The slot of a writable binding.
    pub fn slot(&self, declared: &Binding) -> Result<SlotType, String> {
        let Binding { name, kind, declaration, .. } = declared;
        let target = self.target_of(declared);
        let layout = self.program.layout_of(target);
        let subject = if target == 0 { "the texture itself" } else { "the output" };
        let checked = match *kind {
            BindingKind::Buffer { .. } if layout.is_buffer => Ok(storage_buffer(false)),
            BindingKind::StorageTexture { shape, ref format, access } if !layout.is_buffer => self
                .storage_texture(layout, shape, format, access)
                .map_err(|cause| format!("is {subject}, {cause}")),
            _ if target == 0 => Err(format!(
                "is written, but nothing says where to; add `outputs: {{\"{name}\": \"its name\"}}`"
            )),
            _ if layout.is_buffer => {
                Err("fills a buffer; declare it as a `var<storage, read_write>` array".to_owned())
            }
            _ => Err("fills a texture; declare it as a `texture_storage_2d`".to_owned()),
        };
        checked.map_err(|cause| format!("`{name}` {cause}\n  {declaration}"))
    }

    fn storage_texture(
        &self,
        layout: &Layout,
        shape: Shape,
        format: &str,
        access: Access,
    ) -> Result<SlotType, String> {
        let access = match access {
            Access::Read => StorageTextureAccess::ReadOnly,
            Access::Write => StorageTextureAccess::WriteOnly,
            Access::ReadWrite => StorageTextureAccess::ReadWrite,
        };
        let (own_shape, dimensions) = match layout.shape() {
            Shape::D2 => (Shape::D2, "2d"),
            Shape::D3 => (Shape::D3, "3d"),
            Shape::Cube | Shape::Array => (Shape::Array, "2d_array"),
        };
        let (Layout { size, format: own, .. }, own_format) = (layout, wgsl_format(layout.format));
        if shape != own_shape || !format.eq_ignore_ascii_case(&own_format) {
            Err(format!(
                "which is {size:?} in {own:?}; declare it as `texture_storage_{dimensions}<{own_format}, write>`, change \
                 `format`, or call `crt_store`"
            ))
        } else if !self.capabilities.may_bind_for_storage(layout, access) {
            let mips = if layout.mip_count > 1 { " with mips" } else { "" };
            Err(format!(
                "but this adapter has no {access:?} storage for {size:?} in {own:?}{mips}; call `crt_store`, and read `previous`"
            ))
        } else {
            Ok(storage_texture(layout, access))
        }
    }

    /// What `crt_store` writes to, in group 0.
    pub fn store_slot(&self, traits: &KernelTraits) -> Option<BindGroupLayoutEntry> {
        let ty = match traits.packs {
            true => storage_buffer(false),
            false => storage_texture(&self.program.target, StorageTextureAccess::WriteOnly),
        };
        let visibility = ShaderStages::COMPUTE;
        self.kernel.store.map(|_| BindGroupLayoutEntry {
            binding: STORE_BINDING,
            visibility,
            ty,
            count: None,
        })
    }
}

pub(super) fn storage_buffer(read_only: bool) -> SlotType {
    SlotType::Buffer {
        ty: BufferBindingType::Storage { read_only },
        has_dynamic_offset: false,
        min_binding_size: None,
    }
}

fn storage_texture(layout: &Layout, access: StorageTextureAccess) -> SlotType {
    SlotType::StorageTexture { access, format: layout.format, view_dimension: layout.storage_dimension() }
}

impl Program {
    /// A kernel writes where it likes. Only a zone without an area, which runs nothing, means the same for it.
    pub(super) fn check_place(&self, pass: usize, canvas: &Canvas, zone: &Zone) -> Result<(), String> {
        let field = zone.placing_field().filter(|_| zone.size != Some(Vec2::ZERO));
        let field =
            field.or(canvas.masks_faces().then_some("faces")).filter(|_| self.traits[pass].kernel.is_some());
        field.map_or(Ok(()), |field| {
            Err(format!(
                "`{}` is a compute pass, which has no place and takes no `{field}`; take it out, and hand a place to the \
                 pass in `data`",
                self.passes[pass].key.pass.name
            ))
        })
    }

    pub(super) fn check_emitter(&self, emitter: &Emitter) -> Result<(), String> {
        let kernel = self.find(&emitter.zone).filter(|&pass| self.traits[pass].kernel.is_some());
        kernel.map_or(Ok(()), |pass| {
            let name = &self.passes[pass].key.pass.name;
            Err(format!(
                "`{name}` is a compute pass, which has no place to be stamped at; name a `@fragment` pass"
            ))
        })
    }
}
