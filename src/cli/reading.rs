//! Reading text from a file or standard input, in UTF-8, UTF-16 or a code page that the user names.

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

/// A stream of what should be UTF-8. Bytes that are not are passed on as they are, so that they can be reported.
pub type Reader = Box<dyn BufRead + Send>;

/// Opens a file of any length. Without an encoding it is UTF-8 or UTF-16.
pub fn open(path: &Path, encoding: Option<&'static Encoding>) -> Fallible<Reader> {
    decode(path, encoding).map_err(|error| Failure::file("read", path, &error))
}

/// The whole text of a file.
pub fn read(path: &Path) -> Fallible<String> {
    if fs::metadata(path).is_ok_and(|file| file.len() > MAX_FILE_BYTES) {
        return Err(too_large());
    }
    let mut bytes = Vec::new();
    let mut up_to_limit = open(path, None)?.take(MAX_BYTES + MAX_CHARACTER_BYTES);
    up_to_limit.read_to_end(&mut bytes).map_err(|error| Failure::file("read", path, &error))?;
    if bytes.len() as u64 > MAX_BYTES {
        return Err(too_large());
    }
    // A replacement character is refused by whatever reads the text, unless it is in a comment.
    Ok(String::from_utf8_lossy(&bytes).into_owned())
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

fn decode(path: &Path, encoding: Option<&'static Encoding>) -> io::Result<Reader> {
    let source: Box<dyn Read + Send> =
        if is_standard_input(path) { Box::new(io::stdin()) } else { Box::new(File::open(path)?) };
    let mut bytes = BufReader::new(source);
    let beginning = bytes.fill_buf()?;
    // A byte-order mark overrides both the user and the guess.
    let (encoding, mark_length) = match Encoding::for_bom(beginning) {
        Some(marked) => marked,
        None => (encoding.unwrap_or(guess_encoding(beginning)), 0),
    };
    bytes.consume(mark_length);
    if encoding == UTF_8 {
        return Ok(Box::new(bytes));
    }
    let decoder = DecodeReaderBytesBuilder::new().encoding(Some(encoding)).build(bytes);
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
