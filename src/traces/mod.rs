//! The traces of Frobenius a_p of a curve over Q, for all primes up to a bound: `docs/traces.md`.

mod cost;
mod direct;
mod run;
mod shard;
mod trace;

#[allow(unused_imports)]
pub use cost::seconds;
#[allow(unused_imports)]
pub use run::{collect, traces};
pub use shard::Shard;
pub use trace::Trace;
