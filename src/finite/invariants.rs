//! The conductor exponent and the Néron index, read off a resolution.
//!
//! Both depend on κ = k₀ on the first line and on the excesses k₁, k₂, … at the geometric blow-ups.
//! "The conductor" in `docs/models.md` derives the two formulas.

use super::{euler_factor::EulerFactor, fibre::Fibre, model::Model};
use crate::{
    Error, Result,
    curve::Cover,
    field::{Element, Prime},
    monitor::Monitor,
};

/// The reduction of a curve at one prime.
pub struct Reduction {
    pub model: Model,
    pub fibre: Fibre,
    pub conductor_exponent: u64,
    /// The part of that exponent beyond the tame part, which is 2g less the Euler factor's degree.
    pub wild_exponent: u64,
    /// The valuation of the index of the Néron lattice against the forms xʲ dx/(2y + h).
    pub neron_index: i64,
}

impl Reduction {
    /// `discriminant` is that of the cover, which the caller computes once for all primes.
    pub fn new(cover: &Cover, prime: &Prime, discriminant: &Element, monitor: &Monitor) -> Result<Self> {
        let model = Model::new(cover, prime, &[], monitor)?;
        let fibre = Fibre::new(&model)?;

        let exponent = conductor_exponent(&model, &fibre, discriminant);
        let tame_exponent = 2 * cover.genus as i64 - EulerFactor::new(&model).degree() as i64;
        if exponent < tame_exponent {
            return Err(Error::internal("a conductor exponent is below its tame part"));
        }
        Ok(Self {
            conductor_exponent: exponent as u64,
            wild_exponent: (exponent - tame_exponent) as u64,
            neron_index: neron_index(&model),
            model,
            fibre,
        })
    }

    /// Whether the curve has a smooth model: one component carries the whole genus.
    pub fn is_good(&self) -> bool {
        let mut components = self.fibre.components.iter();
        self.conductor_exponent == 0 && components.any(|c| c.genus == self.model.genus && c.multiplicity == 1)
    }

    /// Whether the completion has no divisor of degree g − 1.
    pub fn is_deficient(&self) -> bool {
        let g = self.model.genus as i64;
        (g - 1) % self.fibre.index() != 0
    }
}

/// v(Δ) − (8g + 4)k₀ − Σ 2(kᵢ − 1)(2kᵢ + 1) − n + 1, for n geometric components.
fn conductor_exponent(model: &Model, fibre: &Fibre, discriminant: &Element) -> i64 {
    let g = model.genus as i64;
    let valuation_of_discriminant = model.prime.valuation(discriminant).expect("the curve is smooth");
    let valuation_of_two = model.prime.valuation(&2.into()).expect("2 is not 0");

    // δ is the order of Deligne's discriminant. It starts as v(Δ), with Δ = 2^(−4g−4)·disc F.
    let mut delta = valuation_of_discriminant - (4 * g + 4) * valuation_of_two;
    delta -= (8 * g + 4) * model.lines[0].k;
    for line in model.exceptional_lines() {
        let k = line.k;
        delta -= line.degree as i64 * 2 * (k - 1) * (2 * k + 1);
    }
    let n = fibre.components.len() as i64;
    delta - n + 1
}

/// g·k₀ + Σ kᵢ(kᵢ − 1)/2.
fn neron_index(model: &Model) -> i64 {
    let mut index = model.genus as i64 * model.lines[0].k;
    for line in model.exceptional_lines() {
        let k = line.k;
        index += line.degree as i64 * (k * (k - 1) / 2);
    }
    index
}
