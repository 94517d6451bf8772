//! Guesses what a misspelt name meant.

use super::printable_name;

/// The most names that [`suggest`] lists.
const MAX_CHOICES: usize = 12;
/// Edit distance is quadratic, and nobody mistypes a name longer than this.
const MAX_COMPARED_BYTES: usize = 256;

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
        return format!("did you mean `{}`?", printable_name(name));
    }
    let listed: Vec<String> =
        names.iter().take(MAX_CHOICES).map(|name| format!("`{}`", printable_name(name))).collect();
    match names.len() {
        0 => "there are none".to_owned(),
        1..=MAX_CHOICES => format!("the choices are {}", listed.join(", ")),
        count => format!("the choices are {} and {} more", listed.join(", "), count - MAX_CHOICES),
    }
}

/// Whether `name` has the form of a WGSL identifier.
pub(crate) fn is_identifier(name: &str) -> bool {
    name.starts_with(|c| c == '_' || unicode_ident::is_xid_start(c))
        && name.chars().all(unicode_ident::is_xid_continue)
}
