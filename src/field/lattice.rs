//! Z[θ]-lattices in K[x]/(u), and their covolumes.
//!
//! Over Q, the algebra has the basis θʲxⁱ for j < [K : Q] and i < deg u. A lattice is the Z-span of some
//! rational rows in that basis, and its covolume is the determinant of their Hermite form.

use rug::{Integer, Rational, ops::Pow};

use super::{element::Element, number_field::Field, poly::Poly};
use crate::arith::zmatrix;

impl Field {
    /// The covolume, against the span of 1, x, …, x^(deg u − 1), of the Z[θ]-span in K[x]/(u) of
    /// xⁱ·g for each generator (g, count) and i < count. It is 0 if the rank is not full.
    pub(crate) fn covolume(&self, u: &Poly, generators: &[(&Poly, usize)]) -> Rational {
        let dimension = self.degree() * u.degree();
        let (rows, denominator) = zmatrix::clear_denominators(&self.spanning_rows(u, generators));

        // If the lattice holds the whole basis, the integer rows span `denominator` times each unit vector.
        let holds_basis = generators.iter().any(|(g, count)| **g == Poly::constant(1) && *count >= u.degree());
        let hermite = if holds_basis {
            zmatrix::hermite_form_mod(&rows, dimension, &denominator)
        } else {
            zmatrix::hermite_form(&rows)
        };
        if hermite.len() < dimension {
            return Rational::new();
        }
        let determinant: Integer = (0..dimension).map(|i| &hermite[i][i]).product();
        Rational::from((determinant, denominator.pow(dimension as u32)))
    }

    /// The coordinates of θʲ·xⁱ·g modulo u, for each generator (g, count), i < count and j < [K : Q].
    fn spanning_rows(&self, u: &Poly, generators: &[(&Poly, usize)]) -> Vec<Vec<Rational>> {
        let powers_of_theta = self.power_basis();
        let mut rows = Vec::new();
        for (g, count) in generators {
            let mut multiple = g.remainder(u);
            for _ in 0..*count {
                for power in &powers_of_theta {
                    rows.push(self.coordinates_of_product(power, &multiple, u.degree()));
                }
                multiple = (&multiple * &Poly::x()).remainder(u);
            }
        }
        rows
    }

    /// The coordinates of the first `length` coefficients of c · `poly`, in one row.
    fn coordinates_of_product(&self, c: &Element, poly: &Poly, length: usize) -> Vec<Rational> {
        let mut row = Vec::new();
        for i in 0..length {
            row.extend(self.coordinates(&(&poly.coefficient(i) * c)));
        }
        row
    }
}
