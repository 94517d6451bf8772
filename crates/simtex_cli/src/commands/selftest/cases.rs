//! The built-in scenes, each with the formula for its texels.

use simtex::{FormatUse, TextureFormat};

/// A scene whose result is the texture "t".
pub struct Case {
    pub name: &'static str,
    /// The fields of "t".
    pub texture: &'static str,
    /// Further entries of `textures`.
    pub others: &'static str,
    pub buffers: &'static str,
    pub groups: &'static str,
    pub timeline: &'static str,
    pub frames: u64,
    /// What not every adapter has.
    pub needs: Option<(TextureFormat, FormatUse)>,
    pub needs_compute: bool,
    pub mip: u32,
    /// The red of that mip, from x, y and the layer.
    pub red: fn(f64, f64, f64) -> f64,
    pub tolerance: f64,
}

pub const DEFAULT: Case = Case {
    name: "",
    texture: "",
    others: "",
    buffers: "",
    groups: "",
    timeline: "",
    frames: 1,
    needs: None,
    needs_compute: false,
    mip: 0,
    red: |_, _, _| 0.0,
    tolerance: 0.0,
};

/// 1 from `start` up to `end`, and else 0.
pub fn inside(at: f64, start: u8, end: u8) -> f64 {
    (f64::from(start)..f64::from(end)).contains(&at).into()
}

pub const CASES: &[Case] = &[
    Case {
        name: "texel coordinates",
        texture: r#"size: D2(8, 8), material: (shader: "flat.wgsl", pass: "ramp")"#,
        red: |x, y, _| x + 8.0 * y,
        ..DEFAULT
    },
    Case {
        name: "uv",
        texture: r#"size: D2(8, 8), material: (shader: "flat.wgsl", pass: "across")"#,
        tolerance: 1e-3,
        red: |x, _, _| (x + 0.5) / 8.0,
        ..DEFAULT
    },
    Case {
        name: "init from a colour",
        texture: "size: D2(8, 8), init: (color: (3, 0, 0))",
        red: |_, _, _| 3.0,
        ..DEFAULT
    },
    Case {
        name: "init from an image",
        texture: r#"size: D2(8, 8), init: (texture: Raw("ramp.npy"))"#,
        red: |x, y, _| x + 8.0 * y,
        ..DEFAULT
    },
    Case {
        name: "init that shrinks",
        texture: r#"size: D2(2, 2), init: (texture: Raw("ramp.npy"))"#,
        red: |x, y, _| 13.5 + 4.0 * x + 32.0 * y,
        ..DEFAULT
    },
    Case {
        name: "params",
        texture: r#"size: D2(8, 8), material: (shader: "flat.wgsl", pass: "tuned",
            params: {"gain": 1, "turn": [0, 0, 20, 0], "steps": [0, 0, 0, 0, 0, 0, 300, 0],
            "lift": (0, 1000, 0)})"#,
        red: |_, _, _| 1321.0,
        ..DEFAULT
    },
    Case {
        name: "clock",
        texture: r#"size: D2(8, 8), update: (steps: 2), material: (shader: "flat.wgsl", pass: "clock")"#,
        frames: 3,
        red: |_, _, _| 52.0,
        ..DEFAULT
    },
    Case {
        name: "many steps in a frame",
        texture: r#"size: D2(8, 8), double_buffered: true, update: (steps: 701),
            material: (shader: "flat.wgsl", pass: "count")"#,
        frames: 2,
        red: |_, _, _| 1402.0,
        ..DEFAULT
    },
    Case {
        name: "previous, clamp",
        texture: r#"size: D2(8, 8), double_buffered: true, sampler: (wrap: Clamp),
            init: (material: (shader: "flat.wgsl", pass: "ramp")),
            material: (shader: "flat.wgsl", pass: "shift")"#,
        frames: 3,
        red: |x, y, _| (x + 3.0).min(7.0) + 8.0 * y,
        ..DEFAULT
    },
    Case {
        name: "previous, repeat",
        texture: r#"size: D2(8, 8), double_buffered: true, sampler: (wrap: Repeat),
            init: (material: (shader: "flat.wgsl", pass: "ramp")),
            material: (shader: "flat.wgsl", pass: "shift")"#,
        frames: 3,
        red: |x, y, _| (x + 3.0) % 8.0 + 8.0 * y,
        ..DEFAULT
    },
    Case {
        name: "previous, filtered",
        texture: r#"size: D2(8, 8), double_buffered: true,
            init: (material: (shader: "flat.wgsl", pass: "ramp")),
            material: (shader: "flat.wgsl", pass: "between")"#,
        tolerance: 0.05,
        red: |x, y, _| (x + 0.5).min(7.0) + 8.0 * y,
        ..DEFAULT
    },
    Case {
        name: "discard",
        texture: r#"size: D2(8, 8), double_buffered: true,
            material: (shader: "flat.wgsl", pass: "checker")"#,
        frames: 3,
        red: |x, y, _| 3.0 * ((x + y + 1.0) % 2.0),
        ..DEFAULT
    },
    Case {
        name: "zone edges",
        texture: r#"size: D2(8, 8), double_buffered: true, zone_space: Pixel,
            zones: [(center: (3.5, 4), size: (2, 4))],
            material: (shader: "flat.wgsl", pass: "count")"#,
        frames: 3,
        red: |x, y, _| 3.0 * inside(x, 2, 4) * inside(y, 2, 6),
        ..DEFAULT
    },
    Case {
        name: "zone, turned",
        texture: r#"size: D2(8, 8), zones: [(rotation: 90)],
            material: (shader: "flat.wgsl", pass: "local")"#,
        tolerance: 1e-3,
        red: |_, y, _| (y + 0.5) / 8.0,
        ..DEFAULT
    },
    Case {
        name: "zone, wrapped",
        texture: r#"size: D2(8, 8), double_buffered: true, wrap_zones: true,
            zones: [(center: (0, 0.5), size: (0.5, 1))],
            material: (shader: "flat.wgsl", pass: "count")"#,
        frames: 2,
        red: |x, _, _| 2.0 * (1.0 - inside(x, 2, 6)),
        ..DEFAULT
    },
    Case {
        name: "zones with swaps",
        texture: r#"size: D2(256, 256), double_buffered: true, zone_space: Pixel,
            zones: [(center: (8, 8), size: (16, 16)), (center: (16, 8),
            size: (16, 16), swap: true), (center: (200, 8), size: (8, 16), swap: true)],
            material: (shader: "flat.wgsl", pass: "count")"#,
        frames: 3,
        red: |x, y, _| 3.0 * inside(y, 0, 16) * (inside(x, 0, 16) + inside(x, 8, 24) + inside(x, 196, 204)),
        ..DEFAULT
    },
    Case {
        name: "stamps",
        texture: r#"size: D2(8, 8), double_buffered: true, update: (mode: OnDemand),
            material: (shader: "flat.wgsl", pass: "count")"#,
        timeline: r#"0: [Stamp("t", ()), Stamp("t", (center: (0.25, 0.5), size: (0.5, 1)))],
            1: [Stamp("t", (center: (0.5, 0.25), size: (1, 0.5)))]"#,
        frames: 2,
        red: |x, y, _| 1.0 + inside(x, 0, 4) + inside(y, 0, 4),
        ..DEFAULT
    },
    Case {
        name: "blend, add",
        texture: r#"size: D2(8, 8), init: (color: (2, 0, 0)), zones: [(data: (3, 0, 0, 1))],
            material: (shader: "flat.wgsl", pass: "data", passes: {"data": (blend: Add)})"#,
        red: |_, _, _| 5.0,
        ..DEFAULT
    },
    Case {
        name: "blend, alpha",
        texture: r#"size: D2(8, 8), init: (color: (8, 0, 0)), zones: [(data: (4, 0, 0, 0.25))],
            material: (shader: "flat.wgsl", pass: "data", passes: {"data": (blend: Alpha)})"#,
        red: |_, _, _| 7.0,
        ..DEFAULT
    },
    Case {
        name: "blend, max",
        texture: r#"size: D2(8, 8), init: (color: (2, 0, 0)), zones: [(data: (3, 0, 0, 1))],
            material: (shader: "flat.wgsl", pass: "data", passes: {"data": (blend: Max)})"#,
        red: |_, _, _| 3.0,
        ..DEFAULT
    },
    Case {
        name: "blend, 32 bits",
        texture: r#"size: D2(8, 8), format: R32Float,
            material: (shader: "flat.wgsl", pass: "one", passes: {"one": (blend: Add)})"#,
        frames: 3,
        needs: Some((TextureFormat::R32Float, FormatUse::Blend)),
        red: |_, _, _| 3.0,
        ..DEFAULT
    },
    Case {
        name: "channel mask",
        texture: r#"size: D2(8, 8), init: (color: (5, 0, 0)),
            material: (shader: "flat.wgsl", pass: "one", passes: {"one": (channels: "gb")})"#,
        red: |_, _, _| 5.0,
        ..DEFAULT
    },
    Case {
        name: "scatter, points",
        texture: r#"size: D2(8, 8),
            material: (shader: "flat.wgsl", pass: "one", passes: {"one": (blend: Add, scatter: (vertex: "diagonal",
            mesh: Points(32)))})"#,
        red: |x, y, _| 4.0 * f64::from(x == y),
        ..DEFAULT
    },
    Case {
        name: "scatter, grid",
        texture: r#"size: D2(8, 8),
            material: (shader: "flat.wgsl", pass: "one", passes: {"one": (blend: Add, scatter: (vertex: "left_half",
            mesh: Grid(3, 3)))})"#,
        red: |x, _, _| inside(x, 0, 4),
        ..DEFAULT
    },
    Case {
        name: "chain",
        texture: r#"size: D2(8, 8), material: (shader: "flat.wgsl", pass: "follow",
            inputs: {"source": Texture("a")})"#,
        others: r#""a": (size: D2(8, 8), double_buffered: true, material: (shader: "flat.wgsl",
            pass: "count"))"#,
        frames: 3,
        red: |_, _, _| 3.0,
        ..DEFAULT
    },
    Case {
        name: "chain, previous",
        texture: r#"size: D2(8, 8), material: (shader: "flat.wgsl", pass: "follow",
            inputs: {"source": Previous("a")})"#,
        others: r#""a": (size: D2(8, 8), double_buffered: true, material: (shader: "flat.wgsl",
            pass: "count"))"#,
        frames: 3,
        red: |_, _, _| 2.0,
        ..DEFAULT
    },
    Case {
        name: "mips",
        texture: r#"size: D2(8, 8), mips: Auto, material: (shader: "flat.wgsl", pass: "ramp")"#,
        mip: 2,
        red: |x, y, _| 13.5 + 4.0 * x + 32.0 * y,
        ..DEFAULT
    },
    Case {
        name: "mips of an odd size",
        texture: r#"size: D2(7, 5), mips: Auto, material: (shader: "flat.wgsl", pass: "ramp")"#,
        mip: 2,
        tolerance: 0.05,
        red: |_, _, _| 19.0,
        ..DEFAULT
    },
    Case {
        name: "mips of an image",
        texture: r#"size: D2(8, 8), material: (shader: "flat.wgsl", pass: "coarse",
            inputs: {"source": Raw("ramp.npy")})"#,
        red: |_, _, _| 31.5,
        ..DEFAULT
    },
    Case {
        name: "mips of a cube",
        texture: r#"size: Cube(4), mips: Auto, init: (material: (shader: "layers.wgsl", pass: "layer"))"#,
        mip: 2,
        red: |_, _, face| face + 1.0,
        ..DEFAULT
    },
    Case {
        name: "mips of a volume",
        texture: r#"size: D3(4, 4, 4), mips: Auto,
            init: (material: (shader: "layers.wgsl", pass: "layer"))"#,
        mip: 1,
        red: |_, _, z| 2.0 * z + 1.5,
        ..DEFAULT
    },
    Case {
        name: "cube",
        texture: r#"size: Cube(4), double_buffered: true, sampler: (filter: Point),
            init: (material: (shader: "layers.wgsl", pass: "layer")),
            material: (shader: "layers.wgsl", pass: "opposite")"#,
        frames: 3,
        red: |_, _, face| f64::from(face as u8 ^ 1) + 1.0,
        ..DEFAULT
    },
    Case {
        name: "volume",
        texture: r#"size: D3(4, 4, 5), double_buffered: true, sampler: (wrap: Repeat),
            init: (material: (shader: "layers.wgsl", pass: "layer")),
            material: (shader: "layers.wgsl", pass: "sink")"#,
        frames: 2,
        red: |_, _, z| (z + 2.0) % 5.0 + 1.0,
        ..DEFAULT
    },
    Case {
        name: "array",
        texture: r#"size: Array(4, 4, 6), double_buffered: true, zone_space: Pixel,
            zones: [(center: (2, 2, 2), size: (4, 4, 2))],
            init: (material: (shader: "layers.wgsl", pass: "layer")),
            material: (shader: "layers.wgsl", pass: "double")"#,
        frames: 2,
        red: |_, _, layer| (layer + 1.0) * (1.0 + 3.0 * inside(layer, 1, 3)),
        ..DEFAULT
    },
    Case {
        name: "copy within a texture",
        texture: r#"size: D2(8, 8), init: (material: (shader: "flat.wgsl", pass: "ramp"))"#,
        timeline: r#"1: [Copy(from: (texture: "t"), to: (texture: "t", origin: (1, 0)), size: (7, 8))]"#,
        frames: 2,
        red: |x, y, _| (x - 1.0).max(0.0) + 8.0 * y,
        ..DEFAULT
    },
    Case {
        name: "copy into a volume",
        texture: "size: D3(8, 8, 3), init: (mode: OnDemand)",
        others: r#""a": (size: D2(8, 8), init: (material: (shader: "flat.wgsl", pass: "ramp")))"#,
        timeline: r#"1: [Copy(from: (texture: "a"), to: (texture: "t", layer: 2))]"#,
        frames: 2,
        red: |x, y, z| (x + 8.0 * y) * inside(z, 2, 3),
        ..DEFAULT
    },
    Case {
        name: "copy out of a cube",
        texture: "size: D2(8, 8)",
        others: r#""a": (size: Cube(8), init: (material: (shader: "layers.wgsl", pass: "layer")))"#,
        timeline: r#"1: [Copy(from: (texture: "a", layer: 4), to: (texture: "t"))]"#,
        frames: 2,
        red: |_, _, _| 5.0,
        ..DEFAULT
    },
    Case {
        name: "scroll",
        texture: r#"size: D2(8, 8), double_buffered: true, init: (material: (shader: "flat.wgsl", pass: "ground"))"#,
        timeline: r#"1: [Scroll("t", (3, -2))], 2: [Scroll("t", (-1, 0))]"#,
        frames: 3,
        red: |x, y, _| (x + 2.0) + 8.0 * (y - 2.0),
        ..DEFAULT
    },
    Case {
        name: "group",
        texture: r#"size: D2(8, 8), material: (shader: "flat.wgsl", pass: "follow",
            inputs: {"source": Previous("a")})"#,
        others: r#""a": (size: D2(8, 8), double_buffered: true, material: (shader: "flat.wgsl", pass: "count"))"#,
        groups: r#""both": (textures: ["t", "a"], update: (steps: 5))"#,
        frames: 2,
        red: |_, _, _| 9.0,
        ..DEFAULT
    },
    Case {
        name: "second output",
        texture: "size: D2(8, 8)",
        others: r#""a": (size: D2(8, 8), material: (shader: "pair.wgsl", outputs: {"other": "t"}))"#,
        red: |_, y, _| y,
        ..DEFAULT
    },
    Case {
        name: "sleeping tiles",
        texture: r#"size: D2(512, 512), format: R8Unorm, double_buffered: true, zone_space: Pixel,
            material: (shader: "flat.wgsl", pass: "spread")"#,
        timeline: r#"3: [Stamp("t", (center: (60, 20), size: (4, 8), pass: "one"))]"#,
        frames: 13,
        red: |x, y, _| inside(x, 58, 72) * inside(y, 16, 24),
        ..DEFAULT
    },
    Case {
        name: "rounding of halves",
        texture: r#"size: D2(8, 8), zones: [(data: (1.0008, 0, 0, 0))], material: (shader: "flat.wgsl", pass: "data")"#,
        red: |_, _, _| 1.0 + 1.0 / 1024.0,
        ..DEFAULT
    },
    Case {
        name: "unsigned arithmetic",
        texture: r#"size: D2(8, 8), double_buffered: true, format: R32Uint,
            material: (shader: "integers.wgsl", pass: "scramble")"#,
        frames: 3,
        red: |_, _, _| (0..3).fold(0u32, |n, _| n.wrapping_mul(1_664_525).wrapping_add(1_013_904_223)).into(),
        ..DEFAULT
    },
    Case {
        name: "signed arithmetic",
        texture: r#"size: D2(8, 8), format: R16Sint,
            material: (shader: "integers.wgsl", pass: "remainder")"#,
        red: |x, y, _| (x - 7.0) % (y + 2.0),
        ..DEFAULT
    },
    Case {
        name: "format Rgba8Unorm",
        texture: r#"size: D2(8, 8), format: Rgba8Unorm, material: (shader: "flat.wgsl", pass: "across")"#,
        needs: Some((TextureFormat::Rgba8Unorm, FormatUse::Render)),
        tolerance: 2.5e-3,
        red: |x, _, _| (x + 0.5) / 8.0,
        ..DEFAULT
    },
    Case {
        name: "format Bgra8UnormSrgb",
        texture: r#"size: D2(8, 8), format: Bgra8UnormSrgb,
            material: (shader: "flat.wgsl", pass: "across")"#,
        needs: Some((TextureFormat::Bgra8UnormSrgb, FormatUse::Render)),
        tolerance: 6e-3,
        red: |x, _, _| (x + 0.5) / 8.0,
        ..DEFAULT
    },
    Case {
        name: "format Rgb10a2Unorm",
        texture: r#"size: D2(8, 8), format: Rgb10a2Unorm, material: (shader: "flat.wgsl", pass: "across")"#,
        needs: Some((TextureFormat::Rgb10a2Unorm, FormatUse::Render)),
        tolerance: 1e-3,
        red: |x, _, _| (x + 0.5) / 8.0,
        ..DEFAULT
    },
    Case {
        name: "format Rg11b10Ufloat",
        texture: r#"size: D2(8, 8), format: Rg11b10Ufloat,
            material: (shader: "flat.wgsl", pass: "across")"#,
        needs: Some((TextureFormat::Rg11b10Ufloat, FormatUse::Render)),
        tolerance: 1e-2,
        red: |x, _, _| (x + 0.5) / 8.0,
        ..DEFAULT
    },
    Case {
        name: "format R16Unorm",
        texture: r#"size: D2(8, 8), format: R16Unorm, material: (shader: "flat.wgsl", pass: "across")"#,
        needs: Some((TextureFormat::R16Unorm, FormatUse::Render)),
        tolerance: 2e-5,
        red: |x, _, _| (x + 0.5) / 8.0,
        ..DEFAULT
    },
    Case {
        name: "format Rgba32Float",
        texture: r#"size: D2(8, 8), format: Rgba32Float, material: (shader: "flat.wgsl", pass: "across")"#,
        needs: Some((TextureFormat::Rgba32Float, FormatUse::Render)),
        tolerance: 1e-6,
        red: |x, _, _| (x + 0.5) / 8.0,
        ..DEFAULT
    },
];
