//! A JSON object, built one field at a time.

use serde::Serialize;
use serde_json::{Map, Value, json};

/// The fields of a JSON object, in the order in which they were added.
#[derive(Default)]
pub struct Fields(Map<String, Value>);

impl Fields {
    pub fn add(&mut self, name: &str, value: impl Serialize) {
        self.0.insert(name.into(), json!(value));
    }

    /// Adds each field of a struct, under its own name.
    pub fn add_all(&mut self, result: impl Serialize) {
        if let Value::Object(fields) = json!(result) {
            self.0.extend(fields);
        }
    }

    pub fn into_object(self) -> Value {
        Value::Object(self.0)
    }
}
