//! Labels of LMFDB and of Cremona's tables. hhcert holds no tables, so it says what to paste instead.

use super::source::brief;
use crate::{Error, Result};

const ELLIPTIC: &str = "paste its a-invariants, such as [0,0,1,-1,0], or its equation";
const GENUS_TWO: &str = "paste its equation, such as y^2 + (x^3+1)*y = x^2 + x, or its lists [f, h]";
const OVER_FIELD: &str = "paste its equation or its a-invariants, and give the polynomial of its field";
const EITHER: &str = "paste the curve's equation, or its a-invariants";

/// The refusal of a curve's text, if it is a label or quotes one, as in `EllipticCurve("37a1")`.
pub fn curve_label_error(text: &str) -> Option<Error> {
    if text.contains("lmfdb.") && !text.trim().contains(char::is_whitespace) {
        return Some(no_tables(text.trim(), "the address of a page of LMFDB", EITHER));
    }
    let quoted = text.split(['"', '\'']).skip(1).step_by(2);
    for word in last_word(text).into_iter().chain(quoted) {
        if let Some(advice) = curve_advice(word) {
            return Some(no_tables(word, "an LMFDB or Cremona label", advice));
        }
    }
    None
}

/// Refuses a label such as `2.2.5.1`.
pub fn refuse_field_label(text: &str) -> Result<()> {
    match last_word(text) {
        Some(word) if shape(word) == "9.9.9.9" => {
            Err(no_tables(word, "an LMFDB label", "paste the field's polynomial, such as a^2 - a - 1"))
        }
        _ => Ok(()),
    }
}

/// Whether a word is such as `37a1` or `37.a1`.
pub fn is_elliptic_label(word: &str) -> bool {
    ["9a9", "9.a9"].contains(&shape(word).as_str())
}

fn no_tables(word: &str, what: &str, advice: &str) -> Error {
    Error::input(format!("{} looks like {what}, and hhcert has no tables of curves or fields; {advice}", brief(word)))
}

/// The last word, if only plain words or an assignment come before it, as in `LMFDB 37.a1` or `E := 37a1`.
fn last_word(text: &str) -> Option<&str> {
    let text = text.trim().trim_end_matches([';', '.']);
    let is_separator = |c: char| c.is_whitespace() || ":=".contains(c);
    let word = text.rsplit(is_separator).next()?;
    let before = &text[..text.len() - word.len()];
    if before.chars().all(|c| c.is_alphabetic() || is_separator(c)) { Some(word) } else { None }
}

fn curve_advice(word: &str) -> Option<&'static str> {
    // This is a polynomial.
    if word.trim_start_matches(|c: char| c.is_ascii_digit()) == "x" {
        return None;
    }
    let shape = shape(word);
    match shape.as_str() {
        "9a" | "9a9" | "9.a9" => Some(ELLIPTIC),
        "9.a.9.9" | "9.a.9" => Some(GENUS_TWO),
        "9.a" => Some(EITHER),
        _ if shape.starts_with("9.9.9.9-9") || shape.starts_with("9.9-a") => Some(OVER_FIELD),
        _ => None,
    }
}

/// A word with `9` for each run of digits, and `a` for each run of letters.
fn shape(word: &str) -> String {
    let mut shape = String::new();
    for c in word.chars() {
        let class = match c {
            '0'..='9' => '9',
            'a'..='z' | 'A'..='Z' => 'a',
            _ => c,
        };
        if !shape.ends_with(class) {
            shape.push(class);
        }
    }
    shape
}
