//! `simtex effects`, `simtex new --from`, and the manual's page of effects.

use simtex_effects::SCENES;

use crate::support::{Folder, assert_has};

const PAGE: &str = include_str!("../../../../docs/library.md");

/// The words of each line, without Markdown's marks.
fn plain<'a>(lines: impl Iterator<Item = &'a str>) -> Vec<String> {
    let words = |line: &str| line.replace(['|', '`'], "").split_whitespace().collect::<Vec<_>>().join(" ");
    lines.map(words).filter(|line| !line.is_empty() && !line.starts_with("---")).collect()
}

fn first_block<'a>(page: &'a str, language: &str) -> &'a str {
    page.split_once(&format!("```{language}\n")).unwrap().1.split_once("```").unwrap().0
}

#[test]
fn the_manuals_commands_work() {
    let folder = Folder::new();
    for line in first_block(PAGE, "sh").lines() {
        folder.run(line.strip_prefix("simtex ").unwrap()).ok();
    }
    assert_eq!(folder.image("normals.png").size(), [128, 128, 1]);
    assert!(folder.path("pond/water.wgsl").exists());
}

#[test]
fn the_list_has_each_effect_with_its_params() {
    let listed = Folder::new().run_without_gpu("effects").ok().stdout;
    assert_eq!(listed.matches("simtex::").count(), SCENES.len());
    assert_has(
        &listed,
        &["simtex::blur\n  A Gaussian blur", "Params: sigma\n", "Params: size, extent, depth"],
    );
}

#[test]
fn one_effect_is_described_without_its_inner_textures() {
    let text = Folder::new().run_without_gpu("effects simtex::water").ok().stdout;
    let lines = plain(text.lines()).join("\n");
    assert_has(
        &lines,
        &[
            "extent 4 0.5 to 500 The width of the water, in metres",
            "edges 0 0 Reflect, 1 Absorb, 2 Repeat",
            "walls Color(0, 0, 0) Solid",
            "height How far the surface",
            "Presets: calm, pool",
        ],
    );
    assert!(!text.contains("_waves"));
}

#[test]
fn an_unknown_effect_is_refused_with_the_nearest() {
    let folder = Folder::new();
    for command in ["effects watter", "new pond --from watter"] {
        folder.run_without_gpu(command).fails(1, &["no effect `watter`", "`water`?"]);
    }
    assert!(folder.names().is_empty());
}

#[test]
fn each_effect_is_copied_out_with_a_shader_of_its_own() {
    let folder = Folder::new();
    for (name, _) in SCENES {
        folder.run_without_gpu(&format!("new . --from {name}")).ok();
        assert_eq!(
            folder.run_without_gpu(&format!("check {name}.ron")).ok().stderr,
            format!("{name}.ron: ok\n")
        );
        assert!(!String::from_utf8(folder.read(&format!("{name}.ron"))).unwrap().contains("simtex::scenes"));
    }
    folder.write("water.wgsl", "mine").run_without_gpu("check water.ron").fails(1, &["water.wgsl"]);
    folder.run_without_gpu("new . --from water").fails(1, &["exists"]);
    assert_eq!(folder.read("water.wgsl"), b"mine");
}

#[test]
fn a_copy_draws_what_the_built_in_effect_draws() {
    let folder = Folder::new();
    folder.run("new . --from water").ok();
    for (scene, file) in [("water.ron", "copy.png"), ("simtex::water", "original.png")] {
        folder.run(&format!("render {scene} --set size=(32,32) --frames 2 --out {file}")).ok();
    }
    assert!(folder.read("copy.png") == folder.read("original.png"));
}

#[test]
fn the_manual_has_the_tables_of_each_effect() {
    let folder = Folder::new();
    for (name, _) in SCENES {
        let mut sections = PAGE.split("\n## ");
        let section = sections.find(|section| section.starts_with(&format!("`{name}`"))).expect(name);
        let tables = section.lines().filter(|line| line.starts_with('|') || line.starts_with("Presets: "));
        let described = folder.run_without_gpu(&format!("effects {name}")).ok().stdout;
        assert_eq!(plain(tables), plain(described.lines().skip(2)), "{name}");
        assert!(section.contains(&format!("](library/{name}.png)")), "{name} has no picture");
    }
}

#[test]
fn the_readme_starts_with_rain_on_a_pond() {
    let scene = first_block(include_str!("../../../../README.md"), "ron");
    let folder = Folder::new();
    let flags = "--set pond/size=(32,32) --set pond/swell=0 --frames 12 --out pond/height=height.npy";
    folder.write("pond.ron", scene).run(&format!("render pond.ron {flags}")).ok();
    assert!(folder.image("height.npy").iter().any(|height| height[0] != 0.0));
}

#[test]
fn the_scenes_in_the_manual_check() {
    let folder = Folder::new();
    let blocks = PAGE.split("```ron title=\"").skip(1).map(|block| block.split_once("\"\n").unwrap());
    let mut command = "check".to_owned();
    for (file, rest) in blocks {
        folder.write(file, rest.split_once("```").unwrap().0);
        command += &format!(" {file}");
    }
    folder.write("first.ron", first_block(PAGE, "ron"));
    let report = folder.run_without_gpu(&format!("{command} first.ron")).ok().stderr;
    assert!(report.lines().count() >= SCENES.len(), "{report}");
    assert!(report.lines().all(|line| line.ends_with(": ok")), "{report}");
}
