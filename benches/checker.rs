//! Verifying certificates, as the genus, the digits and the rank grow.

use criterion::{Criterion, criterion_group, criterion_main};
use hhcert::{Certificate, Curve, Options, Point};

fn verify(c: &mut Criterion, name: &str, curve: &str, points: &[String], digits: u32) {
    let curve: Curve = curve.parse().unwrap();
    let points: Vec<Point> = points.iter().map(|text| Point::parse(&curve, text).unwrap()).collect();
    let certificate = Certificate::prove(&curve, &points, &Options::default().digits(digits)).unwrap();
    c.bench_function(&format!("verify, {name}"), |b| b.iter(|| certificate.verify(None).unwrap()));
}

fn checker(c: &mut Criterion) {
    for (genus, digits) in [(3, 30), (9, 30), (15, 30), (30, 30), (3, 1000)] {
        let curve = format!("x^{} + 2*x^2 - 10*x + 11", 2 * genus + 1);
        verify(c, &format!("genus {genus}, {digits} digits"), &curve, &["(1, 2)".into()], digits);
    }
    let points: Vec<String> = (-2..4).map(|x| format!("({x}, 11)")).collect();
    verify(c, "rank 6", "x*(x^2 - 1)*(x^2 - 4)*(x^2 - 9) + 121", &points, 30);
}

criterion_group!(name = benches; config = Criterion::default().sample_size(10); targets = checker);
criterion_main!(benches);
