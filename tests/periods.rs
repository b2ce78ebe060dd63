//! Periods, the Abel–Jacobi map, and theta functions against integrals.

mod common;

use approx::assert_abs_diff_eq;
use common::*;
use fastrand::Rng;
use hhcert::{ComplexBall, Curve, ErrorKind, Method, Options, Point};

/// Gaussian elimination on augmented rows. Without pivoting, the diagonal is left with the pivots.
fn eliminate(mut rows: Vec<Vec<f64>>, pivoting: bool) -> Vec<Vec<f64>> {
    for j in 0..rows.len() {
        let best = (j..rows.len()).max_by(|a, b| rows[*a][j].abs().total_cmp(&rows[*b][j].abs())).unwrap();
        rows.swap(j, if pivoting { best } else { j });
        let pivot = rows[j].clone();
        for (_, row) in rows.iter_mut().enumerate().filter(|(i, _)| *i != j) {
            let factor = row[j] / pivot[j];
            row.iter_mut().zip(&pivot).for_each(|(x, p)| *x -= factor * p);
        }
    }
    rows
}

#[test]
fn the_two_methods_agree_place_by_place_and_tau_is_in_siegel_space() {
    let mut rng = Rng::with_seed(7);
    for case in 0..24 {
        let (field, generator) = [("Q", "1"), ("Q", "1"), ("Q", "1"), ("a^3 - 2", "a")][case % 4];
        let (curve, [p, q]) =
            Example::random(&mut rng, 1 + case % 3).on(field, &Change::random(&mut rng, generator)).unwrap();
        let sum = p.plus(&q.times(2)).unwrap();
        let [a, b] = [Method::Integrals, Method::Theta]
            .map(|method| hhcert::height(&sum, &Options::default().method(method)).unwrap());
        a.infinite_terms.iter().zip(&b.infinite_terms).for_each(|(a, b)| assert_equal(&a.value, &b.value));
        for tau in hhcert::period_matrices(&curve, &Options::default()).unwrap().into_iter().map(|periods| periods.tau)
        {
            for (i, j) in (0..tau.len()).flat_map(|i| (0..i).map(move |j| (i, j))) {
                assert_equal(&tau[i][j].re, &tau[j][i].re);
                assert_equal(&tau[i][j].im, &tau[j][i].im);
            }
            let pivots = eliminate(tau.iter().map(|row| row.iter().map(|z| z.im.to_f64()).collect()).collect(), false);
            assert!(pivots.iter().enumerate().all(|(i, row)| row[i] > 1e-6));
        }
    }
}

#[test]
fn the_real_period_does_not_depend_on_the_model() {
    let mut rng = Rng::with_seed(8);
    let period = |curve: Curve| hhcert::real_period(&curve, &Options::default()).unwrap();
    for case in 0..24 {
        let example = Example::random(&mut rng, 1 + case % 3);
        assert_equal(&period(example.plain().0), &period(example.on("Q", &Change::random(&mut rng, "1")).unwrap().0));
    }
    // Twice the lemniscate constant, for the two real components.
    assert_encloses(&period("x^3 - x".parse().unwrap()), "5.2441151085842396209296791797822388", 30);
}

#[test]
fn extreme_roots_lose_no_accuracy() {
    for (curve, text) in [
        ("((x - 1)^2 - 10^-200)*(x^3 + x + 3)*x + 10^-400", "[x, 10^-200]"),
        ("x*(x^2 + 10^200)*(x^3 + x + 3) + 10^-400", "[x, 10^-200]"),
        // From the point, two real branch points are at the same distance to 30 bits.
        ("x*(x - 1)*(x + 400000000050000000000)", "(-10^10, 200000000020000000000)"),
        ("-x*(x + 1)*(x - 400000000050000000000)", "(10^10, 200000000020000000000)"),
    ] {
        let p = point("Q", curve, text);
        assert_equal(&height(&p), &hhcert::height(&p, &Options::default().method(Method::Theta)).unwrap().height);
    }
}

#[test]
fn the_abel_jacobi_map_is_a_homomorphism() {
    let options = Options::default();
    for (curve, first, second) in [
        ("x^5 - x + 1", "(0, 1) + (1, 1)", "3*(-1, 1)"),
        ("x*(x^4 + 3)", "(0, 0) + (1, 2)", "2*(1, 2)"),
        ("x^6 + 2*x^3 + 12*x^2 + 12*x + 9", "(0, 3) - (1:1:0)", "(1:1:0) - (1:-1:0)"),
        ("x*(x^7 + x + 2)", "(0, 0) - (1:1:0)", "2*(1, 2) - 2*(1:1:0)"),
    ] {
        let p = point("Q", curve, first);
        let sum = p.plus(&Point::parse(p.curve(), second).unwrap()).unwrap();
        let periods = hhcert::period_matrices(p.curve(), &options).unwrap().remove(0).big_period_matrix;
        // The distance of the image from the lattice, in lattice coordinates.
        let distance = |point: &Point| {
            let image = hhcert::abel_jacobi(point, &options).unwrap().remove(0);
            let parts: [fn(&ComplexBall) -> f64; 2] = [|z| z.re.to_f64(), |z| z.im.to_f64()];
            let rows = periods
                .iter()
                .zip(&image)
                .flat_map(|(row, z)| parts.map(|part| row.iter().chain([z]).map(part).collect()))
                .collect();
            let coordinates = eliminate(rows, true).into_iter().enumerate().map(|(i, row)| row[row.len() - 1] / row[i]);
            coordinates.map(|x| (x - x.round()).abs()).fold(0.0, f64::max)
        };
        assert_abs_diff_eq!(distance(&sum.plus(&sum.reduced().unwrap().times(-1)).unwrap()), 0.0, epsilon = 1e-10);
        assert!(distance(&sum) > 0.01);
    }
}

#[test]
fn the_automatic_choice_agrees_where_it_takes_theta() {
    let (p, options) = (point("Q", "(x^2 + 3)*(x^3 + x + 1) + 4", "[x^2 + 3, 2]"), Options::default().digits(1250));
    let [a, b] = [Method::Auto, Method::Integrals]
        .map(|method| hhcert::height(&p, &options.clone().method(method)).unwrap().height);
    [&a, &b].into_iter().for_each(|ball| assert_narrow(ball, 1250));
    assert!(a.overlaps(&b));
}

#[test]
fn a_hopeless_theta_sum_is_refused() {
    let error =
        hhcert::height(&point("Q", "x^41 + 3", "(1, 2)"), &Options::default().method(Method::Theta)).unwrap_err();
    assert!(error.kind() == ErrorKind::Limit && error.to_string().contains("hours; use --method integrals"));
}
