//! The elements of a JSON array, one at a time, however its lines are broken.
//!
//! A plain row can start with `[` too. So a file is an array only if it starts as no curve can: with `[` and then an
//! object, a string or a line break; or with lists, if there are more than the two of `[f, h]` or they fill lines.

use std::io;

use super::{
    lines::{COMMENT_MARKERS, MAX_LINE_BYTES},
    stream::Stream,
};

/// How far into a file its layout is looked for.
const MAX_OPENING_BYTES: usize = 1 << 16;

pub enum Element {
    /// Its text, with spaces for the line breaks. No more than [`MAX_LINE_BYTES`] are kept.
    Whole(Vec<u8>),
    /// The file ends inside the array.
    CutShort,
    /// The array has ended, and the reader is just after it.
    End,
}

/// If an array comes next, after any comments, takes all up to its `[`. Otherwise it takes nothing.
pub fn enter_array(reader: &mut Stream) -> io::Result<bool> {
    let mut opening = Opening { reader, seen: Vec::new() };
    let array_start = opening.array_start()?;
    let seen = opening.seen;
    reader.put_back(&seen[array_start.unwrap_or(0)..]);
    Ok(array_start.is_some())
}

/// The next element, from just after the `[` or a comma.
pub fn next_element(reader: &mut Stream) -> io::Result<Element> {
    let mut text = Vec::new();
    let mut nesting = Nesting::default();
    while let Some(&byte) = reader.fill_buf()?.first() {
        let ends_element = nesting.is_outside() && matches!(byte, b',' | b']');
        if ends_element && !text.is_empty() {
            return Ok(Element::Whole(text));
        }
        reader.consume(1);
        if ends_element {
            if byte == b']' {
                return Ok(Element::End);
            }
            continue;
        }

        let is_layout = byte.is_ascii_whitespace() && !nesting.in_string;
        let is_needed = !is_layout || text.last().is_some_and(|last| *last != b' ');
        if is_needed && text.len() < MAX_LINE_BYTES {
            text.push(if is_layout { b' ' } else { byte });
        }
        nesting.take(byte);
    }
    // An element that is whole counts, even if the `]` after it is missing.
    let is_whole = nesting.is_outside() && matches!(text.trim_ascii_end().last(), Some(b'}' | b']' | b'"'));
    Ok(if is_whole { Element::Whole(text) } else { Element::CutShort })
}

/// The brackets and the string that a place in JSON is inside.
#[derive(Default)]
struct Nesting {
    depth: usize,
    in_string: bool,
    after_backslash: bool,
}

impl Nesting {
    fn is_outside(&self) -> bool {
        self.depth == 0 && !self.in_string
    }

    fn take(&mut self, byte: u8) {
        match byte {
            _ if self.after_backslash => self.after_backslash = false,
            b'"' => self.in_string = !self.in_string,
            b'\\' if self.in_string => self.after_backslash = true,
            _ if self.in_string => {}
            b'[' | b'{' => self.depth += 1,
            b']' | b'}' => self.depth = self.depth.saturating_sub(1),
            _ => {}
        }
    }
}

/// The first bytes of a file, read no further than is needed.
struct Opening<'a> {
    reader: &'a mut Stream,
    seen: Vec<u8>,
}

impl Opening<'_> {
    fn next(&mut self) -> io::Result<Option<u8>> {
        if self.seen.len() == MAX_OPENING_BYTES {
            return Ok(None);
        }
        let Some(&byte) = self.reader.fill_buf()?.first() else {
            return Ok(None);
        };
        self.reader.consume(1);
        self.seen.push(byte);
        Ok(Some(byte))
    }

    /// The next byte that is not one of these.
    fn next_after(&mut self, skipped: impl Fn(u8) -> bool) -> io::Result<Option<u8>> {
        loop {
            match self.next()? {
                Some(byte) if skipped(byte) => {}
                other => return Ok(other),
            }
        }
    }

    /// The position after the `[` of an array.
    fn array_start(&mut self) -> io::Result<Option<usize>> {
        loop {
            match self.next_after(|byte| byte.is_ascii_whitespace())? {
                Some(b'[') => break,
                Some(first) if COMMENT_MARKERS.iter().any(|marker| marker.as_bytes()[0] == first) => {
                    let start = self.seen.len() - 1;
                    self.next_after(|byte| !is_line_break(byte))?;
                    if !COMMENT_MARKERS.iter().any(|marker| self.seen[start..].starts_with(marker.as_bytes())) {
                        return Ok(None);
                    }
                }
                _ => return Ok(None),
            }
        }
        let start = self.seen.len();
        let is_array = match self.next_after(is_space)? {
            Some(b'"' | b']' | b'\n' | b'\r') => true,
            // `[{x}^5 + 1, 0]` is LaTeX.
            Some(b'{') => matches!(self.next_after(|byte| byte.is_ascii_whitespace())?, Some(b'"' | b'}')),
            Some(b'[') => self.has_many_lists()?,
            _ => false,
        };
        Ok(if is_array { Some(start) } else { None })
    }

    /// From just inside the first list: whether a third item follows, or a line break between two items.
    fn has_many_lists(&mut self) -> io::Result<bool> {
        let mut nesting = Nesting { depth: 1, ..Nesting::default() };
        let mut commas = 0;
        let mut last = b'[';
        while let Some(byte) = self.next()? {
            match byte {
                _ if is_line_break(byte) => return Ok(nesting.is_outside() && last == b','),
                b']' | b';' if nesting.is_outside() => return Ok(false),
                b',' if nesting.is_outside() => commas += 1,
                _ => nesting.take(byte),
            }
            if commas == 2 {
                return Ok(true);
            }
            if !is_space(byte) {
                last = byte;
            }
        }
        Ok(false)
    }
}

fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t')
}

fn is_line_break(byte: u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}
