//! What became of one row.

use hhcert::report::Report;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value, json};

use super::input::Row;
use crate::cli::{failure::Failure, hints, status::Status};

/// How much of a row's curve is repeated beside its error, in characters.
const MAX_ECHO_LENGTH: usize = 500;

/// A JSON object with `status`, then `error` unless that is 0, and then the command's own fields.
#[derive(Serialize, Deserialize)]
pub struct Answer(Map<String, Value>);

impl Answer {
    pub fn of_report(report: Report) -> Self {
        let report = hints::with_flags(report);
        let outcome = report.outcome();
        let mut fields = Map::new();
        fields.insert("status".into(), json!(Status::of(&outcome).code()));
        if let Some(reason) = outcome.reason() {
            fields.insert("error".into(), json!(reason));
        }
        if let Value::Object(results) = json!(report) {
            fields.extend(results);
        }
        Self(fields)
    }

    pub fn of_failure(row: &Row, failure: &Failure) -> Self {
        let echo: String = row.subject.chars().take(MAX_ECHO_LENGTH).collect();
        let mut fields = Map::new();
        fields.insert("status".into(), json!(failure.status.code()));
        fields.insert("error".into(), json!(failure.message));
        fields.insert("input".into(), json!(echo));
        Self(fields)
    }

    pub fn status(&self) -> Status {
        match self.0.get("status").and_then(Value::as_u64) {
            Some(code) => Status::from_code(code),
            None => Status::Undecided,
        }
    }

    pub fn into_fields(self) -> Map<String, Value> {
        self.0
    }
}
