//! `simtex info`, and the choice of adapter.

use simtex::{FORMATS, FormatUse, Gpu};

use crate::support::{Folder, Run, SIMTEX, assert_has};

#[test]
fn it_marks_the_chosen_adapter_and_lists_what_each_format_can_do() {
    let (gpu, text) = (Gpu::headless().unwrap(), Folder::new().run("info").ok().stdout);
    assert_has(&text, &[&format!("\n* {}", gpu.adapter().get_info().name)]);
    let rows: Vec<Vec<&str>> = text.lines().map(|line| line.split_whitespace().collect()).collect();
    for &format in FORMATS {
        let name = format!("{format:?}");
        let [render, filter, blend] = [FormatUse::Render, FormatUse::Filter, FormatUse::Blend]
            .map(|usage| if gpu.supports(format, usage) { "yes" } else { "-" });
        assert!(rows.contains(&vec![&name, render, filter, blend]), "{name} in:\n{text}");
    }
    assert!(rows.contains(&vec!["R32Uint", "yes", "-", "-"]), "{text}");
}

#[test]
fn with_no_adapter_it_says_what_to_install() {
    let folder = Folder::with_count();
    for words in ["info", "render count.ron"] {
        folder.run_without_gpu(words).fails(1, &["no GPU adapter", "mesa-vulkan-drivers"]);
    }
    assert_eq!(folder.names(), ["count.ron", "count.wgsl"]);
}

#[test]
fn a_wrong_adapter_name_lists_the_right_ones() {
    let name = Gpu::headless().unwrap().adapter().get_info().name;
    Run::of(Folder::new().command(SIMTEX).arg("info").env("WGPU_ADAPTER_NAME", "abacus"))
        .fails(1, &["abacus", &name]);
}

#[cfg(target_os = "linux")]
#[test]
fn opengl_renders_32_bit_floats_and_nothing_is_said_of_wayland() {
    let folder = Folder::new();
    folder.write(
        "float.ron",
        r#"(textures: {"t": (size: D2(1, 1), format: R32Float, init: (color: (0.1, 0, 0)))})"#,
    );
    for backend in ["gl", "vulkan"] {
        let mut command = folder.command(SIMTEX);
        command.args(["render", "float.ron", "--out", "t.npy"]).env("WGPU_BACKEND", backend);
        let run = Run::of(command.env_remove("MESA_EXTENSION_OVERRIDE").env_remove("XDG_RUNTIME_DIR")).ok();
        assert!(!run.stderr.contains("error"), "{}", run.stderr);
        assert_eq!(folder.texel("t.npy")[0], f64::from(0.1f32));
    }
}
