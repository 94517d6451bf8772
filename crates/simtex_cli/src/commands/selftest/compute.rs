//! The built-in scenes of compute passes and buffers.

use super::cases::{Case, DEFAULT, inside};

const KERNEL: Case = Case { needs_compute: true, ..DEFAULT };
const SHOWS_TALLIES: &str =
    r#"size: D2(8, 1), material: (shader: "kernels.wgsl", pass: "counts", inputs: {"tallies": Buffer("b")})"#;

pub const CASES: &[Case] = &[
    Case {
        name: "compute: store",
        texture: r#"size: D2(7, 6), material: (shader: "kernels.wgsl", pass: "ramp")"#,
        red: |x, y, _| x + 8.0 * y,
        ..KERNEL
    },
    Case {
        name: "compute: store to a volume",
        texture: r#"size: D3(7, 6, 3), material: (shader: "kernels.wgsl", pass: "ramp")"#,
        red: |x, y, z| x + 8.0 * y + 64.0 * z,
        ..KERNEL
    },
    Case {
        name: "compute: store to a cube",
        texture: r#"size: Cube(5), material: (shader: "kernels.wgsl", pass: "ramp")"#,
        red: |x, y, face| x + 8.0 * y + 64.0 * face,
        ..KERNEL
    },
    Case {
        name: "compute: store some texels of sRGB",
        texture: r#"size: D2(7, 6), format: Rgba8UnormSrgb, init: (color: (1, 0, 0)),
            material: (shader: "kernels.wgsl", pass: "shade_even_columns")"#,
        tolerance: 6e-3,
        red: |x, y, _| if x % 2.0 == 0.0 { y / 8.0 } else { 1.0 },
        ..KERNEL
    },
    Case {
        name: "compute: workgroup memory",
        texture: r#"size: D2(8, 2), double_buffered: true, init: (material: (shader: "kernels.wgsl", pass: "ramp")),
            material: (shader: "kernels.wgsl", pass: "turn_rows")"#,
        red: |x, y, _| 7.0 - x + 8.0 * y,
        ..KERNEL
    },
    Case {
        name: "compute: a double-buffered buffer",
        texture: r#"size: D2(6, 1), material: (shader: "kernels.wgsl", pass: "weights", inputs: {"beads": Buffer("b")})"#,
        buffers: r#""b": (count: 8, double_buffered: true, init: (material: (shader: "kernels.wgsl", pass: "string")),
            material: (shader: "kernels.wgsl", pass: "join"))"#,
        frames: 2,
        red: |x, _, _| 4.0 * x + 4.0,
        ..KERNEL
    },
    Case {
        name: "compute: atomics",
        texture: SHOWS_TALLIES,
        buffers: r#""b": (count: 8, material: (shader: "kernels.wgsl", pass: "count", passes: {"count": (threads: 803)}))"#,
        red: |x, _, _| 100.0 + inside(x, 0, 3),
        ..KERNEL
    },
    Case {
        name: "compute: counted threads",
        texture: SHOWS_TALLIES,
        buffers: r#""n": (count: 1, init: (values: [85])),
            "b": (count: 8, material: (shader: "kernels.wgsl", pass: "count", passes: {"count": (threads: Count("n"))}))"#,
        red: |x, _, _| 10.0 + inside(x, 0, 5),
        ..KERNEL
    },
    Case {
        name: "compute: counted points",
        texture: r#"size: D2(8, 1), material: (shader: "kernels.wgsl", pass: "mark",
            passes: {"mark": (scatter: (vertex: "put", mesh: Points(Count("n"))))})"#,
        buffers: r#""n": (count: 1, init: (values: [5]))"#,
        red: |x, _, _| 5.0 * inside(x, 0, 5),
        ..KERNEL
    },
];
