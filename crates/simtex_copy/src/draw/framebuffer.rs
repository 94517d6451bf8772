//! WebGL's `copyTexImage2D` and `copyTexSubImage2D`.

use wgpu::{CommandEncoder, Origin3d, Texture, TextureFormat, TextureUsages};

use super::access::Access;
use super::pass::Draw;
use crate::pool::Program;
use crate::transfer::Site;
use crate::{Copier, CopyError, Extent, Place, Side};

/// What a framebuffer copy makes of a pixel `(r, g, b, a)`: WebGL's `internalformat`.
// The numbers are those that the shader switches on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Channels {
    /// `(r, g, b, a)`
    #[default]
    Rgba = 0,
    /// `(r, g, b, 1)`
    Rgb = 1,
    /// `(r, r, r, 1)`
    Luminance = 2,
    /// `(r, r, r, a)`
    LuminanceAlpha = 3,
    /// `(0, 0, 0, a)`
    Alpha = 4,
}

/// The source of a framebuffer copy: a render target or a surface's texture, and how to read it.
///
/// Unlike a [`Place`], its rectangle may hang over any edge. Pixels out there read as zero, and the
/// [`Channels`] then apply to them too. The texture needs `TEXTURE_BINDING` or `COPY_SRC`, unless it is
/// multisampled.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Framebuffer<'a> {
    place: Place<&'a Texture>,
    origin: [i32; 2],
    channels: Channels,
}

impl<'a> Framebuffer<'a> {
    /// Reads all four channels, from the top-left corner.
    pub const fn new(texture: &'a Texture) -> Self {
        Self { place: Place::new(texture), origin: [0; 2], channels: Channels::Rgba }
    }

    /// Sets where the rectangle starts.
    pub const fn origin(self, x: i32, y: i32) -> Self {
        Self { origin: [x, y], ..self }
    }

    /// Measures `y` from the bottom edge, as WebGL does. See [`Place::bottom_left`].
    pub const fn bottom_left(self) -> Self {
        Self { place: self.place.bottom_left(), ..self }
    }

    /// Picks the mip that was rendered to.
    pub const fn mip(self, mip: u32) -> Self {
        Self { place: self.place.mip(mip), ..self }
    }

    /// Picks the array layer, cube face or volume slice that was rendered to.
    pub const fn layer(self, layer: u32) -> Self {
        Self { place: self.place.layer(layer), ..self }
    }

    /// Picks the channel layout.
    pub const fn channels(self, channels: Channels) -> Self {
        Self { channels, ..self }
    }

    /// The part of the rectangle that lies on the texture: its site, its size, and its offset in the rectangle.
    fn clip(&self, size: Extent) -> Result<(Site<'a>, Extent, [u32; 2]), CopyError> {
        let info = self.place.info();
        info.locate_texels(Side::Source, Extent::new(0, 0))?;
        let bounds = info.texture.texel_size(info.mip);
        let [left, mut top] = self.origin.map(i64::from);
        if info.bottom_left {
            top = i64::from(bounds.height) - top - i64::from(size.height);
        }
        let clip = |start: i64, length: u32, limit: u32| {
            let [low, high] = [start, start + i64::from(length)].map(|edge| edge.clamp(0, limit.into()));
            (low as u32, (high - low) as u32, (low - start).clamp(0, length.into()) as u32)
        };
        let (x, width, inset_x) = clip(left, size.width, bounds.width);
        let (y, height, inset_y) = clip(top, size.height, bounds.height);
        Ok((
            Site::new(self.place, Origin3d { x, y, z: info.layer }),
            Extent::new(width, height),
            [inset_x, inset_y],
        ))
    }
}

/// The texture that [`Copier::capture_framebuffer`] makes.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct NewTexture {
    format: TextureFormat,
    usage: TextureUsages,
    mip: u32,
    face: Option<u32>,
}

impl NewTexture {
    /// A 2D texture with one mip, which can be sampled, rendered to and copied both ways.
    pub const fn new(format: TextureFormat) -> Self {
        let usage = TextureUsages::TEXTURE_BINDING
            .union(TextureUsages::RENDER_ATTACHMENT)
            .union(TextureUsages::COPY_SRC)
            .union(TextureUsages::COPY_DST);
        Self { format, usage, mip: 0, face: None }
    }

    /// Makes the rectangle this mip, the texture's last. Each mip before it is twice as large, and zero.
    pub const fn mip(self, mip: u32) -> Self {
        Self { mip, ..self }
    }

    /// Makes a cube, and the rectangle, which must be square, this face of it.
    pub const fn cube_face(self, face: u32) -> Self {
        Self { face: Some(face), ..self }
    }

    /// Adds usages.
    pub const fn usage(self, usage: TextureUsages) -> Self {
        Self { usage: self.usage.union(usage), ..self }
    }
}

impl Copier {
    /// Copies a rectangle of a render target into an existing texture: WebGL's `copyTexSubImage2D`.
    ///
    /// It converts the format and resolves a multisampled source. The destination needs
    /// `RENDER_ATTACHMENT` or `COPY_DST`.
    ///
    /// # Errors
    /// Those of [`blit_region`](Self::blit_region), except that the source rectangle may lie anywhere.
    pub fn copy_framebuffer(
        &mut self,
        encoder: &mut CommandEncoder,
        from: Framebuffer<'_>,
        to: Place<&Texture>,
        size: [u32; 2],
    ) -> Result<(), CopyError> {
        let size = Extent::from(size);
        let to = Site::new(to, to.info().locate_texels(Side::Destination, size)?);
        let (site, visible, inset) = from.clip(size)?;
        let plan = self.plan(site, to, Access::View)?;
        if !size.is_empty() {
            let draw = Draw::new(Program::Copy, site, visible, to, size);
            self.draw(encoder, plan, Draw { inset, channels: from.channels, ..draw });
        }
        Ok(())
    }

    /// Copies a rectangle of a render target into a texture made at that size: WebGL's `copyTexImage2D`.
    ///
    /// # Errors
    /// Those of [`copy_framebuffer`](Self::copy_framebuffer), and [`CopyError::InvalidTexture`] when the
    /// texture would be empty, too large, or a cube that is not square.
    pub fn capture_framebuffer(
        &mut self,
        encoder: &mut CommandEncoder,
        from: Framebuffer<'_>,
        to: NewTexture,
        size: [u32; 2],
    ) -> Result<Texture, CopyError> {
        self.check_conversion(from.place.texture.format(), to.format)?;
        if to.face.is_some() && size[0] != size[1] {
            let reason = format!("a cube face must be square, not {}x{}", size[0], size[1]);
            return Err(CopyError::InvalidTexture { reason });
        }
        let base = Extent::from(size.map(|length| length.saturating_mul(2u32.saturating_pow(to.mip))));
        let texture = self.create_texture(&wgpu::TextureDescriptor {
            label: Some("simtex_copy capture"),
            size: base.depth(if to.face.is_some() { 6 } else { 1 }).into(),
            mip_level_count: to.mip.saturating_add(1),
            sample_count: 1,
            dimension: wgpu::TextureDimension::D2,
            format: to.format,
            usage: to.usage,
            view_formats: &[],
        })?;
        self.copy_framebuffer(
            encoder,
            from,
            Place::new(&texture).mip(to.mip).layer(to.face.unwrap_or(0)),
            size,
        )?;
        Ok(texture)
    }
}
