//! The map from the combinations modulo ℓ of some rational points to a product of groups J(F_q)/ℓ.
//!
//! A combination that is ℓ times a rational point is in the kernel. The primes q that shrink the kernel
//! are the *witnesses*: they prove that nothing outside it is divisible by ℓ.

use rayon::prelude::*;
use rug::Integer;

use crate::{
    Point, Result,
    arith::zmatrix::{self, Rows},
    jacobian::{GoodPrime, GoodPrimes, Place, Sylow},
};

/// The ℓ-part of J(F_q) is tabulated up to this size, or ℓ² if that is larger.
const TABLE: usize = 1 << 12;
/// The most that a checker tabulates, and that a search does when the smaller tables give too little.
const MAX_TABLE: usize = 1 << 18;
/// After this many primes with a larger ℓ-part in a row, the limit doubles.
const SKIPPED_PRIMES: usize = 4;

pub struct Quotient<'a> {
    points: &'a [Point],
    ell: u32,
    kernel: Kernel,
    /// The index of the next prime to try.
    next: usize,
    table: usize,
}

#[derive(Clone)]
pub struct Kernel {
    /// A basis, as coefficients of the points.
    pub vectors: Rows,
    pub witnesses: Vec<Place>,
    /// Whether the affordable primes ended before the kernel was 0 or seemed final.
    pub ran_out: bool,
    size: usize,
    ell: u32,
}

/// What one prime q does to the kernel.
enum Effect {
    /// J(F_q)/ℓ is trivial or too large, or a point does not reduce.
    Useless,
    Idle,
    Witness,
}

impl Kernel {
    /// The points whose images are independent of those of the earlier ones.
    pub fn independent(&self) -> Vec<usize> {
        // The others are where the vectors of the kernel end, in an echelon form from the right.
        let reversed: Rows = self.vectors.iter().map(|row| row.iter().rev().cloned().collect()).collect();
        let echelon = zmatrix::echelon_form(&reversed, &self.ell.into());
        let ends: Vec<usize> = echelon.iter().filter_map(|row| row.iter().position(|c| *c != 0)).collect();
        (0..self.size).filter(|i| !ends.contains(&(self.size - 1 - i))).collect()
    }
}

impl<'a> Quotient<'a> {
    pub fn new(points: &'a [Point], ell: u32) -> Self {
        let size = points.len();
        let kernel = Kernel { vectors: zmatrix::identity(size), witnesses: Vec::new(), ran_out: false, size, ell };
        Self { points, ell, kernel, next: 0, table: TABLE.max((ell as usize).pow(2)).min(MAX_TABLE) }
    }

    /// Restricts the kernel by one prime.
    fn restrict(&mut self, prime: &GoodPrime, table: usize) -> Effect {
        if !prime.order.is_divisible_u(self.ell) {
            return Effect::Useless;
        }
        let classes: Option<Vec<_>> = self.points.iter().map(|point| prime.reduce(point)).collect();
        let Some(classes) = classes else { return Effect::Useless };
        let Some(sylow) = Sylow::new(prime, self.ell, table) else { return Effect::Useless };
        let images: Rows = classes.par_iter().with_min_len(8).map(|class| sylow.image(class)).collect();

        let ell = Integer::from(self.ell);
        let vectors = &self.kernel.vectors;
        let on_kernel: Rows = vectors.iter().map(|vector| zmatrix::apply(vector, &images)).collect();
        let surviving = zmatrix::left_kernel(&on_kernel, &ell);
        if surviving.len() == vectors.len() {
            return Effect::Idle;
        }
        self.kernel.vectors = surviving.iter().map(|row| zmatrix::reduce(zmatrix::apply(row, vectors), &ell)).collect();
        self.kernel.witnesses.push(prime.place);
        Effect::Witness
    }

    /// Restricts the kernel by a recorded prime. Whether that shrinks it.
    pub fn add_witness(&mut self, prime: &GoodPrime) -> bool {
        matches!(self.restrict(prime, MAX_TABLE), Effect::Witness)
    }

    pub fn into_kernel(self) -> Kernel {
        self.kernel
    }

    /// Tries further primes until the kernel is 0, or this many useful ones in a row have not shrunk it.
    /// A later call goes on from there.
    pub fn kernel(&mut self, primes: &mut GoodPrimes, patience: usize, seconds: f64) -> Result<Kernel> {
        let mut idle = 0;
        let mut skipped = 0;
        while !self.kernel.vectors.is_empty() && idle < patience {
            let Some(prime) = primes.nth(self.next, seconds)? else {
                return Ok(Kernel { ran_out: true, ..self.kernel.clone() });
            };
            self.next += 1;
            skipped = if prime.sylow_order(self.ell) > self.table { skipped + 1 } else { 0 };
            if skipped >= SKIPPED_PRIMES {
                self.table = (2 * self.table).min(MAX_TABLE);
            }
            match self.restrict(&prime, self.table) {
                Effect::Useless => {}
                Effect::Idle => idle += 1,
                Effect::Witness => idle = 0,
            }
        }
        Ok(self.kernel.clone())
    }
}
