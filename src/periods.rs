//! Period matrices, the real period and the Abel–Jacobi map, for reports.

use rayon::prelude::*;
use rug::{Integer, Rational, ops::Pow};
use serde::Serialize;

use crate::{
    Ball, ComplexBall, Curve, Error, ErrorKind, Options, Point, Result,
    archimedean::{Attempt, Lattice, require_radius, with_rising_precision},
    arith::{Complex, Precision, Real, bits_for_digits, matrix::transpose},
    curve::{Mumford, Piece, Support},
    field::{Embedding, Poly},
    finite::{Reduction, neron_primes},
    local::reductions,
};

/// The periods at one embedding, for a basis of homology a₁ … a_g, b₁ … b_g with aᵢ·bᵢ = 1.
#[derive(Clone, Debug, Serialize)]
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
    let guard = 24 + curve.genus() as Precision / 2;
    curve
        .field()
        .embeddings()?
        .par_iter()
        .map(|place| with_rising_precision(bits_for_digits(options.digits), guard, |prec| attempt(place, prec)))
        .collect()
}

/// The balls of a vector. If its entries are all small, they are good relative to the largest.
fn enclose(row: &[Complex], digits: u32) -> Attempt<Vec<ComplexBall>> {
    let known = row.iter().filter(|z| !z.contains_zero()).map(|z| z.magnitude().log2()).reduce(f64::max);
    let excess =
        row.iter().map(|z| z.radius().log2()).fold(f64::NEG_INFINITY, f64::max) - known.unwrap_or(0.0).min(0.0);
    require_radius(excess + bits_for_digits(digits) as f64 + 2.0)?;
    Ok(row.iter().map(|z| ComplexBall::enclosing(z, digits)).collect())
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
        let balls = |rows: &[Vec<Complex>]| rows.iter().map(|row| enclose(row, options.digits)).collect::<Attempt<_>>();
        let big_period_matrix = balls(&transpose(&lattice.periods))?;
        Ok(PeriodMatrix { embedding: place.describe(options.digits), big_period_matrix, tau: balls(&lattice.tau()?)? })
    })
}

/// The real period over Q, from the reductions at all primes where the Néron index can be non-zero.
pub fn neron_period(curve: &Curve, reductions: &[Reduction], options: &Options) -> Result<Real> {
    let index: Rational =
        reductions.iter().map(|r| Rational::from(r.model.prime.p()).pow(r.neron_index as i32)).product();
    let mut periods = at_each_place(curve, options, |place, prec| {
        let period =
            Lattice::new(curve.cover(), &[], place, prec, &options.monitor)?.real_volume()?.mul_rational(&index, prec);
        require_radius(
            period.radius().log2() - period.magnitude().log2().min(0.0) + bits_for_digits(options.digits) as f64 + 2.0,
        )?;
        Ok(period)
    })?;
    Ok(periods.remove(0))
}

/// The period in the BSD formula over Q: the volume of all of J(ℝ) for a Néron form.
///
/// ```
/// let curve: hhcert::Curve = "[0, -1, 1, -10, -20]".parse()?;
/// assert!(hhcert::real_period(&curve, &Default::default())?.midpoint_text().starts_with("1.269209304279"));
/// # Ok::<(), hhcert::Error>(())
/// ```
pub fn real_period(curve: &Curve, options: &Options) -> Result<Ball> {
    if curve.field().degree() > 1 {
        return Err(Error::new(ErrorKind::Unsupported, "the real period is not supported over a field other than Q"));
    }
    options.check()?;
    let reductions = reductions(curve, &neron_primes(curve.cover(), options)?, &options.monitor)?;
    Ok(Ball::enclosing(&neron_period(curve, &reductions, options)?, options.digits))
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
    let (curve, cover) = (point.curve(), point.curve().cover());
    if !point.is_integral() {
        return Err(Error::input("a divisor of odd degree on a curve of even degree is only half of a divisor class"));
    }
    let affine_terms = point.terms().iter().map(|(n, piece)| match piece {
        Piece::Affine(divisor) => (n.clone(), divisor.clone()),
        Piece::Infinite(y) => {
            // Y − v vanishes simply at this point at infinity, and otherwise on an affine divisor.
            let power = Poly::x().pow(cover.genus);
            let candidates = [0, 1].map(|c| &power * &Poly::new(vec![c.into(), y.clone()]));
            let [first, second] = candidates.map(|v| Mumford::new((&cover.branch - &(&v * &v)).monic(), &v));
            (-n.clone(), if first.degree() == 2 * cover.genus + 1 { first } else { second })
        }
    });
    let terms: Vec<(Integer, Mumford)> = affine_terms.collect();
    let support =
        Support::new(curve, &[Point::new(curve, terms.iter().map(|(n, d)| (n.clone(), Piece::Affine(d.clone()))))?])?;
    // Branch points have order 2. In odd degree, infinity is the sum of all the others.
    let odd_terms = || terms.iter().filter(|(n, _)| n.is_odd()).map(|(_, d)| d);
    let mut two_torsion: Vec<Poly> = odd_terms().map(|d| d.u.gcd(&d.v)).collect();
    two_torsion.extend((odd_terms().map(Mumford::degree).sum::<usize>() % 2 == 1).then(|| cover.branch.clone()));
    at_each_place(curve, options, |place, prec| {
        let lattice = Lattice::new(cover, &support.divisors, place, prec, &options.monitor)?;
        let mut sum = vec![Complex::zero(); cover.genus];
        let mut add = |n: &Integer, integrals: &[Complex]| {
            sum.iter_mut()
                .zip(integrals)
                .for_each(|(sum, z)| sum.add_assign(&z.mul_real(&Real::from_integer(n), prec), prec));
        };
        lattice
            .images
            .iter()
            .filter_map(|image| Some((image.divisor?, image)))
            .for_each(|(i, image)| add(&support.multiplicities[0][i], &image.integrals));
        for factor in &two_torsion {
            lattice.branch_points(factor, place)?.iter().for_each(|image| add(&1.into(), &image.integrals));
        }
        enclose(&sum, options.digits)
    })
}
