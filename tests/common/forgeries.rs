//! Forged certificates. Each is also saved, and the tests of the second checker read them all.

use std::{
    hash::{DefaultHasher, Hash, Hasher},
    path::Path,
};

use hhcert::{Certificate, ErrorKind, Verification};
use serde_json::Value;

/// Where a forgery is false.
#[derive(Clone, Copy)]
pub enum Part {
    /// In what the second checker checks too: the curve, the points, the terms or the claims.
    Heights,
    /// Only in the group, the BSD check or a recorded model.
    Other,
}

pub fn verify(record: &Value) -> hhcert::Result<Verification> {
    Certificate::from_json(&record.to_string())?.verify(None)
}

/// The error that `verify` must give.
pub fn refusal(record: &Value, part: Part) -> hhcert::Error {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("forgeries").join(match part {
        Part::Heights => "heights",
        Part::Other => "other",
    });
    let text = record.to_string();
    let mut hasher = DefaultHasher::new();
    text.hash(&mut hasher);
    let file = folder.join(format!("{:016x}.json", hasher.finish()));
    std::fs::create_dir_all(&folder).unwrap();
    std::fs::write(&file, text).unwrap();
    verify(record).err().unwrap_or_else(|| panic!("the forgery {} is accepted", file.display()))
}

pub fn assert_rejected(record: &Value, part: Part, reason: &str) {
    let error = refusal(record, part);
    assert!(error.kind() == ErrorKind::Rejected && error.to_string().contains(reason), "{error}");
}
