//! Numbers, vectors, booleans and strings, in each form that people write them.

use std::fmt::Display;
use std::ops::RangeInclusive;

use super::lexer::Kind;
use super::node::Node;
use super::report::clip;

/// Above this an `f64` no longer holds every whole number.
const MAX_EXACT: f64 = (1_u64 << 53) as f64;

/// An unsigned integer type.
pub(in crate::scene) trait Whole: TryFrom<u64> + Display {
    const MAX: Self;
}

impl Whole for u16 {
    const MAX: Self = Self::MAX;
}

impl Whole for u32 {
    const MAX: Self = Self::MAX;
}

impl Whole for u64 {
    const MAX: Self = Self::MAX;
}

impl<'a> Node<'a> {
    fn word(self) -> Option<&'a str> {
        self.name().filter(|_| self.bracket().is_none())
    }

    /// The number that it is, if any. Nothing is reported.
    pub(in crate::scene) fn as_number(self) -> Option<f64> {
        let word = self.word()?;
        word.parse().ok().or_else(|| match ron::from_str(word) {
            Ok(ron::Value::Number(number)) => Some(number.into_f64()),
            _ => None,
        })
    }

    pub(in crate::scene) fn number(self) -> Option<f64> {
        self.as_number().or_else(|| self.expected("a number"))
    }

    pub(in crate::scene) fn float(self) -> Option<f32> {
        self.number().map(|number| number as f32)
    }

    pub(in crate::scene) fn whole<T: Whole>(self) -> Option<T> {
        let exact = self.word().and_then(|word| word.parse().ok().or_else(|| ron::from_str(word).ok()));
        let is_whole = |number: &f64| number.fract() == 0.0 && (0.0..=MAX_EXACT).contains(number);
        exact
            .or_else(|| self.as_number().filter(is_whole).map(|number| number as u64))
            .and_then(|number| T::try_from(number).ok())
            .or_else(|| self.expected(format_args!("a whole number from 0 to {}", T::MAX)))
    }

    /// The [`arguments`](Self::arguments) of a value such as `D2(4, 4)`.
    pub(in crate::scene) fn wholes<const N: usize>(self, usage: &str) -> Option<[u32; N]> {
        let numbers: Vec<u32> = self.arguments::<N>(usage)?.into_iter().filter_map(Self::whole).collect();
        numbers.try_into().ok()
    }

    pub(in crate::scene) fn boolean(self) -> Option<bool> {
        self.text().parse().ok().or_else(|| self.expected("`true` or `false`"))
    }

    pub(in crate::scene) fn string(self) -> Option<String> {
        let written = self.between_quotes()?;
        self.unescaped(written).or_else(|| {
            self.fail(format_args!(
                "{} has an unknown escape; write `\\\\` for a backslash",
                clip(self.text())
            ))
        })
    }

    /// A string in which a lone backslash is a separator: `"art\new.png"` has no line break in it.
    pub(in crate::scene) fn path(self) -> Option<String> {
        let written = self.between_quotes()?;
        if written.is_empty() {
            return self.expected("the path of a file");
        }
        let unescaped = self.unescaped(written).filter(|path| !path.contains(char::is_control));
        Some(unescaped.unwrap_or_else(|| written.to_owned()))
    }

    fn between_quotes(self) -> Option<&'a str> {
        let quoted = self.text().trim_start_matches('r').trim_matches('#');
        match (self.first.kind, self.word()) {
            (Kind::String, _) => quoted.strip_prefix('"')?.strip_suffix('"'),
            (_, Some(word)) => self.expected(format_args!("text in quotes, as in \"{}\"", clip(word))),
            (_, None) => self.expected("text in quotes"),
        }
    }

    fn unescaped(self, written: &str) -> Option<String> {
        if written.contains('\\') { ron::from_str(self.text()).ok() } else { Some(written.to_owned()) }
    }

    /// The components of `(a, b)` or `[a, b]`, of which there may be so many.
    pub(in crate::scene) fn vector<T>(
        self,
        lengths: RangeInclusive<usize>,
        read: impl Fn(Self) -> Option<T>,
    ) -> Option<Vec<T>> {
        if matches!(self.bracket(), Some('(' | '[')) && !self.has_keys() {
            let items: Vec<Self> = self.items().take(2 * lengths.end() + 1).collect();
            if lengths.contains(&items.len()) {
                return items.into_iter().map(read).collect();
            }
            if items.len() > *lengths.end() && self.text().contains(", ") {
                items.into_iter().try_for_each(Self::blame_decimal_comma)?;
            }
        }
        match (lengths.start(), lengths.end()) {
            (least, most) if least == most => self.expected(format_args!("{most} numbers in `(..)`")),
            (least, most) => self.expected(format_args!("{least} to {most} numbers in `(..)`")),
        }
    }

    /// A [`vector`](Self::vector) that may hold fractions.
    pub(in crate::scene) fn floats(self, lengths: RangeInclusive<usize>) -> Option<Vec<f32>> {
        self.blame_paired_digits()?;
        self.vector(lengths, Self::float)
    }

    /// Fails on `(0,5, 1)`. Three numbers would be spaced alike, so it more likely means two.
    pub(in crate::scene) fn blame_paired_digits(self) -> Option<()> {
        let inside =
            self.text().strip_prefix('(').and_then(|text| text.strip_suffix(')')).unwrap_or_default();
        let parts = || inside.split(", ").map(|part| part.trim().trim_start_matches('-'));
        let is_pair = |part: &str| part.split_once(',').is_some_and(|(a, b)| is_digits(a) && is_digits(b));
        if inside.contains(", ")
            && parts().all(|part| is_digits(part) || is_pair(part))
            && parts().any(is_pair)
        {
            return self.fail(format_args!(
                "`{}` seems to have a decimal comma; write a point, or else a space after every comma",
                clip(self.text())
            ));
        }
        Some(())
    }

    /// Fails if this unwanted value is the `5` of `0,5`.
    pub(super) fn blame_decimal_comma(self) -> Option<()> {
        let before = self.document.text[..self.offset()].strip_suffix(',').unwrap_or_default();
        let start = before.trim_end_matches(|letter: char| letter.is_ascii_digit() || letter == '-');
        let (whole, fraction) = (&before[start.len()..], self.text());
        if whole.is_empty() || start.ends_with('.') || !fraction.starts_with(|c: char| c.is_ascii_digit()) {
            return Some(());
        }
        let (whole, fraction) = (clip(whole), clip(fraction));
        self.fail(format_args!("`{whole},{fraction}` has a decimal comma; write `{whole}.{fraction}`"))
    }
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}
