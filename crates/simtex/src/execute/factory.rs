//! The one door to the device, so that whatever is created is counted and labelled, and its errors are caught.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use bevy_ecs::prelude::*;
use simtex_copy::ErrorScopes;

use super::bind_groups::GroupLayout;
use super::late_errors::LateErrors;
use crate::host::Gpu;
use crate::report::Error;

/// The texture that something is done for.
#[derive(Clone, Copy, Debug)]
pub(super) struct Owner<'a> {
    pub entity: Option<Entity>,
    pub name: &'a str,
}

impl<'a> Owner<'a> {
    /// For what all textures use.
    pub const SHARED: Self = Self { entity: None, name: "simtex" };

    pub fn new(entity: Entity, name: Option<&'a Name>) -> Self {
        Self { entity: Some(entity), name: name.map_or(Self::SHARED.name, Name::as_str) }
    }

    /// What a GPU debugger calls an object.
    pub fn label(self, purpose: impl std::fmt::Display) -> String {
        format!("{}: {purpose}", self.name)
    }
}

pub(super) struct Factory {
    pub gpu: Gpu,
    pub late_errors: LateErrors,
    created: Arc<AtomicU64>,
}

impl Factory {
    pub fn new(gpu: Gpu) -> Self {
        Self { gpu, late_errors: LateErrors::default(), created: Arc::default() }
    }

    /// One that counts into the same total. Where there are threads, no error comes late.
    pub fn for_another_thread(&self) -> Self {
        Self { created: self.created.clone(), ..Self::new(self.gpu.clone()) }
    }

    /// Runs `work`, and returns what wgpu objects to in place of raising it. A browser objects later.
    pub fn guard<T>(&self, owner: Owner<'_>, work: impl FnOnce() -> T) -> Result<T, Error> {
        let scopes = ErrorScopes::push(self.gpu.device());
        let made = work();
        self.late_errors.ask(owner.entity, scopes.pop()).map_or(Ok(made), Err)
    }

    /// Creates one texture, view, buffer, bind group or pipeline. An invalid one never gets out, and so into a cache.
    pub fn create<T>(&self, owner: Owner<'_>, make: impl FnOnce(&wgpu::Device) -> T) -> Result<T, Error> {
        self.created.fetch_add(1, Ordering::Relaxed);
        self.guard(owner, || make(self.gpu.device()))
    }

    pub fn created(&self) -> u64 {
        self.created.load(Ordering::Relaxed)
    }

    pub fn buffer(
        &self,
        owner: Owner<'_>,
        purpose: &str,
        size: u64,
        usage: wgpu::BufferUsages,
    ) -> Result<wgpu::Buffer, Error> {
        let (label, usage) = (owner.label(purpose), usage | wgpu::BufferUsages::COPY_DST);
        let descriptor =
            wgpu::BufferDescriptor { label: Some(&label), size, usage, mapped_at_creation: false };
        self.create(owner, |device| device.create_buffer(&descriptor))
    }

    /// The pipeline of one of simtex's own compute passes.
    pub fn own_kernel(
        &self,
        label: &str,
        wgsl: &str,
        entry_point: &str,
        groups: &[&Arc<GroupLayout>],
    ) -> Result<wgpu::ComputePipeline, Error> {
        let (label, source) = (Some(label), wgpu::ShaderSource::Wgsl(wgsl.into()));
        let layouts: Vec<_> = groups.iter().map(|group| Some(&group.layout)).collect();
        let layout =
            wgpu::PipelineLayoutDescriptor { label, bind_group_layouts: &layouts, immediate_size: 0 };
        self.create(Owner::SHARED, |device| {
            device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
                label,
                layout: Some(&device.create_pipeline_layout(&layout)),
                module: &device.create_shader_module(wgpu::ShaderModuleDescriptor { label, source }),
                entry_point: Some(entry_point),
                compilation_options: Default::default(),
                cache: None,
            })
        })
    }

    /// Puts bytes at the start of a buffer, before the next submission.
    pub fn write(&self, owner: Owner<'_>, buffer: &wgpu::Buffer, bytes: &[u8]) -> Result<(), Error> {
        self.guard(owner, || self.gpu.queue().write_buffer(buffer, 0, bytes))
    }
}
