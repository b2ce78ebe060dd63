//! The two steps for one curve: congruences for the coefficients, and then elimination in the Jacobian.

use rug::Integer;

use super::{
    candidates::Side,
    cost::precision_if_ordinary,
    elimination::eliminate,
    elliptic::Elliptic,
    equation::Equation,
    genus_two::GenusTwo,
    hasse_witt, unit_roots,
    weil::{self, Congruences, Residue},
};
use crate::{
    Result,
    arith::{FqPoly, Stream},
    monitor::Monitor,
    rings::{BinaryField, ExtensionField, Field, FieldSize, QuadraticField, WordField, words},
};

const NOTHING_KNOWN: Congruences = Congruences { c1: Residue::ANY, c2: Residue::ANY };

/// 1, c₁, …, c_g for the smooth curve y² + h·y = f, of genus 1 with q ≤ 2⁶⁴ or of genus 2 with q < 2³¹.
/// `None` means that the field is tiny, and its curve has too few points to decide.
pub fn first_half(h: &FqPoly, f: &FqPoly, genus: usize, monitor: &Monitor) -> Result<Option<Vec<Integer>>> {
    let FieldSize { p, n } = FieldSize::of(f.field()).expect("the field has at most 2⁶⁴ elements");
    if n == 1 {
        return over_prime_field(&equation(&WordField { p }, h, f, genus), monitor);
    }
    let m = words(&f.field().modulus());
    if p == 2 {
        over_extension(&equation(&BinaryField::new(&m), h, f, genus), &m, monitor)
    } else if n == 2 {
        over_extension(&equation(&QuadraticField::new(p, &m), h, f, genus), &m, monitor)
    } else {
        over_extension(&equation(&ExtensionField::new(p, &m), h, f, genus), &m, monitor)
    }
}

/// The same in genus 2 over a prime field, where a count of points has given c₁.
pub fn first_half_given_c1(h: &FqPoly, f: &FqPoly, c1: i64, monitor: &Monitor) -> Result<Option<Vec<Integer>>> {
    let p = f.field().characteristic().to_u64().expect("the field has been counted");
    let known = Congruences { c1: Residue::exactly(c1), c2: Residue::ANY };
    decide(&equation(&WordField { p }, h, f, 2), known, monitor)
}

fn equation<'a, F: Field>(k: &'a F, h: &FqPoly, f: &FqPoly, genus: usize) -> Equation<'a, F> {
    Equation { k, genus, h: k.polynomial(h), f: k.polynomial(f) }
}

fn over_prime_field(curve: &Equation<WordField>, monitor: &Monitor) -> Result<Option<Vec<Integer>>> {
    if curve.genus == 1 || curve.k.p <= 3 {
        return decide(curve, NOTHING_KNOWN, monitor);
    }
    let stream = &mut Stream::default();
    let Some(sextic) = curve.with_inert_infinity(stream) else { return Ok(None) };
    let Some(moved) = sextic.with_split_origin(stream) else { return Ok(None) };
    decide(curve, hasse_witt::congruences(&moved, monitor)?, monitor)
}

/// `m` is the polynomial that defines the field.
fn over_extension<F: Field>(curve: &Equation<F>, m: &[u64], monitor: &Monitor) -> Result<Option<Vec<Integer>>> {
    if precision_if_ordinary(curve.genus, curve.k.size()) == 0 {
        return decide(curve, NOTHING_KNOWN, monitor);
    }
    let Some(moved) = curve.with_split_origin(&mut Stream::default()) else { return Ok(None) };
    decide(curve, unit_roots::congruences(&moved, m, monitor)?, monitor)
}

/// Finds the only L-polynomial with these congruences that the groups of the curve and its twist allow.
fn decide<F: Field>(curve: &Equation<F>, known: Congruences, monitor: &Monitor) -> Result<Option<Vec<Integer>>> {
    let q = curve.k.size().q();
    let candidates = weil::candidates(curve.genus, q, known);
    let stream = &mut Stream::default();
    let orders = if curve.genus == 1 {
        let jacobian = |side, stream: &mut Stream| match side {
            Side::Curve => Some(Elliptic::jacobian_of(curve)),
            Side::Twist => Some(Elliptic::jacobian_of(&curve.twist(stream)?)),
        };
        eliminate(candidates, jacobian, stream, monitor)?
    } else {
        let jacobian = |side, stream: &mut Stream| match side {
            Side::Curve => GenusTwo::jacobian_of(curve, stream),
            Side::Twist => GenusTwo::jacobian_of(&curve.twist(stream)?, stream),
        };
        eliminate(candidates, jacobian, stream, monitor)?
    };
    Ok(orders.map(|orders| weil::coefficients(curve.genus, q, &orders)))
}
