use simtex::wgpu::TextureSampleType;
use simtex::*;

use crate::rig::*;

/// Each of 6 layers, which GL would take for a cube if it were left to guess.
const SHAPES: [(&str, &str); 4] = [
    ("D2(3, 2)", "previous_load(in, vec2i(0))"),
    ("Cube(2)", "previous_sample(in.direction)"),
    ("D3(3, 2, 2)", "previous_load(in, vec3i(0))"),
    ("Array(2, 2, 6)", "previous_load(in, vec2i(0))"),
];

/// The WGSL type of a format, what one step stands for, and the error that storing it twice may add.
fn numbers(format: TextureFormat) -> (&'static str, f64, f64) {
    match format.sample_type(None, None) {
        Some(TextureSampleType::Uint) => ("u32", 1.0, 0.0),
        Some(TextureSampleType::Sint) => ("i32", -1.0, 0.0),
        _ if format == TextureFormat::Rg11b10Ufloat => ("f32", 1.0 / 15.0, 0.03),
        _ => ("f32", 1.0 / 15.0, 0.012),
    }
}

#[test]
fn every_renderable_format_and_shape_initialises_updates_and_exports() {
    let renderable: Vec<_> =
        FORMATS.iter().copied().filter(|&format| GPU.supports(format, FormatUse::Render)).collect();
    assert!(renderable.len() >= 28, "only {renderable:?}");
    for (size, read) in SHAPES {
        let mut rig = Rig::single("size: D2(1, 1)");
        for &format in &renderable {
            let (scalar, step, tolerance) = numbers(format);
            // Alpha has two bits in some formats, so it is 0 and then 1.
            let shader = format!(
                "@fragment fn start(in: Fragment) -> @location(0) vec4<{scalar}> {{
                    return vec4<{scalar}>(vec4f(vec3f(crt_texel(in)) * {step:?}, 0.0));
                }}
                @fragment fn add(in: Fragment) -> @location(0) vec4<{scalar}> {{
                    return {read} + vec4<{scalar}>(vec4f(vec3f(2.0, 4.0, 6.0) * {step:?}, 1.0));
                }}"
            );
            rig.write(&format!("{scalar}.wgsl"), shader);
            let common = format!("size: {size}, format: {format:?}, sampler: (filter: Point)");
            let scene = format!(
                r#"(textures: {{"{format:?}": ({common}, double_buffered: true,
                   init: (material: (shader: "{scalar}.wgsl")), material: (shader: "{scalar}.wgsl", pass: "add"))}})"#
            );
            let root = rig.0.spawn(&Scene::parse(scene, "test.ron").unwrap());
            let texels = rig.run(1).texels(&format!("{format:?}"));
            rig.world().despawn(root);
            for (place @ [x, y, z], found) in places(texels.size()).zip(texels.iter()) {
                let mut expected = [x + 2, y + 4, z + 6, 0].map(|count| f64::from(count) * step);
                expected[usize::from(format.components()).min(3)..]
                    .copy_from_slice(&[0.0, 0.0, 0.0, 1.0][usize::from(format.components()).min(3)..]);
                assert_near(found, expected, tolerance, (format, size, place));
            }

            // An export initialises another texture with the same texels.
            rig.write("export.npy", texels.encode(FileFormat::Npy).unwrap());
            let scene = format!(r#"(textures: {{"again": ({common}, init: (texture: Raw("export.npy")))}})"#);
            let root = rig.0.spawn(&Scene::parse(scene, "test.ron").unwrap());
            assert_eq!(rig.run(1).texels("again").bytes(), texels.bytes(), "{format:?} {size}");
            rig.world().despawn(root);
        }
    }
}

#[test]
fn a_format_that_cannot_be_used_as_asked_is_refused_with_one_that_can() {
    Rig::single(
        r#"size: D2(2, 2), format: R32Uint, material: (shader: "s.wgsl", passes: {"one": (blend: Add)})"#,
    )
    .with("s.wgsl", "@fragment fn one(in: Fragment) -> @location(0) vec4u { return vec4u(1); }")
    .fail(&["\"t\"", "cannot blend R32Uint", "use R"]);
    let mut rig = Rig::single("size: D2(2, 2)");
    rig.edit::<SimTexture>("t").format = TextureFormat::Bc1RgbaUnorm;
    rig.fail(&["cannot render to Bc1RgbaUnorm", "use R"]);
}

#[test]
fn a_device_without_features_refuses_to_filter_32_bit_floats() {
    // On GL, a second device on the shared adapter would take the first one's context with it.
    let own = Gpu::headless().unwrap();
    let adapter = own.adapter();
    let (device, queue) =
        pollster::block_on(adapter.request_device(&wgpu::DeviceDescriptor {
            required_limits: adapter.limits(),
            ..Default::default()
        }))
        .unwrap();
    let bare = Simulation::new(&Gpu::new(adapter, &device, &queue));
    let texture = r#"size: D2(2, 2), format: R32Float, double_buffered: true, material: (shader: "basic.wgsl", pass: "flip")"#;
    let mut rig = Rig::on(bare, &single(texture));
    rig.fail(&["cannot filter R32Float", "R16Float", "Point"]);
    rig.edit::<SimTexture>("t").sampler.filter = Filter::Point;
    assert!(rig.run(1).get::<Status>("t").is_running());
}
