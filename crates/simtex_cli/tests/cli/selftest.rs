//! `simtex selftest`.

use simtex::Gpu;

use crate::support::{Folder, assert_has};

#[test]
fn every_scene_passes_and_the_report_names_the_adapter() {
    let (info, folder) = (Gpu::headless().unwrap().adapter().get_info(), Folder::new());
    let report = folder.run("selftest").ok().stdout;
    assert_has(&report, &[env!("CARGO_PKG_VERSION"), &info.name, info.driver_info.trim(), " 0 failed"]);
    assert!(report.lines().filter(|line| line.ends_with(" ok")).count() >= 36, "{report}");
    assert!(folder.names().is_empty(), "it writes no file");
}

#[test]
fn a_word_picks_scenes() {
    let folder = Folder::new();
    assert_has(&folder.run("selftest scatter").ok().stdout, &["scatter, grid", "\n2 passed"]);
    folder.run("selftest abacus").fails(1, &["`abacus`"]);
    folder.run_without_gpu("selftest").fails(1, &["no GPU adapter"]);
}
