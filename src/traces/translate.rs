//! One of the g terms of the trace of the Hasse–Witt matrix: "The recurrence" in `docs/traces.md`.
//!
//! Let f be the curve's polynomial, of degree r, moved so that a chosen point is at 0, and ℓ the Lagrange
//! polynomial of that point. With n = (p − 1)/2, the term is the coefficient of x^(p−1) in ℓ·fⁿ. Put
//! Du = 2fu′ + f′u. The series h = 1 + … and w = 0 + … with Dh = 0 and Dw = ℓ do not depend on p, and past
//! k = g both obey
//!
//! 2k·f₀·uₖ = Σ (i − 2k)·fᵢ·uₖ₋ᵢ, over i from 1 to r.
//!
//! The state at k is the matrix with the rows (hₖ, …, hₖ₋ᵣ₊₁) and (wₖ, …, wₖ₋ᵣ₊₁), times (2f₀)ᵏ·k!, which
//! makes it integral. The state at n, modulo p, gives the term.

use rug::{Assign, Integer};

use super::multiply::Matrix;
use crate::arith::word::inverse_mod;

pub struct Translate {
    /// Ascending, with f₀ ≠ 0.
    f: Vec<Integer>,
    /// The g ascending coefficients of ℓ times a whole number, which is therefore the first of them.
    lagrange: Vec<Integer>,
}

/// The translates of Y² = F to g whole numbers where F is small and not 0. F has 2g + 3 coefficients.
pub fn translates(form: &[Integer]) -> Vec<Translate> {
    let g = (form.len() - 3) / 2;
    // F has at most 2g + 2 roots, which leaves more than g of these.
    let reach = 2 * g as i64 + 2;
    let mut points: Vec<i64> = (-reach..=reach).collect();

    // A root at infinity lowers the degree, and so the size of every matrix.
    let mut f = form.to_vec();
    if f[2 * g + 2] != 0
        && let Some(root) = points.iter().find(|t| value_at(&f, **t) == 0)
    {
        f = shifted(&f, *root);
        f.reverse();
    }
    if f[2 * g + 2] == 0 {
        f.pop();
    }

    points.retain(|t| value_at(&f, *t) != 0);
    points.sort_by_cached_key(|t| value_at(&f, *t).abs());
    points.truncate(g);
    points.iter().map(|t| Translate { f: shifted(&f, *t), lagrange: vanishing_at_others(*t, &points) }).collect()
}

fn value_at(f: &[Integer], t: i64) -> Integer {
    let mut value = Integer::new();
    for coefficient in f.iter().rev() {
        value = value * t + coefficient;
    }
    value
}

/// f(x + t), by repeated division by x − t.
fn shifted(f: &[Integer], t: i64) -> Vec<Integer> {
    let mut f = f.to_vec();
    for done in 0..f.len() {
        for i in (done + 1..f.len()).rev() {
            let carried = Integer::from(&f[i] * t);
            f[i - 1] += carried;
        }
    }
    f
}

/// ∏ (x + t − s), over the points s other than t.
fn vanishing_at_others(t: i64, points: &[i64]) -> Vec<Integer> {
    let mut product = vec![Integer::from(1)];
    for s in points.iter().filter(|s| **s != t) {
        product.insert(0, Integer::new());
        for i in 1..product.len() {
            let term = Integer::from(&product[i] * (t - s));
            product[i - 1] += term;
        }
    }
    product
}

impl Translate {
    /// r, the order of the recurrence.
    pub fn order(&self) -> usize {
        self.f.len() - 1
    }

    pub fn coefficients(&self) -> &[Integer] {
        &self.f
    }

    /// Whether [`Self::term`] holds at the odd prime p.
    pub fn serves(&self, p: u32) -> bool {
        !self.f[0].is_divisible_u(p) && !self.lagrange[0].is_divisible_u(p)
    }

    /// The state at k = g.
    pub fn first_state(&self) -> Matrix {
        let r = self.order();
        let mut state = Matrix { columns: r, entries: vec![Integer::new(); 2 * r] };
        state.entries[0] = Integer::from(1);
        // (2f₀)ᵏ⁻¹·(k − 1)!
        let mut scale = Integer::from(1);
        for (coefficient, k) in self.lagrange.iter().zip(1..) {
            self.step(&mut state, k);
            // For w, the right side of the recurrence has the further term ℓₖ₋₁.
            state.entries[r] += coefficient * &scale;
            scale *= Integer::from(&self.f[0] * (2 * k));
        }
        state
    }

    /// Takes each row from k − 1 to k.
    pub fn step(&self, rows: &mut Matrix, k: i64) {
        let r = self.order();
        let weights: Vec<Integer> = (1..=r).map(|i| Integer::from(&self.f[i] * (i as i64 - 2 * k))).collect();
        let scale = Integer::from(&self.f[0] * (2 * k));
        let mut newest = Integer::new();
        for u in rows.entries.chunks_mut(r) {
            newest.assign(0);
            for i in 0..r {
                newest += &weights[i] * &u[i];
            }
            u.rotate_right(1);
            std::mem::swap(&mut u[0], &mut newest);
            for older in &mut u[1..] {
                *older *= &scale;
            }
        }
    }

    /// The term modulo p, from a matrix congruent to the state at some k from g to n.
    pub fn term(&self, state: &Matrix, k: u64, p: u32) -> u64 {
        let r = self.order();
        let f: Vec<u64> = self.f.iter().map(|c| c.mod_u(p).into()).collect();
        let mut residues: Vec<u64> = state.entries.iter().map(|entry| entry.mod_u(p).into()).collect();
        let (h, w) = residues.split_at_mut(r);
        let symbol = self.f[0].legendre(&p.into());
        let lagrange_scale = self.lagrange[0].mod_u(p).into();
        let p = u64::from(p);
        let n = (p - 1) / 2;
        walk(&f, [&mut *h, &mut *w], k, n, p);

        // Σ Eᵢ·hₙ₋ᵢ, where Eᵢ = Σ (2i + 1 − j)·fⱼ·wₙ₊ᵢ₊₁₋ⱼ over j > i.
        let mut sum: i128 = 0;
        for i in 0..r {
            for j in i + 1..=r {
                let factor = 2 * i as i128 + 1 - j as i128;
                sum += factor * i128::from(f[j] * w[j - i - 1]) * i128::from(h[i]);
            }
        }
        // The term is −(f₀/p)·Σ, and the scale of the state has the square (−1)ⁿ⁺¹.
        let sign = if n % 2 == 0 { symbol } else { -symbol };
        let scaled_term = (sum * i128::from(sign)).rem_euclid(p.into()) as u64;
        scaled_term * inverse_mod(lagrange_scale, p).expect("the translate serves p") % p
    }
}

/// [`Translate::step`] modulo p, from `start` to `end`, which is below p/2.
fn walk(f: &[u64], mut rows: [&mut [u64]; 2], start: u64, end: u64, p: u64) {
    let r = f.len() - 1;
    let add = |a: u64, b: u64| if a + b < p { a + b } else { a + b - p };
    // weights[i] = (i − 2k)·fᵢ, which falls by 2fᵢ at each step. The scale 2k·f₀ is minus the first.
    let mut weights: Vec<u64> = (0..=r).map(|i| (i as u64 + p - 2 * start) * f[i] % p).collect();
    let changes: Vec<u64> = f.iter().map(|c| 2 * (p - c) % p).collect();
    for _ in start..end {
        for i in 0..=r {
            weights[i] = add(weights[i], changes[i]);
        }
        let scale = p - weights[0];
        for u in &mut rows {
            let mut newest: u128 = 0;
            for i in 0..r {
                newest += u128::from(weights[i + 1] * u[i]);
            }
            for i in (1..r).rev() {
                u[i] = u[i - 1] * scale % p;
            }
            u[0] = (newest % u128::from(p)) as u64;
        }
    }
}
