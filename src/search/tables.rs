//! Tables of the forms modulo a small prime that have each inert point to an even power.

use rayon::prelude::*;
use rug::Integer;

use super::residues::Residues;
use crate::{
    arith::primes_up_to,
    jacobian::PrimeField,
    rings::{Coefficients, Polynomials, Ring},
};

/// The sieve keeps a period of p bits, and 8 more, in 128 bits.
pub const LARGEST_TABULATED_PRIME: u64 = 113;
/// Forms that pass the tables are tested at this many primes beyond them.
const FURTHER_PRIMES: usize = 14;

/// For each form of degree d modulo p, whether it has every inert point to an even power.
pub struct Table {
    pub residues: Residues,
    /// For each degree, and each monic polynomial by its lower coefficients as digits in base p: how
    /// many inert points it has to an odd power.
    odd_powers: Vec<Vec<i8>>,
}

/// The monic polynomial of this degree whose lower coefficients are the digits of `index`.
fn monic_polynomial(mut index: usize, degree: usize, p: usize) -> Coefficients<PrimeField> {
    let mut poly = Coefficients::<PrimeField>::new();
    for _ in 0..degree {
        poly.push((index % p) as u32);
        index /= p;
    }
    poly.push(1);
    poly
}

impl Table {
    /// The sieve of Eratosthenes, in F_p[x].
    fn new(residues: Residues, degree: usize) -> Self {
        let k = &residues.field;
        let p = k.p() as usize;
        let mut odd_powers: Vec<Vec<i8>> = (0..=degree).map(|e| vec![0; p.pow(e as u32)]).collect();
        let mut is_reducible: Vec<Vec<bool>> = odd_powers.iter().map(|level| vec![false; level.len()]).collect();
        for e in 1..=degree {
            for index in 0..odd_powers[e].len() {
                if is_reducible[e][index] {
                    continue;
                }
                let prime = monic_polynomial(index, e, p);
                // The parity of the power of a prime is 1 − 1 + 1 − …, over the powers that divide.
                let mut change = i8::from(residues.has_non_square_norm(&prime));
                let mut power = prime.clone();
                while power.len() <= degree + 1 {
                    for_each_multiple(k, &power, degree, |level, place| {
                        odd_powers[level][place] += change;
                        is_reducible[level][place] = true;
                    });
                    power = k.product(&power, &prime);
                    change = -change;
                }
            }
        }
        Self { residues, odd_powers }
    }

    /// False for the zero form too, since only primitive forms are wanted.
    pub fn admits(&self, form: &[u32]) -> bool {
        let k = &self.residues.field;
        let Some(degree) = form.iter().rposition(|c| *c != 0) else { return false };
        let power_of_infinity = form.len() - 1 - degree;
        if self.residues.is_inert_at_infinity && power_of_infinity % 2 == 1 {
            return false;
        }
        let inverse = k.inverse(&form[degree]).expect("the coefficient is not 0");
        let mut place = 0;
        for c in form[..degree].iter().rev() {
            place = place * k.p() as usize + k.mul(c, &inverse) as usize;
        }
        self.odd_powers[degree][place] == 0
    }
}

/// Visits the degree and the place of each monic multiple of `divisor`, up to this degree.
fn for_each_multiple(k: &PrimeField, divisor: &[u32], degree: usize, mut visit: impl FnMut(usize, usize)) {
    let p = k.p() as usize;
    for cofactor_degree in 0..=degree + 1 - divisor.len() {
        for index in 0..p.pow(cofactor_degree as u32) {
            let multiple = k.product(divisor, &monic_polynomial(index, cofactor_degree, p));
            let level = multiple.len() - 1;
            let place = multiple[..level].iter().rev().fold(0, |place, c| place * p + *c as usize);
            visit(level, place);
        }
    }
}

/// The tests for the forms of one degree on one curve. Tables are added as searches grow.
pub struct Tables {
    degree: usize,
    pub tables: Vec<Table>,
    pub further: Vec<Residues>,
}

impl Tables {
    /// F is a binary form.
    pub fn new(branch: &[Integer], degree: usize) -> Self {
        let primes = primes_up_to(u64::MAX).filter(|p| *p > LARGEST_TABULATED_PRIME);
        let further = primes.take(FURTHER_PRIMES).map(|p| Residues::new(branch, p)).collect();
        Self { degree, tables: Vec::new(), further }
    }

    /// Makes sure of the tables for the start of a list of primes, which is the same list each time.
    pub(super) fn extend_to(&mut self, primes: &[Residues]) {
        let missing = primes.par_iter().skip(self.tables.len().min(primes.len()));
        self.tables.par_extend(missing.map(|residues| Table::new(residues.clone(), self.degree)));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::{FiniteField, FqPoly};

    #[test]
    fn a_table_follows_the_factorisation_of_each_form() {
        let branch: Vec<Integer> = [3, -1, 0, 7, 2, 5, 0, 1, 6].map(Integer::from).to_vec();
        for (p, degree) in [(3, 4), (5, 3), (7, 2), (13, 1)] {
            let table = Table::new(Residues::new(&branch, p), degree);
            let field = FiniteField::prime(&p.into());
            let f = FqPoly::from_integers(&field, &branch);
            let is_inert = |psi: &FqPoly| {
                let half_order = Integer::from(p.pow(psi.degree() as u32) / 2);
                f.pow_mod(&half_order, psi) == FqPoly::constant(&field.integer(-1))
            };
            let mut admitted = 0;
            for index in 1..p.pow(degree as u32 + 1) as usize {
                let form = &monic_polynomial(index, degree + 1, p as usize)[..=degree];
                let u = FqPoly::from_integers(&field, &form.iter().map(|c| Integer::from(*c)).collect::<Vec<_>>());
                let at_infinity = (degree - u.degree()).is_multiple_of(2) || branch[8].jacobi(&p.into()) >= 0;
                let expected = at_infinity && u.factors().iter().all(|(psi, n)| n % 2 == 0 || !is_inert(psi));
                assert_eq!(table.admits(form), expected, "{form:?} modulo {p}");
                assert!(
                    !expected || (table.residues.has_square_norm(form) && !table.residues.has_simple_inert_root(form))
                );
                admitted += usize::from(expected);
            }
            assert!(admitted > 0);
        }
    }
}
