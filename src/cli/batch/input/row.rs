//! One row of the input, from the text of its record.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

use super::{
    cells::{Header, cells, column_name, names_subject},
    lines::MAX_LINE_BYTES,
    undecoded::with_escapes,
};

/// A line this long may have been cut: trimming can take a few bytes from what was kept of it.
const SUSPECT_LENGTH: usize = MAX_LINE_BYTES - 8;
/// How much of a value a fault repeats.
const MAX_QUOTED_CHARACTERS: usize = 60;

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
        Self::read_with(number, record, |row| match header {
            Some(header) => row.read_cells(record, header),
            None if record.trim_start().starts_with('{') => row.read_json(record),
            None => {
                row.read_plain(record);
                Ok(())
            }
        })
    }

    /// An element of a JSON array: an object, a plain row as a string, or a curve as a list.
    pub fn of_element(number: u64, element: &str) -> Self {
        Self::read_with(number, element, |row| {
            if element.starts_with('{') {
                return row.read_json(element);
            }
            let value: &RawValue = serde_json::from_str(element).map_err(malformed)?;
            row.read_plain(&json_as_text(value));
            Ok(())
        })
    }

    pub fn unreadable(number: u64, fault: &str) -> Self {
        Self { number, fault: Some(fault.into()), ..Self::default() }
    }

    fn read_with(number: u64, record: &str, read: impl FnOnce(&mut Self) -> Result<(), String>) -> Self {
        if record.len() >= SUSPECT_LENGTH {
            return Self::unreadable(number, &format!("the line is longer than {MAX_LINE_BYTES} bytes"));
        }
        let mut row = Self { number, ..Self::default() };
        row.fault = read(&mut row).err();
        if row.fault.is_none() && row.subject.is_empty() {
            row.fault = Some("the row has no curve".into());
        }
        row.report_undecoded();
        row
    }

    /// Makes it a fault if a value that is used has bytes that are not text.
    fn report_undecoded(&mut self) {
        let optional = [&mut self.label, &mut self.field, &mut self.prime].into_iter().flatten();
        for value in optional.chain([&mut self.subject]).chain(&mut self.points) {
            if let Some(escaped) = with_escapes(value) {
                let quoted: String = escaped.chars().take(MAX_QUOTED_CHARACTERS).collect();
                self.fault = Some(format!(
                    "\"{quoted}\" has bytes that are not text in this encoding; save the file as UTF-8, or name its \
                     code page, as in --encoding windows-1252"
                ));
                *value = escaped;
            }
        }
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
        let fields: BTreeMap<String, &RawValue> = serde_json::from_str(object).map_err(malformed)?;
        for (key, value) in fields {
            let column = column_name(&key);
            if column == "points"
                && let Ok(points) = serde_json::from_str::<Vec<&RawValue>>(value.get())
            {
                self.read_json_points(&points);
            } else {
                self.set(&column, json_as_text(value));
            }
        }
        Ok(())
    }

    /// A list of points, unless it is the coordinates of one: they must not pass for x-coordinates.
    fn read_json_points(&mut self, items: &[&RawValue]) {
        let texts: Vec<String> = items.iter().map(|item| json_as_text(item)).collect();
        let is_bare_number = |item: &&RawValue| item.get().starts_with(|c: char| c == '-' || c.is_ascii_digit());
        if items.len() > 1 && items.iter().all(is_bare_number) && texts.iter().any(|text| text != "0") {
            self.points.push(format!("[{}]", texts.join(",")));
        } else {
            self.points.extend(texts);
        }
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

fn malformed(error: serde_json::Error) -> String {
    format!("malformed JSON: {error}")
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
