//! Makes users' text safe to show. A name may hold characters that a terminal would obey.

use std::fmt::Display;

use super::path::escaped_byte;

/// A message with its control characters written out, as in `\u{1b}`. Its line breaks and tabs stay.
pub fn printable(message: impl Display) -> String {
    escape(message.to_string(), &['\n', '\t'])
}

/// As [`printable`], for a name or path, whose line breaks and tabs are written out too.
pub fn printable_name(name: impl Display) -> String {
    escape(name.to_string(), &[])
}

fn escape(text: String, kept: &[char]) -> String {
    // These reorder the text that follows them, or break the line.
    let is_layout = |letter| matches!(letter, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    let mut shown = String::with_capacity(text.len());
    for letter in text.chars() {
        if let Some(byte) = escaped_byte(letter) {
            shown.extend(byte.escape_ascii().map(char::from));
        } else if (letter.is_control() || is_layout(letter)) && !kept.contains(&letter) {
            shown.extend(letter.escape_default());
        } else {
            shown.push(letter);
        }
    }
    shown
}
