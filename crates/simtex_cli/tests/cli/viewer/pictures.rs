//! How textures are shown.

use simtex::wgpu::TextureSampleType;
use simtex::{FORMATS, FormatUse, Gpu, TextureFormat};

use super::display::{Point, Screen};
use super::window::{CANVAS, CARDS, MIDDLE, Window, near_middle};
use crate::support::Folder;

/// In reading order.
fn quarters() -> [Point; 4] {
    [[-100, -100], [100, -100], [-100, 100], [100, 100]].map(|[x, y]| near_middle(x, y))
}

/// Lights one quarter of each layer: the next one in the next layer.
fn lamp_shader(scalar: &str) -> String {
    format!(
        "@group(1) @binding(0) var<uniform> first: u32;
        @fragment fn lamp(in: Fragment) -> @location(0) vec4<{scalar}> {{
            let quarter = u32(2.0 * in.uv.x) + 2u * u32(2.0 * in.uv.y);
            return vec4({scalar}(quarter == (first + in.layer) % 4u));
        }}"
    )
}

#[test]
fn every_format_and_each_layer_of_every_shape_shows_upright() {
    use TextureFormat::{R16Float, R32Uint, Rgba8Sint};
    let gpu = Gpu::headless().unwrap();
    // The layers to step through, and the one that is shown first.
    let shapes = [("Cube(8)", 6, 0), ("Array(8, 8, 2)", 2, 0), ("D3(8, 8, 3)", 2, 1)];
    let layered =
        shapes.into_iter().flat_map(|shape| [R16Float, R32Uint, Rgba8Sint].map(|format| (format, shape)));
    let flat = FORMATS.iter().filter(|&&format| gpu.supports(format, FormatUse::Render));
    let cases: Vec<_> = flat.map(|&format| (format, ("D2(8, 8)", 1, 0))).chain(layered).collect();

    // The lit quarter moves on with each key, so that no picture passes for the next.
    let (folder, mut textures, mut shown) = (Folder::new(), String::new(), 0);
    for (index, &(format, (size, layers, first_layer))) in cases.iter().enumerate() {
        let scalar = match format.sample_type(None, None) {
            Some(TextureSampleType::Uint) => "u32",
            Some(TextureSampleType::Sint) => "i32",
            _ => "f32",
        };
        folder.write(&format!("{scalar}.wgsl"), lamp_shader(scalar));
        let material =
            format!("(shader: \"{scalar}.wgsl\", params: {{\"first\": {}}})", shown + 4 - first_layer);
        textures += &format!("\"{index:02}\": (size: {size}, format: {format:?}, material: {material}),\n");
        shown += layers;
    }
    folder.write("all.ron", format!("(output: \"00\", textures: {{{textures}}})"));

    let window = Window::open(&folder, "all.ron --paused");
    let mut lit = (0..4).cycle();
    for (format, (size, layers, _)) in cases {
        let on = if format.components() == 2 { [255, 255, 0] } else { [255; 3] };
        for (layer, lit) in (0..layers).zip(&mut lit) {
            window.see(&format!("{size} {format:?}, picture {layer}"), |screen| {
                (0..4).all(|quarter| screen.is(quarters()[quarter], if quarter == lit { on } else { [0; 3] }))
            });
            window.input(if layer + 1 < layers { "key Right" } else { "key Down" });
        }
    }
    assert!(!window.log().contains("error"), "{}", window.log());
}

fn scene(texture: &str, expression: &str) -> Folder {
    let folder = Folder::new();
    let shader = format!(
        "@group(1) @binding(0) var<uniform> zero: u32;
        @fragment fn draw(in: Fragment) -> @location(0) vec4f {{ return {expression}; }}"
    );
    folder.write("a.ron", format!("(textures: {{\"a\": ({texture}, material: (shader: \"a.wgsl\"))}})"));
    folder.write("a.wgsl", shader);
    folder
}

#[test]
fn nans_and_infinities_are_marked_and_data_finds_its_range() {
    let bits = "array(0x7fc00000u, 0xff800000u, bitcast<u32>(-50.0f), bitcast<u32>(30.0f))";
    let expression = format!("vec4f(bitcast<f32>(zero | {bits}[crt_texel(in).x + 2 * crt_texel(in).y]))");
    let folder = scene("size: D2(2, 2), format: R16Float", &expression);
    let [nan, infinite, least, most] = quarters();
    let has = |screen: &Screen, color, [x, y]: Point| !screen.find(color, [x..x + 8, y..y + 1]).is_empty();
    Window::open(&folder, "a.ron").see("the marks, and -50 to 50 as black to white", |screen| {
        let is_marked = has(screen, [255, 0, 255], nan) && has(screen, [0, 255, 255], infinite);
        let thumbnail_is_marked = !screen.find([255, 0, 255], CARDS).is_empty();
        is_marked && thumbnail_is_marked && screen.is(least, [0; 3]) && screen.is(most, [204; 3])
    });
}

#[test]
fn each_channel_and_mip_can_be_shown() {
    let folder =
        scene("size: D2(2, 2), format: Rgba8Unorm, mips: Auto", "vec4f(0.8 * floor(2.0 * in.uv), 0.2, 1.0)");
    let window = Window::open(&folder, "a.ron");
    let [_, top_right, ..] = quarters();
    window.see("the colour", |screen| screen.is(top_right, [204, 0, 51]));
    for (keys, color) in
        [("c c", [204; 3]), ("c", [0; 3]), ("c", [51; 3]), ("c", [255; 3]), ("c m", [102, 102, 51])]
    {
        window.input(&format!("key {keys}"));
        window.see(&format!("{color:?}"), |screen| screen.is(top_right, color));
    }
}

#[test]
fn the_picture_zooms_and_pans_and_outlines_lie_on_its_zones() {
    const INK: [u8; 3] = [51, 102, 204];
    const OUTLINE: [u8; 3] = [255, 225, 40];
    let zones = "zone_space: Pixel, zones: [(center: (48, 24), size: (32, 16), rotation: 90)]";
    let folder =
        scene(&format!("size: D2(128, 64), format: Rgba8Unorm, {zones}"), "vec4f(0.2, 0.4, 0.8, 1.0)");
    let window = Window::open(&folder, "a.ron");
    let bounds = |screen: &Screen, color| {
        let points = screen.find(color, CANVAS);
        let along = |axis: usize| points.iter().map(move |point| point[axis]);
        Some([along(0).min()?, along(1).min()?, along(0).max()?, along(1).max()?])
    };
    let ink = |screen: &Screen| screen.find(INK, CANVAS).len();
    window.see("the zone", |screen| ink(screen) > 4000);
    window.input("key z");
    window.see("an outline around the zone", |screen| {
        let both = bounds(screen, INK).zip(bounds(screen, OUTLINE));
        both.is_some_and(|(ink, outline)| (0..4).all(|side| ink[side].abs_diff(outline[side]) <= 5))
    });

    window.input("key z 1");
    let before = bounds(&window.see("a pixel for each texel", |screen| ink(screen) == 32 * 16), INK).unwrap();
    window.input(&format!("mousemove {} {} mousedown 3", MIDDLE[0], MIDDLE[1]));
    // A pan starts once the viewer has seen the button down, so the hand keeps moving until it has.
    window.wait_for("the picture to follow the pointer", || {
        window.input("mousemove_relative 1 0");
        bounds(&window.see("", |_| true), INK).filter(|now| now[0] > before[0] && now[1] == before[1])
    });
    window.input(&format!("mouseup 3 mousemove {} {} click --repeat 5 4", MIDDLE[0], MIDDLE[1]));
    window.see("a larger picture", |screen| ink(screen) > 2 * 32 * 16);
}

#[test]
fn the_parts_that_are_awake_can_be_tinted() {
    let folder = Folder::new();
    let shader =
        "@fragment fn hold(in: Fragment) -> @location(0) vec4f { return previous_load(in, vec2i(0, 0)); }
        @fragment fn blink(in: Fragment) -> @location(0) vec4f {
            return vec4f(0.0, 0.0, 0.0, 1.0 - previous_load(in, vec2i(0, 0)).a);
        }";
    let scene = r#"(textures: {"a": (size: D2(1024, 1024), format: Rgba8Unorm, double_buffered: true,
        material: (shader: "a.wgsl"), zones: [(), (center: (0.25, 0.25), size: (0.2, 0.2), pass: "blink")])})"#;
    folder.write("a.wgsl", shader).write("a.ron", scene);
    let (window, [moving, .., calm]) = (Window::open(&folder, "a.ron"), quarters());
    for tint in [[0, 80, 40], [0; 3]] {
        window.see("the picture", |screen| screen.is(calm, [0; 3]));
        window.input("key a");
        window.see("the tint come and go", |screen| screen.is(moving, tint) && screen.is(calm, [0; 3]));
    }
}
