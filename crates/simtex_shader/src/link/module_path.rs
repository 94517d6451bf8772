//! Which file a WESL path such as `super::a` means.

use std::collections::BTreeMap;

use crate::text::suggest;

/// The package that the effect library goes by.
pub(super) const LIBRARY: &str = "simtex";

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum ModulePath {
    /// A module of the effect library, by name. The empty name is the library itself.
    Library(String),
    /// One of the author's, as a normalised path without the extension.
    File(String),
}

impl ModulePath {
    pub fn of_root(path: &str) -> Self {
        let path = normalise(path);
        Self::File(stem(&path).unwrap_or(&path).to_owned())
    }
}

/// The folders that paths start from.
pub(super) struct Packages<'a> {
    /// The root shader's.
    own: String,
    named: BTreeMap<&'a str, String>,
}

impl<'a> Packages<'a> {
    pub fn new(root: &str, named: &'a BTreeMap<String, String>) -> Self {
        let named = named.iter().map(|(name, path)| (name.as_str(), normalise(path))).collect();
        Self { own: normalise(&format!("{root}/..")), named }
    }

    /// The module that `segments` names when the module `from` writes it.
    pub fn resolve(&self, from: &ModulePath, segments: &[String]) -> Result<ModulePath, String> {
        let supers = segments.iter().take_while(|segment| *segment == "super").count();
        let (first, rest) = (segments.first().map_or("", String::as_str), segments.get(supers.max(1)..));
        let rest = rest.unwrap_or_default();
        let (package, base) = match (first, from) {
            (LIBRARY, _) | ("package" | "super", ModulePath::Library(_)) => {
                return Ok(ModulePath::Library(rest.join("::")));
            }
            ("package", ModulePath::File(file)) => (self.around(file), self.around(file).to_owned()),
            ("super", ModulePath::File(file)) => {
                (self.around(file), normalise(&format!("{file}{}", "/..".repeat(supers))))
            }
            _ => {
                let path = self.named.get(first).ok_or_else(|| self.unknown(first))?;
                (path.as_str(), stem(path).unwrap_or(path).to_owned())
            }
        };
        // Items of the package itself are in a file of that name.
        let rest = if rest.is_empty() && base == package { "package".to_owned() } else { rest.join("/") };
        Ok(ModulePath::File(normalise(&if base.is_empty() { rest } else { format!("{base}/{rest}") })))
    }

    /// The innermost package that a file lies in. It does not depend on the path by which the file was imported.
    fn around(&self, file: &str) -> &str {
        let holds = |folder: &&String| match folder.as_str() {
            "" => !file.starts_with("../") && !file.starts_with('/'),
            folder => file.strip_prefix(folder).is_some_and(|rest| rest.starts_with('/')),
        };
        self.named
            .values()
            .chain([&self.own])
            .filter(holds)
            .max_by_key(|folder| folder.len())
            .unwrap_or(&self.own)
    }

    fn unknown(&self, name: &str) -> String {
        let hint = suggest(name, self.named.keys().copied().chain([LIBRARY, "package", "super"]));
        format!("there is no package `{name}` in the scene's `packages`; {hint}")
    }
}

fn stem(path: &str) -> Option<&str> {
    path.strip_suffix(".wgsl").or(path.strip_suffix(".wesl"))
}

/// The source of a module of the effect library.
pub(super) fn library_source(name: &str) -> Result<&'static str, String> {
    let modules = simtex_effects::MODULES.iter();
    match modules.clone().chain(simtex_effects::SCENE_SHADERS).find(|module| module.0 == name) {
        Some(module) => Ok(module.1),
        None => {
            let hint = suggest(name, modules.map(|module| module.0));
            Err(format!("the effect library has no module `{name}`; {hint}"))
        }
    }
}

/// Takes out `.` and `..` without asking the file system.
fn normalise(path: &str) -> String {
    let relative = path.trim_start_matches('/');
    let mut parts = Vec::new();
    for part in relative.split('/') {
        match part {
            "" | "." => {}
            ".." if parts.last().is_some_and(|&last| last != "..") => drop(parts.pop()),
            _ => parts.push(part),
        }
    }
    format!("{}{}", &path[..path.len() - relative.len()], parts.join("/"))
}
