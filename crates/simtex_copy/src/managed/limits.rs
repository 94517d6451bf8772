//! How many of its largest mips a texture goes without.

use std::collections::BTreeMap;

use wgpu::TextureDimension;

use crate::TextureInfo;

/// A quality setting: how many of their largest mips textures go without, to save memory.
///
/// ```
/// use simtex_copy::{LimitPolicy, MipLimits};
///
/// let limits = MipLimits::new(1).group("terrain", 2);
/// assert_eq!(limits.limit(LimitPolicy::Global), 1);
/// assert_eq!(limits.limit(LimitPolicy::Group("terrain")), 2);
/// assert_eq!(limits.limit(LimitPolicy::Ignore), 0);
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct MipLimits {
    global: u32,
    groups: BTreeMap<String, u32>,
}

/// Which of the [`MipLimits`] a texture follows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum LimitPolicy<'a> {
    /// The global limit.
    #[default]
    Global,
    /// The limit of this group, or the global one if the settings have no such group.
    Group(&'a str),
    /// None: the texture keeps all its mips.
    Ignore,
}

impl MipLimits {
    /// Settings with this global limit and no groups.
    pub fn new(global: u32) -> Self {
        Self { global, groups: BTreeMap::new() }
    }

    /// Gives a group a limit of its own, in place of the global one.
    #[must_use]
    pub fn group(mut self, name: impl Into<String>, limit: u32) -> Self {
        self.groups.insert(name.into(), limit);
        self
    }

    /// The limit for textures that follow `policy`.
    pub fn limit(&self, policy: LimitPolicy<'_>) -> u32 {
        match policy {
            LimitPolicy::Global => self.global,
            LimitPolicy::Group(name) => self.groups.get(name).copied().unwrap_or(self.global),
            LimitPolicy::Ignore => 0,
        }
    }
}

/// As much of `limit` as the texture can take. One mip must stay, and it must be whole blocks.
pub(super) fn effective_limit(texture: &TextureInfo, limit: u32) -> u32 {
    if texture.dimension != TextureDimension::D2 || texture.size.depth != 1 {
        return 0;
    }
    // A descriptor that is wrong at full size stays at full size, so that wgpu refuses it at every limit.
    let most_mips = wgpu::Extent3d::from(texture.size).max_mips(texture.dimension);
    if texture.size != texture.physical_size(0) || texture.mips > most_mips {
        return 0;
    }
    let most = limit.min(texture.mips.saturating_sub(1));
    (1..=most).rfind(|&mip| texture.texel_size(mip) == texture.physical_size(mip)).unwrap_or(0)
}
