//! What a search costs, and how many primes to sieve with. Nothing here affects what is found.
//!
//! The constants are measured nanoseconds on one core; `docs/performance.md` has the rates.

use std::f64::consts::PI;

use rug::Integer;

use super::{patterns::LANES, residues::Residues, tables::LARGEST_TABULATED_PRIME, triangle::Squares};
use crate::arith::primes_up_to;

const FORM: f64 = 0.04;
const ROW: f64 = 45.0;
/// One bit of a pattern.
const PATTERN_BIT: f64 = 8.0;
/// One entry of a table, for each unit of the degree.
const TABLE_ENTRY: f64 = 60.0;
/// Looking up one form in the tables, and testing one without them, for each unit of the degree.
const LOOKUP: f64 = 25.0;
const TEST: f64 = 200.0;
/// Reducing one lattice and setting up its search.
const LATTICE: f64 = 1.5e5;
/// The patterns of one prime may have this many rows, which bounds the memory.
const MAX_PATTERNS: f64 = 1e6;
const MAX_TABLE_ENTRIES: f64 = 2e7;
const USELESS_DENSITY: f64 = 0.8;

/// About how many lattice points an ellipsoid holds, up to sign.
#[derive(Clone, Copy, Default)]
pub struct Size {
    pub forms: f64,
    pub rows: f64,
}

/// The volume of the unit ball.
pub fn ball_volume(dimension: usize) -> f64 {
    match dimension {
        0 => 1.0,
        1 => 2.0,
        n => ball_volume(n - 2) * 2.0 * PI / n as f64,
    }
}

/// The volume of the ellipsoid with these semi-axes, leaving out those too short to reach a lattice point.
fn points(semi_axes: &[f64]) -> f64 {
    let long: Vec<f64> = semi_axes.iter().copied().filter(|length| *length >= 1.0).collect();
    ball_volume(long.len()) * long.iter().product::<f64>() / 2.0
}

impl Size {
    pub fn new(squares: &Squares, log_bound: f64) -> Self {
        let semi_axes: Vec<f64> =
            squares.log_pivots.iter().map(|log_pivot| ((log_bound - log_pivot) / 2.0).exp()).collect();
        Self { forms: points(&semi_axes), rows: points(&semi_axes[1..]) }
    }

    /// That of a round region with this many forms of this degree.
    pub fn round(forms: f64, degree: usize) -> Self {
        Self { forms, rows: forms.powf(degree as f64 / (degree + 1) as f64) }
    }
}

/// The costs for the forms of one degree on one curve.
#[derive(Clone)]
pub struct Costs {
    degree: usize,
    /// The primes that are worth a table, in the order in which they are used.
    pub(super) primes: Vec<Residues>,
    /// The share of forms that pass at each.
    densities: Vec<f64>,
}

impl Costs {
    /// F is a binary form.
    pub fn new(branch: &[Integer], degree: usize) -> Self {
        let mut primes: Vec<Residues> =
            primes_up_to(LARGEST_TABULATED_PRIME).skip(1).map(|p| Residues::new(branch, p)).collect();
        // On a curve with many points, some small primes rule out next to nothing.
        primes.retain(|residues| residues.density(degree) < USELESS_DENSITY);
        if degree == 1 {
            // These tables are all cheap, so the sharpest come first.
            primes.sort_by(|a, b| a.density(1).total_cmp(&b.density(1)));
        }
        let densities = primes.iter().map(|residues| residues.density(degree)).collect();
        Self { degree, primes, densities }
    }

    fn prime(&self, i: usize) -> f64 {
        self.primes[i].field.p().into()
    }

    /// The number of monic forms modulo the i-th prime.
    fn entries(&self, i: usize) -> f64 {
        self.prime(i).powi(self.degree as i32)
    }

    fn survivors(&self, forms: f64, primes: usize) -> f64 {
        forms * self.densities[..primes].iter().product::<f64>()
    }

    /// About how long a search takes on one core, if it has this many forms in this many lattices.
    pub fn typical_seconds(&self, forms: f64, lattices: f64) -> f64 {
        // Tables are shared, and are the smaller part.
        lattices * self.total(&[Size::round(forms / lattices, self.degree)]) / 1e9
    }

    /// How many tables save more tests than they cost, for this many forms in all.
    pub fn tables(&self, forms: f64) -> usize {
        let pays = |i: &usize| {
            let saving = self.survivors(forms, *i) * (1.0 - self.densities[*i]) * TEST;
            self.entries(*i) <= MAX_TABLE_ENTRIES && saving > self.entries(*i) * TABLE_ENTRY
        };
        (0..self.primes.len()).take_while(pays).count()
    }

    /// How many of the tables are worth laying out as patterns, for one lattice.
    pub fn patterns(&self, size: Size, tables: usize) -> usize {
        let pays = |i: &usize| {
            let saving = self.survivors(size.forms, *i) * (1.0 - self.densities[*i]) * LOOKUP * self.degree as f64;
            self.entries(*i) <= MAX_PATTERNS && saving > self.entries(*i) * self.prime(*i) * PATTERN_BIT
        };
        (0..tables.min(LANES)).take_while(pays).count()
    }

    /// The nanoseconds for lattices of these sizes.
    pub fn total(&self, sizes: &[Size]) -> f64 {
        let d = self.degree as f64;
        let forms: f64 = sizes.iter().map(|size| size.forms).sum();
        let tables = self.tables(forms);
        let mut total = (0..tables).map(|i| self.entries(i) * TABLE_ENTRY * d).sum::<f64>();
        total += self.survivors(forms, tables) * TEST * d;
        for size in sizes {
            let patterns = self.patterns(*size, tables);
            total += (0..patterns).map(|i| self.entries(i) * self.prime(i) * PATTERN_BIT).sum::<f64>();
            total += LATTICE + size.forms * FORM + size.rows * ROW + self.survivors(size.forms, patterns) * LOOKUP * d;
        }
        total
    }
}
