//! A simulated texture, as the host binds it.

use bevy_ecs::prelude::*;

/// Add this to a texture or a buffer to get the GPU objects to draw it with. They are there after the next frame.
///
/// They stay the same from frame to frame, however the texture swaps, until its size, format, mips or sampler
/// change. Only then is this component marked as changed: that is when to make a new bind group.
#[derive(Component, Clone, Debug, Default)]
pub struct Output {
    handles: Option<(wgpu::TextureView, wgpu::Sampler)>,
    buffer: Option<wgpu::Buffer>,
    moves: bool,
}

impl Output {
    /// An output that follows the result from buffer to buffer. That saves up to one copy a frame, but the
    /// handles of a double-buffered texture may change in any frame.
    pub fn moving() -> Self {
        Self { moves: true, ..Self::default() }
    }

    /// The texture, with the usages `TEXTURE_BINDING` and `COPY_SRC`. Do not write to it: use a
    /// [`TextureCopy`](crate::TextureCopy). On GL an array may have one spare layer.
    pub fn texture(&self) -> Option<&wgpu::Texture> {
        self.view().map(wgpu::TextureView::texture)
    }

    /// A view of all its layers and mips.
    pub fn view(&self) -> Option<&wgpu::TextureView> {
        self.handles.as_ref().map(|(view, _)| view)
    }

    /// A sampler with the texture's [`sampler`](crate::SimTexture::sampler) settings.
    pub fn sampler(&self) -> Option<&wgpu::Sampler> {
        self.handles.as_ref().map(|(_, sampler)| sampler)
    }

    /// The elements of a [`SimBuffer`](crate::SimBuffer), with the usages `STORAGE` and `COPY_SRC`. It has `VERTEX` too
    /// if an element is more than one number, and `INDIRECT` if the adapter has that. Do not write to it.
    pub fn buffer(&self) -> Option<&wgpu::Buffer> {
        self.buffer.as_ref()
    }

    pub(crate) fn is_pinned(&self) -> bool {
        !self.moves
    }

    pub(crate) fn set(&mut self, view: wgpu::TextureView, sampler: wgpu::Sampler) {
        (self.handles, self.buffer) = (Some((view, sampler)), None);
    }

    pub(crate) fn set_buffer(&mut self, buffer: wgpu::Buffer) {
        (self.handles, self.buffer) = (None, Some(buffer));
    }
}
