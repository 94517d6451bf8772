//! Numbers and strings, in each form that people write them. `ron` decodes escapes and the rarer numbers.

use std::borrow::Cow;

use super::lexer::Kind;
use super::node::Node;
use super::report::clip;

/// Above this an `f64` no longer holds every whole number.
const MAX_EXACT: f64 = (1_u64 << 53) as f64;

impl<'a> Node<'a> {
    /// The name or number that it is, if it has no brackets.
    pub(in crate::scene) fn word(self) -> Option<&'a str> {
        self.name().filter(|_| self.bracket().is_none())
    }

    /// The number that it is, if any. Nothing is reported.
    pub(in crate::scene) fn as_number(self) -> Option<f64> {
        // Of the words that start with a letter, only `inf` and `NaN` are numbers.
        let word = self
            .word()
            .filter(|word| !word.starts_with(|c: char| c.is_alphabetic() && !"iInN".contains(c)))?;
        word.parse().ok().or_else(|| match ron::from_str(word) {
            Ok(ron::Value::Number(number)) => Some(number.into_f64()),
            _ => None,
        })
    }

    /// The whole number that it is, if any, such as `2`, `2.0` or `0x2`. Nothing is reported.
    pub(in crate::scene) fn as_whole(self) -> Option<u64> {
        let word = self.word()?;
        word.parse().ok().or_else(|| match self.as_number()? {
            number if number.fract() != 0.0 || number < 0.0 => None,
            number if number < MAX_EXACT => Some(number as u64),
            number => ron::from_str(word).ok().or((number == MAX_EXACT).then_some(number as u64)),
        })
    }

    pub(in crate::scene) fn is_string(self) -> bool {
        self.first.kind == Kind::String
    }

    /// A string's text between its quotes, escapes and all. Any other value's whole text.
    pub(in crate::scene) fn unquoted(self) -> &'a str {
        let quoted = self.is_string().then(|| self.text().trim_start_matches('r').trim_matches('#'));
        quoted.and_then(|quoted| quoted.strip_prefix('"')?.strip_suffix('"')).unwrap_or(self.text())
    }

    /// The string that it is, if any. Nothing is reported.
    pub(in crate::scene) fn as_string(self) -> Option<Cow<'a, str>> {
        let written = self.is_string().then(|| self.unquoted())?;
        if written.contains('\\') {
            ron::from_str(self.text()).ok().map(Cow::Owned)
        } else {
            Some(written.into())
        }
    }

    pub(in crate::scene) fn string(self) -> Option<Cow<'a, str>> {
        self.as_string().or_else(|| {
            if !self.is_string() {
                return self.expected("text in quotes");
            }
            self.fail(format_args!(
                "{} has an unknown escape; write `\\\\` for a backslash",
                clip(self.text())
            ))
        })
    }

    /// The name of a struct's member, with or without quotes.
    pub(in crate::scene) fn member_name(self) -> Option<Cow<'a, str>> {
        self.word().map(Cow::from).or_else(|| self.string())
    }

    /// A string in which a lone backslash is a separator, as in `"art\new.png"` and `"art\x64.png"`.
    pub(in crate::scene) fn path(self) -> Cow<'a, str> {
        let written = self.unquoted();
        let has_byte_escape = written.split("\\\\").any(|part| part.contains("\\x"));
        let unescaped = self.as_string().filter(|path| !has_byte_escape && !path.contains(char::is_control));
        unescaped.unwrap_or(written.into())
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
    pub(in crate::scene) fn blame_decimal_comma(self) -> Option<()> {
        let before = self.document.text[..self.offset()].strip_suffix(',').unwrap_or_default();
        let start = before.trim_end_matches(|letter: char| letter.is_ascii_digit() || letter == '-');
        let (whole, fraction) = (&before[start.len()..], self.text());
        if whole.is_empty() || start.ends_with('.') || !fraction.starts_with(|c: char| c.is_ascii_digit()) {
            return Some(());
        }
        let (whole, fraction) = (clip(whole), clip(fraction));
        if fraction.len() == 3 && whole != "0" {
            return self.fail(format_args!(
                "`{whole},{fraction}` has a comma; write `{whole}{fraction}`, or `{whole}.{fraction}` for a fraction"
            ));
        }
        self.fail(format_args!("`{whole},{fraction}` has a decimal comma; write `{whole}.{fraction}`"))
    }
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}
