//! The valuation at 𝔭 on an order O that is maximal at p.
//!
//! Take β in O, not in pO, with β𝔭 ⊂ pO. Then τ = β/p has valuation −1 at 𝔭 and no other pole. So the
//! valuation of x in O is the largest v for which xτᵛ is still in O.

use std::sync::Arc;

use rug::Integer;

use super::{decomposition::PrimeIdeal, order::Order};
use crate::arith::zmatrix::{self, Rows};

/// τᵏ, as βᵏ over pᵏ.
#[derive(Clone)]
struct PowerOfTau {
    k: i64,
    numerator: Vec<Integer>,
    denominator: Integer,
}

/// A non-zero x in O, written as unit · τ^(−valuation).
#[derive(Clone)]
pub(super) struct Factored {
    pub valuation: i64,
    /// In O, and a unit at 𝔭.
    pub unit: Vec<Integer>,
}

#[derive(Clone)]
pub(super) struct Valuation {
    order: Arc<Order>,
    tau: PowerOfTau,
}

impl Valuation {
    pub fn new(order: &Arc<Order>, ideal: &PrimeIdeal, p: &Integer) -> Self {
        let beta = if ideal.basis.is_empty() { order.one() } else { annihilator(order, &ideal.basis, p) };
        Self { order: order.clone(), tau: PowerOfTau { k: 1, numerator: beta, denominator: p.clone() } }
    }

    pub fn order(&self) -> &Order {
        &self.order
    }

    /// xτ, if it is in O: that is, if x lies in 𝔭.
    pub fn times_tau(&self, x: &[Integer]) -> Option<Vec<Integer>> {
        self.integral_product(x, &self.tau)
    }

    fn integral_product(&self, x: &[Integer], power: &PowerOfTau) -> Option<Vec<Integer>> {
        let product = self.order.mul(x, &power.numerator);
        if !product.iter().all(|c| c.is_divisible(&power.denominator)) {
            return None;
        }
        Some(product.into_iter().map(|c| c.div_exact(&power.denominator)).collect())
    }

    fn squared(&self, power: &PowerOfTau) -> PowerOfTau {
        PowerOfTau {
            k: 2 * power.k,
            numerator: self.order.mul(&power.numerator, &power.numerator),
            denominator: power.denominator.clone().square(),
        }
    }

    /// The valuation and the unit part of a non-zero x in O.
    pub fn factor(&self, mut x: Vec<Integer>) -> Factored {
        // Valuations reach the thousands, so first multiply by τ, τ², τ⁴, … for as long as that stays in O.
        let mut valuation = 0;
        let mut used = Vec::new();
        let mut power = self.tau.clone();
        while let Some(product) = self.integral_product(&x, &power) {
            x = product;
            valuation += power.k;
            let square = self.squared(&power);
            used.push(power);
            power = square;
        }
        // What is left is below the exponent that failed, and the same powers give its binary digits.
        for power in used.iter().rev() {
            if let Some(product) = self.integral_product(&x, power) {
                x = product;
                valuation += power.k;
            }
        }
        Factored { valuation, unit: x }
    }
}

/// The first vector β of the echelon basis of those with β𝔭 ⊂ pO.
fn annihilator(order: &Order, basis_of_ideal: &Rows, p: &Integer) -> Vec<Integer> {
    // Row i lists the products of ωᵢ with the whole basis of 𝔭.
    let mut products: Rows = vec![Vec::new(); order.rank()];
    for x in basis_of_ideal {
        for (row, product) in products.iter_mut().zip(order.multiples(x)) {
            row.extend(product);
        }
    }
    zmatrix::left_kernel(&products, p).swap_remove(0)
}
