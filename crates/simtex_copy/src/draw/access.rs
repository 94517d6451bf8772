//! Decides how a draw reaches its two textures. All of a draw's refusals happen here, before it records.

use wgpu::{Texture, TextureDimension, TextureFormat, TextureUsages};

use crate::describe::Scalar;
use crate::support::require;
use crate::transfer::{GlTarget, Location};
use crate::{Copier, CopyError, Side, TextureInfo};

/// How a shader gets at a texture.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Access {
    /// Through a view of the texture itself.
    View,
    /// Through a scratch texture and a copy.
    Scratch,
}

/// The ways in and out of a draw that was accepted.
#[derive(Clone, Copy, Debug)]
pub(super) struct Route {
    pub scalar: Scalar,
    pub from: Access,
    pub to: Access,
}

impl Copier {
    /// Picks views where the textures' usages allow them, else scratch textures.
    pub(super) fn route(&self, from: Location<'_>, to: Location<'_>) -> Result<Route, CopyError> {
        let scalar = self.check_conversion(from.texture.format(), to.texture.format())?;
        TextureInfo::from(to.texture).check_single_sampled(Side::Destination)?;

        let from = if from.texture.sample_count() > 1 {
            self.capabilities.check_resolve(from.texture.format())?;
            check_attachment(from.texture, Side::Source)?;
            // With any other usage, wgpu gives a multisampled GL texture no storage, and it resolves to zeros.
            require(
                !self.capabilities.is_gl || from.texture.usage() == TextureUsages::RENDER_ATTACHMENT,
                from.texture.format(),
                "OpenGL only resolves a texture whose one usage is RENDER_ATTACHMENT",
            )?;
            Access::Scratch
        } else if from.shares_mip_with(&to) {
            // A pass cannot read what it draws to.
            self.check_copy_out(from.texture)?;
            Access::Scratch
        } else {
            choose(self.check_view(from.texture), self.check_copy_out(from.texture))?
        };
        let copy_in = TextureInfo::from(to.texture)
            .check_usage(Side::Destination, TextureUsages::COPY_DST)
            .and_then(|()| self.check_destination(to));
        let to = choose(check_attachment(to.texture, Side::Destination), copy_in)?;
        Ok(Route { scalar, from, to })
    }

    pub(super) fn check_conversion(
        &self,
        from: TextureFormat,
        to: TextureFormat,
    ) -> Result<Scalar, CopyError> {
        self.capabilities.check_sample(from)?;
        self.capabilities.check_render(to)?;
        Scalar::of(from)
            .filter(|&scalar| Scalar::of(to) == Some(scalar))
            .ok_or(CopyError::NotConvertible { from, to })
    }

    fn check_view(&self, from: &Texture) -> Result<(), CopyError> {
        let target = self.gl_target(from);
        if from.dimension() == TextureDimension::D1 || target == Some(GlTarget::CubeArray) {
            // The shaders have no `load` for these two, so a copy is the only way.
            self.check_copy_out(from)?;
            return require(false, from.format(), "this kind of texture is not read through a view");
        }
        if target == Some(GlTarget::Cube) {
            self.capabilities.check_cube_fetch(from.format())?;
        }
        TextureInfo::from(from).check_usage(Side::Source, TextureUsages::TEXTURE_BINDING)
    }

    fn check_copy_out(&self, from: &Texture) -> Result<(), CopyError> {
        require(!from.format().is_compressed(), from.format(), "it can only be decoded through a view")?;
        TextureInfo::from(from).check_usage(Side::Source, TextureUsages::COPY_SRC)?;
        self.check_source(from)
    }
}

fn check_attachment(texture: &Texture, side: Side) -> Result<(), CopyError> {
    let transient = texture.usage().contains(TextureUsages::TRANSIENT);
    require(!transient, texture.format(), "a transient texture keeps no texels between passes")?;
    TextureInfo::from(texture).check_usage(side, TextureUsages::RENDER_ATTACHMENT)
}

/// When neither way is open, the view's error is the one that tells what the texture should have.
fn choose(view: Result<(), CopyError>, scratch: Result<(), CopyError>) -> Result<Access, CopyError> {
    match (view, scratch) {
        (Ok(()), _) => Ok(Access::View),
        (Err(_), Ok(())) => Ok(Access::Scratch),
        (Err(error), Err(_)) => Err(error),
    }
}
