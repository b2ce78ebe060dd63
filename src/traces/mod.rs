//! The traces of Frobenius a_p of a curve over Q, for all primes up to a bound.
//!
//! `docs/traces.md` has the mathematics, and a table of these files in the order for reading.

mod checkpoint;
mod checksum;
mod cost;
mod direct;
mod forest;
mod leaves;
mod multiply;
mod plan;
mod run;
mod saved;
mod shard;
mod trace;
mod translate;
mod tree;

pub use cost::seconds;
pub use run::{collect, traces};
pub use shard::Shard;
pub use trace::Trace;
