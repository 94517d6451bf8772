//! A file's path as a scene writes it, and as the loader knows it.
//!
//! This works on text, so that a scene means the same on every system.

use simtex_shader::text;

use crate::assets::is_built_in;

/// The folder of a scene file: empty, or ending in a separator.
pub(super) fn folder_of(scene_path: &str) -> &str {
    let has_backslashes = splits_at_backslashes(scene_path);
    scene_path.trim_end_matches(|letter| letter != '/' && !(letter == '\\' && has_backslashes))
}

/// Within a scene a backslash is always a separator. In the path to the scene, on Unix, it is part of a name.
fn splits_at_backslashes(path: &str) -> bool {
    cfg!(not(unix)) || matches!(path.as_bytes(), [_, b':', b'\\', ..])
}

fn is_absolute(path: &str) -> bool {
    matches!(path.as_bytes(), [b'/' | b'\\', ..] | [_, b':', b'/' | b'\\', ..])
        || path.contains("://")
        || is_built_in(path)
}

/// The loader's path for one that a scene in `folder` writes. `..` stays, as a folder may be a link.
pub(super) fn join(folder: &str, path: &str) -> String {
    let folder = if is_absolute(path) { "" } else { folder };
    normalise(&(normalise(folder) + &path.replace('\\', "/")))
}

/// With `/` as its only separator, and without `.` for a folder.
fn normalise(path: &str) -> String {
    let path = if splits_at_backslashes(path) { &path.replace('\\', "/") } else { path };
    path.split('/').filter(|&part| part != ".").collect::<Vec<_>>().join("/")
}

/// What a scene in `folder` writes for one of the loader's paths: the inverse of [`join`].
pub(super) fn relative(folder: &str, path: &str) -> String {
    let (folder, path) = (normalise(folder), normalise(path));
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
    let absolute =
        |path: &str| std::path::absolute(text::to_path(path)).ok().map(|path| text::of_path(&path));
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
