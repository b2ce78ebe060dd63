//! From an equation and some points to a saturated basis.
//!
//! 1. Find the torsion subgroup, and a basis of the given points.
//! 2. Search, and add what is new.
//! 3. Saturate at the first primes, which usually removes all of the index.
//! 4. Bound the successive minima by a complete search, and with it the index.
//! 5. Saturate at every prime up to that bound, or as far as the effort goes.

use rug::Rational;

use super::{
    balance::{LARGEST_PRIME, best_height, saturation_seconds},
    base::Base,
    basis::Basis,
    bound::Bound,
    complete::CompleteSearch,
    finder::{Finder, in_stages, small_divisors},
    index_bound::index_bound,
    minima::{minima, round_down},
    quotient::Kernel,
    results::{MordellWeil, Torsion},
    saturation::{Saturation, examine, saturate_at},
    setting::Setting,
    torsion::torsion_subgroup,
    twists::{Twist, twists},
};
use crate::{
    Curve, Error, ErrorKind, Options, Point, Result,
    arith::{Real, next_prime, primes_up_to},
    height::regulator,
    monitor::Stage,
    search::{Divisor, Wanted},
};

/// Saturation at the primes up to this is tried whatever it costs.
const FIRST_PRIMES: u32 = 3;
/// At the primes up to this, division is tried even if nothing can be claimed.
const SMALL_PRIMES: u64 = 13;
/// By how much saturation may exceed the work that was planned for it.
const OVERRUN: f64 = 2.0;
/// How many candidates are compared modulo 3: at least, and for each second of a search.
const LEAST_SAMPLE: usize = 38;
const SAMPLE_IN_A_SECOND: f64 = 780.0;
/// No search gets this far, unless some prime has no divisors at all.
const GREATEST_HEIGHT: f64 = 1000.0;
/// Points of the curve thin out fastest, and get only this share of the time of a degree.
const SHARE_OF_POINTS: f64 = 0.25;
/// Forms of higher degree have no tables to speak of.
const LARGEST_PLAIN_DEGREE: usize = 6;

/// The torsion subgroup, and a reduced basis of the saturation of the given points and those that a
/// search finds. The work is bounded by the [effort](Options::effort).
///
/// ```
/// use hhcert::{Curve, Point};
/// let curve: Curve = "y^2 + (x^3 + x + 1)*y = -x^2 - x".parse()?;
/// let given = Point::parse(&curve, "(0, 0) - (1 : 0 : 0)")?;
/// let group = hhcert::generators(&curve, &[given], &Default::default())?;
/// assert!(group.saturated && group.generators.len() == 1 && group.index == 4);
/// # Ok::<(), hhcert::Error>(())
/// ```
pub fn generators(curve: &Curve, points: &[Point], options: &Options) -> Result<MordellWeil> {
    Group::searched_and_saturated(curve, points, options)?.result()
}

/// The subgroup in the making.
pub struct Group {
    pub setting: Setting,
    basis: Basis,
    has_base: bool,
    /// `None` over a number field, or if the discriminant cannot be factored, or the genus is too large.
    bound: Option<Bound>,
    finder: Finder,
    over_q: Vec<OverQ>,
    searched_height: Option<f64>,
    /// Empty, or one lower bound for each generator.
    minima: Vec<Rational>,
    /// The index has no prime factor up to this. `None` if it is 1.
    saturated_up_to: Option<u32>,
}

/// A curve over Q whose points are points over the number field.
struct OverQ {
    twist: Twist,
    group: Group,
}

/// `None` if the computation is past a limit, since the caller can do without it.
fn unless_too_costly<T>(result: Result<T>) -> Result<Option<T>> {
    match result {
        Err(error) if matches!(error.kind(), ErrorKind::Factoring | ErrorKind::Limit) => Ok(None),
        result => result.map(Some),
    }
}

impl Group {
    pub fn new(curve: &Curve, points: &[Point], options: &Options) -> Result<Self> {
        let mut setting = Setting::new(curve, options)?;
        let given: Vec<Point> = points.iter().map(|point| setting.to_working(point)).collect::<Result<_>>()?;
        let bound = if setting.is_over_q() { unless_too_costly(Bound::new(&mut setting))? } else { None };
        let mut over_q = Vec::new();
        for twist in twists(curve)? {
            over_q.push(OverQ { group: Self::new(&twist.curve, &[], options)?, twist });
        }
        let base = Base::find(&mut setting)?;
        let has_base = base.is_some();
        let torsion = torsion_subgroup(&mut setting)?;
        let mut basis = Basis::new(torsion, base.unwrap_or_else(|| Base::zero(&setting)));
        basis.add_given(&setting, &given)?;
        let finder = Finder::default();
        Ok(Self {
            setting,
            basis,
            has_base,
            bound,
            finder,
            over_q,
            searched_height: None,
            minima: Vec::new(),
            saturated_up_to: Some(1),
        })
    }

    pub fn searched_and_saturated(curve: &Curve, points: &[Point], options: &Options) -> Result<Self> {
        let mut group = Self::new(curve, points, options)?;
        group.search(group.setting.effort.search())?;
        group.saturate()?;
        Ok(group)
    }

    /// The witnesses for the present basis, at a prime where it is saturated.
    pub fn witnesses(&mut self, ell: u32) -> Result<Option<Kernel>> {
        // They exist, so more time than the first search had is well spent.
        let seconds = 10.0 * self.setting.effort.group_orders();
        match examine(&mut self.setting, &self.basis, self.has_base, ell, seconds)? {
            Saturation::Proved(kernel) => Ok(Some(kernel)),
            Saturation::Undecided => Ok(None),
            Saturation::Enlarged(_) => Err(Error::internal("a saturated subgroup was enlarged")),
        }
    }

    pub fn torsion(&self) -> &Torsion {
        &self.basis.torsion
    }

    /// Roughly.
    pub fn relative_regulator(&self) -> f64 {
        self.basis.regulator().to_f64() * (self.setting.curve.field().degree() as f64).powi(self.rank() as i32)
    }

    pub fn rank(&self) -> usize {
        self.basis.rank()
    }

    /// Searches in each degree for about this long.
    pub fn search(&mut self, seconds: f64) -> Result<()> {
        let candidates =
            if self.setting.is_over_q() { self.search_over_q(seconds)? } else { self.search_over_field(seconds)? };
        let sample = LEAST_SAMPLE.max((SAMPLE_IN_A_SECOND * seconds) as usize);
        unless_too_costly(self.basis.add_new(&mut self.setting, &candidates, sample))?;
        Ok(())
    }

    fn search_over_field(&mut self, seconds: f64) -> Result<Vec<Point>> {
        for OverQ { twist, group } in &mut self.over_q {
            group.search(seconds)?;
            group.saturate()?;
            let moved = |point| twist.to_field(&group.setting.to_given(point)?, &self.setting.curve);
            let points: Vec<Point> = group.basis.points.iter().map(moved).collect::<Result<_>>()?;
            self.basis.add_all(&self.setting, &points)?;
        }
        self.finder.search_over_field(&self.setting, seconds)
    }

    fn search_over_q(&mut self, seconds: f64) -> Result<Vec<Point>> {
        let g = self.setting.genus();
        let complete = unless_too_costly(self.search_completely(seconds))?.flatten();
        let has_degree_g = complete.is_some();
        let mut divisors = complete.unwrap_or_default();
        for degree in 1..=LARGEST_PLAIN_DEGREE.min(g + 1) {
            if degree != g || !has_degree_g {
                let share = if degree == 1 { SHARE_OF_POINTS } else { 1.0 };
                let found = small_divisors(&mut self.setting, degree, share * seconds, Wanted::WithoutRoots);
                divisors.extend(unless_too_costly(found)?.unwrap_or_default());
            }
        }
        self.finder.new_points(&self.setting, divisors)
    }

    /// The divisors up to the greatest height that this time allows. `None` if there is no height bound.
    fn search_completely(&mut self, seconds: f64) -> Result<Option<Vec<Divisor>>> {
        let Some(bound) = &self.bound else { return Ok(None) };
        let setting = &mut self.setting;
        let mut search = CompleteSearch::new(bound, setting)?;
        let mut reached = 0.0;
        let divisors = in_stages(seconds, |seconds| {
            let plan = search.plan_within(setting, seconds, GREATEST_HEIGHT)?;
            reached = plan.height;
            plan.divisors(setting, &Real::from_f64(plan.height))
        })?;
        let of_points = reached - self.basis.base.height.upper().to_f64();
        if self.has_base && of_points > self.searched_height.unwrap_or(0.0) {
            self.searched_height = Some(of_points);
        }
        Ok(Some(divisors))
    }

    /// Searches further and further, until the rank is reached or the effort is spent.
    pub fn search_for(&mut self, rank: usize) -> Result<()> {
        for seconds in self.setting.effort.searches_for_missing() {
            if self.rank() < rank {
                self.search(seconds)?;
            }
        }
        Ok(())
    }

    pub fn saturate(&mut self) -> Result<()> {
        loop {
            let rank = self.rank();
            self.saturated_up_to = Some(1);
            self.minima.clear();
            if rank == 0 {
                self.saturated_up_to = None;
                return Ok(());
            }
            let has_first_primes = self.saturate_up_to(FIRST_PRIMES, self.setting.effort.group_orders())?;
            if has_first_primes {
                unless_too_costly(self.bound_minima())?;
            }
            if self.rank() > rank {
                // The complete search found more.
                continue;
            }
            if has_first_primes {
                self.saturate_beyond_first_primes()?;
            }
            if self.saturated_up_to.is_some() {
                self.enlarge_at_small_primes()?;
            }
            return Ok(());
        }
    }

    /// A prime that cannot be proved ends the proof, but the later ones can still divide the index.
    fn enlarge_at_small_primes(&mut self) -> Result<()> {
        let first_unproved = next_prime(self.saturated_up_to.unwrap_or(1).into());
        let seconds = self.setting.effort.spare_orders();
        for ell in primes_up_to(SMALL_PRIMES).filter(|ell| *ell > first_unproved) {
            saturate_at(&mut self.setting, &mut self.basis, self.has_base, ell as u32, seconds)?;
        }
        Ok(())
    }

    /// 2³² − 1 if the minima are not bounded.
    fn index_bound(&self) -> u32 {
        if self.minima.is_empty() { u32::MAX } else { index_bound(&self.basis.regulator(), &self.minima) }
    }

    fn saturate_beyond_first_primes(&mut self) -> Result<()> {
        let effort = self.setting.effort;
        let seconds = |last: u32| saturation_seconds(self.setting.genus(), self.rank(), last);
        // The estimate is an average, and a few primes need many more witnesses.
        let allowance = OVERRUN * effort.full_saturation();
        let mut last = LARGEST_PRIME;
        if seconds(self.index_bound()) > allowance {
            let all = primes_up_to(effort.last_partial_prime()).map(|ell| ell as u32);
            last = all.take_while(|ell| seconds(*ell) <= effort.partial_saturation()).last().unwrap_or(FIRST_PRIMES);
        }
        self.saturate_up_to(last, allowance)?;
        Ok(())
    }

    /// Goes on to this prime, unless the index bound is reached first. Whether every prime was proved.
    fn saturate_up_to(&mut self, last: u32, seconds: f64) -> Result<bool> {
        let Some(done) = self.saturated_up_to else { return Ok(true) };
        let monitor = self.setting.options.monitor.clone();
        let meter = monitor.begin(Stage::Saturating, primes_up_to(self.index_bound().min(last).into()).sum());
        for ell in primes_up_to(u64::MAX).map(|ell| ell as u32).skip_while(|ell| *ell <= done) {
            if ell > self.index_bound() {
                self.saturated_up_to = None;
                break;
            }
            self.saturated_up_to = Some(ell - 1);
            if ell > last {
                break;
            }
            if !saturate_at(&mut self.setting, &mut self.basis, self.has_base, ell, seconds)? {
                return Ok(false);
            }
            meter.advance(ell.into())?;
        }
        Ok(true)
    }

    /// Bounds the minima, if a complete search can make the index bound affordable.
    fn bound_minima(&mut self) -> Result<()> {
        let Some(bound) = self.bound.as_ref().filter(|_| self.has_base) else { return Ok(()) };
        let (setting, basis) = (&mut self.setting, &mut self.basis);
        let effort = setting.effort;
        let mut search = CompleteSearch::new(bound, setting)?;
        let Some(wanted) = best_height(basis, &mut search, setting.genus(), effort) else { return Ok(()) };
        let base_height = basis.base.height.upper().to_f64();
        let plan = search.plan_within(setting, effort.minima(), wanted + base_height)?;
        let height = round_down(plan.height - base_height);
        let Some(found) = minima(&plan, setting, &basis.base, &height, basis.rank(), effort.heights())? else {
            return Ok(());
        };
        basis.add_all(setting, &found.points)?;
        let shortened = |bound: Rational| if bound == height { bound } else { round_down(bound.to_f64()).min(bound) };
        self.minima = found.bounds.into_iter().map(shortened).collect();
        if self.minima[0] <= 0 {
            self.minima.clear();
        }
        Ok(())
    }

    pub fn result(&self) -> Result<MordellWeil> {
        let setting = &self.setting;
        let regulator = regulator(&setting.curve, &self.basis.points, &setting.options)?;
        if !regulator.independent {
            return Err(Error::internal("a basis is not independent"));
        }
        Ok(MordellWeil {
            torsion: self.basis.torsion.clone().on_original(setting)?,
            generators: self.basis.points.iter().map(|point| setting.to_given(point)).collect::<Result<_>>()?,
            regulator,
            saturated: self.saturated_up_to.is_none(),
            saturated_up_to: self.saturated_up_to,
            index: self.basis.index_of_given(),
            minima: self.minima.clone(),
            searched_height: self.searched_height.map(|height| (100.0 * height).floor() / 100.0),
        })
    }
}
