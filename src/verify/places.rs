//! The places of a certificate, their recorded terms, and the sum over them:
//!
//! Σ_finite λ·log N𝔭 + log(elsewhere) + Σ_infinite [K_v : R]·λ.

use rayon::prelude::*;

use super::{
    budget::{Budget, product_cost},
    fibre,
    local_height::Place,
    strength::{Accuracy, Standard},
};
use crate::{
    Ball, Error, Result,
    arith::{Magnitude, Precision, Real},
    certificate::{InfinitePlace, Record},
    curve::{Cover, Mumford, Support},
    error::ensure,
    field::{Embedding, Prime},
    monitor::Stage,
};

/// A logarithm costs about as much as this many products.
const PRODUCTS_IN_A_LOGARITHM: usize = 300;
/// The ball that names an embedding is compared to at most this many bits.
const NAMING_BITS: Precision = 1024;

/// A local height as the certificate states it.
enum Term<'a> {
    Exact(Real),
    Within(&'a Ball),
}

struct RecordedPlace<'a> {
    place: Place,
    name: String,
    /// log N𝔭, or [K_v : R].
    weight: Real,
    /// One for each pair of divisors.
    terms: Vec<Term<'a>>,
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
        support: &Support,
        primes: Vec<Prime>,
        accuracy: &Accuracy,
        budget: &Budget,
    ) -> Result<Self> {
        let Cover { field, genus, .. } = &support.cover;
        let prec = accuracy.prec;
        let pairs = record.primes.elsewhere.len();
        let logarithms = primes.len() + pairs;
        let products = PRODUCTS_IN_A_LOGARITHM * logarithms + pairs * (primes.len() + record.points.len().pow(2));
        budget.spend(products as f64 * product_cost(prec as f64))?;

        let mut listed = Vec::new();
        for (prime, recorded) in primes.into_iter().zip(&record.finite_places) {
            let name = field.show_prime(&prime);
            fibre::check(recorded, *genus).map_err(|error| error.about(format!("at {name}")))?;
            let terms =
                recorded.terms.iter().map(|term| Term::Exact(Real::from_rational(&term.height, prec))).collect();
            listed.push(RecordedPlace { weight: prime.log_norm(prec), place: Place::Finite(prime), name, terms });
        }

        let mut unmatched = field.embeddings()?;
        ensure(unmatched.len() == record.infinite_places.len(), "an infinite place is missing or repeated")?;
        for recorded in &record.infinite_places {
            let position = unmatched.iter().position(|embedding| names(recorded, embedding, field.degree()));
            let unnamed = || Error::rejected("an infinite place is not the embedding that it names");
            let embedding = unmatched.remove(position.ok_or_else(unnamed)?);
            let weight = Real::from_i64(embedding.local_degree());
            let terms = recorded.terms.iter().map(Term::Within).collect();
            listed.push(RecordedPlace { weight, place: Place::Infinite(embedding), name: "infinity".into(), terms });
        }

        let elsewhere = record.primes.elsewhere.iter().map(|n| Real::from_rational(n, prec).log(prec)).collect();
        Ok(Self { listed, elsewhere, prec })
    }

    /// The recorded terms, a row for each place.
    pub fn recorded_terms(&self) -> Vec<Vec<Real>> {
        self.listed.iter().map(|place| place.terms.iter().map(Term::to_real).collect()).collect()
    }

    /// The terms as doubling proves them, a row for each place. Each must agree with the record.
    pub fn confirm_terms(
        &self,
        cover: &Cover,
        pair_divisors: &[Mumford],
        accuracy: &Accuracy,
        budget: &Budget,
    ) -> Result<Vec<Vec<Real>>> {
        let meter = budget.monitor().begin(Stage::Checking, (self.listed.len() * pair_divisors.len()) as u64);
        let confirm = |recorded: &RecordedPlace, pair: usize| {
            let tolerance = recorded.tolerance(accuracy);
            let term = recorded.place.local_height(cover, &pair_divisors[pair], &tolerance, budget)?;
            let agrees = recorded.terms[pair].agrees_with(&term, accuracy.standard);
            ensure(agrees, &format!("at {}: doubling does not confirm term {pair}", recorded.name))?;
            meter.advance(1)?;
            Ok(term)
        };
        let row = |recorded| (0..pair_divisors.len()).into_par_iter().map(|pair| confirm(recorded, pair)).collect();
        self.listed.par_iter().map(row).collect()
    }

    /// The sum over all places for each pair, from a row of terms for each listed place.
    pub fn totals(&self, terms: &[Vec<Real>]) -> Vec<Real> {
        let mut totals = self.elsewhere.clone();
        for (place, row) in self.listed.iter().zip(terms) {
            for (total, term) in totals.iter_mut().zip(row) {
                *total = total.add(&place.weight.mul(term, self.prec), self.prec);
            }
        }
        totals
    }
}

impl RecordedPlace<'_> {
    /// The radius to which a term is proved. At a finite place it allows for the factor log N𝔭.
    fn tolerance(&self, accuracy: &Accuracy) -> Magnitude {
        let weight_bits = match self.place {
            Place::Finite(_) => self.weight.magnitude().log2().ceil().max(0.0) as Precision,
            Place::Infinite(_) => 0,
        };
        Magnitude::power_of_two(-accuracy.bits - weight_bits)
    }
}

impl Term<'_> {
    fn to_real(&self) -> Real {
        match self {
            Self::Exact(value) => value.clone(),
            Self::Within(ball) => ball.to_real(),
        }
    }

    fn agrees_with(&self, doubled: &Real, standard: Standard) -> bool {
        match self {
            Self::Exact(value) => value.overlaps(doubled),
            Self::Within(ball) => standard.holds(ball, doubled),
        }
    }
}

/// Whether the recorded value of the generator `a` is that at this embedding.
fn names(recorded: &InfinitePlace, embedding: &Embedding, field_degree: usize) -> bool {
    let Some(a) = &recorded.a else { return field_degree == 1 };
    let prec = a.re.precision().max(a.im.precision()).min(NAMING_BITS);
    a.to_complex().overlaps(&embedding.generator(prec))
}
