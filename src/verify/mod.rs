//! The independent checker of heights.
//!
//! It trusts `arith`, `field`, `curve` and `certificate`, and uses nothing of the models, integrals
//! or theta functions. `docs/checker.md` proves its formulas.

mod budget;
mod doubling;
mod fibre;
mod local_field;
mod local_height;
mod padic;
mod polynomials;
mod primes;
mod recentre;
mod tail;

use rayon::prelude::*;

use self::{
    budget::{Budget, product_cost},
    local_height::Place,
};
use crate::{
    Ball, Error, Point, Result,
    arith::{Magnitude, Precision, Real, bits_for_digits},
    certificate::{Claims, Record, Subject, SupportRecord},
    curve::Support,
    field::Embedding,
};

/// The pairing matrix, the regulator and the relative regulator, as the checker itself proves them.
pub struct Proved {
    pub matrix: Vec<Vec<Real>>,
    pub regulators: [Real; 2],
}

fn ensure(holds: bool, otherwise: &str) -> Result<()> {
    if holds { Ok(()) } else { Err(Error::rejected(otherwise)) }
}

/// A place with its recorded terms, each of which counts `weight` times.
struct Claimed<'a> {
    place: Place,
    name: String,
    weight: Real,
    terms: Vec<Real>,
    /// At an infinite place, the recorded balls themselves.
    balls: Option<&'a [Ball]>,
}

/// Checks the heights of a certificate. With `digits` it proves each local term only to that many,
/// the claims need then only overlap what is proved, and the result is what is proved instead.
pub fn check(record: &Record, subject: &Subject, digits: Option<u32>) -> Result<Option<Proved>> {
    let support = Support::new(&subject.curve, &subject.points)?;
    ensure(SupportRecord::new(&support) == record.support, "the divisors of the support are not those of the points")?;
    let (budget, pairs) = (Budget::default(), support.pairs().len());
    ensure(record.primes.elsewhere.len() == pairs, "the other primes have the wrong number of terms")?;
    let (cover, sums, claims) = (&support.cover, support.pair_divisors(), &record.claims);
    let primes = primes::check(&support, &sums, record, &budget)?;
    let embeddings = embeddings(&support, record)?;
    let radii = record.infinite_places.iter().flat_map(|place| &place.terms).map(|ball| ball.radius_bound().log2());
    let least_radius = radii.fold(0.0, f64::min);
    ensure(least_radius > -1e7, "a term at an infinite place has radius 0")?;
    let goal = (2.0 - least_radius).ceil() as Precision;
    let prec = goal
        + 128
        + Precision::from(support.multiplicities.iter().flatten().map(|n| n.significant_bits()).max().unwrap_or(0));

    let products = 300 * (primes.len() + pairs) + pairs * (primes.len() + subject.points.len().pow(2));
    budget.spend(products as f64 * product_cost(prec as f64))?;
    let mut places = Vec::new();
    for (prime, place) in primes.into_iter().zip(&record.finite_places) {
        let name = cover.field.show_prime(&prime);
        fibre::check(place, cover.genus).map_err(|error| error.about(format!("at {name}")))?;
        let terms = place.terms.iter().map(|term| Real::from_rational(&term.height, prec)).collect();
        places.push(Claimed { weight: prime.log_norm(prec), place: Place::Finite(prime), name, terms, balls: None });
    }
    for (embedding, place) in embeddings.into_iter().zip(&record.infinite_places) {
        let (weight, terms) =
            (Real::from_i64(embedding.local_degree()), place.terms.iter().map(Ball::to_real).collect());
        places.push(Claimed {
            weight,
            place: Place::Infinite(embedding),
            name: "infinity".into(),
            terms,
            balls: Some(&place.terms),
        });
    }
    ensure(places.iter().all(|place| place.terms.len() == sums.len()), "a place has the wrong number of terms")?;
    check_relations(subject, claims, &budget)?;

    let add_up = |terms: &[Vec<Real>]| {
        let total = |(pair, elsewhere)| {
            let weighted = places
                .iter()
                .zip(terms)
                .map(|(place, terms): (_, &Vec<Real>)| place.weight.mul(&terms[pair as usize], prec));
            Real::sum(weighted, prec).add(&Real::from_rational(elsewhere, prec).log(prec), prec)
        };
        let totals: Vec<Real> = (0u32..).zip(&record.primes.elsewhere).map(total).collect();
        let matrix = support.pairing_matrix(&totals, &claims.relations, prec);
        Proved { regulators: support.regulators(&matrix, &claims.relations, prec), matrix }
    };
    let recorded: Vec<Vec<Real>> = places.iter().map(|place| place.terms.clone()).collect();
    check_claims(claims, &add_up(&recorded), Ball::encloses)
        .map_err(|error| error.about("the recorded terms do not add up"))?;

    let weaker = digits.map(|digits| bits_for_digits(digits) + 8).filter(|bits| *bits < goal);
    let holds = |ball: &Ball, x: &Real| if weaker.is_some() { ball.to_real().overlaps(x) } else { ball.encloses(x) };

    let prove_term = |place: &Claimed, pair: usize| {
        let bits = weaker.unwrap_or(goal)
            + if place.balls.is_some() { 0 } else { place.weight.magnitude().log2().ceil().max(0.0) as Precision };
        let term = place.place.local_height(cover, &sums[pair], &Magnitude::power_of_two(-bits), &budget)?;
        let agrees = place.balls.map_or_else(|| term.overlaps(&place.terms[pair]), |balls| holds(&balls[pair], &term));
        ensure(agrees, &format!("at {}: doubling does not confirm term {pair}", place.name))?;
        Ok(term)
    };
    let terms =
        places.par_iter().map(|place| (0..sums.len()).into_par_iter().map(|pair| prove_term(place, pair)).collect());
    let proved = add_up(&terms.collect::<Result<Vec<Vec<Real>>>>()?);
    check_claims(claims, &proved, holds).map_err(|error| error.about("doubling does not prove the claims"))?;
    Ok(weaker.map(|_| proved))
}

/// The embeddings in the order of the record, which must name each one once.
fn embeddings(support: &Support, record: &Record) -> Result<Vec<Embedding>> {
    let all = support.cover.field.embeddings()?;
    ensure(all.len() == record.infinite_places.len(), "an infinite place is missing or repeated")?;
    for (embedding, place) in all.iter().zip(&record.infinite_places) {
        let named = match &place.a {
            Some(a) => a.to_complex().overlaps(&embedding.generator(a.re.precision().max(a.im.precision()).min(1024))),
            None => support.cover.field.degree() == 1,
        };
        ensure(named, "an infinite place is not the embedding that it names")?;
    }
    Ok(all)
}

fn check_relations(subject: &Subject, claims: &Claims, budget: &Budget) -> Result<()> {
    ensure(claims.relations.len() <= subject.points.len(), "there are more relations than points")?;
    claims.relations.iter().try_for_each(|relation| {
        let well_formed = relation.len() == subject.points.len() && relation.iter().any(|n| *n != 0);
        ensure(well_formed, "a relation is malformed")?;
        let sum = Point::combination(&subject.curve, relation, &subject.points)?;
        let steps: f64 = sum.terms().iter().map(|(n, _)| f64::from(n.significant_bits())).sum();
        budget
            .spend(steps * 2e5 * ((subject.curve.genus() + 1).pow(3) * subject.curve.field().degree().pow(2)) as f64)?;
        let is_zero = sum.torsion_order() == Some(1);
        ensure(is_zero, "the group law does not confirm a relation")
    })
}

fn check_claims(claims: &Claims, values: &Proved, holds: impl Fn(&Ball, &Real) -> bool) -> Result<()> {
    let rows = |(claimed, row): (&Vec<Ball>, &Vec<Real>)| {
        claimed.len() == row.len() && claimed.iter().zip(row).all(|(ball, x)| holds(ball, x))
    };
    ensure(
        claims.matrix.len() == values.matrix.len() && claims.matrix.iter().zip(&values.matrix).all(rows),
        "an entry of the matrix is outside its ball",
    )?;
    ensure(
        holds(&claims.regulator, &values.regulators[0]) && holds(&claims.relative_regulator, &values.regulators[1]),
        "a regulator is outside its ball",
    )?;
    ensure(
        claims.independent == (claims.regulator.midpoint() > claims.regulator.radius()),
        "independence does not follow the regulator's ball",
    )
}
