//! The sizes of a mip chain.

/// A size and the mips below it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Extent {
    /// Width, height and layers of mip 0.
    pub(crate) size: [u32; 3],
    pub(crate) mip_count: u32,
    /// The layers halve too.
    pub(crate) is_volume: bool,
}

impl Extent {
    /// The size of each mip, the largest first.
    pub(crate) fn mips(self) -> impl Iterator<Item = [u32; 3]> {
        let halve = |side: u32| (side / 2).max(1);
        let next = move |&[width, height, layers]: &[u32; 3]| {
            Some([halve(width), halve(height), if self.is_volume { halve(layers) } else { layers }])
        };
        std::iter::successors(Some(self.size), next).take(self.mip_count as usize)
    }

    /// The number of mips that ends at one texel.
    pub(crate) fn full_mip_count(self) -> u32 {
        let [width, height, layers] = self.size;
        width.max(height).max(if self.is_volume { layers } else { 1 }).ilog2() + 1
    }

    /// The texels of all mips together.
    pub(crate) fn texel_count(self) -> usize {
        self.mips().map(texel_count).sum()
    }
}

impl From<[u32; 3]> for Extent {
    fn from(size: [u32; 3]) -> Self {
        Self { size, mip_count: 1, is_volume: false }
    }
}

pub(crate) fn texel_count(size: [u32; 3]) -> usize {
    size.into_iter().map(|side| side as usize).product()
}
