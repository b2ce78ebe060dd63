//! The L-polynomial of a curve of genus 1 or 2 over a large finite field, without visiting the field.
//!
//! `docs/zeta.md` has the proofs, and a table of these files in the order for reading.

mod block_product;
mod candidates;
mod cost;
mod elimination;
mod elliptic;
mod equation;
mod expansion;
mod genus_two;
mod group;
mod hasse_witt;
mod method;
mod primary;
mod search;
#[cfg(test)]
mod tests;
mod unit_roots;
mod weil;

pub use cost::{cost, cost_given_c1};
pub use method::{first_half, first_half_given_c1};
