//! The certificate's file format: data only. `docs/certificates.md` specifies it.

mod bsd;
mod convert;
mod divisor;
mod group;
mod json;
mod model;
mod record;
mod strict;
mod versions;

pub use bsd::{Assumption, Bsd, BsdField, BsdPrime, SquareClass, Verdict};
pub use convert::Subject;
pub use divisor::*;
pub use group::*;
pub use model::*;
pub use record::*;
