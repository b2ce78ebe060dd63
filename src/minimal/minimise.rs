//! Lowering the discriminant at one prime, by Liu's algorithm.
//!
//! An integer form F belongs to an integral equation y² + hy = f exactly if it is a square modulo 4.
//! Substituting x = a + pX, or x = X/p, and dividing F by p^(2k), changes v(Δ) by (4g + 2)(g + 1 − 2k).
//! A model is minimal unless such a step lowers v(Δ), or keeps it and makes the fibre non-reduced.

use rug::Integer;

use super::change::{Change, Moved};
use crate::{
    Monitor, Result,
    arith::{FiniteField, FqPoly},
};

/// The h with coefficients 0 and 1 whose square is F modulo 2, if F is a square there.
pub fn square_root_mod_two(branch: &[Integer]) -> Vec<Integer> {
    branch.iter().step_by(2).map(|c| c.mod_u(2).into()).collect()
}

pub fn is_square_mod_four(branch: &[Integer]) -> bool {
    let h = square_root_mod_two(branch);
    let mut rest = branch.to_vec();
    for (i, a) in h.iter().enumerate() {
        for (j, b) in h.iter().enumerate() {
            rest[i + j] -= a * b;
        }
    }
    rest.iter().all(|c| c.is_divisible_u(4))
}

fn divided(branch: &[Integer], divisor: &Integer) -> Option<Vec<Integer>> {
    branch.iter().map(|c| c.is_divisible(divisor).then(|| c.clone().div_exact(divisor))).collect()
}

/// A model whose F has been divided by as many squares of p as it can be.
struct Normal {
    model: Moved,
    /// The number k of those divisions.
    squares: usize,
    has_reduced_fibre: bool,
}

impl Normal {
    fn new(model: &Moved, p: &Integer) -> Self {
        let square = p.clone().square();
        let mut branch = model.coefficients();
        let mut scale = Integer::from(1);
        let mut squares = 0;
        while let Some(smaller) = divided(&branch, &square).filter(|smaller| *p != 2 || is_square_mod_four(smaller)) {
            branch = smaller;
            scale *= p;
            squares += 1;
        }
        // At 2 the fibre is y² + hy = f, which is a square if h = 0 and f is one.
        let is_non_reduced = match divided(&branch, if *p == 2 { &square } else { p }) {
            Some(f) => *p != 2 || f.iter().skip(1).step_by(2).all(Integer::is_even),
            None => false,
        };
        Self { model: model.by(&Change::of_ordinate(scale.into())), squares, has_reduced_fibre: !is_non_reduced }
    }

    /// The steps that can help: for odd p, those at the roots of multiplicity above g.
    fn steps(&self, p: &Integer) -> Vec<Change> {
        let at = |a: Integer| Change::of_abscissa([p.clone(), a, 0.into(), 1.into()]);
        let mut steps = vec![Change::of_abscissa([1.into(), 0.into(), 0.into(), p.clone()])];
        if *p == 2 {
            steps.extend([at(0.into()), at(1.into())]);
            return steps;
        }
        let branch = self.model.coefficients();
        let primitive = divided(&branch, p).unwrap_or(branch);
        for (factor, multiplicity) in FqPoly::from_integers(&FiniteField::prime(p), &primitive).factors() {
            if factor.degree() == 1 && multiplicity > self.model.genus {
                steps.push(at(factor.coefficient(0).neg().coordinates().remove(0)));
            }
        }
        steps
    }

    fn is_improved_by(&self, next: &Self) -> bool {
        let g = self.model.genus;
        2 * next.squares > g + 1 || (2 * next.squares == g + 1 && self.has_reduced_fibre && !next.has_reduced_fibre)
    }
}

/// A model that is minimal at p, from an integral one. Nothing changes at the other primes.
pub fn minimise(model: &Moved, p: &Integer, monitor: &Monitor) -> Result<Moved> {
    let mut current = Normal::new(model, p);
    // A step that only keeps v(Δ) is worth taking only if a better one follows.
    let mut best = current.model.clone();
    loop {
        monitor.proceed()?;
        let mut neighbours = current.steps(p).into_iter().map(|step| Normal::new(&current.model.by(&step), p));
        let Some(next) = neighbours.find(|next| current.is_improved_by(next)) else { return Ok(best) };
        if 2 * next.squares > model.genus + 1 {
            best = next.model.clone();
        }
        current = next;
    }
}
