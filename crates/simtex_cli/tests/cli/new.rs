//! `simtex new`.

use std::collections::HashSet;

use crate::support::Folder;

#[test]
fn the_new_scene_is_clean_and_renders_from_another_folder() {
    let (home, elsewhere) = (Folder::new(), Folder::new());
    home.run_args(&["new", "my scenes/démo"]).ok();
    let scene = home.path("my scenes/démo/ripples.ron");
    let scene = scene.to_str().unwrap();
    assert!(!elsewhere.run_args(&["check", scene]).ok().stderr.contains("warning"));
    elsewhere.run_args(&["render", scene]).ok();
    assert_eq!(elsewhere.names(), ["ripples.png"]);
    let picture = elsewhere.image("ripples.png");
    let colors: HashSet<_> = picture.bytes().chunks(4).collect();
    assert!(colors.len() > 100, "the picture has only {} colours", colors.len());
}

#[test]
fn it_overwrites_nothing_and_then_writes_nothing() {
    for name in ["ripples.ron", "ripples.wgsl"] {
        let folder = Folder::new();
        folder.write(name, "mine").run("new .").fails(1, &[name, "exists"]);
        assert_eq!((folder.names(), folder.read(name)), (vec![name.to_owned()], b"mine".to_vec()));
        folder.run(&format!("new {name}")).fails(1, &["cannot make the folder"]);
        assert_eq!(folder.read(name), b"mine");
    }
}

#[cfg(unix)]
#[test]
fn it_does_not_write_through_a_dangling_link() {
    let folder = Folder::new();
    std::os::unix::fs::symlink("elsewhere", folder.path("ripples.ron")).unwrap();
    folder.run("new .").fails(1, &["exists"]);
    assert_eq!(folder.names(), ["ripples.ron"]);
}
