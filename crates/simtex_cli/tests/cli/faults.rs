//! A render that is cut short damages no file, and leaves none behind.

use std::process::Stdio;

use crate::support::{COUNT_RON, Folder, Process, Run, SIMTEX, wait_for};

const OLD: &[u8] = b"yesterday's render";

/// Runs `simtex` where no file may grow past so many blocks. Writes then fail as on a full disk.
fn run_with_room(folder: &Folder, blocks: u32, words: &str) -> Run {
    let script = format!("trap '' XFSZ; ulimit -f {blocks}; exec \"$0\" {words}");
    Run::of(folder.command("sh").args(["-c", &script, SIMTEX]).env("MESA_SHADER_CACHE_DISABLE", "true"))
}

#[test]
fn ctrl_c_and_termination_leave_existing_files_as_they_were() {
    for signal in ["INT", "TERM"] {
        let folder = Folder::with_count();
        folder.write("a.png", OLD).write("a.gif", OLD).write("a.json", OLD).write("frames/.keep", "");
        let before = folder.names();
        let flags =
            "--frames 1000000000 --every 50 --out a.png --out a.gif --out frames/%d.png --stats a.json";
        let mut command = folder.command(SIMTEX);
        command.args(["render", "count.ron"]).args(flags.split(' ')).stderr(Stdio::null());
        let mut render = Process(command.spawn().unwrap());
        wait_for("the first frame", || folder.path("frames/49.png").exists().then_some(()));
        render.signal(signal);
        assert_eq!(render.exit_status(), Some(130));
        assert_eq!(["a.png", "a.gif", "a.json"].map(|name| folder.read(name)), [OLD; 3]);
        assert_eq!((folder.names(), folder.level("frames/49.png")), (before, 50));
    }
}

#[test]
fn a_full_disk_leaves_existing_files_as_they_were_and_each_is_reported() {
    let folder = Folder::with_count();
    folder.write("count.ron", COUNT_RON.replace("D2(4, 4)", "D2(1024, 1024)"));
    folder.write("a.npy", OLD).write("b.npy", OLD);
    run_with_room(&folder, 8192, "render count.ron --frames 1 --out count=a.npy --out b.npy --out fits.png")
        .fails(1, &["a.npy", "b.npy", "wrote fits.png"]);
    assert_eq!(["a.npy", "b.npy"].map(|name| folder.read(name)), [OLD; 2]);
    assert_eq!(folder.names(), ["a.npy", "b.npy", "count.ron", "count.wgsl", "fits.png"]);
}

#[test]
fn new_on_a_full_disk_leaves_nothing_in_the_way_of_the_next_try() {
    let folder = Folder::new();
    run_with_room(&folder, 0, "new .").fails(1, &["cannot write", "ripples"]);
    assert!(folder.names().is_empty());
    folder.run("new .").ok();
}

#[test]
fn a_reader_that_has_left_is_no_error() {
    let folder = Folder::with_count();
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    Run::of(folder.command(SIMTEX).args(["plan", "count.ron"]).stdout(writer)).ok();
}
