//! Orders that are maximal at one prime, by Zassenhaus's Round 2.

use rug::Integer;

use super::{Element, Field};
use crate::arith::{
    RationalPoly,
    zmatrix::{self, Rows},
};

/// An order of a number field. Its elements are integer vectors in its basis.
pub struct Order {
    field: Field,
    /// The basis in powers of θ: numerators and their denominator.
    basis: (Rows, Integer),
    /// The powers of θ in the basis, which are integral as the order contains Z[θ].
    powers: Rows,
    /// Entry i is the matrix of multiplication by basis element i.
    table: Vec<Rows>,
}

impl Order {
    /// The smallest order above Z[θ] that is maximal at `p`.
    pub fn maximal_at(field: &Field, p: &Integer) -> Self {
        let n = field.degree();
        let mut order = Self::with_basis(field, zmatrix::scalar(n, &1.into()), 1.into());
        loop {
            // O is maximal at p exactly when it is the whole ring of multipliers of its p-radical.
            let radical = zmatrix::hermite_form_mod(&order.radical(p), n, p);
            let (inverse, denominator) = zmatrix::inverse(&radical).expect("an ideal has full rank");
            let action = |multiplication: &Rows| {
                let image = |row: &Vec<Integer>| zmatrix::apply(&zmatrix::apply(row, multiplication), &inverse);
                radical.iter().flat_map(image).map(|c| c / &denominator).collect()
            };
            let multipliers = zmatrix::left_kernel(&order.table.iter().map(action).collect::<Rows>(), p);
            if multipliers.is_empty() {
                return order;
            }
            let larger = zmatrix::hermite_form_mod(&multipliers, n, p);
            let rows: Rows = larger.iter().map(|row| zmatrix::apply(row, &order.basis.0)).collect();
            order = Self::with_basis(field, zmatrix::hermite_form(&rows), order.basis.1 * p);
        }
    }

    fn with_basis(field: &Field, rows: Rows, denominator: Integer) -> Self {
        let (inverse, determinant) = zmatrix::inverse(&rows).expect("an order has full rank");
        let powers =
            inverse.into_iter().map(|row| row.into_iter().map(|c| c * &denominator / &determinant).collect()).collect();
        let mut order = Self { field: field.clone(), basis: (rows, denominator), powers, table: Vec::new() };
        let basis: Vec<Element> = order.units().iter().map(|unit| order.element(unit)).collect();
        order.table = basis.iter().map(|a| basis.iter().map(|b| order.vector(&(a * b)).0).collect()).collect();
        order
    }

    /// The basis, as vectors.
    pub fn units(&self) -> Rows {
        zmatrix::scalar(self.powers.len(), &1.into())
    }

    pub fn one(&self) -> Vec<Integer> {
        self.powers[0].clone()
    }

    pub fn element(&self, vector: &[Integer]) -> Element {
        self.field.in_theta(RationalPoly::from_fraction(&zmatrix::apply(vector, &self.basis.0), &self.basis.1))
    }

    /// An element as a vector over its least denominator.
    pub fn vector(&self, x: &Element) -> (Vec<Integer>, Integer) {
        let (numerator, denominator) = x.to_poly().fraction();
        let vector = zmatrix::apply(&numerator, &self.powers);
        let common = vector.iter().fold(denominator.clone(), Integer::gcd);
        (vector.into_iter().map(|c| c / &common).collect(), denominator / common)
    }

    pub fn mul(&self, a: &[Integer], b: &[Integer]) -> Vec<Integer> {
        let mut product = vec![Integer::new(); a.len()];
        for (x, rows) in a.iter().zip(&self.table) {
            for (y, row) in b.iter().zip(rows) {
                let xy = Integer::from(x * y);
                product.iter_mut().zip(row).for_each(|(sum, c)| *sum += &xy * c);
            }
        }
        product
    }

    /// The ideal's generators as a Z-module: `x` times each basis element.
    pub fn multiples(&self, x: &[Integer]) -> Rows {
        self.table.iter().map(|rows| zmatrix::apply(x, rows)).collect()
    }

    /// The nilpotent elements of O/pO: the kernel of a high enough power of Frobenius.
    pub fn radical(&self, p: &Integer) -> Rows {
        let mut exponent = p.clone();
        while exponent < self.table.len() {
            exponent *= p;
        }
        let power = |x: &Vec<Integer>| {
            (0..exponent.significant_bits()).rev().fold(self.one(), |power, bit| {
                let square = self.mul(&power, &power);
                zmatrix::reduce(if exponent.get_bit(bit) { self.mul(&square, x) } else { square }, p)
            })
        };
        zmatrix::left_kernel(&self.units().iter().map(power).collect::<Rows>(), p)
    }
}
