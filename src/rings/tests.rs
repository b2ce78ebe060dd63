//! The fields against FLINT's, and the other operations against their definitions.

use rug::Integer;

use super::{
    binary_field::BinaryField,
    convolution::middle_product,
    extension_field::ExtensionField,
    field::{Field, FieldSize, words},
    galois_ring::GaloisRing,
    quadratic_field::QuadraticField,
    roots::{Roots, quadratic_roots},
    word_field::WordField,
};
use crate::{
    Monitor,
    arith::{FiniteField, Fq, FqPoly, Stream},
};

/// The field of pⁿ elements, with a random modulus.
pub fn random_field(rng: &mut fastrand::Rng, p: u64, n: usize) -> FiniteField {
    let prime_field = FiniteField::prime(&p.into());
    if n == 1 {
        return prime_field;
    }
    loop {
        let mut m: Vec<Integer> = (0..n).map(|_| rng.u64(..p).into()).collect();
        m.push(1.into());
        if FqPoly::from_integers(&prime_field, &m).is_irreducible() {
            return FiniteField::new(&p.into(), &m);
        }
    }
}

fn compare<F: Field>(k: &F, flint: &FiniteField) {
    let in_flint = |a: &F::Element| -> Fq {
        let coordinates: Vec<Integer> = k.digits(a).into_iter().map(Integer::from).collect();
        flint.element(&coordinates)
    };
    let FieldSize { p, n } = k.size();
    let mut stream = Stream::default();
    let mut elements = vec![F::Element::default(), k.one(), k.element(&vec![p - 1; n as usize])];
    elements.extend((0..4).map(|_| k.random(&mut stream)));
    assert_eq!(in_flint(&k.integer(&Integer::from(-7))), flint.integer(-7));
    for a in &elements {
        assert_eq!(k.inverse(a).map(|inverse| k.mul(a, &inverse) == k.one()), (!k.is_zero(a)).then_some(true));
        for b in &elements {
            assert!(k.add(a, b) == k.element(&words(&in_flint(a).add(&in_flint(b)).coordinates())));
            assert!(k.mul(a, b) == k.element(&words(&in_flint(a).mul(&in_flint(b)).coordinates())));
            assert!(k.add(&k.sub(a, b), b) == *a);
        }
        let c = k.random(&mut stream);
        let count = FqPoly::new(flint, &[in_flint(&c).neg(), in_flint(a), flint.integer(1)]).roots().len();
        match quadratic_roots(k, a, &c, &mut stream) {
            Roots::Two(y) => assert!(count == 2 && k.mul(&y, &k.add(&y, a)) == c),
            Roots::Double => assert_eq!(count, 1),
            Roots::Conjugate => assert_eq!(count, 0),
        }
    }
}

#[test]
fn the_fields_agree_with_flint_up_to_their_largest_sizes() {
    let mut rng = fastrand::Rng::with_seed(1);
    for p in [2, 3, 65_537, u64::MAX - 58] {
        compare(&WordField { p }, &random_field(&mut rng, p, 1));
    }
    for p in [3, 4_294_967_291] {
        let flint = random_field(&mut rng, p, 2);
        compare(&QuadraticField::new(p, &words(&flint.modulus())), &flint);
    }
    for n in [2, 7, 63, 64] {
        let flint = random_field(&mut rng, 2, n);
        compare(&BinaryField::new(&words(&flint.modulus())), &flint);
    }
    for (p, n) in [(3, 3), (3, 40), (5, 27), (7, 8), (17, 9), (257, 7), (65_521, 4), (2_642_239, 3)] {
        let flint = random_field(&mut rng, p, n);
        compare(&ExtensionField::new(p, &words(&flint.modulus())), &flint);
    }
}

#[test]
fn the_lift_of_frobenius_is_an_automorphism_of_order_n() {
    let mut rng = fastrand::Rng::with_seed(2);
    for (p, n, precision) in [(2, 9, 58), (3, 5, 7), (524_287, 2, 3)] {
        let flint = random_field(&mut rng, p, n);
        let ring = GaloisRing::new(FieldSize::of(&flint).unwrap(), &words(&flint.modulus()), precision);
        let [a, b] = [(); 2].map(|_| (0..n).map(|_| rng.u64(..ring.modulus)).collect());
        assert_eq!(ring.conjugate(&ring.mul(&a, &b)), ring.mul(&ring.conjugate(&a), &ring.conjugate(&b)));
        assert_eq!(ring.mul(&a, &ring.inverse(&a)), ring.constant(1));
        let mut conjugate = a.clone();
        for i in 1..=n {
            conjugate = ring.conjugate(&conjugate);
            assert_eq!(conjugate == a, i == n);
        }
    }
}

#[test]
fn a_middle_product_is_the_sum_that_defines_it() {
    let mut rng = fastrand::Rng::with_seed(3);
    for (p, d, count) in [(2_147_483_647, 100, 256), (2_147_483_647, 0, 1), (101, 7, 33)] {
        let rows: Vec<[u32; 2]> = (0..=d).map(|_| [p - 1, rng.u32(..p)]).collect();
        let numbers: Vec<u32> = (0..count).map(|_| p - 1 - rng.u32(..50)).collect();
        let sums = middle_product(&rows, &numbers, p, &Monitor::default()).unwrap();
        assert_eq!(sums.len(), count - d);
        for k in d..count {
            for entry in 0..2 {
                let sum: u128 = (0..=d).map(|i| u128::from(rows[i][entry]) * u128::from(numbers[k - i])).sum();
                assert_eq!(u128::from(sums[k - d][entry]), sum % u128::from(p));
            }
        }
    }
}
