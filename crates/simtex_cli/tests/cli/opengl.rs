//! Older versions of OpenGL, and ANGLE, as Mesa can stand in for them.

use crate::support::{Folder, Run, SIMTEX};

const DRIVERS: [&[(&str, &str)]; 3] = [
    &[
        ("MESA_GL_VERSION_OVERRIDE", "3.3"),
        ("MESA_GLSL_VERSION_OVERRIDE", "330"),
        ("MESA_EXTENSION_OVERRIDE", "-GL_ARB_compute_shader"),
    ],
    &[("MESA_GL_VERSION_OVERRIDE", "4.3"), ("MESA_GLSL_VERSION_OVERRIDE", "430")],
    &[("force_gl_renderer", "ANGLE")],
];

#[test]
fn the_starter_gives_the_picture_that_vulkan_does() {
    let folder = Folder::new();
    folder.run("new .").ok();
    let render = |backend, driver: &[(&str, &str)]| {
        let mut command = folder.command(SIMTEX);
        command.args(["render", "ripples.ron", "--frames", "12"]).env("WGPU_BACKEND", backend);
        Run::of(command.envs(driver.iter().copied())).ok();
        folder.image("ripples.png")
    };
    let expected = render("vulkan", &[]);
    for driver in DRIVERS {
        let found = render("gl", driver);
        let differs = found.bytes().iter().zip(expected.bytes()).filter(|(a, b)| a.abs_diff(**b) > 2).count();
        assert!(differs < expected.bytes().len() / 1000, "{driver:?}: {differs} channels differ");
    }
}
