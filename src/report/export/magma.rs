//! Assignments for Magma. It has no balls, so a real number is its midpoint, with the radius in a comment.

use super::item::{Assignment, Assignments, Item, joined, quoted, quoted_list};
use crate::{Ball, Curve};

pub fn script(curve: &Curve, values: &Assignments) -> String {
    let digits = values.digits();
    let mut script = definition(curve);
    script += &format!("Reals_ := RealField({digits}); Complexes_ := ComplexField({digits});\n");
    for Assignment { name, item } in values.all() {
        script += &format!("{name} := {};", expression(item, digits));
        if let Some(radius) = item.largest_radius() {
            script += &format!(" // +/- {radius}");
        }
        script += "\n";
    }
    script
}

fn definition(curve: &Curve) -> String {
    let [f, h] = curve.polynomials();
    let field = if curve.field().degree() > 1 {
        format!("_<a> := PolynomialRing(Rationals()); K<a> := NumberField({})", curve.field())
    } else {
        "K := Rationals()".into()
    };
    format!("{field}; R<x> := PolynomialRing(K); C := HyperellipticCurve(R!({f}), R!({h}));\n")
}

fn expression(item: &Item, digits: usize) -> String {
    match item {
        Item::Exact(number) => number.clone(),
        Item::Real(ball) => real(ball, digits),
        Item::Complex(z) => format!("Complexes_![{}, {}]", real(&z.re, digits), real(&z.im, digits)),
        Item::List(entries) => list(entries, digits),
        Item::Matrix(rows) => format!("Matrix([{}])", joined(rows, ", ", |row| list(row, digits))),
        Item::Text(text) => quoted(text),
        Item::Sentences(texts) => quoted_list(texts),
    }
}

/// A decimal needs its precision as a suffix, as in 1.234p40, or Magma rounds it to the default precision
/// before it is put into a larger field. An integer is read exactly.
fn real(ball: &Ball, digits: usize) -> String {
    let midpoint = ball.midpoint_text();
    if midpoint.contains('.') { format!("Reals_!({midpoint}p{digits})") } else { format!("Reals_!({midpoint})") }
}

fn list(entries: &[Item], digits: usize) -> String {
    format!("[{}]", joined(entries, ", ", |entry| expression(entry, digits)))
}
