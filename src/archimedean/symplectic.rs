//! A symplectic basis for a unimodular alternating form on Zⁿ, in exact arithmetic.
//!
//! Take a basis vector a. Euclid's algorithm on the others leaves just one, b, that meets it, and
//! a·b = ±1. Adding multiples of a to the rest makes them miss b too. Repeat with the rest.

use crate::error::{Error, Result};

/// The vectors a₁ … a_g, b₁ … b_g with aᵢ·bᵢ = 1 and all other products 0, given the form's matrix.
pub fn symplectic_basis(form: Vec<Vec<i64>>) -> Result<Vec<Vec<i64>>> {
    let mut basis = Basis::standard(form);
    let mut rest: Vec<usize> = (0..basis.vectors.len()).collect();
    let mut a_vectors = Vec::new();
    let mut b_vectors = Vec::new();
    while let Some(a) = rest.pop() {
        let b = basis.leave_one_meeting(a, &rest)?;
        rest.retain(|k| *k != b);
        let sign = basis.products[a][b];
        if sign.abs() != 1 {
            return Err(not_unimodular());
        }
        for &k in &rest {
            // b·(k + m·a) = b·k − m·sign
            let multiple = basis.products[b][k] * sign;
            basis.add_multiple(k, multiple, a)?;
        }
        let (first, second) = if sign == 1 { (a, b) } else { (b, a) };
        a_vectors.push(basis.vectors[first].clone());
        b_vectors.push(basis.vectors[second].clone());
    }
    Ok([a_vectors, b_vectors].concat())
}

fn not_unimodular() -> Error {
    Error::internal("the intersection form is not unimodular")
}

/// x + m·y, unless that or its negative overflows.
fn plus_multiple(x: i64, m: i64, y: i64) -> Result<i64> {
    let exact = i128::from(x) + i128::from(m) * i128::from(y);
    if exact.abs() > i128::from(i64::MAX) {
        return Err(Error::internal("a symplectic basis has entries beyond 64 bits"));
    }
    Ok(exact as i64)
}

/// A basis of Zⁿ, and the products of its vectors.
struct Basis {
    vectors: Vec<Vec<i64>>,
    products: Vec<Vec<i64>>,
}

impl Basis {
    fn standard(form: Vec<Vec<i64>>) -> Self {
        let mut vectors = vec![vec![0; form.len()]; form.len()];
        for (i, vector) in vectors.iter_mut().enumerate() {
            vector[i] = 1;
        }
        Self { vectors, products: form }
    }

    /// Adds a multiple of the vector `source` to the vector `target`.
    fn add_multiple(&mut self, target: usize, multiple: i64, source: usize) -> Result<()> {
        if multiple == 0 {
            return Ok(());
        }
        for k in 0..self.vectors.len() {
            self.vectors[target][k] = plus_multiple(self.vectors[target][k], multiple, self.vectors[source][k])?;
            if k != target {
                let product = plus_multiple(self.products[target][k], multiple, self.products[source][k])?;
                self.products[target][k] = product;
                self.products[k][target] = -product;
            }
        }
        Ok(())
    }

    /// Euclid's algorithm on the vectors in `rest`, until only one of them meets `a`. Returns that one.
    fn leave_one_meeting(&mut self, a: usize, rest: &[usize]) -> Result<usize> {
        loop {
            let meeting = rest.iter().copied().filter(|k| self.products[a][*k] != 0);
            let b = meeting.min_by_key(|k| self.products[a][*k].abs()).ok_or_else(not_unimodular)?;
            for &k in rest {
                if k != b {
                    let quotient = self.products[a][k] / self.products[a][b];
                    self.add_multiple(k, -quotient, b)?;
                }
            }
            if rest.iter().all(|k| *k == b || self.products[a][*k] == 0) {
                return Ok(b);
            }
        }
    }
}
