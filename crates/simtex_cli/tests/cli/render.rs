//! `simtex render` and its flags.

use serde_json::{Value, json};

use crate::support::{COUNT_RON, Folder};

fn stats(folder: &Folder, name: &str) -> Value {
    serde_json::from_slice(&folder.read(name)).unwrap()
}

#[test]
fn by_default_the_output_goes_to_a_png_named_after_the_scene() {
    let folder = Folder::with_count();
    let run = folder.run("render count.ron").ok();
    assert_eq!((run.stdout.as_str(), run.stderr.lines().last()), ("", Some("wrote count.png")));
    assert_eq!(folder.names(), ["count.png", "count.ron", "count.wgsl"]);
    assert_eq!(folder.level("count.png"), 3);
}

#[test]
fn frames_and_fps_set_the_clock_and_each_out_gets_its_texture_and_format() {
    let folder = Folder::with_count();
    folder.run("render count.ron --frames 10 --fps 4 --out count=a.npy --out count=b.EXR --out c.png").ok();
    assert_eq!(folder.texel("a.npy"), [10.0, 2.5, 0.0, 1.0]);
    assert_eq!(folder.texel("b.EXR"), [10.0, 2.5, 0.0, 1.0]);
    assert_eq!(folder.level("c.png"), 10);
    assert!(folder.read("a.npy").starts_with(b"\x93NUMPY") && folder.read("b.EXR").starts_with(b"v/1"));
}

#[test]
fn every_numbers_each_kth_frame_and_a_plain_name_gets_the_last() {
    let folder = Folder::with_count();
    folder.run("render count.ron --frames 7 --every 3 --out f%04d.png --out last.png").ok();
    assert_eq!(folder.names(), ["count.ron", "count.wgsl", "f0002.png", "f0005.png", "last.png"]);
    assert_eq!(["f0002.png", "f0005.png", "last.png"].map(|name| folder.level(name)), [3, 6, 7]);
}

#[test]
fn from_delays_the_series_which_has_a_default_name() {
    let folder = Folder::with_count();
    folder.run("render count.ron --frames 12 --every 1 --from 10").ok();
    assert_eq!(folder.names(), ["count.ron", "count.wgsl", "count_0010.png", "count_0011.png"]);
    assert_eq!(folder.level("count_0011.png"), 12);
}

/// The delay and the first red of each picture.
fn gif_frames(bytes: &[u8]) -> Vec<(u16, u8)> {
    let mut gif = gif::DecodeOptions::new();
    gif.set_color_output(gif::ColorOutput::RGBA);
    let frames = gif.read_info(bytes).unwrap().into_iter().map(Result::unwrap);
    frames.map(|frame| (frame.delay, frame.buffer[0])).collect()
}

#[test]
fn every_makes_one_gif_that_plays_at_the_simulated_speed() {
    let folder = Folder::with_count();
    folder.run("render count.ron --frames 6 --every 2 --fps 10 --set count.rate=40 --out a.gif").ok();
    assert_eq!(gif_frames(&folder.read("a.gif")), [(20, 80), (20, 160), (20, 240)]);
}

#[test]
fn crossfade_leads_the_end_of_a_gif_back_to_its_start() {
    let folder = Folder::new();
    let shader =
        "@fragment fn f(in: Fragment) -> @location(0) vec4f { return vec4f(30.0 * f32(crt.frame) / 255.0); }";
    let scene = r#"(textures: {"a": (size: D2(1, 1), format: Rgba8Unorm, material: (shader: "a.wgsl"))})"#;
    folder.write("a.wgsl", shader).write("a.ron", scene);
    folder.run("render a.ron --frames 6 --every 1 --fps 10 --crossfade 2 --out a.gif").ok();
    let faded = [(2 * 120) / 3, (150 + 2 * 30) / 3].map(|red: u32| red as u8);
    assert_eq!(gif_frames(&folder.read("a.gif")), [60, 90, faded[0], faded[1]].map(|red| (10, red)));
    folder.run("render a.ron --frames 3 --every 1 --crossfade 2 --out a.gif").fails(2, &["there are 3"]);
    folder.run("render a.ron --frames 6 --every 1 --crossfade 2").fails(2, &[".gif"]);
}

#[test]
fn set_changes_a_param_and_the_last_one_wins() {
    let folder = Folder::with_count();
    folder.run("render count.ron --set count.rate=9 --set count.rate=-0.25 --out count=a.npy").ok();
    assert_eq!(folder.texel("a.npy")[0], -0.75);
}

#[test]
fn a_wrong_set_names_its_cause_and_writes_nothing() {
    let folder = Folder::with_count();
    folder.run("render count.ron --set cuont.rate=1").fails(1, &["cuont", "count"]);
    folder.run("render count.ron --set count.rat=1").fails(1, &["`rat`", "rate"]);
    folder.run("render count.ron --set count.rate=(1,2)").fails(1, &["rate: f32", "count.wgsl:1"]);
    folder.run("render count.ron --set rate=1").fails(2, &["water.damping=0.99"]);
    assert_eq!(folder.names(), ["count.ron", "count.wgsl"]);
}

#[test]
fn reference_gives_the_same_texels_with_a_whole_copy_at_each_swap() {
    let folder = Folder::with_count();
    folder.run("render count.ron --frames 5 --out count=fast.npy --stats fast.json").ok();
    folder.run("render count.ron --frames 5 --out count=slow.npy --stats slow.json --reference").ok();
    assert_eq!(folder.read("fast.npy"), folder.read("slow.npy"));
    let (fast, slow) = (stats(&folder, "fast.json"), stats(&folder, "slow.json"));
    assert_eq!(slow["copied_texels"], 5 * 16);
    assert!(fast["copied_texels"].as_u64().unwrap() < 5 * 16, "{fast}");
    assert_eq!((&fast["frames"], &fast["updates"]), (&json!(5), &json!({"count": 5, "shade": 5})));
    assert_eq!(slow["draws"], 10);
    assert!(slow["render_passes"].as_u64().unwrap() >= 10, "{slow}");
}

#[test]
fn a_name_with_quotes_dots_and_equals_signs_stays_text() {
    let name = "say \"a.b=c\" \\ \n";
    let folder = Folder::with_count();
    let scene = COUNT_RON.replace("\"count\": (", &format!("{name:?}: ("));
    folder.write("count.ron", scene.replace("Texture(\"count\")", &format!("Texture({name:?})")));
    let (set, out) = (format!("{name}.rate=2"), format!("{name}=x=y.npy"));
    folder.run_args(&["render", "count.ron", "--set", &set, "--out", &out, "--stats", "s.json"]).ok();
    assert_eq!(folder.texel("x=y.npy")[0], 6.0);
    assert_eq!(stats(&folder, "s.json")["updates"], json!({name: 3, "shade": 3}));
}

#[test]
fn two_runs_write_the_same_bytes() {
    let folder = Folder::new();
    folder.run("new .").ok();
    for run in ["a", "b"] {
        let outs = format!("--out {run}.png --out height={run}.exr --out height={run}.npy --out {run}.gif");
        folder.run(&format!("render ripples.ron --frames 12 --fps 10 {outs} --stats {run}.json")).ok();
    }
    assert!(folder.image("a.npy").iter().any(|texel| texel[0] != 0.0), "no drop fell");
    for extension in ["png", "exr", "npy", "gif", "json"] {
        assert!(
            folder.read(&format!("a.{extension}")) == folder.read(&format!("b.{extension}")),
            "{extension}"
        );
    }
}

#[test]
fn the_memory_limit_refuses_a_scene_that_needs_more() {
    let folder = Folder::new();
    folder.write("big.ron", r#"(textures: {"big": (size: D2(512, 512))})"#);
    folder.run("render big.ron --memory-limit 1").fails(1, &["\"big\"", "limit of 1 MiB"]);
    folder.run("render big.ron --memory-limit 2 --out big.npy").ok();
    folder.write("two.ron", r#"(textures: {"a": (size: D2(512, 512)), "b": (size: D2(512, 256))})"#);
    folder.run("render two.ron --memory-limit 2").fails(1, &["need 3 MiB", "\"a\" with 2 MiB"]);
}

#[test]
fn size_scales_each_layer_of_every_output_and_ktx2_keeps_the_mips() {
    let folder = Folder::new();
    let scene =
        r#"(textures: {"sky": (size: Cube(4), mips: Auto, init: (material: (shader: "ramp.wgsl")))})"#;
    let shader = "@fragment fn ramp(in: Fragment) -> @location(0) vec4f { return vec4f(in.position.x + 8.0 * f32(in.layer)); }";
    folder.write("sky.ron", scene).write("ramp.wgsl", shader);
    let reds = |texels: &simtex::Texels| texels.iter().map(|[red, ..]| red).collect::<Vec<_>>();

    folder.run("render sky.ron --size 2x2 --out small.npy --out small.png").ok();
    let halves = (0..6).flat_map(|face| [1, 3, 1, 3].map(|x| f64::from(8 * face + x)));
    assert_eq!(reds(&folder.image("small.npy")), Vec::from_iter(halves));
    assert_eq!(folder.image("small.png").size(), [12, 2, 1]);

    folder.run("render sky.ron --out sky.ktx2").ok();
    let picture = simtex_image::Picture::decode(&folder.read("sky.ktx2"), Default::default()).unwrap();
    let mips = picture.to_mips(simtex_image::Reading::Raw).unwrap();
    assert_eq!(reds(&mips[2]), [2.0, 10.0, 18.0, 26.0, 34.0, 42.0]);

    folder.run("render sky.ron --size 4x2").fails(1, &["--size 4x2", "square"]);
    for size in ["640", "0x2", "2x99999"] {
        folder.run(&format!("render sky.ron --size {size}")).fails(2, &["640x360"]);
    }
}
