//! The line of output for one row. In both layouts it begins with the row's number, its key and its status.

use std::io;

use serde_json::{Map, Value, json};

use crate::cli::batch::{answer::Answer, input::Row, task::Task};

const JSON_OPENING: &str = "{\"row\":";

#[derive(Clone, Copy)]
pub enum Layout {
    JsonLines,
    /// With only the main values of this task.
    Csv(Task),
}

impl Layout {
    /// The line above the rows, if there is one.
    pub fn header(self) -> Option<String> {
        let Self::Csv(task) = self else { return None };
        let values: Vec<&str> = match task.table() {
            Some(columns) => columns.iter().map(|column| column.name).collect(),
            None => vec!["value", "radius"],
        };
        Some(format!("row,key,status,label,curve,points,{},error\n", values.join(",")))
    }

    /// How every file in this layout begins.
    pub fn opening(self) -> String {
        self.header().unwrap_or(JSON_OPENING.into())
    }

    /// How a row's line begins, up to its status.
    pub fn prefix(self, row: &Row, key: &str) -> String {
        let number = row.number;
        match self {
            Self::JsonLines => format!("{JSON_OPENING}{number},\"key\":\"{key}\",\"status\":"),
            Self::Csv(_) => format!("{number},{key},"),
        }
    }

    /// The whole line, with its ending.
    pub fn line(self, row: &Row, key: &str, answer: Answer) -> io::Result<Vec<u8>> {
        let record = record(row, key, answer);
        match self {
            Self::JsonLines => Ok(format!("{record}\n").into_bytes()),
            Self::Csv(task) => csv_line(task, row, &record),
        }
    }
}

fn record(row: &Row, key: &str, answer: Answer) -> Value {
    let mut fields = Map::new();
    fields.insert("row".into(), json!(row.number));
    fields.insert("key".into(), json!(key));
    fields.insert("status".into(), json!(answer.status().code()));
    if let Some(label) = &row.label {
        fields.insert("label".into(), json!(label));
    }
    fields.extend(answer.into_fields());
    Value::Object(fields)
}

fn csv_line(task: Task, row: &Row, record: &Value) -> io::Result<Vec<u8>> {
    let mut cells = vec![
        cell(&record["row"]),
        cell(&record["key"]),
        cell(&record["status"]),
        inert(row.label.as_deref().unwrap_or("")),
        inert(&row.subject),
        inert(&row.points.join("; ")),
    ];
    cells.extend(value_cells(task, record));
    cells.push(inert(&cell(&record["error"])));

    let mut writer = csv::Writer::from_writer(Vec::new());
    writer.write_record(cells)?;
    writer.into_inner().map_err(|error| error.into_error())
}

fn value_cells(task: Task, record: &Value) -> Vec<String> {
    if let Some(columns) = task.table() {
        return columns.iter().map(|column| record.pointer(column.path).map_or(String::new(), cell)).collect();
    }
    let main_value = task.main_value_paths().iter().find_map(|path| record.pointer(path)).unwrap_or(&Value::Null);
    // A ball fills two cells, and an exact number one.
    vec![cell(main_value.get("mid").unwrap_or(main_value)), cell(&main_value["rad"])]
}

/// A value as text, with a list in brackets. An object or a null leaves the cell empty.
fn cell(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        Value::Number(_) | Value::Bool(_) => value.to_string(),
        Value::Array(entries) => format!("[{}]", entries.iter().map(cell).collect::<Vec<_>>().join(", ")),
        _ => String::new(),
    }
}

/// A cell that a spreadsheet shows as text, on one line, rather than running it as a formula.
fn inert(text: &str) -> String {
    let text = text.replace(char::is_control, " ");
    if text.trim_start().starts_with(['=', '+', '-', '@']) { format!("'{text}") } else { text }
}
