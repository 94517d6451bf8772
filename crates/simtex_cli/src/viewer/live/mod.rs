//! The running scene: its frames, its reloads, and what has gone wrong in it. Nothing here draws the window.

mod costs;
mod pace;
mod reload;
mod source;

use std::fmt::Display;
use std::ops::{Deref, DerefMut};
use std::time::Instant;

use anyhow::Result;
use simtex::{Error, ErrorKind, Gpu, Options, Scene, Simulation};
use simtex_live::Session;

pub use self::costs::Cost;
use self::costs::Costs;
use self::pace::Pace;
use self::reload::Trial;
pub use self::source::Source;
use crate::console::say;

/// A [`Session`] that runs in real time, and follows its files.
pub struct Live {
    pub pace: Pace,
    pub costs: Costs,
    pub notice: Option<Notice>,
    /// It has the last good scene.
    session: Session,
    source: Source,
    trial: Option<Trial>,
    scene_errors: Vec<String>,
    restart_is_due: bool,
}

impl Deref for Live {
    type Target = Session;

    fn deref(&self) -> &Session {
        &self.session
    }
}

impl DerefMut for Live {
    fn deref_mut(&mut self) -> &mut Session {
        &mut self.session
    }
}

/// A passing message.
pub struct Notice {
    pub text: String,
    pub is_error: bool,
    pub since: Instant,
}

impl Live {
    pub fn new(gpu: &Gpu, source: Source, scene: Scene, paused: bool) -> Self {
        let mut simulation = source.args().configure(Simulation::new(gpu));
        simulation.world_mut().insert_resource(source.library());
        simulation.world_mut().resource_mut::<Options>().gpu_timing = true;
        Self {
            pace: Pace::new(source.args().fps, paused),
            costs: Costs::default(),
            notice: None,
            session: Session::new(simulation, scene),
            source,
            trial: None,
            scene_errors: Vec::new(),
            restart_is_due: true,
        }
    }

    /// Runs the frames that are due, and takes in changed files. It fails only if the GPU is gone.
    pub fn advance(&mut self) -> Result<()> {
        self.readbacks.clear();
        let mut frames = self.pace.frames_due(Instant::now());
        if std::mem::take(&mut self.restart_is_due) {
            self.session.rewind();
            self.costs = Costs::default();
            // Even paused there should be something to see.
            frames = 1;
        } else if self.pace.is_paused() && frames == 0 {
            self.redraw_touched();
        }
        for _ in 0..frames {
            self.step(false)?;
            self.costs.sample(self.session.world(), &self.session.textures, self.pace.is_paused());
        }
        if frames == 0 && self.pace.idle_step_is_due() {
            self.step(true)?;
        }
        // After the step, so that what the panels asked for still met the textures that they saw.
        self.reload()?;
        self.list_textures();
        Ok(())
    }

    pub fn next_advance(&self) -> Instant {
        if self.restart_is_due || self.is_touched() { Instant::now() } else { self.pace.next_frame() }
    }

    /// Goes back to frame 0. Tuned values stay.
    pub fn restart(&mut self) {
        self.restart_is_due = true;
    }

    /// The errors that stand.
    pub fn errors(&self) -> impl Iterator<Item = String> {
        self.scene_errors.iter().cloned().chain(self.session.errors().map(|error| error.to_string()))
    }

    /// Tells the user, in the window and the terminal.
    pub fn notify(&mut self, outcome: Result<impl Display>) {
        let is_error = outcome.is_err();
        let text = outcome.map_or_else(|error| format!("error: {error}"), |text| text.to_string());
        // Dragging a brush that does not work fails in every frame.
        if !(is_error && self.notice.as_ref().is_some_and(|notice| notice.text == text)) {
            say(&text);
        }
        self.notice = Some(Notice { text, is_error, since: Instant::now() });
    }

    fn step(&mut self, paused: bool) -> Result<()> {
        let errors = self.session.step(paused);
        self.report(errors)
    }

    /// Tells of a frame's errors and warnings. It fails only if the GPU is gone.
    fn report(&mut self, errors: Vec<Error>) -> Result<()> {
        for error in errors {
            match error.kind() {
                ErrorKind::Gpu if error.texture().is_none() => return Err(error.into()),
                ErrorKind::Request => self.notify(Err::<&str, _>(error.into())),
                _ => say(format_args!("error: {error}")),
            }
        }
        for warning in self.simulation.take_warnings() {
            let text = format!("warning: {warning}");
            say(&text);
            self.notice = Some(Notice { text, is_error: true, since: Instant::now() });
        }
        Ok(())
    }
}
