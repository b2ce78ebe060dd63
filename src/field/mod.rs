//! Q and number fields: elements, polynomials, primes and embeddings.
//!
//! A field K = Q(a) is kept as Q(θ), for an integral multiple θ of a. Its ring of integers is never needed:
//! the primes above p come from an order that is maximal at p alone.

mod decomposition;
mod element;
mod embedding;
mod euclid;
mod integral_model;
mod lattice;
mod number_field;
mod order;
mod plain_prime;
mod poly;
mod prime;
mod reduction;
mod resultant;
mod round_two;
mod size;
mod squarefree;
mod text;
mod valuation;
mod work;

pub use element::Element;
pub use embedding::Embedding;
pub use number_field::Field;
pub use plain_prime::PlainPrime;
pub use poly::Poly;
pub use prime::Prime;
