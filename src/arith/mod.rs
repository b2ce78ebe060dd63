//! Safe wrappers of FLINT and Arb: the only `unsafe` in the crate.
//!
//! Each wrapper owns one initialised FLINT object and clears it on drop, so every pointer passed
//! below is valid. FLINT aborts on a bad argument; the wrappers check lengths, shapes and zero
//! divisors first.
#![allow(unsafe_code)]

mod complex;
mod factor;
mod finite_field;
mod fmpz;
mod fq_poly;
mod fraction;
mod interval;
mod magnitude;
pub mod matrix;
mod primes;
mod quadratic_sieve;
mod rational_poly;
mod real;
mod real_series;
mod roots;
mod stream;
pub mod theta;
pub mod word;
pub mod zmatrix;

pub use complex::Complex;
pub use factor::{factor, factor_word};
pub use finite_field::{FiniteField, Fq};
pub use fq_poly::FqPoly;
pub use fraction::simplest_between;
pub use interval::{Enclosure, INTERVAL_BACKEND, Interval};
pub use magnitude::Magnitude;
pub use primes::{is_prime, odd_gcd, primes_up_to, trial_divide, without};
pub use rational_poly::RationalPoly;
pub use real::Real;
pub use roots::isolate_roots;
pub use stream::Stream;

/// A working precision, in bits.
pub type Precision = i64;

/// The precision of bounds and other quantities that need only be roughly right.
pub const ROUGH: Precision = 53;

/// Enough bits for a radius of 10^−`digits`.
pub fn bits_for_digits(digits: u32) -> Precision {
    (f64::from(digits) * std::f64::consts::LOG2_10).ceil() as Precision
}

/// The version of the FLINT that is linked in.
pub fn flint_version() -> String {
    unsafe extern "C" {
        static flint_version: std::ffi::c_char;
    }
    // SAFETY: FLINT defines this symbol as a constant C string.
    unsafe { std::ffi::CStr::from_ptr(&raw const flint_version) }.to_string_lossy().into_owned()
}

/// Builds a FLINT object in place through its `init` function.
fn initialised<T>(init: impl FnOnce(*mut T)) -> T {
    let mut raw = std::mem::MaybeUninit::zeroed();
    init(raw.as_mut_ptr());
    // SAFETY: FLINT's structs are plain integers and pointers, for which any bits are valid.
    unsafe { raw.assume_init() }
}
