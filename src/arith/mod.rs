//! Safe wrappers of FLINT and Arb: the only `unsafe` in the crate.
//!
//! Each wrapper owns one initialised FLINT object and clears it on drop, so every pointer passed
//! below is valid. A result is written to a fresh object, unless a comment says otherwise. FLINT aborts
//! on a bad argument; the wrappers check lengths, shapes and zero divisors first. What a wrapper
//! promises beyond FLINT's manual, it makes true itself.
#![allow(unsafe_code)]

mod ball_methods;
mod complex;
mod complex_vector;
mod factor;
mod finite_field;
mod fmpz;
mod fq_poly;
mod fraction;
mod integer_poly;
mod interval;
mod library;
mod magnitude;
pub mod matrix;
mod modulus;
mod number_field;
mod precision;
mod primes;
mod quadratic_sieve;
mod rational_poly;
mod real;
mod real_series;
mod roots;
mod stream;
pub mod theta;
mod thread_caches;
pub mod word;
pub mod word_poly;
mod word_primes;
pub mod zmatrix;

pub use complex::Complex;
pub use factor::{factor, factor_word};
pub use finite_field::{FiniteField, Fq};
pub use fq_poly::FqPoly;
pub use fraction::{rational_reconstruction, simplest_between};
pub use interval::{Enclosure, INTERVAL_BACKEND, Interval};
pub use library::flint_version;
pub use magnitude::Magnitude;
pub use number_field::{AlgebraicNumber, NumberField};
pub use precision::{Precision, ROUGH, bits_for_digits};
pub use primes::{is_prime, next_prime, odd_gcd, primes_up_to, trial_divide, without};
pub use rational_poly::RationalPoly;
pub use real::Real;
pub use roots::isolate_roots;
pub use stream::Stream;
pub use word_primes::quick_prime_divisors;
