//! Reading text from a file or standard input, in UTF-8 or UTF-16.

use std::{
    fs::{self, File},
    io::{self, BufRead, BufReader, Read},
    path::Path,
};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;

use super::{
    failure::{Failure, Fallible},
    paths::is_standard_input,
};

/// The most UTF-8 that is read of one file. The library's own limits are no higher.
const MAX_BYTES: u64 = 64 << 20;
/// The size of that much text in UTF-16, with a byte-order mark.
const MAX_FILE_BYTES: u64 = 2 * MAX_BYTES + 2;
/// The longest character of UTF-8.
const MAX_CHARACTER_BYTES: u64 = 4;

/// A stream of UTF-8.
pub type Reader = Box<dyn BufRead + Send>;

/// Opens a file of any length.
pub fn open(path: &Path) -> Fallible<Reader> {
    decode(path).map_err(|error| Failure::file("read", path, &error))
}

/// The whole text of a file.
pub fn read(path: &Path) -> Fallible<String> {
    if fs::metadata(path).is_ok_and(|file| file.len() > MAX_FILE_BYTES) {
        return Err(too_large());
    }
    let mut text = String::new();
    let mut up_to_limit = open(path)?.take(MAX_BYTES + MAX_CHARACTER_BYTES);
    up_to_limit.read_to_string(&mut text).map_err(|error| Failure::file("read", path, &error))?;
    if text.len() as u64 > MAX_BYTES {
        return Err(too_large());
    }
    Ok(text)
}

/// The argument itself, or for `@FILE` the file's text.
pub fn argument(argument: &str) -> Fallible<String> {
    match argument.strip_prefix('@') {
        Some(path) => read(Path::new(path)),
        None => Ok(argument.into()),
    }
}

/// The same for several arguments.
pub fn arguments(arguments: &[String]) -> Fallible<Vec<String>> {
    arguments.iter().map(|text| argument(text)).collect()
}

fn too_large() -> Failure {
    Failure::undecided(format!("the file is larger than the limit of {MAX_BYTES} bytes"))
}

fn decode(path: &Path) -> io::Result<Reader> {
    let source: Box<dyn Read + Send> =
        if is_standard_input(path) { Box::new(io::stdin()) } else { Box::new(File::open(path)?) };
    let mut bytes = BufReader::new(source);
    let guess = guess_encoding(bytes.fill_buf()?);
    // A byte-order mark overrides the guess.
    let decoder = DecodeReaderBytesBuilder::new().encoding(Some(guess)).bom_override(true).build(bytes);
    Ok(Box::new(BufReader::new(decoder)))
}

/// In UTF-16, one of the two bytes of an ASCII character is 0.
fn guess_encoding(beginning: &[u8]) -> &'static Encoding {
    match beginning {
        [1..=255, 0, ..] => UTF_16LE,
        [0, 1..=255, ..] => UTF_16BE,
        _ => UTF_8,
    }
}
