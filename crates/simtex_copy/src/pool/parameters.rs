//! Shader parameters, as one constant buffer for each value.
//!
//! The copier does not know when the caller submits, so it could never safely rewrite a buffer. Buffers
//! that never change have no such problem, and a frame that repeats its work finds them all here.

use std::collections::HashMap;

use super::{create_buffer, get_or_try_insert};
use crate::CopyError;
use crate::device::catch_errors;

/// Enough for the mips of the deepest volume. A caller whose rectangles never repeat starts over here.
const MAX_ENTRIES: usize = 8192;

/// `Uniforms` in `shaders/programs.wgsl`, which explains the fields.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) struct Uniforms {
    pub from_origin: [u32; 3],
    pub channels: u32,
    pub from_size: [u32; 2],
    pub face_size: u32,
    pub slices: u32,
    pub to_origin: [u32; 2],
    pub to_size: [u32; 2],
    /// The bits of floats, which can be hashed.
    pub slice_weights: [u32; 4],
    pub mip_chain: [u32; 4],
    pub to_slice: [u32; 2],
}

impl Uniforms {
    fn to_bytes(self) -> Vec<u8> {
        let fields: [&[u32]; 10] = [
            &self.from_origin,
            &[self.channels],
            &self.from_size,
            &[self.face_size, self.slices],
            &self.to_origin,
            &self.to_size,
            &self.slice_weights,
            &self.mip_chain,
            &self.to_slice,
            &[0; 2],
        ];
        fields.into_iter().flatten().flat_map(|word| word.to_le_bytes()).collect()
    }
}

pub(crate) struct Parameters {
    device: wgpu::Device,
    queue: wgpu::Queue,
    bind_groups: HashMap<Uniforms, wgpu::BindGroup>,
    created: u64,
}

impl Parameters {
    pub fn new(device: &wgpu::Device, queue: &wgpu::Queue) -> Self {
        Self { device: device.clone(), queue: queue.clone(), bind_groups: HashMap::new(), created: 0 }
    }

    pub fn bind(
        &mut self,
        layout: &wgpu::BindGroupLayout,
        uniforms: Uniforms,
    ) -> Result<wgpu::BindGroup, CopyError> {
        if self.bind_groups.len() >= MAX_ENTRIES && !self.bind_groups.contains_key(&uniforms) {
            self.clear();
        }
        let create = || {
            self.created += 1;
            let (label, bytes) = ("simtex_copy parameters", uniforms.to_bytes());
            let usage = wgpu::BufferUsages::UNIFORM | wgpu::BufferUsages::COPY_DST;
            let buffer = create_buffer(&self.device, label, bytes.len() as u64, usage)?;
            let entries = &[wgpu::BindGroupEntry { binding: 0, resource: buffer.as_entire_binding() }];
            catch_errors(&self.device, || {
                self.queue.write_buffer(&buffer, 0, &bytes);
                self.device.create_bind_group(&wgpu::BindGroupDescriptor {
                    label: Some(label),
                    layout,
                    entries,
                })
            })
        };
        get_or_try_insert(&mut self.bind_groups, uniforms, create).cloned()
    }

    pub fn created(&self) -> u64 {
        self.created
    }

    pub fn clear(&mut self) {
        self.bind_groups.clear();
    }
}
