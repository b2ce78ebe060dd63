//! The conductor exponent and the Néron index, read off a resolution.

use super::{EulerFactor, Fibre, Model};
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
    /// The valuation of the index of the Néron lattice against the forms xʲ dx/(2y + h).
    pub neron_index: i64,
}

impl Reduction {
    /// `discriminant` is that of the cover, which the caller computes once for all primes.
    pub fn new(cover: &Cover, prime: &Prime, discriminant: &Element, monitor: &Monitor) -> Result<Self> {
        let model = Model::new(cover, prime, &[], monitor)?;
        let fibre = Fibre::new(&model)?;
        let (g, first) = (cover.genus as i64, model.lines[0].k);
        let over_blow_ups =
            |term: fn(i64) -> i64| model.lines[1..].iter().map(|line| line.degree as i64 * term(line.k)).sum::<i64>();
        let valuation = |x| prime.valuation(x).expect("the curve is smooth");
        let artin = valuation(discriminant)
            - (4 * g + 4) * valuation(&2.into())
            - (8 * g + 4) * first
            - over_blow_ups(|k| 2 * (k - 1) * (2 * k + 1));
        let exponent = artin - fibre.components.len() as i64 + 1;
        if exponent < 2 * g - EulerFactor::new(&model).degree() as i64 {
            return Err(Error::internal("a conductor exponent is below its tame part"));
        }
        let neron_index = g * first + over_blow_ups(|k| k * (k - 1) / 2);
        Ok(Self { model, fibre, conductor_exponent: exponent as u64, neron_index })
    }

    /// Whether the curve has a smooth model: one component carries the whole genus.
    pub fn is_good(&self) -> bool {
        self.conductor_exponent == 0
            && self.fibre.components.iter().any(|c| c.genus == self.model.genus && c.multiplicity == 1)
    }

    /// Whether the completion has no divisor of degree g − 1.
    pub fn is_deficient(&self) -> bool {
        (self.model.genus as i64 - 1) % self.fibre.index() != 0
    }
}
