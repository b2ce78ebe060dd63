//! The leaves of the forest: the matrices that take the state L steps on, from k = g + jL.
//!
//! Leaf j is a polynomial in j of degree at most L. So L + 1 leaves are built step by step, and all the others
//! come from their finite differences, by additions alone. A number that divides those L + 1 divides every
//! leaf. Their content is about L!, a fifth of their length, and is left out.

use rayon::prelude::*;
use rug::Integer;

use super::{multiply::Matrix, translate::Translate};
use crate::{Monitor, Result};

pub struct Leaves {
    order: usize,
    /// For each entry of the matrix, its differences of orders 0 to L at the next leaf.
    differences: Vec<Vec<Integer>>,
    /// The number that every leaf has been divided by.
    pub content: Integer,
}

/// The matrix of the steps from `start` to `start + length`.
pub fn product_of_steps(translate: &Translate, start: u64, length: u64) -> Matrix {
    let mut product = Matrix::identity(translate.order());
    for k in start + 1..=start + length {
        translate.step(&mut product, k as i64);
    }
    product
}

impl Leaves {
    /// The leaves of `length` steps each, from k = `start` on.
    pub fn new(translate: &Translate, start: u64, length: u64, monitor: &Monitor) -> Result<Self> {
        let leaf = |j| monitor.proceed().map(|()| product_of_steps(translate, start + j * length, length));
        let first_leaves: Vec<Matrix> = (0..=length).into_par_iter().map(leaf).collect::<Result<_>>()?;
        let mut content = Integer::new();
        for entry in first_leaves.iter().flat_map(|leaf| &leaf.entries) {
            content.gcd_mut(entry);
        }

        let order = translate.order();
        let mut differences = Vec::new();
        for index in 0..order * order {
            monitor.proceed()?;
            let values = first_leaves.iter().map(|leaf| leaf.entries[index].div_exact_ref(&content).into());
            differences.push(differences_of(values.collect()));
        }
        Ok(Self { order, differences, content })
    }

    /// The next `count` leaves.
    pub fn take(&mut self, count: usize, monitor: &Monitor) -> Result<Vec<Matrix>> {
        let in_parallel = self.differences.par_iter_mut().map(|table| next_values(table, count, monitor));
        let mut values: Vec<Vec<Integer>> = in_parallel.collect::<Result<_>>()?;
        let mut leaves = Vec::with_capacity(count);
        for j in 0..count {
            let entries = values.iter_mut().map(|of_entry| std::mem::take(&mut of_entry[j])).collect();
            leaves.push(Matrix { columns: self.order, entries });
        }
        Ok(leaves)
    }
}

/// From P(0), P(1), … to P(0), ΔP(0), Δ²P(0), …
fn differences_of(mut table: Vec<Integer>) -> Vec<Integer> {
    for order in 1..table.len() {
        for i in (order..table.len()).rev() {
            let (lower, upper) = table.split_at_mut(i);
            upper[0] -= &lower[i - 1];
        }
    }
    table
}

fn next_values(table: &mut [Integer], count: usize, monitor: &Monitor) -> Result<Vec<Integer>> {
    let mut values = Vec::with_capacity(count);
    for _ in 0..count {
        monitor.proceed()?;
        values.push(table[0].clone());
        // ΔⁱP(j + 1) = ΔⁱP(j) + Δⁱ⁺¹P(j)
        for i in 1..table.len() {
            let (lower, upper) = table.split_at_mut(i);
            lower[i - 1] += &upper[0];
        }
    }
    Ok(values)
}
