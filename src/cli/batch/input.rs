//! Rows from JSON Lines, CSV, or one curve a line.

use std::{
    collections::BTreeMap,
    io,
    path::{Path, PathBuf},
};

use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

use super::lines::{Lines, MAX_LINE_BYTES};
use crate::cli::{
    failure::{Failure, Outcome},
    files,
};

/// How far to look for a header below a title, and for the end of a quoted cell.
const LOOKAHEAD: usize = 20;
const DELIMITERS: [u8; 4] = *b",;\t|";

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Row {
    /// From 1, counting only rows, so that it does not depend on blank lines or headers.
    pub number: u64,
    pub label: Option<String>,
    /// The curve, or for `verify` the path of a certificate.
    pub subject: String,
    pub points: Vec<String>,
    pub field: Option<String>,
    pub prime: Option<String>,
    /// Why the row could not be read.
    pub fault: Option<String>,
}

enum Layout {
    /// Each line is a JSON object, or a curve and its points between semicolons or tabs.
    Lines,
    Csv {
        delimiter: u8,
        header: Vec<String>,
    },
}

pub struct Rows {
    path: PathBuf,
    lines: Lines,
    layout: Layout,
    count: u64,
}

fn is_subject(key: &str) -> bool {
    ["curve", "file", "certificate"].contains(&key)
}

fn column_name(cell: &str) -> String {
    cell.trim().trim_matches('"').to_lowercase()
}

fn split_points(text: &str) -> impl Iterator<Item = String> {
    text.split([';', '\t']).map(str::trim).filter(|point| !point.is_empty()).map(String::from)
}

/// The cells of a record. A delimiter inside brackets does not separate, even without quotes.
fn cells(record: &str, delimiter: u8) -> Vec<String> {
    let mut reader = csv::ReaderBuilder::new().has_headers(false).delimiter(delimiter).from_reader(record.as_bytes());
    let (mut cells, mut depth): (Vec<String>, i64) = (Vec::new(), 0);
    for cell in &reader.records().flatten().next().unwrap_or_default() {
        match cells.last_mut().filter(|_| depth > 0) {
            Some(open) => *open += &format!("{}{cell}", char::from(delimiter)),
            None => cells.push(cell.into()),
        }
        depth = depth.max(0) + cell.matches(['(', '[']).count() as i64 - cell.matches([')', ']']).count() as i64;
    }
    cells.iter().map(|cell| cell.trim().trim_matches('"').trim_start_matches('\'').trim().to_owned()).collect()
}

/// A JSON string's text, or the JSON of a number or a list without its quotes.
fn plain(value: &RawValue) -> String {
    serde_json::from_str::<Option<String>>(value.get())
        .map_or_else(|_| value.get().replace('"', ""), Option::unwrap_or_default)
}

impl Row {
    fn set(&mut self, key: &str, value: String) {
        match key {
            _ if value.trim().is_empty() => {}
            "point" => self.points.push(value),
            "points" => match serde_json::from_str::<Vec<String>>(&value) {
                Ok(list) => self.points.extend(list),
                Err(_) => self.points.extend(split_points(&value)),
            },
            "field" => self.field = Some(value),
            "prime" => self.prime = Some(value),
            "label" | "id" | "name" if self.label.is_none() => self.label = Some(value),
            _ if key == "curve" || is_subject(key) && self.subject.is_empty() => self.subject = value,
            _ => {}
        }
    }

    fn read_json(&mut self, line: &str) -> Result<(), String> {
        let fields: BTreeMap<String, &RawValue> = serde_json::from_str(line.trim_end_matches([',', ';']))
            .map_err(|error| format!("malformed JSON: {error}"))?;
        for (key, value) in fields.into_iter().map(|(key, value)| (column_name(&key), value)) {
            match serde_json::from_str::<Vec<&RawValue>>(value.get()) {
                Ok(list) if key == "points" => self.points.extend(list.into_iter().map(plain)),
                _ => self.set(&key, plain(value)),
            }
        }
        Ok(())
    }

    fn read(&mut self, record: &str, layout: &Layout) -> Result<(), String> {
        match layout {
            _ if record.len() + 8 >= MAX_LINE_BYTES => {
                return Err(format!("the line is longer than {MAX_LINE_BYTES} bytes"));
            }
            Layout::Lines if record.trim_start().starts_with('{') => self.read_json(record)?,
            Layout::Lines => {
                let mut parts = split_points(record).map(|part| part.trim_matches('"').to_owned());
                (self.subject, self.points) = (parts.next().unwrap_or_default(), parts.collect());
            }
            Layout::Csv { delimiter, header } => {
                let cells = cells(record, *delimiter);
                header.iter().zip(&cells).for_each(|(key, cell)| self.set(key, cell.clone()));
                if cells.iter().skip(header.len()).any(|cell| !cell.is_empty()) {
                    return Err(format!("the row has {} cells, but the header has {}", cells.len(), header.len()));
                }
            }
        }
        if self.subject.is_empty() { Err("the row has no curve".into()) } else { Ok(()) }
    }
}

impl Rows {
    pub fn open(path: &Path) -> Outcome<Self> {
        let mut lines = Lines::new(files::open(path)?);
        let layout = Self::find_header(&mut lines).map_err(|error| Failure::file("read", path, &error))?;
        Ok(Self { path: path.into(), lines, layout, count: 0 })
    }

    /// Takes the header of a table, and any title above it.
    fn find_header(lines: &mut Lines) -> io::Result<Layout> {
        for index in 0..LOOKAHEAD {
            let Some(line) = lines.peek(index)?.filter(|line| !line.starts_with(['{', '['])) else { break };
            let headers = DELIMITERS.into_iter().rev().map(|delimiter| {
                (delimiter, cells(line, delimiter).iter().map(|cell| column_name(cell)).collect::<Vec<_>>())
            });
            if let Some((delimiter, header)) = headers
                .filter(|(_, header)| header.iter().any(|key| is_subject(key)))
                .max_by_key(|(_, header)| header.len())
            {
                lines.take(index + 1)?;
                return Ok(Layout::Csv { delimiter, header });
            }
        }
        Ok(Layout::Lines)
    }

    /// The next line, with those that a quoted cell or Magma's backslash runs on into.
    fn record(&mut self) -> io::Result<Option<String>> {
        let (mut quotes, is_table) = (0, matches!(self.layout, Layout::Csv { .. }));
        for index in 0..if is_table { LOOKAHEAD } else { 5000 } {
            let Some(line) = self.lines.peek(index)? else { break };
            quotes += line.matches('"').count();
            if line.len() > 1 << 16 && index > 0 {
                break;
            } else if if is_table { quotes % 2 == 0 } else { !line.ends_with('\\') } {
                return self.lines.take(index + 1);
            }
        }
        self.lines.take(1)
    }
}

impl Iterator for Rows {
    type Item = Outcome<Row>;

    fn next(&mut self) -> Option<Outcome<Row>> {
        let record = self.record().map_err(|error| Failure::file("read", &self.path, &error)).transpose()?;
        self.count += 1;
        Some(record.map(|record| {
            let mut row = Row { number: self.count, ..Row::default() };
            row.fault = row.read(&record, &self.layout).err();
            row
        }))
    }
}
