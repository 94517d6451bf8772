//! A window that calls a [`Game`] once a frame.
//!
//! With `SIMTEX_SCREENSHOT=file.png` it runs at a fixed step, saves the window after a second and closes.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Instant;

use anyhow::Result;
use simtex::glam::{DVec2, Vec2};
use simtex::{Gpu, wgpu};
use winit::application::ApplicationHandler;
use winit::dpi::LogicalSize;
use winit::event::{MouseButton, WindowEvent};
use winit::event_loop::{ActiveEventLoop, EventLoop};
use winit::window::{Window, WindowId};

use crate::canvas::Canvas;

const SCREENSHOT_FRAME: u32 = 60;

/// What runs in the window.
pub trait Game: Sized {
    /// The window's title, which also says how to play.
    const TITLE: &str;

    /// Sets up, for a window of this format.
    fn new(gpu: &Gpu, format: wgpu::TextureFormat) -> Result<Self>;

    /// Draws one frame, and submits it.
    fn frame(&mut self, frame: &Frame<'_>) -> Result<()>;
}

/// What a [`Game`] is told in each frame.
pub struct Frame<'a> {
    /// The window, to draw to.
    pub target: &'a wgpu::TextureView,
    /// The seconds since the last frame.
    pub delta: f64,
    /// Where the left button is down, or was since the last frame, from 0 to 1 across the window.
    pub left: Option<Vec2>,
    /// The same for the right button.
    pub right: Option<Vec2>,
}

/// Runs a game until its window is closed.
pub fn run<G: Game>() -> Result<()> {
    let screenshot = std::env::var_os("SIMTEX_SCREENSHOT").map(PathBuf::from);
    let mut app = App::<G> { open: None, outcome: Ok(()), screenshot, mouse: Mouse::default() };
    EventLoop::new()?.run_app(&mut app)?;
    app.outcome
}

struct App<G> {
    open: Option<Open<G>>,
    outcome: Result<()>,
    screenshot: Option<PathBuf>,
    mouse: Mouse,
}

struct Open<G> {
    game: G,
    canvas: Canvas,
    frames: u32,
    last_frame: Instant,
}

/// Left and right.
#[derive(Default)]
struct Mouse {
    position: DVec2,
    held: [bool; 2],
    /// A click can begin and end between two frames.
    clicked: [bool; 2],
}

impl<G: Game> App<G> {
    fn open(&self, event_loop: &ActiveEventLoop) -> Result<Open<G>> {
        let attributes =
            Window::default_attributes().with_title(G::TITLE).with_inner_size(LogicalSize::new(960, 540));
        let canvas = Canvas::new(
            event_loop,
            Arc::new(event_loop.create_window(attributes)?),
            self.screenshot.is_some(),
        )?;
        Ok(Open {
            game: G::new(&canvas.gpu, canvas.format())?,
            canvas,
            frames: 0,
            last_frame: Instant::now(),
        })
    }

    fn redraw(&mut self, event_loop: &ActiveEventLoop) -> Result<()> {
        let Some(Open { game, canvas, frames, last_frame }) = &mut self.open else { return Ok(()) };
        canvas.window.request_redraw();
        let Some(target) = canvas.acquire() else { return Ok(()) };
        let elapsed = std::mem::replace(last_frame, Instant::now()).elapsed().as_secs_f64();
        let size = DVec2::new(target.texture.width().into(), target.texture.height().into());
        let Mouse { position, held, clicked } = &mut self.mouse;
        let [left, right] = [0, 1].map(|button| {
            (std::mem::take(&mut clicked[button]) || held[button]).then(|| (*position / size).as_vec2())
        });
        let delta = if self.screenshot.is_some() { 1.0 / 60.0 } else { elapsed.min(0.1) };
        game.frame(&Frame { target: &target.texture.create_view(&Default::default()), delta, left, right })?;

        *frames += 1;
        if let Some(path) = self.screenshot.as_ref().filter(|_| *frames == SCREENSHOT_FRAME) {
            canvas.save(&target.texture, path)?;
            event_loop.exit();
        }
        target.present();
        Ok(())
    }

    fn exit_on_error(&mut self, event_loop: &ActiveEventLoop, outcome: Result<()>) {
        if outcome.is_err() {
            self.outcome = outcome;
            event_loop.exit();
        }
    }
}

impl<G: Game> ApplicationHandler for App<G> {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        let opened = self.open(event_loop).map(|open| self.open.insert(open).canvas.window.request_redraw());
        self.exit_on_error(event_loop, opened);
    }

    fn window_event(&mut self, event_loop: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        match event {
            WindowEvent::CloseRequested => event_loop.exit(),
            WindowEvent::CursorMoved { position, .. } => {
                self.mouse.position = DVec2::new(position.x, position.y)
            }
            WindowEvent::MouseInput { state, button, .. } => {
                let button = usize::from(button != MouseButton::Left);
                self.mouse.held[button] = state.is_pressed();
                self.mouse.clicked[button] |= state.is_pressed();
            }
            WindowEvent::RedrawRequested => {
                let drawn = self.redraw(event_loop);
                self.exit_on_error(event_loop, drawn);
            }
            _ => {}
        }
    }

    // The surface must go while its display is still there.
    fn exiting(&mut self, _: &ActiveEventLoop) {
        self.open = None;
    }
}
