//! Files that appear whole or not at all: each is written beside its place, and then renamed.

use std::{
    fs::{self, File},
    io::{self, Write},
    path::{Path, PathBuf},
};

use tempfile::NamedTempFile;

use super::failure::{Failure, Fallible};

/// A place where a file can be written.
pub struct Destination {
    /// With symbolic links followed, so that they are not replaced.
    path: PathBuf,
}

impl Destination {
    /// Fails at once if the file could not be written, before any work is spent on it.
    pub fn new(path: &Path) -> Fallible<Self> {
        let destination = Self { path: fs::canonicalize(path).unwrap_or_else(|_| path.into()) };
        match destination.probe() {
            Ok(()) => Ok(destination),
            // Only the kind is shown, since the error itself names the scratch file.
            Err(error) => Err(Failure::file("write", path, &error.kind().into())),
        }
    }

    pub fn write(self, text: &str) -> Fallible<()> {
        let written = if self.is_device() { fs::write(&self.path, text) } else { self.replace(text) };
        written.map_err(|error| Failure::file("write", &self.path, &error))
    }

    fn probe(&self) -> io::Result<()> {
        if self.path.is_dir() {
            return Err(io::ErrorKind::IsADirectory.into());
        }
        if !self.is_device() {
            self.scratch_file()?;
        }
        Ok(())
    }

    /// A device or a pipe must be written to, not replaced.
    fn is_device(&self) -> bool {
        fs::metadata(&self.path).is_ok_and(|target| !target.is_file())
    }

    fn replace(&self, text: &str) -> io::Result<()> {
        let mut scratch = self.scratch_file()?;
        scratch.write_all(text.as_bytes())?;
        scratch.as_file().sync_all()?;
        scratch.persist(&self.path)?;
        Ok(())
    }

    /// A new file in the same folder, with the usual permissions. It is removed when dropped.
    fn scratch_file(&self) -> io::Result<NamedTempFile> {
        let folder = match self.path.parent() {
            Some(folder) if !folder.as_os_str().is_empty() => folder,
            _ => Path::new("."),
        };
        tempfile::Builder::new().prefix(".hhcert").make_in(folder, |path| File::create_new(path))
    }
}

/// Creates a folder and those above it, unless they exist.
pub fn create_folder(path: &Path) -> Fallible<()> {
    fs::create_dir_all(path).map_err(|error| Failure::file("create", path, &error))
}
