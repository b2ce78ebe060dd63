//! Periods, the Abel–Jacobi map, and theta functions against integrals.

mod common;

use std::{
    sync::{Arc, Mutex, mpsc},
    time::{Duration, Instant},
};

use approx::assert_abs_diff_eq;
use common::*;
use fastrand::Rng;
use hhcert::{Curve, ErrorKind, Method, Monitor, Options, PeriodMatrix, Point, Rational, Remedy, Stage};

/// Subtracts multiples of row j from the other rows, to clear column j.
fn clear_column(rows: &mut [Vec<Rational>], j: usize) {
    let pivot_row = rows[j].clone();
    for (i, row) in rows.iter_mut().enumerate() {
        if i == j {
            continue;
        }
        let factor = row[j].clone() / &pivot_row[j];
        for (entry, above) in row.iter_mut().zip(&pivot_row) {
            *entry -= factor.clone() * above;
        }
    }
}

/// That τ is symmetric, and the pivots of its imaginary part are positive.
fn assert_in_siegel_space(periods: &PeriodMatrix) {
    let tau = &periods.tau;
    for (i, row) in tau.iter().enumerate() {
        for (j, entry) in row.iter().enumerate() {
            assert_equal(&entry.re, &tau[j][i].re);
            assert_equal(&entry.im, &tau[j][i].im);
        }
    }
    let mut rows: Vec<Vec<Rational>> = tau.iter().map(|row| row.iter().map(|z| z.im.midpoint()).collect()).collect();
    for j in 0..rows.len() {
        assert!(rows[j][j] > 1e-6);
        clear_column(&mut rows, j);
    }
}

/// The distance of a point's image from the periods at the first embedding, in their coordinates.
fn distance_from_lattice(point: &Point, periods: &PeriodMatrix, options: &Options) -> f64 {
    let image = hhcert::abel_jacobi(point, options).unwrap().remove(0);
    let mut rows: Vec<Vec<Rational>> = Vec::new();
    for (of_form, z) in periods.big_period_matrix.iter().zip(&image) {
        rows.push(of_form.iter().chain([z]).map(|entry| entry.re.midpoint()).collect());
        rows.push(of_form.iter().chain([z]).map(|entry| entry.im.midpoint()).collect());
    }
    let size = rows.len();
    for j in 0..size {
        let pivot = (j..size).find(|i| rows[*i][j] != 0).unwrap();
        rows.swap(j, pivot);
        clear_column(&mut rows, j);
    }
    let mut distance: f64 = 0.0;
    for (i, row) in rows.iter().enumerate() {
        let coordinate = row[size].clone() / &row[i];
        distance = distance.max((coordinate.clone().round() - coordinate).to_f64().abs());
    }
    distance
}

/// The point less its reduced form: a principal divisor.
fn principal_part(point: &Point) -> Point {
    point.plus(&point.reduced().unwrap().times(-1)).unwrap()
}

/// The height, which both methods must agree on at each infinite place.
fn height_by_both_methods(point: &Point) -> hhcert::Ball {
    let by_integrals = hhcert::height(point, &Options::default().method(Method::Integrals)).unwrap();
    let by_theta = hhcert::height(point, &Options::default().method(Method::Theta)).unwrap();
    for (a, b) in by_integrals.infinite_terms.iter().zip(&by_theta.infinite_terms) {
        assert_equal(&a.value, &b.value);
    }
    assert_equal(&by_integrals.height, &by_theta.height);
    by_integrals.height
}

#[test]
fn the_two_methods_agree_place_by_place_and_tau_is_in_siegel_space() {
    let mut rng = Rng::with_seed(7);
    for case in 0..24 {
        let (field, generator) = [("Q", "1"), ("Q", "1"), ("Q", "1"), ("a^3 - 2", "a")][case % 4];
        let (curve, [p, q]) =
            Example::random(&mut rng, 1 + case % 3).on(field, &Change::random(&mut rng, generator)).unwrap();
        height_by_both_methods(&p.plus(&q.times(2)).unwrap());
        for periods in hhcert::period_matrices(&curve, &Options::default()).unwrap() {
            assert_in_siegel_space(&periods);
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
        height_by_both_methods(&point("Q", curve, text));
    }
}

#[test]
fn conjugate_roots_of_any_size_are_paired_rightly() {
    for scale in ["1", "10^50", "10^-50", "10^55", "10^400", "10^-400"] {
        let x = format!("({scale}*x)");
        let u = format!("({x}^4 - 3*{x}^3 + {x}^2 + 2*{x} + 2)");
        let p = point("Q", &format!("y^2 = (2 - 3*{x})^2 - {u}*({x}^2 + 3)"), &format!("[{u}/({scale})^4, 2 - 3*{x}]"));
        assert_encloses(&height_by_both_methods(&p), "3.5358080391270744978", 30);
    }
}

#[test]
fn a_cluster_at_a_right_angle_to_an_edge_is_decided() {
    let curve: Curve = "y^2 = ((x^2 + 1)^2 + x/10^32)*(1 - x)".parse().unwrap();
    let period = hhcert::real_period(&curve, &Options::default()).unwrap();
    assert_encloses(&period, "0.000000000000000000009072788453", 30);

    for text in [
        "((x^2 + 1)^2 + x/10^200)*(1 - x)",
        // From afar, 0 and ±i tie to twice as many bits as the ratio of the scales has.
        "x*(x^2 + 1)*(x - 10^100)*(x + 3*10^100)",
        "(x^2 + 1)*(x^2 + 4)*(x - 10^100)",
        // Nearly on one circle, and nearly on one line.
        "x^6 - 1 + x/10^100",
        "(x^2 - 1)*(x^2 - 9)*(x^2 + 1/10^100)",
    ] {
        assert_in_siegel_space(&hhcert::period_matrices(&text.parse().unwrap(), &Options::default()).unwrap()[0]);
    }
}

/// Maps x = (αX + β)/(γX + δ) that are badly conditioned by the factor 10^`e`.
fn awkward_changes(e: u32) -> Vec<Change> {
    let big = format!("10^{e}");
    let nearly_one = format!("(1 + 1/{big})");
    let matrices = [
        // All roots tiny, all huge, and all in one cluster.
        [&big, "0", "0", "1"],
        ["1", "0", "0", &big],
        [&big, &big, "0", "1"],
        // Nearly singular.
        ["1", "1", "1", &nearly_one],
        // One point of the line goes very far away.
        ["0", "1", "1", &format!("(1/{big})")],
        ["1", "0", &nearly_one, "1"],
    ]
    .map(|matrix| matrix.map(String::from));
    matrices.into_iter().map(|matrix| Change { matrix, ..Change::identity() }).collect()
}

#[test]
fn awkward_models_give_the_same_heights_and_periods() {
    let mut rng = Rng::with_seed(12);
    for (genus, e) in [(1, 120), (2, 50), (3, 20)] {
        for change in awkward_changes(e) {
            let example = Example::random(&mut rng, genus);
            let (plain_curve, [plain_p, _]) = example.plain();
            let (curve, [p, q]) = example.on("Q", &change).unwrap();
            assert_equal(&height_by_both_methods(&p), &height(&plain_p));

            let real_period = |curve: &Curve| hhcert::real_period(curve, &Options::default()).unwrap();
            assert_equal(&real_period(&curve), &real_period(&plain_curve));

            // The forms xʲ dx/Y are dependent to about g·e digits on a cluster.
            let options = Options::default().digits(30 + genus as u32 * e);
            let periods = hhcert::period_matrices(&curve, &options).unwrap().remove(0);
            assert_in_siegel_space(&periods);
            let principal = principal_part(&p.times(2).plus(&q.times(2)).unwrap());
            assert_abs_diff_eq!(distance_from_lattice(&principal, &periods, &options), 0.0, epsilon = 1e-10);
        }
    }
}

#[test]
fn fields_with_close_or_huge_roots_give_the_same_heights() {
    let expected = height(&point("Q", "x^5 - x + 1", "(0, 1)"));
    for field in ["a^2 + 10^120 + 1", "a^3 - 2*(10^40*a - 1)^2", "a^3 + 2*(10^40*a - 1)^2"] {
        let p = point(field, "(x + a)^5 - (x + a) + 1", "(-a, 1)");
        assert_equal(&height_by_both_methods(&p), &expected);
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
        let periods = hhcert::period_matrices(p.curve(), &options).unwrap().remove(0);
        assert_abs_diff_eq!(distance_from_lattice(&principal_part(&sum), &periods, &options), 0.0, epsilon = 1e-10);
        assert!(distance_from_lattice(&sum, &periods, &options) > 0.01);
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
    assert_eq!(error.kind(), ErrorKind::Limit);
    assert_eq!(error.remedy(), Some(&Remedy::Integrals));
    assert!(error.to_string().ends_with("hours"), "{error}");
}

#[test]
fn a_period_matrix_reads_back_from_json() {
    let curve = Curve::parse(&"a^2 + 1".parse().unwrap(), "x^5 + a*x + 1").unwrap();
    let matrices = hhcert::period_matrices(&curve, &Options::default()).unwrap();
    let json = serde_json::to_string(&matrices).unwrap();
    assert_eq!(serde_json::from_str::<Vec<PeriodMatrix>>(&json).unwrap(), matrices);
}

#[test]
fn integrals_and_theta_report_their_progress() {
    let reports = Arc::new(Mutex::new(Vec::new()));
    let shared = Arc::clone(&reports);
    let monitor = Monitor::default().on_progress(move |progress| shared.lock().unwrap().push(progress));
    let options = Options::default().method(Method::Theta).monitor(monitor);
    hhcert::height(&point("Q", "x^5 - x + 1", "(0, 1)"), &options).unwrap();

    let reports = reports.lock().unwrap();
    for stage in [Stage::Integrals, Stage::Theta] {
        let fractions: Vec<f64> = reports.iter().filter(|p| p.stage == stage).map(|p| p.fraction).collect();
        assert!(fractions.contains(&0.0) && fractions.contains(&1.0) && fractions.len() > 2, "{stage}");
    }
}

#[test]
fn a_cancel_interrupts_one_long_series() {
    let (sender, receiver) = mpsc::channel();
    let monitor = Monitor::default().on_progress(move |progress| sender.send(progress.stage).unwrap());
    let options = Options::default().digits(100_000).monitor(monitor.clone());
    // A pool of its own, so that it neither waits for other tests nor holds them up.
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    let worker = std::thread::spawn(move || {
        // These coefficients are not dyadic, so one series takes minutes.
        pool.install(|| hhcert::period_matrices(&"x^3 - x/3 + 1/7".parse().unwrap(), &options))
    });
    assert_eq!(receiver.recv().unwrap(), Stage::Integrals);
    std::thread::sleep(Duration::from_millis(500));

    let cancelled_at = Instant::now();
    monitor.cancel();
    assert_eq!(worker.join().unwrap().unwrap_err().kind(), ErrorKind::Cancelled);
    assert!(cancelled_at.elapsed() < Duration::from_secs(10));
}
