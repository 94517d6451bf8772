//! Decides which slots each texture has, within the limits.

use bevy_ecs::prelude::*;

use super::needs::Needs;
use crate::assets::Library;
use crate::device::{Capabilities, FormatUse, Layout};
use crate::graph::Links;
use crate::host::Output;
use crate::report::{Error, Health};
use crate::settings::{Filter, MAX_TEXTURES, Mips, Options, Resize, Sampler, SimTexture};

/// The slots of one texture.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Allocation {
    pub layout: Layout,
    pub double_buffered: bool,
    /// Each frame ends with the result in slot A, since a host binds it or it has the mips.
    pub pinned: bool,
    pub has_snapshot: bool,
    pub has_round_snapshot: bool,
    /// A pass can read the mips of `previous`, so slot B has them too.
    pub back_has_mips: bool,
    pub resize: Resize,
}

impl Allocation {
    pub fn bytes(&self) -> u64 {
        let back = if self.double_buffered { self.back_layout().bytes() } else { 0 };
        self.layout.bytes() * (1 + u64::from(self.has_snapshot) + u64::from(self.has_round_snapshot)) + back
    }

    pub fn back_layout(&self) -> Layout {
        if self.back_has_mips { self.layout } else { self.layout.base() }
    }

    /// Coming from `earlier` keeps the picture.
    pub fn continues(&self, earlier: &Self) -> bool {
        let (now, before) = (self.layout, earlier.layout);
        let is_resampled = self.resize == Resize::Resample && now.shape() == before.shape();
        now.format == before.format && (now.size == before.size || is_resampled)
    }
}

/// The slots that a texture has. While its settings are refused, it keeps those from before.
#[derive(Component, Debug, Default)]
pub(crate) struct Storage {
    pub allocation: Option<Allocation>,
    /// What the device had no memory for. It is not tried again.
    pub refused: Option<Allocation>,
    pub(super) needs: Needs,
}

/// The bytes of the memory limit that simulated textures leave for images.
#[derive(Resource, Debug, Default, PartialEq)]
pub(crate) struct MemoryLeft(pub u64);

type Textures<'a> = (&'a SimTexture, Option<&'a Output>, &'a Links, &'a mut Storage, &'a mut Health);

pub(crate) fn prepare_storage(
    mut textures: Query<Textures>,
    capabilities: Res<Capabilities>,
    options: Res<Options>,
    mut library: ResMut<Library>,
    mut left: ResMut<MemoryLeft>,
) {
    let allocations = textures.iter().filter_map(|(_, _, _, storage, ..)| storage.allocation);
    let (mut count, mut used) =
        allocations.fold((0, 0), |(count, used), held| (count + 1, used + held.bytes()));
    let mut image_bytes = None;

    for (texture, output, links, mut storage, mut health) in &mut textures {
        let wanted = Allocation {
            layout: texture.into(),
            double_buffered: texture.double_buffered,
            pinned: texture.mips != Mips::Off || output.is_some_and(Output::is_pinned),
            has_snapshot: links.place.needs_snapshot,
            has_round_snapshot: storage.needs.round_snapshot,
            resize: texture.resize,
            back_has_mips: storage.needs.previous_mips && texture.double_buffered && texture.mip_count() > 1,
        };
        if storage.refused == Some(wanted) {
            continue;
        }
        health.storage = None;
        if storage.allocation == Some(wanted) {
            continue;
        }
        let others = used - storage.allocation.map_or(0, |held| held.bytes());
        let images = *image_bytes.get_or_insert_with(|| library.image_bytes());
        let is_one_more = usize::from(storage.allocation.is_none());
        match check(&wanted, &capabilities, count + is_one_more, others + images, options.memory_limit) {
            Ok(()) => {
                (storage.allocation, storage.refused) = (Some(wanted), None);
                (count, used) = (count + is_one_more, others + wanted.bytes());
            }
            Err(message) => {
                storage.refused = None;
                health.storage = Some(Error::setting(message));
            }
        }
    }

    let before = std::mem::replace(&mut left.0, options.memory_limit.saturating_sub(used));
    if left.0 > before {
        library.retry_images();
    }
}

fn check(
    wanted: &Allocation,
    capabilities: &Capabilities,
    count: usize,
    used: u64,
    limit: u64,
) -> Result<(), String> {
    capabilities.check_size(wanted.layout.size)?;
    capabilities.check_format(wanted.layout.format, FormatUse::Render)?;
    check_sampler(wanted.layout.sampler)?;
    if count > MAX_TEXTURES {
        return Err(format!("a world can have at most {MAX_TEXTURES} textures"));
    }
    if used.saturating_add(wanted.bytes()) > limit {
        return Err(format!(
            "{:?} in {:?} needs {} MiB, which takes all textures past the memory limit of {} MiB; \
             use a smaller size or format, or raise the limit",
            wanted.layout.size,
            wanted.layout.format,
            wanted.bytes().div_ceil(1 << 20),
            limit >> 20,
        ));
    }
    Ok(())
}

pub(crate) fn check_sampler(Sampler { anisotropy, filter, .. }: Sampler) -> Result<(), String> {
    if !(1..=16).contains(&anisotropy) {
        Err(format!("`anisotropy` is {anisotropy}; it must be from 1 to 16"))
    } else if anisotropy > 1 && filter != Filter::Trilinear {
        Err(format!("`anisotropy: {anisotropy}` needs `filter: Trilinear`, not {filter:?}"))
    } else {
        Ok(())
    }
}
