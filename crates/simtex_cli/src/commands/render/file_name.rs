//! An output's path, which may have a place for the frame's index.

use std::path::{Path, PathBuf};

pub struct FileName {
    path: PathBuf,
    numbering: Option<Numbering>,
}

/// A file name around its `%04d`.
struct Numbering {
    before: String,
    digits: usize,
    after: String,
}

impl FileName {
    /// Looks for `%d`, or `%04d` with any width, in the last part of the path.
    pub fn new(path: PathBuf) -> Self {
        let name = path.file_name().and_then(|name| name.to_str()).unwrap_or_default();
        let numbering = name.rmatch_indices('%').find_map(|(at, _)| {
            let (width, after) = name[at + 1..].split_once('d')?;
            let digits =
                if width.is_empty() { 0 } else { width.strip_prefix('0')?.parse::<u8>().ok()?.into() };
            Some(Numbering { before: name[..at].to_owned(), digits, after: after.to_owned() })
        });
        Self { path, numbering }
    }

    pub fn plain(path: PathBuf) -> Self {
        Self { path, numbering: None }
    }

    /// As it was given.
    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn is_numbered(&self) -> bool {
        self.numbering.is_some()
    }

    pub fn of_frame(&self, frame: u64) -> PathBuf {
        match &self.numbering {
            Some(Numbering { before, digits, after }) => {
                self.path.with_file_name(format!("{before}{frame:0digits$}{after}"))
            }
            None => self.path.clone(),
        }
    }

    /// Whether both would write one file. Numbers of unlike widths meet in the late frames.
    pub fn overlaps(&self, other: &Self) -> bool {
        [0, u64::MAX]
            .into_iter()
            .any(|frame| self.would_write(&other.of_frame(frame)) || other.would_write(&self.of_frame(frame)))
    }

    /// Whether some frame would be written to this file, by whatever route either is named.
    pub fn would_write(&self, file: &Path) -> bool {
        let frame = self.numbering.as_ref().and_then(|Numbering { before, after, .. }| {
            file.file_name()?.to_str()?.strip_prefix(before)?.strip_suffix(after)?.parse().ok()
        });
        resolve(&self.of_frame(frame.unwrap_or(0))) == resolve(file)
    }
}

/// The real path of a file that need not exist yet.
fn resolve(path: &Path) -> PathBuf {
    let in_folder = || Some(Path::new(".").join(path).parent()?.canonicalize().ok()?.join(path.file_name()?));
    path.canonicalize().ok().or_else(in_folder).unwrap_or_else(|| path.to_owned())
}
