//! An output's path, which may have a place for the frame's index.

use std::path::{Path, PathBuf};

use simtex_shader::text;

pub struct FileName {
    path: PathBuf,
    numbering: Option<Numbering>,
}

/// A file name around its `%04d`.
pub struct Numbering {
    pub before: String,
    pub digits: usize,
    pub after: String,
}

impl FileName {
    /// Looks for `%d`, or `%04d` with any width, in the last part of the path.
    ///
    /// A `%d` that runs into a word, as in `50%done.png`, counts only if a name with a number `is_expected`.
    pub fn parse(path: PathBuf, is_expected: bool) -> Self {
        let name = file_name(&path);
        let numbering = name.rmatch_indices('%').find_map(|(at, _)| {
            let (width, after) = name[at + 1..].split_once('d')?;
            let digits = match width {
                "" => (is_expected || !after.starts_with(char::is_alphabetic)).then_some(0)?,
                _ => width.strip_prefix('0')?.parse::<u8>().ok()?.into(),
            };
            Some(Numbering { before: name[..at].to_owned(), digits, after: after.to_owned() })
        });
        Self { path, numbering }
    }

    /// A path in which a percent sign means nothing.
    pub fn plain(path: PathBuf) -> Self {
        Self { path, numbering: None }
    }

    /// `STEM.png` or `STEM_%04d.png` in the current folder, whatever the stem of the scene's name holds.
    pub fn for_scene(scene: &Path, is_numbered: bool) -> Self {
        let stem = text::of_path(scene.file_stem().unwrap_or_default().as_ref());
        if !is_numbered {
            return Self::plain(text::to_path(&format!("{stem}.png")));
        }
        let numbering = Numbering { before: format!("{stem}_"), digits: 4, after: ".png".into() };
        Self { path: text::to_path(&format!("{stem}_%04d.png")), numbering: Some(numbering) }
    }

    /// As it was given.
    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn numbering(&self) -> Option<&Numbering> {
        self.numbering.as_ref()
    }

    pub fn of_frame(&self, frame: u64) -> PathBuf {
        match &self.numbering {
            Some(Numbering { before, digits, after }) => {
                self.path.with_file_name(text::to_path(&format!("{before}{frame:0digits$}{after}")))
            }
            None => self.path.clone(),
        }
    }
}

/// The last part of a path.
pub fn file_name(path: &Path) -> String {
    text::of_path(path.file_name().unwrap_or_default().as_ref())
}
