//! Finds the display, or says what to do without one.

use std::env;
use std::path::Path;

use anyhow::{Result, anyhow};
use winit::event_loop::EventLoop;

pub fn connect(scene: &Path) -> Result<EventLoop<()>> {
    let connection = match missing_library() {
        Some(cause) => Err(cause.to_owned()),
        None => EventLoop::new().map_err(|error| cause(&error.to_string())),
    };
    connection.map_err(|cause| {
        anyhow!(
            "there is no display to open a window on: {cause}\n\
             `simtex render {}` needs none, and writes pictures and GIFs",
            scene.display()
        )
    })
}

/// winit starts its messages with the place in its own source that raised them.
fn cause(message: &str) -> String {
    let cause = message.strip_prefix("os error at ").and_then(|rest| rest.split_once(": "));
    let cause = cause.map_or(message, |(_, cause)| cause).trim_end_matches('.');
    match display_variable() {
        Some((name, value)) => format!("{cause} ({name}={value})"),
        None => cause.to_owned(),
    }
}

/// The variable that winit goes by.
fn display_variable() -> Option<(&'static str, String)> {
    let value = |name| env::var(name).ok().filter(|value| !value.is_empty());
    ["WAYLAND_DISPLAY", "WAYLAND_SOCKET", "DISPLAY"].into_iter().find_map(|name| Some((name, value(name)?)))
}

/// winit would panic on a missing keyboard library, which small installations lack.
#[cfg(target_os = "linux")]
fn missing_library() -> Option<&'static str> {
    let is_x11 = display_variable()?.0 == "DISPLAY";
    if xkbcommon_dl::xkbcommon_option().is_none() {
        Some("libxkbcommon is missing (Debian and Ubuntu: `apt install libxkbcommon-x11-0`)")
    } else if is_x11 && xkbcommon_dl::x11::xkbcommon_x11_option().is_none() {
        Some("libxkbcommon-x11 is missing (Debian and Ubuntu: `apt install libxkbcommon-x11-0`)")
    } else {
        None
    }
}

#[cfg(not(target_os = "linux"))]
fn missing_library() -> Option<&'static str> {
    None
}
