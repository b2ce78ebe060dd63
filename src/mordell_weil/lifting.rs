//! Whether a class modulo p is the reduction of a rational R with m·R = Q.
//!
//! For p prime to m, the class has exactly one lift R to J(Z_p) with m·R = Q. Newton's method finds it
//! modulo pᵏ, and with it the form U of the divisor R + E. If R is rational, the height bound limits the
//! coefficients of U, so for large k rational reconstruction finds them. If it does not, R is not rational.
//!
//! The group law modulo pᵏ needs classes in general position. So the unknown is X = R + A for a random A,
//! which solves m·X = Y, where Y = Q + m·A.

use rug::{Integer, Rational, ops::Pow};

use super::{
    base::Base,
    recognise::{candidates, is_precise_enough},
    setting::Setting,
};
use crate::{
    Point, Result,
    arith::{Stream, word::sqrt_mod},
    jacobian::{Class, GoodPrime, Jacobian, PrimeField, PrimePower, Residue},
    rings::{Coefficients, Polynomials, Ring},
};

/// How many choices of A to try. Fewer if the divisor modulo p is special, when all may fail.
const CHOICES: usize = 400;
const CHOICES_IF_SPECIAL: usize = 40;

pub enum Lift {
    Rational(Point),
    NotRational,
    /// Over a number field, where there is no bound: no point was recognised.
    NotFound,
    /// This prime does not suit the class.
    Undecided,
}

pub struct Lifting<'a> {
    pub base: &'a Base,
    pub prime: &'a GoodPrime,
    /// m.
    pub multiplier: Integer,
    /// Q.
    pub multiple: &'a Point,
    /// An upper bound for the height of Q over m².
    pub height: Rational,
}

type Lifted = Class<PrimePower>;

/// One precision pᵏ.
struct Level {
    jacobian: Jacobian<PrimePower>,
    residue: Residue<PrimePower>,
}

impl Level {
    fn summands(&self, point: &Point) -> Option<Vec<Lifted>> {
        self.jacobian.summands(&self.residue, point, 0)
    }
}

/// A point of the curve modulo p, in the coordinate x′, with an ordinate that is not 0.
struct Seed {
    x: u32,
    y: u32,
}

/// The square root of `a` modulo pᵏ that is congruent to `root`.
fn lift_square_root(k: &PrimePower, a: &Integer, root: u32) -> Option<Integer> {
    let mut root = Integer::from(root);
    loop {
        let defect = k.sub(a, &k.mul(&root, &root));
        if defect == 0 {
            return Some(root);
        }
        root = k.add(&root, &k.mul(&defect, &k.inverse(&k.add(&root, &root))?));
    }
}

/// One step of Newton's method for v² = F modulo u.
fn improve_ordinate(jacobian: &Jacobian<PrimePower>, class: &mut Lifted) -> Option<()> {
    let k = &jacobian.ring;
    let defect = k.remainder(&k.difference(&jacobian.branch, &k.product(&class.v, &class.v)), &class.u);
    let inverse = k.inverse_mod(&k.sum(&class.v, &class.v), &class.u)?;
    class.v = k.sum(&class.v, &k.product_mod(&defect, &inverse, &class.u));
    Some(())
}

impl Lifting<'_> {
    pub fn decide(&self, setting: &mut Setting, residue: &Class<PrimeField>) -> Result<Lift> {
        // What fails to reduce modulo p² does so for every A.
        let Some(level) = self.level(setting, 2) else { return Ok(Lift::Undecided) };
        let (Some(base), Some(_)) = (self.base_class(&level), level.summands(self.multiple)) else {
            return Ok(Lift::Undecided);
        };
        let narrow =
            |poly: &[Integer]| self.prime.jacobian.ring.trimmed(poly.iter().map(|c| c.mod_u(self.prime.p)).collect());
        let base = Class { u: narrow(&base.u), v: narrow(&base.v), plus: base.plus, minus: base.minus };
        let is_general = self.prime.jacobian.plus(residue, &base).degree() == setting.genus();
        let mut stream = Stream::default();
        for _ in 0..if is_general { CHOICES } else { CHOICES_IF_SPECIAL } {
            setting.options.monitor.proceed()?;
            let seeds = self.seeds(&mut stream);
            if let Some(lift) = self.with_seeds(setting, residue, &seeds)? {
                return Ok(lift);
            }
        }
        Ok(Lift::Undecided)
    }

    /// The class by which the D of the balanced form becomes that of a class plus E.
    fn base_class(&self, level: &Level) -> Option<Lifted> {
        let Level { jacobian, residue } = level;
        if jacobian.genus.is_multiple_of(2) {
            Some(jacobian.zero())
        } else {
            jacobian.reduce_half(residue, &self.base.divisor)
        }
    }

    /// Up to g + 1 random points, whose sum is A.
    fn seeds(&self, stream: &mut Stream) -> Vec<Seed> {
        const TRIES_FOR_A_POINT: usize = 8;
        let Jacobian { ring, branch, genus, .. } = &self.prime.jacobian;
        let mut seeds = Vec::new();
        for _ in 0..TRIES_FOR_A_POINT * (genus + 1) {
            let x = stream.next_word() % ring.p();
            if let Some(y) = sqrt_mod(ring.value(branch, &x).into(), ring.p().into()).filter(|y| *y != 0) {
                seeds.push(Seed { x, y: if stream.next_word() & 1 == 1 { ring.neg(&(y as u32)) } else { y as u32 } });
            }
        }
        seeds.truncate(genus + 1);
        seeds
    }

    /// The Jacobian modulo p^`digits`, in the same coordinate as modulo p.
    fn level(&self, setting: &Setting, digits: u32) -> Option<Level> {
        let small = &self.prime.jacobian;
        let k = PrimePower { modulus: Integer::from(self.prime.p).pow(digits) };
        let residue = self.prime.place.modulo_power(setting.curve.field(), PrimePower { modulus: k.modulus.clone() });
        let branch = residue.poly(&setting.curve.cover().branch)?;
        let t = Integer::from(small.t);
        let ordinate = lift_square_root(&k, &k.value(&branch, &t), *small.ordinate())?;
        Some(Level { jacobian: Jacobian::new(k, small.genus, &branch, t, ordinate)?, residue })
    }

    /// A.
    fn offset(jacobian: &Jacobian<PrimePower>, seeds: &[Seed]) -> Option<Lifted> {
        let k = &jacobian.ring;
        let mut sum = jacobian.zero();
        for seed in seeds {
            let x = Integer::from(seed.x);
            let y = lift_square_root(k, &k.value(&jacobian.branch, &x), seed.y)?;
            sum = jacobian.add(&sum, &jacobian.single(&x, y)?)?;
        }
        Some(sum)
    }

    /// `None` if this A meets a class that is not in general position.
    fn with_seeds(&self, setting: &mut Setting, residue: &Class<PrimeField>, seeds: &[Seed]) -> Result<Option<Lift>> {
        let Some(mut x) = self.start(residue, seeds) else { return Ok(None) };
        // ĥ(R + E) ≤ 2ĥ(R) + 2ĥ(E)
        let height = (self.base.height.upper() + &self.height) * 2;
        let mut digits = 1;
        loop {
            setting.options.monitor.proceed()?;
            digits *= 2;
            let Some(level) = self.level(setting, digits) else { return Ok(None) };
            let Some(divisor) = self.newton_step(&level, seeds, &mut x) else { return Ok(None) };
            if let Some(point) = self.rational_point(setting, &level, &divisor, residue)? {
                return Ok(Some(Lift::Rational(point)));
            }
            if is_precise_enough(setting, &height, level.jacobian.ring.modulus.significant_bits())? {
                if !setting.is_over_q() {
                    return Ok(Some(Lift::NotFound));
                }
                // A special divisor modulo p can be the reduction of one with any form.
                return Ok(Some(if divisor.is_special() { Lift::Undecided } else { Lift::NotRational }));
            }
        }
    }

    /// X modulo p.
    fn start(&self, residue: &Class<PrimeField>, seeds: &[Seed]) -> Option<Lifted> {
        let jacobian = &self.prime.jacobian;
        let mut x = residue.clone();
        for seed in seeds {
            x = jacobian.add(&x, &jacobian.single(&seed.x, seed.y)?)?;
        }
        let widen = |poly: &[u32]| -> Coefficients<PrimePower> { poly.iter().map(|c| Integer::from(*c)).collect() };
        (x.degree() == jacobian.genus).then(|| Class { u: widen(&x.u), v: widen(&x.v), plus: 0, minus: 0 })
    }

    /// Doubles the precision of X, proves m·X = Y at the new one, and returns the divisor of R + E.
    fn newton_step(&self, level: &Level, seeds: &[Seed], x: &mut Lifted) -> Option<Lifted> {
        let jacobian = &level.jacobian;
        let k = &jacobian.ring;
        let m = &self.multiplier;
        let offset = Self::offset(jacobian, seeds)?;
        let y = jacobian.add_all(jacobian.times(&offset, m)?, &level.summands(self.multiple)?)?;
        improve_ordinate(jacobian, x)?;
        let image = jacobian.times(x, m)?;
        if y.degree() != jacobian.genus || image.degree() != jacobian.genus {
            return None;
        }

        // A small change δu moves a class by the first g coefficients of the series (δu/v mod u)/u at
        // infinity, and multiplication by m multiplies them by m.
        let error = k.product_mod(&k.difference(&y.u, &image.u), &k.inverse_mod(&y.v, &y.u)?, &y.u);
        let at_x = k.scale(&k.quotient(&k.product(&x.u, &error), &y.u), &k.inverse(&k.integer(m))?);
        x.u = k.sum(&x.u, &k.product_mod(&at_x, &x.v, &x.u));
        improve_ordinate(jacobian, x)?;

        let is_on_curve = k.remainder(&k.difference(&jacobian.branch, &k.product(&x.v, &x.v)), &x.u).is_empty();
        if !is_on_curve || jacobian.times(x, m)? != y {
            return None;
        }
        jacobian.add(x, &jacobian.sub(&self.base_class(level)?, &offset)?)
    }

    /// The rational R, if the divisor modulo pᵏ is one with small coefficients which leads to it.
    fn rational_point(
        &self,
        setting: &Setting,
        level: &Level,
        divisor: &Lifted,
        residue: &Class<PrimeField>,
    ) -> Result<Option<Point>> {
        for candidate in candidates(&setting.curve, &level.jacobian, &level.residue, divisor)? {
            let point = candidate.plus(&self.base.divisor.times(-1))?;
            // With p in a denominator, only the group law can tell.
            let may_reduce_to_it =
                point.is_integral() && self.prime.reduce(&point).is_none_or(|class| class == *residue);
            if may_reduce_to_it && point.times(&self.multiplier).equals(self.multiple)? {
                return Ok(Some(point));
            }
        }
        Ok(None)
    }
}
