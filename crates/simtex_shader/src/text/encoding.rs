//! Decodes a text file, whichever way an editor saved it.

/// What bytes 0x80 to 0x9f are in Windows-1252. Every other byte is the character of its number.
#[rustfmt::skip]
const WINDOWS_1252: [char; 32] = [
    '€', '\u{81}', '‚', 'ƒ', '„', '…', '†', '‡', 'ˆ', '‰', 'Š', '‹', 'Œ', '\u{8d}', 'Ž', '\u{8f}',
    '\u{90}', '‘', '’', '“', '”', '•', '–', '—', '˜', '™', 'š', '›', 'œ', '\u{9d}', 'ž', 'Ÿ',
];
/// How much of a file without a byte-order mark is looked at to tell UTF-16.
const SNIFFED_BYTES: usize = 4096;

/// Why a file is not text.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum TextError {
    /// The file holds bytes that no text has.
    #[error("this is a binary file, not text (line {line} has a control character); check the file's name")]
    Binary {
        /// The line of the first such byte, from 1.
        line: usize,
    },
    /// The file starts as UTF-16 and does not go on so.
    #[error("this UTF-16 file is damaged or cut short; save it again as UTF-8")]
    BrokenUtf16,
    /// The file is UTF-32.
    #[error("this file is UTF-32; save it as UTF-8")]
    Utf32,
}

/// Decodes UTF-8 or UTF-16, with or without a byte-order mark. Bytes that are not UTF-8 are taken as
/// Windows-1252, and leave the rest of the file as it is. Every line ending becomes `\n`.
pub fn decode(bytes: &[u8]) -> Result<String, TextError> {
    match bytes {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => Err(TextError::Utf32),
        [0xef, 0xbb, 0xbf, body @ ..] => from_utf8(body),
        [0xff, 0xfe, body @ ..] => from_utf16(body, u16::from_le_bytes),
        [0xfe, 0xff, body @ ..] => from_utf16(body, u16::from_be_bytes),
        _ => guess_utf16(bytes).map_or_else(|| from_utf8(bytes), |unit| from_utf16(bytes, unit)),
    }
}

/// Code is largely ASCII, which in UTF-16 has a zero on one side of each pair of bytes.
fn guess_utf16(bytes: &[u8]) -> Option<fn([u8; 2]) -> u16> {
    let start = &bytes[..bytes.len().min(SNIFFED_BYTES)];
    let zeros = |side| start.iter().skip(side).step_by(2).filter(|&&byte| byte == 0).count();
    let (even, odd) = (zeros(0), zeros(1));
    let likely = bytes.len().is_multiple_of(2) && even.max(odd) > start.len() / 16 + 4 * even.min(odd);
    likely.then_some(if odd > even { u16::from_le_bytes } else { u16::from_be_bytes })
}

fn from_utf8(bytes: &[u8]) -> Result<String, TextError> {
    let mut text = Text::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid())?;
        chunk.invalid().iter().try_for_each(|&byte| text.push(from_windows_1252(byte)))?;
    }
    Ok(text.decoded)
}

fn from_windows_1252(byte: u8) -> char {
    WINDOWS_1252.get(usize::from(byte.wrapping_sub(0x80))).copied().unwrap_or(byte.into())
}

fn from_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, TextError> {
    let (pairs, []) = bytes.as_chunks() else { return Err(TextError::BrokenUtf16) };
    let mut text = Text::with_capacity(pairs.len());
    for character in char::decode_utf16(pairs.iter().copied().map(unit)) {
        text.push(character.map_err(|_| TextError::BrokenUtf16)?)?;
    }
    Ok(text.decoded)
}

/// The result so far. Line endings and control characters are dealt with on the way in.
struct Text {
    decoded: String,
    after_return: bool,
}

impl Text {
    fn with_capacity(bytes: usize) -> Self {
        Self { decoded: String::with_capacity(bytes), after_return: false }
    }

    fn push(&mut self, character: char) -> Result<(), TextError> {
        let after_return = std::mem::replace(&mut self.after_return, character == '\r');
        match character {
            '\n' if after_return => {}
            '\r' => self.decoded.push('\n'),
            // Tab to carriage return are white space, and escape turns up in pasted terminal output.
            '\0'..='\x08' | '\x0e'..='\x1a' | '\x1c'..='\x1f' => {
                return Err(TextError::Binary { line: self.decoded.matches('\n').count() + 1 });
            }
            _ => self.decoded.push(character),
        }
        Ok(())
    }

    /// Copies the runs between control characters whole.
    fn push_str(&mut self, mut rest: &str) -> Result<(), TextError> {
        loop {
            let length = rest.bytes().position(|byte| byte < b' ').unwrap_or(rest.len());
            self.decoded += &rest[..length];
            self.after_return &= length == 0;
            let Some(&control) = rest.as_bytes().get(length) else { return Ok(()) };
            self.push(control.into())?;
            rest = &rest[length + 1..];
        }
    }
}
