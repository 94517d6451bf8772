//! A buffer's elements, member by member.

use simtex::Elements;
use simtex_shader::{Member, Scalar};

/// One member's numbers, of every element that was read.
pub struct Column {
    /// Such as `place` or `arms[1].angle`, and `value` where the element is no struct.
    pub name: String,
    pub scalar: Scalar,
    /// The member's lengths, from the outermost on. A scalar has none.
    pub shape: Vec<u32>,
    /// The bits of the numbers, without the padding.
    pub words: Vec<u32>,
}

impl Column {
    pub fn all(elements: &Elements<'_>) -> Vec<Self> {
        let rows = elements.bytes().chunks_exact(elements.element().stride as usize);
        let column = |Member { name, scalar, shape, offsets }| {
            let words = rows.clone().flat_map(|row| {
                offsets
                    .iter()
                    .filter_map(|&at| row.get(at as usize..)?.first_chunk().copied().map(u32::from_le_bytes))
            });
            let words = words.collect();
            Self { name: if name.is_empty() { "value".to_owned() } else { name }, scalar, shape, words }
        };
        elements.element().members().into_iter().map(column).collect()
    }

    /// How many numbers each element has.
    pub fn width(&self) -> usize {
        self.shape.iter().product::<u32>() as usize
    }

    pub fn is_integer(&self) -> bool {
        self.scalar != Scalar::Float
    }

    /// Those of one element. There are none past the last that was read.
    pub fn numbers(&self, row: usize) -> impl Iterator<Item = f64> {
        self.words.chunks_exact(self.width()).nth(row).into_iter().flatten().map(|&word| match self.scalar {
            Scalar::Float => f32::from_bits(word).into(),
            Scalar::Uint => word.into(),
            Scalar::Sint => word.cast_signed().into(),
        })
    }
}
