//! Reading fields, curves and points as people write and paste them.
//!
//! `docs/notation.md` lists the forms.

mod curve;
mod evaluate;
mod lexer;
mod parser;
mod point;

use crate::{Error, ErrorKind};

/// The text being read, for pointing at places in it.
#[derive(Clone, Copy)]
struct Source<'a>(&'a str);

impl Source<'_> {
    /// An error at a byte offset, which the message marks in a short excerpt.
    fn error_of(self, kind: ErrorKind, offset: usize, message: &str) -> Error {
        let (before, after) = self.0.split_at(offset.min(self.0.len()));
        let tidy = |c: char| if c.is_control() { ' ' } else { c };
        let position = before.chars().count();
        let left: String = before.chars().skip(position.saturating_sub(16)).map(tidy).collect();
        let right: String = after.chars().take(16).map(tidy).collect();
        Error::new(kind, format!("{message}, at character {}: {left}>>>{right}", position + 1))
    }

    fn error(self, offset: usize, message: &str) -> Error {
        self.error_of(ErrorKind::Input, offset, message)
    }

    fn locate(self, offset: usize, error: &Error) -> Error {
        self.error_of(error.kind(), offset, &error.to_string())
    }
}

/// Cuts a long text short, for a message.
fn brief(text: &str) -> String {
    if text.chars().count() > 120 { text.chars().take(117).chain("...".chars()).collect() } else { text.into() }
}
