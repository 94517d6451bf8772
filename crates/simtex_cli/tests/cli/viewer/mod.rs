//! Drives the real `simtex view` on a virtual X display: `xdotool` is the hand, and the frame buffer the eye.

mod buffers;
mod controls;
mod display;
mod effects;
mod pictures;
mod reload;
mod window;

use crate::support::{Folder, Run, SIMTEX};

#[test]
fn with_no_display_it_says_so_and_points_to_render() {
    let folder = Folder::with_count();
    let parts = ["no display", "simtex render count.ron"];
    assert!(!folder.run("view count.ron").fails(1, &parts).stderr.contains(".rs:"));
    let mut dead = folder.command(SIMTEX);
    dead.args(["view", "count.ron"]).env("WAYLAND_DISPLAY", folder.path("gone"));
    Run::of(&mut dead).fails(1, &parts).fails(1, &["WAYLAND_DISPLAY="]);
}

#[test]
fn a_scene_that_cannot_be_read_opens_no_window() {
    Folder::new().write("a.ron", "(textures: {\n)").run("view a.ron").fails(1, &["a.ron:2"]);
}
