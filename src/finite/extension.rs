//! The residue field k[t]/(ψ) of a closed point of a line over k.

use rug::Integer;

use crate::arith::{
    FiniteField, Fq, FqPoly, Stream,
    zmatrix::{self, Rows},
};

/// k[t]/(ψ) as a field of its own, with the maps to and from polynomials over k.
pub struct Extension {
    pub field: FiniteField,
    psi: FqPoly,
    /// Row i is the i-th power of the field's generator, as a flattened polynomial.
    powers: Rows,
    inverse: Rows,
}

fn flatten(poly: &FqPoly, psi: &FqPoly) -> Vec<Integer> {
    (0..psi.degree()).flat_map(|i| poly.coefficient(i).coordinates()).collect()
}

fn unflatten(k: &FiniteField, coordinates: &[Integer]) -> FqPoly {
    FqPoly::new(k, &coordinates.chunks(k.degree()).map(|c| k.element(c)).collect::<Vec<_>>())
}

impl Extension {
    pub fn new(psi: &FqPoly) -> Self {
        let k = psi.field();
        let (p, degree) = (k.characteristic(), k.degree() * psi.degree());
        // Try t, then pseudo-random elements, until one generates the field over F_p.
        let mut stream = Stream::default();
        let candidate = |attempt: u64| {
            let random: Vec<Integer> = (0..degree).map(|_| stream.next_word().into()).collect();
            let generator = if attempt == 0 { FqPoly::variable(k) } else { unflatten(k, &random) };
            let one = FqPoly::constant(&k.integer(1));
            let powers = std::iter::successors(Some(one), |power| Some(power.mul(&generator).rem(psi)));
            powers.take(degree + 1).map(|power| flatten(&power, psi)).collect::<Rows>()
        };
        let generates = |powers: &Rows| zmatrix::echelon_form(&powers[..degree], p).len() == degree;
        let mut powers = (0..).map(candidate).find(generates).expect("a finite field has a generator");
        let top = powers.remove(degree);
        let inverse = zmatrix::inverse_mod(&powers, p);
        let modulus: Vec<Integer> = zmatrix::apply(&top, &inverse).into_iter().map(|c| -c).chain([1.into()]).collect();
        Self { field: FiniteField::new(p, &zmatrix::reduce(modulus, p)), psi: psi.clone(), powers, inverse }
    }

    /// The value of a polynomial at the point.
    pub fn value(&self, poly: &FqPoly) -> Fq {
        self.field.element(&zmatrix::apply(&flatten(&poly.rem(&self.psi), &self.psi), &self.inverse))
    }

    /// The value of the coordinate t.
    pub fn root(&self) -> Fq {
        self.value(&FqPoly::variable(self.psi.field()))
    }

    /// The polynomial of degree below deg ψ that has this value.
    pub fn polynomial(&self, value: &Fq) -> FqPoly {
        unflatten(self.psi.field(), &zmatrix::apply(&value.coordinates(), &self.powers))
    }
}
