//! The L-function of a Jacobian near s = 1. `docs/l-function.md` has the method and its bounds.

mod bounds;
mod coefficients;
mod first_release;
mod integrals;
mod large_primes;
mod plan;
mod rule;
mod search;
mod values;

pub use coefficients::Counter;
pub use first_release::{first_plan, first_reach};
pub use plan::{Plan, Shape};
pub use values::{Evaluation, Values, evaluate};
