//! The certificate's file format: data only. `docs/certificates.md` specifies it.

mod bsd;
mod convert;
mod divisor;
mod group;
mod json;
mod record;

pub use bsd::{Assumption, Bsd, BsdField, BsdPrime, SquareClass, Verdict};
pub use convert::Subject;
pub use divisor::*;
pub use group::*;
pub use record::*;
