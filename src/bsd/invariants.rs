//! The exact factors of the BSD formula: the conductor, the Tamagawa numbers, the deficient places,
//! and a multiple of the order of the torsion subgroup.

use rug::{Integer, ops::Pow};

use crate::{
    Curve, Error, ErrorKind, Monitor, Options, Point, Result,
    arith::{Complex, Precision, isolate_roots, primes_up_to},
    certificate::{BsdPrime, SquareClass},
    finite::{EulerFactor, Reduction, bad_primes},
    lfunction::{Counter, Shape},
    local::reductions,
};

// The format of certificates fixes the following numbers.

/// The most steps of point counting for an Euler factor that is only reported.
const REPORTED_EULER_STEPS: u64 = 30_000_000;
/// The multiple of the torsion's order comes from this many good primes, all below a bound.
const TORSION_PRIMES: usize = 20;
const TORSION_PRIME_BOUND: u64 = 10_000;
/// The first few primes are worth counting over fields of this size, and the others over smaller ones.
const FIRST_TORSION_PRIMES: usize = 3;
const FIRST_TORSION_FIELD_SIZE: f64 = 3e6;
const LATER_TORSION_FIELD_SIZE: f64 = 3e4;

/// Real roots are proved real at any accuracy.
const ROOT_BITS: Precision = 30;

/// Refuses what the BSD check does not cover.
pub fn check_subject(curve: &Curve, points: &[Point]) -> Result<()> {
    if curve.field().degree() > 1 {
        return Err(Error::new(ErrorKind::Unsupported, "the BSD check is not supported over a field other than Q"));
    }
    points.iter().try_for_each(Point::check_integral)
}

/// The reductions of a curve over Q, at 2 and at the primes of its discriminant and denominators.
pub struct Invariants<'a> {
    pub curve: &'a Curve,
    pub primes: Vec<Integer>,
    pub reductions: Vec<Reduction>,
    monitor: &'a Monitor,
}

impl<'a> Invariants<'a> {
    pub fn new(curve: &'a Curve, options: &'a Options) -> Result<Self> {
        let primes = bad_primes(curve.cover(), options)?;
        let reductions = reductions(curve, &primes, &options.monitor)?;
        Ok(Self { curve, primes, reductions, monitor: &options.monitor })
    }

    /// The reductions where the curve has no smooth model.
    pub fn bad(&self) -> impl Iterator<Item = &Reduction> {
        self.reductions.iter().filter(|reduction| !reduction.is_good())
    }

    pub fn conductor(&self) -> Integer {
        self.bad().map(|bad| bad.model.prime.p().clone().pow(bad.conductor_exponent as u32)).product()
    }

    pub fn tamagawa_product(&self) -> Integer {
        self.bad().map(|bad| bad.fibre.tamagawa_number()).product()
    }

    pub fn describe(&self, reduction: &Reduction) -> Result<BsdPrime> {
        let euler = EulerFactor::new(&reduction.model);
        let is_cheap = euler.cost() <= REPORTED_EULER_STEPS;
        Ok(BsdPrime {
            p: reduction.model.prime.p().clone(),
            conductor_exponent: reduction.conductor_exponent,
            tamagawa: reduction.fibre.tamagawa_number(),
            deficient: reduction.is_deficient(),
            euler_factor: if is_cheap { Some(euler.coefficients(usize::MAX, self.monitor)?) } else { None },
        })
    }

    /// Whether the curve has even genus and no real point.
    pub fn is_deficient_at_infinity(&self) -> Result<bool> {
        let branch = &self.curve.cover().branch;
        let is_negative_at_infinity = branch.leading().as_rational().is_some_and(|c| *c < 0);
        if !self.curve.genus().is_multiple_of(2) || !is_negative_at_infinity {
            return Ok(false);
        }
        let place = &self.curve.field().embeddings()?[0];
        let roots = isolate_roots(&|bits| place.apply_poly(branch, bits), ROOT_BITS)?;
        Ok(!roots.iter().any(Complex::is_real))
    }

    /// The class of |Sha| modulo squares, by the theorem of Poonen and Stoll.
    pub fn predicted_class(&self) -> Result<SquareClass> {
        let finite = self.bad().filter(|bad| bad.is_deficient()).count();
        let deficient_places = finite + usize::from(self.is_deficient_at_infinity()?);
        Ok(if deficient_places % 2 == 0 { SquareClass::Square } else { SquareClass::TwiceASquare })
    }

    pub fn counter(&self) -> Counter<'_> {
        Counter::new(self.curve.cover(), &self.reductions, self.monitor)
    }

    /// The shape of the L-function, for its derivatives up to this order.
    pub fn shape(&self, order: usize) -> Shape {
        Shape { genus: self.curve.genus(), conductor: self.conductor(), order }
    }

    /// The gcd of the orders of J(F_p) at the first good odd primes, into which torsion injects.
    pub fn torsion_multiple(&self) -> Result<Option<Integer>> {
        let counter = self.counter();
        let good = primes_up_to(TORSION_PRIME_BOUND).filter(|p| *p > 2 && counter.is_good(*p));
        let mut gcd = Integer::new();
        for (i, p) in good.take(TORSION_PRIMES).enumerate() {
            let limit = if i < FIRST_TORSION_PRIMES { FIRST_TORSION_FIELD_SIZE } else { LATER_TORSION_FIELD_SIZE };
            if (p as f64).powi(self.curve.genus() as i32) > limit {
                break;
            }
            let order: Integer = counter.euler_factor(p, usize::MAX)?.into_iter().sum();
            gcd.gcd_mut(&order);
        }
        Ok((gcd != 0).then_some(gcd))
    }
}
