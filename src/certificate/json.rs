//! Reading and writing the file.

use serde::Deserialize;
use serde_json::Value;

use super::{FORMAT, Record, VERSION};
use crate::{Error, ErrorKind, Result, limits::MAX_CERTIFICATE_BYTES};

const LINE_WIDTH: usize = 120;

#[derive(Deserialize)]
struct Header {
    format: String,
    version: u64,
}

fn malformed(error: serde_json::Error) -> Error {
    let message: String = error.to_string().chars().take(200).map(|c| if c.is_control() { ' ' } else { c }).collect();
    Error::input(format!(
        "{}: {message}",
        if error.is_eof() { "the certificate is cut short" } else { "not a well-formed certificate" }
    ))
}

impl Record {
    pub fn from_json(text: &str) -> Result<Self> {
        if text.len() > MAX_CERTIFICATE_BYTES {
            return Err(Error::limit(format!(
                "the certificate is larger than the limit of {MAX_CERTIFICATE_BYTES} bytes"
            )));
        }
        let Header { format, version } = serde_json::from_str(text).map_err(malformed)?;
        if format != FORMAT || version == 0 {
            return Err(Error::input("not an hhcert certificate"));
        } else if version > VERSION {
            let message = format!(
                "the certificate has format version {version}, and this hhcert reads up to {VERSION}; upgrade it"
            );
            return Err(Error::new(ErrorKind::Unsupported, message));
        }
        serde_json::from_str(text).map_err(malformed)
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
    let (brackets, members): (_, Vec<(Option<&String>, &Value)>) = match value {
        _ if indent + compact.len() <= LINE_WIDTH => return text.push_str(&compact),
        Value::Object(fields) => (['{', '}'], fields.iter().map(|(key, value)| (Some(key), value)).collect()),
        Value::Array(items) if compact.contains('{') => (['[', ']'], items.iter().map(|value| (None, value)).collect()),
        _ => return text.push_str(&compact),
    };
    text.push(brackets[0]);
    for (i, (key, member)) in members.into_iter().enumerate() {
        *text += &format!("{}\n{}", if i > 0 { "," } else { "" }, " ".repeat(indent + 2));
        text.extend(key.map(|key| format!("\"{key}\": ")));
        lay_out(member, indent + 2, text);
    }
    *text += &format!("\n{}{}", " ".repeat(indent), brackets[1]);
}
