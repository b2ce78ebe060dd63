//! LaTeX: a displayed formula for each number, and a paragraph for words.

use super::item::{Assignment, Assignments, Item, joined};
use crate::{Ball, Curve};

/// `pmatrix` fails past this many columns, the default of amsmath's `MaxMatrixCols`.
const MAX_PMATRIX_COLUMNS: usize = 10;

pub fn script(curve: &Curve, values: &Assignments) -> String {
    let mut script = definition(curve);
    for Assignment { name, item } in values.all() {
        let name = name.replace('_', " ");
        // Words are set as a paragraph, since a display cannot be broken into lines.
        script += &match item {
            Item::Text(_) | Item::Sentences(_) => format!(r"\par\noindent {name}: {}.\par", content(item)),
            _ => format!(r"\[ \text{{{name}}} = {} \]", content(item)),
        };
        script += "\n";
    }
    script
}

fn definition(curve: &Curve) -> String {
    let mut equations = polynomial(&curve.to_string());
    if curve.field().degree() > 1 {
        equations += &format!(r", \quad {} = 0", polynomial(&curve.field().to_string()));
    }
    format!("\\[ C \\colon {equations} \\]\n")
}

/// Words for text mode, and all else for math mode.
fn content(item: &Item) -> String {
    match item {
        Item::Exact(number) => number.clone(),
        Item::Real(ball) => real(ball),
        Item::Complex(z) => format!(r"({}) + ({})\,i", real(&z.re), real(&z.im)),
        Item::List(entries) => format!("[{}]", joined(entries, ", ", content)),
        Item::Matrix(rows) => matrix(rows),
        Item::Text(text) => escaped(text),
        Item::Sentences(texts) if texts.is_empty() => "none".into(),
        Item::Sentences(texts) => escaped(&texts.join("; ")),
    }
}

fn real(ball: &Ball) -> String {
    let midpoint = ball.midpoint_text();
    match ball.radius_text().split_once('e') {
        Some((mantissa, exponent)) => format!(r"{midpoint} \pm {mantissa} \cdot 10^{{{exponent}}}"),
        // Only the radius 0 has no exponent.
        None => midpoint,
    }
}

fn matrix(rows: &[Vec<Item>]) -> String {
    let columns = rows.first().map_or(0, Vec::len);
    let entries = joined(rows, r" \\ ", |row| joined(row, " & ", content));
    if columns <= MAX_PMATRIX_COLUMNS {
        format!(r"\begin{{pmatrix}} {entries} \end{{pmatrix}}")
    } else {
        let centred = "c".repeat(columns);
        format!(r"\left(\begin{{array}}{{{centred}}} {entries} \end{{array}}\right)")
    }
}

/// Plain text, with the characters that LaTeX would act on spelt out.
fn escaped(text: &str) -> String {
    let mut escaped = String::new();
    for character in text.chars() {
        match character {
            '_' | '&' | '%' | '$' | '#' | '{' | '}' => escaped += &format!(r"\{character}"),
            '^' => escaped += r"\textasciicircum{}",
            '~' => escaped += r"\textasciitilde{}",
            '\\' => escaped += r"\textbackslash{}",
            // Two hyphens would be set as one dash.
            '-' if escaped.ends_with('-') => escaped += "{}-",
            _ => escaped.push(character),
        }
    }
    escaped
}

/// A polynomial or an equation as hhcert prints it, with `1/2*x^11` turned into `\frac{1}{2} x^{11}`.
fn polynomial(text: &str) -> String {
    let with_braces = brace_exponents(text);
    let factors: Vec<String> = with_braces.split([' ', '*']).map(stack_fraction).collect();
    factors.join(" ")
}

fn brace_exponents(text: &str) -> String {
    let mut pieces = text.split('^');
    let mut braced = String::from(pieces.next().unwrap_or(""));
    for piece in pieces {
        let (exponent, rest) = split_leading_digits(piece);
        braced += &format!("^{{{exponent}}}{rest}");
    }
    braced
}

/// A factor such as `(-3/4`, with its fraction stacked. Other factors stay as they are.
fn stack_fraction(factor: &str) -> String {
    let Some((above, below)) = factor.split_once('/') else { return factor.into() };
    let before = above.trim_end_matches(|c: char| c.is_ascii_digit());
    let numerator = &above[before.len()..];
    let (denominator, after) = split_leading_digits(below);
    format!(r"{before}\frac{{{numerator}}}{{{denominator}}}{after}")
}

/// The digits that the text begins with, and the rest.
fn split_leading_digits(text: &str) -> (&str, &str) {
    let digit_count = text.chars().take_while(char::is_ascii_digit).count();
    text.split_at(digit_count)
}
