//! From a divisor modulo pᵏ to the rational divisors that it may be, and the precision that this needs.
//!
//! Over Q the height bound limits the coefficients of its form, so rational reconstruction cannot miss it. Over a
//! number field there is only a guess.

use rug::{Integer, Rational};

use super::{bound::crude_loss, setting::Setting};
use crate::{
    Curve, Point, Result,
    arith::{ROUGH, Real, rational_reconstruction, zmatrix},
    curve::{Mumford, Piece},
    field::Poly,
    jacobian::{Class, Jacobian, PrimePower, Residue},
    minimal::Change,
    rings::Ring,
    search::Divisor,
};

/// A residue is taken for a fraction only if that is this many bits smaller than chance would make it.
const MARGIN_BITS: u32 = 8;
/// Up to this precision the bound is not computed, since most rational points are found sooner.
const UNBOUNDED_BITS: u32 = 100;
/// Over a number field, the bits that are allowed for a coordinate, besides those from F and from the height.
const GUESSED_BITS: f64 = 60.0;
/// They stand for the gap between the naive height and ĥ, which grows with the genus.
const GUESSED_BITS_PER_GENUS: f64 = 16.0;

/// The candidates for the divisor of this class, each less half its degree times the poles of x.
pub fn candidates(
    curve: &Curve,
    jacobian: &Jacobian<PrimePower>,
    residue: &Residue<PrimePower>,
    class: &Class<PrimePower>,
) -> Result<Vec<Point>> {
    if curve.field().degree() > 1 {
        return Ok(guess(curve, jacobian, residue, class).into_iter().collect());
    }
    let form = reconstruct(&jacobian.ring, &jacobian.form(class));
    match form.and_then(|form| Divisor::above(curve.cover(), &form)) {
        Some(divisor) => divisor.points(curve),
        None => Ok(Vec::new()),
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

/// Guesses u and v in the coordinate x′ = 1/(x − t), where t is an integer.
fn guess(
    curve: &Curve,
    jacobian: &Jacobian<PrimePower>,
    residue: &Residue<PrimePower>,
    class: &Class<PrimePower>,
) -> Option<Point> {
    let field = curve.field();
    let u = residue.guess_poly(field, &class.u)?;
    let v = residue.guess_poly(field, &class.v)?;
    let change = Change::of_abscissa([jacobian.t.clone(), 1.into(), 1.into(), 0.into()]);
    let f = change.branch(&curve.cover().branch, curve.genus()).scale(&(1, 4).into());
    let moved = Curve::over(field, f, Poly::default()).ok()?;
    let point = Point::new(&moved, [(1.into(), Piece::Affine(Mumford::new(u.monic(), &v)))]).ok()?;
    change.inverse(curve.genus()).point(&point, curve).ok()
}

/// Whether a modulus of this many bits is enough for every divisor of degree g up to this height. Over a number
/// field it is only likely to be.
pub fn is_precise_enough(setting: &mut Setting, height: &Rational, bits: u32) -> Result<bool> {
    let (cover, genus) = (setting.curve.cover(), setting.genus());
    let n = cover.field.degree() as f64;
    if n > 1.0 {
        // The norm of a denominator grows with n·ĥ, and v has g + 1 times the size of u.
        let from_height = n * (genus + 1) as f64 * height.to_f64() * std::f64::consts::LOG2_E;
        // A coordinate is a fraction, and both of its parts may be as long as the equation's numbers.
        let from_equation = 2.0 * f64::from(cover.branch.bits() + cover.field.bits());
        let from_curve = from_equation + GUESSED_BITS_PER_GENUS * genus as f64;
        return Ok(f64::from(bits) > (n + 1.0) * (GUESSED_BITS + from_curve + from_height));
    }
    if bits <= UNBOUNDED_BITS {
        return Ok(false);
    }
    let loss = crude_loss(cover, genus);
    let log_k = Real::sum([Real::from_rational(height, ROUGH), loss, setting.log_theta_bound()?], ROUGH);
    let log_largest = setting.bounding_ellipsoid(genus)?.log_largest_coefficient(&log_k);
    let log_reach = Real::from_i64(2).log(ROUGH).mul_i64(reach_bits(bits).into(), ROUGH);
    Ok(log_largest.less_than(&log_reach))
}
