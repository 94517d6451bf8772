//! Buffers, as cards and as tables.

use super::display::Screen;
use super::window::{BAD_NUMBER, MEMBER_NAME, MIDDLE, TABLE, Window, shows_error};
use crate::support::{Folder, assert_has};

/// The agents from 30 to 39 have a NaN, which is past the table's first page.
const SHADER: &str = "struct Agent { id: u32, place: vec2f }
    @group(1) @binding(0) var<storage, read_write> own: array<Agent>;
    @group(1) @binding(1) var<storage, read> crowd: array<Agent>;
    @group(1) @binding(2) var<uniform> gain: f32;
    @compute @workgroup_size(64) fn fill(@builtin(global_invocation_id) id: vec3u) {
        let odd = bitcast<f32>(select(0u, 0x7fc00000u, id.x / 10u == 3u));
        own[id.x] = Agent(id.x, vec2f(gain * f32(id.x), odd));
    }
    @fragment fn show(in: Fragment) -> @location(0) vec4f { return vec4f(crowd[20].place.x / 255.0, 0.0, 0.0, 1.0); }";

const SCENE: &str = r#"(
    buffers: {"crowd": (count: 1000, material: (shader: "a.wgsl", params: {"gain": 5}))},
    textures: {"shown": (size: D2(8, 8), format: Rgba8Unorm, material: (shader: "a.wgsl", inputs: {"crowd": Buffer("crowd")}))},
)"#;

fn shows_table(screen: &Screen) -> bool {
    !screen.find(MEMBER_NAME, TABLE).is_empty()
}

fn shows_nan(screen: &Screen) -> bool {
    !screen.find(BAD_NUMBER, TABLE).is_empty()
}

#[test]
fn a_buffer_is_a_table_that_pages_and_is_copied_exported_and_reloaded() {
    let folder = Folder::new();
    folder.write("a.wgsl", SHADER).write("a.ron", SCENE);
    let window = Window::open(&folder, "a.ron --paused");
    window.see("the texture", |screen| screen.is(MIDDLE, [100, 0, 0]));
    window.input("key Up");
    window.see("the first page", |screen| shows_table(screen) && !shows_nan(screen));
    window.input("key Right");
    window.see("the second page", shows_nan);

    window.answer("copied", || window.input("key t"));
    assert_has(&window.log(), &["// \"crowd\"", "\"gain\": 5"]);
    let exported = window.answer("wrote ", || window.input("key e"));
    folder.run("render a.ron --frames 1 --out crowd=crowd.npy").ok();
    assert_eq!((exported.as_str(), folder.read(&exported)), ("crowd_0000.npy", folder.read("crowd.npy")));

    // The page that was on show is past the new end.
    window.answer("reloaded a.ron", || window.save_by_rename("a.ron", SCENE.replace("1000", "21")));
    window.see("a shorter table", |screen| shows_table(screen) && !shows_nan(screen) && !shows_error(screen));
    window.quit();
}
