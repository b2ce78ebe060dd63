//! Assignments for Sage, whose balls enclose the ones that hhcert proved.

use super::item::{Assignment, Assignments, Item, joined, quoted, quoted_list};
use crate::{Ball, Curve};

/// log₂10, rounded up.
const BITS_PER_DIGIT: usize = 4;

pub fn script(curve: &Curve, values: &Assignments) -> String {
    let bits = BITS_PER_DIGIT * values.digits();
    let mut script = definition(curve);
    script += &format!("Reals_ = RealBallField({bits}); Complexes_ = ComplexBallField({bits})\n");
    for Assignment { name, item } in values.all() {
        script += &format!("{name} = {}\n", expression(item));
    }
    script
}

fn definition(curve: &Curve) -> String {
    let [f, h] = curve.polynomials();
    let field = if curve.field().degree() > 1 {
        format!("a = polygen(QQ); K.<a> = NumberField({})", curve.field())
    } else {
        "K = QQ".into()
    };
    format!("{field}; R.<x> = K[]; C = HyperellipticCurve(R({f}), R({h}))\n")
}

fn expression(item: &Item) -> String {
    match item {
        Item::Exact(number) => number.clone(),
        Item::Real(ball) => real(ball),
        Item::Complex(z) => format!("Complexes_({}, {})", real(&z.re), real(&z.im)),
        Item::List(entries) => list(entries),
        Item::Matrix(rows) => format!("matrix([{}])", joined(rows, ", ", |row| list(row))),
        Item::Text(text) => quoted(text),
        Item::Sentences(texts) => quoted_list(texts),
    }
}

fn real(ball: &Ball) -> String {
    format!("Reals_(\"[{} +/- {}]\")", ball.midpoint_text(), ball.radius_text())
}

fn list(entries: &[Item]) -> String {
    format!("[{}]", joined(entries, ", ", expression))
}
