//! Orders O of a number field that contain Z[θ], each with a Z-basis ω₀, …, ωₙ₋₁.
//!
//! An element of O is the integer vector of its coordinates, and a table of the ωᵢωⱼ multiplies them.

use rug::Integer;

use super::{element::Element, number_field::Field};
use crate::arith::{
    RationalPoly,
    zmatrix::{self, Rows},
};

/// A basis of an order, and the change of coordinates both ways.
struct Basis {
    field: Field,
    /// Row i, over the denominator, is ωᵢ in powers of θ.
    numerators: Rows,
    denominator: Integer,
    /// Row i is θⁱ in the basis. It is integral, as the order contains Z[θ].
    powers_of_theta: Rows,
}

impl Basis {
    fn new(field: &Field, numerators: Rows, denominator: Integer) -> Self {
        let (mut powers_of_theta, divisor) = zmatrix::inverse(&numerators).expect("an order has full rank");
        for c in powers_of_theta.iter_mut().flatten() {
            *c *= &denominator;
            *c /= &divisor;
        }
        Self { field: field.clone(), numerators, denominator, powers_of_theta }
    }

    fn element(&self, vector: &[Integer]) -> Element {
        let numerator = zmatrix::apply(vector, &self.numerators);
        self.field.at_theta(RationalPoly::from_fraction(&numerator, &self.denominator))
    }

    fn vector(&self, x: &Element) -> (Vec<Integer>, Integer) {
        let (numerator, denominator) = x.to_poly().fraction();
        let vector = zmatrix::apply(&numerator, &self.powers_of_theta);
        let mut common = denominator.clone();
        for c in &vector {
            common.gcd_mut(c);
        }
        (vector.into_iter().map(|c| c / &common).collect(), denominator / common)
    }
}

/// An order of a number field. Its elements are integer vectors in its basis.
pub struct Order {
    basis: Basis,
    /// Row j of entry i is ωᵢωⱼ. So entry i is the matrix of multiplication by ωᵢ.
    table: Vec<Rows>,
}

impl Order {
    fn new(basis: Basis) -> Self {
        let n = basis.field.degree();
        let omegas: Vec<Element> = zmatrix::identity(n).iter().map(|unit| basis.element(unit)).collect();
        let mut table: Vec<Rows> = vec![Vec::new(); n];
        for i in 0..n {
            for j in 0..n {
                let product = if j < i { table[j][i].clone() } else { basis.vector(&(&omegas[i] * &omegas[j])).0 };
                table[i].push(product);
            }
        }
        Self { basis, table }
    }

    /// Z[θ], with the powers of θ as its basis.
    pub(super) fn generated_by_theta(field: &Field) -> Self {
        Self::new(Basis::new(field, zmatrix::identity(field.degree()), 1.into()))
    }

    /// The order spanned by these vectors divided by p. Its basis is the Hermite basis in powers of θ, which
    /// depends on the order alone.
    pub(super) fn enlarged(&self, vectors: &Rows, p: &Integer) -> Self {
        let numerators: Rows = vectors.iter().map(|vector| zmatrix::apply(vector, &self.basis.numerators)).collect();
        let denominator = self.basis.denominator.clone() * p;
        Self::new(Basis::new(&self.basis.field, zmatrix::hermite_form(&numerators), denominator))
    }

    /// The rank n over Z.
    pub(super) fn rank(&self) -> usize {
        self.table.len()
    }

    /// For each i, the matrix of multiplication by ωᵢ.
    pub(super) fn multiplication_matrices(&self) -> &[Rows] {
        &self.table
    }

    /// The index of Z[θ] in it.
    pub fn index(&self) -> Integer {
        zmatrix::smith_invariants(&self.basis.powers_of_theta).into_iter().product()
    }

    pub fn one(&self) -> Vec<Integer> {
        self.basis.powers_of_theta[0].clone()
    }

    /// The element Σ vᵢωᵢ.
    pub fn element(&self, vector: &[Integer]) -> Element {
        self.basis.element(vector)
    }

    /// An element as a vector over its least denominator.
    pub fn vector(&self, x: &Element) -> (Vec<Integer>, Integer) {
        self.basis.vector(x)
    }

    /// The vector of an element of the order.
    pub(super) fn integral_vector(&self, x: &Element) -> Vec<Integer> {
        let (vector, denominator) = self.vector(x);
        assert!(denominator == 1, "the element is not in the order");
        vector
    }

    /// ab = Σ aᵢbⱼ ωᵢωⱼ.
    pub fn mul(&self, a: &[Integer], b: &[Integer]) -> Vec<Integer> {
        let mut product = vec![Integer::new(); a.len()];
        for (a_i, matrix) in a.iter().zip(&self.table) {
            for (b_j, omega_ij) in b.iter().zip(matrix) {
                let coefficient = Integer::from(a_i * b_j);
                for (sum, c) in product.iter_mut().zip(omega_ij) {
                    *sum += &coefficient * c;
                }
            }
        }
        product
    }

    /// The products xωᵢ, which span the ideal xO over Z.
    pub(super) fn multiples(&self, x: &[Integer]) -> Rows {
        self.table.iter().map(|matrix| zmatrix::apply(x, matrix)).collect()
    }

    /// The echelon basis of the nilpotent elements of O/pO.
    pub(super) fn radical(&self, p: &Integer) -> Rows {
        // For p > n they are the kernel of the trace form, whose cost does not grow with p.
        let matrix = if *p > self.rank() { self.trace_form() } else { self.frobenius_power(p) };
        zmatrix::left_kernel(&matrix, p)
    }

    /// The matrix of Tr(ωᵢωⱼ).
    fn trace_form(&self) -> Rows {
        let trace = |matrix: &Rows| -> Integer { (0..self.rank()).map(|i| &matrix[i][i]).sum() };
        let traces: Vec<Integer> = self.table.iter().map(trace).collect();
        let trace_of = |vector: &Vec<Integer>| -> Integer { vector.iter().zip(&traces).map(|(c, t)| c * t).sum() };
        self.table.iter().map(|products| products.iter().map(trace_of).collect()).collect()
    }

    /// The matrix of x ↦ x^q on O/pO, for the least power q ≥ n of p. It kills just the nilpotent elements.
    fn frobenius_power(&self, p: &Integer) -> Rows {
        let mut q = p.clone();
        while q < self.rank() {
            q *= p;
        }
        zmatrix::identity(self.rank()).iter().map(|omega| self.pow_mod(omega, &q, p)).collect()
    }

    fn pow_mod(&self, x: &[Integer], exponent: &Integer, p: &Integer) -> Vec<Integer> {
        let mut power = self.one();
        for bit in (0..exponent.significant_bits()).rev() {
            power = self.mul(&power, &power);
            if exponent.get_bit(bit) {
                power = self.mul(&power, x);
            }
            power = zmatrix::reduce(power, p);
        }
        power
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_trace_form_and_frobenius_have_one_kernel() {
        for (field, p, dimension) in [("a^3 - 25", 5, 2), ("a^4 - 2*a^2 + 50", 7, 2), ("a^2 + 1", 3, 0)] {
            let order = Order::generated_by_theta(&field.parse().unwrap());
            let p = Integer::from(p);
            let radical = zmatrix::left_kernel(&order.trace_form(), &p);
            assert_eq!(radical.len(), dimension);
            assert_eq!(radical, zmatrix::left_kernel(&order.frobenius_power(&p), &p));
        }
    }
}
