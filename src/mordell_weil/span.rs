//! A reduced basis of the group that some points generate, modulo torsion, over any field.
//!
//! Lattice reduction of the height pairing gives a unimodular change of the points. Some of the new
//! points are combinations of relations that the group law has proved, and so are torsion. If the others
//! have a positive regulator, they are a basis.

use rug::Integer;

use super::results::Span;
use crate::{
    Curve, Error, ErrorKind, Options, Point, Result,
    arith::{
        Precision, Real, bits_for_digits, matrix,
        zmatrix::{self, Rows},
    },
    height::{Pairing, regulator},
};

/// The digits of the attempts. Relations with larger coefficients need more.
const DIGITS: [u32; 4] = [12, 40, 150, 600];

/// A basis in terms of the points, and the points in terms of the basis.
pub struct Reduction {
    pub combinations: Rows,
    pub coordinates: Rows,
    /// The pairing of the basis, which is proved positive definite.
    pub gram: Vec<Vec<Real>>,
}

/// The rank, a basis and the regulator of the group that the points generate, modulo torsion.
///
/// ```
/// use hhcert::{Curve, Point};
/// let curve: Curve = "y^2 + y = x^3 - x".parse()?;
/// let points = [Point::parse(&curve, "4*(0, 0)")?, Point::parse(&curve, "6*(0, 0)")?];
/// let span = hhcert::span(&curve, &points, &Default::default())?;
/// assert_eq!(span.basis.len(), 1);
/// assert!(span.regulator.regulator.midpoint_text().starts_with("0.2044456329"));
/// # Ok::<(), hhcert::Error>(())
/// ```
pub fn span(curve: &Curve, points: &[Point], options: &Options) -> Result<Span> {
    let Reduction { combinations, .. } = reduce(curve, points, options)?;
    let formal: Vec<Point> =
        combinations.iter().map(|row| Point::combination(curve, row, points)).collect::<Result<_>>()?;
    let regulator = regulator(curve, &formal, options)?;
    Ok(Span { basis: formal.into_iter().map(shorter_form).collect(), combinations, regulator })
}

/// The reduced divisor, unless the formal sum is shorter to write.
fn shorter_form(point: Point) -> Point {
    // Reducing a large multiple would only find out that it is long.
    const LARGE_BITS: u32 = 6;
    if point.terms().iter().any(|(n, _)| n.significant_bits() > LARGE_BITS) {
        return point;
    }
    match point.reduced() {
        Ok(reduced) if reduced.to_string().len() <= point.to_string().len() => reduced,
        _ => point,
    }
}

pub fn reduce(curve: &Curve, points: &[Point], options: &Options) -> Result<Reduction> {
    for digits in DIGITS {
        let bits = bits_for_digits(digits);
        let excess = |pairing: &Pairing| {
            let entries = pairing.matrix(&pairing.totals());
            entries.iter().flatten().map(|entry| entry.radius().log2()).fold(f64::NEG_INFINITY, f64::max) + bits as f64
        };
        let pairing = Pairing::new(curve, points, &options.clone().digits(digits), excess)?;
        if let Some(reduction) = from_pairing(&pairing, bits)? {
            return Ok(reduction);
        }
    }
    Err(Error::new(ErrorKind::Precision, "the points are proved neither independent nor dependent"))
}

/// `None` if a relation is still missing.
fn from_pairing(pairing: &Pairing, bits: Precision) -> Result<Option<Reduction>> {
    let prec = pairing.prec;
    let heights = pairing.matrix(&pairing.totals());
    let n = heights.len();

    // Rounding moves an entry by less than 2, so 2n more on the diagonal makes the matrix definite.
    let mut rounded = zmatrix::scalar(n, &(2 * n).into());
    for (i, row) in rounded.iter_mut().enumerate() {
        for (j, entry) in row.iter_mut().enumerate() {
            *entry += heights[i.max(j)][i.min(j)].times_power_of_two(bits).rounded().unwrap_or_default();
        }
    }
    let change = zmatrix::reduce_gram(&rounded)?;

    let rank_of = |rows: &[Vec<Integer>]| zmatrix::hermite_form(rows).len();
    let rank_of_relations = rank_of(&pairing.relations);
    let is_torsion = |row: &Vec<Integer>| {
        rank_of(&[&pairing.relations[..], std::slice::from_ref(row)].concat()) == rank_of_relations
    };
    let kept: Vec<usize> = (0..n).filter(|i| !is_torsion(&change[*i])).collect();
    let combinations: Rows = kept.iter().map(|i| change[*i].clone()).collect();

    let as_reals: Vec<Vec<Real>> =
        combinations.iter().map(|row| row.iter().map(Real::from_integer).collect()).collect();
    let mut gram = Vec::new();
    for left in &as_reals {
        let with_points: Vec<Real> = heights.iter().map(|row| Real::dot(row, left, prec)).collect();
        gram.push(as_reals.iter().map(|right| Real::dot(&with_points, right, prec)).collect());
    }
    // A margin, so that what is computed from the regulator is not left undecided.
    const MARGIN_BITS: i64 = 10;
    if !matrix::is_positive_definite(&gram, prec)
        || !matrix::determinant(&gram, prec).loosened(MARGIN_BITS).is_positive()
    {
        return Ok(None);
    }
    let (inverse, _) = zmatrix::inverse(&change).expect("the change is unimodular");
    let coordinates = inverse.iter().map(|row| kept.iter().map(|i| row[*i].clone()).collect()).collect();
    Ok(Some(Reduction { combinations, coordinates, gram }))
}
