//! One row of the input, from the text of its record.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

use super::{
    cells::{Header, cells, column_name, names_subject},
    lines::MAX_LINE_BYTES,
};

/// A line this long may have been cut: trimming can take a few bytes from what was kept of it.
const SUSPECT_LENGTH: usize = MAX_LINE_BYTES - 8;

/// A row's JSON is a part of its fingerprint. So a change to these fields, to their order or to the wording
/// of a fault stops earlier output from being resumed. A new field must be left out of the JSON while unset.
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

impl Row {
    /// A record of the table with this header, or else a line of JSON or of plain text.
    pub fn new(number: u64, record: &str, header: Option<&Header>) -> Self {
        let mut row = Self { number, ..Self::default() };
        if let Err(fault) = row.read(record, header) {
            row.fault = Some(fault);
        }
        row
    }

    fn read(&mut self, record: &str, header: Option<&Header>) -> Result<(), String> {
        if record.len() >= SUSPECT_LENGTH {
            return Err(format!("the line is longer than {MAX_LINE_BYTES} bytes"));
        }
        if let Some(header) = header {
            self.read_cells(record, header)?;
        } else if record.trim_start().starts_with('{') {
            self.read_json(record)?;
        } else {
            self.read_plain(record);
        }
        if self.subject.is_empty() {
            return Err("the row has no curve".into());
        }
        Ok(())
    }

    fn read_cells(&mut self, record: &str, header: &Header) -> Result<(), String> {
        let cells = cells(record, header.delimiter);
        for (column, cell) in header.columns.iter().zip(&cells) {
            self.set(column, cell.clone());
        }
        let width = header.columns.len();
        if cells.iter().skip(width).any(|cell| !cell.is_empty()) {
            return Err(format!("the row has {} cells, but the header has {width}", cells.len()));
        }
        Ok(())
    }

    fn read_json(&mut self, line: &str) -> Result<(), String> {
        // The values stay text, so that no large integer passes through a float.
        let object = line.trim_end_matches([',', ';']);
        let fields: BTreeMap<String, &RawValue> =
            serde_json::from_str(object).map_err(|error| format!("malformed JSON: {error}"))?;
        for (key, value) in fields {
            let column = column_name(&key);
            if column == "points"
                && let Ok(points) = serde_json::from_str::<Vec<&RawValue>>(value.get())
            {
                self.points.extend(points.into_iter().map(json_as_text));
            } else {
                self.set(&column, json_as_text(value));
            }
        }
        Ok(())
    }

    /// A curve, and then its points.
    fn read_plain(&mut self, line: &str) {
        let mut parts = split_at_semicolons(line).map(|part| part.trim_matches('"').to_owned());
        self.subject = parts.next().unwrap_or_default();
        self.points = parts.collect();
    }

    /// Takes the value of one column. Empty values and unknown columns are ignored.
    fn set(&mut self, column: &str, value: String) {
        if value.trim().is_empty() {
            return;
        }
        match column {
            "point" => self.points.push(value),
            "points" => match serde_json::from_str::<Vec<String>>(&value) {
                Ok(points) => self.points.extend(points),
                Err(_) => self.points.extend(split_at_semicolons(&value).map(String::from)),
            },
            "field" => self.field = Some(value),
            "prime" => self.prime = Some(value),
            "label" | "id" | "name" if self.label.is_none() => self.label = Some(value),
            // A curve outranks a path.
            "curve" => self.subject = value,
            _ if names_subject(column) && self.subject.is_empty() => self.subject = value,
            _ => {}
        }
    }
}

/// The parts that are not blank. A tab serves as a semicolon.
fn split_at_semicolons(text: &str) -> impl Iterator<Item = &str> {
    text.split([';', '\t']).map(str::trim).filter(|part| !part.is_empty())
}

/// A string's text, nothing for null, and the JSON of a number or a list without its quotes.
fn json_as_text(value: &RawValue) -> String {
    match serde_json::from_str::<Option<String>>(value.get()) {
        Ok(Some(text)) => text,
        Ok(None) => String::new(),
        Err(_) => value.get().replace('"', ""),
    }
}
