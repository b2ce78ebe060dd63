//! The height pairing of some points, from the heights of the divisors of their support.
//!
//! For P = Σ aᵢDᵢ and Q = Σ bᵢDᵢ, the identity 2⟨Dᵢ, Dⱼ⟩ = ĥ(Dᵢ + Dⱼ) − ĥ(Dᵢ) − ĥ(Dⱼ) gives
//!
//! 2⟨P, Q⟩ = Σ_{i<j} (aᵢbⱼ + aⱼbᵢ)·ĥ(Dᵢ + Dⱼ) + Σᵢ (4aᵢbᵢ − aᵢ·Σb − bᵢ·Σa)·ĥ(Dᵢ).

use rug::{Integer, ops::Pow};

use super::{mumford::Mumford, support::Support};
use crate::arith::{Precision, Real, matrix::determinant};

impl Support {
    /// The pairs i ≤ j, in the order in which local heights are listed.
    pub fn pairs(&self) -> Vec<(usize, usize)> {
        let mut pairs = Vec::new();
        for j in 0..self.divisors.len() {
            for i in 0..=j {
                pairs.push((i, j));
            }
        }
        pairs
    }

    /// For each pair, Dᵢ if i = j and Dᵢ + Dⱼ otherwise. Their heights determine the pairing.
    pub fn pair_divisors(&self) -> Vec<Mumford> {
        let mut sums = Vec::new();
        for (i, j) in self.pairs() {
            if i == j {
                sums.push(self.divisors[i].clone());
            } else {
                sums.push(self.divisors[i].compose(&self.divisors[j], &self.cover));
            }
        }
        sums
    }

    /// The coefficient of each pair's height in 2⟨P, Q⟩, for the points `k` and `l`.
    pub fn doubled_weights(&self, k: usize, l: usize) -> Vec<Integer> {
        let a = &self.multiplicities[k];
        let b = &self.multiplicities[l];
        let sum_a: Integer = a.iter().sum();
        let sum_b: Integer = b.iter().sum();
        let mut weights = Vec::new();
        for (i, j) in self.pairs() {
            // aᵢbⱼ + aⱼbᵢ
            let mixed = Integer::from(&a[i] * &b[j]) + &a[j] * &b[i];
            if i == j {
                // 4aᵢbᵢ − aᵢ·Σb − bᵢ·Σa
                weights.push(mixed * 2 - &a[i] * &sum_b - &b[i] * &sum_a);
            } else {
                weights.push(mixed);
            }
        }
        weights
    }

    /// The absolute pairing matrix of the points, from each pair's sum of local heights. The rows
    /// of the points that one of the `relations` involves alone are exactly 0.
    pub fn pairing_matrix(&self, heights: &[Real], relations: &[Vec<Integer>], prec: Precision) -> Vec<Vec<Real>> {
        let count = self.multiplicities.len();
        let is_torsion: Vec<bool> =
            (0..count).map(|k| relations.iter().any(|relation| involves_only(relation, k))).collect();
        let mut matrix = vec![vec![Real::zero(); count]; count];
        for k in 0..count {
            for l in 0..count {
                if !is_torsion[k] && !is_torsion[l] {
                    matrix[k][l] = self.absolute_pairing(k, l, heights, prec);
                }
            }
        }
        matrix
    }

    /// ⟨P, Q⟩ for the points `k` and `l`. The sums of local heights are [K:Q] times the absolute ones.
    fn absolute_pairing(&self, k: usize, l: usize, heights: &[Real], prec: Precision) -> Real {
        let weights: Vec<Real> = self.doubled_weights(k, l).iter().map(Real::from_integer).collect();
        let doubled_relative = Real::dot(&weights, heights, prec);
        doubled_relative.div_i64(2 * self.cover.field.degree() as i64, prec)
    }

    /// The absolute and the relative regulator of such a matrix; exactly 0 if there is a relation.
    pub fn regulators(&self, pairing: &[Vec<Real>], relations: &[Vec<Integer>], prec: Precision) -> [Real; 2] {
        let absolute = if relations.is_empty() { determinant(pairing, prec) } else { Real::zero() };
        // relative = [K:Q]ʳ·absolute, for r points
        let scale = Integer::from(self.cover.field.degree()).pow(pairing.len() as u32);
        let relative = absolute.mul(&Real::from_integer(&scale), prec);
        [absolute, relative]
    }
}

/// Whether coefficient `k` of a relation is its only non-zero one.
fn involves_only(relation: &[Integer], k: usize) -> bool {
    relation.iter().enumerate().all(|(l, n)| if l == k { *n != 0 } else { *n == 0 })
}
