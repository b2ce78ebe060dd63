//! The integer points of an ellipsoid zᵀGz ≤ bound, listed in exact arithmetic.
//!
//! Floats propose a triangular integer matrix R with RᵀR just below G, up to scale. Balls prove that
//! the difference is positive definite. Then every point has Σᵢ (Σ_{j≥i} Rᵢⱼ·zⱼ)² ≤ RADIUS², which
//! bounds the last coordinate, then the one before it, and so on.

use std::ops::RangeInclusive;

use crate::{
    Error, Result,
    arith::{Precision, Real, matrix, zmatrix::Rows},
};

const RADIUS_BITS: i64 = 48;
/// R is shrunk by this factor, to leave room for rounding its entries.
const SHRINK: f64 = 0.999;
/// A square root is taken of the top bits only, which fit a word, and rounded up.
const DROPPED_BITS: u32 = 40;
/// Every linear form Σ Rᵢⱼ·zⱼ stays below this, and so inside a word.
const LARGEST_SUM: f64 = 1e18;
const LARGEST_COORDINATE: f64 = 1e11;

/// G = Σᵢ dᵢ·(zᵢ + Σ_{j>i} μᵢⱼ·zⱼ)², roughly.
pub struct Squares {
    pub log_pivots: Vec<f64>,
    mu: Vec<Vec<f64>>,
}

/// Enough bits to eliminate in a reduced Gram matrix.
fn precision(gram: &Rows) -> Precision {
    let bits = gram.iter().flatten().map(|n| n.significant_bits());
    256 + Precision::from(bits.max().unwrap_or(0))
}

impl Squares {
    /// Lagrange's method.
    pub fn new(gram: &Rows) -> Self {
        let (n, prec) = (gram.len(), precision(gram));
        let mut rest: Vec<Vec<Real>> = gram.iter().map(|row| row.iter().map(Real::from_integer).collect()).collect();
        let mut squares = Self { log_pivots: Vec::new(), mu: vec![vec![0.0; n]; n] };
        for i in 0..n {
            squares.log_pivots.push(rest[i][i].magnitude().log2() * std::f64::consts::LN_2);
            squares.mu[i][i] = 1.0;
            let pivot_row = rest[i].clone();
            for j in i + 1..n {
                let mu = pivot_row[j].div(&pivot_row[i], prec);
                squares.mu[i][j] = mu.to_f64();
                for (entry, above) in rest[j].iter_mut().zip(&pivot_row).skip(j) {
                    *entry = entry.sub(&mu.mul(above, prec), prec);
                }
            }
        }
        squares
    }
}

/// The matrix R.
pub struct Triangle {
    rows: Vec<Vec<i64>>,
}

/// What is left of RADIUS² once the later coordinates are chosen.
#[derive(Clone, Copy)]
pub struct Room(u128);

impl Room {
    pub const ALL: Self = Self(1 << (2 * RADIUS_BITS));
}

impl Triangle {
    /// For the ellipsoid whose bound has this logarithm, with G in a reduced basis.
    pub fn new(gram: &Rows, squares: &Squares, log_bound: &Real) -> Result<Self> {
        let radius = (RADIUS_BITS as f64).exp2();
        let mut rows = Vec::new();
        for (log_pivot, mu) in squares.log_pivots.iter().zip(&squares.mu) {
            // A pivot beyond the radius only says that a coordinate is determined, so it can be cut down.
            let pivot = SHRINK * radius * ((log_pivot - log_bound.to_f64()) / 2.0).exp().min(2.0);
            rows.push(mu.iter().map(|mu| (pivot * mu).round() as i64).collect());
        }
        let triangle = Self { rows };
        if triangle.is_below(gram, log_bound) && triangle.fits_in_words() {
            return Ok(triangle);
        }
        Err(Error::limit("the region to search is too long in one direction"))
    }

    /// Whether RADIUS²·G/bound − RᵀR is proved positive definite.
    fn is_below(&self, gram: &Rows, log_bound: &Real) -> bool {
        let prec = precision(gram);
        // A larger bound only adds points, and an exact one keeps the balls narrow.
        let bound = Real::from_magnitude(&log_bound.exp(prec).magnitude());
        let scale = bound.inverse(prec).times_power_of_two(2 * RADIUS_BITS);
        let mut difference = Vec::new();
        for (i, row) in gram.iter().enumerate() {
            let entry = |j: usize| {
                let square: i128 = self.rows.iter().map(|r| i128::from(r[i]) * i128::from(r[j])).sum();
                Real::from_integer(&row[j]).mul(&scale, prec).sub(&Real::from_integer(&square.into()), prec)
            };
            difference.push((0..row.len()).map(entry).collect());
        }
        matrix::is_positive_definite(&difference, prec)
    }

    /// With a margin of a factor 9, which is far more than these floats can be wrong by.
    fn fits_in_words(&self) -> bool {
        let n = self.rows.len();
        let mut largest = vec![0.0; n];
        for (i, row) in self.rows.iter().enumerate().rev() {
            let later: f64 = (i + 1..n).map(|j| (row[j] as f64).abs() * largest[j]).sum();
            let sum = later + 2.0 * (RADIUS_BITS as f64).exp2();
            if row[i] <= 0 || sum > LARGEST_SUM {
                return false;
            }
            largest[i] = (sum / row[i] as f64).floor();
        }
        largest.iter().all(|z| *z < LARGEST_COORDINATE)
    }

    pub fn dimension(&self) -> usize {
        self.rows.len()
    }

    /// Σ_{j>i} Rᵢⱼ·zⱼ.
    pub fn centre(&self, i: usize, z: &[i64]) -> i64 {
        self.rows[i][i + 1..].iter().zip(&z[i + 1..]).map(|(r, z)| r * z).sum()
    }

    /// Every zᵢ with (Rᵢᵢ·zᵢ + `centre`)² within the room, and perhaps a few more.
    pub fn range(&self, i: usize, centre: i64, room: Room) -> RangeInclusive<i64> {
        let top_bits = (room.0 >> DROPPED_BITS) as u64;
        let reach = ((top_bits.isqrt() + 1) << (DROPPED_BITS / 2)) as i64;
        let pivot = self.rows[i][i];
        -(reach + centre).div_euclid(pivot)..=(reach - centre).div_euclid(pivot)
    }

    /// The room that the choice of zᵢ leaves, if any.
    pub fn room_after(&self, i: usize, z: i64, centre: i64, room: Room) -> Option<Room> {
        let length = u128::from((self.rows[i][i] * z + centre).unsigned_abs());
        room.0.checked_sub(length * length).map(Room)
    }
}
