//! Whether a class modulo p is the reduction of a rational R with m·R = Q.
//!
//! For p prime to m, the class has exactly one lift R to J(Z_p) with m·R = Q. Newton's method finds it
//! modulo pᵏ, and with it the form U of the divisor R + E. If R is rational, the height bound limits the
//! coefficients of U, so for large k rational reconstruction finds them. If it does not, R is not rational.
//!
//! The group law modulo pᵏ needs classes in general position. So the unknown is X = R + A for a random A,
//! which solves m·X = Y, where Y = Q + m·A.

use rug::{Integer, Rational, ops::Pow};

use super::{base::Base, bound::crude_loss, setting::Setting};
use crate::{
    Point, Result,
    arith::{ROUGH, Real, Stream, rational_reconstruction, word::sqrt_mod, zmatrix},
    jacobian::{Class, Coefficients, GoodPrime, Jacobian, Polynomials, PrimeField, PrimePower, Ring},
    search::Divisor,
};

/// A residue is taken for a fraction only if that is this many bits smaller than chance would make it.
const MARGIN_BITS: u32 = 8;
/// Up to this precision the bound is not computed, since most rational points are found sooner.
const UNBOUNDED_BITS: u32 = 100;
/// How many choices of A to try. Fewer if the divisor modulo p is special, when all may fail.
const CHOICES: usize = 400;
const CHOICES_IF_SPECIAL: usize = 40;

pub enum Lift {
    Rational(Point),
    NotRational,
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
        let jacobian = &self.prime.jacobian;
        let Some(base) = self.base_class(jacobian) else { return Ok(Lift::Undecided) };
        // What fails to reduce modulo p² does so for every A.
        let square = self.jacobian(setting, 2);
        if !square
            .is_some_and(|lifted| lifted.summands(self.multiple, 0).is_some() && self.base_class(&lifted).is_some())
        {
            return Ok(Lift::Undecided);
        }
        let is_general = jacobian.plus(residue, &base).degree() == jacobian.genus;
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
    fn base_class<R: Ring>(&self, jacobian: &Jacobian<R>) -> Option<Class<R>> {
        if jacobian.genus.is_multiple_of(2) { Some(jacobian.zero()) } else { jacobian.reduce_half(&self.base.divisor) }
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
    fn jacobian(&self, setting: &Setting, digits: u32) -> Option<Jacobian<PrimePower>> {
        let small = &self.prime.jacobian;
        let k = PrimePower { modulus: Integer::from(self.prime.p).pow(digits) };
        let branch = k.reduce_poly(&setting.curve.cover().branch)?;
        let t = Integer::from(small.t);
        let ordinate = lift_square_root(&k, &k.value(&branch, &t), *small.ordinate())?;
        Jacobian::new(k, small.genus, &branch, t, ordinate)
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
        let mut digits = 1;
        loop {
            setting.options.monitor.proceed()?;
            digits *= 2;
            let Some(jacobian) = self.jacobian(setting, digits) else { return Ok(None) };
            let Some(divisor) = self.newton_step(&jacobian, seeds, &mut x) else { return Ok(None) };
            if let Some(point) = self.rational_point(setting, &jacobian, &divisor, residue)? {
                return Ok(Some(Lift::Rational(point)));
            }
            let bits = jacobian.ring.modulus.significant_bits();
            if bits > UNBOUNDED_BITS && self.is_precise_enough(setting, bits)? {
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
    fn newton_step(&self, jacobian: &Jacobian<PrimePower>, seeds: &[Seed], x: &mut Lifted) -> Option<Lifted> {
        let k = &jacobian.ring;
        let m = &self.multiplier;
        let offset = Self::offset(jacobian, seeds)?;
        let y = jacobian.add_all(jacobian.times(&offset, m)?, &jacobian.summands(self.multiple, 0)?)?;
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
        jacobian.add(x, &jacobian.sub(&self.base_class(jacobian)?, &offset)?)
    }

    /// The rational R, if the form modulo pᵏ is that of small fractions which lead to it.
    fn rational_point(
        &self,
        setting: &Setting,
        jacobian: &Jacobian<PrimePower>,
        divisor: &Lifted,
        residue: &Class<PrimeField>,
    ) -> Result<Option<Point>> {
        let Some(form) = reconstruct(&jacobian.ring, &jacobian.form(divisor)) else { return Ok(None) };
        let Some(above) = Divisor::above(setting.curve.cover(), &form) else { return Ok(None) };
        for candidate in above.points(&setting.curve)? {
            let point = candidate.plus(&self.base.divisor.times(-1))?;
            // With p in a denominator of v, only the group law can tell.
            let may_reduce_to_it = self.prime.jacobian.reduce(&point).is_none_or(|class| class == *residue);
            if may_reduce_to_it && point.times(&self.multiplier).equals(self.multiple)? {
                return Ok(Some(point));
            }
        }
        Ok(None)
    }

    /// Whether reconstruction modulo a number of this many bits would have found a rational R.
    fn is_precise_enough(&self, setting: &mut Setting, bits: u32) -> Result<bool> {
        // ĥ(R + E) ≤ 2ĥ(R) + 2ĥ(E)
        let height = Real::from_rational(&((self.base.height.upper() + &self.height) * 2), ROUGH);
        let loss = crude_loss(setting.curve.cover(), setting.genus());
        let log_k = Real::sum([height, loss, setting.log_theta_bound()?], ROUGH);
        let log_largest = setting.bounding_ellipsoid(setting.genus())?.log_largest_coefficient(&log_k);
        let log_reach = Real::from_i64(2).log(ROUGH).mul_i64(reach_bits(bits).into(), ROUGH);
        Ok(log_largest.less_than(&log_reach))
    }
}

/// Fractions are reconstructed with numerator and denominator up to 2 to this power.
fn reach_bits(bits_of_modulus: u32) -> u32 {
    (bits_of_modulus / 2).saturating_sub(MARGIN_BITS)
}

/// The primitive integer form that is proportional to this one modulo pᵏ, if its coefficients are small.
fn reconstruct(k: &PrimePower, form: &[Integer]) -> Option<Vec<Integer>> {
    let unit = form.iter().rev().find_map(|c| k.inverse(c))?;
    let bound = Integer::from(1) << reach_bits(k.modulus.significant_bits());
    let ratios = form.iter().map(|c| rational_reconstruction(&k.mul(c, &unit), &k.modulus, &bound));
    let (mut rows, _) = zmatrix::clear_denominators(&[ratios.collect::<Option<_>>()?]);
    rows.pop()
}
