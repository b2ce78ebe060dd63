//! Z[θ]-lattices in K[x]/(u).

use rug::{Integer, Rational, ops::Pow};

use super::{Field, Poly};
use crate::arith::zmatrix;

impl Field {
    /// The covolume, against the span of 1, x, …, x^(deg u − 1), of the Z[θ]-span in K[x]/(u) of
    /// xⁱ·g for each generator (g, count) and i < count. It is 0 if the rank is not full.
    pub(crate) fn covolume(&self, u: &Poly, generators: &[(&Poly, usize)]) -> Rational {
        let (basis, width) = (self.power_basis(), self.degree() * u.degree());
        let mut rows = Vec::new();
        for (generator, count) in generators {
            let mut multiple = generator.remainder(u);
            for _ in 0..*count {
                let row = |theta| {
                    (0..u.degree()).flat_map(|i| self.coordinates(&(&multiple.coefficient(i) * theta))).collect()
                };
                rows.extend(basis.iter().map(row));
                multiple = (&multiple * &Poly::x()).remainder(u);
            }
        }
        let (rows, denominator) = zmatrix::clear_denominators(&rows);
        let has_powers = generators.iter().any(|(g, count)| **g == Poly::constant(1) && *count >= u.degree());
        let basis = if has_powers {
            zmatrix::hermite_form_mod(&rows, width, &denominator)
        } else {
            zmatrix::hermite_form(&rows)
        };
        let diagonal: Integer = (0..width).map(|i| basis.get(i).map_or(Integer::new(), |row| row[i].clone())).product();
        Rational::from((diagonal, denominator.pow(width as u32)))
    }
}
