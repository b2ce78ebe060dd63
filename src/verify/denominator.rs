//! A bound N for the denominators of all local heights at one prime, which makes a finite term exact.
//!
//! The letters are those of "Exact finite terms" in `docs/checker.md`.

use rug::{Integer, Rational, ops::Pow};

use super::equations::Equation;
use crate::{
    arith::{Magnitude, ROUGH, Real},
    field::{Element, Prime},
};

pub struct DenominatorBound(Integer);

impl DenominatorBound {
    pub fn new(equation: &Equation, prime: &Prime) -> Self {
        let genus = equation.cover.genus;
        let e = most_ramification(genus, prime.p());
        let ell = longest_segment(equation, prime);
        // N = 4E·max(1, 2Eℓ)ᵍ
        let longest_loop = Integer::from(&e * (2 * ell)).max(1.into());
        Self(e * 4 * longest_loop.pow(genus as u32))
    }

    /// Whether a local height can have the denominator of this term.
    pub fn allows(&self, term: &Rational) -> bool {
        *term.denom() <= self.0
    }

    /// b·N. Two different fractions, with denominators b and at most N, are at least 1/(b·N) apart.
    fn inverse_gap(&self, term: &Rational) -> Real {
        Real::from_integer(&Integer::from(term.denom() * &self.0))
    }

    /// A radius that is small enough for [`Self::proves`], if the term is true.
    pub fn tolerance(&self, term: &Rational) -> Magnitude {
        self.inverse_gap(term).inverse(ROUGH).quarter().magnitude()
    }

    /// Whether a local height that lies in this ball must equal the term.
    pub fn proves(&self, term: &Rational, ball: &Real) -> bool {
        let inverse_gap = self.inverse_gap(term);
        let prec = ROUGH + i64::from(self.0.significant_bits() + term.numer().significant_bits());
        let distance = ball.sub(&Real::from_rational(term, prec), prec).abs();
        distance.mul(&inverse_gap, ROUGH).less_than(&Real::from_i64(1))
    }
}

/// About how many bits N has above p, for estimates of cost.
pub fn usual_bits(genus: usize, p: &Integer) -> i64 {
    /// Of 2ℓ, on most curves.
    const LENGTH_BITS: i64 = 10;
    (genus as i64 + 1) * (i64::from(most_ramification(genus, p).significant_bits()) + LENGTH_BITS)
}

/// E = 2·3ᵍ·pᵏ, with k = Σ ⌊2g/(pⁱ(p − 1))⌋.
fn most_ramification(genus: usize, p: &Integer) -> Integer {
    let mut k = 0;
    let mut share = Integer::from(2 * genus) / Integer::from(p - 1);
    while share > 0 {
        k += share.to_u32().expect("it is at most 2g");
        share /= p;
    }
    2 * Integer::from(3).pow(genus as u32) * p.clone().pow(k)
}

/// ℓ = 2·log(T/(|4|·s)).
fn longest_segment(equation: &Equation, prime: &Prime) -> i64 {
    let monic = &equation.monic;
    let n = monic.degree() as i64;
    let log_abs = |x: &Element| prime.valuation(x).map(|valuation| -valuation);

    // The leading coefficient makes T at least 1.
    let log_big_t = monic.coefficients().iter().filter_map(log_abs).max().expect("F is not 0");
    let log_s = log_abs(&equation.discriminant).expect("F is squarefree") - n * n * log_big_t;
    let log_four = log_abs(&4.into()).expect("4 is not 0");
    2 * (log_big_t - log_four - log_s)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Curve, Options, local_data};

    /// A denominator divides 4 times the exponent of the geometric component group.
    #[test]
    fn the_bound_exceeds_the_component_groups_of_regular_models() {
        let mut largest = Integer::new();
        for p in [2, 3, 5, 7] {
            for k in [1, 2, 3, 5, 37] {
                let curves = [
                    format!("x^3 + x^2 + {p}^{k}"),
                    format!("{p}*(x^4 + {p}^{k})"),
                    format!("x^5 + {p}^{k}"),
                    format!("x^7 - {p}^{k}*x + {p}"),
                    format!("(x^2 - {p}^{k})*((x - 1)^2 - {p}^({k} + 7))*((x + 1)^2 - 2*{p}^(2*{k} + 1))"),
                    format!("[{p}^{k}*(x^5 + 3), x^2 + x]"),
                    format!("x^6 + x^2/{p}^{k} + 1"),
                ];
                for curve in curves.iter().filter_map(|text| text.parse::<Curve>().ok()) {
                    let prime = &curve.field().primes_above(&p.into())[0];
                    let bound = DenominatorBound::new(&Equation::new(curve.cover().clone(), Vec::new()), prime);
                    let local = local_data(&curve, &p.into(), &Options::default()).unwrap().remove(0);
                    let order: Integer = local.component_group.iter().product();
                    assert!(order.clone() * 4 <= bound.0, "{curve} at {p}");
                    largest = largest.max(order);
                }
            }
        }
        assert!(largest > 5000);
    }

    /// ℓ for a curve over Q.
    fn ell(text: &str, p: u32) -> i64 {
        let curve: Curve = text.parse().unwrap();
        let prime = &curve.field().primes_above(&p.into())[0];
        longest_segment(&Equation::new(curve.cover().clone(), Vec::new()), prime)
    }

    /// log T is the largest −v of a coefficient, and log s = −v(disc) − n²·log T.
    #[test]
    fn the_longest_segment_has_its_known_values() {
        // The discriminant is −23.
        assert_eq!([2, 3, 23].map(|p| ell("x^3 - x + 1", p)), [2 * 2, 0, 2]);
        // Two roots are 5⁻⁷ apart, so the discriminant has valuation 14.
        assert_eq!(ell("x*(x - 5^7)*(x - 1)", 5), 2 * 14);
        // log T = 3, and the discriminant has valuation −12.
        assert_eq!(ell("x*(x - 1)*(x - 1/5^3)", 5), 2 * (3 - 12 + 9 * 3));
    }

    /// For one node, of thickness k, the loop has length k. It is twice the segment.
    #[test]
    fn the_longest_segment_covers_the_loop_of_a_tate_curve() {
        for (p, k) in [(2, 2), (2, 9), (3, 4), (5, 37)] {
            let curve = format!("y^2 + x*y = x^3 + {p}^{k}");
            let local = local_data(&curve.parse().unwrap(), &p.into(), &Options::default()).unwrap().remove(0);
            assert_eq!(local.component_group, [k]);
            assert!(k <= 2 * ell(&curve, p), "{curve}");
        }
    }

    /// The orders of the largest inertia groups of elliptic curves are 24, 12 and 6.
    #[test]
    fn the_ramification_bound_has_its_known_values() {
        assert_eq!([2, 3, 5].map(|p| most_ramification(1, &p.into())), [48, 18, 6]);
        assert_eq!([2, 3, 5, 7].map(|p| most_ramification(2, &p.into())), [18 * 128, 18 * 9, 18 * 5, 18]);
    }

    #[test]
    fn a_ball_proves_a_term_only_if_it_holds_no_other_possible_fraction() {
        let bound = DenominatorBound(100.into());
        let third = Rational::from((1, 3));
        let ball = Real::from_rational(&third, 99);
        assert!(bound.proves(&third, &ball.clone().widened(&bound.tolerance(&third))));
        assert!(!bound.proves(&third, &ball.union(&Real::from_rational(&(33, 100).into(), 99), 99)));
    }
}
