//! A growing subgroup of ℓ-power order, whose order is proved.
//!
//! An element x of order ℓᵏ > 1 has the *foot* ℓᵏ⁻¹·x, of order ℓ. If the feet of some elements are linearly
//! independent over F_ℓ, those elements generate the direct sum of their cyclic groups. Such a basis is kept.

use rug::{Integer, ops::Pow};

use super::{
    group::{Group, times},
    search::{Grid, Row, find_zero},
};
use crate::{Result, monitor::Monitor};

struct Generator<G: Group> {
    element: G::Element,
    /// k.
    height: u32,
    foot: G::Element,
}

pub struct Primary<G: Group> {
    /// ℓ, which is small enough for ℓ² to divide a possible order of the group.
    ell: i64,
    basis: Vec<Generator<G>>,
}

impl<G: Group> Primary<G> {
    pub fn trivial(ell: i64) -> Self {
        Self { ell, basis: Vec::new() }
    }

    pub fn order(&self) -> Integer {
        let exponent: u32 = self.basis.iter().map(|generator| generator.height).sum();
        Integer::from(self.ell).pow(exponent)
    }

    /// About how many additions one search for a relation takes.
    pub fn additions(&self) -> f64 {
        let ell = self.ell as f64;
        match self.basis.len() {
            0 => 0.0,
            1 => (2.0 * ell).sqrt(),
            rank => 3.0 * ell.powi(rank as i32 - 1),
        }
    }

    /// Adds an element of ℓ-power order. Each turn of the loop lowers the order of what is left of it.
    pub fn insert(&mut self, group: &G, mut element: G::Element, monitor: &Monitor) -> Result<()> {
        while element != G::ZERO {
            let mut new = self.generator(group, element);
            let Some(mut relation) = self.relation(group, new.foot, self.basis.len(), monitor)? else {
                self.basis.push(new);
                break;
            };

            // The lowest of the elements in the relation is the one to lower, so it leaves the basis.
            let mut own_coefficient = 1;
            let involved = (0..relation.len()).filter(|i| relation[*i] != 0);
            let lowest = involved.min_by_key(|i| self.basis[*i].height).expect("a foot is not 0");
            if self.basis[lowest].height < new.height {
                std::mem::swap(&mut self.basis[lowest], &mut new);
                std::mem::swap(&mut relation[lowest], &mut own_coefficient);
            }

            // With k the height of the lowest, ℓᵏ⁻¹ times this sum is the relation between the feet.
            element = times(group, &new.element, &own_coefficient.into());
            for (generator, c) in self.basis.iter().zip(relation) {
                if c != 0 {
                    let multiplier = Integer::from(self.ell).pow(generator.height - new.height) * c;
                    element = group.add(&element, &times(group, &generator.element, &multiplier));
                }
            }
        }
        Ok(())
    }

    fn generator(&self, group: &G, element: G::Element) -> Generator<G> {
        let mut generator = Generator::<G> { element, height: 1, foot: element };
        loop {
            let next = times(group, &generator.foot, &self.ell.into());
            if next == G::ZERO {
                return generator;
            }
            generator.foot = next;
            generator.height += 1;
        }
    }

    /// The cᵢ from 0 to ℓ − 1 with target + Σ cᵢ·footᵢ = 0, over the first `rank` feet. `None` proves independence.
    fn relation(&self, group: &G, target: G::Element, rank: usize, monitor: &Monitor) -> Result<Option<Vec<i64>>> {
        let foot = |i: usize| self.basis[i].foot;
        let row = Row { first: 0, last: self.ell - 1 };
        match rank {
            0 => Ok((target == G::ZERO).then(Vec::new)),
            1 => {
                let grid = Grid { origin: target, across: G::ZERO, along: foot(0) };
                let zero = find_zero(group, &grid, &[row], monitor)?;
                Ok(zero.map(|position| vec![position.j]))
            }
            2 => {
                let grid = Grid { origin: target, across: foot(1), along: foot(0) };
                let zero = find_zero(group, &grid, &vec![row; self.ell as usize], monitor)?;
                Ok(zero.map(|position| vec![position.j, position.i]))
            }
            _ => {
                let mut shifted = target;
                for c in 0..self.ell {
                    if let Some(mut relation) = self.relation(group, shifted, rank - 1, monitor)? {
                        relation.push(c);
                        return Ok(Some(relation));
                    }
                    shifted = group.add(&shifted, &foot(rank - 1));
                }
                Ok(None)
            }
        }
    }
}
