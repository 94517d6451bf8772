//! WebGL's `copyTexImage2D` and `copyTexSubImage2D`.

use wgpu::{CommandEncoder, Origin3d, Texture, TextureFormat, TextureUsages};

use super::Views;
use super::pass::Draw;
use crate::pool::Program;
use crate::transfer::Location;
use crate::{Copier, CopyError, Extent, Place, Side, TextureInfo};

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

    /// The part of the rectangle that lies on the texture: its location, its size, and its offset in the rectangle.
    fn clip(&self, size: Extent) -> Result<(Location<'a>, Extent, [u32; 2]), CopyError> {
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
            Location::new(self.place, Origin3d { x, y, z: info.layer }),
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
    extra_usage: TextureUsages,
    mip: u32,
    face: Option<u32>,
}

impl NewTexture {
    /// A 2D texture with one mip, which can be sampled, rendered to and copied both ways.
    pub const fn new(format: TextureFormat) -> Self {
        Self { format, extra_usage: TextureUsages::empty(), mip: 0, face: None }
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
        Self { extra_usage: self.extra_usage.union(usage), ..self }
    }

    fn layers(self) -> u32 {
        if self.face.is_some() { 6 } else { 1 }
    }

    fn base_size(self, size: [u32; 2]) -> Extent {
        Extent::from(size.map(|length| length.saturating_mul(2u32.saturating_pow(self.mip))))
            .depth(self.layers())
    }

    fn place(self, texture: &Texture) -> Place<&Texture> {
        Place::new(texture).mip(self.mip).layer(self.face.unwrap_or(0))
    }

    /// Whether a rectangle of `size` is this level of the texture's full mip chain.
    fn belongs_in(self, texture: &TextureInfo, size: [u32; 2]) -> bool {
        (texture.format, texture.dimension, texture.samples) == (self.format, wgpu::TextureDimension::D2, 1)
            && self.mip < wgpu::Extent3d::from(texture.size).max_mips(texture.dimension)
            && texture.texel_size(self.mip) == Extent::from(size).depth(self.layers())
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
        let to = Location::new(to, to.info().locate_texels(Side::Destination, size)?);
        let (location, visible, inset) = from.clip(size)?;
        let route = self.route(location, to)?;
        if !size.is_empty() {
            let draw = Draw::new(Program::Copy, location, visible, to, size);
            self.begin_draws(encoder, route, location, to)?;
            self.draw(
                encoder,
                &mut Views::default(),
                route,
                Draw { inset, channels: from.channels, ..draw },
            )?;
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
        let texture = self.create_capture(from, to, size, to.base_size(size), to.mip.saturating_add(1))?;
        self.copy_framebuffer(encoder, from, to.place(&texture), size)?;
        Ok(texture)
    }

    /// Defines one level or face of a texture that exists: WebGL's `copyTexImage2D` on a texture that has
    /// others. Six calls fill a cube.
    ///
    /// Where `texture` has that level, with this size, format and kind, it is drawn in place and all else is
    /// kept. Where its chain only ends too early, `texture` becomes a longer one with the same texels.
    /// Otherwise the other levels could not belong with this one, and `texture` becomes a new one, as from
    /// [`capture_framebuffer`](Self::capture_framebuffer). Views of a replaced texture do not follow it.
    ///
    /// # Errors
    /// Those of [`capture_framebuffer`](Self::capture_framebuffer), and for a longer chain those of
    /// [`copy_region`](Self::copy_region). `texture` then stays as it is.
    pub fn capture_framebuffer_into(
        &mut self,
        encoder: &mut CommandEncoder,
        from: Framebuffer<'_>,
        texture: &mut Texture,
        to: NewTexture,
        size: [u32; 2],
    ) -> Result<(), CopyError> {
        let info = TextureInfo::from(&*texture);
        if !to.belongs_in(&info, size) {
            *texture = self.capture_framebuffer(encoder, from, to, size)?;
            return Ok(());
        }
        if to.mip < info.mips && info.usage.contains(to.extra_usage) {
            return self.copy_framebuffer(encoder, from, to.place(texture), size);
        }
        let (to, mips) = (to.usage(info.usage), info.mips.max(to.mip + 1));
        let longer = self.create_capture(from, to, size, info.size, mips)?;
        for mip in 0..info.mips {
            let (old, new) = (Place::new(&*texture).mip(mip), Place::new(&longer).mip(mip));
            self.copy_region(encoder, old, new, info.physical_size(mip))?;
        }
        self.copy_framebuffer(encoder, from, to.place(&longer), size)?;
        *texture = longer;
        Ok(())
    }

    fn create_capture(
        &self,
        from: Framebuffer<'_>,
        to: NewTexture,
        [width, height]: [u32; 2],
        base_size: Extent,
        mip_level_count: u32,
    ) -> Result<Texture, CopyError> {
        self.check_conversion(from.place.texture.format(), to.format)?;
        if to.face.is_some() && width != height {
            let reason = format!("a cube face must be square, not {width}x{height}");
            return Err(CopyError::InvalidTexture { reason });
        }
        let copies = TextureUsages::COPY_SRC | TextureUsages::COPY_DST;
        self.create_texture(&wgpu::TextureDescriptor {
            label: Some(&self.label("capture")),
            size: base_size.into(),
            mip_level_count,
            sample_count: 1,
            dimension: wgpu::TextureDimension::D2,
            format: to.format,
            usage: TextureUsages::TEXTURE_BINDING
                | TextureUsages::RENDER_ATTACHMENT
                | copies
                | to.extra_usage,
            view_formats: &[],
        })
    }
}
