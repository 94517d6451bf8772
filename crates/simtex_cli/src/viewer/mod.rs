//! The window of `simtex view`.
//!
//! Each redraw goes one way: `live` runs the scene's frames that are due, `readings` takes in texels that
//! have come back from the GPU, `ui` lays out the panels and records what the user asks for, and `screen`
//! draws them, with `picture` for the textures.

mod display;
mod export;
mod live;
mod picture;
mod readings;
mod screen;
mod ui;

use std::time::Instant;

use anyhow::Result;
use simtex::Scene;
use simtex_live::Pictures;
use winit::application::ApplicationHandler;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, ControlFlow};
use winit::window::WindowId;

use self::live::{Live, Source};
use self::screen::Screen;
use self::ui::Desk;
use crate::scene_args::SceneArgs;

/// Shows the scene until the window is closed.
pub fn run(args: &SceneArgs, paused: bool) -> Result<()> {
    let mut source = Source::new(args.clone());
    let scene = source.open()?;
    let mut app = App { unopened: Some((source, scene, paused)), viewer: None, outcome: Ok(()) };
    display::connect(&args.scene)?.run_app(&mut app)?;
    app.outcome
}

struct App {
    /// A window can only be made once the event loop runs.
    unopened: Option<(Source, Scene, bool)>,
    viewer: Option<Viewer>,
    outcome: Result<()>,
}

struct Viewer {
    screen: Screen,
    live: Live,
    desk: Desk,
    /// When to redraw if no input comes first. Nothing while a redraw has been asked for.
    wake: Option<Instant>,
}

impl Viewer {
    fn open(event_loop: &ActiveEventLoop, source: Source, scene: Scene, paused: bool) -> Result<Self> {
        let screen = Screen::open(event_loop, &format!("{} - simtex", source.path().display()))?;
        let live = Live::new(screen.gpu(), source, scene, paused);
        let desk = Desk::new(Pictures::new(screen.gpu(), screen.format()));
        Ok(Self { screen, live, desk, wake: Some(Instant::now()) })
    }

    fn redraw(&mut self) -> Result<()> {
        let Self { screen, live, desk, wake } = self;
        live.pace.set_refresh_rate(screen.refresh_rate());
        live.advance()?;
        desk.catch_up(live);
        let repaint = screen.draw(|ui| desk.show(ui, live))?;
        *wake = repaint.into_iter().chain([live.next_advance()]).min();
        Ok(())
    }
}

impl App {
    fn fail(&mut self, event_loop: &ActiveEventLoop, error: anyhow::Error) {
        self.outcome = Err(error);
        event_loop.exit();
    }
}

impl ApplicationHandler for App {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        let Some((source, scene, paused)) = self.unopened.take() else { return };
        match Viewer::open(event_loop, source, scene, paused) {
            Ok(viewer) => self.viewer = Some(viewer),
            Err(error) => self.fail(event_loop, error),
        }
    }

    fn window_event(&mut self, event_loop: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        let Some(viewer) = self.viewer.as_mut().filter(|_| !event_loop.exiting()) else { return };
        match event {
            WindowEvent::CloseRequested | WindowEvent::Destroyed => event_loop.exit(),
            WindowEvent::RedrawRequested => match viewer.redraw() {
                Err(error) => self.fail(event_loop, error),
                Ok(()) if viewer.desk.wants_to_quit() => event_loop.exit(),
                Ok(()) => {}
            },
            event => viewer.screen.take_event(&event),
        }
    }

    fn about_to_wait(&mut self, event_loop: &ActiveEventLoop) {
        let Some(viewer) = &mut self.viewer else { return };
        if viewer.wake.take_if(|wake| *wake <= Instant::now()).is_some() {
            viewer.screen.request_redraw();
        }
        event_loop.set_control_flow(viewer.wake.map_or(ControlFlow::Wait, ControlFlow::WaitUntil));
    }

    fn exiting(&mut self, _: &ActiveEventLoop) {
        // The surface and the clipboard must go before the connection to the display does.
        self.viewer = None;
    }
}
