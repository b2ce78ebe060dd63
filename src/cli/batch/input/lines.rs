//! Lines of bounded length, with look-ahead.

use std::{collections::VecDeque, io};

use super::{stream::Stream, undecoded::Decoding};

/// The most that is kept of one line. The rest of a longer one is skipped.
pub const MAX_LINE_BYTES: usize = 8 << 20;

pub const COMMENT_MARKERS: [&str; 3] = ["#", "//", "```"];
/// What joining or padding files leaves behind: a byte-order mark, the end-of-file mark of DOS, and zeros.
const DEBRIS: [char; 3] = ['\u{feff}', '\u{1a}', '\0'];
/// A spreadsheet writes a blank row as these alone.
const SEPARATORS: &str = ",;|\"";

/// The lines that are neither blank nor comments, trimmed of spaces. They end at LF, CRLF or CR.
pub struct Lines {
    /// It is past the lines that have been looked at.
    pub reader: Stream,
    pub decoding: Decoding,
    /// Those that have been looked at, but not taken.
    ahead: VecDeque<String>,
    at_end: bool,
}

impl Lines {
    pub fn new(reader: Stream, decoding: Decoding) -> Self {
        Self { reader, decoding, ahead: VecDeque::new(), at_end: false }
    }

    /// The line that is this many places after the next one.
    pub fn peek(&mut self, index: usize) -> io::Result<Option<&str>> {
        while self.ahead.len() <= index && !self.at_end {
            let bytes = self.read_line()?;
            let text = self.decoding.marked(&bytes);
            let line = text.trim_matches(is_padding);
            if !is_comment(line) && !is_blank(line) {
                self.ahead.push_back(line.into());
            }
        }
        Ok(self.ahead.get(index).map(String::as_str))
    }

    /// Takes this many lines as one, if there are that many.
    pub fn take(&mut self, count: usize) -> io::Result<Option<String>> {
        if self.peek(count - 1)?.is_none() {
            return Ok(None);
        }
        let taken: Vec<String> = self.ahead.drain(..count).collect();
        Ok(Some(taken.join("\n")))
    }

    /// The bytes up to the next LF or CR. So CRLF is followed by a blank line.
    fn read_line(&mut self) -> io::Result<Vec<u8>> {
        let mut line = Vec::new();
        loop {
            let buffer = self.reader.fill_buf()?;
            if buffer.is_empty() {
                self.at_end = true;
                return Ok(line);
            }
            let ending = buffer.iter().position(|&byte| byte == b'\n' || byte == b'\r');
            let length = ending.unwrap_or(buffer.len());
            let room = MAX_LINE_BYTES - line.len();
            line.extend(&buffer[..length.min(room)]);
            if ending.is_some() {
                self.reader.consume(length + 1);
                return Ok(line);
            }
            self.reader.consume(length);
        }
    }
}

/// Tabs are kept, as they may separate empty cells.
fn is_padding(character: char) -> bool {
    (character.is_whitespace() && character != '\t') || DEBRIS.contains(&character)
}

fn is_comment(line: &str) -> bool {
    COMMENT_MARKERS.iter().any(|marker| line.trim_start().starts_with(marker))
}

fn is_blank(line: &str) -> bool {
    line.chars().all(|character| character.is_whitespace() || SEPARATORS.contains(character))
}
