//! The regions that hold the form of every rational divisor of bounded height: `docs/height-bound.md`.
//!
//! The infinite place gives an ellipsoid for each degree. Each bad prime widens it by a loss, but only on
//! a sublattice. One group of specialisations at each prime makes one lattice to search.

use rayon::prelude::*;
use rug::{Integer, Rational};

use super::{
    partition::{Grouping, Partition},
    results::PrimeLoss,
    setting::Setting,
};
use crate::{
    Result,
    arith::{Precision, Real},
    curve::Cover,
    finite::{Fibre, FormLattice, LOSS_UNITS, Model, Specialisation, bad_primes, specialisations},
    search::{Costs, Region, Sublattice, ball_volume},
};

const PREC: Precision = 80;
/// A region has at most this many lattices, which bounds the memory.
const MAX_LATTICES: f64 = 2e5;

/// (d² + d)/4, the multiple of v(disc F) in the loss that needs no model.
pub fn crude_factor(degree: usize) -> Rational {
    Rational::from((degree * degree + degree, 4))
}

/// A bound for the sum of the losses of a divisor of this degree over all primes, without factoring.
pub fn crude_loss(cover: &Cover, degree: usize) -> Real {
    let discriminant = cover.field.norm(&cover.discriminant()).abs();
    let log_discriminant = Real::from_rational(&discriminant, PREC).log(PREC);
    let from_two = Real::from_i64(2).log(PREC).mul_i64(degree as i64, PREC);
    log_discriminant.mul_rational(&crude_factor(degree), PREC).add(&from_two, PREC)
}

/// A regular model at a prime where a divisor can lose height.
struct BadPrime {
    model: Model,
    fibre: Fibre,
    discriminant_valuation: i64,
}

impl BadPrime {
    /// Empty if no divisor of this degree exists over Q_p.
    fn specialisations(&self, degree: usize) -> Vec<Specialisation> {
        specialisations(&self.model, &self.fibre, degree).unwrap_or_else(|| {
            let from_two = degree as i64 * i64::from(*self.model.prime.p() == 2);
            let loss: Rational = (crude_factor(degree) * self.discriminant_valuation + from_two) * LOSS_UNITS;
            vec![Specialisation {
                orders: vec![0; self.model.lines.len()],
                loss: loss.numer().to_i64().unwrap_or(i64::MAX),
            }]
        })
    }

    fn loss(&self, units: i64) -> Real {
        self.model.prime.log_norm(PREC).mul_i64(units, PREC).div_i64(LOSS_UNITS, PREC)
    }
}

pub struct Bound {
    primes: Vec<BadPrime>,
}

/// The groupings at one prime from coarse to fine, as far as they have been needed.
struct Levels<'a> {
    prime: &'a BadPrime,
    partition: Partition<'a>,
    groupings: Vec<Grouping>,
}

/// A level for each prime, with its estimated seconds.
struct Choice {
    levels: Vec<usize>,
    seconds: f64,
}

/// The bound in one degree.
pub struct DegreeBound<'a> {
    degree: usize,
    costs: Costs,
    primes: Vec<Levels<'a>>,
    /// The logarithm of the number of forms at height 0 with no loss, and its slope in the height.
    log_forms: f64,
    growth: f64,
}

impl Bound {
    /// This factors the discriminant, and tells the setting its primes.
    pub fn new(setting: &mut Setting) -> Result<Self> {
        let cover = setting.curve.cover();
        let rational_primes = bad_primes(cover, &setting.options)?;
        let discriminant = cover.discriminant();
        let at_prime = |p: &Integer| {
            let prime = cover.field.primes_above(p).remove(0);
            let discriminant_valuation = prime.valuation(&discriminant).expect("the curve is smooth");
            let model = Model::new(cover, &prime, &[], &setting.options.monitor)?;
            Ok(BadPrime { fibre: Fibre::new(&model)?, model, discriminant_valuation })
        };
        let mut primes: Vec<BadPrime> = rational_primes.par_iter().map(at_prime).collect::<Result<_>>()?;
        // Where the equation is already a regular model with one component, nothing is lost.
        primes.retain(|prime| {
            *prime.model.prime.p() == 2
                || prime.model.lines.len() > 1
                || prime.model.lines[0].k != 0
                || prime.fibre.components.len() > 1
        });
        setting.options.known_primes.extend(rational_primes);
        Ok(Self { primes })
    }

    /// The greatest loss at each prime, for the divisors of degree g.
    pub fn losses(&self, genus: usize) -> Vec<PrimeLoss> {
        let mut losses = Vec::new();
        for prime in &self.primes {
            let greatest = prime.specialisations(genus).iter().map(|one| one.loss).max();
            if let Some(units) = greatest.filter(|units| *units != 0) {
                losses.push(PrimeLoss { p: prime.model.prime.p().clone(), loss: (units, LOSS_UNITS).into() });
            }
        }
        losses
    }

    /// For the degrees g, g − 2, … down to 1, leaving out those in which some prime has no divisor.
    pub fn by_degree(&self, setting: &mut Setting) -> Result<Vec<DegreeBound<'_>>> {
        let constant = setting.log_theta_bound()?.to_f64();
        let mut bounds = Vec::new();
        for degree in (1..=setting.genus()).rev().step_by(2) {
            let lists: Vec<Vec<Specialisation>> =
                self.primes.iter().map(|prime| prime.specialisations(degree)).collect();
            if lists.iter().any(Vec::is_empty) {
                continue;
            }
            let ellipsoid = setting.bounding_ellipsoid(degree)?;
            let growth = (degree + 1) as f64 / ellipsoid.root as f64;
            let log_forms = ellipsoid.log_volume() + (ball_volume(degree + 1) / 2.0).ln() + growth * constant;
            let mut primes = Vec::new();
            for (prime, list) in self.primes.iter().zip(lists) {
                let partition = Partition::new(&prime.model, list, growth);
                primes.push(Levels { prime, groupings: partition.grouping(0).into_iter().collect(), partition });
            }
            let costs = Costs::new(&setting.branch_form(), degree);
            bounds.push(DegreeBound { degree, costs, primes, log_forms, growth });
        }
        Ok(bounds)
    }
}

impl Levels<'_> {
    fn has_level(&mut self, level: usize) -> bool {
        while self.groupings.len() <= level {
            let Some(grouping) = self.partition.grouping(self.groupings.len()) else { return false };
            self.groupings.push(grouping);
        }
        true
    }
}

impl DegreeBound<'_> {
    fn estimate(&self, levels: &[usize], height: f64) -> f64 {
        let groupings = || self.primes.iter().zip(levels).map(|(prime, level)| &prime.groupings[*level]);
        let lattices: f64 = groupings().map(|grouping| grouping.groups.len() as f64).product();
        let log_weight: f64 = groupings().map(|grouping| grouping.log_weight).sum();
        let log_forms = self.log_forms + self.growth * height + log_weight;
        if lattices > MAX_LATTICES {
            return f64::INFINITY;
        }
        // Beyond any search that could be run, only the order of the estimates matters.
        const LOG_LARGEST: f64 = 200.0;
        self.costs.typical_seconds(log_forms.min(LOG_LARGEST).exp(), lattices)
            * (1.0 + (log_forms - LOG_LARGEST).max(0.0))
    }

    /// Refines one prime at a time, for as long as that saves time.
    fn choose(&mut self, height: f64) -> Choice {
        const NEGLIGIBLE_SECONDS: f64 = 1e-3;
        let levels = vec![0; self.primes.len()];
        let mut best = Choice { seconds: self.estimate(&levels, height), levels };
        while best.seconds > NEGLIGIBLE_SECONDS {
            let mut candidates = Vec::new();
            for i in 0..self.primes.len() {
                // Several levels can give the same groups.
                let groups = self.primes[i].groupings[best.levels[i]].groups.len();
                let mut levels = best.levels.clone();
                levels[i] += 1;
                while self.primes[i].has_level(levels[i]) {
                    if self.primes[i].groupings[levels[i]].groups.len() > groups {
                        candidates.push(Choice { seconds: self.estimate(&levels, height), levels });
                        break;
                    }
                    levels[i] += 1;
                }
            }
            match candidates.into_iter().min_by(|a, b| a.seconds.total_cmp(&b.seconds)) {
                Some(candidate) if candidate.seconds < best.seconds => best = candidate,
                _ => break,
            }
        }
        best
    }

    /// About how long the search up to this height takes, before its lattices are known.
    pub fn seconds(&mut self, height: f64) -> f64 {
        self.choose(height).seconds
    }

    /// The height at which there is about one form, if no lattice is split.
    pub fn trivial_height(&self) -> f64 {
        let log_weight: f64 = self.primes.iter().map(|prime| prime.groupings[0].log_weight).sum();
        -(self.log_forms + log_weight) / self.growth
    }

    /// A region that is complete at every height, and is fastest at about this one.
    pub fn region(&mut self, setting: &mut Setting, height: f64) -> Result<Region> {
        let levels = self.choose(height).levels;
        let mut cells = vec![(FormLattice::all(self.degree), setting.log_theta_bound()?)];
        for (Levels { prime, groupings, .. }, level) in self.primes.iter().zip(levels) {
            setting.options.monitor.proceed()?;
            let mut refined = Vec::new();
            for group in &groupings[level].groups {
                let local = FormLattice::with_orders(&prime.model, &group.orders, self.degree);
                let local_loss = prime.loss(group.loss);
                refined.par_extend(
                    cells.par_iter().map(|(lattice, loss)| (lattice.intersection(&local), loss.add(&local_loss, PREC))),
                );
            }
            cells = refined;
        }
        let lattices = cells.into_iter().map(|(lattice, loss)| Sublattice { basis: lattice.basis, loss }).collect();
        let monitor = setting.options.monitor.clone();
        Region::new(setting.bounding_ellipsoid(self.degree)?, lattices, &self.costs, &monitor)
    }
}
