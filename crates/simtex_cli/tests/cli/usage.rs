//! Help, the version, and exit statuses.

use crate::support::{COUNT_WGSL, Folder, assert_has};

const COMMANDS: [&str; 6] = ["render", "view", "check", "plan", "new", "info"];

#[test]
fn each_command_has_help_with_an_example() {
    let folder = Folder::new();
    assert_has(&folder.run("--help").ok().stdout, &COMMANDS);
    for command in COMMANDS {
        let help = folder.run(&format!("{command} --help")).ok().stdout;
        let (_, examples) = help.split_once("\nExample").unwrap_or_else(|| panic!("{help}"));
        assert_has(examples, &[&format!("  simtex {command}")]);
    }
    assert_eq!(folder.run("--version").ok().stdout, format!("simtex {}\n", env!("CARGO_PKG_VERSION")));
}

#[test]
fn bad_usage_exits_with_2() {
    let folder = Folder::with_count();
    for (words, part) in [
        ("", "Usage"),
        ("rendr count.ron", "render"),
        ("render", "<SCENE>"),
        ("check", "<SCENE>"),
        ("render count.ron --frame 3", "--frames"),
        ("render count.ron --frames 0", "--frames"),
        ("render count.ron --every 0", "--every"),
        ("render count.ron --from 2", "--every"),
        ("render count.ron --every 1 --out a.png", "%04d"),
        ("render count.ron --every 4 --out a.gif", "none of the 3 frames"),
        ("plan count.ron --dot --frame 1", "--dot"),
    ] {
        assert_eq!(folder.run(words).fails(2, &[part]).stdout, "");
    }
    assert_eq!(folder.names(), ["count.ron", "count.wgsl"]);
}

#[test]
fn fps_must_be_a_finite_positive_number() {
    let folder = Folder::with_count();
    for command in ["render", "plan", "view"] {
        for fps in ["NaN", "inf", "-inf", "1e999", "0", "-60", "1e-320", "29,97"] {
            folder.run(&format!("{command} count.ron --fps={fps}")).fails(2, &["--fps", "finite"]);
        }
    }
}

#[test]
fn a_bad_scene_shader_or_file_exits_with_1_and_says_where() {
    let folder = Folder::with_count();
    folder.write("count.wgsl", COUNT_WGSL.replace("crt.time", "crt.tiem"));
    folder.write("typo.ron", "(textures: {\n\"a\": (size: D2(4, 4), fromat: R8Unorm)})");
    folder.write("image.ron", r#"(textures: {"a": (size: D2(4, 4), init: (texture: Image("no.png")))})"#);
    let before = folder.names();
    for command in ["render", "check", "plan"] {
        folder.run(&format!("{command} missing.ron")).fails(1, &["missing.ron"]);
        folder.run(&format!("{command} typo.ron")).fails(1, &["typo.ron:2", "format"]);
        folder.run(&format!("{command} count.ron")).fails(1, &["count.wgsl:7", "tiem"]);
        folder.run(&format!("{command} image.ron")).fails(1, &["no.png"]);
    }
    assert_eq!(folder.names(), before);
}
