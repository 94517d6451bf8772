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
