//! What the strings in a scene refer to: its textures, and files beside it.

use crate::scene::names::Names;
use crate::scene::syntax::Node;

pub(super) struct Scope<'a> {
    pub(super) names: &'a Names,
    /// Empty, or ending in a separator.
    folder: &'a str,
}

impl<'a> Scope<'a> {
    pub(super) fn new(names: &'a Names, scene_path: &'a str) -> Self {
        Self { names, folder: scene_path.trim_end_matches(|letter| !matches!(letter, '/' | '\\')) }
    }

    /// The index of the texture that a string names.
    pub(super) fn texture(&self, node: Node) -> Option<usize> {
        let name = node.string()?;
        self.names.index(&name).or_else(|| node.fail(self.names.unknown(&name)))
    }

    /// The path of the file that a string names.
    pub(super) fn file(&self, node: Node) -> Option<String> {
        node.path().map(|path| join(self.folder, &path))
    }
}

/// Works on text, so that a scene means the same on every system. `..` stays, as a folder may be a link.
fn join(folder: &str, path: &str) -> String {
    let is_absolute =
        matches!(path.as_bytes(), [b'/' | b'\\', ..] | [_, b':', b'/' | b'\\', ..]) || path.contains("://");
    let joined = format!("{}{path}", if is_absolute { "" } else { folder }).replace('\\', "/");
    joined.split('/').filter(|&part| part != ".").collect::<Vec<_>>().join("/")
}

#[cfg(test)]
mod tests {
    use super::join;

    #[test]
    fn paths_start_at_the_scene_unless_absolute() {
        assert_eq!(join("", "./a.wgsl"), "a.wgsl");
        assert_eq!(join("./my scenes/", "../é/./a.wgsl"), "my scenes/../é/a.wgsl");
        assert_eq!(join("C:\\game\\", ".\\fx\\a.wgsl"), "C:/game/fx/a.wgsl");
        assert_eq!(join("scenes/", "/fx/a.wgsl"), "/fx/a.wgsl");
        assert_eq!(join("scenes/", "D:\\a.wgsl"), "D:/a.wgsl");
        assert_eq!(join("scenes/", "embedded://fx/a.wgsl"), "embedded://fx/a.wgsl");
    }
}
