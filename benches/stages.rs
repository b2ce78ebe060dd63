//! Each stage by itself, through the public interface.

use criterion::{Criterion, criterion_group, criterion_main};
use hhcert::{BsdOptions, Certificate, Curve, Method, Options, Point};

const CURVE: &str = "y^2 = x^7 - 15*x^3 + 11*x^2 - 13*x + 25";

fn stages(c: &mut Criterion) {
    let (curve, options): (Curve, _) = (CURVE.parse().unwrap(), Options::default());
    let point = Point::parse(&curve, "(1,3)").unwrap();
    let multiple = point.times(10).reduced().unwrap();
    let [wild, deep, small]: [Curve; 3] =
        ["x^7 + 16*x + 64", "(x^2 - 3)^2*(x^3 + x) + 3^300", "[x^2 + x, x^3 + 1]"].map(|text| text.parse().unwrap());
    let certificate = Certificate::prove(&curve, std::slice::from_ref(&point), &options).unwrap();

    c.bench_function("parse", |b| b.iter(|| CURVE.parse::<Curve>().unwrap()));
    c.bench_function("group law", |b| b.iter(|| point.times(10).reduced().unwrap()));
    c.bench_function("finite terms", |b| b.iter(|| hhcert::finite_terms(&multiple, &options).unwrap()));
    c.bench_function("model, wild", |b| b.iter(|| hhcert::local_data(&wild, &2.into(), &options).unwrap()));
    c.bench_function("model, deep", |b| b.iter(|| hhcert::local_data(&deep, &3.into(), &options).unwrap()));
    c.bench_function("point counting", |b| b.iter(|| hhcert::local_data(&small, &211.into(), &options).unwrap()));
    c.bench_function("periods", |b| b.iter(|| hhcert::period_matrices(&curve, &options).unwrap()));
    c.bench_function("Abel-Jacobi", |b| b.iter(|| hhcert::abel_jacobi(&point, &options).unwrap()));
    for (name, method) in [("Green function, integrals", Method::Integrals), ("Green function, theta", Method::Theta)] {
        c.bench_function(name, |b| b.iter(|| hhcert::height(&point, &options.clone().method(method)).unwrap()));
    }
    c.bench_function("checker", |b| b.iter(|| certificate.verify(None).unwrap()));
    c.bench_function("BSD", |b| {
        b.iter(|| Certificate::prove_bsd(&small, &[], &options, &BsdOptions::default()).unwrap())
    });
}

criterion_group!(benches, stages);
criterion_main!(benches);
