//! Text as people save and type it: decoding files, and guessing what a misspelt name meant.

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// The most names that [`suggest`] lists.
const MAX_CHOICES: usize = 12;
/// Edit distance is quadratic, and nobody mistypes a name longer than this.
const MAX_COMPARED_BYTES: usize = 256;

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

/// Decodes UTF-8 or UTF-16, with or without a byte-order mark, or else Windows-1252.
/// Every line ending becomes `\n`.
pub fn decode(bytes: &[u8]) -> Result<String, TextError> {
    if bytes.starts_with(b"\xff\xfe\0\0") || bytes.starts_with(b"\0\0\xfe\xff") {
        return Err(TextError::Utf32);
    }
    let (encoding, body) = match Encoding::for_bom(bytes) {
        Some((encoding, mark)) => (Some(encoding), &bytes[mark..]),
        None => (guess_utf16(bytes), bytes),
    };
    let text = match encoding.filter(|&encoding| encoding == UTF_16LE || encoding == UTF_16BE) {
        Some(utf16) => {
            utf16.decode_without_bom_handling_and_without_replacement(body).ok_or(TextError::BrokenUtf16)?
        }
        None => match str::from_utf8(body) {
            Ok(text) => text.into(),
            Err(_) => WINDOWS_1252.decode_without_bom_handling(body).0,
        },
    };
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    // Tab to carriage return are white space, and escape turns up in pasted terminal output.
    match text.bytes().position(|byte| matches!(byte, 0..=0x08 | 0x0e..=0x1a | 0x1c..=0x1f)) {
        Some(at) => Err(TextError::Binary { line: text[..at].matches('\n').count() + 1 }),
        None => Ok(text),
    }
}

/// Code is largely ASCII, which in UTF-16 has a zero on one side of each pair of bytes.
fn guess_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let zeros = |side| bytes.iter().skip(side).step_by(2).filter(|&&byte| byte == 0).count();
    let (even, odd) = (zeros(0), zeros(1));
    let likely = bytes.len().is_multiple_of(2) && even.max(odd) > bytes.len() / 16 + 4 * even.min(odd);
    likely.then_some(if odd > even { UTF_16LE } else { UTF_16BE })
}

/// The name that `word` most likely meant, if any is close.
///
/// A name that differs only in letter case or underscores wins. Otherwise it is the one with the
/// fewest edits, where swapping two neighbours is one edit. Of equals, the first wins.
pub fn nearest<'a>(word: &str, names: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    if word.len() > MAX_COMPARED_BYTES {
        return None;
    }
    let fold = |name: &str| name.to_lowercase().replace('_', "");
    let word = fold(word);
    let length = word.chars().count();
    let allowed = (length + 1) / 3;
    names
        .into_iter()
        .map(|name| (name, fold(name)))
        .filter(|(_, folded)| folded.chars().count().abs_diff(length) <= allowed)
        .map(|(name, folded)| (name, strsim::osa_distance(&word, &folded)))
        .filter(|&(_, distance)| distance <= allowed)
        .min_by_key(|&(_, distance)| distance)
        .map(|(name, _)| name)
}

/// The end of a message about the unknown name `word`: ``did you mean `x`?``,
/// ``the choices are `a`, `b` `` or `there are none`.
pub fn suggest<'a>(word: &str, names: impl IntoIterator<Item = &'a str>) -> String {
    let names: Vec<&str> = names.into_iter().collect();
    if let Some(name) = nearest(word, names.iter().copied()) {
        return format!("did you mean `{name}`?");
    }
    let listed: Vec<String> = names.iter().take(MAX_CHOICES).map(|name| format!("`{name}`")).collect();
    match names.len() {
        0 => "there are none".to_owned(),
        1..=MAX_CHOICES => format!("the choices are {}", listed.join(", ")),
        count => format!("the choices are {} and {} more", listed.join(", "), count - MAX_CHOICES),
    }
}
