//! The numbers behind a glTF accessor, of any component type, with every offset checked.

use super::json::Whole;
use super::{Document, damaged, get};
use crate::settings::check_model_size;

#[derive(Clone, Copy, PartialEq)]
enum Component {
    I8,
    U8,
    I16,
    U16,
    I32,
    U32,
    F32,
}

/// Elements that lie in a buffer view.
struct Run {
    view: Whole,
    offset: usize,
    count: usize,
    /// The bytes of each.
    size: usize,
}

impl Document {
    /// None at all for an attribute that is missing.
    pub fn vectors<const N: usize>(&self, accessor: Option<&Whole>) -> Result<Vec<[f32; N]>, String> {
        accessor.map_or(Ok(Vec::new()), |&accessor| self.read(accessor, |number| number as f32))
    }

    pub fn indices(&self, accessor: Whole) -> Result<Vec<u32>, String> {
        Ok(self.read::<_, 1>(accessor, |number| number as u32)?.into_flattened())
    }

    /// Whether the accessor holds integers in place of floats.
    pub fn is_quantised(&self, accessor: Whole) -> Result<bool, String> {
        Ok(Component::new(get(&self.root.accessors, accessor)?.component_type)? != Component::F32)
    }

    fn read<T: Copy, const N: usize>(
        &self,
        index: Whole,
        convert: fn(f64) -> T,
    ) -> Result<Vec<[T; N]>, String> {
        let accessor = get(&self.root.accessors, index)?;
        let (component, count) = (Component::new(accessor.component_type)?, accessor.count.0);
        if !matches!(
            (&*accessor.shape, N),
            ("SCALAR", 1) | ("VEC2", 2) | ("VEC3", 3) | ("VEC4", 4) | ("MAT4", 16)
        ) {
            return Err(damaged("an accessor has the wrong type"));
        }
        check_model_size(if N == 1 { count / 3 } else { count })?;
        let size = N * component.size();
        let value = |bytes: &[u8]| {
            let mut numbers = bytes.chunks_exact(component.size());
            [(); N].map(|()| {
                convert(numbers.next().map_or(0.0, |bytes| component.read(bytes, accessor.normalized)))
            })
        };

        let mut values: Vec<_> = match accessor.buffer_view {
            Some(view) => {
                self.elements(Run { view, offset: accessor.byte_offset.0, count, size })?.map(value).collect()
            }
            None => vec![[convert(0.0); N]; count],
        };
        let Some(sparse) = &accessor.sparse else { return Ok(values) };
        let (at, to, count) = (&sparse.indices, &sparse.values, sparse.count.0);
        let index_type = Component::new(at.component_type)?;
        let places = Run { view: at.buffer_view, offset: at.byte_offset.0, count, size: index_type.size() };
        let changes = Run { view: to.buffer_view, offset: to.byte_offset.0, count, size };
        for (place, change) in self.elements(places)?.zip(self.elements(changes)?) {
            let changed = values.get_mut(index_type.read(place, false) as usize);
            *changed.ok_or_else(|| damaged("a sparse index is out of range"))? = value(change);
        }
        Ok(values)
    }

    /// The bytes of each element.
    fn elements(&self, run: Run) -> Result<impl Iterator<Item = &[u8]>, String> {
        let Run { view, offset, count, size } = run;
        let view = get(&self.root.buffer_views, view)?;
        let stride = view.byte_stride.0.max(size);
        let bytes = || {
            let buffer = self.buffers.get(view.buffer.0)?;
            let needed =
                count.checked_sub(1).map_or(Some(0), |last| last.checked_mul(stride)?.checked_add(size))?;
            buffer.get(view.byte_offset.0..)?.get(..view.byte_length.0)?.get(offset..)?.get(..needed)
        };
        let bytes = bytes().ok_or_else(|| damaged("an accessor reaches past the end of its buffer"))?;
        Ok(bytes.chunks(stride).map(move |element| &element[..size]))
    }
}

impl Component {
    /// From OpenGL's number for the type.
    fn new(code: Whole) -> Result<Self, String> {
        let types = [Self::I8, Self::U8, Self::I16, Self::U16, Self::I32, Self::U32, Self::F32];
        types
            .get(code.0.wrapping_sub(5120))
            .copied()
            .ok_or_else(|| damaged("an accessor has an unknown type"))
    }

    fn size(self) -> usize {
        match self {
            Self::I8 | Self::U8 => 1,
            Self::I16 | Self::U16 => 2,
            Self::I32 | Self::U32 | Self::F32 => 4,
        }
    }

    fn read(self, bytes: &[u8], is_normalized: bool) -> f64 {
        let bits = bytes.iter().rev().fold(0, |bits, &byte| bits << 8 | u32::from(byte));
        let (value, largest): (f64, f64) = match self {
            Self::I8 => ((bits as i8).into(), i8::MAX.into()),
            Self::U8 => (bits.into(), u8::MAX.into()),
            Self::I16 => ((bits as i16).into(), i16::MAX.into()),
            Self::U16 => (bits.into(), u16::MAX.into()),
            Self::I32 => (bits.cast_signed().into(), i32::MAX.into()),
            Self::U32 => (bits.into(), u32::MAX.into()),
            Self::F32 => return f32::from_bits(bits).into(),
        };
        if is_normalized { (value / largest).max(-1.0) } else { value }
    }
}
