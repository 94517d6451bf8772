//! The header of an NPY file: a Python dictionary such as
//! `{'descr': '<f4', 'fortran_order': False, 'shape': (3, 4), }`.

use super::{FILE, MAGIC};
use crate::ImageError;

/// NumPy refuses longer headers too, from 10,000 bytes; an image's takes about 100.
const MAX_LENGTH: usize = 1 << 16;
/// The data starts at a multiple of this.
const ALIGNMENT: usize = 64;

pub(super) struct Header<'a> {
    /// The element type in NumPy's notation.
    pub(super) descr: &'a str,
    /// Whether the first axis, not the last, varies fastest.
    pub(super) fortran_order: bool,
    pub(super) shape: Vec<u64>,
}

impl<'a> Header<'a> {
    /// Splits a file into its header and its data.
    pub(super) fn read(file: &'a [u8]) -> Result<(Self, &'a [u8]), ImageError> {
        let cut_short = || ImageError::damaged(FILE, "it ends inside the header");
        let (length, rest) = match *file.get(MAGIC.len()..).unwrap_or_default() {
            [1, _, a, b, ref rest @ ..] => (u16::from_le_bytes([a, b]).into(), rest),
            [2 | 3, _, a, b, c, d, ref rest @ ..] => (u32::from_le_bytes([a, b, c, d]) as usize, rest),
            [major @ (0 | 4..), minor, ..] => {
                return Err(ImageError::Unsupported {
                    file: FILE,
                    cause: format!("it has version {major}.{minor}"),
                    fix: "save it in version 1, 2 or 3",
                });
            }
            _ => return Err(cut_short()),
        };
        if length > MAX_LENGTH {
            return Err(ImageError::damaged(FILE, format!("its header declares {length} bytes")));
        }
        let (text, data) = rest.split_at_checked(length).ok_or_else(cut_short)?;
        let text = str::from_utf8(text).map_err(|_| ImageError::damaged(FILE, "its header is not text"))?;
        Ok((Parser { rest: text }.dictionary()?, data))
    }

    /// The start of a file, up to its data.
    pub(super) fn to_bytes(&self) -> Vec<u8> {
        write(&format!("'{}'", self.descr), self.fortran_order, &self.shape)
    }
}

/// The same, with `descr` as a Python expression. It takes the oldest version that can hold the header.
pub(super) fn write(descr: &str, fortran_order: bool, shape: &[u64]) -> Vec<u8> {
    let order = if fortran_order { "True" } else { "False" };
    let text = format!("{{'descr': {descr}, 'fortran_order': {order}, 'shape': {}, }}", tuple(shape));
    let (version, length_bytes) = match text.is_ascii() && text.len() < usize::from(u16::MAX) - ALIGNMENT {
        true => (1, 2),
        false => (3, 4),
    };
    let preamble = MAGIC.len() + 2 + length_bytes;
    let length = (preamble + text.len() + 1).next_multiple_of(ALIGNMENT) - preamble;
    let padding = " ".repeat(length - text.len() - 1) + "\n";
    let length = &(length as u32).to_le_bytes()[..length_bytes];
    [MAGIC, &[version, 0], length, text.as_bytes(), padding.as_bytes()].concat()
}

/// As Python writes one.
pub(super) fn tuple(lengths: &[impl ToString]) -> String {
    let comma = if lengths.len() == 1 { "," } else { "" };
    format!("({}{comma})", lengths.iter().map(ToString::to_string).collect::<Vec<_>>().join(", "))
}

struct Parser<'a> {
    rest: &'a str,
}

impl<'a> Parser<'a> {
    fn dictionary(mut self) -> Result<Header<'a>, ImageError> {
        let (mut descr, mut fortran_order, mut shape) = (None, None, None);
        self.expect("{")?;
        self.list("}", |parser| {
            let key = parser.string()?;
            parser.expect(":")?;
            match key {
                "descr" => descr = Some(parser.descr()?),
                "fortran_order" => fortran_order = Some(parser.boolean()?),
                "shape" => shape = Some(parser.shape()?),
                _ => return Err(expected("only `descr`, `fortran_order` and `shape`")),
            }
            Ok(())
        })?;
        Ok(Header {
            descr: descr.ok_or_else(|| expected("`descr`"))?,
            fortran_order: fortran_order.ok_or_else(|| expected("`fortran_order`"))?,
            shape: shape.ok_or_else(|| expected("`shape`"))?,
        })
    }

    fn descr(&mut self) -> Result<&'a str, ImageError> {
        if self.eat("[") {
            return Err(ImageError::Unsupported {
                file: FILE,
                cause: "it holds records with named fields".into(),
                fix: "save a plain array of numbers",
            });
        }
        self.string()
    }

    fn shape(&mut self) -> Result<Vec<u64>, ImageError> {
        let mut shape = Vec::new();
        self.expect("(")?;
        self.list(")", |parser| parser.integer().map(|side| shape.push(side)))?;
        Ok(shape)
    }

    /// Items with commas between them, and perhaps after the last, up to `close`.
    fn list(
        &mut self,
        close: &str,
        mut item: impl FnMut(&mut Self) -> Result<(), ImageError>,
    ) -> Result<(), ImageError> {
        while !self.eat(close) {
            item(self)?;
            if !self.eat(",") {
                return self.expect(close);
            }
        }
        Ok(())
    }

    fn string(&mut self) -> Result<&'a str, ImageError> {
        let quote = ["'", "\""].into_iter().find(|quote| self.eat(quote));
        let (text, rest) =
            quote.and_then(|quote| self.rest.split_once(quote)).ok_or_else(|| expected("a quoted string"))?;
        self.rest = rest;
        Ok(text)
    }

    fn boolean(&mut self) -> Result<bool, ImageError> {
        if self.eat("True") { Ok(true) } else { self.expect("False").map(|()| false) }
    }

    fn integer(&mut self) -> Result<u64, ImageError> {
        let text = self.rest.trim_start();
        self.rest = text.trim_start_matches(|c: char| c.is_ascii_digit());
        let digits = &text[..text.len() - self.rest.len()];
        // Python 2 marks long integers.
        self.eat("L");
        digits.parse().map_err(|_| expected("a length that fits 64 bits"))
    }

    fn eat(&mut self, token: &str) -> bool {
        let rest = self.rest.trim_start().strip_prefix(token);
        self.rest = rest.unwrap_or(self.rest);
        rest.is_some()
    }

    fn expect(&mut self, token: &str) -> Result<(), ImageError> {
        if self.eat(token) { Ok(()) } else { Err(expected(&format!("`{token}`"))) }
    }
}

fn expected(what: &str) -> ImageError {
    ImageError::damaged(FILE, format!("expected {what} in its header"))
}
