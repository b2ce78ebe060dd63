//! The computing commands, from text to a report.

use std::path::Path;

use hhcert::{BsdOptions, Certificate, Curve, ErrorKind, Field, Options, Point};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use super::{
    args::{BsdArguments, LocalArguments, Method, Shared},
    failure::{Failure, Outcome},
    files,
    report::{Content, Report},
};

fn options(shared: &Shared) -> Options {
    let method = match shared.method {
        Method::Auto => hhcert::Method::Auto,
        Method::Integrals => hhcert::Method::Integrals,
        Method::Theta => hhcert::Method::Theta,
    };
    let options = Options::default().method(method).known_primes(shared.known_primes.clone());
    shared.digits.into_iter().fold(options, Options::digits)
}

fn about(subject: &str) -> impl Fn(hhcert::Error) -> Failure {
    move |error| Failure { message: format!("{subject}: {error}"), ..error.into() }
}

pub fn curve(field: Option<&str>, text: &str) -> Outcome<Curve> {
    let field = field.map_or_else(|| Ok(Field::rationals()), str::parse).map_err(about("field"))?;
    Curve::parse(&field, text).map_err(about("curve"))
}

fn points(curve: &Curve, texts: &[String]) -> Outcome<Vec<Point>> {
    texts.iter().zip(1..).map(|(text, i)| Point::parse(curve, text).map_err(about(&format!("point {i}")))).collect()
}

pub fn height(curve: &Curve, text: &str, shared: &Shared) -> Outcome<Report> {
    let point = Point::parse(curve, text).map_err(about("point"))?;
    let height = hhcert::height(&point, &options(shared))?;
    Ok(Report { curve: curve.clone(), points: vec![point], content: Content::Height(height) })
}

pub fn regulator(curve: &Curve, texts: &[String], shared: &Shared) -> Outcome<Report> {
    let points = points(curve, texts)?;
    let regulator = hhcert::regulator(curve, &points, &options(shared))?;
    Ok(Report {
        curve: curve.clone(),
        points,
        content: Content::Pairing { regulator, bsd: None, estimate: None, file: None, checks: None },
    })
}

pub fn prove(curve: &Curve, texts: &[String], bsd: &BsdArguments, path: &Path, shared: &Shared) -> Outcome<Report> {
    let (points, pending) = (points(curve, texts)?, files::Pending::new(path)?);
    let certificate = if bsd.bsd {
        let style = ProgressStyle::with_template("counting points {wide_bar} {percent}% {eta}")
            .unwrap_or_else(|_| ProgressStyle::default_bar());
        let bar = ProgressBar::new(1000).with_style(style).with_finish(ProgressFinish::AndClear);
        let extra = BsdOptions::default().on_progress(move |done| bar.set_position((1000.0 * done) as u64));
        let extra = bsd.torsion.iter().cloned().fold(extra, BsdOptions::torsion_order);
        Certificate::prove_bsd(
            curve,
            &points,
            &options(shared),
            &bsd.l_value.iter().cloned().fold(extra, BsdOptions::l_value),
        )?
    } else if points.is_empty() {
        return Err(Failure::input("there is nothing to prove: give points, or --bsd"));
    } else {
        Certificate::prove(curve, &points, &options(shared))?
    };
    pending.commit(&certificate.to_json())?;
    let (bsd, estimate) =
        (certificate.bsd().cloned().map(Box::new), certificate.l_function_estimate().map(String::from));
    let content = Content::Pairing {
        regulator: certificate.regulator(),
        bsd,
        estimate,
        file: Some(files::name(path)),
        checks: None,
    };
    Ok(Report { curve: curve.clone(), points, content })
}

pub fn verify(path: &Path, shared: &Shared) -> Outcome<Report> {
    let verified = Certificate::from_json(&files::read(path)?)?.verify(shared.digits)?;
    let (bsd, checks) = (verified.bsd.map(Box::new), Some((verified.complete, verified.checks)));
    let content =
        Content::Pairing { regulator: verified.regulator, bsd, estimate: None, file: Some(files::name(path)), checks };
    Ok(Report { curve: verified.curve, points: verified.points, content })
}

pub fn local(curve: &Curve, local: &LocalArguments, shared: &Shared) -> Outcome<Report> {
    let options = local.count_limit.into_iter().fold(options(shared), Options::count_limit);
    let content = match &local.prime {
        Some(p) => Content::Local { conductor: None, primes: hhcert::local_data(curve, p, &options)? },
        None => hhcert::bad_reduction(curve, &options)
            .map(|bad| Content::Local { conductor: Some(bad.conductor), primes: bad.primes })?,
    };
    Ok(Report { curve: curve.clone(), points: Vec::new(), content })
}

pub fn periods(curve: &Curve, shared: &Shared) -> Outcome<Report> {
    let options = options(shared);
    let (matrices, real_period) = rayon::join(
        || hhcert::period_matrices(curve, &options),
        || (curve.field().degree() == 1).then(|| hhcert::real_period(curve, &options)),
    );
    // The matrices need no factoring, so they are worth printing even if the real period does.
    let (real_period, obstacle) = match real_period.transpose() {
        Err(error) if error.kind() == ErrorKind::Factoring => (None, Some(format!("no real period: {error}"))),
        other => (other?, None),
    };
    Ok(Report {
        curve: curve.clone(),
        points: Vec::new(),
        content: Content::Periods { matrices: matrices?, real_period, obstacle },
    })
}
