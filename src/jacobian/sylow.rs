//! The ℓ-primary part S of J(F_p), which decides what is divisible by ℓ.
//!
//! If N = ℓᵛ·m with m prime to ℓ, multiplication by m identifies J(F_p)/ℓ with S/ℓ. Random classes
//! propose generators of S, and its table is proved complete by having ℓᵛ elements.

use rug::{Integer, ops::Pow};

use super::{group::Class, reduction::GoodPrime, ring::PrimeField, subgroup::Subgroup};
use crate::arith::{
    Stream,
    matrix::transpose,
    zmatrix::{self, Rows},
};

/// A random class is outside a proper subgroup at least half the time, if the points generate the group.
const IDLE_CLASSES: usize = 20;

pub struct Sylow<'a> {
    pub prime: &'a GoodPrime,
    pub ell: u32,
    pub group: Subgroup,
    /// m.
    cofactor: Integer,
    /// A basis of the homomorphisms from S to Z/ℓ, as columns of values on the generators.
    characters: Rows,
}

impl GoodPrime {
    /// ℓᵛ.
    pub fn sylow_order(&self, ell: u32) -> Integer {
        let (_, exponent) = self.order.clone().remove_factor(&ell.into());
        Integer::from(ell).pow(exponent)
    }
}

impl<'a> Sylow<'a> {
    /// `None` if S has more than `limit` elements, or the points of the curve do not generate it.
    pub fn new(prime: &'a GoodPrime, ell: u32, limit: usize) -> Option<Self> {
        let jacobian = &prime.jacobian;
        let order = prime.sylow_order(ell).to_usize().filter(|order| *order <= limit)?;
        let cofactor = Integer::from(&prime.order / order);
        let mut group = Subgroup::trivial(jacobian);
        let mut stream = Stream::default();
        let mut idle = 0;
        while group.order() < order {
            let class = jacobian.multiple(&jacobian.random_class(&mut stream), &cofactor);
            if !group.contains(&class) {
                group.extend(jacobian, &class);
            } else if idle == IDLE_CLASSES {
                return None;
            } else {
                idle += 1;
            }
        }
        let characters = transpose(&zmatrix::left_kernel(&transpose(&group.relations()), &ell.into()));
        Some(Self { prime, ell, group, cofactor, characters })
    }

    /// The dimension of J(F_p)/ℓ.
    pub fn rank(&self) -> usize {
        self.characters.first().map_or(0, Vec::len)
    }

    /// The image of a class in J(F_p)/ℓ, as a vector modulo ℓ.
    pub fn image(&self, class: &Class<PrimeField>) -> Vec<Integer> {
        let in_sylow = self.prime.jacobian.multiple(class, &self.cofactor);
        let coordinates = self.group.coordinates(&in_sylow).expect("m times a class is in S");
        zmatrix::reduce(zmatrix::apply(&coordinates, &self.characters), &self.ell.into())
    }

    /// Every x with ℓ·x = `class`.
    pub fn divide(&self, class: &Class<PrimeField>) -> Vec<Class<PrimeField>> {
        let jacobian = &self.prime.jacobian;
        // This divides the part that is prime to ℓ, and leaves a remainder in S.
        let inverse = Integer::from(self.ell).invert(&self.cofactor).unwrap_or_default();
        let start = jacobian.multiple(class, inverse);
        let remainder = jacobian.plus(class, &jacobian.multiple(&start, -i64::from(self.ell)));
        let solutions = self.group.elements.iter().filter(|s| jacobian.multiple(s, self.ell) == remainder);
        solutions.map(|s| jacobian.plus(&start, s)).collect()
    }
}
