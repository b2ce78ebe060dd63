//! The record of the torsion subgroup and of saturation. The certificate's points are the basis.

use rug::{Integer, Rational};
use serde::{Deserialize, Serialize};

use super::divisor::Term;
use crate::text;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct GroupRecord {
    /// The integral equation on which primes are good, and searches run. `None` over a number field.
    pub model: Option<ChangeRecord>,
    pub torsion: TorsionRecord,
    pub saturation: SaturationRecord,
}

/// A prime q, which over a number field comes with the residue of θ at a prime of degree 1 above it.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
pub enum Witness {
    Prime(u32),
    Place([u32; 2]),
}

/// x = (αX + β)/(γX + δ) and Y = e·Y_new/(γX + δ)^(g+1).
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ChangeRecord {
    #[serde(with = "text")]
    pub matrix: Vec<Integer>,
    #[serde(with = "text")]
    pub scale: Rational,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct TorsionRecord {
    #[serde(with = "text")]
    pub invariants: Vec<Integer>,
    pub generators: Vec<Vec<Term>>,
    /// The subgroup is proved to be all the torsion if this is the product of the invariants.
    #[serde(with = "text")]
    pub order_divides: Option<Integer>,
    /// Primes q, each of which lowers the gcd of the orders of J(F_q).
    pub witnesses: Vec<Witness>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct SaturationRecord {
    /// `None` claims saturation at every prime.
    pub up_to: Option<u32>,
    /// The lower bounds μᵢ for the successive minima, if the claim rests on them.
    #[serde(with = "text")]
    pub minima: Vec<Rational>,
    /// For ℓ = 2, 3, 5, … in turn.
    pub primes: Vec<SaturatedPrime>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct SaturatedPrime {
    pub ell: u32,
    /// Primes q, each of which shrinks the kernel of the map to the product of the J(F_q)/ℓ.
    pub witnesses: Vec<Witness>,
    /// The dimension of the kernel that they leave, which lifting rules out.
    pub lifted: usize,
}

impl TorsionRecord {
    pub fn order(&self) -> Integer {
        self.invariants.iter().product()
    }

    pub fn is_proved(&self) -> bool {
        self.order_divides == Some(self.order())
    }
}
