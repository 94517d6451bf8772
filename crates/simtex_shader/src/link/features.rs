//! Finds the features that are likely misspelt, in a material or in a condition.

use std::collections::{BTreeMap, BTreeSet};

use super::Program;
use crate::text::{nearest, suggest};

/// A feature that is not given is off, so neither mistake is an error.
pub(crate) fn feature_warnings(program: &Program, given: &BTreeMap<String, bool>) -> Vec<String> {
    let mut named = BTreeMap::new();
    for file in program.modules.iter().map(|module| &module.file) {
        for feature in &file.features {
            named.entry(feature.name.as_str()).or_insert_with(|| file.source.place(feature.start));
        }
    }
    let (known, unknown): (BTreeSet<&str>, _) =
        given.keys().map(String::as_str).partition(|name| named.contains_key(name));
    let in_material = unknown.iter().map(|name| {
        let hint = suggest(name, named.keys().copied());
        format!("features: no condition in `{}` or its imports names `{name}`; {hint}", program.path())
    });
    let in_conditions = named.iter().filter(|(name, _)| !given.contains_key(**name)).filter_map(|(name, place)| {
        // Names such as `LIGHT_1` and `LIGHT_2` are close on purpose, so the letters have to be the same.
        let meant = nearest(name, known.iter().copied().filter(|other| letters(other) == letters(name)))?;
        Some(format!("{place}: the material does not give the feature `{name}`, so it is off; did you mean `{meant}`?"))
    });
    in_material.chain(in_conditions).collect()
}

fn letters(name: &str) -> Vec<char> {
    let mut letters: Vec<char> = name.to_lowercase().chars().filter(|&letter| letter != '_').collect();
    letters.sort_unstable();
    letters
}
