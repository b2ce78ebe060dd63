//! Matching the lines that an earlier run wrote with the rows of the input.

use std::{
    fs::File,
    io::{BufRead, BufReader},
    path::Path,
};

use super::{fingerprint::Fingerprints, layout::Layout, tally::Tally};
use crate::cli::{
    batch::input::Row,
    failure::{Failure, Fallible},
    paths::printable,
    status::Status,
};

/// What is kept of the output of an earlier run.
pub struct EarlierRun {
    pub tally: Tally,
    /// The length of its whole lines, in bytes.
    pub length: u64,
}

impl EarlierRun {
    pub const NONE: Self = Self { tally: Tally::EMPTY, length: 0 };

    /// Takes from `rows` those that the file has a line for. Fails if any line belongs to something else.
    pub fn read(
        path: &Path,
        file: &File,
        layout: Layout,
        fingerprints: &Fingerprints,
        rows: &mut impl Iterator<Item = Fallible<Row>>,
    ) -> Fallible<Self> {
        let mut reader = BufReader::new(file);
        let mut kept = Self::NONE;
        loop {
            let mut line = Vec::new();
            reader.read_until(b'\n', &mut line).map_err(|error| Failure::file("read", path, &error))?;
            let is_first = kept.length == 0;
            if !line.ends_with(b"\n") {
                // The file ends here. A torn line is dropped, but only if it can be one of ours.
                if is_first && !agree_as_far_as_both_go(&line, &layout.opening()) {
                    return Err(foreign(path));
                }
                return Ok(kept);
            }
            let is_header = is_first && layout.header().is_some_and(|header| line == header.as_bytes());
            if !is_header {
                let Some(row) = rows.next() else { return Err(foreign(path)) };
                let row = row?;
                let prefix = layout.prefix(&row, &fingerprints.key(&row));
                let Some(status) = status_after(&prefix, &line) else { return Err(foreign(path)) };
                kept.tally.count(status);
            }
            kept.length += line.len() as u64;
        }
    }
}

fn agree_as_far_as_both_go(line: &[u8], opening: &str) -> bool {
    line.starts_with(opening.as_bytes()) || opening.as_bytes().starts_with(line)
}

/// The status that the line gives, if it begins with the prefix.
fn status_after(prefix: &str, line: &[u8]) -> Option<Status> {
    let rest = line.strip_prefix(prefix.as_bytes())?;
    let digit = char::from(*rest.first()?).to_digit(10)?;
    Some(Status::from_code(digit.into()))
}

fn foreign(path: &Path) -> Failure {
    let name = printable(path);
    Failure::input(format!("{name} is not the output of this input with these options, so it cannot be resumed"))
}
