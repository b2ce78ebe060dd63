//! The estimated time of theta values, which chooses the algorithm and refuses hopeless work.
//!
//! No result depends on anything here. Times can pass the range of floats, so they are held as
//! natural logarithms of seconds. The rates are measured: see `docs/performance.md`.

use std::f64::consts::{E, LN_2, LN_10, PI};

use crate::{
    arith::{Precision, theta::Algorithm},
    error::{Error, Remedy, Result},
    limits::MAX_THETA_SECONDS,
};

/// The time of one term of a sum, at low precision.
const SECONDS_PER_POINT: f64 = 2e-6;
/// The precision at which that time has doubled.
const SUM_DOUBLING_BITS: f64 = 1500.0;
/// A little below the number of points that FLINT allows in one ellipsoid.
const MOST_POINTS_IN_ONE_SUM: f64 = 8e6;
/// The logarithm of what splitting a sum into cosets multiplies its time by, for each unit of genus.
const LOG_COSET_OVERHEAD: f64 = 0.2;

/// The time of the duplication algorithm at low precision, in the genus below.
const DUPLICATION_SECONDS: f64 = 0.15;
const DUPLICATION_GENUS: f64 = 5.0;
/// What each further unit of genus multiplies that time by. In lower genus it is the square root.
const DUPLICATION_GROWTH: f64 = 8.0;
/// The precision at which that time has doubled.
const DUPLICATION_DOUBLING_BITS: f64 = 2000.0;

/// A product of long numbers takes time about this power of their length.
const MULTIPLICATION_EXPONENT: f64 = 1.5;
/// Two terms, each for a unit of genus, that fit the squared radius to the one of FLINT's tail bound.
const RADIUS_PER_GENUS: f64 = 0.9;
const RADIUS_GUESS_PER_GENUS: f64 = 3.0;

const SECONDS_PER_HOUR: f64 = 3600.0;
/// From this many digits on, a number of hours is given as a power of ten.
const MOST_DIGITS_OF_HOURS: f64 = 4.0;

/// Some theta values for one τ.
pub struct Workload {
    pub genus: usize,
    /// log det Im τ.
    pub log_determinant: f64,
    pub values: usize,
    pub prec: Precision,
}

impl Workload {
    /// The fastest algorithm, unless even that takes too long.
    pub fn choose_algorithm(&self) -> Result<Algorithm> {
        let mut fastest = Algorithm::Duplication;
        for algorithm in [Algorithm::Sum, Algorithm::Cosets] {
            if self.log_seconds_per_value(algorithm) < self.log_seconds_per_value(fastest) {
                fastest = algorithm;
            }
        }
        let log_seconds = self.log_seconds_per_value(fastest) + (self.values as f64).ln();
        if log_seconds <= MAX_THETA_SECONDS.ln() {
            return Ok(fastest);
        }
        let message = format!("the theta sums in genus {} would take about {} hours", self.genus, hours(log_seconds));
        Err(Error::limit(message).with_remedy(Remedy::Integrals))
    }

    fn log_seconds_per_value(&self, algorithm: Algorithm) -> f64 {
        let g = self.genus as f64;
        let log_points = self.log_points();
        let log_sum = log_points + (SECONDS_PER_POINT * self.slowdown(SUM_DOUBLING_BITS)).ln();
        match algorithm {
            Algorithm::Sum if log_points < MOST_POINTS_IN_ONE_SUM.ln() => log_sum,
            Algorithm::Sum => f64::INFINITY,
            Algorithm::Cosets => log_sum + LOG_COSET_OVERHEAD * g,
            Algorithm::Duplication => {
                let excess_genus = g - DUPLICATION_GENUS;
                let growth_steps = if excess_genus > 0.0 { excess_genus } else { 0.5 * excess_genus };
                let seconds = DUPLICATION_SECONDS * self.slowdown(DUPLICATION_DOUBLING_BITS);
                growth_steps * DUPLICATION_GROWTH.ln() + seconds.ln()
            }
        }
    }

    /// The logarithm of the number of n ∈ Zᵍ with π·n·(Im τ)·n ≤ R², which a sum runs over.
    fn log_points(&self) -> f64 {
        let g = self.genus as f64;
        // The tail is about R^(g−1)·exp(−R²), and must be 2^−prec.
        let log_accuracy = self.prec as f64 * LN_2;
        let first_guess = log_accuracy + RADIUS_GUESS_PER_GENUS * g;
        let squared_radius = log_accuracy + RADIUS_PER_GENUS * g + 0.5 * (g - 1.0) * first_guess.ln();

        // The volume of the unit ball is about (2πe/g)^(g/2)/√(πg), by Stirling's formula.
        let log_unit_ball = 0.5 * g * (2.0 * PI * E / g).ln() - 0.5 * (PI * g).ln();
        // A very flat ellipsoid holds more points than its volume says, so det Im τ counts only up to 2ᵍ.
        let log_determinant = self.log_determinant.min(g * LN_2);
        // points = (unit ball)·(R²/π)^(g/2)/√(det Im τ)
        log_unit_ball + 0.5 * g * (squared_radius / PI).ln() - 0.5 * log_determinant
    }

    /// The time at this precision over that at low precision.
    fn slowdown(&self, doubling_bits: f64) -> f64 {
        1.0 + (self.prec as f64 / doubling_bits).powf(MULTIPLICATION_EXPONENT)
    }
}

/// A time as a number of hours, for a message.
fn hours(log_seconds: f64) -> String {
    let digits = (log_seconds - SECONDS_PER_HOUR.ln()) / LN_10;
    if digits < MOST_DIGITS_OF_HOURS { format!("{:.1}", 10f64.powf(digits)) } else { format!("10^{digits:.0}") }
}
