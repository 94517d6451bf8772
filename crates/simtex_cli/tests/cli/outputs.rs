//! Outputs that `render` refuses. These run with no GPU, which shows that the refusal comes before rendering.

use crate::support::{COUNT_WGSL, Folder, png};

#[test]
fn a_path_that_cannot_be_written_is_refused() {
    let folder = Folder::with_count();
    folder.write("folder.png/file", "");
    let before = folder.names();
    for (flags, parts) in [
        ("--out missing/a.png", &["missing/a.png"][..]),
        ("--out good.png --out missing/%04d.png --every 1", &["missing/"]),
        ("--out folder.png", &["folder.png"]),
        ("--out a.bmp", &["a.bmp", "png"]),
        ("--out a", &["png"]),
        ("--stats missing/a.json", &["missing/a.json"]),
        ("--out cuont=a.png", &["no texture \"cuont\"", "count"]),
    ] {
        folder.run_without_gpu(&format!("render count.ron {flags}")).fails(1, parts);
    }
    assert_eq!(folder.names(), before);
}

#[test]
fn two_outputs_cannot_share_a_file() {
    let folder = Folder::with_count();
    for flags in [
        "--out a.png --out count=./a.png",
        "--out a.png --stats a.png",
        "--out 2.png --out count=%d.png --every 1",
        "--out %d.png --out count=2.png --every 1",
        "--out %d.png --out count=%02d.png --every 1 --frames 11",
    ] {
        folder.run_without_gpu(&format!("render count.ron {flags}")).fails(1, &["twice"]);
    }
}

#[test]
fn an_output_cannot_replace_an_input() {
    let folder = Folder::with_count();
    let scene = r#"(textures: {
        "a": (size: D2(8, 8), init: (texture: Image("seed.png"))),
        "b": (size: D2(8, 8), init: (texture: Raw("in/0001.png"))),
        "c": (size: D2(8, 8), double_buffered: true, material: (shader: "count.wgsl")),
    })"#;
    folder.write("seed.ron", scene).write("seed.png", png([1, 2, 3])).write("in/0001.png", png([4, 5, 6]));
    let mut cases = vec![
        "",
        "--out in/../seed.png",
        "--out in/%04d.png --every 1 --frames 2",
        "--out a.png --stats seed.ron",
        "--out a.png --stats count.wgsl",
    ];
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink("seed.png", folder.path("link.png")).unwrap();
        cases.push("--out link.png");
    }
    for flags in cases {
        folder.run_without_gpu(&format!("render seed.ron {flags}")).fails(1, &["would overwrite"]);
    }
    assert_eq!((folder.read("seed.png"), folder.read("in/0001.png")), (png([1, 2, 3]), png([4, 5, 6])));
    assert_eq!((folder.read("seed.ron"), folder.read("count.wgsl")), (scene.into(), COUNT_WGSL.into()));
}

#[test]
fn an_earlier_output_is_replaced() {
    let folder = Folder::with_count();
    folder.write("count.png", png([200; 3])).run("render count.ron").ok();
    assert_eq!(folder.level("count.png"), 3);
}

#[test]
fn an_image_that_only_the_timeline_reads_is_not_overwritten() {
    let folder = Folder::with_count();
    let scene = r#"(textures: {"t": (size: D2(4, 4), material: (shader: "count.wgsl", pass: "dim", inputs: {"count": Raw("a.png")}))},
        timeline: {900: [SetInput("t", "count", Raw("wall.png")), SetInput("t", "count", Raw("b12.png"))]})"#;
    folder
        .write("wall.ron", scene)
        .write("a.png", png([1; 3]))
        .write("wall.png", png([2; 3]))
        .write("b12.png", png([3; 3]));
    let mut cases =
        vec!["", "--out x.png --stats wall.png", "--every 1 --out b%d.png", "--every 1 --out b1%d.png"];
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink("wall.png", folder.path("link7.png")).unwrap();
        cases.push("--every 1 --out link%d.png");
    }
    for flags in cases.drain(..) {
        folder.run_without_gpu(&format!("render wall.ron {flags}")).fails(1, &["would overwrite"]);
    }
    folder.run("render wall.ron --every 1 --out b%03d.png").ok();
    assert_eq!([folder.level("wall.png"), folder.level("b12.png")], [2, 3]);
}

#[test]
fn series_clash_only_if_some_frame_would_have_one_name() {
    let folder = Folder::with_count();
    let render = |first, second| format!("render count.ron --every 1 --out {first} --out {second}");
    for (first, second) in [("a%d.png", "./a%04d.png"), ("a1%d.png", "a%d.png"), ("a0007.png", "a%04d.png")] {
        folder.run_without_gpu(&render(first, second)).fails(1, &["twice"]);
    }
    folder.run(&render("a7.png", "a%04d.png")).ok();
}
