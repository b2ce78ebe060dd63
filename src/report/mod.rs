//! Results as text, JSON, assignments for other programs, and pictures.
//!
//! A [`Report`] is made from a result and computes nothing further. The `hhcert` command prints these.
//!
//! ```
//! use hhcert::report::{Format, Outcome, Report};
//! use hhcert::{Curve, Options, Point};
//!
//! let curve: Curve = "y^2 + y = x^3 - x".parse()?;
//! let point = Point::parse(&curve, "(0, 0)")?;
//! let report = Report::height(&point, hhcert::height(&point, &Options::default())?);
//!
//! assert!(report.text().contains("height  0.0511114082"));
//! assert!(report.json().contains(r#""height":{"mid":"0.0511114082"#));
//! assert!(report.export(Format::Gp).contains("height = 0.0511114082"));
//! assert_eq!(report.outcome(), Outcome::Done);
//! # Ok::<(), hhcert::Error>(())
//! ```

mod content;
mod document;
mod export;
mod fibres;
mod fields;
mod formulas;
mod kinds;
mod option_names;
mod outcome;
mod table;

pub use document::Report;
pub use export::Format;
pub use fibres::fibres_svg;
pub use option_names::OptionNames;
pub use outcome::Outcome;
