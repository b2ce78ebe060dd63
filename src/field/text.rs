//! Fields, elements, primes and polynomials as text that the reader of curves takes back.

use std::fmt;

use rug::Rational;

use super::{element::Element, number_field::Field, poly::Poly, prime::Prime};

impl Field {
    /// An element as text in `a`.
    pub(crate) fn show(&self, x: &Element) -> String {
        show_sum(self.coefficients(x).iter().map(Rational::to_string), "a")
    }

    /// A prime as `p`, or as `(p, generator)` if p is not prime here.
    pub(crate) fn show_prime(&self, prime: &Prime) -> String {
        let p = prime.p();
        let is_inert = prime.residue_field().degree() == self.degree();
        if is_inert { p.to_string() } else { format!("({p}, {})", self.show(prime.generator())) }
    }

    /// A polynomial as text in `x`.
    pub(crate) fn show_poly(&self, poly: &Poly) -> String {
        show_sum(poly.coefficients().iter().map(|c| self.show(c)), "x")
    }
}

/// A polynomial from the texts of its ascending coefficients, with the highest power first.
fn show_sum(coefficients: impl DoubleEndedIterator<Item = String> + ExactSizeIterator, variable: &str) -> String {
    let mut text = String::new();
    for (exponent, coefficient) in coefficients.enumerate().rev() {
        if coefficient == "0" {
            continue;
        }
        let term = show_term(coefficient, variable, exponent);
        if text.is_empty() {
            text = term;
        } else if let Some(negated) = term.strip_prefix('-') {
            text += &format!(" - {negated}");
        } else {
            text += &format!(" + {term}");
        }
    }
    if text.is_empty() { "0".into() } else { text }
}

/// One term, with its sign if that is a minus.
fn show_term(coefficient: String, variable: &str, exponent: usize) -> String {
    let power = match exponent {
        0 => return coefficient,
        1 => variable.to_owned(),
        _ => format!("{variable}^{exponent}"),
    };
    let is_sum = coefficient.contains(' ');
    match coefficient.as_str() {
        "1" => power,
        "-1" => format!("-{power}"),
        _ if is_sum => format!("({coefficient})*{power}"),
        _ => format!("{coefficient}*{power}"),
    }
}

/// The monic minimal polynomial of `a`, or `Q`.
impl fmt::Display for Field {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_plain() {
            return f.write_str("Q");
        }
        f.write_str(&show_sum(self.polynomial().iter().map(Rational::to_string), "a"))
    }
}

impl fmt::Debug for Field {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Field({self})")
    }
}
