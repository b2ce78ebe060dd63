//! A search for small divisors over a number field. It claims nothing.
//!
//! The forms U have an integer leading coefficient, and the others in a box of Z[a]. Primes of degree 1 rule out
//! nearly all. For the rest, the square root of F modulo U is lifted p-adically, guessed, and checked exactly.

use rayon::prelude::*;
use rug::{Integer, ops::Pow};

use crate::{
    Curve, Monitor, Point, Result,
    arith::{FiniteField, FqPoly, next_prime, word::gcd},
    curve::{Mumford, Piece},
    field::{Element, Poly},
    group::square_root,
    jacobian::{Place, PrimeField, PrimePower},
    rings::{Coefficients, Polynomials},
    search::Residues,
};

/// So many primes above this one test each form.
const TESTS: usize = 28;
const LEAST_PRIME: u64 = 40;
const SECONDS_FOR_A_FORM: f64 = 1.5e-7;
/// Of the forms that pass, only so many of the smallest are tried for each second of the search.
const SURVIVORS_IN_A_SECOND: f64 = 2000.0;
const LEAST_SURVIVORS: usize = 30;
/// The bits that are allowed for each coordinate of v, besides those of F.
const ORDINATE_BITS: u32 = 80;

/// One prime that tests forms.
struct Test {
    place: Place,
    residues: Residues,
    /// The residues of 1, a, a², ….
    powers: Vec<i64>,
}

/// A form: its leading coefficient, and the coordinates of the others in ascending order.
struct Form {
    leading: i64,
    coordinates: Vec<i64>,
}

struct Search<'a> {
    curve: &'a Curve,
    degree: usize,
    tests: Vec<Test>,
}

/// Closed points of this degree, each less half its degree times the poles of x, the smallest first.
pub fn small_points(curve: &Curve, degree: usize, seconds: f64, monitor: &Monitor) -> Result<Vec<Point>> {
    let search = Search { curve, degree, tests: tests(curve) };
    let dimension = degree * curve.field().degree();
    let count = |radius: i64| radius as f64 * ((2 * radius + 1) as f64).powi(dimension as i32);
    let radius = (1..).take_while(|radius| count(*radius) * SECONDS_FOR_A_FORM <= seconds).last().unwrap_or(0);

    let with_leading = |leading: i64| search.survivors(leading, dimension, radius, monitor);
    let found: Vec<Vec<Form>> = (1..radius + 1).into_par_iter().map(with_leading).collect::<Result<_>>()?;
    let mut forms: Vec<Form> = found.into_iter().flatten().collect();
    forms.sort_by_key(|form| form.leading + form.coordinates.iter().map(|c| c.abs()).sum::<i64>());
    forms.truncate(LEAST_SURVIVORS.max((SURVIVORS_IN_A_SECOND * seconds) as usize));

    let mut pieces: Vec<Piece> = forms.par_iter().filter_map(|form| search.divisor(form)).map(Piece::Affine).collect();
    if degree == 1 && !curve.cover().has_odd_degree() {
        pieces.splice(..0, square_root(curve.field(), &curve.cover().value_at_infinity()).map(Piece::Infinite));
    }
    pieces.into_iter().map(|piece| Point::new(curve, [(1.into(), piece)])).collect()
}

fn tests(curve: &Curve) -> Vec<Test> {
    let (field, cover) = (curve.field(), curve.cover());
    let mut tests = Vec::new();
    let mut p = LEAST_PRIME;
    while tests.len() < TESTS {
        p = next_prime(p);
        for place in Place::above(field, p as u32) {
            let residue = place.modulo_p();
            let (Some(branch), Some(a)) = (residue.poly(&cover.branch), residue.number(&field.generator())) else {
                continue;
            };
            let mut form: Vec<Integer> = branch.iter().map(|c| Integer::from(*c)).collect();
            form.resize(cover.form_degree() + 1, Integer::new());
            let powers = std::iter::successors(Some(1), |power| Some(power * i64::from(a) % p as i64));
            tests.push(Test {
                place,
                residues: Residues::new(&form, p),
                powers: powers.take(field.degree()).collect(),
            });
        }
    }
    tests
}

impl Test {
    fn reduce(&self, form: &Form) -> Coefficients<PrimeField> {
        let p = i64::from(self.place.p);
        let mut reduced = Coefficients::<PrimeField>::new();
        for coordinates in form.coordinates.chunks(self.powers.len()) {
            let sum: i64 = coordinates.iter().zip(&self.powers).map(|(c, power)| c * power).sum();
            reduced.push(sum.rem_euclid(p) as u32);
        }
        reduced.push((form.leading % p) as u32);
        reduced
    }
}

impl Search<'_> {
    fn survivors(&self, leading: i64, dimension: usize, radius: i64, monitor: &Monitor) -> Result<Vec<Form>> {
        let mut form = Form { leading, coordinates: vec![-radius; dimension] };
        let mut survivors = Vec::new();
        loop {
            monitor.proceed()?;
            if self.passes(&form) {
                survivors.push(Form { leading, coordinates: form.coordinates.clone() });
            }
            // The next form, as on an odometer.
            let Some(position) = form.coordinates.iter().position(|c| *c < radius) else { return Ok(survivors) };
            form.coordinates[..position].fill(-radius);
            form.coordinates[position] += 1;
        }
    }

    fn passes(&self, form: &Form) -> bool {
        let tests = || self.tests.iter().map(|test| (&test.residues, test.reduce(form)));
        tests().all(|(residues, u)| residues.has_square_norm(&u))
            && form.coordinates.iter().fold(form.leading as u64, |divisor, c| gcd(divisor, c.unsigned_abs())) == 1
            && (self.degree == 1 || tests().all(|(residues, u)| !residues.has_simple_inert_root(&u)))
            && (self.degree == 1 || tests().any(|(residues, u)| !residues.has_root(&u)))
    }

    fn divisor(&self, form: &Form) -> Option<Mumford> {
        let field = self.curve.field();
        let number = |coordinates: &[i64]| field.element(&coordinates.iter().map(|c| (*c).into()).collect::<Vec<_>>());
        let mut coefficients: Vec<Element> = form.coordinates.chunks(field.degree()).map(number).collect();
        coefficients.push(form.leading.into());
        let u = Poly::new(coefficients).monic();
        let f = self.curve.cover().branch.remainder(&u);
        let v = match self.degree {
            _ if f.is_zero() => f,
            1 => Poly::constant(square_root(field, &f.coefficient(0))?),
            _ => self.square_root_modulo(&f, &u)?,
        };
        Some(Mumford::new(u, &v)).filter(|divisor| divisor.lies_on(self.curve.cover()))
    }

    /// A guess, from a prime where u is irreducible, so that the root is unique up to sign.
    fn square_root_modulo(&self, f: &Poly, u: &Poly) -> Option<Poly> {
        let field = self.curve.field();
        let (place, mut v) = self.tests.iter().find_map(|test| Some((test.place, root_modulo_p(test.place, f, u)?)))?;
        let bits = (field.degree() as u32 + 1) * (ORDINATE_BITS + f.bits());
        let digits = bits / place.p.ilog2() + 1;
        let residue = place.modulo_power(field, PrimePower { modulus: Integer::from(place.p).pow(digits) });
        let (k, f, u) = (&residue.ring, residue.poly(f)?, residue.poly(u)?);
        for _ in 0..=digits.ilog2() {
            // Newton's method.
            let defect = k.remainder(&k.difference(&f, &k.product(&v, &v)), &u);
            v = k.sum(&v, &k.product_mod(&defect, &k.inverse_mod(&k.sum(&v, &v), &u)?, &u));
        }
        residue.guess_poly(field, &v)
    }
}

/// A non-zero square root of f modulo u and a prime, if u is irreducible there.
fn root_modulo_p(place: Place, f: &Poly, u: &Poly) -> Option<Coefficients<PrimePower>> {
    let residue = place.modulo_p();
    let widened = |poly: &Poly| Some(residue.poly(poly)?.iter().map(|c| Integer::from(*c)).collect::<Vec<_>>());
    let (f, u) = (widened(f)?, widened(u)?);
    if !FqPoly::from_integers(&FiniteField::prime(&place.p.into()), &u).is_irreducible() {
        return None;
    }
    let extension = FiniteField::new(&place.p.into(), &u);
    let equation = FqPoly::new(&extension, &[extension.element(&f).neg(), extension.integer(0), extension.integer(1)]);
    let root = equation.roots().into_iter().find(|root| !root.is_zero())?;
    Some(root.coordinates().into())
}
