//! The least order above Z[θ] that is maximal at p, by Zassenhaus's Round 2.
//!
//! Let I be the radical of pO. The multipliers {x : xI ⊂ I} form an order between O and O/p, which is O
//! exactly when O is maximal at p. So each round gains at most one power of p in the denominators.

use rug::Integer;

use super::{number_field::Field, order::Order};
use crate::arith::zmatrix::{self, Rows};

pub(super) fn maximal_order_at(field: &Field, p: &Integer) -> Order {
    let mut order = Order::generated_by_theta(field);
    loop {
        let multipliers = multipliers_of_radical(&order, p);
        if multipliers.is_empty() {
            return order;
        }
        // The new order is U/p, for U = pO + the span of these.
        let u = zmatrix::hermite_form_mod(&multipliers, order.rank(), p);
        order = order.enlarged(&u, p);
    }
}

/// A basis of the x in O/pO with xI ⊂ pI: the kernel of O/pO → End(I/pI).
fn multipliers_of_radical(order: &Order, p: &Integer) -> Rows {
    let radical = zmatrix::hermite_form_mod(&order.radical(p), order.rank(), p);
    let (inverse, denominator) = zmatrix::inverse(&radical).expect("an ideal has full rank");
    // Row i lists the entries of the matrix by which ωᵢ acts on I, in the basis of I.
    let mut actions = Vec::new();
    for times_omega in order.multiplication_matrices() {
        let mut action = Vec::new();
        for generator in &radical {
            let product = zmatrix::apply(generator, times_omega);
            let coordinates = zmatrix::apply(&product, &inverse);
            action.extend(coordinates.into_iter().map(|c| c / &denominator));
        }
        actions.push(action);
    }
    zmatrix::left_kernel(&actions, p)
}
