//! One file for each kind of report, with its constructor, its text, its JSON and its exported values.
//!
//! A new kind implements `Content` for its result, and adds a constructor to `Report`.

mod bsd;
mod certificate;
mod generators;
mod height;
mod l_function;
mod local;
mod periods;
mod points;
mod regulator;
mod sha;
mod torsion;
mod verification;
