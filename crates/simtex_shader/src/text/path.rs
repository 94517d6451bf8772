//! A file system's paths as text, and back, without loss.
//!
//! Loaders know files by text, but on Unix a name may be any bytes. Each byte that is not UTF-8 is written as one of
//! the last 128 characters of Unicode, which are for private use.

use std::path::{Path, PathBuf};

/// With a byte from 0x80 up added, the character that stands for it.
const ESCAPES: u32 = 0x10_ff00;

/// The text that [`to_path`] turns into this path again.
pub fn of_path(path: &Path) -> String {
    if cfg!(not(unix)) {
        return path.to_string_lossy().into();
    }
    let escape = |byte: u8| char::from_u32(ESCAPES + u32::from(byte));
    let mut text = String::new();
    for chunk in path.as_os_str().as_encoded_bytes().utf8_chunks() {
        for letter in chunk.valid().chars() {
            match escaped_byte(letter) {
                Some(_) => text.extend(letter.to_string().bytes().filter_map(escape)),
                None => text.push(letter),
            }
        }
        text.extend(chunk.invalid().iter().copied().filter_map(escape));
    }
    text
}

/// The path that a text names. See [`of_path`].
#[cfg(unix)]
pub fn to_path(text: &str) -> PathBuf {
    use std::os::unix::ffi::OsStringExt;
    let mut bytes = Vec::new();
    for letter in text.chars() {
        match escaped_byte(letter) {
            Some(byte) => bytes.push(byte),
            None => bytes.extend(letter.encode_utf8(&mut [0; 4]).bytes()),
        }
    }
    std::ffi::OsString::from_vec(bytes).into()
}

/// The path that a text names. See [`of_path`].
#[cfg(not(unix))]
pub fn to_path(text: &str) -> PathBuf {
    text.into()
}

/// The byte that a character stands for, if it does.
pub(super) fn escaped_byte(letter: char) -> Option<u8> {
    u8::try_from(u32::from(letter).checked_sub(ESCAPES)?).ok().filter(|byte| !byte.is_ascii())
}

#[cfg(all(test, unix))]
mod tests {
    use std::ffi::OsStr;
    use std::os::unix::ffi::OsStrExt;

    use super::*;

    #[test]
    fn any_path_comes_back_from_its_text() {
        for bytes in [&b"caf\xe9/\xff\x80.ron"[..], "é\\水/\u{10ffe9}".as_bytes()] {
            let path = Path::new(OsStr::from_bytes(bytes));
            assert_eq!(to_path(&of_path(path)), path);
        }
        assert_eq!(of_path(Path::new("é\\水/a.ron")), "é\\水/a.ron");
    }
}
