//! A report in all its written forms, which is what a command hands to Python.

use std::collections::BTreeMap;

use hhcert::{
    Certificate,
    report::{Format, Outcome, Report},
};
use pyo3::prelude::*;

use crate::errors::option_names;

#[pyclass(frozen, get_all, module = "hhcert._native")]
pub struct Output {
    text: String,
    json: String,
    exports: BTreeMap<&'static str, String>,
    status: &'static str,
    reason: Option<String>,
    /// The JSON of a certificate.
    certificate: Option<String>,
    /// The dual graphs of the special fibres, as SVG.
    picture: Option<String>,
}

impl Output {
    pub fn new(report: Report) -> Self {
        let report = report.with_option_names(option_names());
        let exports = BTreeMap::from([
            ("gp", report.export(Format::Gp)),
            ("sage", report.export(Format::Sage)),
            ("magma", report.export(Format::Magma)),
            ("latex", report.export(Format::Latex)),
        ]);
        let outcome = report.outcome();
        let status = match outcome {
            Outcome::Done => "done",
            Outcome::Failed(_) => "failed",
            _ => "undecided",
        };
        let reason = outcome.reason().map(String::from);
        Self { text: report.text(), json: report.json(), exports, status, reason, certificate: None, picture: None }
    }

    pub fn with_certificate(self, certificate: &Certificate) -> Self {
        Self { certificate: Some(certificate.to_json()), ..self }
    }

    pub fn with_picture(self, picture: String) -> Self {
        Self { picture: Some(picture), ..self }
    }
}
