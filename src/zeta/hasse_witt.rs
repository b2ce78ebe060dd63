//! L(T) modulo p for a curve of genus 2 over F_p, where 3 < p < 2³¹, in about √p steps.
//!
//! Let D have degree 6, and let D(0) be a non-zero square. With G = D^((p−1)/2) = Σ Gₘxᵐ, the Hasse–Witt matrix H
//! has the entries G_(jp−i) for j and i from 1 to 2, and L(T) ≡ det(1 − H·T).
//!
//! With D/D(0) = Σ dᵢxⁱ, the equation 2D·G′ + D′·G = 0 says 2m·Gₘ = −Σ (2m − i)·dᵢ·Gₘ₋ᵢ. That takes the *state*
//! (Gₘ, …, Gₘ₋₅) from a multiple of p through the next p − 1 steps, always by the same matrix P. It leaves G_p and
//! G_2p open, but the leading coefficients of G determine them. `docs/zeta.md` has the proof.

use super::{
    block_product::{Matrix, SIZE, product_of_all},
    equation::{Equation, padded},
    weil::{Congruences, Residue},
};
use crate::{
    Error, Result,
    monitor::Monitor,
    rings::{Field, Polynomials, Ring, WordField},
};

type State = [u64; SIZE];
type Sextic = [u64; SIZE + 1];

/// The curve has two rational points above x = 0, and two conjugate points at infinity.
pub fn congruences(curve: &Equation<WordField>, monitor: &Monitor) -> Result<Congruences> {
    let k = curve.k;
    let discriminant = curve.discriminant();
    let d = with_constant_one(k, &discriminant);

    // The steps have the denominators 2m, whose product is −1 by the theorems of Fermat and Wilson.
    let numerator = product_of_all(|m| step(k, &d, m as u64), k.p as u32, monitor)?;
    let through_period = |state: &State| apply(k, &numerator, state).map(|entry| k.neg(&entry));

    // A is the state at p − 1. The state at 2p − 1 is B + G_p·A, and that at 3p − 1 is C + G_p·B + G_2p·A.
    let a = through_period(&[1, 0, 0, 0, 0, 0]);
    let b = through_period(&with_next_zero(&a));
    let c = through_period(&with_next_zero(&b));
    let final_state = final_state(k, &discriminant);
    let missing: State = std::array::from_fn(|i| k.sub(&final_state[i], &c[i]));
    let g_p = coefficient_of_b(k, &a, &b, &missing)
        .ok_or_else(|| Error::internal("the recurrence for a Hasse–Witt matrix has no solution"))?;

    let first_row = [a[0], a[1]];
    let second_row = [k.add_product(&b[0], &g_p, &a[0]), k.add_product(&b[1], &g_p, &a[1])];
    let trace = k.add(&first_row[0], &second_row[1]);
    let determinant = k.sub_product(&k.mul(&first_row[0], &second_row[1]), &first_row[1], &second_row[0]);
    let residue = |value: u64| Residue { value: value.into(), modulus: k.p.into() };
    Ok(Congruences { c1: residue(k.neg(&trace)), c2: residue(determinant) })
}

fn with_constant_one(k: &WordField, sextic: &[u64]) -> Sextic {
    padded(&k.scale(sextic, &k.ratio(&1, &sextic[0])))
}

/// 2m times the matrix that takes the state at m − 1 to that at m.
fn step(k: &WordField, d: &Sextic, m: u64) -> Matrix {
    let two_m = 2 * m % k.p;
    let mut matrix = [0; SIZE * SIZE];
    for i in 1..=SIZE {
        matrix[i - 1] = k.mul(&k.sub(&(i as u64 % k.p), &two_m), &d[i]) as u32;
    }
    for row in 1..SIZE {
        matrix[row * SIZE + row - 1] = two_m as u32;
    }
    matrix
}

fn apply(k: &WordField, matrix: &Matrix, state: &State) -> State {
    let mut image = [0; SIZE];
    for row in 0..SIZE {
        for i in 0..SIZE {
            image[row] = k.add_product(&image[row], &matrix[row * SIZE + i].into(), &state[i]);
        }
    }
    image
}

/// The next state, if the next coefficient is 0.
fn with_next_zero(state: &State) -> State {
    [0, state[0], state[1], state[2], state[3], state[4]]
}

/// The state at 3p − 1. G has degree 3p − 3, and its leading coefficients follow the recurrence of D reversed.
fn final_state(k: &WordField, discriminant: &[u64]) -> State {
    let reversed = with_constant_one(k, &k.reversed(discriminant, SIZE));
    let leading = k.power(&discriminant[SIZE], u128::from(k.p / 2));
    let mut state = [leading, 0, 0, 0, 0, 0];
    for m in 1..=3 {
        let over_two_m = k.ratio(&1, &(2 * m % k.p));
        state = apply(k, &step(k, &reversed, m), &state).map(|entry| k.mul(&entry, &over_two_m));
    }
    state.reverse();
    state
}

/// The β with α·A + β·B = target, by Cramer's rule. All six equations are checked.
fn coefficient_of_b(k: &WordField, a: &State, b: &State, target: &State) -> Option<u64> {
    for i in 0..SIZE {
        for j in 0..i {
            let minor = |x: &State, y: &State| k.sub_product(&k.mul(&x[i], &y[j]), &x[j], &y[i]);
            let Some(inverse) = k.inverse(&minor(a, b)) else { continue };
            let alpha = k.mul(&minor(target, b), &inverse);
            let beta = k.mul(&minor(a, target), &inverse);
            let combination: State = std::array::from_fn(|l| k.add_product(&k.mul(&alpha, &a[l]), &beta, &b[l]));
            return (combination == *target).then_some(beta);
        }
    }
    None
}
