//! Which file a WESL path such as `super::a` means.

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
        let stem = path.strip_suffix(".wgsl").or(path.strip_suffix(".wesl"));
        Self::File(stem.unwrap_or(&path).to_owned())
    }

    /// The module that `segments` names when this module writes it. `root` is the root shader's path.
    pub fn join(&self, segments: &[String], root: &str) -> Result<Self, String> {
        let supers = segments.iter().take_while(|segment| *segment == "super").count();
        let (first, rest) = (segments.first().map_or("", String::as_str), segments.get(supers.max(1)..));
        let rest = rest.unwrap_or_default();
        match (first, self) {
            (LIBRARY, _) | ("package" | "super", Self::Library(_)) => Ok(Self::Library(rest.join("::"))),
            ("package" | "super", Self::File(own)) => {
                let package = normalise(&format!("{root}/.."));
                let base = match supers {
                    0 => package.clone(),
                    _ => normalise(&format!("{own}{}", "/..".repeat(supers))),
                };
                // Items of the package itself are in a file of that name.
                let rest =
                    if rest.is_empty() && base == package { "package".to_owned() } else { rest.join("/") };
                Ok(Self::File(normalise(&if base.is_empty() { rest } else { format!("{base}/{rest}") })))
            }
            _ => Err(format!(
                "a path starts with `{LIBRARY}` for the effect library, or with `package` or `super` for your \
                 own files, not with `{first}`"
            )),
        }
    }
}

/// The source of a module of the effect library.
pub(super) fn library_source(name: &str) -> Result<&'static str, String> {
    let modules = simtex_effects::MODULES.iter();
    match modules.clone().find(|module| module.0 == name) {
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
