//! A running viewer. All that the tests know of its layout is here.

use std::cell::RefCell;
use std::fs::{self, File};

use super::display::{Area, Color, Display, Point, Screen};
use crate::support::{Folder, Process, SIMTEX, wait_for};

/// The middle of the canvas. A square texture reaches about 200 pixels from it.
pub const MIDDLE: Point = [490, 318];
pub const CANVAS: Area = [272..708, 96..570];
/// A buffer's table, which starts higher than a picture does.
pub const TABLE: Area = [272..708, 68..570];
pub const CARDS: Area = [0..270, 34..570];
pub const STATUS_BAR: Area = [0..500, 574..600];
pub const FIRST_CARD: Point = [200, 60];
pub const PERIOD_FIELD: Point = [826, 189];
pub const FIRST_PARAM_FIELD: Point = [826, 239];
/// Of a texture that has no update material.
pub const FIRST_INIT_PARAM_FIELD: Point = [826, 189];
/// Of a scene that declares one param, and a preset.
pub const DECLARED_PARAM_FIELD: Point = [826, 75];
pub const FIRST_PRESET: Point = [735, 100];
pub const EFFECT_FRAME: Color = [52, 66, 88];
/// In the table of a buffer.
pub const MEMBER_NAME: Color = [110, 180, 255];
pub const BAD_NUMBER: Color = [255, 125, 115];
const SELECTED_TEXT: Color = [0, 92, 128];
const TUNED_LABEL: Color = [255, 200, 90];
const PANEL: Color = [31, 31, 31];
const ERROR_BOX: Color = [62, 18, 20];

pub fn near_middle(right: i32, down: i32) -> Point {
    [MIDDLE[0] + right, MIDDLE[1] + down]
}

pub fn shows_error(screen: &Screen) -> bool {
    screen.find(ERROR_BOX, CANVAS).len() > 1000
}

pub struct Window<'a> {
    viewer: RefCell<Process>,
    display: Display,
    folder: &'a Folder,
}

impl<'a> Window<'a> {
    /// Runs `simtex view` with these words, and waits until it has drawn its panels.
    pub fn open(folder: &'a Folder, words: &str) -> Self {
        let display = Display::start();
        let mut command = folder.command(SIMTEX);
        command
            .arg("view")
            .args(words.split(' '))
            .env("DISPLAY", &display.name)
            .env("WINIT_X11_SCALE_FACTOR", "1");
        let log = File::create(folder.path("log")).unwrap();
        let viewer = Process(command.stdout(log.try_clone().unwrap()).stderr(log).spawn().unwrap());
        let window = Self { viewer: viewer.into(), display, folder };
        window.see("the panels", |screen| screen.is([2, 2], PANEL));
        // With no window manager, nothing else gives it the keyboard.
        window.input("search --name simtex windowfocus --sync mousemove 500 2");
        window
    }

    /// Gives these words to `xdotool`.
    #[track_caller]
    pub fn input(&self, words: &str) {
        assert!(self.display.xdotool(words).is_some(), "xdotool {words}");
    }

    pub fn click(&self, [x, y]: Point) {
        self.input(&format!("mousemove {x} {y} click 1"));
    }

    /// Types a new number into a field of the inspector.
    pub fn enter(&self, [x, y]: Point, number: &str) {
        let line = || [x - 110..x + 30, y - 9..y + 9];
        self.click([x, y]);
        self.see("the field open", |screen| !screen.find(SELECTED_TEXT, line()).is_empty());
        self.input(&format!("type {number}"));
        self.input("key Return");
        self.see("the mark of a tuned value", |screen| !screen.find(TUNED_LABEL, line()).is_empty());
    }

    pub fn drag(&self, button: u8, [x, y]: Point, [to_x, to_y]: Point) {
        self.input(&format!("mousemove {x} {y} mousedown {button} mousemove {to_x} {to_y} mouseup {button}"));
    }

    #[track_caller]
    pub fn wait_for<T>(&self, what: &str, mut look: impl FnMut() -> Option<T>) -> T {
        wait_for(what, || {
            assert!(
                self.viewer.borrow_mut().0.try_wait().unwrap().is_none(),
                "the viewer ended before {what}"
            );
            look()
        })
    }

    #[track_caller]
    pub fn see(&self, what: &str, is_there: impl Fn(&Screen) -> bool) -> Screen {
        self.wait_for(what, || Some(self.display.screen()).filter(&is_there))
    }

    /// All that it has printed.
    pub fn log(&self) -> String {
        String::from_utf8_lossy(&self.folder.read("log")).into_owned()
    }

    /// Does something, and returns the rest of the next line that is printed with this part in it.
    #[track_caller]
    pub fn answer(&self, part: &str, act: impl FnOnce()) -> String {
        let known = self.folder.read("log").len();
        act();
        self.wait_for(part, || {
            Some(self.log().get(known..)?.split_once(part)?.1.split_once('\n')?.0.to_owned())
        })
    }

    /// Saves as many editors do: under another name first.
    pub fn save_by_rename(&self, name: &str, contents: impl AsRef<[u8]>) {
        self.folder.write("unsaved", contents);
        fs::rename(self.folder.path("unsaved"), self.folder.path(name)).unwrap();
    }

    pub fn quit(self) {
        self.input("key ctrl+q");
        assert_eq!(self.viewer.borrow_mut().exit_status(), Some(0));
    }
}

impl Drop for Window<'_> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("the viewer printed:\n{}", self.log());
        }
    }
}
