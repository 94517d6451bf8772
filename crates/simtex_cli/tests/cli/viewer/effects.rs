//! Scenes that declare params, and scenes within scenes.

use super::window::{
    CARDS, DECLARED_PARAM_FIELD, EFFECT_FRAME, FIRST_PRESET, MIDDLE, Window, near_middle, shows_error,
};
use crate::support::Folder;

const SHADER: &str = "@group(1) @binding(0) var<uniform> color: vec4f;
    @fragment fn keep(in: Fragment) -> @location(0) vec4f {
        return vec4f(color.rg / 255.0, previous_load(in, vec2i(0, 0)).b, 1.0);
    }
    @fragment fn wipe(in: Fragment) -> @location(0) vec4f { return vec4f(); }
    @fragment fn stain(in: Fragment) -> @location(0) vec4f { return vec4f(color.rg / 255.0, 1.0, 1.0); }
    @fragment fn cursor(in: Fragment) -> @location(0) vec4f {
        return vec4f(step(distance(in.uv, color.xy), 0.1), color.z, 0.0, 1.0);
    }";

const INNER: &str = r#"(
    params: {"red": (default: 0)},
    brush: (texture: "paper", pass: "stain"),
    textures: {"paper": (
        size: D2(64, 64), format: Rgba8Unorm, double_buffered: true,
        material: (shader: "a.wgsl", params: {"color": (Param("red"), 50, 0, 0)}),
    )},
)"#;

const OUTER: &str = r#"(
    params: {"share": (default: 2)},
    presets: {"quarter": {"share": 4}},
    effects: {"fx": (scene: "inner.ron", params: {"red": Expr("200 / share")})},
)"#;

fn folder() -> Folder {
    let folder = Folder::new();
    folder.write("a.wgsl", SHADER).write("inner.ron", INNER).write("outer.ron", OUTER);
    folder
}

#[test]
fn params_and_presets_are_tuned_and_a_bad_value_leaves_the_last_good_one() {
    let folder = folder();
    let window = Window::open(&folder, "outer.ron");
    window.see("the effect", |screen| {
        screen.is(MIDDLE, [100, 50, 0]) && screen.find(EFFECT_FRAME, CARDS).len() > 1000
    });
    window.enter(DECLARED_PARAM_FIELD, "1");
    window.see("the tuned value", |screen| screen.is(MIDDLE, [200, 50, 0]));
    window.enter(DECLARED_PARAM_FIELD, "0");
    window.see("the error", |screen| shows_error(screen) && screen.is(MIDDLE, [200, 50, 0]));
    window.click(FIRST_PRESET);
    window.see("the preset", |screen| !shows_error(screen) && screen.is(MIDDLE, [50, 50, 0]));
}

#[test]
fn an_effects_brush_stamps_and_its_file_reloads_with_the_state_kept() {
    let folder = folder();
    let window = Window::open(&folder, "outer.ron");
    window.see("the effect", |screen| screen.is(MIDDLE, [100, 50, 0]));
    window.click(MIDDLE);
    window.input("mousemove 500 2");
    window.see("the stain", |screen| screen.is(MIDDLE, [100, 50, 255]));
    window.answer("inner.ron:5:", || window.save_by_rename("inner.ron", INNER.replace("size", "sise")));
    window.answer("reloaded inner.ron", || window.save_by_rename("inner.ron", INNER.replace("50", "150")));
    window.see("the edit", |screen| !shows_error(screen) && screen.is(MIDDLE, [100, 150, 255]));
}

#[test]
fn a_pointer_param_follows_the_pointer_and_its_button() {
    let folder = folder();
    let scene = r#"(params: {"mouse": (kind: Pointer)}, textures: {"a": (
        size: D2(64, 64), format: Rgba8Unorm,
        material: (shader: "cursor.wgsl", params: {"color": Param("mouse")}),
    )})"#;
    let (declaration, cursor) = (SHADER.lines().next().unwrap(), SHADER.rsplit("@fragment").next().unwrap());
    folder.write("cursor.ron", scene).write("cursor.wgsl", format!("{declaration} @fragment {cursor}"));
    let window = Window::open(&folder, "cursor.ron --paused");
    let [x, y] = near_middle(100, -100);
    window.input(&format!("mousemove {x} {y}"));
    window.see("a disc", |screen| screen.is([x + 20, y], [255, 0, 0]) && screen.is(MIDDLE, [0; 3]));
    window.input("mousedown 1");
    window.see("the button", |screen| screen.is(MIDDLE, [0, 255, 0]));
}
