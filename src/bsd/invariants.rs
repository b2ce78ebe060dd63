//! The exact factors of the BSD formula: the conductor, the Tamagawa numbers, the deficient places,
//! and a multiple of the order of the torsion subgroup.

use rug::{Integer, ops::Pow};

use crate::{
    Curve, Error, Field, Options, Result,
    arith::{Complex, Precision, isolate_roots, primes_up_to},
    certificate::{BsdField, BsdPrime, SquareClass},
    finite::{EulerFactor, Reduction, bad_primes, prime_divisors},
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
const FIRST_TORSION_FIELD_SIZE: u64 = 3_000_000;
const LATER_TORSION_FIELD_SIZE: u64 = 30_000;

/// Real roots are proved real at any accuracy.
const ROOT_BITS: Precision = 30;

/// The reductions of a curve above 2 and the primes of its discriminant, its denominators and its field.
pub struct Invariants<'a> {
    pub curve: &'a Curve,
    pub primes: Vec<Integer>,
    pub reductions: Vec<Reduction>,
    /// |d_K|.
    pub field_discriminant: Integer,
    /// Of the L-function.
    pub conductor: Integer,
    /// They know the primes.
    pub options: Options,
}

/// The norm of the Jacobian's conductor.
fn conductor_norm(reductions: &[Reduction]) -> Integer {
    let power = |one: &Reduction| one.model.prime.residue_field().order().pow(one.conductor_exponent as u32);
    reductions.iter().map(power).product()
}

/// disc Z[θ] over the squares of its indices in the maximal orders at each p.
fn field_discriminant(field: &Field, reductions: &[Reduction]) -> Integer {
    let mut discriminant = field.order_discriminant();
    for above_p in reductions.chunk_by(|a, b| a.model.prime.p() == b.model.prime.p()) {
        discriminant /= above_p[0].model.prime.order().index().square();
    }
    discriminant
}

impl<'a> Invariants<'a> {
    pub fn new(curve: &'a Curve, options: &Options) -> Result<Self> {
        options.check()?;
        let field = curve.field();
        let mut options = options.clone();
        let mut primes = bad_primes(curve.cover(), &options)?;
        options.known_primes.extend(primes.iter().cloned());
        primes.extend(prime_divisors(vec![field.order_discriminant()], &options.known_primes, &options.monitor)?);
        primes.sort();
        primes.dedup();

        let reductions = reductions(curve, &primes, &options.monitor)?;
        let field_discriminant = field_discriminant(field, &reductions);
        let conductor = field_discriminant.clone().pow(2 * curve.genus() as u32) * conductor_norm(&reductions);
        Ok(Self { curve, primes, reductions, field_discriminant, conductor, options })
    }

    /// `None` over Q.
    pub fn field_factors(&self, deficient_real_places: usize) -> Option<BsdField> {
        (self.curve.field().degree() > 1).then(|| BsdField {
            discriminant: self.field_discriminant.clone(),
            discriminant_power: self.field_discriminant.clone().pow(self.curve.genus() as u32),
            conductor_norm: conductor_norm(&self.reductions),
            deficient_real_places,
        })
    }

    /// The reductions where the curve has no smooth model.
    pub fn bad(&self) -> impl Iterator<Item = &Reduction> {
        self.reductions.iter().filter(|reduction| !reduction.is_good())
    }

    pub fn tamagawa_product(&self) -> Integer {
        self.bad().map(|bad| bad.fibre.tamagawa_number()).product()
    }

    pub fn describe(&self, reduction: &Reduction) -> Result<BsdPrime> {
        let field = self.curve.field();
        let euler = EulerFactor::new(&reduction.model);
        let is_cheap = euler.plain_count_cost() <= REPORTED_EULER_STEPS;
        Ok(BsdPrime {
            p: reduction.model.prime.p().clone(),
            prime: (field.degree() > 1).then(|| field.show_prime(&reduction.model.prime)),
            conductor_exponent: reduction.conductor_exponent,
            tamagawa: reduction.fibre.tamagawa_number(),
            deficient: reduction.is_deficient(),
            euler_factor: if is_cheap { Some(euler.coefficients(usize::MAX, &self.options.monitor)?) } else { None },
        })
    }

    /// The number of real places where the curve has no real point, if its genus is even.
    pub fn deficient_real_places(&self) -> Result<usize> {
        let cover = self.curve.cover();
        if !cover.genus.is_multiple_of(2) || cover.has_odd_degree() {
            return Ok(0);
        }
        let mut count = 0;
        for place in cover.field.embeddings()?.iter().filter(|place| place.is_real()) {
            let leading = place.apply(&cover.branch.leading(), ROOT_BITS);
            if leading.contains_zero() {
                return Err(Error::internal("the sign of a leading coefficient is not known"));
            }
            if leading.re().is_negative() {
                let roots = isolate_roots(&|bits| place.apply_poly(&cover.branch, bits), ROOT_BITS)?;
                count += usize::from(!roots.iter().any(Complex::is_real));
            }
        }
        Ok(count)
    }

    /// The class of |Sha| modulo squares, by the theorem of Poonen and Stoll.
    pub fn predicted_class(&self, deficient_real_places: usize) -> SquareClass {
        let deficient_places = deficient_real_places + self.bad().filter(|bad| bad.is_deficient()).count();
        if deficient_places.is_multiple_of(2) { SquareClass::Square } else { SquareClass::TwiceASquare }
    }

    pub fn counter(&self) -> Counter<'_> {
        Counter::new(self.curve, &self.reductions, &self.options)
    }

    /// The shape of the L-function, for its derivatives up to this order.
    pub fn shape(&self, order: usize) -> Shape {
        let degree = self.curve.field().degree();
        Shape {
            genus: self.curve.genus(),
            degree,
            conductor: self.conductor.clone(),
            order,
            effort: self.options.effort,
        }
    }

    /// The gcd of the orders of the reductions above the first good odd primes, into which torsion injects.
    pub fn torsion_multiple(&self) -> Result<Option<Integer>> {
        let counter = self.counter();
        let genus = self.curve.genus();
        let good = primes_up_to(TORSION_PRIME_BOUND).filter(|p| *p > 2 && counter.is_good(*p));
        let mut gcd = Integer::new();
        for (i, p) in good.take(TORSION_PRIMES).enumerate() {
            let limit = if i < FIRST_TORSION_PRIMES { FIRST_TORSION_FIELD_SIZE } else { LATER_TORSION_FIELD_SIZE };
            // The primes above p of this residue degree or less are within the limit.
            let degree = (limit.ilog(p) as usize / genus).min(self.curve.field().degree());
            if degree == 0 || gcd == 1 {
                break;
            }
            for factor in counter.whole_euler_factors(p, degree)? {
                gcd.gcd_mut(&factor.coefficients.iter().sum());
            }
        }
        Ok((gcd != 0).then_some(gcd))
    }
}
