//! The places of a certificate, their recorded terms, and the sum over them:
//!
//! Σ_finite λ·log N𝔭 + log(elsewhere) + Σ_infinite [K_v : R]·λ.

use rayon::prelude::*;

use super::{
    budget::{Budget, product_cost},
    denominator::DenominatorBound,
    equations::Equations,
    local_height::Place,
    strength::Accuracy,
};
use crate::{
    Ball, Error, Result,
    arith::{Magnitude, Precision, Real},
    certificate::{FiniteTerm, InfinitePlace, Record},
    curve::Cover,
    error::ensure,
    field::{Embedding, Prime},
    monitor::Stage,
};

/// A logarithm costs about as much as this many products.
const PRODUCTS_IN_A_LOGARITHM: usize = 300;
/// The ball that names an embedding is compared to at most this many bits.
const NAMING_BITS: Precision = 1024;

/// The local heights at one place as the certificate states them, one for each pair of divisors.
enum Terms<'a> {
    Fractions { terms: &'a [FiniteTerm], bound: DenominatorBound },
    Balls(&'a [Ball]),
}

struct RecordedPlace<'a> {
    place: Place,
    name: String,
    /// log N𝔭, or [K_v : R].
    weight: Real,
    terms: Terms<'a>,
}

/// A local height as doubling proves it.
pub struct Doubled {
    pub height: Real,
    /// Whether it is proved to be exactly the recorded fraction.
    pub is_exact: bool,
}

pub struct Places<'a> {
    listed: Vec<RecordedPlace<'a>>,
    /// For each pair, the sum over the unlisted primes.
    elsewhere: Vec<Real>,
    prec: Precision,
}

impl<'a> Places<'a> {
    /// `primes` are those of the record's finite places, in its order.
    pub fn check(
        record: &'a Record,
        equations: &Equations,
        primes: Vec<Prime>,
        accuracy: &Accuracy,
        budget: &Budget,
    ) -> Result<Self> {
        let Cover { field, .. } = &equations.given.cover;
        let prec = accuracy.prec;
        let pairs = record.primes.elsewhere.len();
        let logarithms = primes.len() + pairs;
        let products = PRODUCTS_IN_A_LOGARITHM * logarithms + pairs * (primes.len() + record.points.len().pow(2));
        budget.spend(products as f64 * product_cost(prec as f64))?;

        let mut listed = Vec::new();
        for (prime, recorded) in primes.into_iter().zip(&record.finite_places) {
            let name = field.show_prime(&prime);
            let bound = DenominatorBound::new(&equations.given, &prime);
            let terms = Terms::Fractions { terms: &recorded.terms, bound };
            listed.push(RecordedPlace { weight: prime.log_norm(prec), place: Place::Finite(prime), name, terms });
        }

        let mut unmatched = field.embeddings()?;
        ensure(unmatched.len() == record.infinite_places.len(), "an infinite place is missing or repeated")?;
        for recorded in &record.infinite_places {
            let position = unmatched.iter().position(|embedding| names(recorded, embedding, field.degree()));
            let unnamed = || Error::rejected("an infinite place is not the embedding that it names");
            let embedding = unmatched.remove(position.ok_or_else(unnamed)?);
            let weight = Real::from_i64(embedding.local_degree());
            let terms = Terms::Balls(&recorded.terms);
            listed.push(RecordedPlace { weight, place: Place::Infinite(embedding), name: "infinity".into(), terms });
        }

        let elsewhere = record.primes.elsewhere.iter().map(|n| Real::from_rational(n, prec).log(prec)).collect();
        Ok(Self { listed, elsewhere, prec })
    }

    /// The sum of the recorded terms for each pair.
    pub fn recorded_totals(&self) -> Vec<Real> {
        self.totals(|place, pair| match &self.listed[place].terms {
            Terms::Fractions { terms, .. } => Real::from_rational(terms[pair].height(), self.prec),
            Terms::Balls(balls) => balls[pair].to_real(),
        })
    }

    /// The terms as doubling proves them, a row for each place. Each must agree with the record.
    pub fn confirm_terms(
        &self,
        equations: &Equations,
        accuracy: &Accuracy,
        budget: &Budget,
    ) -> Result<Vec<Vec<Doubled>>> {
        let pairs = self.elsewhere.len();
        let meter = budget.monitor().begin(Stage::Checking, (self.listed.len() * pairs) as u64);
        let confirm = |recorded: &RecordedPlace, pair: usize| {
            let doubled = recorded.confirm(equations, pair, accuracy, budget)?;
            meter.advance(1)?;
            Ok(doubled)
        };
        let row = |recorded| (0..pairs).into_par_iter().map(|pair| confirm(recorded, pair)).collect();
        self.listed.par_iter().map(row).collect()
    }

    /// The sum over all places for each pair, from the term of each listed place and pair.
    pub fn totals(&self, term: impl Fn(usize, usize) -> Real) -> Vec<Real> {
        let mut totals = self.elsewhere.clone();
        for (index, place) in self.listed.iter().enumerate() {
            for (pair, total) in totals.iter_mut().enumerate() {
                *total = total.add(&place.weight.mul(&term(index, pair), self.prec), self.prec);
            }
        }
        totals
    }
}

impl RecordedPlace<'_> {
    /// Proves the term of one pair by doubling, and compares it with the record.
    fn confirm(&self, equations: &Equations, pair: usize, accuracy: &Accuracy, budget: &Budget) -> Result<Doubled> {
        let refuted = || Error::rejected(format!("at {}: doubling does not confirm term {pair}", self.name));
        match &self.terms {
            Terms::Balls(balls) => {
                let tolerance = Magnitude::power_of_two(-accuracy.bits);
                let height = self.place.local_height(equations, pair, &tolerance, budget)?;
                // A value in the middle quarter, as the format demands, would put this ball inside.
                let agrees = accuracy.standard.holds(&balls[pair], &height);
                if agrees { Ok(Doubled { height, is_exact: false }) } else { Err(refuted()) }
            }
            Terms::Fractions { terms, bound } => {
                let fraction = terms[pair].height();
                ensure(bound.allows(fraction), &format!("at {}: term {pair} has too large a denominator", self.name))?;
                // The digits allow for the factor log N𝔭. Exactness may well be cheaper than they are.
                let weight_bits = self.weight.magnitude().log2().ceil().max(0.0) as Precision;
                let tolerance = Magnitude::power_of_two(-accuracy.bits - weight_bits).max(&bound.tolerance(fraction));
                let height = self.place.local_height(equations, pair, &tolerance, budget)?;

                let recorded = Real::from_rational(fraction, accuracy.prec);
                if bound.proves(fraction, &height) {
                    return Ok(Doubled { height: recorded, is_exact: true });
                }
                if recorded.overlaps(&height) { Ok(Doubled { height, is_exact: false }) } else { Err(refuted()) }
            }
        }
    }
}

/// Whether the recorded value of the generator `a` is that at this embedding.
fn names(recorded: &InfinitePlace, embedding: &Embedding, field_degree: usize) -> bool {
    let Some(a) = &recorded.a else { return field_degree == 1 };
    let prec = a.re.precision().max(a.im.precision()).min(NAMING_BITS);
    a.to_complex().overlaps(&embedding.generator(prec))
}
