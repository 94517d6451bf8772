//! Records one draw, with the copies to and from scratch textures that its route asks for.

use wgpu::{CommandEncoder, LoadOp, TextureView};

use super::access::{Access, Route};
use super::views::{Source, Views};
use crate::describe::Scalar;
use crate::pool::{Binding, Geometry, PipelineKey, Program, Role, Uniforms};
use crate::transfer::Location;
use crate::{Channels, Copier, CopyError, Extent, MipArea};

/// A draw into one layer.
pub(super) struct Draw<'a> {
    pub program: Program,
    pub from: Location<'a>,
    /// Deeper than 1 only where a program blends the slices of a volume.
    pub from_size: Extent,
    pub slice_weights: [f32; 4],
    pub to: Location<'a>,
    pub to_size: Extent,
    /// For `Program::Resample`: which slice of the destination region this is, and of how many.
    pub to_slice: [u32; 2],
    /// How far inside the destination region the source region starts, for `Program::Copy`.
    pub inset: [u32; 2],
    pub channels: Channels,
    /// Anything but all only where `to` is a whole mip.
    pub area: MipArea<'a>,
}

/// What a pass draws to.
#[derive(Clone, Copy)]
pub(crate) struct Attachment<'a> {
    pub view: &'a TextureView,
    pub slice: Option<u32>,
    pub resolve: Option<&'a TextureView>,
    /// Without a colour the view's texels are loaded, which costs a tile-based GPU.
    pub clear: Option<wgpu::Color>,
}

/// The rectangle that a pass draws.
struct Target<'a> {
    attachment: Attachment<'a>,
    origin: [u32; 2],
    size: Extent,
    area: MipArea<'a>,
}

impl<'a> Draw<'a> {
    pub fn new(
        program: Program,
        from: Location<'a>,
        from_size: Extent,
        to: Location<'a>,
        to_size: Extent,
    ) -> Self {
        let slice_weights = [1.0, 0.0, 0.0, 0.0];
        Self {
            program,
            from,
            from_size,
            slice_weights,
            to,
            to_size,
            to_slice: [0, 1],
            inset: [0; 2],
            channels: Channels::Rgba,
            area: MipArea::All,
        }
    }
}

impl<'a> Attachment<'a> {
    /// Keeps what `view` holds.
    pub fn new(view: &'a TextureView) -> Self {
        Self { view, slice: None, resolve: None, clear: None }
    }
}

impl Copier {
    /// Call it once before the draws of a region, with the region's corners.
    pub(super) fn begin_draws(
        &mut self,
        encoder: &mut CommandEncoder,
        route: Route,
        from: Location<'_>,
        to: Location<'_>,
    ) -> Result<(), CopyError> {
        [(route.from, from), (route.to, to)]
            .into_iter()
            .filter(|&(access, _)| access == Access::Scratch)
            .try_for_each(|(_, location)| self.initialize_volume(encoder, location))
    }

    pub(super) fn draw(
        &mut self,
        encoder: &mut CommandEncoder,
        views: &mut Views,
        route: Route,
        draw: Draw<'_>,
    ) -> Result<(), CopyError> {
        let Draw { from, from_size, to, to_size, .. } = draw;
        let source = match route.from {
            Access::View => self.source_view(views, from, route.scalar)?,
            Access::Scratch => self.scratch_source(encoder, from, from_size, route.scalar)?,
        };
        let (view, origin) = match route.to {
            Access::View => (self.target_view(views, to)?, [to.origin.x, to.origin.y]),
            Access::Scratch => (self.scratch.texture(Role::Target, to.texture.format(), to_size)?, [0; 2]),
        };
        let is_whole = matches!(draw.area, MipArea::All);
        let mut attachment = Attachment::new(&view);
        if route.to == Access::View {
            attachment.slice = to.is_volume().then_some(to.origin.z);
            // wgpu takes a clear of one slice for the whole volume's, and would leave the others uninitialised.
            let is_overwritten = is_whole && !to.is_volume() && to_size == to.mip_size().depth(1);
            attachment.clear = is_overwritten.then_some(wgpu::Color::TRANSPARENT);
        }
        let uniforms = Uniforms {
            from_origin: source.origin,
            channels: draw.channels as u32,
            from_size: [from_size.width, from_size.height],
            face_size: source.face_size,
            slices: from_size.depth,
            to_origin: [origin[0] + draw.inset[0], origin[1] + draw.inset[1]],
            to_size: [to_size.width, to_size.height],
            slice_weights: draw.slice_weights.map(f32::to_bits),
            mip_chain: if is_whole { [0; 4] } else { [to.texture.width(), to.texture.height(), to.mip, 0] },
            to_slice: draw.to_slice,
        };
        let target = Target { attachment, origin, size: to_size, area: draw.area };
        self.record(encoder, draw.program, &source, uniforms, target)?;
        match route.to {
            Access::View => Ok(()),
            Access::Scratch => {
                self.transfer_layers(encoder, Location::corner(view.texture(), 0), to, to_size)
            }
        }
    }

    /// Draws one layer of a region, unchanged, to the same coordinates in `view`. The source must be a
    /// colour texture with `TEXTURE_BINDING`.
    pub(crate) fn fetch(
        &mut self,
        encoder: &mut CommandEncoder,
        from: Location<'_>,
        size: Extent,
        view: &TextureView,
    ) -> Result<(), CopyError> {
        let Some(scalar) = Scalar::of(from.texture.format()) else { return Ok(()) };
        let source = self.source_view(&mut Views::default(), from, scalar)?;
        let ([x, y, layer], mip) = (source.origin, from.mip_size());
        let uniforms = Uniforms {
            from_origin: [0, 0, layer],
            from_size: [mip.width, mip.height],
            face_size: source.face_size,
            ..Uniforms::default()
        };
        let target = Target { attachment: Attachment::new(view), origin: [x, y], size, area: MipArea::All };
        self.record(encoder, Program::Copy, &source, uniforms, target)
    }

    /// Begins a pass, counts it, and labels it with the texture's name and `purpose`.
    pub(crate) fn begin_pass<'a>(
        &mut self,
        encoder: &'a mut CommandEncoder,
        purpose: &str,
        Attachment { view, slice, resolve, clear }: Attachment<'_>,
    ) -> wgpu::RenderPass<'a> {
        self.passes += 1;
        let load = clear.map_or(LoadOp::Load, LoadOp::Clear);
        let descriptor = wgpu::RenderPassDescriptor {
            label: Some(&self.label(purpose)),
            color_attachments: &[Some(wgpu::RenderPassColorAttachment {
                view,
                depth_slice: slice,
                resolve_target: resolve,
                ops: wgpu::Operations { load, store: wgpu::StoreOp::Store },
            })],
            ..Default::default()
        };
        crate::device::begin_render_pass(encoder, &descriptor)
    }

    fn record(
        &mut self,
        encoder: &mut CommandEncoder,
        program: Program,
        source: &Source,
        uniforms: Uniforms,
        Target { attachment, origin, size, area }: Target<'_>,
    ) -> Result<(), CopyError> {
        let geometry = if matches!(area, MipArea::All) { Geometry::Cover } else { Geometry::Rects };
        let format = attachment.view.texture().format();
        let pipeline =
            self.pipelines.get(PipelineKey { geometry, program, binding: source.binding, format })?;
        let parameters = self.parameters.bind(&self.pipelines.uniform_layout()?, uniforms)?;
        let mut pass = self.begin_pass(encoder, program.entry_point(), attachment);
        pass.set_pipeline(&pipeline);
        pass.set_bind_group(0, &parameters, &[]);
        pass.set_bind_group(1, &source.bind_group, &[]);
        pass.set_scissor_rect(origin[0], origin[1], size.width, size.height);
        match area {
            MipArea::All => pass.draw(0..3, 0..1),
            MipArea::Rects { rects, instances } => {
                pass.set_vertex_buffer(0, rects);
                pass.draw(0..4, instances);
            }
            MipArea::IndirectRects { rects, args, offset } => {
                pass.set_vertex_buffer(0, rects);
                pass.draw_indirect(args, offset);
            }
        }
        Ok(())
    }

    fn scratch_source(
        &mut self,
        encoder: &mut CommandEncoder,
        from: Location<'_>,
        size: Extent,
        scalar: Scalar,
    ) -> Result<Source, CopyError> {
        let multisampled = from.texture.sample_count() > 1;
        let role = match size.depth {
            _ if multisampled => Role::Resolve(from.mip_size().depth(1)),
            1 => Role::Source,
            _ => Role::Slices,
        };
        let binding = Binding { shape: role.shape(), scalar };
        let (view, bind_group) =
            self.scratch.bound_texture(&mut self.pipelines, binding, role, from.texture.format(), size)?;
        let origin = if multisampled {
            let samples = self.target_view(&mut Views::default(), from)?;
            self.begin_pass(
                encoder,
                "resolve",
                Attachment { resolve: Some(&view), ..Attachment::new(&samples) },
            );
            [from.origin.x, from.origin.y, 0]
        } else {
            self.transfer_layers(encoder, from, Location::corner(view.texture(), 0), size)?;
            [0; 3]
        };
        Ok(Source { binding, bind_group, origin, face_size: 0 })
    }
}
