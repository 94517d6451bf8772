//! The extremes of some texels, and a range to show them in.

use std::ops::Range;

use simtex::Texels;

use super::is_integer;

#[derive(Clone, Copy)]
pub struct Summary {
    /// Of each channel's finite values.
    least: [f64; 4],
    most: [f64; 4],
    /// Texels with a NaN in any channel.
    pub nans: u64,
    /// Texels with an infinity, and no NaN.
    pub infinities: u64,
    is_integer: bool,
}

impl Summary {
    pub fn of(texels: &Texels) -> Self {
        let mut summary = Self {
            least: [f64::INFINITY; 4],
            most: [f64::NEG_INFINITY; 4],
            nans: 0,
            infinities: 0,
            is_integer: is_integer(texels.format()),
        };
        for texel in texels.iter() {
            let (mut has_nan, mut has_infinity) = (false, false);
            for (channel, &value) in texel.iter().enumerate() {
                if value.is_finite() {
                    summary.least[channel] = summary.least[channel].min(value);
                    summary.most[channel] = summary.most[channel].max(value);
                } else {
                    *(if value.is_nan() { &mut has_nan } else { &mut has_infinity }) = true;
                }
            }
            summary.nans += u64::from(has_nan);
            summary.infinities += u64::from(has_infinity && !has_nan);
        }
        summary
    }

    /// The least and the greatest finite value in these channels, if there is one.
    pub fn extremes(&self, channels: Range<usize>) -> Option<[f64; 2]> {
        let least = self.least[channels.clone()].iter().copied().reduce(f64::min)?;
        let most = self.most[channels].iter().copied().reduce(f64::max)?;
        (least <= most).then_some([least, most])
    }

    /// A range from 0, or around it, that holds the values. For floats it ends on a round number, so that it
    /// seldom jumps.
    pub fn range(&self, channels: Range<usize>) -> Option<[f64; 2]> {
        let [least, most] = self.extremes(channels)?;
        let reach = most.max(-least);
        let decade = 10f64.powf(reach.log10().floor());
        let round =
            [1.0, 2.0, 3.0, 5.0, 10.0].into_iter().map(|step| step * decade).find(|&end| end >= reach);
        let end = if self.is_integer { Some(reach) } else { round };
        let end = end.filter(|&end| end > 0.0).unwrap_or(1.0).min(f64::from(f32::MAX) / 2.0);
        Some([if least < 0.0 { -end } else { 0.0 }, end])
    }
}

#[cfg(test)]
mod tests {
    use simtex::TextureFormat;

    use super::*;

    fn summary(values: &[f32]) -> Summary {
        let bytes = values.iter().flat_map(|value| value.to_le_bytes()).collect();
        Summary::of(&Texels::new(TextureFormat::Rg32Float, [values.len() as u32 / 2, 1, 1], bytes).unwrap())
    }

    #[test]
    fn faults_are_counted_and_left_out_of_the_range() {
        let summary = summary(&[f32::NAN, f32::INFINITY, 4.0, f32::NEG_INFINITY, 0.5, -0.125]);
        assert_eq!((summary.nans, summary.infinities), (1, 1));
        assert_eq!(summary.extremes(0..2), Some([-0.125, 4.0]));
        assert_eq!(summary.range(0..1), Some([0.0, 5.0]));
        assert_eq!(summary.range(1..2), Some([-0.2, 0.2]));
    }

    #[test]
    fn an_integer_range_ends_on_the_greatest_value() {
        let texels = Texels::new(TextureFormat::R8Uint, [2, 1, 1], vec![3, 255]).unwrap();
        assert_eq!(Summary::of(&texels).range(0..1), Some([0.0, 255.0]));
    }

    #[test]
    fn zeros_get_a_range_and_nans_none() {
        let summary = summary(&[0.0, f32::NAN]);
        assert_eq!(summary.range(0..1), Some([0.0, 1.0]));
        assert_eq!(summary.range(1..2), None);
    }
}
