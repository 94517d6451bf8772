//! Replacing a file all at once or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{self, Path, PathBuf};
use std::process;
use std::sync::atomic::{AtomicU64, Ordering};

use crate::ImageError;

/// A file that is written under a temporary name and takes its real one on [`commit`](Self::commit).
///
/// Until then an existing file stays as it was, and dropping this removes what was written. A replaced
/// file keeps its permissions, and a symbolic link to it stays a link. A device or pipe has no contents
/// to protect, and is written directly.
#[derive(Debug)]
pub struct AtomicFile {
    // Declared before `staging`, because Windows cannot remove a file until it is closed.
    writer: BufWriter<File>,
    staging: Option<Staging>,
    path: PathBuf,
    /// The first failed write, after which the contents have a hole.
    failure: Option<ImageError>,
}

impl AtomicFile {
    /// Starts a file that will be at `path`.
    ///
    /// # Errors
    /// If the folder is missing or cannot be written to, or `path` is a folder or a read-only file.
    pub fn create(path: impl AsRef<Path>) -> Result<Self, ImageError> {
        let path = path.as_ref();
        let (file, staging) = open(path).map_err(|error| ImageError::write(path, &error))?;
        Ok(Self { writer: BufWriter::new(file), staging, path: path.to_owned(), failure: None })
    }

    /// Puts the finished file in its place.
    ///
    /// # Errors
    /// If this or any earlier write failed. An existing file is then untouched.
    pub fn commit(self) -> Result<(), ImageError> {
        let Self { writer, staging, path, failure } = self;
        let file = writer.into_inner();
        if let Some(failure) = failure {
            return Err(failure);
        }
        file.map_err(io::IntoInnerError::into_error)
            .and_then(|file| staging.map_or(Ok(()), |staging| staging.publish(file)))
            .map_err(|error| ImageError::write(&path, &error))
    }

    /// Writes all of `bytes`, with an error that names the file.
    pub(crate) fn append(&mut self, bytes: &[u8]) -> Result<(), ImageError> {
        self.write_all(bytes).map_err(|error| ImageError::write(&self.path, &error))
    }

    fn remember(&mut self, error: &io::Error) {
        if error.kind() != ErrorKind::Interrupted {
            self.failure.get_or_insert_with(|| ImageError::write(&self.path, error));
        }
    }
}

impl Write for AtomicFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer.write(bytes).inspect_err(|error| self.remember(error))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush().inspect_err(|error| self.remember(error))
    }
}

fn open(path: &Path) -> io::Result<(File, Option<Staging>)> {
    if path.to_string_lossy().ends_with(path::is_separator) {
        return Err(ErrorKind::IsADirectory.into());
    }
    match fs::metadata(path) {
        Ok(old) if old.is_dir() => Err(ErrorKind::IsADirectory.into()),
        Ok(old) if !old.is_file() => Ok((File::options().write(true).open(path)?, None)),
        Ok(old) if old.permissions().readonly() => {
            Err(io::Error::new(ErrorKind::PermissionDenied, "it is read-only"))
        }
        Ok(old) => {
            let (file, staging) = Staging::beside(fs::canonicalize(path)?)?;
            // Some file systems have no permissions to keep, which is no reason to fail.
            let _ = file.set_permissions(old.permissions());
            Ok((file, Some(staging)))
        }
        Err(error) if error.kind() == ErrorKind::NotFound => {
            let (file, staging) = Staging::beside(path::absolute(path)?)?;
            Ok((file, Some(staging)))
        }
        Err(error) => Err(error),
    }
}

/// The temporary file, removed on drop unless it was published.
#[derive(Debug)]
struct Staging {
    temporary: PathBuf,
    target: PathBuf,
    published: bool,
}

impl Staging {
    /// Uses the target's folder, since a rename is atomic only within one file system.
    fn beside(target: PathBuf) -> io::Result<(File, Self)> {
        static COUNT: AtomicU64 = AtomicU64::new(0);
        loop {
            let count = COUNT.fetch_add(1, Ordering::Relaxed);
            let temporary = target.with_file_name(format!(".simtex-{}-{count}.tmp", process::id()));
            match File::create_new(&temporary) {
                Ok(file) => return Ok((file, Self { temporary, target, published: false })),
                Err(error) if error.kind() == ErrorKind::AlreadyExists => {}
                Err(error) => return Err(error),
            }
        }
    }

    fn publish(mut self, file: File) -> io::Result<()> {
        // Some file systems report a full disk only here.
        let sync_and_close = |file: File| file.sync_all();
        sync_and_close(file)?;
        fs::rename(&self.temporary, &self.target)?;
        self.published = true;
        Ok(())
    }
}

impl Drop for Staging {
    fn drop(&mut self) {
        if !self.published {
            // There is nobody left to tell if this fails.
            let _ = fs::remove_file(&self.temporary);
        }
    }
}
