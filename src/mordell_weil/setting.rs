//! A curve, over Q on its minimal equation, with what the searches and proofs on it share.

use std::{
    cmp::Reverse,
    collections::BTreeMap,
    sync::{Arc, OnceLock},
};

use rug::Integer;

use super::{characters::Characters, effort::Effort};
use crate::{
    Ball, Curve, Options, Point, Result,
    archimedean::log_theta_bound,
    arith::Real,
    finite::bad_primes,
    height::height,
    jacobian::{GoodPrime, GoodPrimes},
    minimal::MinimalModel,
    monitor::Stage,
    search::{Divisor, Ellipsoid, Region, Tables, Wanted},
};

/// Heights that only sort points, or bound a search, have this many digits.
pub const ROUGH_DIGITS: u32 = 8;

/// Classes are lifted at so many primes at most: those with the smallest ℓ-parts among the candidates.
const LIFTING_PRIMES: usize = 8;
const LIFTING_CANDIDATES: usize = 30;
/// Below this multiple of the genus, a prime has few classes in general position.
const COMFORTABLE_PRIME: usize = 8;

pub struct Setting {
    /// The equation that was given.
    pub given: Curve,
    /// `None` over a number field.
    pub model: Option<MinimalModel>,
    /// The minimal equation, if there is one, on which every point of this module lies until it is returned.
    pub curve: Curve,
    pub options: Options,
    pub effort: Effort,
    pub primes: GoodPrimes,
    characters: OnceLock<Characters>,
    tables: BTreeMap<usize, Tables>,
    log_theta_bound: Option<Real>,
    bounding: BTreeMap<usize, Ellipsoid>,
}

impl Setting {
    pub fn new(curve: &Curve, options: &Options) -> Result<Self> {
        options.check()?;
        let mut model = None;
        if curve.field().degree() == 1 {
            model = Some(MinimalModel::as_far_as_possible(curve, options)?);
        }
        Ok(Self::on(curve, model, options))
    }

    /// Over Q any integral equation will do. A minimal one is the fastest.
    pub fn on(given: &Curve, model: Option<MinimalModel>, options: &Options) -> Self {
        let curve = model.as_ref().map_or(given, |model| &model.curve).clone();
        Self {
            given: given.clone(),
            options: options.clone(),
            effort: Effort::new(options.effort),
            primes: GoodPrimes::new(curve.cover(), &options.monitor),
            curve,
            model,
            characters: OnceLock::new(),
            tables: BTreeMap::new(),
            log_theta_bound: None,
            bounding: BTreeMap::new(),
        }
    }

    /// The primes that a checker cannot be expected to find, if it has to repeat a complete search.
    pub fn primes_for_checker(&self, is_searched: bool) -> Result<Option<Vec<Integer>>> {
        if is_searched { bad_primes(self.curve.cover(), &self.options).map(Some) } else { Ok(None) }
    }

    pub fn is_over_q(&self) -> bool {
        self.model.is_some()
    }

    /// A point on the given equation, as one on the working equation.
    pub fn to_working(&self, point: &Point) -> Result<Point> {
        match &self.model {
            Some(model) => model.to_minimal(point),
            None => Point::zero(&self.curve).plus(point),
        }
    }

    pub fn to_given(&self, point: &Point) -> Result<Point> {
        self.model.as_ref().map_or(Ok(point.clone()), |model| model.to_original(point))
    }

    pub fn genus(&self) -> usize {
        self.curve.genus()
    }

    pub fn characters(&self) -> &Characters {
        self.characters.get_or_init(|| Characters::new(self.curve.cover()))
    }

    pub fn rough_height(&self, point: &Point) -> Result<Ball> {
        Ok(height(point, &self.options.clone().digits(ROUGH_DIGITS))?.height)
    }

    /// The constant of the height bound at the infinite place.
    pub fn log_theta_bound(&mut self) -> Result<Real> {
        let bound = match self.log_theta_bound.take() {
            Some(bound) => bound,
            None => log_theta_bound(self.curve.cover(), &self.options.monitor)?,
        };
        Ok(self.log_theta_bound.insert(bound).clone())
    }

    /// The ellipsoid of the height bound, for forms of this degree.
    pub fn bounding_ellipsoid(&mut self, degree: usize) -> Result<&Ellipsoid> {
        if !self.bounding.contains_key(&degree) {
            self.bounding.insert(degree, Ellipsoid::bounding(self.curve.cover(), degree)?);
        }
        Ok(&self.bounding[&degree])
    }

    /// Primes at which to lift ℓ-power torsion or a quotient by ℓ, the best first.
    pub fn lifting_primes(&mut self, ell: u32) -> Result<Vec<Arc<GoodPrime>>> {
        let mut primes = Vec::new();
        for index in 0..LIFTING_CANDIDATES {
            let budget = if index < LIFTING_PRIMES { self.effort.group_orders() } else { self.effort.spare_orders() };
            primes.extend(self.primes.nth(index, budget)?);
        }
        primes.retain(|prime| prime.p != ell);
        let comfortable = COMFORTABLE_PRIME * self.genus();
        primes.sort_by_key(|prime| ((prime.p as usize) < comfortable, prime.sylow_order(ell), Reverse(prime.p)));
        primes.truncate(LIFTING_PRIMES);
        Ok(primes)
    }

    /// The 2g + 3 coefficients of F.
    pub fn branch_form(&self) -> Vec<Integer> {
        let cover = self.curve.cover();
        let numerator = |i| cover.branch.coefficient(i).as_rational().expect("the curve is over Q").numer().clone();
        (0..=cover.form_degree()).map(numerator).collect()
    }

    /// The divisors in these regions, each up to its own height.
    pub fn search(&mut self, regions: &[(&Region, Real)], wanted: Wanted) -> Result<Vec<Divisor>> {
        let cover = self.curve.cover();
        let monitor = &self.options.monitor;
        let seconds: f64 = regions.iter().map(|(region, height)| region.seconds(height.to_f64())).sum();
        let meter = monitor.begin_estimated(Stage::Searching, (seconds * 1e6) as u64, seconds);
        let branch = self.branch_form();
        let mut found = Vec::new();
        for (region, height) in regions {
            let tables = self.tables.entry(region.degree).or_insert_with(|| Tables::new(&branch, region.degree));
            found.extend(region.search(cover, tables, height, wanted, &meter, monitor)?);
        }
        Ok(found)
    }
}
