//! The residue field k[t]/(ψ) of a closed point of a line over a finite field k.
//!
//! A [`FiniteField`] is F_p[z] modulo one polynomial, and never a tower. So this finds an element z
//! that generates k[t]/(ψ) over F_p, and changes between the basis of its powers and the *tower basis*:
//! the products of the powers of t with the basis of k.

use rug::Integer;

use crate::arith::{
    FiniteField, Fq, FqPoly, Stream,
    zmatrix::{self, Rows},
};

/// k[t]/(ψ) as a field of its own, with the maps to and from polynomials over k.
pub struct Extension {
    pub field: FiniteField,
    psi: FqPoly,
    /// Row i is zⁱ in the tower basis.
    to_tower: Rows,
    /// The inverse matrix.
    from_tower: Rows,
}

impl Extension {
    pub fn new(psi: &FqPoly) -> Self {
        let p = psi.field().characteristic();
        let mut to_tower = powers_of_a_generator(psi);
        let top_power = to_tower.pop().expect("the degree is positive");
        let from_tower = zmatrix::inverse_mod(&to_tower, p);

        // If zⁿ = Σ cᵢzⁱ, the minimal polynomial is zⁿ − Σ cᵢzⁱ.
        let c = zmatrix::apply(&top_power, &from_tower);
        let mut modulus: Vec<Integer> = c.into_iter().map(|c| -c).collect();
        modulus.push(Integer::from(1));
        let field = FiniteField::new(p, &zmatrix::reduce(modulus, p));
        Self { field, psi: psi.clone(), to_tower, from_tower }
    }

    /// The value of a polynomial at the point.
    pub fn value(&self, poly: &FqPoly) -> Fq {
        let in_tower = tower_coordinates(&poly.rem(&self.psi), &self.psi);
        self.field.element(&zmatrix::apply(&in_tower, &self.from_tower))
    }

    /// The value of the coordinate t.
    pub fn root(&self) -> Fq {
        self.value(&FqPoly::variable(self.psi.field()))
    }

    /// The polynomial of degree below deg ψ that has this value.
    pub fn polynomial(&self, value: &Fq) -> FqPoly {
        let in_tower = zmatrix::apply(&value.coordinates(), &self.to_tower);
        from_tower_coordinates(self.psi.field(), &in_tower)
    }
}

/// The coordinates in the tower basis of a polynomial of degree below deg ψ.
fn tower_coordinates(poly: &FqPoly, psi: &FqPoly) -> Vec<Integer> {
    (0..psi.degree()).flat_map(|i| poly.coefficient(i).coordinates()).collect()
}

fn from_tower_coordinates(k: &FiniteField, coordinates: &[Integer]) -> FqPoly {
    let coefficients: Vec<Fq> = coordinates.chunks(k.degree()).map(|chunk| k.element(chunk)).collect();
    FqPoly::new(k, &coefficients)
}

/// 1, z, …, zⁿ in the tower basis, for a generator z, where n is the degree over F_p.
///
/// It tries t, and then pseudo-random elements.
fn powers_of_a_generator(psi: &FqPoly) -> Rows {
    let k = psi.field();
    let n = k.degree() * psi.degree();
    let mut stream = Stream::default();
    // The attempt with t takes its n words from the stream like any other.
    random_coordinates(&mut stream, n);
    let mut z = FqPoly::variable(k);
    loop {
        let powers = powers_up_to(n, &z, psi);
        let rank = zmatrix::echelon_form(&powers[..n], k.characteristic()).len();
        if rank == n {
            return powers;
        }
        z = from_tower_coordinates(k, &random_coordinates(&mut stream, n));
    }
}

fn random_coordinates(stream: &mut Stream, n: usize) -> Vec<Integer> {
    (0..n).map(|_| Integer::from(stream.next_word())).collect()
}

/// 1, z, …, zⁿ modulo ψ, in the tower basis.
fn powers_up_to(n: usize, z: &FqPoly, psi: &FqPoly) -> Rows {
    let mut power = FqPoly::constant(&psi.field().integer(1));
    let mut rows = vec![tower_coordinates(&power, psi)];
    for _ in 0..n {
        power = power.mul(z).rem(psi);
        rows.push(tower_coordinates(&power, psi));
    }
    rows
}
