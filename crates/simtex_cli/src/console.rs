//! What the terminal is told: results on standard output, messages on standard error, and the exit status.
//!
//! Control characters are written out, since names come from users' files and a terminal would obey them.

use std::fmt::{self, Display};
use std::io::{self, Write};
use std::process::ExitCode;

use simtex_shader::text::printable;

/// A failure that is not the scene's, and so has an exit status of its own.
#[derive(Debug)]
pub enum Stop {
    /// The flags do not go together.
    Usage(String),
    Interrupted,
}

impl Display for Stop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Usage(message) => message,
            Self::Interrupted => "interrupted; no unfinished file was written",
        })
    }
}

impl std::error::Error for Stop {}

/// Writes a line to standard error. Unlike `eprintln!`, it does not panic when that is closed.
pub fn say(message: impl Display) {
    _ = writeln!(io::stderr(), "{}", printable(message));
}

/// Tells the simulation's new warnings.
pub fn warn(simulation: &mut simtex::Simulation) {
    simulation.take_warnings().iter().for_each(|warning| say(format_args!("warning: {warning}")));
}

/// Writes a result to standard output. A reader that stops early, as `head` does, is no error.
pub fn print(text: &str) -> io::Result<()> {
    match io::stdout().write_all(printable(text).as_bytes()).and_then(|()| io::stdout().flush()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        outcome => outcome,
    }
}

/// One for each cause that the error holds.
pub fn messages(error: &anyhow::Error) -> Vec<String> {
    match error.downcast_ref::<simtex::Errors>() {
        Some(errors) => errors.iter().map(ToString::to_string).collect(),
        None => vec![error.to_string()],
    }
}

pub fn report(error: &anyhow::Error) -> ExitCode {
    messages(error).iter().for_each(|message| say(format_args!("error: {message}")));
    ExitCode::from(match error.downcast_ref::<Stop>() {
        Some(Stop::Usage(_)) => 2,
        Some(Stop::Interrupted) => 130,
        None => 1,
    })
}
