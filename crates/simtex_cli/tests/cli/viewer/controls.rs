//! The clock, requests, tuning and exports.

use super::window::{FIRST_CARD, FIRST_PARAM_FIELD, MIDDLE, PERIOD_FIELD, STATUS_BAR, Window};
use crate::support::{COUNT_RON, Folder, png};
use crate::warnings::{mistakes, told};

/// Exports the texture on show until its count is as wanted, and returns the file's name.
#[track_caller]
fn count_becomes(window: &Window, folder: &Folder, is_wanted: impl Fn(f64) -> bool) -> String {
    let export = || window.answer("wrote ", || window.input("key e"));
    window.wait_for("the count", || Some(export()).filter(|name| is_wanted(folder.texel(name)[0])))
}

#[test]
fn step_update_initialise_restart_and_play_do_just_that() {
    let folder = Folder::with_count();
    let window = Window::open(&folder, "count.ron --paused --set count.rate=2");
    window.click(FIRST_CARD);
    for (keys, count, frame) in [("", 2.0, 0), ("s s", 6.0, 2), ("u", 8.0, 2), ("i", 0.0, 2), ("r", 2.0, 0)] {
        keys.split_whitespace().for_each(|key| window.input(&format!("key {key}")));
        let name = count_becomes(&window, &folder, |now| now == count);
        assert!(name.starts_with(&format!("count_{frame:04}")), "{name} after {keys:?}");
    }
    window.input("key space");
    count_becomes(&window, &folder, |now| now > 10.0);
}

#[test]
fn an_export_overwrites_neither_an_input_nor_another_export() {
    let folder = Folder::new();
    let scene = r#"(textures: {"../a": (
        size: D2(8, 8), format: Rgba8Unorm, init: (texture: Raw("___a_0000.png"), color: (0.5, 0.5, 0.5, 1)),
    )})"#;
    folder.write("a.ron", scene).write("___a_0000.png", png([200; 3]));
    let window = Window::open(&folder, "a.ron --paused");
    let names = [(); 2].map(|()| window.answer("wrote ", || window.input("key p")));
    assert_eq!(names, ["___a_0000-2.png", "___a_0000-3.png"]);
    assert_eq!((folder.level(&names[0]), folder.read("___a_0000.png")), (100, png([200; 3])));
}

#[test]
fn tuned_values_run_copy_out_as_ron_and_stay_until_the_file_changes_them() {
    let folder = Folder::with_count();
    let scene = COUNT_RON.replace("frames: 3,", "output: \"count\",");
    folder.write("count.ron", &scene);
    let window = Window::open(&folder, "count.ron --paused");
    window.enter(FIRST_PARAM_FIELD, "2.5");
    window.enter(PERIOD_FIELD, "0.01");
    window.input("key s");
    count_becomes(&window, &folder, |count| count == 3.5);

    let copy = || window.answer("params: ", || window.input("key t"));
    let update = window.answer("update: ", || assert_eq!(copy(), "{\"rate\": 2.5},"));
    let pasted = scene.replace("{\"rate\": 1}", &copy()).replace("true,", &format!("true, update: {update}"));
    folder.write("pasted.ron", pasted).run("render pasted.ron --frames 4 --fps 200 --out a.npy").ok();
    assert_eq!(folder.texel("a.npy")[0], 5.0);

    window.answer("reloaded", || window.save_by_rename("count.ron", format!("// A remark.\n{scene}")));
    window.input("key r");
    count_becomes(&window, &folder, |count| count == 2.5);
    window.answer("reloaded", || {
        window.save_by_rename("count.ron", scene.replace("\"rate\": 1", "\"rate\": 7"))
    });
    assert_eq!(copy(), "{\"rate\": 7},");
}

#[test]
fn the_value_under_the_pointer_follows_the_texel() {
    const RED_VALUE: [u8; 3] = [255, 150, 140];
    let folder = Folder::with_count();
    let window = Window::open(&folder, "count.ron --paused");
    window.input(&format!("mousemove {} {}", MIDDLE[0], MIDDLE[1]));
    let first = window.see("a value", |screen| !screen.find(RED_VALUE, STATUS_BAR).is_empty());
    let first = first.find(RED_VALUE, STATUS_BAR);
    window.input("key s");
    window
        .see("another value", |screen| ![&first, &Vec::new()].contains(&&screen.find(RED_VALUE, STATUS_BAR)));
    window.input("key r");
    window.see("the first value again", |screen| screen.find(RED_VALUE, STATUS_BAR) == first);
}

#[test]
fn each_warning_is_told_once() {
    let folder = mistakes();
    let window = Window::open(&folder, "a.ron");
    window.wait_for("every warning", || told(&window.log()).iter().all(|&count| count > 0).then_some(()));
    window.answer("wrote ", || window.input("key e"));
    assert_eq!(told(&window.log()), [1; 8]);
}
