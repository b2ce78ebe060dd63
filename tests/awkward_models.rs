//! Heights, conductors and periods do not depend on the model, however awkward it is.
//!
//! The seed is fixed. `HHCERT_PROPERTY_SCALE=100` runs a hundred times as many cases.

mod common;

use common::*;
use hhcert::{Ball, Curve, ErrorKind, Field, Integer, Options, Point};
use proptest::{
    collection::vec,
    prelude::*,
    test_runner::{Config, RngSeed},
};

fn config(cases: u32) -> Config {
    let scale = std::env::var("HHCERT_PROPERTY_SCALE").map_or(1, |scale| scale.parse().unwrap());
    Config {
        cases: cases * scale,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        max_shrink_iters: 200,
        ..Config::default()
    }
}

/// Y² = v² + u·w, with the divisor (u, v). The three are binary forms, as ascending coefficients.
#[derive(Clone, Debug)]
struct Forms {
    u: Vec<String>,
    v: Vec<String>,
    w: Vec<String>,
}

fn small_form(degree: usize) -> impl Strategy<Value = Vec<String>> + use<> {
    vec((-4..=4i32).prop_map(|c| c.to_string()), degree + 1)
}

/// Genus 1 to 3, with a divisor of degree up to g + 3.
fn small_forms() -> impl Strategy<Value = Forms> {
    let degrees = (1..=3usize).prop_flat_map(|g| (Just(g), 1..=g + 3));
    let forms = degrees.prop_flat_map(|(g, d)| (small_form(d), small_form(g + 1), small_form(2 * g + 2 - d)));
    forms.prop_map(|(u, v, w)| Forms { u, v, w })
}

/// As [`small_forms`], with two roots of F, or two conjugate pairs, 10^−e apart in any direction.
fn clustered_forms() -> impl Strategy<Value = Forms> {
    // F = v² + u·w, where v and u share the factor q up to 10^−e and w has it exactly.
    (-2..=2i32, -2..=3i32, 3..40u32, vec(-3..=3i32, 2), small_form(1), small_form(2)).prop_map(
        |(b, c, e, shift, l, m)| {
            let u = vec![format!("{c} + ({})/100^{e}", shift[0]), format!("{b} + ({})/100^{e}", shift[1]), "1".into()];
            let q = [c, b, 1].map(|n| n.to_string());
            Forms { u, v: product(&q, &l), w: product(&q, &m) }
        },
    )
}

fn product(a: &[String], b: &[String]) -> Vec<String> {
    let mut product = vec!["0".to_owned(); a.len() + b.len() - 1];
    for (i, x) in a.iter().enumerate() {
        for (j, y) in b.iter().enumerate() {
            product[i + j] += &format!(" + ({x})*({y})");
        }
    }
    product
}

/// A product of primes of 11 to 60 bits, some repeated.
#[derive(Clone, Debug)]
struct Smooth {
    powers: Vec<(Integer, u32)>,
}

impl Smooth {
    fn text(&self) -> String {
        let powers: Vec<String> = self.powers.iter().map(|(p, n)| format!("{p}^{n}")).collect();
        format!("({})", powers.join("*"))
    }

    fn primes(&self) -> Vec<Integer> {
        self.powers.iter().map(|(p, _)| p.clone()).collect()
    }
}

fn smooth() -> impl Strategy<Value = Smooth> {
    let power = |bits: std::ops::RangeInclusive<u32>| {
        (bits, any::<u64>(), 1..=3u32)
            .prop_map(|(bits, seed, n)| (Integer::from((1 << (bits - 1)) + seed % (1 << (bits - 1))).next_prime(), n))
    };
    (vec(power(11..=24), 1..4), power(11..=60)).prop_map(|(mut powers, large)| {
        powers.push(large);
        powers.sort();
        powers.dedup_by(|a, b| a.0 == b.0);
        Smooth { powers }
    })
}

/// A change of model, with the primes that it involves.
#[derive(Clone, Debug)]
struct Awkward {
    /// x is (αX + β)/(γX + δ).
    matrix: [String; 4],
    /// The factor by which y is multiplied.
    scale: String,
    primes: Vec<Integer>,
}

impl Awkward {
    fn new(matrix: [&str; 4], scale: &str, primes: Vec<Integer>) -> Self {
        Self { matrix: matrix.map(|entry| format!("({entry})")), scale: format!("({scale})"), primes }
    }

    fn identity() -> Self {
        Self::new(["1", "0", "0", "1"], "1", Vec::new())
    }

    /// The form with these coefficients, in the new coordinate.
    fn apply(&self, form: &[String]) -> String {
        let [alpha, beta, gamma, delta] = &self.matrix;
        let degree = form.len() - 1;
        let term = |(i, c)| format!("({c})*({alpha}*x + {beta})^{i}*({gamma}*x + {delta})^{}", degree - i);
        format!("({})", form.iter().enumerate().map(term).collect::<Vec<_>>().join(" + "))
    }
}

/// `unit` is 1, or the field's generator. Scales go up to 10^±`e`.
fn awkward(unit: &'static str, e: i32) -> impl Strategy<Value = Awkward> {
    let repeated_primes = (smooth(), -1..=1i32, -1..=1i32).prop_map(move |(n, in_x, in_y)| {
        let in_y = if in_x == 0 && in_y == 0 { 1 } else { in_y };
        Awkward::new([&format!("{}^({in_x})", n.text()), unit, "0", "1"], &format!("{}^({in_y})", n.text()), n.primes())
    });
    let scales = (-e..=e, -e..=e, -2..=2i32).prop_map(move |(in_x, in_y, shift)| {
        let matrix = [&format!("{unit}*10^({in_x})"), &shift.to_string(), "0", "1"];
        Awkward::new(matrix, &format!("10^({in_y})"), Vec::new())
    });
    let far_away = (1..=e / 2, 0..=1i32).prop_map(move |(e, gamma)| {
        Awkward::new(
            [&format!("1 + {gamma}*{unit}*10^{e}"), &format!("{unit}*10^{e}"), &gamma.to_string(), "1"],
            "1",
            Vec::new(),
        )
    });
    let nearly_singular = (1..=e / 2, -3..=3i32, -3..=3i32).prop_map(move |(e, beta, gamma)| {
        let alpha = format!("({beta})*({gamma}) + {unit}/10^{e}");
        Awkward::new([&alpha, &beta.to_string(), &gamma.to_string(), "1"], "1", Vec::new())
    });
    prop_oneof![repeated_primes, scales, far_away, nearly_singular]
}

impl Forms {
    fn genus(&self) -> usize {
        self.v.len() - 2
    }

    fn curve(&self, field: &Field, change: &Awkward) -> Option<Curve> {
        let [u, v, w] = [&self.u, &self.v, &self.w].map(|form| change.apply(form));
        let curve = Curve::parse(field, &format!("({}*y)^2 = {v}^2 + {u}*{w}", change.scale)).ok()?;
        (curve.genus() == self.genus()).then_some(curve)
    }

    /// `None` if the curve is singular, or the divisor is no divisor of the degree of u.
    fn point(&self, field: &Field, change: &Awkward) -> Option<Point> {
        let [u, v] = [&self.u, &self.v].map(|form| change.apply(form));
        Point::parse(&self.curve(field, change)?, &format!("({u}, {v}/{}, {})", change.scale, self.u.len() - 1)).ok()
    }
}

/// Runs a computation, and gives it the primes only if it cannot find them.
fn with_primes<T>(primes: &[Integer], compute: impl Fn(&Options) -> hhcert::Result<T>) -> T {
    match compute(&Options::default()) {
        Err(error) if error.kind() == ErrorKind::Factoring => {
            compute(&Options::default().known_primes(primes.to_vec())).unwrap()
        }
        result => result.unwrap(),
    }
}

fn height_on(point: &Point, change: &Awkward) -> Ball {
    with_primes(&change.primes, |options| hhcert::height(point, options)).height
}

fn compare_heights(forms: &Forms, plain_field: &Field, field: &Field, change: &Awkward) -> Result<(), TestCaseError> {
    let (Some(plain), Some(moved)) = (forms.point(plain_field, &Awkward::identity()), forms.point(field, change))
    else {
        return Err(TestCaseError::reject("a singular curve"));
    };
    // With a field or a cluster the primes are given, since failing to find them takes many seconds.
    let is_plain = field.degree() == 1 && plain.to_string().len() < 60 && plain.curve().to_string().len() < 100;
    let on_moved = if is_plain {
        height_on(&moved, change)
    } else {
        match hhcert::height(&moved, &Options::default().known_primes(change.primes.clone())) {
            Err(error) if error.kind() == ErrorKind::Factoring => return Err(TestCaseError::reject("a large witness")),
            result => result.unwrap().height,
        }
    };
    assert_equal(&height(&plain), &on_moved);
    Ok(())
}

fn compare_periods(plain: &Curve, moved: &Curve, change: &Awkward) {
    let [a, b] = [plain, moved].map(|curve| with_primes(&change.primes, |options| hhcert::real_period(curve, options)));
    assert!(a.radius() * Integer::from(Integer::u_pow_u(10, 25)) < a.midpoint(), "{a} is too wide");
    assert_equal(&a, &b);
}

fn conductor(curve: &Curve, primes: &[Integer]) -> Integer {
    with_primes(primes, |options| hhcert::bad_reduction(curve, &options.clone().count_limit(0))).conductor
}

proptest! {
    #![proptest_config(config(40))]

    #[test]
    fn heights_agree(forms in small_forms(), change in awkward("1", 100)) {
        compare_heights(&forms, &Field::rationals(), &Field::rationals(), &change)?;
    }

    #[test]
    fn conductors_and_periods_agree(forms in small_forms(), change in awkward("1", 100)) {
        let field = Field::rationals();
        let (Some(plain), Some(moved)) = (forms.curve(&field, &Awkward::identity()), forms.curve(&field, &change)) else {
            return Err(TestCaseError::reject("a singular curve"));
        };
        prop_assert_eq!(conductor(&plain, &[]), conductor(&moved, &change.primes));
        compare_periods(&plain, &moved, &change);
    }
}

proptest! {
    #![proptest_config(config(8))]

    #[test]
    fn heights_agree_over_number_fields(
        forms in small_forms(),
        field in prop::sample::select(&["a^2 + 1", "a^2 - 10", "2*a^2 + a + 5", "a^3 - 2", "a^2 - 2*a + 1 + 1/10^12"][..]),
        change in awkward("a", 20),
    ) {
        compare_heights(&forms, &Field::rationals(), &field.parse().unwrap(), &change)?;
    }

    #[test]
    fn heights_and_periods_agree_on_clusters(forms in clustered_forms(), change in awkward("1", 30)) {
        let field = Field::rationals();
        compare_heights(&forms, &field, &field, &change)?;
        let [plain, moved] = [&Awkward::identity(), &change].map(|change| forms.curve(&field, change).unwrap());
        compare_periods(&plain, &moved, &change);
    }

    /// A twist by N ≡ 1 mod 4 is unramified away from N, and totally additive at each good prime of odd exponent.
    #[test]
    fn a_twist_has_the_predicted_conductor(forms in small_forms(), n in smooth()) {
        let Some(plain) = forms.curve(&Field::rationals(), &Awkward::identity()) else {
            return Err(TestCaseError::reject("a singular curve"));
        };
        let bad = hhcert::bad_reduction(&plain, &Options::default().count_limit(0)).unwrap();
        prop_assume!(bad.primes.iter().all(|data| !n.primes().contains(&data.p)));
        let squarefree: Integer = n.powers.iter().filter(|(_, n)| n % 2 == 1).map(|(p, _)| p).product();
        let sign = if squarefree.mod_u(4) == 1 { 1 } else { -1 };
        let twist: Curve = format!("({sign})*{}*({})", n.text(), plain.polynomials()[0]).parse().unwrap();
        let expected: Integer = std::iter::repeat_n(&squarefree, 2 * forms.genus()).product();
        prop_assert_eq!(conductor(&twist, &n.primes()), expected * bad.conductor);
    }
}
