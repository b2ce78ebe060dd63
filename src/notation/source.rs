//! The text being read, and errors that point at a place in it.

use std::ops::Range;

use crate::{Error, ErrorKind, Result, limits::MAX_INPUT_BYTES};

/// The characters that a message shows before the place of an error, and after it.
const CONTEXT_BEFORE: usize = 16;
const CONTEXT_AFTER: usize = 24;
/// The most characters of a name or a number that a message quotes.
const MOST_QUOTED: usize = 120;

/// A whole text. Places in it are byte offsets.
#[derive(Clone, Copy)]
pub struct Source<'a> {
    pub text: &'a str,
}

impl<'a> Source<'a> {
    pub fn new(text: &'a str) -> Result<Self> {
        if text.len() > MAX_INPUT_BYTES {
            return Err(Error::limit(format!("the input is longer than the limit of {MAX_INPUT_BYTES} bytes")));
        }
        Ok(Self { text })
    }

    pub fn whole(self) -> Range<usize> {
        0..self.text.len()
    }

    /// A part of the text, less the white space at its ends.
    pub fn trim(self, range: Range<usize>) -> Range<usize> {
        let is_blank = |c: char| c.is_whitespace() || c == '\u{feff}';
        let from_start = self.text[range.clone()].trim_start_matches(is_blank);
        let start = range.end - from_start.len();
        start..start + from_start.trim_end_matches(is_blank).len()
    }

    /// An error whose message marks the place in a short excerpt.
    pub fn error_of(self, kind: ErrorKind, offset: usize, message: &str) -> Error {
        let (before, after) = self.text.split_at(offset.min(self.text.len()));
        let position = before.chars().count();
        let left: String = before.chars().skip(position.saturating_sub(CONTEXT_BEFORE)).map(printable).collect();
        let right: String = after.chars().take(CONTEXT_AFTER).map(printable).collect();
        Error::new(kind, format!("{message}, at character {}: {left}>>>{right}", position + 1))
    }

    pub fn error(self, offset: usize, message: &str) -> Error {
        self.error_of(ErrorKind::Input, offset, message)
    }

    /// The same error, with its place.
    pub fn locate(self, offset: usize, error: &Error) -> Error {
        self.error_of(error.kind(), offset, &error.to_string())
    }

    /// The refusal of a part of the text, which is `what`: a statement, say.
    pub fn not_understood(self, what: &str, range: Range<usize>) -> Error {
        let range = self.trim(range);
        self.error(range.start, &format!("the {what} \"{}\" is not understood", brief(&self.text[range.clone()])))
    }
}

fn printable(c: char) -> char {
    if c.is_control() { ' ' } else { c }
}

/// A text cut short and put on one line, for a message.
pub fn brief(text: &str) -> String {
    const ELLIPSIS: &str = "...";
    if text.chars().count() <= MOST_QUOTED {
        return text.chars().map(printable).collect();
    }
    let start: String = text.chars().take(MOST_QUOTED - ELLIPSIS.len()).map(printable).collect();
    start + ELLIPSIS
}
