//! The rows of a file, one at a time. A record is an element of a JSON array, or else a line, which can run on
//! over several.

use std::{
    io,
    path::{Path, PathBuf},
};

use encoding_rs::Encoding;

use super::{
    array::{Element, enter_array, next_element},
    cells::Header,
    lines::Lines,
    row::Row,
    stream::Stream,
    undecoded::Decoding,
};
use crate::cli::{
    failure::{Failure, Fallible},
    reading,
};

/// How many lines are searched for a header, which may be below a title.
const MAX_LINES_TO_HEADER: usize = 20;
/// How many lines are searched for the end of a quoted cell. A stray quote must not swallow the file.
const MAX_QUOTED_LINES: usize = 20;
/// How many lines Magma's backslashes may join. At 80 columns that holds the longest number that is read.
const MAX_CONTINUED_LINES: usize = 5000;
/// A longer line continues no record, which bounds the memory for looking ahead.
const MAX_CONTINUATION_BYTES: usize = 1 << 16;

pub struct Rows {
    path: PathBuf,
    lines: Lines,
    /// If the file is a table.
    header: Option<Header>,
    in_array: bool,
    count: u64,
}

impl Rows {
    pub fn open(path: &Path, encoding: Option<&'static Encoding>) -> Fallible<Self> {
        let decoding = if encoding.is_some() { Decoding::Named } else { Decoding::Default };
        let lines = Lines::new(Stream::new(reading::open(path, encoding)?), decoding);
        let mut rows = Self { path: path.into(), lines, header: None, in_array: false, count: 0 };
        rows.find_layout().map_err(|error| Failure::file("read", path, &error))?;
        Ok(rows)
    }

    fn find_layout(&mut self) -> io::Result<()> {
        self.in_array = enter_array(&mut self.lines.reader)?;
        if !self.in_array {
            self.header = take_header(&mut self.lines)?;
        }
        Ok(())
    }

    fn next_row(&mut self) -> io::Result<Option<Row>> {
        let number = self.count + 1;
        while self.in_array {
            match next_element(&mut self.lines.reader)? {
                Element::Whole(text) => return Ok(Some(Row::of_element(number, &self.lines.decoding.marked(&text)))),
                Element::CutShort => {
                    self.in_array = false;
                    return Ok(Some(Row::unreadable(number, "malformed JSON: the file ends inside the array")));
                }
                // Whatever follows is more rows, as when files have been joined.
                Element::End => self.in_array = enter_array(&mut self.lines.reader)?,
            }
        }
        Ok(self.next_record()?.map(|record| Row::new(number, &record, self.header.as_ref())))
    }

    /// The next line, with those that a quoted cell or Magma's backslash runs on into.
    fn next_record(&mut self) -> io::Result<Option<String>> {
        let is_table = self.header.is_some();
        let max_lines = if is_table { MAX_QUOTED_LINES } else { MAX_CONTINUED_LINES };
        let mut quotes = 0;
        for index in 0..max_lines {
            let Some(line) = self.lines.peek(index)? else { break };
            if index > 0 && line.len() > MAX_CONTINUATION_BYTES {
                break;
            }
            quotes += line.matches('"').count();
            let runs_on = if is_table { quotes % 2 == 1 } else { line.ends_with('\\') };
            if !runs_on {
                return self.lines.take(index + 1);
            }
        }
        // No end is in sight, so the first line stands alone.
        self.lines.take(1)
    }
}

impl Iterator for Rows {
    type Item = Fallible<Row>;

    fn next(&mut self) -> Option<Fallible<Row>> {
        match self.next_row() {
            Ok(Some(row)) => {
                self.count += 1;
                Some(Ok(row))
            }
            Ok(None) => None,
            Err(error) => Some(Err(Failure::file("read", &self.path, &error))),
        }
    }
}

/// Takes the header of a table, and any title above it. Without a header, takes nothing.
fn take_header(lines: &mut Lines) -> io::Result<Option<Header>> {
    for index in 0..MAX_LINES_TO_HEADER {
        let Some(line) = lines.peek(index)? else { break };
        // JSON, or a curve as a list, is already a row.
        if line.starts_with(['{', '[']) {
            break;
        }
        if let Some(header) = Header::read(line) {
            lines.take(index + 1)?;
            return Ok(Some(header));
        }
    }
    Ok(None)
}
