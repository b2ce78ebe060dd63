//! The options of one computation, as `hhcert.options.Settings` holds them after checking.

use std::path::PathBuf;

use hhcert::{Integer, Method, Options};
use pyo3::{exceptions::PyValueError, prelude::*};

#[derive(Default, FromPyObject)]
pub struct Settings {
    pub digits: Option<u32>,
    pub method: Option<String>,
    pub known_primes: Vec<String>,
    pub effort: Option<u32>,
    pub count_limit: Option<u64>,
    pub saved_traces: Option<PathBuf>,
    /// One for each core, if it is not given.
    pub threads: Option<usize>,
    /// Called now and then with the stage and its fraction. What it raises stops the computation.
    pub watch: Option<Py<PyAny>>,
}

impl Settings {
    /// For reading, printing and the group law.
    pub fn one_thread() -> Self {
        Self { threads: Some(1), ..Self::default() }
    }

    pub fn options(&self) -> PyResult<Options> {
        let method = match self.method.as_deref() {
            Some("integrals") => Method::Integrals,
            Some("theta") => Method::Theta,
            _ => Method::Auto,
        };
        let known_primes: PyResult<Vec<Integer>> = self.known_primes.iter().map(|text| exact(text)).collect();
        let mut options = Options::default().method(method).known_primes(known_primes?);
        if let Some(digits) = self.digits {
            options = options.digits(digits);
        }
        if let Some(effort) = self.effort {
            options = options.effort(effort);
        }
        if let Some(steps) = self.count_limit {
            options = options.count_limit(steps);
        }
        if let Some(path) = &self.saved_traces {
            options = options.saved_traces(path);
        }
        Ok(options)
    }
}

/// An integer or a fraction, from the text that the package wrote for it.
pub fn exact<T: std::str::FromStr>(text: &str) -> PyResult<T> {
    text.parse().map_err(|_| PyValueError::new_err("expected an exact number"))
}
