//! Tests of each local inequality of `docs/height-bound.md` by itself. With `--nocapture` they print the slack.

use fastrand::Rng;
use rug::{Integer, Rational};

use super::bound::crude_factor;
use crate::{
    Curve, Monitor, Options, Point,
    archimedean::log_theta_bound,
    arith::{Complex, Real, isolate_roots, zmatrix},
    curve::{Mumford, Piece},
    field::Poly,
    finite::{Fibre, FormLattice, LOSS_UNITS, Model, Norms, height_on_model, specialisations},
    height::height,
    search::Ellipsoid,
};

const PREC: i64 = 100;

/// Y² = v² + U·w with the divisor (U, v), where the roots crowd together at p.
struct Sample {
    curve: Curve,
    divisor: Mumford,
    form: Vec<Integer>,
}

fn crowded_poly(rng: &mut Rng, p: i64, degree: usize) -> Poly {
    let small_multiple = |rng: &mut Rng| p.pow(rng.u32(..4)) * rng.i64(-2..3);
    let mut poly = Poly::constant(1);
    while poly.degree() < degree {
        let centred = Poly::linear(&(rng.i64(0..2) + small_multiple(rng)).into());
        let factor = centred.pow(rng.usize(1..=(degree - poly.degree()).min(3)));
        let leading = if rng.u8(..6) == 0 { p.pow(rng.u32(1..3)) } else { 1 };
        poly = &poly * &(&factor.scale(&leading.into()) + &Poly::constant(small_multiple(rng)));
    }
    poly
}

fn sample(rng: &mut Rng, p: i64) -> Sample {
    loop {
        let genus = rng.usize(1..=4);
        let degree = rng.usize(1..=genus);
        let u = crowded_poly(rng, p, degree);
        let [v_degree, w_degree] = [rng.usize(0..=genus + 1), 2 * genus + rng.usize(1..=2) - degree];
        let v = crowded_poly(rng, p, v_degree).scale(&p.pow(rng.u32(..3)).into());
        let w = crowded_poly(rng, p, w_degree).scale(&(p.pow(rng.u32(..4)) * rng.i64(1..4)).into());
        // The equation is y² = F/4, so that Y² = F.
        let f = (&(&v * &v) + &(&u * &w)).scale(&(1, 4).into());
        let Ok(curve) = Curve::over(&crate::Field::rationals(), f, Poly::default()) else { continue };
        let is_reduced = u.gcd(&u.derivative()).degree() == 0 && u.gcd(&v).degree() == 0;
        if curve.genus() == genus && is_reduced {
            let divisor = Mumford::new(u.monic(), &v);
            let primitive = divisor.u.scale(&divisor.u.denominator().into());
            let form = primitive.coefficients().iter().map(|c| c.as_rational().unwrap().numer().clone()).collect();
            return Sample { curve, divisor, form };
        }
    }
}

fn contains(lattice: &FormLattice, form: &[Integer]) -> bool {
    let enlarged = [&lattice.basis[..], &[form.to_vec()]].concat();
    zmatrix::hermite_form(&enlarged) == zmatrix::hermite_form(&lattice.basis)
}

/// Asserts that no slack is negative, and that the least is at most `sharpness`.
fn report(name: &str, mut slacks: Vec<f64>, sharpness: f64) {
    slacks.sort_by(f64::total_cmp);
    let exact = slacks.iter().filter(|slack| **slack < 1e-3).count();
    let (least, median, greatest) = (slacks[0], slacks[slacks.len() / 2], slacks[slacks.len() - 1]);
    println!(
        "{name}: {} cases, {exact} sharp; slack {least:.3}, median {median:.3}, at most {greatest:.3}",
        slacks.len()
    );
    assert!((0.0..=sharpness).contains(&least), "{name}: {least}");
}

#[test]
fn a_divisor_lies_in_a_lattice_whose_loss_covers_it_and_the_crude_loss_does_too() {
    let mut rng = Rng::with_seed(14);
    let monitor = Monitor::default();
    let (mut from_model, mut crude) = (Vec::new(), Vec::new());
    for p in [2, 3, 5].repeat(200) {
        let Sample { curve, divisor, form } = sample(&mut rng, p);
        let (cover, d) = (curve.cover(), divisor.degree());
        let prime = &cover.field.primes_above(&p.into())[0];

        // The true loss is k·c − λ(D).
        let fine = Model::new(cover, prime, std::slice::from_ref(&divisor), &monitor).unwrap();
        let lambda = height_on_model(&fine, &Fibre::new(&fine).unwrap(), &[0], &Norms::new(&divisor));
        let c = prime.valuation(&(&form[d]).into()).unwrap();
        let loss: Rational = (cover.genus + 1 - d) as i64 * c - lambda;

        let from_two = d as i64 * i64::from(p == 2);
        crude.push((crude_factor(d) * prime.valuation(&cover.discriminant()).unwrap() + from_two - &loss).to_f64());

        let model = Model::new(cover, prime, &[], &monitor).unwrap();
        let Some(all) = specialisations(&model, &Fibre::new(&model).unwrap(), d) else { continue };
        let holding = all.iter().filter(|one| contains(&FormLattice::with_orders(&model, &one.orders, d), &form));
        let allowed = holding.map(|one| one.loss).max().expect("the form is in some lattice");
        from_model.push((Rational::from((allowed, LOSS_UNITS)) - loss).to_f64());
    }
    assert!(from_model.len() > 550);
    report("finite", from_model, 0.0);
    report("crude", crude, 0.0);
}

/// The finite branch points, each with ½ log|F′|.
fn branch_points(curve: &Curve) -> Vec<(Complex, f64)> {
    let (cover, place) = (curve.cover(), &curve.field().embeddings().unwrap()[0]);
    let roots = isolate_roots(&|bits| place.apply_poly(&cover.branch, bits), PREC).unwrap();
    let derivative = place.apply_poly(&cover.branch.derivative(), PREC);
    roots.into_iter().map(|e| (e.clone(), log_abs(&e.evaluate(&derivative, PREC)) / 2.0)).collect()
}

fn log_abs(z: &Complex) -> f64 {
    z.abs(PREC).log(PREC).to_f64()
}

/// The greatest value, over the sets T of this size, of Σ_T term(e) + Σ_{pairs in T} log|e − e′|.
fn greatest_over_sets(points: &[(Complex, f64)], size: usize, term: impl Fn(&(Complex, f64)) -> f64) -> f64 {
    let mut greatest = f64::NEG_INFINITY;
    for mask in (0..1u32 << points.len()).filter(|mask| mask.count_ones() as usize == size) {
        let set: Vec<_> = points.iter().enumerate().filter(|(i, _)| mask >> i & 1 == 1).map(|(_, e)| e).collect();
        let mut value = 0.0;
        for (i, e) in set.iter().enumerate() {
            value += term(e) + set[..i].iter().map(|other| log_abs(&e.0.sub(&other.0, PREC))).sum::<f64>();
        }
        greatest = greatest.max(value);
    }
    greatest
}

#[test]
fn the_inequality_at_infinity_holds_and_its_ellipsoid_contains_the_form() {
    let mut rng = Rng::with_seed(15);
    let mut slacks = Vec::new();
    for _ in 0..150 {
        let Sample { curve, divisor, form } = sample(&mut rng, 2);
        let k = curve.genus() + 1 - divisor.degree();
        let u = curve.field().embeddings().unwrap()[0].apply_poly(&divisor.u, PREC);
        let term = |(e, half_log_derivative): &(Complex, f64)| log_abs(&e.evaluate(&u, PREC)) - half_log_derivative;
        let left = greatest_over_sets(&branch_points(&curve), k, term);

        let point = Point::new(&curve, [(1.into(), Piece::Affine(divisor.clone()))]).unwrap();
        let lambda = height(&point, &Options::default().digits(10)).unwrap().infinite_terms[0].value.to_f64();
        let right = lambda + log_theta_bound(curve.cover(), &Monitor::default()).unwrap().to_f64();
        slacks.push(right - left);

        let ellipsoid = Ellipsoid::bounding(curve.cover(), divisor.degree()).unwrap();
        let log_k = right + k as f64 * form[divisor.degree()].to_f64().ln();
        let value = zmatrix::transform_gram(&[form], &ellipsoid.gram).remove(0).remove(0);
        assert!(Real::from_integer(&value).log(PREC).less_than(&ellipsoid.log_bound(&Real::from_f64(log_k))));
    }
    report("infinite", slacks, 0.05);
}

/// At a sum of branch points λ has a closed form, and some theta constant is close to M.
#[test]
fn the_constant_is_nearly_attained_at_the_branch_points() {
    let mut rng = Rng::with_seed(16);
    let mut slacks = Vec::new();
    while slacks.len() < 60 {
        let curve = sample(&mut rng, 3).curve;
        if !curve.cover().has_odd_degree() {
            let left = greatest_over_sets(&branch_points(&curve), curve.genus() + 1, |e| -e.1);
            slacks.push(log_theta_bound(curve.cover(), &Monitor::default()).unwrap().to_f64() - left + 1e-6);
        }
    }
    assert!(slacks.iter().all(|slack| *slack < 2.0));
    report("branch points", slacks, 1e-3);
}
