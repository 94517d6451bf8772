//! An existing file is replaced whole or not at all.

use std::fs;
use std::io::Write;

use simtex_image::{AtomicFile, FileFormat, Texels};
use wgpu_types::TextureFormat;

use crate::support::assert_error;

#[test]
fn only_a_commit_replaces_the_file_and_nothing_is_left_beside_it() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("résultat 1.txt");
    fs::write(&path, "old").unwrap();
    for (commit, expected) in [(false, "old"), (true, "new")] {
        let mut file = AtomicFile::create(&path).unwrap();
        file.write_all(b"new").unwrap();
        file.flush().unwrap();
        assert_eq!(fs::read_to_string(&path).unwrap(), "old");
        if commit {
            file.commit().unwrap()
        } else {
            drop(file)
        }
        assert_eq!(fs::read_to_string(&path).unwrap(), expected);
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
    }
}

#[test]
fn a_failed_commit_cleans_up() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out");
    let file = AtomicFile::create(&path).unwrap();
    fs::create_dir(&path).unwrap();
    assert_error(file.commit(), "cannot write");
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
}

#[test]
fn a_bad_path_is_refused_at_the_start() {
    let folder = tempfile::tempdir().unwrap();
    assert_error(AtomicFile::create(folder.path().join("missing/out")), "create its folder");
    assert_error(AtomicFile::create(folder.path()), "name a file");
    assert_error(AtomicFile::create(folder.path().join("new/")), "name a file");
}

#[test]
fn save_writes_the_format_of_the_extension() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out.NPY");
    let texels = Texels::new(TextureFormat::R8Unorm, [1, 1, 1], vec![9]).unwrap();
    texels.save(&path).unwrap();
    assert_eq!(fs::read(path).unwrap(), texels.encode(FileFormat::Npy).unwrap());
}

#[cfg(unix)]
#[test]
fn links_and_permissions_are_kept() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = tempfile::tempdir().unwrap();
    let [plain, new, link] = ["plain", "new", "link"].map(|name| folder.path().join(name));
    let mode = |path| fs::metadata(path).unwrap().permissions().mode() & 0o777;
    fs::write(&plain, "old").unwrap();
    AtomicFile::create(&new).unwrap().commit().unwrap();
    assert_eq!(mode(&new), mode(&plain));

    fs::set_permissions(&plain, fs::Permissions::from_mode(0o640)).unwrap();
    symlink(&plain, &link).unwrap();
    AtomicFile::create(&link).unwrap().commit().unwrap();
    assert!(link.is_symlink());
    assert_eq!((mode(&plain), fs::read(&plain).unwrap()), (0o640, vec![]));

    fs::set_permissions(&plain, fs::Permissions::from_mode(0o440)).unwrap();
    assert_error(AtomicFile::create(&plain), "read-only");
}
