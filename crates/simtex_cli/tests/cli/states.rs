//! `render --save-state` and `--load-state`.

use crate::support::{COUNT_RON, Folder};

#[test]
fn a_render_goes_on_from_a_state_as_if_unbroken() {
    let folder = Folder::with_count();
    folder.run("render count.ron --frames 7 --out count=whole.npy").ok();
    folder.run("render count.ron --frames 3 --save-state game.state").ok();
    folder.run("render count.ron --frames 2 --load-state game.state --save-state game.state").ok();
    folder.run("render count.ron --frames 2 --load-state game.state --every 1 --out count=%d.npy").ok();
    assert_eq!((folder.texel("5.npy")[0], folder.read("6.npy")), (6.0, folder.read("whole.npy")));
}

#[test]
fn a_bad_state_is_refused_and_nothing_is_written() {
    let folder = Folder::with_count();
    folder.write("other.ron", COUNT_RON.replace("D2(4, 4)", "D2(4, 2)"));
    folder.run("render other.ron --out other.npy --save-state other.state").ok();
    let foreign = folder.read("other.state");
    folder.write("cut.state", &foreign[..foreign.len() - 9]).write("kept.state", "mine");
    let names = folder.names();
    for (file, words) in [
        ("other.state", "D2(4, 2)"),
        ("cut.state", "cut short"),
        ("other.npy", "not a simtex state"),
        ("none.state", "cannot read"),
    ] {
        folder
            .run(&format!("render count.ron --load-state {file} --save-state kept.state"))
            .fails(1, &[file, words]);
    }
    folder.run("render count.ron --save-state count.wgsl").fails(1, &["would overwrite"]);
    folder.run("render other.ron --load-state other.state --stats other.state").fails(1, &["other.state"]);
    assert_eq!(
        (folder.names(), folder.read("kept.state"), folder.read("other.state")),
        (names, b"mine".to_vec(), foreign)
    );
}
