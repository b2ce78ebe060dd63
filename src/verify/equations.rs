//! The equations on which doubling runs, each with the divisors of the pairs.
//!
//! An orbit near the theta divisor has a point near infinity. If that is a branch point, it costs many
//! p-adic digits in every operation. So at the finite places an equation of odd degree is inverted.

use crate::{
    Result,
    curve::{Cover, Mumford},
    field::{Element, Poly},
    monitor::Monitor,
};

pub struct Equation {
    pub cover: Cover,
    /// F made monic, and its discriminant.
    pub monic: Poly,
    pub discriminant: Element,
    pub divisors: Vec<Mumford>,
}

impl Equation {
    pub fn new(cover: Cover, divisors: Vec<Mumford>) -> Self {
        let monic = cover.branch.monic();
        let discriminant = monic.product_over_roots(&monic.derivative());
        Self { cover, monic, discriminant, divisors }
    }
}

/// The equation in x′ = 1/(x − t).
pub struct Inverted {
    pub t: Element,
    pub equation: Equation,
}

pub struct Equations {
    pub given: Equation,
    /// If the given one has odd degree.
    pub inverted: Option<Inverted>,
}

impl Equations {
    pub fn new(cover: &Cover, divisors: Vec<Mumford>, monitor: &Monitor) -> Result<Self> {
        let mut inverted = None;
        if cover.has_odd_degree()
            && let Some(t) = ordinary_abscissae(cover, &divisors).next()
        {
            let mut moved = Vec::new();
            for divisor in &divisors {
                monitor.proceed()?;
                moved.push(cover.invert_divisor(divisor, &t));
            }
            inverted = Some(Inverted { equation: Equation::new(cover.inverted_at(&t), moved), t });
        }
        Ok(Self { given: Equation::new(cover.clone(), divisors), inverted })
    }
}

/// Integers that are the abscissa of no branch point and no point of the divisors. They avoid the
/// smallest integers, where curves tend to have their special points.
pub fn ordinary_abscissae(cover: &Cover, divisors: &[Mumford]) -> impl Iterator<Item = Element> {
    let candidates = (11..).step_by(7).map(|x: i64| Element::from(x));
    let is_a_root = |x: &Element| divisors.iter().any(|divisor| divisor.u.evaluate(x).is_zero());
    candidates.filter(move |x| !cover.branch.evaluate(x).is_zero() && !is_a_root(x))
}
