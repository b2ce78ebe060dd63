//! The torsion subgroup, one prime ℓ at a time.
//!
//! Torsion injects into J(F_p) at every good odd prime. So its order divides the gcd of those orders.
//! Let G be the known part of its ℓ-part. If more exists, some rational T outside G has ℓ·T in G. Each such
//! class of one J(F_p) is lifted, and is either found to be rational or proved not to be.

use std::{collections::HashSet, sync::Arc};

use rug::{Integer, ops::Pow};

use super::{
    base::Base,
    finder::{Finder, small_divisors},
    lifting::{Lift, Lifting},
    quotient::Quotient,
    results::Torsion,
    setting::Setting,
    two_torsion::two_torsion,
};
use crate::{
    Curve, Error, Options, Point, Result,
    arith::{
        factor,
        zmatrix::{self, CyclicFactor},
    },
    jacobian::{Class, GoodPrime, PrimeField, Subgroup, Sylow},
    search::Wanted,
};

/// The gcd is taken over more primes until this many in a row have not lowered it.
const IDLE_PRIMES: usize = 12;
/// Or this many, once the primes are no longer cheap.
const IDLE_COSTLY_PRIMES: usize = 3;
/// A prime is given up after this many classes that it cannot decide.
const UNDECIDED_CLASSES: usize = 6;
const MAX_TABLE: usize = 1 << 17;
/// The tables that are made only to read a rank.
const SMALL_TABLE: usize = 1 << 10;

/// The torsion subgroup of the Jacobian, with generators. Over a number field it is proved only if the
/// points that are found reach the bound from the reductions.
///
/// ```
/// let curve: hhcert::Curve = "y^2 = x^5 - 4*x^4 - 13*x^3 - 9*x^2 - x".parse()?;
/// let torsion = hhcert::torsion(&curve, &Default::default())?;
/// assert!(torsion.proved && torsion.invariants == [2, 6]);
/// # Ok::<(), hhcert::Error>(())
/// ```
pub fn torsion(curve: &Curve, options: &Options) -> Result<Torsion> {
    let mut setting = Setting::new(curve, options)?;
    torsion_subgroup(&mut setting)?.on_original(&setting)
}

impl Torsion {
    pub(crate) fn on_original(mut self, setting: &Setting) -> Result<Self> {
        self.generators = self.generators.iter().map(|point| setting.to_given(point)).collect::<Result<_>>()?;
        Ok(self)
    }
}

/// A generator of a cyclic factor.
struct Cyclic {
    point: Point,
    order: Integer,
}

/// The known part of the ℓ-primary subgroup.
struct Primary {
    ell: u32,
    /// Independent, by ascending order.
    factors: Vec<Cyclic>,
    /// Whether every point of order ℓ is in it.
    has_all_of_order_ell: bool,
}

/// The torsion subgroup, on the minimal equation.
pub fn torsion_subgroup(setting: &mut Setting) -> Result<Torsion> {
    let from_factors = two_torsion(&setting.curve)?;
    let factors = from_factors.basis.into_iter().map(|point| Cyclic { point, order: 2.into() }).collect();
    let mut parts = vec![Primary { ell: 2, factors, has_all_of_order_ell: from_factors.is_complete }];

    let mut multiple = gcd_of_orders(setting, &parts[0].order())?;
    if multiple == 0 {
        return assemble(setting, None, parts, None);
    }
    let mut base = None;
    let mut found = Vec::new();
    if multiple != parts[0].order() {
        base = Base::find(setting)?;
        if base.is_none() {
            found = small_torsion_points(setting, &multiple)?;
        }
    }
    for ell in factor(&multiple, &[], &setting.options.monitor)? {
        // A larger ℓ has no table, and stays in the multiple.
        let Some(ell) = ell.to_u32() else { continue };
        if ell != 2 {
            parts.push(Primary { ell, factors: Vec::new(), has_all_of_order_ell: false });
        }
        let part = parts.last_mut().expect("there is the part at 2");
        let (rest, exponent) = multiple.clone().remove_factor(&ell.into());
        let largest = Integer::from(ell).pow(exponent);
        let of_ell_power_order: Vec<Point> = found.iter().map(|point| point.times(&rest)).collect();
        if part.order() == largest || part.complete(setting, base.as_ref(), &of_ell_power_order, &largest)? {
            multiple = rest * part.order();
        }
    }
    assemble(setting, base, parts, Some(multiple))
}

/// The gcd, or 0 if no order is affordable.
fn gcd_of_orders(setting: &mut Setting, known_order: &Integer) -> Result<Integer> {
    let mut gcd = Integer::new();
    let mut index = 0;
    let mut idle = 0;
    while gcd != *known_order && idle < IDLE_PRIMES {
        let effort = setting.effort;
        let budget = if idle < IDLE_COSTLY_PRIMES { effort.group_orders() } else { effort.spare_orders() };
        let Some(prime) = setting.primes.nth(index, budget)? else { break };
        idle = if prime.order.is_divisible(&gcd) { idle + 1 } else { 0 };
        gcd.gcd_mut(&prime.order);
        index += 1;
    }
    Ok(gcd)
}

/// The product of the primary parts, by its invariant factors.
fn assemble(setting: &Setting, base: Option<Base>, parts: Vec<Primary>, multiple: Option<Integer>) -> Result<Torsion> {
    let base = base.unwrap_or_else(|| Base::zero(setting));
    let rank = parts.iter().map(|part| part.factors.len()).max().unwrap_or(0);
    let mut invariants = vec![Integer::from(1); rank];
    let mut generators = vec![Point::zero(&setting.curve); rank];
    for part in parts {
        let first = rank - part.factors.len();
        for (i, Cyclic { point, order }) in (first..).zip(part.factors) {
            invariants[i] *= order;
            generators[i] = generators[i].plus(&point)?;
        }
    }
    let generators = generators.iter().map(|point| base.canonical(point)).collect::<Result<_>>()?;
    let proved = multiple == Some(invariants.iter().product());
    Ok(Torsion { invariants, generators, proved, order_divides: multiple })
}

impl Primary {
    fn order(&self) -> Integer {
        self.factors.iter().map(|factor| &factor.order).product()
    }

    /// Adds the points that are missing. Whether the part is then proved complete.
    fn complete(
        &mut self,
        setting: &mut Setting,
        base: Option<&Base>,
        found: &[Point],
        largest: &Integer,
    ) -> Result<bool> {
        for prime in &setting.lifting_primes(self.ell)? {
            let Some(sylow) = Sylow::new(prime, self.ell, MAX_TABLE) else { continue };
            self.add_new(prime, found)?;
            if self.order() == *largest || self.lift_all(setting, base, &sylow, largest)? {
                return Ok(self.order() == *largest || setting.is_over_q() || self.is_shown_by_reductions(setting)?);
            }
        }
        self.is_shown_by_reductions(setting)
    }

    /// Whether G is the whole part because some J(F_p) has no larger rank at ℓ, and no element of G outside ℓ·G is
    /// divisible by ℓ at all primes. This needs no lifting.
    fn is_shown_by_reductions(&self, setting: &mut Setting) -> Result<bool> {
        let has_the_rank = |prime: &Arc<GoodPrime>| {
            Sylow::new(prime, self.ell, SMALL_TABLE).is_some_and(|sylow| sylow.rank() == self.factors.len())
        };
        if !setting.primes.known().iter().any(has_the_rank) {
            return Ok(false);
        }
        let generators: Vec<Point> = self.factors.iter().map(|factor| factor.point.clone()).collect();
        let mut quotient = Quotient::new(&generators, self.ell);
        Ok(quotient.kernel(&mut setting.primes, IDLE_PRIMES, setting.effort.spare_orders())?.vectors.is_empty())
    }

    /// G modulo p.
    fn table(&self, prime: &GoodPrime) -> Option<Subgroup> {
        let mut table = Subgroup::trivial(&prime.jacobian);
        for factor in &self.factors {
            table.extend(&prime.jacobian, &prime.reduce(&factor.point)?);
        }
        Some(table)
    }

    /// Adds a rational point of ℓ-power order, and finds independent generators again.
    fn add(&mut self, prime: &GoodPrime, mut table: Subgroup, point: Point, class: &Class<PrimeField>) -> Result<()> {
        table.extend(&prime.jacobian, class);
        let curve = point.curve().clone();
        let points: Vec<Point> = self.factors.drain(..).map(|factor| factor.point).chain([point]).collect();
        for CyclicFactor { order, combination } in zmatrix::cyclic_factors(&table.relations()) {
            let combination = zmatrix::reduce(combination, &table.order().into());
            self.factors.push(Cyclic { point: Point::combination(&curve, &combination, &points)?.reduced()?, order });
        }
        Ok(())
    }

    /// Adds those of some points of ℓ-power order that are new.
    fn add_new(&mut self, prime: &GoodPrime, points: &[Point]) -> Result<()> {
        for point in points {
            if let (Some(class), Some(table)) = (prime.reduce(point), self.table(prime))
                && !table.contains(&class)
            {
                self.add(prime, table, point.clone(), &class)?;
            }
        }
        Ok(())
    }

    /// Decides every class T outside G with ℓ·T in G, unless some are undecided at this prime. Over a
    /// number field it only tries them all.
    fn lift_all(
        &mut self,
        setting: &mut Setting,
        base: Option<&Base>,
        sylow: &Sylow,
        largest: &Integer,
    ) -> Result<bool> {
        let (prime, jacobian) = (sylow.prime, &sylow.prime.jacobian);
        let zero = Point::zero(&setting.curve);
        let mut not_rational: HashSet<Class<PrimeField>> = HashSet::new();
        'enlarged: while self.order() != *largest {
            let Some(table) = self.table(prime) else { return Ok(false) };
            let mut undecided = Vec::new();
            for class in &sylow.group.elements {
                if table.contains(class) || not_rational.contains(class) {
                    continue;
                }
                let multiple = jacobian.multiple(class, self.ell);
                if !table.contains(&multiple) {
                    continue;
                }
                let lift = match base {
                    _ if self.has_all_of_order_ell && jacobian.is_zero(&multiple) => Lift::NotRational,
                    Some(base) if undecided.len() < UNDECIDED_CLASSES => {
                        let multiplier = self.order_of(prime, class);
                        Lifting { base, prime, multiplier, multiple: &zero, height: 0.into() }.decide(setting, class)?
                    }
                    _ => Lift::Undecided,
                };
                match lift {
                    Lift::Rational(point) => {
                        // Without its reduction, the point may be another of the same form.
                        let Some(reduction) = prime.reduce(&point) else {
                            undecided.push(class);
                            continue;
                        };
                        if reduction != *class {
                            return Err(Error::internal("a lifted point has another reduction"));
                        }
                        self.add(prime, table, point, class)?;
                        continue 'enlarged;
                    }
                    Lift::NotRational | Lift::NotFound => {
                        // Nor is any other generator of the group that it spans with G.
                        for n in 1..self.ell {
                            let multiple = jacobian.multiple(class, n);
                            not_rational.extend(table.elements.iter().map(|known| jacobian.plus(known, &multiple)));
                        }
                    }
                    Lift::Undecided => undecided.push(class),
                }
            }
            return Ok(undecided.into_iter().all(|class| not_rational.contains(class)));
        }
        Ok(true)
    }

    fn order_of(&self, prime: &GoodPrime, class: &Class<PrimeField>) -> Integer {
        let mut order = Integer::from(self.ell);
        while !prime.jacobian.is_zero(&prime.jacobian.multiple(class, &order)) {
            order *= self.ell;
        }
        order
    }
}

/// With no divisor of odd degree nothing can be lifted, and torsion has to be found by a search.
fn small_torsion_points(setting: &mut Setting, multiple: &Integer) -> Result<Vec<Point>> {
    if !setting.is_over_q() {
        let found = Finder::default().search_over_field(setting, setting.effort.search())?;
        return torsion_among(setting, found, multiple);
    }
    let mut divisors = Vec::new();
    for degree in (2..=setting.genus() + 1).step_by(2) {
        divisors.extend(small_divisors(setting, degree, setting.effort.search(), Wanted::All)?);
    }
    torsion_among(setting, Finder::default().new_points(setting, divisors)?, multiple)
}

fn torsion_among(setting: &Setting, points: Vec<Point>, multiple: &Integer) -> Result<Vec<Point>> {
    const MOST: usize = 100;
    let mut torsion = Vec::new();
    for point in points.into_iter().take(MOST) {
        setting.options.monitor.proceed()?;
        // A point that is too large to decide is only left out of a lower bound.
        if point.times(multiple).is_zero().unwrap_or(false) {
            torsion.push(point);
        }
    }
    Ok(torsion)
}
