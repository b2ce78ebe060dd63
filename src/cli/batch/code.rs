//! Rows that hold code. Semicolons separate a row's points, but they also end statements.
//!
//! So the parts of such a row are put together again: first those that make the curve, then those of the points.

use hhcert::{Curve, Point};

use crate::cli::{failure::Fallible, subject};

/// How many parts after the first can belong to the curve. Each costs one more reading.
const MAX_CURVE_PARTS: usize = 16;

/// What a row is about.
pub struct Subject {
    pub curve: Curve,
    pub points: Vec<String>,
}

impl Subject {
    /// From the first part of a row and the others.
    pub fn read(field: Option<&str>, first: &str, others: &[String]) -> Fallible<Self> {
        let is_code = |part: &String| continues_code(first, part);
        let code_length = others.iter().take(MAX_CURVE_PARTS).rposition(is_code).map_or(0, |last| last + 1);
        let curve_with = |length: usize| {
            let mut text = first.to_owned();
            for part in &others[..length] {
                text = text + "; " + part;
            }
            subject::curve(field, &text)
        };

        // The curve ends at the last part that changes it, as `h := …` does after `f := …`.
        let mut curve = curve_with(0);
        let mut curve_length = 0;
        for length in 1..=code_length {
            match (curve_with(length), &curve) {
                (Ok(longer), Ok(shorter)) if longer == *shorter => {}
                (Err(_), Ok(_)) => {}
                (longer, _) => {
                    curve = longer;
                    curve_length = length;
                }
            }
        }
        let curve = curve?;
        let points = together_if_needed(&curve, &others[curve_length..]);
        Ok(Self { curve, points })
    }

    /// For a task that takes no points. Code that is left over must not have been meant to change the curve.
    pub fn read_curve(field: Option<&str>, first: &str, others: &[String]) -> Fallible<Curve> {
        let Self { curve, points } = Self::read(field, first, others)?;
        if is_code(first)
            && points.iter().any(|part| continues_code(first, part))
            && subject::generating_points(&curve, &points).is_err()
        {
            return subject::curve(field, &format!("{first}; {}", others.join("; ")));
        }
        Ok(curve)
    }
}

/// Whether a text has an assignment, or a call of a function whose name is a word.
fn is_code(text: &str) -> bool {
    let is_call =
        |window: &[u8]| window[0].is_ascii_alphabetic() && window[1].is_ascii_alphabetic() && window[2] == b'(';
    text.contains('=') || text.as_bytes().windows(3).any(is_call)
}

/// Whether a part is code, or uses the name that the first part assigns to.
fn continues_code(first: &str, part: &str) -> bool {
    let name = first.split_once('=').map(|(left, _)| left.trim_end_matches(':').trim());
    let mut words = part.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty());
    is_code(part) || words.any(|word| Some(word.trim_start_matches(|c: char| c.is_ascii_digit())) == name)
}

/// The parts as one text, if they are code and some part means nothing alone, as in `P := …; Q := …; J![P, Q]`.
fn together_if_needed(curve: &Curve, parts: &[String]) -> Vec<String> {
    let has_assignment = parts.iter().any(|part| part.contains('='));
    if has_assignment && parts.iter().any(|part| Point::parse_list_up_to_sign(curve, part).is_err()) {
        return vec![parts.join("; ")];
    }
    parts.to_vec()
}
