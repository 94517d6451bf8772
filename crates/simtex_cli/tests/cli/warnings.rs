//! A scene with every likely mistake: each command tells each once, and succeeds.

use simtex::{FileFormat, Texels, TextureFormat};

use crate::support::Folder;

const SHADER: &str = "@group(1) @binding(0) var source: texture_2d<f32>;
@group(1) @binding(1) var source_sampler: sampler;
@fragment fn endless(in: Fragment) -> @location(0) vec4f { return vec4f(1.0 / floor(in.uv.x)); }
@fragment fn follow(in: Fragment) -> @location(0) vec4f {
    if in.uv.x < 0.5 { return textureSample(source, source_sampler, in.uv); }
    return vec4f(0.0);
}";

const SCENE: &str = r#"(frames: 3, textures: {
    "a": (size: D2(4, 4), update: (steps: 2), material: (shader: "s.wgsl", pass: "follow", inputs: {"source": Previous("b")})),
    "b": (size: D2(4, 4), mips: Auto, sampler: (filter: Trilinear), update: (steps: 2), material: (shader: "s.wgsl", pass: "follow", inputs: {"source": Texture("a")})),
    "c": (size: D2(4, 4), format: R8Unorm, init: (texture: Raw("sun.npy"))),
    "d": (size: D2(4, 4), update: (period: 0.001), material: (shader: "s.wgsl"), zones: [(), (center: (9, 9))], emitters: [(), ()]),
}, timeline: {0: [Copy(from: (texture: "a"), to: (texture: "b"))]})"#;

/// The last is found only in texels.
const WARNINGS: [&str; 8] = [
    "feed each other",
    "textureSampleLevel",
    "clipped",
    "max_catch_up",
    "wholly outside",
    "own `seed`",
    "copies zeros",
    "NaN",
];

pub fn mistakes() -> Folder {
    let sun = Texels::new(TextureFormat::R32Float, [1; 3], 3_f32.to_le_bytes().into()).unwrap();
    let folder = Folder::new();
    folder
        .write("s.wgsl", SHADER)
        .write("sun.npy", sun.encode(FileFormat::Npy).unwrap())
        .write("a.ron", SCENE);
    folder
}

/// How often the log has each warning.
pub fn told(log: &str) -> [usize; 8] {
    WARNINGS.map(|words| {
        log.lines().filter(|line| line.starts_with("warning: a.ron:") && line.contains(words)).count()
    })
}

#[test]
fn check_and_render_tell_each_once() {
    let folder = mistakes();
    let checked = folder.run_without_gpu("check a.ron").ok().stderr;
    assert_eq!(told(&checked), [1, 1, 1, 1, 1, 1, 1, 0], "{checked}");
    let rendered = folder.run("render a.ron --every 1 --out d=d_%d.npy").ok().stderr;
    assert_eq!(told(&rendered), [1; 8], "{rendered}");
}
