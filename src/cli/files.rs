//! Reading text in whatever encoding it marks, and writing files atomically.

use std::{
    fs::{self, File},
    io::{self, BufRead, BufReader, Read, Write},
    path::{Path, PathBuf},
};

use encoding_rs_io::DecodeReaderBytesBuilder;
use tempfile::NamedTempFile;

use super::failure::{Failure, Outcome, Status};

/// The most that is read of one file. The library's own limits are no higher.
const MAX_BYTES: u64 = 64 << 20;

/// A path, for a message of one line.
pub fn name(path: &Path) -> String {
    path.to_string_lossy().replace(char::is_control, "?")
}

/// A file or standard input as UTF-8. UTF-16 is known by its byte-order mark or its zero bytes.
pub fn open(path: &Path) -> Outcome<Box<dyn BufRead + Send>> {
    let open = || {
        let raw: Box<dyn Read + Send> =
            if path == Path::new("-") { Box::new(io::stdin()) } else { Box::new(File::open(path)?) };
        let mut raw = BufReader::new(raw);
        let encoding = match raw.fill_buf()? {
            [1..=255, 0, ..] => encoding_rs::UTF_16LE,
            [0, 1..=255, ..] => encoding_rs::UTF_16BE,
            _ => encoding_rs::UTF_8,
        };
        Ok(DecodeReaderBytesBuilder::new().encoding(Some(encoding)).bom_override(true).build(raw))
    };
    Ok(Box::new(BufReader::new(open().map_err(|error| Failure::file("read", path, &error))?)))
}

pub fn read(path: &Path) -> Outcome<String> {
    let (mut text, too_large) = (String::new(), || {
        Failure::new(Status::Undecided, format!("the file is larger than the limit of {MAX_BYTES} bytes"))
    });
    if fs::metadata(path).is_ok_and(|file| file.len() > 2 * MAX_BYTES + 2) {
        return Err(too_large());
    }
    open(path)?.take(MAX_BYTES + 4).read_to_string(&mut text).map_err(|error| Failure::file("read", path, &error))?;
    if text.len() as u64 > MAX_BYTES { Err(too_large()) } else { Ok(text) }
}

/// The argument itself, or for `@FILE` the file's text.
pub fn argument(text: &str) -> Outcome<String> {
    text.strip_prefix('@').map_or_else(|| Ok(text.into()), |path| read(Path::new(path)))
}

/// A file that will appear whole or not at all.
pub struct Pending(PathBuf);

impl Pending {
    /// Fails at once if the file could not be written, before any work is spent on it.
    pub fn new(path: &Path) -> Outcome<Self> {
        let pending = Self(fs::canonicalize(path).unwrap_or_else(|_| path.into()));
        let check = if pending.0.is_dir() {
            Err(io::ErrorKind::IsADirectory.into())
        } else if pending.is_device() {
            Ok(())
        } else {
            pending.scratch().map(drop)
        };
        check.map_err(|error| Failure::file("write", path, &error.kind().into()))?;
        Ok(pending)
    }

    /// A device or a pipe must be written to, not replaced.
    fn is_device(&self) -> bool {
        fs::metadata(&self.0).is_ok_and(|target| !target.is_file())
    }

    fn scratch(&self) -> io::Result<NamedTempFile> {
        let folder = self.0.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        tempfile::Builder::new().prefix(".hhcert").make_in(folder, |path| File::create_new(path))
    }

    pub fn commit(self, text: &str) -> Outcome<()> {
        let write = || {
            if self.is_device() {
                return fs::write(&self.0, text);
            }
            let mut scratch = self.scratch()?;
            scratch.write_all(text.as_bytes())?;
            scratch.as_file().sync_all()?;
            scratch.persist(&self.0).map(drop).map_err(io::Error::from)
        };
        write().map_err(|error| Failure::file("write", &self.0, &error))
    }
}
