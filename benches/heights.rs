//! Whole heights and regulators.

use criterion::{Criterion, criterion_group, criterion_main};
use hhcert::{Curve, Options, Point};

fn heights(c: &mut Criterion) {
    for (genus, digits) in [(3, 30), (9, 30), (20, 30), (50, 30), (3, 1000)] {
        let curve: Curve = format!("x^{} + 2*x^2 - 10*x + 11", 2 * genus + 1).parse().unwrap();
        let (point, options) = (Point::parse(&curve, "(1,2)").unwrap(), Options::default().digits(digits));
        c.bench_function(&format!("genus {genus}, {digits} digits"), |b| {
            b.iter(|| hhcert::height(&point, &options).unwrap())
        });
    }
    let curve: Curve = "x*(x^2 - 1)*(x^2 - 4)*(x^2 - 9) + 121".parse().unwrap();
    let points: Vec<Point> = (-2..4).map(|x| Point::parse(&curve, &format!("({x}, 11)")).unwrap()).collect();
    for rank in [1, 3, 6] {
        c.bench_function(&format!("regulator, rank {rank}"), |b| {
            b.iter(|| hhcert::regulator(&curve, &points[..rank], &Options::default()).unwrap())
        });
    }
}

criterion_group!(name = benches; config = Criterion::default().sample_size(10); targets = heights);
criterion_main!(benches);
