//! A small subgroup of J(F_p), as a table of all its elements.
//!
//! Generator i has the relative order nᵢ: the least n with n·xᵢ in the span of the earlier ones. Each
//! element is Σ cᵢ·xᵢ for exactly one c with 0 ≤ cᵢ < nᵢ, and those digits make its place in the table.

use std::collections::HashMap;

use rug::Integer;

use super::{
    group::{Class, Jacobian},
    ring::PrimeField,
};
use crate::arith::zmatrix::Rows;

pub struct Subgroup {
    pub elements: Vec<Class<PrimeField>>,
    places: HashMap<Class<PrimeField>, usize>,
    relative_orders: Vec<usize>,
    /// For each generator, the place of nᵢ·xᵢ.
    landings: Vec<usize>,
}

impl Subgroup {
    pub fn trivial(jacobian: &Jacobian<PrimeField>) -> Self {
        let places = HashMap::from([(jacobian.zero(), 0)]);
        Self { elements: vec![jacobian.zero()], places, relative_orders: Vec::new(), landings: Vec::new() }
    }

    pub fn order(&self) -> usize {
        self.elements.len()
    }

    pub fn contains(&self, class: &Class<PrimeField>) -> bool {
        self.places.contains_key(class)
    }

    /// Adds a generator, even if it adds nothing. The caller knows that the new group is small.
    pub fn extend(&mut self, jacobian: &Jacobian<PrimeField>, generator: &Class<PrimeField>) {
        let old_order = self.order();
        let mut multiple = generator.clone();
        let mut relative_order = 1;
        while !self.contains(&multiple) {
            for place in 0..old_order {
                let element = jacobian.plus(&self.elements[place], &multiple);
                self.places.insert(element.clone(), self.elements.len());
                self.elements.push(element);
            }
            multiple = jacobian.plus(&multiple, generator);
            relative_order += 1;
        }
        self.relative_orders.push(relative_order);
        self.landings.push(self.places[&multiple]);
    }

    fn digits(&self, mut place: usize) -> Vec<Integer> {
        let mut digits = Vec::new();
        for order in &self.relative_orders {
            digits.push((place % order).into());
            place /= order;
        }
        digits
    }

    /// The c with class = Σ cᵢ·xᵢ.
    pub fn coordinates(&self, class: &Class<PrimeField>) -> Option<Vec<Integer>> {
        self.places.get(class).map(|place| self.digits(*place))
    }

    /// A basis of the relations between the generators.
    pub fn relations(&self) -> Rows {
        let mut relations: Rows = self.landings.iter().map(|place| self.digits(*place)).collect();
        for (i, relation) in relations.iter_mut().enumerate() {
            relation[i] -= self.relative_orders[i];
        }
        relations
    }
}
