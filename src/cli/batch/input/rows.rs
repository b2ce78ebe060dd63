//! The rows of a file, one at a time. A record is usually one line, but can run on over several.

use std::{
    io,
    path::{Path, PathBuf},
};

use super::{cells::Header, lines::Lines, row::Row};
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
    count: u64,
}

impl Rows {
    pub fn open(path: &Path) -> Fallible<Self> {
        let mut lines = Lines::new(reading::open(path)?);
        let header = take_header(&mut lines).map_err(|error| Failure::file("read", path, &error))?;
        Ok(Self { path: path.into(), lines, header, count: 0 })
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
        match self.next_record() {
            Ok(Some(record)) => {
                self.count += 1;
                Some(Ok(Row::new(self.count, &record, self.header.as_ref())))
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
