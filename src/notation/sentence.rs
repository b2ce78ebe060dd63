//! A curve as Magma, Sage or Oscar prints it:
//!
//! ```text
//! [Jacobian of] Hyperelliptic Curve [of genus N] [over FIELD] defined by EQUATION [over FIELD]
//! ```
//!
//! Every word must fit. "Quadratic twist of", or "Rational function field", makes it another curve.

use std::ops::Range;

use rug::Integer;

use super::{
    base::{adopt, not_a_number_field, require_given_field},
    equation::bare_curve,
    field::{StatedField, cyclotomic_field, field_in_range},
    parser::parse,
    scope::{Scope, is_usual_field_name},
    source::Source,
    statements::is_name,
};
use crate::{Curve, Field, Result};

/// Words that say nothing which the equation does not.
const DESCRIPTIONS: [&str; 8] =
    ["hyperelliptic", "elliptic", "smooth", "affine", "projective", "plane", "curve", "the"];
const RATIONAL_PHRASES: [&str; 9] = [
    "rational field",
    "rationals",
    "rationals()",
    "rationalfield()",
    "rational numbers",
    "q",
    "qq",
    "ℚ",
    "integer ring",
];

/// Whether a text has the words that come before an equation.
pub fn is_sentence(source: Source) -> bool {
    Words::new(source, source.whole()).split_at_equation().is_some()
}

/// The field, if the text is a number field as Magma or Sage prints it.
pub fn printed_field(source: Source) -> Result<Option<StatedField>> {
    let words = Words::new(source, source.whole()).without_final_stop();
    if words.is("rational field") {
        return Ok(Some(StatedField { field: Field::rationals(), generator_names: Vec::new() }));
    }
    field_phrase(words)
}

/// Whether a line of a session is the start of a printed curve.
pub fn starts_sentence(line: &str) -> bool {
    ["Hyperelliptic Curve ", "Elliptic Curve ", "Elliptic curve", "Jacobian of "]
        .iter()
        .any(|start| line.starts_with(start))
}

pub fn sentence_curve(source: Source, mut scope: Scope, range: Range<usize>) -> Result<Curve> {
    let Some((head, tail)) = Words::new(source, range.clone()).split_at_equation() else {
        return Err(source.not_understood("description", range));
    };
    let description = without_base(head, &mut scope)?;
    let equation = without_base(tail, &mut scope)?;
    let stated_genus = stated_genus(description)?;

    let curve = bare_curve(source, &scope, &parse(source, &scope, equation.range)?)?;
    if stated_genus.is_some_and(|genus| genus != curve.genus()) {
        return Err(source.error(range.start, &format!("the equation has genus {}, not the one stated", curve.genus())));
    }
    Ok(curve)
}

/// Where the equation is in a part of the text, which may end as `y^2 = x^5 + 1 over Q` does.
pub fn equation_before_base(source: Source, scope: &mut Scope, range: Range<usize>) -> Result<Range<usize>> {
    Ok(without_base(Words::new(source, range), scope)?.range)
}

/// The words before "over". Those after it must name the given field.
fn without_base<'a>(words: Words<'a>, scope: &mut Scope) -> Result<Words<'a>> {
    let Some((before, base)) = words.split_at("over") else {
        return Ok(words);
    };
    check_base_phrase(base.without_final_stop(), scope)?;
    Ok(before)
}

/// Checks the words that open the sentence, and gives the genus if they state it.
fn stated_genus(mut words: Words) -> Result<Option<Integer>> {
    let whole = words.range.clone();
    let mut genus = None;
    words.accept("the");
    words.accept("jacobian of");
    while !words.is_empty() {
        if genus.is_none() && (words.accept("of genus") || words.accept("genus")) {
            genus = words.integer();
            if genus.is_some() {
                continue;
            }
        } else if words.accept("a") || words.accept("an") || DESCRIPTIONS.iter().any(|word| words.accept(word)) {
            continue;
        }
        return Err(words.source.not_understood("description", whole));
    }
    Ok(genus)
}

fn check_base_phrase(mut words: Words, scope: &mut Scope) -> Result<()> {
    let source = words.source;
    words.accept("the");
    let offset = words.range.start;
    if words.names_rationals() {
        return Ok(());
    }
    if is_usual_field_name(words.text()) || words.is("number field") {
        return require_given_field(source, scope, offset);
    }
    match field_phrase(words.clone())? {
        Some(stated) => adopt(source, scope, offset, &stated),
        None => Err(not_a_number_field(source, offset, words.text())),
    }
}

fn field_phrase(words: Words) -> Result<Option<StatedField>> {
    match cyclotomic_phrase(words.clone())? {
        Some(stated) => Ok(Some(stated)),
        None => number_field_phrase(words),
    }
}

/// `Cyclotomic Field of order N and degree D`.
fn cyclotomic_phrase(mut words: Words) -> Result<Option<StatedField>> {
    if !words.accept("cyclotomic field of order") {
        return Ok(None);
    }
    let Some(order) = words.integer() else {
        return Ok(None);
    };
    let stated = cyclotomic_field(&order)?;
    if !words.is(&format!("and degree {}", stated.field.degree())) {
        return Ok(None);
    }
    Ok(Some(stated))
}

/// `Number Field [in NAME] with defining polynomial POLYNOMIAL`, and then perhaps Magma's
/// `over the Rational Field` or Sage's `with NAME = 2.236?`.
fn number_field_phrase(mut words: Words) -> Result<Option<StatedField>> {
    if !words.accept("number field") && !words.accept("quadratic field") {
        return Ok(None);
    }
    let mut generator = None;
    if words.accept("in") {
        generator = Some(words.word().to_owned());
    }
    if !generator.as_deref().is_none_or(is_name) || !words.accept("with defining polynomial") {
        return Ok(None);
    }
    if let Some((polynomial, mut ground)) = words.split_at("over") {
        ground.accept("the");
        if !ground.names_rationals() {
            return Ok(None);
        }
        words = polynomial;
    } else if let Some((polynomial, mut embedding)) = words.split_at("with") {
        // No result depends on a choice of embedding.
        let names_generator = Some(embedding.word()) == generator.as_deref() && embedding.accept("=");
        let is_numerical =
            embedding.text().chars().all(|c| c.is_ascii_digit() || c.is_whitespace() || ".?+-*eI".contains(c));
        if !names_generator || !is_numerical {
            return Ok(None);
        }
        words = polynomial;
    }
    let field = field_in_range(words.source, words.range)?;
    Ok(Some(StatedField { field, generator_names: generator.into_iter().collect() }))
}

/// A run of words, which are compared without regard to case or to the white space between them.
#[derive(Clone)]
struct Words<'a> {
    source: Source<'a>,
    range: Range<usize>,
}

impl<'a> Words<'a> {
    fn new(source: Source<'a>, range: Range<usize>) -> Self {
        Self { source, range: source.trim(range) }
    }

    fn text(&self) -> &'a str {
        &self.source.text[self.range.clone()]
    }

    fn is_empty(&self) -> bool {
        self.range.is_empty()
    }

    fn without_final_stop(&self) -> Self {
        let length = self.text().strip_suffix(['.', ';']).unwrap_or(self.text()).len();
        Self::new(self.source, self.range.start..self.range.start + length)
    }

    /// Takes the next word, which is empty at the end.
    fn word(&mut self) -> &'a str {
        let word = self.text().split(char::is_whitespace).next().unwrap_or("");
        *self = Self::new(self.source, self.range.start + word.len()..self.range.end);
        word
    }

    fn integer(&mut self) -> Option<Integer> {
        self.word().parse::<u32>().ok().map(Integer::from)
    }

    /// Takes the words of the phrase, if they come next.
    fn accept(&mut self, phrase: &str) -> bool {
        let mut rest = self.clone();
        let comes_next = phrase.split(' ').all(|expected| rest.word().eq_ignore_ascii_case(expected));
        if comes_next {
            *self = rest;
        }
        comes_next
    }

    /// Whether these words are the phrase and no more.
    fn is(&self, phrase: &str) -> bool {
        let mut rest = self.clone();
        rest.accept(phrase) && rest.is_empty()
    }

    fn names_rationals(&self) -> bool {
        RATIONAL_PHRASES.iter().any(|phrase| self.is(phrase))
    }

    fn split_at_equation(&self) -> Option<(Self, Self)> {
        self.split_at("defined by").or_else(|| self.split_at("with equation"))
    }

    /// The words before the first occurrence of the phrase, and those after it.
    fn split_at(&self, phrase: &str) -> Option<(Self, Self)> {
        let mut rest = self.clone();
        while !rest.is_empty() {
            let start = rest.range.start;
            if rest.accept(phrase) {
                return Some((Self::new(self.source, self.range.start..start), rest));
            }
            rest.word();
        }
        None
    }
}
