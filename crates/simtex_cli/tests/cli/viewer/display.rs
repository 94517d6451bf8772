//! An Xvfb of the test's own, and pictures of its screen.

use std::io::{BufRead, BufReader};
use std::ops::Range;
use std::process::{Command, Stdio};

use crate::support::{Folder, Process};

pub type Color = [u8; 3];
pub type Point = [i32; 2];

/// The viewer fills a screen as small as this.
pub const SIZE: Point = [1000, 600];

pub struct Display {
    pub name: String,
    server: Process,
    folder: Folder,
}

impl Display {
    pub fn start() -> Self {
        let folder = Folder::new();
        let mut command = Command::new("Xvfb");
        // `-r` turns off key repeat, which a busy machine would set off by releasing a key late.
        command.args(["-displayfd", "1", "-nolisten", "tcp", "-noreset", "-nocursor", "-r", "-screen", "0"]);
        command.arg(format!("{}x{}x24", SIZE[0], SIZE[1])).arg("-fbdir").arg(folder.path(""));
        let server = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn();
        let mut server = Process(server.expect("the viewer's tests need Xvfb: `apt install xvfb`"));
        // It picks a free number, and prints it once it is ready.
        let mut number = String::new();
        BufReader::new(server.0.stdout.as_mut().unwrap()).read_line(&mut number).unwrap();
        assert!(!number.trim().is_empty(), "Xvfb did not start");
        Self { name: format!(":{}", number.trim()), server, folder }
    }

    /// What it prints, if it succeeds.
    pub fn xdotool(&self, words: &str) -> Option<String> {
        let output = Command::new("xdotool").args(words.split(' ')).env("DISPLAY", &self.name).output();
        let output = output.expect("the viewer's tests need xdotool: `apt install xdotool`");
        output.status.success().then(|| String::from_utf8_lossy(&output.stdout).trim().to_owned())
    }

    pub fn screen(&self) -> Screen {
        // An XWD file: a header of big-endian words, a colour table, and the rows.
        let mut file = self.folder.read("Xvfb_screen0");
        let word = |index: usize| u32::from_be_bytes(file[4 * index..][..4].try_into().unwrap()) as usize;
        let (header, byte_order, bits, stride, colors) = (word(0), word(7), word(11), word(12), word(19));
        assert_eq!((byte_order, bits), (0, 32));
        Screen { rows: file.split_off(header + 12 * colors), stride }
    }
}

impl Drop for Display {
    fn drop(&mut self) {
        // Asked nicely, it removes its socket.
        self.server.signal("TERM");
        _ = self.server.0.wait();
    }
}

pub struct Screen {
    rows: Vec<u8>,
    stride: usize,
}

/// Columns and rows.
pub type Area = [Range<i32>; 2];

impl Screen {
    pub fn at(&self, [x, y]: Point) -> Color {
        let pixel = &self.rows[y as usize * self.stride + 4 * x as usize..];
        [pixel[2], pixel[1], pixel[0]]
    }

    pub fn is(&self, point: Point, color: Color) -> bool {
        is_near(self.at(point), color)
    }

    /// The places in an area that have this colour.
    pub fn find(&self, color: Color, [columns, rows]: Area) -> Vec<Point> {
        let points = rows.flat_map(|y| columns.clone().map(move |x| [x, y]));
        points.filter(|&point| self.is(point, color)).collect()
    }
}

/// Adapters round in their own ways.
fn is_near(a: Color, b: Color) -> bool {
    a[0].abs_diff(b[0]) <= 2 && a[1].abs_diff(b[1]) <= 2 && a[2].abs_diff(b[2]) <= 2
}
