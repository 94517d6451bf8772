//! Records one draw, with the copies to and from scratch textures that its plan asks for.

use wgpu::{CommandEncoder, TextureUsages, TextureView, TextureViewDimension};

use super::access::{Access, Plan};
use crate::describe::Scalar;
use crate::pool::{Binding, Program, Role, Shape, Uniforms};
use crate::transfer::{GlTarget, Site};
use crate::{Channels, Copier, Extent};

/// A draw into one layer.
#[derive(Clone, Copy)]
pub(super) struct Draw<'a> {
    pub program: Program,
    pub from: Site<'a>,
    /// Deeper than 1 only where `Program::Area` blends the slices of a volume.
    pub from_size: Extent,
    pub slice_weights: [f32; 4],
    pub to: Site<'a>,
    pub to_size: Extent,
    /// How far inside the destination region the source region starts, for `Program::Copy`.
    pub inset: [u32; 2],
    pub channels: Channels,
}

/// A source as a shader sees it.
struct Source {
    binding: Binding,
    bind_group: wgpu::BindGroup,
    origin: [u32; 3],
    face_size: u32,
}

/// The rectangle that a pass draws.
struct Target<'a> {
    view: &'a TextureView,
    slice: Option<u32>,
    origin: [u32; 2],
    size: Extent,
}

impl<'a> Draw<'a> {
    pub fn new(program: Program, from: Site<'a>, from_size: Extent, to: Site<'a>, to_size: Extent) -> Self {
        let slice_weights = [1.0, 0.0, 0.0, 0.0];
        Self { program, from, from_size, slice_weights, to, to_size, inset: [0; 2], channels: Channels::Rgba }
    }
}

impl Copier {
    pub(super) fn draw(&mut self, encoder: &mut CommandEncoder, plan: Plan, draw: Draw<'_>) {
        let Draw { from, from_size, to, to_size, .. } = draw;
        let source = match plan.from {
            Access::View => self.view_source(from, plan.scalar),
            Access::Scratch => self.scratch_source(encoder, from, from_size, plan.scalar),
        };
        let (view, slice, origin) = match plan.to {
            Access::View => {
                (layer_view(to), to.is_volume().then_some(to.origin.z), [to.origin.x, to.origin.y])
            }
            Access::Scratch => {
                (self.scratch.texture(Role::Target, to.texture.format(), to_size).clone(), None, [0; 2])
            }
        };
        let uniforms = Uniforms {
            from_origin: source.origin,
            channels: draw.channels as u32,
            from_size: [from_size.width, from_size.height],
            face_size: source.face_size,
            slices: from_size.depth,
            to_origin: [origin[0] + draw.inset[0], origin[1] + draw.inset[1]],
            to_size: [to_size.width, to_size.height],
            slice_weights: draw.slice_weights.map(f32::to_bits),
        };
        self.record(
            encoder,
            draw.program,
            &source,
            uniforms,
            Target { view: &view, slice, origin, size: to_size },
        );
        if plan.to == Access::Scratch {
            self.transfer(encoder, Site::corner(view.texture(), 0), to, to_size);
        }
    }

    /// Draws one layer of a region, unchanged, to the same coordinates in `view`. The source must be a
    /// colour texture with `TEXTURE_BINDING`.
    pub(crate) fn fetch(
        &mut self,
        encoder: &mut CommandEncoder,
        from: Site<'_>,
        size: Extent,
        view: &TextureView,
    ) {
        let Some(scalar) = Scalar::of(from.texture.format()) else { return };
        let source = self.view_source(from, scalar);
        let ([x, y, layer], mip) = (source.origin, from.mip_size());
        let uniforms = Uniforms {
            from_origin: [0, 0, layer],
            from_size: [mip.width, mip.height],
            face_size: source.face_size,
            ..Uniforms::default()
        };
        self.record(
            encoder,
            Program::Copy,
            &source,
            uniforms,
            Target { view, slice: None, origin: [x, y], size },
        );
    }

    fn record(
        &mut self,
        encoder: &mut CommandEncoder,
        program: Program,
        source: &Source,
        uniforms: Uniforms,
        target: Target<'_>,
    ) {
        let mut pass = begin_pass(encoder, target.view, target.slice, None);
        pass.set_pipeline(self.pipelines.get(program, source.binding, target.view.texture().format()));
        pass.set_bind_group(0, self.parameters.bind(self.pipelines.uniform_layout(), uniforms), &[]);
        pass.set_bind_group(1, &source.bind_group, &[]);
        pass.set_scissor_rect(target.origin[0], target.origin[1], target.size.width, target.size.height);
        pass.draw(0..3, 0..1);
    }

    fn view_source(&mut self, from: Site<'_>, scalar: Scalar) -> Source {
        // GL has no views of single layers: the shader sees them all and picks one.
        let shape = match self.gl_target(from.texture) {
            Some(GlTarget::Array) => Shape::Array,
            Some(GlTarget::Cube) => Shape::Cube,
            _ if from.is_volume() => Shape::Volume,
            _ => Shape::Plain,
        };
        let one_layer = shape == Shape::Plain;
        let view = from.texture.create_view(&wgpu::TextureViewDescriptor {
            dimension: Some(shape.view_dimension()),
            usage: Some(TextureUsages::TEXTURE_BINDING),
            base_mip_level: from.mip,
            mip_level_count: Some(1),
            base_array_layer: if one_layer { from.origin.z } else { 0 },
            array_layer_count: one_layer.then_some(1),
            ..Default::default()
        });
        let binding = Binding { shape, scalar };
        Source {
            binding,
            bind_group: self.pipelines.bind(binding, &view),
            origin: [from.origin.x, from.origin.y, if one_layer { 0 } else { from.origin.z }],
            face_size: if shape == Shape::Cube { from.mip_size().width } else { 0 },
        }
    }

    fn scratch_source(
        &mut self,
        encoder: &mut CommandEncoder,
        from: Site<'_>,
        size: Extent,
        scalar: Scalar,
    ) -> Source {
        let multisampled = from.texture.sample_count() > 1;
        let role = match size.depth {
            _ if multisampled => Role::Resolve(from.mip_size().depth(1)),
            1 => Role::Source,
            _ => Role::Slices,
        };
        let binding = Binding { shape: role.shape(), scalar };
        let (view, bind_group) =
            self.scratch.bound_texture(&mut self.pipelines, binding, role, from.texture.format(), size);
        let origin = if multisampled {
            drop(begin_pass(encoder, &layer_view(from), None, Some(&view)));
            [from.origin.x, from.origin.y, 0]
        } else {
            self.transfer(encoder, from, Site::corner(view.texture(), 0), size);
            [0; 3]
        };
        Source { binding, bind_group, origin, face_size: 0 }
    }
}

/// A view for drawing to the site's layer. For a volume it spans the mip, and the pass picks the slice.
pub(crate) fn layer_view(site: Site<'_>) -> TextureView {
    let (dimension, layer) = if site.is_volume() {
        (TextureViewDimension::D3, 0)
    } else {
        (TextureViewDimension::D2, site.origin.z)
    };
    site.texture.create_view(&wgpu::TextureViewDescriptor {
        dimension: Some(dimension),
        usage: Some(TextureUsages::RENDER_ATTACHMENT),
        base_mip_level: site.mip,
        mip_level_count: Some(1),
        base_array_layer: layer,
        array_layer_count: Some(1),
        ..Default::default()
    })
}

/// Begins a pass that keeps what `view` holds.
pub(crate) fn begin_pass<'a>(
    encoder: &'a mut CommandEncoder,
    view: &TextureView,
    depth_slice: Option<u32>,
    resolve_target: Option<&TextureView>,
) -> wgpu::RenderPass<'a> {
    let ops = wgpu::Operations { load: wgpu::LoadOp::Load, store: wgpu::StoreOp::Store };
    encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
        label: Some("simtex_copy"),
        color_attachments: &[Some(wgpu::RenderPassColorAttachment {
            view,
            depth_slice,
            resolve_target,
            ops,
        })],
        ..Default::default()
    })
}
