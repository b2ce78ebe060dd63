//! An integral equation y² + hy = f over Q with the least discriminant, and the maps to and from it.

use rug::{Integer, Rational};
use serde::{Deserialize, Serialize};

use super::{
    change::{Change, Moved},
    minimise::{is_square_mod_four, minimise, square_root_mod_two},
    reduce::{reduce_even_degree, reduce_odd_degree},
};
use crate::{
    Curve, Error, ErrorKind, Field, Options, Point, Result,
    arith::trial_divide,
    field::{Element, Poly},
    finite::neron_primes,
    text,
};

/// If the primes that matter cannot all be found, those up to this are used.
const SMALL_PRIMES: u32 = 100_000;

/// A minimal equation of a curve over Q, with small coefficients.
///
/// With Y = 2y + h on each equation, the old coordinates are x = (αX + β)/(γX + δ) and
/// e·Y/(γX + δ)^(g+1) in the new ones.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct MinimalModel {
    /// The equation that was given.
    pub original: Curve,
    /// The minimal equation.
    pub curve: Curve,
    /// Its discriminant: 2^(−4g−4) times that of 4f + h², as a form of degree 2g + 2.
    #[serde(with = "text")]
    pub discriminant: Integer,
    /// α, β, γ and δ.
    #[serde(with = "text")]
    pub matrix: Vec<Integer>,
    /// e.
    #[serde(with = "text")]
    pub scale: Rational,
}

/// A minimal equation of a curve over Q. This factors less than the discriminant: only a multiple of the
/// primes with a triple root.
///
/// ```
/// let curve: hhcert::Curve = "y^2 = x^3 - 1296*x + 11664".parse()?;
/// let minimal = hhcert::minimal_model(&curve, &Default::default())?;
/// assert_eq!(minimal.curve.to_string(), "y^2 + y = x^3 - x");
/// assert_eq!(minimal.discriminant, 37);
/// # Ok::<(), hhcert::Error>(())
/// ```
pub fn minimal_model(curve: &Curve, options: &Options) -> Result<MinimalModel> {
    options.check()?;
    if curve.field().degree() > 1 {
        return Err(Error::new(
            ErrorKind::Unsupported,
            "minimal equations are not supported over a field other than Q",
        ));
    }
    MinimalModel::at_primes(curve, &neron_primes(curve.cover(), options)?, options)
}

impl MinimalModel {
    /// As [`minimal_model`], but minimal only at the small primes if the others cannot be found.
    pub(crate) fn as_far_as_possible(curve: &Curve, options: &Options) -> Result<Self> {
        match minimal_model(curve, options) {
            Err(error) if error.kind() == ErrorKind::Factoring => {
                let cover = curve.cover();
                let mut multiple =
                    cover.field.norm(&cover.discriminant()).numer().clone().abs() * cover.branch.denominator() * 2;
                let primes: Vec<Integer> =
                    trial_divide(&mut multiple, SMALL_PRIMES).into_iter().map(|(p, _)| p).collect();
                Self::at_primes(curve, &primes, options)
            }
            result => result,
        }
    }

    /// The primes include 2, and those of the denominators.
    pub(crate) fn at_primes(curve: &Curve, primes: &[Integer], options: &Options) -> Result<Self> {
        let (cover, genus) = (curve.cover(), curve.genus());
        let given = Moved { genus, branch: cover.branch.clone(), change: Change::of_ordinate(1.into()) };
        let mut model = given.by(&Change::of_ordinate((1, cover.branch.denominator() * 2).into()));
        for p in primes {
            model = minimise(&model, p, &options.monitor)?;
        }
        let model = if cover.has_odd_degree() { reduce_odd_degree(model) } else { reduce_even_degree(model) };

        Self::from_moved(curve, model)
    }

    /// The equation that a certificate's change of coordinates leads to. It is integral, and need not be minimal.
    pub(crate) fn from_change(curve: &Curve, matrix: &[Integer], scale: &Rational) -> Result<Self> {
        let malformed = || Error::input("the change of coordinates does not lead to an integral equation");
        let change = Change::new(matrix, scale).ok_or_else(malformed)?;
        let bits = matrix.iter().chain([scale.numer(), scale.denom()]).map(Integer::significant_bits).max();
        let degree = curve.cover().form_degree() as u64;
        Poly::check_dimensions(degree, degree * u64::from(bits.unwrap_or(0)))?;
        let model = Moved { genus: curve.genus(), branch: change.branch(&curve.cover().branch, curve.genus()), change };
        if model.branch.denominator() != 1 || !is_square_mod_four(&model.coefficients()) {
            return Err(malformed());
        }
        Self::from_moved(curve, model)
    }

    fn from_moved(original: &Curve, model: Moved) -> Result<Self> {
        let h = Poly::new(square_root_mod_two(&model.coefficients()).into_iter().map(Element::from).collect());
        let f = (&model.branch - &(&h * &h)).scale(&(1, 4).into());
        let curve = Curve::over(&Field::rationals(), f, h)?;
        let Change { matrix, scale } = model.change;
        Ok(Self { original: original.clone(), discriminant: discriminant(&curve), curve, matrix: matrix.into(), scale })
    }

    /// A point on the original equation, as one on the minimal equation.
    pub fn to_minimal(&self, point: &Point) -> Result<Point> {
        if *point.curve() != self.original {
            return Err(Error::input("a point is on another curve"));
        }
        self.change()?.point(point, &self.curve)
    }

    /// A point on the minimal equation, as one on the original equation.
    pub fn to_original(&self, point: &Point) -> Result<Point> {
        if *point.curve() != self.curve {
            return Err(Error::input("a point is on another curve"));
        }
        self.change()?.inverse(self.curve.genus()).point(point, &self.original)
    }

    /// The fields are public, so they may have been altered.
    fn change(&self) -> Result<Change> {
        let change = Change::new(&self.matrix, &self.scale);
        let fits = |change: &Change| {
            change.branch(&self.original.cover().branch, self.curve.genus()) == self.curve.cover().branch
        };
        change
            .filter(fits)
            .ok_or_else(|| Error::input("the change of coordinates does not lead to the minimal equation"))
    }
}

fn discriminant(curve: &Curve) -> Integer {
    let cover = curve.cover();
    let n = cover.branch.degree();
    // The product of F′ over the roots has each pair of roots twice, once with each sign.
    let sign = if (n * (n - 1) / 2).is_multiple_of(2) { 1 } else { -1 };
    let of_form = cover.field.norm(&cover.discriminant()).numer().clone() * sign;
    of_form >> (4 * cover.genus + 4)
}
