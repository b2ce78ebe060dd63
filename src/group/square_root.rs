//! Square roots in a number field K = Q(a) of degree n, by Trager's method.
//!
//! For all but finitely many integers s, the norm N to Q[x] of G = (x − s·a)² − c is squarefree.
//! The irreducible factors of G over K are then its gcds with the factors of N over Q.

use rug::Rational;

use crate::{
    Field,
    field::{Element, Poly},
};

/// The square root of c whose leading coefficient in a is not negative, if c is a square.
pub fn square_root(field: &Field, c: &Element) -> Option<Element> {
    if let Some(root) = c.as_rational().and_then(rational_root) {
        return Some(root.into());
    }
    // The norm of a square is a square. Over Q this settles the matter.
    rational_root(&field.norm(c))?;

    let root = some_root(field, c)?;
    let is_positive = field.coefficients(&root).last().is_some_and(|lead| *lead > 0);
    Some(if is_positive { root } else { -&root })
}

fn rational_root(q: &Rational) -> Option<Rational> {
    if !q.numer().is_perfect_square() || !q.denom().is_perfect_square() {
        return None;
    }
    Some(Rational::from((q.numer().clone().sqrt(), q.denom().clone().sqrt())))
}

fn some_root(field: &Field, c: &Element) -> Option<Element> {
    let mut shift = Element::from(0);
    loop {
        // G = (x − s·a)² − c
        let g = &Poly::linear(&shift).pow(2) - &Poly::constant(c.clone());
        let norm = norm_of_quadratic(field, &g);
        if norm.gcd(&norm.derivative()).degree() == 0 {
            let mut factors = norm.rational_factors().into_iter().map(|factor| factor.remainder(&g).gcd(&g));
            let linear = factors.find(|factor| factor.degree() == 1)?;
            let root_of_g = -&linear.coefficient(0);
            return Some(&root_of_g - &shift);
        }
        shift = &shift + &field.generator();
    }
}

/// The norm of a quadratic, by Newton's interpolation at 0, 1, …, 2n.
fn norm_of_quadratic(field: &Field, quadratic: &Poly) -> Poly {
    let mut norm = Poly::default();
    // The product of x − j over the nodes j so far.
    let mut nodal = Poly::constant(1);
    for node in 0..=2 * field.degree() {
        let node = Element::from(node);
        let value = Element::from(field.norm(&quadratic.evaluate(&node)));
        let defect = &value - &norm.evaluate(&node);
        let correction = nodal.scale(&(&defect * &nodal.evaluate(&node).inverse()));
        norm = &norm + &correction;
        nodal = &nodal * &Poly::linear(&node);
    }
    norm
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn squares_have_their_roots_and_other_numbers_have_none() {
        for (field, non_square) in [("Q", 2), ("a^2 - 5", 2), ("a^4 + 1", 3), ("3*a^3 - a + 1", -1), ("2*a - 3", 5)] {
            let field: Field = field.parse().unwrap();
            for coefficients in [[3, 0], [0, 1], [-7, 2]] {
                let x = field.element(&coefficients.map(Rational::from));
                if x.is_zero() {
                    continue;
                }
                let square = &x * &x;
                let root = square_root(&field, &square).unwrap();
                assert!(root == x || root == -&x);
                assert!(*field.coefficients(&root).last().unwrap() > 0);
                assert!(square_root(&field, &(&square * &non_square.into())).is_none());
            }
        }
    }
}
