//! `hhcert._native`, the compiled part of the Python package. It uses only the library's public interface.
//!
//! Numbers cross as exact text, and results as the JSON of their reports. The package gives them their types.
#![deny(unsafe_code)]

mod aborts;
mod commands;
mod errors;
mod job;
mod objects;
mod output;
mod settings;

use pyo3::prelude::*;

#[pymodule]
mod _native {
    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::{
        commands::{
            bsd, generators, height, l_function, local, periods, points, prove, regulator, self_check, torsion, traces,
            verify,
        },
        objects::{Curve, Field, Mumford, Point},
        output::Output,
    };

    /// The version of the package.
    #[pyfunction]
    fn version() -> &'static str {
        env!("CARGO_PKG_VERSION")
    }

    /// How the arithmetic under this package was built, in one line.
    #[pyfunction]
    fn build_description() -> String {
        hhcert::build_description()
    }
}
