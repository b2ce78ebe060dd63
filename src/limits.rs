//! The limits past which hhcert refuses at once. `docs/limits.md` explains them.

pub const MAX_GENUS: usize = 250;
pub const MAX_DIGITS: u32 = 100_000;
pub const MAX_FIELD_DEGREE: usize = 32;
/// Of any polynomial in the input, and of the whole support of the points.
pub const MAX_DEGREE: usize = 1000;
/// Of a numerator or denominator in the input: a little over 100,000 digits.
pub const MAX_COEFFICIENT_BITS: u32 = 340_000;
/// Of the degree squared times the bits of the largest coefficient, which governs exact algebra.
pub const MAX_POLYNOMIAL_SIZE: u64 = 100_000_000;
pub const MAX_NESTING: usize = 64;
pub const MAX_INPUT_BYTES: usize = 4 << 20;
pub const MAX_POINTS: usize = 64;
pub const MAX_CERTIFICATE_BYTES: usize = 64 << 20;
/// Of a prime, since each is proved prime.
pub const MAX_PRIME_BITS: u32 = 2048;
/// Of the precision spent on telling complex roots apart.
pub const MAX_ISOLATION_BITS: i64 = 1 << 17;
/// Of the precision spent on cancellation, beyond the digits asked for.
pub const MAX_GUARD_BITS: i64 = 1 << 17;
/// Of the blow-ups in one regular model.
pub const MAX_BLOW_UPS: usize = 20_000;
/// Of the estimated time of a theta computation, in seconds.
pub const MAX_THETA_SECONDS: f64 = 1800.0;
/// Of the order that is searched for when a class looks torsion.
pub const MAX_TORSION_ORDER: u32 = 20_000;
/// Of the Dirichlet coefficients of an L-function, at the default effort and at any.
pub const DIRICHLET_TERMS: u64 = 1 << 25;
pub const MAX_DIRICHLET_TERMS: u64 = (1 << 31) - 1;
/// Of the primes whose traces are computed, so that a sum of two residues fits 32 bits.
pub const MAX_TRACE_BOUND: u64 = (1 << 31) - 1;
/// Of the products of 128-bit balls in an Euler product.
pub const MAX_EULER_PRODUCTS: f64 = 2e9;
/// Of the steps of point counting for one Euler factor.
pub const MAX_COUNT_STEPS: u64 = 2_000_000_000;
/// Of the divisors that the points split into, since every pair of them has local terms.
pub const MAX_DIVISORS: usize = 128;
/// Of the checker's work on one certificate, in estimated seconds on one core.
pub const MAX_CHECKER_SECONDS: f64 = 1000.0;

/// Of the level of effort in searches, where each level is eight times the work.
pub const MAX_EFFORT: u32 = 8;
