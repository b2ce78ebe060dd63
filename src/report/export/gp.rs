//! Assignments for PARI/GP. It has no balls, so a real number is its midpoint, with the radius in a comment.
//!
//! GP reads a long decimal at the precision of its digits, whatever `realprecision` is.

use super::item::{Assignment, Assignments, Item, joined, quoted, quoted_list};
use crate::Curve;

pub fn script(curve: &Curve, values: &Assignments) -> String {
    let mut script = definition(curve);
    for Assignment { name, item } in values.all() {
        script += &format!("{name} = {};", expression(item));
        if let Some(radius) = item.largest_radius() {
            script += &format!(r" \\ +/- {radius}");
        }
        script += "\n";
    }
    script
}

/// The curve y² + hy = f is the pair [f, h].
fn definition(curve: &Curve) -> String {
    let [f, h] = curve.polynomials();
    let field = curve.field();
    let generator = if field.degree() > 1 { format!("a = 'a; a = Mod(a, {field}); ") } else { String::new() };
    format!("x = 'x; {generator}C = [{f}, {h}];\n")
}

fn expression(item: &Item) -> String {
    match item {
        Item::Exact(number) => number.clone(),
        Item::Real(ball) => ball.midpoint_text(),
        Item::Complex(z) => format!("({}) + ({})*I", z.re.midpoint_text(), z.im.midpoint_text()),
        Item::List(entries) => format!("[{}]", with_commas(entries)),
        Item::Matrix(rows) => format!("Mat([{}])", joined(rows, "; ", |row| with_commas(row))),
        Item::Text(text) => quoted(text),
        Item::Sentences(texts) => quoted_list(texts),
    }
}

fn with_commas(entries: &[Item]) -> String {
    joined(entries, ", ", expression)
}
