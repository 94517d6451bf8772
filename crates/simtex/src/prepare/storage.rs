//! Decides each texture's layout, and keeps all memory within the limits.

use bevy_ecs::prelude::*;
use bevy_ecs::system::SystemParam;

use super::copies::Copies;
use crate::assets::Library;
use crate::device::{Capabilities, FormatUse, Layout};
use crate::graph::Span;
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
    pub mips: Mips,
    pub copies: Copies,
    pub resize: Resize,
}

impl Allocation {
    pub fn bytes(&self) -> u64 {
        let back = if self.double_buffered { self.back_layout().bytes() } else { 0 };
        self.layout.bytes() * (1 + self.copies.snapshots.map(u64::from).iter().sum::<u64>()) + back
    }

    pub fn has_snapshot(&self, span: Span) -> bool {
        self.copies.snapshots[span as usize]
    }

    pub fn back_layout(&self) -> Layout {
        if self.copies.back_mips { self.layout } else { self.layout.base() }
    }

    /// Coming from `earlier` keeps the picture.
    pub fn continues(&self, earlier: &Self) -> bool {
        let (now, before) = (self.layout, earlier.layout);
        let is_resampled = self.resize == Resize::Resample && now.shape() == before.shape();
        now.format == before.format && (now.size == before.size || is_resampled)
    }

    /// Coming from `earlier` keeps the GPU texture in slot A too.
    pub fn keeps_primary(&self, earlier: &Self) -> bool {
        self.continues(earlier) && self.layout.descriptor() == earlier.layout.descriptor()
    }
}

/// The slots that a texture has. While its settings are refused, it keeps those from before.
#[derive(Component, Debug, Default)]
pub(crate) struct Storage {
    pub allocation: Option<Allocation>,
    /// What the device had no memory for. It is not tried again.
    pub refused: Option<(Allocation, Error)>,
    /// Stamps have kept its back slot from serving as `Previous`. That stands, so that slots do not come and go with the stamps.
    pub(super) meets_stamps: bool,
}

/// The bytes of the memory limit that simulated textures leave for images.
#[derive(Resource, Debug, Default, PartialEq)]
pub(crate) struct MemoryLeft(pub u64);

pub(crate) fn choose_layouts(
    mut textures: Query<(&SimTexture, Option<&Output>, &mut Storage, &mut Health)>,
    mut budget: Budget,
    mut left: ResMut<MemoryLeft>,
) {
    budget.count(textures.iter().map(|(_, _, storage, _)| storage));
    for (texture, output, mut storage, mut health) in &mut textures {
        let wanted = Allocation {
            layout: texture.into(),
            double_buffered: texture.double_buffered,
            pinned: texture.mips != Mips::Off || output.is_some_and(Output::is_pinned),
            mips: texture.mips,
            copies: storage.allocation.map(|held| held.copies).unwrap_or_default(),
            resize: texture.resize,
        };
        health.storage = budget.grant(&mut storage, wanted).err();
    }
    let before =
        std::mem::replace(&mut left.0, budget.options.memory_limit.saturating_sub(budget.taken.bytes));
    if left.0 > before {
        budget.library.retry_images();
    }
}

/// Hands out slots, for as long as the adapter and the limits allow.
#[derive(SystemParam)]
pub(crate) struct Budget<'w, 's> {
    pub options: Res<'w, Options>,
    capabilities: Res<'w, Capabilities>,
    library: ResMut<'w, Library>,
    taken: Local<'s, Taken>,
}

#[derive(Default)]
pub(crate) struct Taken {
    textures: usize,
    bytes: u64,
    /// Counted when it is first needed.
    image_bytes: Option<u64>,
}

impl Budget<'_, '_> {
    /// Starts from what these textures hold.
    pub(super) fn count<'a>(&mut self, all: impl Iterator<Item = &'a Storage>) {
        *self.taken = Taken::default();
        for held in all.filter_map(|storage| storage.allocation.as_ref()) {
            (self.taken.textures, self.taken.bytes) =
                (self.taken.textures + 1, self.taken.bytes + held.bytes());
        }
    }

    pub(super) fn grant(&mut self, storage: &mut Storage, wanted: Allocation) -> Result<(), Error> {
        storage.refused.take_if(|(refused, _)| refused.layout != wanted.layout);
        match &storage.refused {
            Some((refused, error)) if *refused == wanted => return Err(error.clone()),
            _ if storage.allocation == Some(wanted) => return Ok(()),
            _ => {}
        }
        let textures = self.taken.textures + usize::from(storage.allocation.is_none());
        let others = self.taken.bytes - storage.allocation.map_or(0, |held| held.bytes());
        let images = *self.taken.image_bytes.get_or_insert_with(|| self.library.image_bytes());
        self.check(&wanted, textures, others + images).map_err(Error::setting)?;
        (self.taken.textures, self.taken.bytes) = (textures, others + wanted.bytes());
        storage.allocation = Some(wanted);
        Ok(())
    }

    fn check(&self, wanted: &Allocation, textures: usize, used: u64) -> Result<(), String> {
        let (Layout { size, format, sampler, .. }, limit) = (wanted.layout, self.options.memory_limit);
        self.capabilities.check_size(size)?;
        self.capabilities.check_format(format, FormatUse::Render)?;
        check_sampler(sampler)?;
        if textures > MAX_TEXTURES {
            return Err(format!("a world can have at most {MAX_TEXTURES} textures"));
        }
        if used.saturating_add(wanted.bytes()) > limit {
            return Err(format!(
                "{size:?} in {format:?} needs {} MiB, which takes all textures past the memory limit of {} MiB; \
                 use a smaller size or format, or raise the limit",
                wanted.bytes().div_ceil(1 << 20),
                limit >> 20,
            ));
        }
        Ok(())
    }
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
