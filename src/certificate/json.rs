//! Reading and writing the file.

use serde::Deserialize;
use serde_json::Value;

use super::{
    record::{FORMAT, Record, VERSION},
    versions::check_keys,
};
use crate::{Error, ErrorKind, Result, limits::MAX_CERTIFICATE_BYTES};

const LINE_WIDTH: usize = 120;
const INDENT: usize = 2;
/// A parser's message can quote the whole of a long value.
const MAX_MESSAGE_LENGTH: usize = 200;

/// What every version begins with.
#[derive(Deserialize)]
struct Header {
    format: String,
    version: u64,
}

fn malformed(error: serde_json::Error) -> Error {
    let start: String = error.to_string().chars().take(MAX_MESSAGE_LENGTH).collect();
    let fault = if error.is_eof() { "the certificate is cut short" } else { "not a well-formed certificate" };
    Error::input(format!("{fault}: {}", start.replace(char::is_control, " ")))
}

impl Record {
    pub fn from_json(text: &str) -> Result<Self> {
        if text.len() > MAX_CERTIFICATE_BYTES {
            let message = format!("the certificate is larger than the limit of {MAX_CERTIFICATE_BYTES} bytes");
            return Err(Error::limit(message));
        }
        let Header { format, version } = serde_json::from_str(text).map_err(malformed)?;
        if format != FORMAT || version == 0 {
            return Err(Error::input("not an hhcert certificate"));
        }
        if version > VERSION {
            let message =
                format!("the certificate has format version {version}, and this hhcert reads up to {VERSION}");
            return Err(Error::new(ErrorKind::Unsupported, message + "; upgrade it"));
        }
        let record: Self = serde_json::from_str(text).map_err(malformed)?;
        check_keys(&record)?;
        Ok(record)
    }

    pub fn to_json(&self) -> String {
        let mut text = String::new();
        lay_out(&serde_json::to_value(self).expect("a record is plain data"), 0, &mut text);
        text + "\n"
    }
}

/// Indents like a pretty-printer, but keeps short values and flat lists on one line.
fn lay_out(value: &Value, indent: usize, text: &mut String) {
    let compact = value.to_string();
    let is_long = indent + compact.len() > LINE_WIDTH;
    match value {
        Value::Object(fields) if is_long => {
            let members = fields.iter().map(|(key, member)| (format!("\"{key}\": "), member));
            lay_out_members('{', members, '}', indent, text);
        }
        Value::Array(items) if is_long && compact.contains('{') => {
            lay_out_members('[', items.iter().map(|item| (String::new(), item)), ']', indent, text);
        }
        _ => text.push_str(&compact),
    }
}

/// Each member on its own line, after its label.
fn lay_out_members<'a>(
    open: char,
    members: impl Iterator<Item = (String, &'a Value)>,
    close: char,
    indent: usize,
    text: &mut String,
) {
    text.push(open);
    for (i, (label, member)) in members.enumerate() {
        let comma = if i > 0 { "," } else { "" };
        *text += &format!("{comma}\n{}{label}", " ".repeat(indent + INDENT));
        lay_out(member, indent + INDENT, text);
    }
    *text += &format!("\n{}{close}", " ".repeat(indent));
}
