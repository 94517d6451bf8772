//! The numbers behind a glTF accessor, of any component type, with every offset checked.

use std::fmt::Display;
use std::sync::Arc;

use gltf::json::accessor::ComponentType;
use gltf::json::buffer::View;
use gltf::json::root::Get;
use gltf::json::validation::Checked::Valid;
use gltf::json::{Accessor, Index, Root};

use crate::settings::check_model_size;

pub(super) struct Document {
    pub root: Root,
    pub buffers: Vec<Arc<[u8]>>,
}

/// Elements that lie in a buffer view.
struct Run {
    view: Index<View>,
    offset: u64,
    count: usize,
    component: ComponentType,
}

pub(super) fn damaged(cause: impl Display) -> String {
    format!("the glTF file is damaged ({cause}); export it again")
}

impl Document {
    pub fn get<T>(&self, index: Index<T>) -> Result<&T, String>
    where
        Root: Get<T>,
    {
        self.root.get(index).ok_or_else(|| damaged(format_args!("the index {index} leads nowhere")))
    }

    /// None at all for an attribute that is missing.
    pub fn vectors<const N: usize>(&self, index: Option<Index<Accessor>>) -> Result<Vec<[f32; N]>, String> {
        let Some(index) = index else { return Ok(Vec::new()) };
        self.read(self.get(index)?, |number| number as f32)
    }

    pub fn indices(&self, index: Index<Accessor>) -> Result<Vec<u32>, String> {
        Ok(self.read::<_, 1>(self.get(index)?, |number| number as u32)?.into_flattened())
    }

    fn read<T: Copy, const N: usize>(
        &self,
        accessor: &Accessor,
        convert: fn(f64) -> T,
    ) -> Result<Vec<[T; N]>, String> {
        let component = match (accessor.component_type, accessor.type_) {
            (Valid(component), Valid(shape)) if shape.multiplicity() == N => component.0,
            _ => return Err(damaged("an accessor has the wrong type")),
        };
        let count = usize::try_from(accessor.count.0).unwrap_or(usize::MAX);
        check_model_size(if N == 1 { count / 3 } else { count })?;
        let value = |bytes: &[u8]| {
            let mut numbers = bytes.chunks_exact(component.size());
            [(); N].map(|()| {
                convert(numbers.next().map_or(0.0, |bytes| number(component, accessor.normalized, bytes)))
            })
        };

        let mut values: Vec<_> = match accessor.buffer_view {
            Some(view) => {
                let offset = accessor.byte_offset.map_or(0, |offset| offset.0);
                self.elements(Run { view, offset, count, component }, N)?.map(value).collect()
            }
            None => vec![[convert(0.0); N]; count],
        };
        let Some(sparse) = &accessor.sparse else { return Ok(values) };
        let Valid(index_type) = sparse.indices.component_type else {
            return Err(damaged("a sparse accessor has the wrong type"));
        };
        let count = usize::try_from(sparse.count.0).unwrap_or(usize::MAX);
        let (at, to) = (&sparse.indices, &sparse.values);
        let places = Run { view: at.buffer_view, offset: at.byte_offset.0, count, component: index_type.0 };
        let changes = Run { view: to.buffer_view, offset: to.byte_offset.0, count, component };
        for (place, change) in self.elements(places, 1)?.zip(self.elements(changes, N)?) {
            let changed = values.get_mut(number(index_type.0, false, place) as usize);
            *changed.ok_or_else(|| damaged("a sparse index is out of range"))? = value(change);
        }
        Ok(values)
    }

    /// The bytes of each element of `width` components.
    fn elements(&self, run: Run, width: usize) -> Result<impl Iterator<Item = &[u8]>, String> {
        let view = self.get(run.view)?;
        let size = width * run.component.size();
        let stride = view.byte_stride.map_or(0, |stride| stride.0).max(size);
        let bytes = || {
            let buffer = self.buffers.get(view.buffer.value())?;
            let [start, length, offset] =
                [view.byte_offset.map_or(0, |offset| offset.0), view.byte_length.0, run.offset]
                    .map(|bytes| usize::try_from(bytes).unwrap_or(usize::MAX));
            let needed = run
                .count
                .checked_sub(1)
                .map_or(Some(0), |last| last.checked_mul(stride)?.checked_add(size))?;
            buffer.get(start..)?.get(..length)?.get(offset..)?.get(..needed)
        };
        let bytes = bytes().ok_or_else(|| damaged("an accessor reaches past the end of its buffer"))?;
        Ok(bytes.chunks(stride).map(move |element| &element[..size]))
    }
}

fn number(component: ComponentType, is_normalized: bool, bytes: &[u8]) -> f64 {
    let bits = bytes.iter().rev().fold(0, |bits, &byte| bits << 8 | u32::from(byte));
    let (value, largest): (f64, f64) = match component {
        ComponentType::I8 => ((bits as i8).into(), i8::MAX.into()),
        ComponentType::U8 => (bits.into(), u8::MAX.into()),
        ComponentType::I16 => ((bits as i16).into(), i16::MAX.into()),
        ComponentType::U16 => (bits.into(), u16::MAX.into()),
        ComponentType::U32 => (bits.into(), u32::MAX.into()),
        ComponentType::F32 => return f32::from_bits(bits).into(),
    };
    if is_normalized { (value / largest).max(-1.0) } else { value }
}
