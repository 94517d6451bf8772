//! Working on a scene while it runs.

use super::display::{Color, Point, Screen};
use super::window::{CANVAS, FIRST_INIT_PARAM_FIELD, MIDDLE, Window, near_middle, shows_error};
use crate::support::{Folder, png};

const SCENE: &str = r#"(textures: {
    "height": (
        size: D2(64, 64), format: Rgba16Float, double_buffered: true,
        material: (shader: "pond.wgsl", pass: "wave"),
    ),
    "water": (
        size: D2(64, 64), format: Rgba8Unorm,
        material: (
            shader: "pond.wgsl", pass: "shade", params: {"sky": (0, 0, 1)},
            inputs: {"height": Texture("height"), "bank": Raw("bank.png")},
        ),
    ),
})"#;

/// A drop makes waves, and leaves a stain that only the state remembers. Strips along the top show a param,
/// an import, an image and a constant.
const SHADER: &str = "import package::colors::REED;
@group(1) @binding(0) var<uniform> sky: vec3f;
@group(1) @binding(1) var height: texture_2d<f32>;
@group(1) @binding(2) var bank: texture_2d<f32>;

@fragment fn wave(in: Fragment) -> @location(0) vec4f {
    let here = previous_load(in, vec2i(0, 0));
    let around = previous_load(in, vec2i(1, 0)) + previous_load(in, vec2i(-1, 0))
        + previous_load(in, vec2i(0, 1)) + previous_load(in, vec2i(0, -1));
    return vec4f(0.25 * around.r + here.r - here.g, here.r, here.b, 0.0);
}
@fragment fn drop(in: Fragment) -> @location(0) vec4f {
    return previous_load(in, vec2i(0, 0)) + vec4f(1.0, 1.0, 1.0, 0.0);
}
@fragment fn shade(in: Fragment) -> @location(0) vec4f {
    let here = textureLoad(height, crt_texel(in).xy, 0);
    var strips = array(sky, REED, textureLoad(bank, vec2i(0), 0).rgb, vec3f(0.2, 0.2, 0.2));
    if in.uv.y < 0.2 { return vec4f(strips[u32(4.0 * in.uv.x)], 1.0); }
    if here.b > 0.0 { return vec4f(1.0, 0.0, 0.0, 1.0); }
    return vec4f(select(vec3f(0.0, 0.2, 0.4), vec3f(0.6, 0.8, 1.0), abs(here.r) > 1e-4), 1.0);
}
";

const CALM: Color = [0, 51, 102];
const WAVE: Color = [153, 204, 255];
const STAIN: Color = [255, 0, 0];

fn strip(index: i32) -> Point {
    near_middle(100 * index - 150, -170)
}

fn pond() -> Folder {
    let folder = Folder::new();
    folder.write("pond.ron", SCENE).write("pond.wgsl", SHADER).write("bank.png", png([90, 60, 30]));
    folder.write("colors.wgsl", "const REED = vec3f(0.0, 0.6, 0.0);");
    folder
}

#[test]
fn a_click_moves_the_water_and_the_state_outlasts_editing_breaking_and_mending_the_shader() {
    let folder = pond();
    let window = Window::open(&folder, "pond.ron --fps 480");
    let (far, second) = (near_middle(150, 0), near_middle(-100, -60));
    window.see("calm water", |screen| screen.is(MIDDLE, CALM) && screen.is(far, CALM));

    window.click(MIDDLE);
    window.input("mousemove 500 2");
    window.see("waves far from the click", |screen| screen.is(MIDDLE, STAIN) && screen.is(far, WAVE));

    folder.write("pond.wgsl", SHADER.replace("0.2, 0.2, 0.2", "1.0, 1.0, 0.0"));
    window.see("the edit", |screen| screen.is(strip(3), [255, 255, 0]) && screen.is(MIDDLE, STAIN));

    window.answer("pond.wgsl:17:", || {
        window.save_by_rename("pond.wgsl", SHADER.replace("0.2, 0.2, 0.2", "oops"))
    });
    window.see("the error", |screen| shows_error(screen) && !screen.find([255; 3], CANVAS).is_empty());
    window.click(second);
    window.input("mousemove 500 2");
    window.see("the last good shader running", |screen| {
        shows_error(screen) && screen.is(second, STAIN) && screen.is(strip(3), [255, 255, 0])
    });

    window.save_by_rename("pond.wgsl", SHADER.replace("0.2, 0.2, 0.2", "0.0, 1.0, 1.0"));
    window.see("the fixed shader, and both stains", |screen| {
        let has_state = screen.is(MIDDLE, STAIN) && screen.is(second, STAIN);
        !shows_error(screen) && screen.is(strip(3), [0, 255, 255]) && has_state
    });

    window.input("key r");
    window.see("a fresh start", |screen| [MIDDLE, second, far].iter().all(|&point| screen.is(point, CALM)));
    window.quit();
}

#[test]
fn imports_images_and_the_scene_reload_while_paused_and_keep_the_state() {
    let folder = pond();
    let window = Window::open(&folder, "pond.ron --paused");
    window.see("calm water", |screen| screen.is(MIDDLE, CALM));
    window.drag(1, near_middle(-120, -40), near_middle(120, -40));
    window.input("mousemove 500 2");
    let has_stroke = |screen: &Screen| (-110..100).all(|x| screen.is(near_middle(x, -40), STAIN));
    let see_strip = |what, index, color| {
        window
            .see(what, |screen| screen.is(strip(index), color) && has_stroke(screen) && !shows_error(screen))
    };
    see_strip("an unbroken stroke", 1, [0, 153, 0]);

    window.save_by_rename("colors.wgsl", "const REED = vec3f(0.4, 1.0, 0.4);\n");
    see_strip("the new import", 1, [102, 255, 102]);
    window.save_by_rename("bank.png", png([200, 150, 100]));
    see_strip("the new image", 2, [200, 150, 100]);

    window.answer("pond.ron:3:", || window.save_by_rename("pond.ron", SCENE.replace("Rgba16Float", "Rgba")));
    window.see("the scene's error", |screen| shows_error(screen) && has_stroke(screen));
    window.save_by_rename("pond.ron", SCENE.replace("(0, 0, 1)", "(1, 0.6, 0)"));
    let screen = see_strip("the new param", 0, [255, 153, 0]);
    assert!(screen.is(near_middle(0, 0), CALM), "time passed while it was paused");
}

#[test]
fn a_scene_with_a_bad_setting_waits_until_its_shader_catches_up() {
    let folder = pond();
    let window = Window::open(&folder, "pond.ron");
    window.see("calm water", |screen| screen.is(MIDDLE, CALM));
    let scene = SCENE.replace("\"sky\": (0, 0, 1)", "\"dusk\": (1, 0, 1)");
    window.answer("`dusk`", || window.save_by_rename("pond.ron", scene));
    window.click(MIDDLE);
    window.input("mousemove 500 2");
    window.see("the last good scene running", |screen| shows_error(screen) && screen.is(MIDDLE, STAIN));
    window.save_by_rename("pond.wgsl", SHADER.replace("sky", "dusk"));
    window.see("the new scene", |screen| {
        !shows_error(screen) && screen.is(strip(0), [255, 0, 255]) && screen.is(MIDDLE, STAIN)
    });
}

#[test]
fn a_texture_that_is_only_initialised_shows_edits_and_has_its_params_reflected() {
    let folder = Folder::new();
    let shader = "@group(1) @binding(0) var<uniform> level: u32;
        @fragment fn fill(in: Fragment) -> @location(0) vec4f { return vec4f(f32(level) / 255.0); }";
    let init = r#"(material: (shader: "a.wgsl", params: {"level": 100}))"#;
    folder.write("a.ron", format!("(textures: {{\"a\": (size: D2(4, 4), format: R8Unorm, init: {init})}})"));
    let window = Window::open(folder.write("a.wgsl", shader), "a.ron");
    window.see("the fill", |screen| screen.is(MIDDLE, [100; 3]));
    window.save_by_rename("a.wgsl", shader.replace("f32(level)", "f32(2 * level)"));
    window.see("the edit", |screen| screen.is(MIDDLE, [200; 3]));
    // An integer param rounds what is typed.
    window.enter(FIRST_INIT_PARAM_FIELD, "24.8");
    window.see("the tuned fill", |screen| screen.is(MIDDLE, [50; 3]));
}

#[test]
fn a_shader_that_is_missing_at_the_start_runs_once_it_is_there() {
    let folder = pond();
    std::fs::remove_file(folder.path("pond.wgsl")).unwrap();
    let window = Window::open(&folder, "pond.ron");
    window.see("the error", shows_error);
    window.save_by_rename("pond.wgsl", SHADER);
    window.see("the water", |screen| screen.is(MIDDLE, CALM) && !shows_error(screen));
}
