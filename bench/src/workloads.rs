//! The workloads, as an author would write them.

use simtex::glam::Vec2;
use simtex::{Emitter, TextureSize, Zone, ZoneSpace};

pub const KEEP: f32 = 0.999;
pub const POOL: u32 = 1024;
pub const DROPS: u64 = 256;
pub const DROP: f32 = 16.0;
pub const TILE: u32 = 204;
pub const CANVAS: u32 = 4096;
pub const DAB: f32 = 32.0;
pub const FIELD: u32 = 128;
pub const ROUNDS: usize = 100;
pub const AGENTS: u32 = 1 << 20;
pub const PHOTO: u32 = 2048;
pub const LINK: u32 = 32;
pub const FRAMES_PER_SPLASH: u64 = 5;

/// The top left corner of each of these stamps of an emitter with seed 1.
pub fn corners(indices: std::ops::Range<u64>, texture: u32, side: f32) -> impl Iterator<Item = Vec2> {
    let emitter = Emitter::new(1.0, Zone::default()).with_seed(1);
    let center =
        move |index| emitter.stamp(index, TextureSize::D2(texture, texture), ZoneSpace::Pixel).center;
    indices.filter_map(center).map(move |center| center - side / 2.0)
}

/// The drops of `rain`, which fall on the same whole texels in each frame.
pub fn fixed_drops() -> impl Iterator<Item = Vec2> {
    corners(0..DROPS, POOL, DROP).map(Vec2::round)
}

/// How much link `index` of a chain keeps. Each has its own, so that no two can share their params.
pub fn keep_of(index: usize) -> f32 {
    0.5 + (index % 1000) as f32 / 4000.0
}

fn texture(side: u32, format: &str, material: &str, rest: &str) -> String {
    format!(
        r#"(size: D2({side}, {side}), format: {format}, zone_space: Pixel,
            init: (material: (shader: "passes.wgsl", pass: "start")), material: (shader: "passes.wgsl", {material}), {rest})"#
    )
}

fn single(side: u32, format: &str, pass: &str, rest: &str) -> String {
    let material = format!(r#"pass: "{pass}", params: {{"keep": {KEEP}}}"#);
    format!(
        r#"(textures: {{"only": {}}})"#,
        texture(side, format, &material, &format!("double_buffered: true, {rest}"))
    )
}

pub fn wave() -> String {
    single(POOL, "Rg32Float", "wave", "update: (steps: 4)")
}

pub fn rain() -> String {
    let zone = |corner: Vec2| {
        format!(r#"(center: {}, size: ({DROP}, {DROP}), pass: "drop", swap: true),"#, corner + DROP / 2.0)
    };
    single(
        POOL,
        "Rg32Float",
        "wave",
        &format!("zones: [{} (swap: true)]", fixed_drops().map(zone).collect::<String>()),
    )
}

pub fn storm(drops: u64) -> String {
    let emitter = format!(
        r#"emitters: [(rate: {}, seed: 1, zone: (size: ({DROP}, {DROP}), pass: "drop"))]"#,
        60 * drops
    );
    single(POOL, "Rg32Float", "wave", &emitter)
}

pub fn tiles(swap: bool) -> String {
    let center = |index: u32| TILE / 2 + TILE * index;
    let zone = |index: u32| {
        format!(
            "(center: ({}, {}), size: ({TILE}, {TILE}), swap: {swap}),",
            center(index % 5),
            center(index / 5)
        )
    };
    single(POOL, "Rgba32Float", "soften", &format!("zones: [{}]", (0..25).map(zone).collect::<String>()))
}

pub fn paint() -> String {
    let rest =
        format!("update: (mode: OnDemand), emitters: [(rate: 60, seed: 1, zone: (size: ({DAB}, {DAB})))]");
    single(CANVAS, "Rgba8Unorm", "soften", &rest)
}

/// Many small zones in one render pass.
pub fn specks(count: u64) -> String {
    let zone = |corner: Vec2| format!("(center: {}, size: (4, 4)),", corner.round());
    let zones: String = corners(0..count, POOL, 0.0).map(zone).collect();
    single(POOL, "Rg32Float", "soften", &format!("zones: [{zones}]"))
}

/// Light rain on calm water, and its normal map.
pub fn lake(side: u32) -> String {
    let rate = 60 / FRAMES_PER_SPLASH;
    let water = format!(
        r#"format: Rg32Float, double_buffered: true, material: (shader: "calm.wgsl", pass: "ripple"),
            emitters: [(rate: {rate}, seed: 1, zone: (size: ({DROP}, {DROP}), pass: "splash"))]"#
    );
    with_normals(side, ("water", &water), "")
}

/// A dab in each frame, and a normal map with mips.
pub fn wall() -> String {
    let paint = format!(
        r#"format: R8Unorm, update: (mode: OnDemand),
            material: (shader: "calm.wgsl", pass: "dab", passes: {{"dab": (blend: Max)}}),
            emitters: [(rate: 60, seed: 1, zone: (size: ({DAB}, {DAB})))]"#
    );
    with_normals(CANVAS, ("paint", &paint), "mips: Auto")
}

fn with_normals(side: u32, (name, heights): (&str, &str), rest: &str) -> String {
    format!(
        r#"(textures: {{
            "{name}": (size: D2({side}, {side}), zone_space: Pixel, {heights}),
            "normals": (size: D2({side}, {side}), format: Rgba8Unorm,
                material: (shader: "calm.wgsl", pass: "normals", inputs: {{"heights": Texture("{name}")}}), {rest}),
        }})"#
    )
}

/// Life, on a board that is empty but for its centre.
pub fn soup() -> String {
    format!(
        r#"(textures: {{"board": (size: D2({CANVAS}, {CANVAS}), format: R8Unorm, double_buffered: true,
            init: (material: (shader: "calm.wgsl", pass: "sow")), material: (shader: "calm.wgsl", pass: "life"))}})"#
    )
}

/// Three textures in a circle, each of which trails the one before.
pub fn group() -> String {
    let member = |(index, leader)| {
        let material = format!(
            r#"pass: "trail", params: {{"keep": {}}}, inputs: {{"leader": {leader}}}"#,
            keep_of(index)
        );
        format!(r#""{index}": {},"#, texture(FIELD, "Rgba32Float", &material, "double_buffered: true"))
    };
    let leaders = [r#"Previous("2")"#, r#"Texture("0")"#, r#"Texture("1")"#];
    let members: String = leaders.into_iter().enumerate().map(member).collect();
    format!(
        r#"(textures: {{{members}}}, groups: {{"all": (textures: ["0", "1", "2"], update: (steps: {ROUNDS}))}})"#
    )
}

/// One texture with as many passes as the group.
pub fn lone() -> String {
    single(FIELD, "Rgba32Float", "soften", &format!("update: (steps: {})", 3 * ROUNDS))
}

/// Three fields like the group's, drawn by one pass.
pub fn outputs() -> String {
    let field = format!(
        r#"size: D2({FIELD}, {FIELD}), format: Rg32Float, double_buffered: true,
            init: (material: (shader: "passes.wgsl", pass: "start"))"#
    );
    let material = format!(
        r#"(shader: "outputs.wgsl", params: {{"keep": {}}}, outputs: {{"second": "1", "third": "2"}})"#,
        keep_of(0)
    );
    format!(
        r#"(textures: {{"0": ({field}, update: (steps: {ROUNDS}), material: {material}), "1": ({field}), "2": ({field})}})"#
    )
}

/// Agents that sense a trail and deposit on it.
pub fn agents() -> String {
    format!(
        r#"(buffers: {{
            "agents": (count: {AGENTS}, init: (material: (shader: "kernels.wgsl", pass: "spawn")), material: (
                shader: "kernels.wgsl", pass: "walk", inputs: {{"sensed": Previous("trail")}}, outputs: {{"deposits": "deposits"}})),
            "deposits": (count: Expr("trail.width * trail.height"), init: (mode: Realtime)),
        }}, textures: {{"trail": (size: D2({POOL}, {POOL}), format: R32Float, double_buffered: true,
            material: (shader: "kernels.wgsl", pass: "spread", inputs: {{"deposited": Buffer("deposits")}}))}})"#
    )
}

pub fn histogram() -> String {
    format!(
        r#"(output: "bins", textures: {{"photo": (size: D2({PHOTO}, {PHOTO}), format: R32Float,
            init: (material: (shader: "kernels.wgsl", pass: "speckle")))}},
        buffers: {{"bins": (count: 256, init: (mode: Realtime), material: (shader: "kernels.wgsl", pass: "tally",
            inputs: {{"sensed": Texture("photo")}}, passes: {{"tally": (threads: Like("photo"))}}))}})"#
    )
}

/// Small textures that each read the one before.
pub fn many(count: usize) -> String {
    chain(count, LINK, ("trail", "double_buffered: true"), "")
}

/// A chain whose first link waits to be asked.
pub fn idle() -> String {
    chain(100, 128, ("fade", ""), "update: (mode: OnDemand)")
}

fn chain(count: usize, side: u32, (pass, rest): (&str, &str), first_rest: &str) -> String {
    let first = format!(r#"pass: "soften", params: {{"keep": {KEEP}}}"#);
    let mut links = format!(
        r#""0": {},"#,
        texture(side, "Rgba16Float", &first, &format!("double_buffered: true, {first_rest}"))
    );
    for index in 1..count {
        let (keep, before) = (keep_of(index), index - 1);
        let material = format!(
            r#"pass: "{pass}", params: {{"keep": {keep}}}, inputs: {{"leader": Texture("{before}")}}"#
        );
        links += &format!("\"{index}\": {},\n", texture(side, "Rgba16Float", &material, rest));
    }
    format!("(textures: {{{links}}})")
}
