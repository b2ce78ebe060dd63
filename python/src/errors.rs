//! The library's errors as the exceptions of `hhcert.errors`, with their remedies in Python's words.

use hhcert::{Error, ErrorKind, Remedy, report::OptionNames};
use pyo3::prelude::*;

/// A longer polynomial is not repeated in a message.
const MAX_QUOTED_LENGTH: usize = 120;

/// An exception of the class for this kind.
pub fn exception(py: Python, kind: ErrorKind, message: &str) -> PyErr {
    let class = match kind {
        ErrorKind::Input => "InputError",
        ErrorKind::Limit => "LimitError",
        ErrorKind::Unsupported => "UnsupportedError",
        ErrorKind::Precision => "PrecisionError",
        ErrorKind::Factoring => "FactoringError",
        ErrorKind::Rejected => "RejectedError",
        ErrorKind::Cancelled => "CancelledError",
        _ => "InternalError",
    };
    match py.import("hhcert.errors").and_then(|module| module.call_method1(class, (message,))) {
        Ok(instance) => PyErr::from_value(instance),
        Err(failure) => failure,
    }
}

/// The error's message, followed by the keyword for its remedy.
pub fn with_hint(error: &Error) -> String {
    match error.remedy().and_then(hint) {
        Some(hint) => format!("{error}; {hint}"),
        None => error.to_string(),
    }
}

/// The keywords that a report may recommend.
pub fn option_names() -> OptionNames {
    let mut names = OptionNames::default();
    names.known_primes = Some("known_primes=[...]".into());
    names.count_limit = Some("count_limit=...".into());
    names.l_value = Some("l_value=...".into());
    names.effort = Some("effort=...".into());
    names.find_points = Some("Curve.bsd()".into());
    names
}

fn hint(remedy: &Remedy) -> Option<String> {
    let hint = match remedy {
        Remedy::KnownPrimes => "pass its prime factors with known_primes=[...]".into(),
        Remedy::Field(Some(polynomial)) if polynomial.chars().count() <= MAX_QUOTED_LENGTH => {
            format!("pass field=\"{}\"", polynomial.replace(char::is_control, " "))
        }
        Remedy::Field(_) => "give the field's polynomial with field=...".into(),
        Remedy::FewerDigits => "ask for fewer digits with digits=...".into(),
        Remedy::Integrals => "use method=\"integrals\"".into(),
        Remedy::Effort => "allow more work with a higher effort=...".into(),
        _ => return None,
    };
    Some(hint)
}
