//! One function for each command of `docs/commands.md`.

use std::ops::ControlFlow;

use hhcert::{
    Ball, BsdOptions, Certificate, ErrorKind, Independence, Integer, Rational, Shard,
    report::{Report, fibres_svg},
};
use pyo3::prelude::*;

use crate::{
    job::run,
    objects::{Curve, Point},
    output::Output,
    settings::{Settings, exact},
};

fn unwrapped(points: Vec<Point>) -> Vec<hhcert::Point> {
    points.into_iter().map(|point| point.0).collect()
}

/// The file of saved traces, if a result will rest on what it already has.
fn earlier_traces(settings: &Settings) -> Option<String> {
    let path = settings.saved_traces.as_ref()?;
    path.exists().then(|| path.display().to_string())
}

fn resting_on(report: Report, earlier_traces: Option<String>) -> Report {
    match earlier_traces {
        Some(file) => report.with_saved_traces(&file),
        None => report,
    }
}

#[pyfunction]
pub fn height(py: Python, point: Point, check: bool, settings: Settings) -> PyResult<Output> {
    let point = point.0;
    run(py, &settings, move |options| {
        let height = hhcert::height(&point, options)?;
        let matrix = [vec![height.height.clone()]];
        let mut report = Report::height(&point, height);
        if check {
            let points = std::slice::from_ref(&point);
            report = report.with_self_check(hhcert::check_pairing(point.curve(), points, &matrix, options)?);
        }
        Ok(Output::new(report))
    })
}

#[pyfunction]
pub fn regulator(py: Python, curve: &Curve, points: Vec<Point>, check: bool, settings: Settings) -> PyResult<Output> {
    let curve = curve.inner.clone();
    let points = unwrapped(points);
    run(py, &settings, move |options| {
        let regulator = hhcert::regulator(&curve, &points, options)?;
        let matrix = regulator.matrix.clone();
        let mut report = if regulator.independence == Independence::Dependent {
            Report::regulator_and_span(&curve, &points, regulator, hhcert::span(&curve, &points, options)?)
        } else {
            Report::regulator(&curve, &points, regulator)
        };
        if check {
            report = report.with_self_check(hhcert::check_pairing(&curve, &points, &matrix, options)?);
        }
        Ok(Output::new(report))
    })
}

#[pyfunction]
pub fn torsion(py: Python, curve: &Curve, settings: Settings) -> PyResult<Output> {
    let curve = curve.inner.clone();
    run(py, &settings, move |options| Ok(Output::new(Report::torsion(&curve, hhcert::torsion(&curve, options)?))))
}

#[pyfunction]
pub fn points(py: Python, curve: &Curve, height: &str, settings: Settings) -> PyResult<Output> {
    let curve = curve.inner.clone();
    let height: Rational = exact(height)?;
    run(py, &settings, move |options| {
        Ok(Output::new(Report::points(&curve, hhcert::points(&curve, &height, options)?)))
    })
}

#[pyfunction]
pub fn generators(
    py: Python,
    curve: &Curve,
    points: Vec<Point>,
    certify: bool,
    settings: Settings,
) -> PyResult<Output> {
    let curve = curve.inner.clone();
    let points = unwrapped(points);
    run(py, &settings, move |options| {
        if !certify {
            let group = hhcert::generators(&curve, &points, options)?;
            return Ok(Output::new(Report::generators(&curve, &points, group, None)));
        }
        let proved = Certificate::prove_generators(&curve, &points, options)?;
        let report = Report::generators(&curve, &points, proved.result, None);
        Ok(Output::new(report).with_certificate(&proved.certificate))
    })
}

#[pyfunction]
pub fn l_function(py: Python, curve: &Curve, settings: Settings) -> PyResult<Output> {
    let curve = curve.inner.clone();
    let earlier_traces = earlier_traces(&settings);
    run(py, &settings, move |options| {
        let report = Report::l_function(&curve, hhcert::l_function(&curve, options)?);
        Ok(Output::new(resting_on(report, earlier_traces)))
    })
}

/// The pairs (p, a_p), for every `step`-th prime up to the bound from the `first`-th on.
#[pyfunction]
pub fn traces(
    py: Python,
    curve: &Curve,
    bound: u64,
    first: u64,
    step: u64,
    settings: Settings,
) -> PyResult<Vec<(u32, i32)>> {
    let curve = curve.inner.clone();
    run(py, &settings, move |options| {
        let mut found = Vec::new();
        hhcert::traces(&curve, bound, Shard::new(first, step)?, options, |block| {
            found.extend(block.iter().map(|trace| (trace.p, trace.a)));
            ControlFlow::Continue(())
        })?;
        Ok(found)
    })
}

#[pyfunction]
pub fn bsd(py: Python, curve: &Curve, points: Vec<Point>, certify: bool, settings: Settings) -> PyResult<Output> {
    let curve = curve.inner.clone();
    let points = unwrapped(points);
    let earlier_traces = earlier_traces(&settings);
    run(py, &settings, move |options| {
        if !certify {
            let report = Report::bsd(&curve, &points, hhcert::bsd(&curve, &points, options)?, None);
            return Ok(Output::new(resting_on(report, earlier_traces)));
        }
        let proved = Certificate::prove_sha(&curve, &points, options)?;
        let report = Report::bsd(&curve, &points, proved.result, None);
        Ok(Output::new(resting_on(report, earlier_traces)).with_certificate(&proved.certificate))
    })
}

#[pyfunction]
pub fn prove(
    py: Python,
    curve: &Curve,
    points: Vec<Point>,
    bsd: bool,
    torsion: Option<&str>,
    l_value: Option<String>,
    settings: Settings,
) -> PyResult<Output> {
    let curve = curve.inner.clone();
    let points = unwrapped(points);
    let mut supplied = BsdOptions::default();
    if let Some(order) = torsion {
        supplied = supplied.torsion_order(exact::<Integer>(order)?);
    }
    run(py, &settings, move |options| {
        if let Some(text) = l_value {
            supplied = supplied.l_value(text.parse::<Ball>()?);
        }
        let certificate = if bsd {
            Certificate::prove_bsd(&curve, &points, options, &supplied)?
        } else {
            Certificate::prove(&curve, &points, options)?
        };
        Ok(Output::new(Report::certificate(&curve, &points, &certificate, None)).with_certificate(&certificate))
    })
}

/// How far the checker confirmed a new certificate, in words.
#[pyfunction]
pub fn self_check(py: Python, certificate: String, settings: Settings) -> PyResult<String> {
    run(py, &settings, move |options| Ok(Certificate::from_json(&certificate)?.self_check(options)?.to_string()))
}

#[pyfunction]
pub fn verify(py: Python, certificate: String, settings: Settings) -> PyResult<Output> {
    let digits = settings.digits;
    run(py, &settings, move |options| {
        let verification = Certificate::from_json(&certificate)?.verify_with(digits, options)?;
        Ok(Output::new(Report::verification(verification, None)))
    })
}

#[pyfunction]
pub fn local(py: Python, curve: &Curve, prime: Option<&str>, settings: Settings) -> PyResult<Output> {
    let curve = curve.inner.clone();
    let prime: Option<Integer> = prime.map(exact).transpose()?;
    run(py, &settings, move |options| {
        if let Some(p) = prime {
            let primes = hhcert::local_data(&curve, &p, options)?;
            let picture = fibres_svg(&curve, &primes);
            return Ok(Output::new(Report::local_data(&curve, primes)).with_picture(picture));
        }
        let reduction = hhcert::bad_reduction(&curve, options)?;
        let picture = fibres_svg(&curve, &reduction.primes);
        Ok(Output::new(Report::bad_reduction(&curve, reduction)).with_picture(picture))
    })
}

#[pyfunction]
pub fn periods(py: Python, curve: &Curve, settings: Settings) -> PyResult<Output> {
    let curve = curve.inner.clone();
    run(py, &settings, move |options| {
        let (matrices, real_period) =
            rayon::join(|| hhcert::period_matrices(&curve, options), || hhcert::real_period(&curve, options));
        // The matrices need no factoring, so they are worth having without the real period.
        if let Err(error) = &real_period
            && !matches!(error.kind(), ErrorKind::Factoring | ErrorKind::Unsupported)
        {
            return Err(error.clone());
        }
        Ok(Output::new(Report::periods(&curve, matrices?, real_period)))
    })
}
