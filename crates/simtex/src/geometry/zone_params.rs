//! The params of zones that have their own. Such a zone gets a copy of each buffer that it changes.

use std::collections::BTreeMap;
use std::sync::Arc;

use simtex_shader::text::suggest;
use simtex_shader::{Binding, BindingKind, BufferLayout, Value};

use crate::settings::MAX_ZONE_PARAM_BYTES;

/// Each copy starts on a block, as the strictest adapters ask of a binding's offset.
pub(crate) type ParamBlock = [u8; 256];

type Values = BTreeMap<String, Value>;

/// What the params of a zone stand in for.
#[derive(Clone, Debug, Default)]
pub(crate) struct MaterialParams {
    pub declared: Arc<[Binding]>,
    pub values: Values,
}

impl MaterialParams {
    /// Each uniform and storage buffer, with its `@binding`.
    pub fn buffers(&self) -> impl Iterator<Item = (u32, &BufferLayout)> {
        self.declared.iter().filter_map(|binding| match &binding.kind {
            BindingKind::Uniform(layout) | BindingKind::Storage(layout) => Some((binding.binding, layout)),
            _ => None,
        })
    }

    pub fn has(&self, name: &str) -> bool {
        self.names().any(|known| known == name)
    }

    fn names(&self) -> impl Iterator<Item = &str> {
        self.buffers().flat_map(|(_, layout)| layout.params()).map(|param| param.name.as_str())
    }
}

/// Where one zone's copy of a buffer lies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct ParamSlice {
    pub binding: u32,
    pub first_block: u32,
    pub bytes: u32,
}

/// The params of a draw list's zones.
#[derive(Clone, Debug, Default)]
pub(crate) struct ZoneParams {
    sets: Vec<(Values, Vec<ParamSlice>)>,
    pub blocks: Vec<ParamBlock>,
}

impl ZoneParams {
    /// Returns the index of the set. Zones in a row with equal params share one, and so can share a draw.
    pub(super) fn add(&mut self, own: &Values, material: &MaterialParams) -> Result<Option<u32>, String> {
        if own.is_empty() {
            return Ok(None);
        }
        if self.sets.last().is_none_or(|(last, _)| last != own) {
            if let Some(name) = own.keys().find(|name| !material.has(name)) {
                return Err(format!(
                    "params: the shader has no param `{name}`; {}",
                    suggest(name, material.names())
                ));
            }
            let before = self.blocks.len();
            let slices =
                pack(own, material, &mut self.blocks).inspect_err(|_| self.blocks.truncate(before))?;
            self.sets.push((own.clone(), slices));
        }
        Ok(Some(self.sets.len() as u32 - 1))
    }

    /// Follows new values of the material's params.
    pub fn repack(&mut self, material: &MaterialParams) -> Result<(), String> {
        self.blocks.clear();
        for (own, slices) in &mut self.sets {
            *slices = pack(own, material, &mut self.blocks)?;
        }
        Ok(())
    }

    pub fn slices(&self, set: u32) -> &[ParamSlice] {
        &self.sets[set as usize].1
    }
}

fn pack(
    own: &Values,
    material: &MaterialParams,
    blocks: &mut Vec<ParamBlock>,
) -> Result<Vec<ParamSlice>, String> {
    let is_changed =
        |layout: &BufferLayout| layout.params().iter().any(|param| own.contains_key(&param.name));
    let copy = |(binding, layout): (u32, &BufferLayout)| {
        let bytes = layout.pack(&|name| own.get(name).or_else(|| material.values.get(name)));
        let bytes = bytes.map_err(|error| error.to_string())?;
        let first = blocks.len();
        let end = first + bytes.len().div_ceil(size_of::<ParamBlock>());
        if end * size_of::<ParamBlock>() > MAX_ZONE_PARAM_BYTES {
            return Err(format!(
                "the params of the zones take more than {} MiB, since each zone copies the buffers that it changes; \
                 use fewer zones, a smaller buffer, or `data`",
                MAX_ZONE_PARAM_BYTES >> 20
            ));
        }
        blocks.resize(end, [0; _]);
        blocks[first..].as_flattened_mut()[..bytes.len()].copy_from_slice(&bytes);
        Ok(ParamSlice { binding, first_block: first as u32, bytes: bytes.len() as u32 })
    };
    material.buffers().filter(|(_, layout)| is_changed(layout)).map(copy).collect()
}
