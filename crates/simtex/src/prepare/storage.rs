//! Decides each texture's layout, and keeps all memory within the limits.

use std::sync::Arc;

use bevy_ecs::change_detection::Tick;
use bevy_ecs::prelude::*;
use bevy_ecs::system::SystemParam;
use simtex_image::Texels;
use simtex_shader::Element;

use super::copies::Copies;
use crate::assets::Library;
use crate::device::{Capabilities, FormatUse, Layout};
use crate::graph::Span;
use crate::host::Output;
use crate::report::{Error, Health};
use crate::settings::{Filter, MAX_TEXTURES, Memory, Mips, Options, Resize, Sampler};

/// The slots of one texture.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Allocation {
    pub layout: Layout,
    /// The bytes of one texel, or of one element.
    pub stride: u32,
    pub double_buffered: bool,
    /// Each frame ends with the result in slot A, since a host binds it or it has the mips.
    pub pinned: bool,
    pub mips: Mips,
    pub copies: Copies,
    pub resize: Resize,
}

impl Allocation {
    pub fn bytes(&self) -> u64 {
        let back = if self.double_buffered { self.back_layout().texels() } else { 0 };
        let texels =
            self.layout.texels() * (1 + self.copies.snapshots.map(u64::from).iter().sum::<u64>()) + back;
        texels * u64::from(self.stride) + if self.copies.is_packed { self.layout.packed_bytes() } else { 0 }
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
        (now.format, now.is_buffer, self.stride) == (before.format, before.is_buffer, earlier.stride)
            && (now.size == before.size || is_resampled)
    }

    /// Coming from `earlier` keeps the GPU texture in slot A too.
    pub fn keeps_primary(&self, earlier: &Self) -> bool {
        self.continues(earlier)
            && self.layout.descriptor() == earlier.layout.descriptor()
            && self.copies.is_storage == earlier.copies.is_storage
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
    /// What a buffer is an array of, once that is known.
    pub element: Option<Arc<Element>>,
    /// A buffer's [`Initialization::values`](crate::Initialization::values), with a row of words for each.
    pub values: Option<Arc<Texels>>,
    /// When the component that they are from had last changed.
    pub(super) values_from: Tick,
}

/// The bytes of the memory limit that simulated textures leave for images.
#[derive(Resource, Debug, Default, PartialEq)]
pub(crate) struct MemoryLeft(pub u64);

pub(crate) fn choose_layouts(
    mut textures: Query<(Memory, Option<&Output>, &mut Storage, &mut Health)>,
    mut budget: Budget,
    mut left: ResMut<MemoryLeft>,
) {
    budget.count(textures.iter().map(|(_, _, storage, _)| storage));
    for (memory, output, mut storage, mut health) in &mut textures {
        if memory.is_both() {
            health.storage =
                Some(Error::setting("it is both a texture and a buffer; give each an entity of its own"));
            continue;
        }
        let (texture, layout) = (memory.texture(), Layout::from(&memory));
        // What the passes decide comes later in the frame. It stands while it still suits the layout.
        let held = storage.allocation.filter(|held| held.layout.is_buffer == layout.is_buffer);
        let alike =
            held.filter(|held| (held.layout.size, held.layout.format) == (layout.size, layout.format));
        let copies = held.map(|held| held.copies).unwrap_or_default();
        let wanted = Allocation {
            layout,
            stride: alike.map_or(layout.texel_bytes(), |held| held.stride),
            double_buffered: texture.double_buffered,
            pinned: texture.mips != Mips::Off || output.is_some_and(Output::is_pinned),
            mips: texture.mips,
            copies: if alike.is_some() {
                copies
            } else {
                Copies { is_storage: false, is_packed: false, ..copies }
            },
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
        let count = size.extent().x;
        if wanted.layout.is_buffer {
            self.capabilities.check_buffer(count, wanted.stride)?;
        } else {
            self.capabilities.check_size(size)?;
            self.capabilities.check_format(format, FormatUse::Render)?;
            check_sampler(sampler)?;
        }
        if textures > MAX_TEXTURES {
            return Err(format!("a world can have at most {MAX_TEXTURES} textures"));
        }
        if used.saturating_add(wanted.bytes()) > limit {
            let (subject, all, fix) = match wanted.layout.is_buffer {
                true => (format!("a buffer of {count} elements"), "textures and buffers", "lower `count`"),
                false => (format!("{size:?} in {format:?}"), "textures", "use a smaller size or format"),
            };
            return Err(format!(
                "{subject} needs {} MiB, which takes all {all} past the memory limit of {} MiB; {fix}, or raise the limit",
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
