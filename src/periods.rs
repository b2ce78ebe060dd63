//! Period matrices, the real period and the Abel–Jacobi map, for reports.
//!
//! All are integrals of the forms xʲ dx/Y for j < g, where Y = 2y + h. See "Periods" in
//! `docs/integrals.md`.

use rayon::prelude::*;
use rug::{Integer, Rational, ops::Pow};
use serde::{Deserialize, Serialize};

use crate::{
    archimedean::{Attempt, Lattice, require_radius, with_rising_precision},
    arith::{Complex, Precision, Real, bits_for_digits, matrix::transpose},
    ball::{Ball, ComplexBall},
    curve::{Cover, Curve, Mumford, Piece, Point, Support},
    error::{Error, Result},
    field::{Element, Embedding, Poly},
    finite::{Reduction, neron_primes},
    local::reductions,
    options::Options,
};

/// The guard bits of the first attempt, besides half a bit for each unit of genus.
const FIRST_GUARD_BITS: Precision = 24;
/// Radii are this many bits below the goal, which leaves room for rounding to decimals.
const ROUNDING_BITS: f64 = 2.0;

/// The periods at one embedding, for a basis of homology a₁ … a_g, b₁ … b_g with aᵢ·bᵢ = 1.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct PeriodMatrix {
    /// The image of the generator `a`, unless the field is Q.
    pub embedding: Option<ComplexBall>,
    /// (A | B): row j holds the integrals of xʲ dx/(2y + h) over a₁ … a_g, b₁ … b_g.
    pub big_period_matrix: Vec<Vec<ComplexBall>>,
    /// A⁻¹B, which is symmetric with positive definite imaginary part. It is not Siegel-reduced.
    pub tau: Vec<Vec<ComplexBall>>,
}

/// Runs `attempt` at each embedding until its radii are met.
fn at_each_place<T: Send>(
    curve: &Curve,
    options: &Options,
    attempt: impl Fn(&Embedding, Precision) -> Attempt<T> + Sync,
) -> Result<Vec<T>> {
    options.check()?;
    let goal = bits_for_digits(options.digits);
    let guard = FIRST_GUARD_BITS + curve.genus() as Precision / 2;
    let places = curve.field().embeddings()?;
    places.par_iter().map(|place| with_rising_precision(goal, guard, |prec| attempt(place, prec))).collect()
}

/// Asks for a radius of 10^−`digits`, and for that times the size if the size is below 1. Both are
/// given as binary logarithms.
fn require_digits(log_radius: f64, log_size: f64, digits: u32) -> Attempt<()> {
    let log_goal = log_size.min(0.0) - bits_for_digits(digits) as f64 - ROUNDING_BITS;
    require_radius(log_radius - log_goal)
}

/// The balls of a vector. If its entries are all small, they are good relative to the largest.
fn enclose_vector(vector: &[Complex], digits: u32) -> Attempt<Vec<ComplexBall>> {
    let log_radius = vector.iter().map(|z| z.radius().log2()).fold(f64::NEG_INFINITY, f64::max);
    // A vector that may be 0 has no size to be relative to.
    let non_zero = vector.iter().filter(|z| !z.contains_zero());
    let log_size = non_zero.map(|z| z.magnitude().log2()).reduce(f64::max).unwrap_or(0.0);
    require_digits(log_radius, log_size, digits)?;
    Ok(vector.iter().map(|z| ComplexBall::enclosing(z, digits)).collect())
}

fn enclose_rows(rows: &[Vec<Complex>], digits: u32) -> Attempt<Vec<Vec<ComplexBall>>> {
    rows.iter().map(|row| enclose_vector(row, digits)).collect()
}

/// The period matrices at each real embedding, and at one of each pair of complex embeddings.
///
/// ```
/// let curve: hhcert::Curve = "y^2 = x^3 - x".parse()?;
/// let tau = &hhcert::period_matrices(&curve, &Default::default())?[0].tau[0][0];
/// assert!(tau.re.contains(&0.into()) && tau.im.contains(&1.into()));
/// # Ok::<(), hhcert::Error>(())
/// ```
pub fn period_matrices(curve: &Curve, options: &Options) -> Result<Vec<PeriodMatrix>> {
    at_each_place(curve, options, |place, prec| {
        let lattice = Lattice::new(curve.cover(), &[], place, prec, &options.monitor)?;
        let big_period_matrix = enclose_rows(&transpose(&lattice.periods), options.digits)?;
        let tau = enclose_rows(&lattice.tau()?, options.digits)?;
        Ok(PeriodMatrix { embedding: place.describe(options.digits), big_period_matrix, tau })
    })
}

/// The period Ω, from the reductions at all primes where the Néron index can be non-zero.
pub fn neron_period(curve: &Curve, reductions: &[Reduction], options: &Options) -> Result<Real> {
    // Against the product of the xʲ dx/Y, the Néron lattice has the norm Π N𝔭^(Néron index).
    let mut scale = Rational::from(1);
    for reduction in reductions {
        scale *= Rational::from(reduction.model.prime.residue_field().order()).pow(reduction.neron_index as i32);
    }
    options.check()?;
    let places = curve.field().embeddings()?;
    let guard = FIRST_GUARD_BITS + curve.genus() as Precision / 2;
    with_rising_precision(bits_for_digits(options.digits), guard, |prec| {
        let volume = |place: &Embedding| {
            let lattice = Lattice::new(curve.cover(), &[], place, prec, &options.monitor)?;
            if place.is_real() {
                return lattice.real_volume();
            }
            // The measure |dz ∧ dz̄| is twice Lebesgue's, in each of g coordinates.
            Ok(lattice.covolume().times_power_of_two(curve.genus() as i64))
        };
        let mut period = Real::from_rational(&scale, prec);
        for volume in places.par_iter().map(volume).collect::<Attempt<Vec<Real>>>()? {
            period = period.mul(&volume, prec);
        }
        require_digits(period.radius().log2(), period.magnitude().log2(), options.digits)?;
        Ok(period)
    })
}

/// The period in the BSD formula. Over Q it is the volume of all of J(ℝ) for a Néron form. Over a number field it
/// is the product over all infinite places, with 2ᵍ times Lebesgue's measure at a complex one, times the norms of
/// the Néron indices.
///
/// ```
/// let curve: hhcert::Curve = "[0, -1, 1, -10, -20]".parse()?;
/// assert!(hhcert::real_period(&curve, &Default::default())?.midpoint_text().starts_with("1.269209304279"));
/// # Ok::<(), hhcert::Error>(())
/// ```
pub fn real_period(curve: &Curve, options: &Options) -> Result<Ball> {
    options.check()?;
    let primes = neron_primes(curve.cover(), options)?;
    let reductions = reductions(curve, &primes, &options.monitor)?;
    let period = neron_period(curve, &reductions, options)?;
    Ok(Ball::enclosing(&period, options.digits))
}

/// The integrals of the forms xʲ dx/(2y + h) over a chain whose boundary is the point's divisor, at
/// each embedding of [`period_matrices`]. They are defined modulo the columns of the big period matrix.
///
/// ```
/// let curve: hhcert::Curve = "y^2 = x^5 - x + 1".parse()?;
/// let image = hhcert::abel_jacobi(&hhcert::Point::parse(&curve, "(0, 1)")?, &Default::default())?;
/// assert_eq!(image[0].len(), 2);
/// # Ok::<(), hhcert::Error>(())
/// ```
pub fn abel_jacobi(point: &Point, options: &Options) -> Result<Vec<Vec<ComplexBall>>> {
    if !point.is_integral() {
        return Err(Error::input("a divisor of odd degree on a curve of even degree is only half of a divisor class"));
    }
    let curve = point.curve();
    let terms = affine_terms(point);

    // The support leaves out the branch points, so they are added separately.
    let pieces = terms.iter().map(|term| (term.multiple.clone(), Piece::Affine(term.divisor.clone())));
    let support = Support::new(curve, &[Point::new(curve, pieces)?])?;
    let multiples: Vec<Real> = support.multiplicities[0].iter().map(Real::from_integer).collect();
    let branch_factors = two_torsion_part(curve.cover(), &terms);

    at_each_place(curve, options, |place, prec| {
        let lattice = Lattice::new(curve.cover(), &support.divisors, place, prec, &options.monitor)?;
        let mut sum = vec![Complex::zero(); curve.genus()];
        for image in &lattice.images {
            if let Some(divisor) = image.divisor {
                add_multiple(&mut sum, &multiples[divisor], &image.integrals, prec);
            }
        }
        for factor in &branch_factors {
            for image in lattice.branch_points(factor, place)? {
                add_multiple(&mut sum, &Real::from_i64(1), &image.integrals, prec);
            }
        }
        enclose_vector(&sum, options.digits)
    })
}

fn add_multiple(sum: &mut [Complex], multiple: &Real, vector: &[Complex], prec: Precision) {
    for (entry, term) in sum.iter_mut().zip(vector) {
        entry.add_assign(&term.mul_real(multiple, prec), prec);
    }
}

/// A multiple of an affine divisor.
struct AffineTerm {
    multiple: Integer,
    divisor: Mumford,
}

/// The point's class, written without points at infinity.
fn affine_terms(point: &Point) -> Vec<AffineTerm> {
    let mut terms = Vec::new();
    for (multiple, piece) in point.terms() {
        terms.push(match piece {
            Piece::Affine(divisor) => AffineTerm { multiple: multiple.clone(), divisor: divisor.clone() },
            Piece::Infinite(y) => {
                AffineTerm { multiple: -multiple.clone(), divisor: opposite_of_infinite(point.curve().cover(), y) }
            }
        });
    }
    terms
}

/// An affine divisor whose class is opposite to that of the point at infinity where Y/x^(g+1) = y.
///
/// For v = y·x^(g+1) + c·xᵍ, the form Y − v vanishes at that point, and otherwise on an affine
/// divisor. The zero at infinity is simple for all c but one, so for 0 or for 1.
fn opposite_of_infinite(cover: &Cover, y: &Element) -> Mumford {
    let affine_zeros = |c: i64| {
        let v = &Poly::x().pow(cover.genus) * &Poly::new(vec![c.into(), y.clone()]);
        let u = (&cover.branch - &(&v * &v)).monic();
        Mumford::new(u, &v)
    };
    let first = affine_zeros(0);
    if first.degree() == 2 * cover.genus + 1 { first } else { affine_zeros(1) }
}

/// Divisors of F whose roots are the branch points that the terms involve. The image of a branch
/// point has order 2, so only odd multiples count.
fn two_torsion_part(cover: &Cover, terms: &[AffineTerm]) -> Vec<Poly> {
    let mut factors = Vec::new();
    let mut degree = 0;
    for term in terms {
        if term.multiple.is_odd() {
            factors.push(term.divisor.u.gcd(&term.divisor.v));
            degree += term.divisor.degree();
        }
    }
    // An odd degree is balanced by the branch point at infinity, whose image is the sum of all the others.
    if degree % 2 == 1 {
        factors.push(cover.branch.clone());
    }
    factors
}
