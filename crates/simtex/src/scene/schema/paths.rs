//! A file's path as a scene writes it, and as the loader knows it.
//!
//! This works on text, so that a scene means the same on every system.

use crate::assets::is_built_in;

/// The folder of a scene file: empty, or ending in a separator.
pub(super) fn folder_of(scene_path: &str) -> &str {
    scene_path.trim_end_matches(|letter| !matches!(letter, '/' | '\\'))
}

fn is_absolute(path: &str) -> bool {
    matches!(path.as_bytes(), [b'/' | b'\\', ..] | [_, b':', b'/' | b'\\', ..])
        || path.contains("://")
        || is_built_in(path)
}

/// The loader's path for one that a scene in `folder` writes. `..` stays, as a folder may be a link.
pub(super) fn join(folder: &str, path: &str) -> String {
    let joined = format!("{}{path}", if is_absolute(path) { "" } else { folder }).replace('\\', "/");
    joined.split('/').filter(|&part| part != ".").collect::<Vec<_>>().join("/")
}

/// What a scene in `folder` writes for one of the loader's paths: the inverse of [`join`].
pub(super) fn relative(folder: &str, path: &str) -> String {
    let (folder, path) = (join("", folder), join("", path));
    if let Some(inside) = path.strip_prefix(&folder).filter(|inside| !is_absolute(inside)) {
        return inside.to_owned();
    }
    if is_absolute(&path) {
        return path;
    }
    let shared = folder.split_inclusive('/').zip(path.split_inclusive('/')).take_while(|(a, b)| a == b);
    let shared: usize = shared.map(|(part, _)| part.len()).sum();
    let climbed = || folder[shared..].split('/').filter(|part| !part.is_empty());
    if !is_absolute(&folder) && climbed().all(|part| part != "..") {
        return "../".repeat(climbed().count()) + &path[shared..];
    }
    // Only the working directory knows the way back.
    let absolute = |path: &str| std::path::absolute(path).ok()?.into_os_string().into_string().ok();
    absolute(&path).filter(|path| is_absolute(path)).map_or(path, |path| relative(&folder, &path))
}

#[cfg(test)]
mod tests {
    use super::{join, relative};

    #[test]
    fn paths_start_at_the_scene_unless_absolute() {
        assert_eq!(join("", "./a.wgsl"), "a.wgsl");
        assert_eq!(join("./my scenes/", "../é/./a.wgsl"), "my scenes/../é/a.wgsl");
        assert_eq!(join("C:\\game\\", ".\\fx\\a.wgsl"), "C:/game/fx/a.wgsl");
        assert_eq!(join("scenes/", "/fx/a.wgsl"), "/fx/a.wgsl");
        assert_eq!(join("scenes/", "D:\\a.wgsl"), "D:/a.wgsl");
        assert_eq!(join("scenes/", "embedded://fx/a.wgsl"), "embedded://fx/a.wgsl");
    }

    #[test]
    fn a_saved_path_leads_to_the_same_file() {
        assert_eq!(relative("", "fx/a.wgsl"), "fx/a.wgsl");
        assert_eq!(relative("./art/", "art/../a.wgsl"), "../a.wgsl");
        assert_eq!(relative("art/saved/", "art/fx/a.wgsl"), "../fx/a.wgsl");
        assert_eq!(relative("art/", "artist/a.wgsl"), "../artist/a.wgsl");
        assert_eq!(relative("C:\\game\\", "C:/game/fx/a.wgsl"), "fx/a.wgsl");
        assert_eq!(relative("art/", "embedded://a.wgsl"), "embedded://a.wgsl");
        let here = join("", &format!("{}/", std::env::current_dir().unwrap().display()));
        assert_eq!(relative(&here, "fx/a.wgsl"), "fx/a.wgsl");
        assert_eq!(relative("../", "a.wgsl"), format!("{here}a.wgsl"));
    }
}
