//! Keeps a render from overwriting what it reads, or one of its outputs with another.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::task::Poll;

use anyhow::{Result, bail};
use simtex::{Files, Scene};
use simtex_shader::text;

use super::file_name::{FileName, Numbering, file_name};

/// The files that a render would write, by their real paths, so that each can be looked up at once.
#[derive(Default)]
pub struct Outputs<'a> {
    files: HashMap<PathBuf, &'a FileName>,
    series: HashMap<Series, &'a FileName>,
}

/// The files of one folder whose names differ only in a number.
#[derive(PartialEq, Eq, Hash)]
struct Series {
    folder: PathBuf,
    before: String,
    after: String,
}

impl<'a> Outputs<'a> {
    /// Fails if two of them would write one file.
    pub fn new(names: &[&'a FileName]) -> Result<Self> {
        let twice = |name: &FileName| {
            anyhow::anyhow!("{} is named as an output twice; give each its own file", name.path().display())
        };
        let mut outputs = Self::default();
        for &name in names {
            let earlier = match name.numbering() {
                Some(Numbering { before, after, .. }) => {
                    let series = Series {
                        folder: real_folder(name.path()),
                        before: before.clone(),
                        after: after.clone(),
                    };
                    outputs.series.insert(series, name)
                }
                None => outputs.files.insert(real_path(name.path()), name),
            };
            earlier.map_or(Ok(()), |_| Err(twice(name)))?;
        }
        outputs.follow_links();
        for &name in names {
            // Series of unlike names, such as `a%d` and `a1%d`, meet in an early or a late frame.
            for file in [0, u64::MAX].map(|frame| name.of_frame(frame)) {
                if outputs.writers(&file).any(|writer| !std::ptr::eq(writer, name)) {
                    return Err(twice(name));
                }
            }
        }
        Ok(outputs)
    }

    /// Fails if one of them is the scene's file, or any file that the scene reads at any time.
    pub fn refuse_inputs(&self, scene: &Scene, scene_file: &Path) -> Result<()> {
        // Finding the inputs means reading shaders and models, and a file that is not there yet cannot be one.
        if self.series.is_empty() && !self.files.keys().any(|file| file.exists()) {
            return Ok(());
        }
        let Poll::Ready(inputs) = scene.files(&mut Files::default().blocking()) else {
            bail!("cannot tell which files the scene reads");
        };
        for input in inputs.iter().map(|path| text::to_path(path)).chain([scene_file.to_owned()]) {
            if let Some(output) = self.writers(&input).next() {
                let (output, input) = (output.path().display(), input.display());
                bail!(
                    "writing {output} would overwrite {input}, which the scene reads; choose another name with --out"
                );
            }
        }
        Ok(())
    }

    /// The outputs that would write this file, by whatever route either is named.
    pub fn writers(&self, file: &Path) -> impl Iterator<Item = &'a FileName> {
        let file = real_path(file);
        self.files.get(&file).copied().into_iter().chain(self.series_with(&file))
    }

    /// The numbered outputs of which some frame has this path, whose folder is a real path.
    fn series_with(&self, file: &Path) -> Vec<&'a FileName> {
        let (name, folder) = (file_name(file), file.parent().unwrap_or(file));
        let mut found = Vec::new();
        for (start, _) in name.char_indices().filter(|_| !self.series.is_empty()) {
            let digits = name[start..].bytes().take_while(u8::is_ascii_digit).count();
            found.extend((start + 1..=start + digits).filter_map(|end| {
                let series =
                    Series { folder: folder.into(), before: name[..start].into(), after: name[end..].into() };
                let output = *self.series.get(&series)?;
                (file_name(&output.of_frame(name[start..end].parse().ok()?)) == name).then_some(output)
            }));
        }
        found
    }

    /// A frame whose name is taken by a link is written to the file that the link leads to.
    fn follow_links(&mut self) {
        let folders: HashSet<_> = self.series.keys().map(|series| series.folder.clone()).collect();
        let entries = folders.iter().filter_map(|folder| folder.read_dir().ok()).flatten().flatten();
        for link in entries.filter(|entry| entry.file_type().is_ok_and(|kind| kind.is_symlink())) {
            for output in self.series_with(&link.path()) {
                self.files.insert(real_path(&link.path()), output);
            }
        }
    }
}

/// The real path of a file that need not exist yet.
fn real_path(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| real_folder(path).join(path.file_name().unwrap_or_default()))
}

fn real_folder(file: &Path) -> PathBuf {
    let file = Path::new(".").join(file);
    let folder = file.parent().unwrap_or(&file);
    folder.canonicalize().unwrap_or_else(|_| folder.to_owned())
}
