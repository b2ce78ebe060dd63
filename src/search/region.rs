//! Some lattices of forms of one degree, each with its own size of one ellipsoid.

use std::collections::BTreeSet;

use rayon::prelude::*;
use rug::Integer;

use super::{
    cost::{Costs, Size},
    divisors::Divisor,
    ellipsoid::Ellipsoid,
    sieve::{Sieve, Wanted},
    tables::Tables,
    triangle::{Squares, Triangle},
};
use crate::{
    Monitor, Result,
    arith::{
        Precision, Real,
        zmatrix::{self, Rows},
    },
    curve::Cover,
    monitor::Meter,
};

const PREC: Precision = 80;

/// The forms of a lattice, whose divisors lose at most this much height at the finite places.
pub struct Sublattice {
    pub basis: Rows,
    pub loss: Real,
}

/// A sublattice in a basis that is reduced for the ellipsoid.
struct Cell {
    basis: Rows,
    gram: Rows,
    squares: Squares,
    /// The logarithm of the ellipsoid's bound at height 0.
    log_bound: Real,
}

pub struct Region {
    pub degree: usize,
    /// The bound grows as exp(2·height/`root`).
    root: i64,
    cells: Vec<Cell>,
    costs: Costs,
}

impl Region {
    pub fn new(ellipsoid: &Ellipsoid, lattices: Vec<Sublattice>, costs: &Costs, monitor: &Monitor) -> Result<Self> {
        let cell = |Sublattice { basis, loss }| {
            monitor.proceed()?;
            let change = zmatrix::reduce_gram(&zmatrix::transform_gram(&basis, &ellipsoid.gram))?;
            let basis: Rows = change.iter().map(|row| zmatrix::apply(row, &basis)).collect();
            let gram = zmatrix::transform_gram(&basis, &ellipsoid.gram);
            Ok(Cell { squares: Squares::new(&gram), basis, gram, log_bound: ellipsoid.log_bound(&loss) })
        };
        let cells = lattices.into_par_iter().map(cell).collect::<Result<_>>()?;
        Ok(Self { degree: ellipsoid.degree, root: ellipsoid.root, cells, costs: costs.clone() })
    }

    /// All integer forms.
    pub fn plain(ellipsoid: &Ellipsoid, costs: &Costs, monitor: &Monitor) -> Result<Self> {
        let basis = zmatrix::scalar(ellipsoid.degree + 1, &1.into());
        Self::new(ellipsoid, vec![Sublattice { basis, loss: Real::zero() }], costs, monitor)
    }

    pub fn lattices(&self) -> usize {
        self.cells.len()
    }

    fn sizes(&self, height: f64) -> Vec<Size> {
        let growth = 2.0 * height / self.root as f64;
        self.cells.iter().map(|cell| Size::new(&cell.squares, cell.log_bound.to_f64() + growth)).collect()
    }

    /// About how many forms there are up to this height.
    pub fn forms(&self, height: f64) -> f64 {
        self.sizes(height).iter().map(|size| size.forms).sum()
    }

    /// About how long the search up to this height takes on one core.
    pub fn seconds(&self, height: f64) -> f64 {
        self.costs.total(&self.sizes(height)) / 1e9
    }

    /// The divisors whose forms are within the bound for this height, in the order of their forms.
    /// The meter counts estimated microseconds.
    pub fn search(
        &self,
        cover: &Cover,
        tables: &mut Tables,
        height: &Real,
        wanted: Wanted,
        meter: &Meter,
        monitor: &Monitor,
    ) -> Result<Vec<Divisor>> {
        let sizes = self.sizes(height.to_f64());
        let all_forms: f64 = sizes.iter().map(|size| size.forms).sum();
        let microseconds = self.costs.total(&sizes) / 1e3;
        tables.extend_to(&self.costs.primes[..self.costs.tables(all_forms)]);

        let growth = height.twice().div_i64(self.root, PREC);
        let in_cell = |(cell, size): (&Cell, &Size)| {
            let sieve = Sieve {
                basis: &cell.basis,
                triangle: Triangle::new(&cell.gram, &cell.squares, &cell.log_bound.add(&growth, PREC))?,
                tables,
                wanted,
                patterns: self.costs.patterns(*size, tables.tables.len()),
                row_length: size.forms / size.rows,
                work: (microseconds * size.forms / all_forms) as u64,
            };
            sieve.run(meter, monitor)
        };
        let found = self.cells.par_iter().zip(&sizes).map(in_cell).collect::<Result<Vec<_>>>()?;

        // The lattices overlap.
        let forms: BTreeSet<Vec<Integer>> = found.into_iter().flatten().collect();
        let above = |form: &Vec<Integer>| monitor.proceed().map(|()| Divisor::above(cover, form));
        let divisors: Vec<Option<Divisor>> = forms.par_iter().map(above).collect::<Result<_>>()?;
        Ok(divisors.into_iter().flatten().collect())
    }
}
