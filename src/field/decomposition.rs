//! The prime ideals above p of an order O that is maximal at p.
//!
//! For an ideal J that contains the radical of pO, the quotient O/J is a product of finite fields. Take a
//! pseudo-random γ, with minimal polynomial μ in O/J. If μ is irreducible of degree dim O/J, then O/J is
//! the field F_p[γ], and J is prime. Otherwise J is the intersection of the J + φ(γ)O over the irreducible
//! factors φ of μ, and each of these is treated in the same way.
//!
//! Certificates write residues in powers of γ, so the sequence of choices here is part of their format.

use rug::Integer;

use super::order::Order;
use crate::arith::{
    FiniteField, Fq, FqPoly, Stream,
    zmatrix::{self, Rows},
};

/// A prime ideal 𝔭 above p, with a generator γ of its residue field over F_p.
pub(super) struct PrimeIdeal {
    /// The echelon basis of 𝔭/pO. It is empty if 𝔭 = pO.
    pub basis: Rows,
    /// 1, γ, …, γ^(f − 1), for the residue degree f.
    pub powers: Rows,
    /// The ascending coefficients of the minimal polynomial of γ modulo 𝔭.
    pub minimal_polynomial: Vec<Integer>,
}

/// The first linear relation among the powers of some γ modulo an ideal.
struct Relation {
    /// 1, γ, …, γᵈ modulo p.
    powers: Rows,
    /// The ascending coefficients of the minimal polynomial, which is monic of degree d.
    coefficients: Vec<Integer>,
}

/// The prime ideals above `p`, by residue degree and then by basis.
pub(super) fn prime_ideals_above(order: &Order, p: &Integer) -> Vec<PrimeIdeal> {
    let n = order.rank();
    let prime_field = FiniteField::prime(p);
    let mut stream = Stream::default();
    let mut pending = vec![order.radical(p)];
    let mut primes = Vec::new();
    while let Some(ideal) = pending.pop() {
        let gamma: Vec<Integer> = (0..n).map(|_| Integer::from(stream.next_word()) % p).collect();
        let Relation { mut powers, coefficients } = first_relation(order, &gamma, &ideal, p);
        let mu = FqPoly::from_integers(&prime_field, &coefficients);
        let factors = mu.factors();
        let quotient_dimension = n - ideal.len();
        if factors.len() == 1 && mu.degree() == quotient_dimension {
            powers.truncate(mu.degree());
            primes.push(PrimeIdeal { basis: ideal, powers, minimal_polynomial: coefficients });
            continue;
        }
        // After an unlucky γ there is one factor, and the same ideal comes back.
        for (phi, _) in factors {
            let phi: Vec<Integer> = phi.coefficients().iter().flat_map(Fq::coordinates).collect();
            let phi_of_gamma = zmatrix::apply(&phi, &powers);
            let generators = [ideal.clone(), order.multiples(&phi_of_gamma)].concat();
            pending.push(zmatrix::echelon_form(&generators, p));
        }
    }
    primes.sort_by(|a, b| a.powers.len().cmp(&b.powers.len()).then_with(|| a.basis.cmp(&b.basis)));
    primes
}

fn first_relation(order: &Order, gamma: &[Integer], ideal: &Rows, p: &Integer) -> Relation {
    let mut powers = vec![order.one()];
    loop {
        // With the highest power first, the echelon form makes the relation monic.
        let rows: Rows = powers.iter().rev().chain(ideal).cloned().collect();
        if let Some(mut coefficients) = zmatrix::left_kernel(&rows, p).pop() {
            coefficients.truncate(powers.len());
            coefficients.reverse();
            return Relation { powers, coefficients };
        }
        let next = order.mul(&powers[powers.len() - 1], gamma);
        powers.push(zmatrix::reduce(next, p));
    }
}
