//! The `key` of a row, by which a line of output is known to belong to it.
//!
//! It is the 64-bit FNV-1a hash of the settings and the row as JSON, without spaces. Output of any earlier
//! release must resume, so that text cannot change. A new setting is appended only if it is given.

use hhcert::Integer;
use serde_json::json;

use crate::cli::{
    batch::{arguments::BatchArguments, input::Row},
    shared::Shared,
};

const FNV_OFFSET_BASIS: u64 = 0xcbf2_9ce4_8422_2325;
const FNV_PRIME: u64 = 0x100_0000_01b3;

pub struct Fingerprints {
    /// Everything on the command line that changes results.
    settings: String,
}

impl Fingerprints {
    pub fn new(batch: &BatchArguments, shared: &Shared) -> Self {
        let torsion = batch.prove.torsion.as_ref().map(Integer::to_string);
        let prime = batch.local.prime.as_ref().map(Integer::to_string);
        let settings = json!([
            format!("{:?} {:?}", batch.task, shared.method),
            shared.digits,
            shared.field,
            [batch.prove.bsd, torsion, batch.prove.l_value],
            [prime, batch.local.count_limit]
        ]);
        let mut settings = settings.to_string();
        if batch.check.check {
            settings += "check";
        }
        if let Some(height) = &batch.height {
            settings += &format!("height{height}");
        }
        if let Some(effort) = shared.effort {
            settings += &format!("effort{effort}");
        }
        Self { settings }
    }

    /// The letter in front keeps a spreadsheet from reading it as a number.
    pub fn key(&self, row: &Row) -> String {
        let text = format!("{}{}", self.settings, json!(row));
        let mut hash = FNV_OFFSET_BASIS;
        for byte in text.bytes() {
            if byte != b' ' {
                hash ^= u64::from(byte);
                hash = hash.wrapping_mul(FNV_PRIME);
            }
        }
        format!("k{hash:016x}")
    }
}
