//! The record of a BSD check.

use rug::{Integer, Rational};
use serde::{Deserialize, Serialize};

use crate::{Ball, text};

/// A check of the Birch and Swinnerton-Dyer formula up to squares, for r given points.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Bsd {
    /// The outcome.
    pub verdict: Verdict,
    /// What the L-values and the quotient rest on, beyond what is proved.
    pub assumptions: Vec<Assumption>,
    /// The digits asked for.
    pub digits: u32,
    /// The conductor of the L-function, which over Q is that of the Jacobian.
    #[serde(with = "text")]
    pub conductor: Integer,
    /// What a field other than Q adds.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub field: Option<BsdField>,
    /// The primes where the curve has bad reduction.
    pub bad_primes: Vec<BsdPrime>,
    /// The product of the Tamagawa numbers.
    #[serde(with = "text")]
    pub tamagawa_product: Integer,
    /// Whether the curve has no divisor of degree g − 1 at some real place.
    pub deficient_at_infinity: bool,
    /// The class of the quotient modulo squares that the deficient places predict.
    pub predicted_class: SquareClass,
    /// A proved multiple of the order of the torsion subgroup, unless the genus makes it too costly.
    #[serde(with = "text")]
    pub torsion_multiple: Option<Integer>,
    /// The period, as [`real_period`](crate::real_period) gives it.
    pub real_period: Ball,
    /// How many Dirichlet coefficients were used, if the L-function was computed.
    pub terms: Option<u64>,
    /// The one sign with which the functional equation passes its test.
    pub root_number: Option<i8>,
    /// A number that the functional equation makes 0.
    pub functional_equation_residual: Option<Ball>,
    /// L⁽ᵏ⁾(1)/k! for k from 0 to r, if they were computed.
    pub derivatives: Vec<Ball>,
    /// L⁽ʳ⁾(1)/r!, computed or supplied.
    pub leading_coefficient: Option<Ball>,
    /// S, the leading coefficient times |d_K|^(g/2), over the period, the relative regulator and the Tamagawa
    /// product.
    pub quotient: Option<Ball>,
    /// The simplest fraction in the quotient's ball, if the ball singles it out.
    #[serde(with = "text")]
    pub rational: Option<Rational>,
    /// The order of the torsion subgroup, if it was supplied or proved.
    #[serde(with = "text")]
    pub torsion_order: Option<Integer>,
    /// The fraction times the square of the torsion order: conjecturally |Sha|/index².
    #[serde(with = "text")]
    pub sha_over_index_squared: Option<Rational>,
}

/// The factors of a BSD check that come from a number field K.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct BsdField {
    /// |d_K|.
    #[serde(with = "text")]
    pub discriminant: Integer,
    /// |d_K|ᵍ, whose square root is a factor of the quotient.
    #[serde(with = "text")]
    pub discriminant_power: Integer,
    /// The norm of the Jacobian's conductor.
    #[serde(with = "text")]
    pub conductor_norm: Integer,
    /// The number of real places where the curve is deficient.
    pub deficient_real_places: usize,
}

/// The invariants at one bad prime.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct BsdPrime {
    /// The rational prime.
    #[serde(with = "text")]
    pub p: Integer,
    /// Over a number field, the prime ideal above it, as `(p, generator)`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub prime: Option<String>,
    /// Its exponent in the conductor.
    pub conductor_exponent: u64,
    /// The Tamagawa number.
    #[serde(with = "text")]
    pub tamagawa: Integer,
    /// Whether the curve has no divisor of degree g − 1 over the completion.
    pub deficient: bool,
    /// The ascending coefficients of the Euler factor, unless counting all of them costs too much.
    #[serde(with = "text")]
    pub euler_factor: Option<Vec<Integer>>,
}

/// A class of positive rational numbers modulo squares.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum SquareClass {
    /// For an even number of deficient places.
    Square,
    /// For an odd number.
    TwiceASquare,
}

/// Something that a BSD check takes for granted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Assumption {
    /// The completed L-function is entire, bounded in vertical strips, and has its functional equation.
    FunctionalEquation,
    /// The derivatives below the r-th, whose balls contain 0, are 0.
    LowerDerivativesVanish,
    /// The supplied ball contains the leading coefficient.
    SuppliedLValue,
    /// The supplied number is the order of the torsion subgroup.
    SuppliedTorsionOrder,
}

/// The outcome of a BSD check.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Verdict {
    /// The quotient singles out a rational number of the predicted class.
    Consistent,
    /// The quotient's ball is too wide to decide, or holds no simple fraction.
    Inconclusive,
    /// The points satisfy a relation.
    DependentPoints,
    /// The points are proved neither independent nor dependent.
    UndecidedPoints,
    /// The root number is not (−1)ʳ, so an odd number of points is missing.
    ParityMismatch,
    /// The r-th derivative may vanish too, so at least two points seem to be missing.
    TooFewPoints,
    /// The L-function would cost too much.
    ConductorTooLarge,
    /// The functional equation fails with both signs.
    FunctionalEquationViolated,
    /// A derivative below the r-th is not 0, although r points are independent.
    NonzeroLowerDerivative,
    /// The quotient is negative, or singles out a rational number of another class.
    WrongClass,
    /// Torsion and saturation are proved, and the ball for the order of Sha holds no integer.
    NotAnInteger,
}

impl Verdict {
    /// Whether the check contradicts the conjectures, as opposed to confirming or not deciding them.
    pub fn is_failure(self) -> bool {
        matches!(
            self,
            Self::FunctionalEquationViolated | Self::NonzeroLowerDerivative | Self::WrongClass | Self::NotAnInteger
        )
    }
}
