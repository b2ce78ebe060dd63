//! The Jacobian modulo a good odd prime p, and modulo its powers. `docs/mordell-weil.md` has the methods.

mod group;
mod order;
mod place;
mod rational;
mod reduction;
mod ring;
mod subgroup;
mod sylow;
#[cfg(test)]
mod tests;

pub use group::{Class, Jacobian};
pub use place::{Place, Residue};
pub use reduction::{GoodPrime, GoodPrimes};
pub use ring::{PrimeField, PrimePower};
pub use subgroup::Subgroup;
pub use sylow::Sylow;
