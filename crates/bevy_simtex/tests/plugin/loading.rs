//! Shaders, imports and image files: late, missing and reloaded.

use std::path::Path;

use bevy::prelude::*;
use bevy_simtex::prelude::*;
use simtex::{ErrorKind, FileFormat, Texels};

use crate::files::{ADD, Files};
use crate::game::{Game, bare_plugins, counter, floats};

const IMPORTER: &str = "
    import super::super::lib::amounts::AMOUNT;
    @fragment fn add(in: Fragment) -> @location(0) vec4f { return previous_load(in, vec2i(0)) + AMOUNT; }";

fn npy(value: f32) -> Vec<u8> {
    let texels = Texels::new(TextureFormat::R32Float, [1, 1, 1], value.to_le_bytes().into()).unwrap();
    texels.encode(FileFormat::Npy).unwrap()
}

/// By how much one more update changes a texture.
fn next_step(game: &mut Game, texture: Entity) -> f64 {
    let before = game.value(texture);
    game.play(1);
    game.value(texture) - before
}

#[test]
fn on_load_work_and_requests_wait_for_late_files() {
    let mut game = Game::new();
    game.files.write("start.npy", npy(100.0));
    game.files.hold("start.npy");
    game.files.hold("add.wgsl");
    let init = Initialization::from_texture(Input::Raw("start.npy".into()));
    let texture = game.spawn((counter(10.0), init, Updates::new(Mode::OnLoad)));
    let read = game.ask(texture);
    for late in ["add.wgsl", "start.npy"] {
        game.edit::<Requests>(texture).update(2);
        game.edit::<Requests>(texture).stamp(Zone::default().with_pass("increment"));
        game.play(5);
        assert!(game.get::<Status>(texture).is_waiting());
        game.files.release(late);
    }
    // One update on load, four that were asked for, and two stamps.
    assert_eq!(game.answer(read), [100.0 + 5.0 * 10.0 + 2.0; 16]);
    assert_eq!(game.errors, []);
}

#[test]
fn a_reloaded_shader_keeps_the_state_and_its_passes_by_name() {
    let mut game = Game::new();
    let zones = Zones::new([Zone::default().with_pass("increment")]);
    let texture = game.spawn((counter(1000.0), zones));
    game.until_running(&[texture]);
    game.play(3);

    let in_front = "@fragment fn wipe(in: Fragment) -> @location(0) vec4f { return vec4f(-1.0); }";
    game.rewrite("add.wgsl", format!("{in_front}\n{}", ADD.replace("+ 1.0", "+ 2.0")));
    let mut wanted = 3.0;
    game.until(|game| {
        let step = next_step(game, texture);
        // It waits while the driver compiles the new pipeline.
        assert!([0.0, 1.0, 2.0].contains(&step), "{step}");
        wanted += step;
        step == 2.0
    });
    assert_eq!(game.value(texture), wanted);

    game.rewrite("add.wgsl", "@fragment fn broken(");
    game.until(|game| !game.errors.is_empty());
    assert_eq!(next_step(&mut game, texture), 2.0, "the last good shader runs on");
    assert_eq!(game.errors.iter().map(simtex::Error::kind).collect::<Vec<_>>(), [ErrorKind::Shader]);
}

#[test]
fn saving_an_import_on_disk_reloads_it_also_by_renaming() {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("assets {}", std::process::id()));
    let write = |path: &str, text: &str| {
        std::fs::create_dir_all(folder.join(path).parent().unwrap()).unwrap();
        std::fs::write(folder.join(path), text).unwrap();
    };
    write("effects/importer.wgsl", IMPORTER);
    write("lib/amounts.wgsl", "const AMOUNT = 1.0;");
    write("lib/saved", "const AMOUNT = 7.0;");
    let file_path = folder.to_str().unwrap().to_owned();
    let assets = AssetPlugin { file_path, watch_for_changes_override: Some(true), ..default() };
    let mut app = App::new();
    app.add_plugins((bare_plugins().set(assets), SimtexPlugin));
    let mut game = Game::start(app, Files::new());

    let texture = game.spawn((floats(4), SimMaterial::new("lib/../effects/importer.wgsl")));
    game.until_running(&[texture]);
    assert_eq!(next_step(&mut game, texture), 1.0);
    write("lib/amounts.wgsl", "const AMOUNT = 5.0;");
    game.until(|game| next_step(game, texture) == 5.0);
    std::fs::rename(folder.join("lib/saved"), folder.join("lib/amounts.wgsl")).unwrap();
    game.until(|game| next_step(game, texture) == 7.0);
    std::fs::remove_dir_all(folder).unwrap();
}

#[test]
fn a_missing_shader_is_an_error_until_it_arrives() {
    let mut game = Game::new();
    let texture = game.spawn((floats(4), SimMaterial::new("later.wgsl").with_pass("increment")));
    game.edit::<Requests>(texture).update(4);
    game.until(|game| game.get::<Status>(texture).is_broken());
    assert!(game.errors[0].to_string().contains("later.wgsl"), "{}", game.errors[0]);
    game.rewrite("later.wgsl", ADD);
    assert_eq!(game.value(texture), 4.0);
}

#[test]
fn an_image_file_is_read_whatever_its_meta_file_says() {
    let mut game = Game::new();
    game.files.write("start.npy", npy(3.0));
    game.files.write_meta("start.npy", r#"(meta_format_version: "1.0", asset: Ignore)"#);
    let texture = game.spawn((floats(4), Initialization::from_texture(Input::Raw("start.npy".into()))));
    assert_eq!(game.value(texture), 3.0);
}

#[test]
fn a_shader_with_a_meta_file_is_reloaded() {
    let assets = AssetPlugin { watch_for_changes_override: Some(true), ..default() };
    let mut game = Game::with(bare_plugins().set(assets), |_| {});
    game.files.write_meta("add.wgsl", r#"(meta_format_version: "1.0", asset: Ignore)"#);
    let texture = game.spawn((floats(4), SimMaterial::new("add.wgsl").with_pass("increment")));
    game.until_running(&[texture]);
    game.files.write("add.wgsl", ADD.replace("+ 1.0", "+ 2.0"));
    game.until(|game| next_step(game, texture) == 2.0);
}

#[test]
fn paths_that_bevy_cannot_load_are_errors() {
    let mut game = Game::new();
    let cases = [
        ("../add.wgsl", "outside the asset folder"),
        ("/add.wgsl", "outside the asset folder"),
        ("add.wgsl#add", "label"),
        ("nowhere://add.wgsl", "nowhere"),
        ("://add.wgsl", "source"),
        ("", "cannot read"),
    ];
    for (path, words) in cases {
        let texture = game.spawn((floats(4), SimMaterial::new(path)));
        game.until(|game| game.get::<Status>(texture).is_broken());
        assert_eq!(game.get::<Status>(texture).errors()[0].texture(), Some(texture));
        let error = game.get::<Status>(texture).errors()[0].to_string();
        assert!(error.contains(words), "{error}");
    }
}

#[test]
fn the_readmes_shader_glows() {
    let shader = include_str!("../../README.md").split("```").find_map(|block| block.strip_prefix("wgsl"));
    let mut game = Game::new();
    game.files.write("embers.wgsl", shader.unwrap());
    let texture = SimTexture::new(TextureSize::D2(256, 256)).double_buffered();
    let texture = game.spawn((texture, SimMaterial::new("embers.wgsl")));
    game.edit::<Requests>(texture).update(1);
    let sparks = game.texels(texture).into_iter().filter(|&red| red == 30.0).count();
    // One texel in 2,000 is a spark: 33 of them, give or take four standard deviations.
    assert!((10..=56).contains(&sparks), "{sparks}");
}
