//! A line of Sutherland's tables has integers, then `[f,h]`, then more data, with colons between them. One of
//! Cremona's has a label, the a-invariants and perhaps some integers, with spaces between them.
//!
//! The other columns are invariants of the same curve. They are not used, but each must look like
//! one: numbers, lists, Euler factors in T, or the name of a Sato–Tate group.

use std::ops::Range;

use super::{label::is_elliptic_label, source::Source};
use crate::Result;

/// The letters of an Euler factor, and of group names such as `USp(4)`, `N(G_{1,3})` or `SU(2)xU(1)`.
const WORDS: [&str; 22] = [
    "T", "USp", "SU", "U", "xSU", "xU", "x", "N", "G", "J", "C", "D", "E", "F", "O", "H", "L", "M", "a", "ab", "ac",
    "b",
];
const PUNCTUATION: &str = "+-*/^,._()[]{} ";

/// Where the curve is, if the text is a line of a table.
pub fn curve_column(source: Source) -> Result<Option<Range<usize>>> {
    Ok(sutherland_column(source)?.or_else(|| cremona_column(source.text)))
}

/// In `37 a 1 [0,0,1,-1,0] 1 1`.
fn cremona_column(text: &str) -> Option<Range<usize>> {
    let start = text.find('[')?;
    let end = start + text[start..].find(']')? + 1;
    // The conductor, the class and the number, together or apart.
    let label_parts: Vec<&str> = text[..start].split_whitespace().collect();
    let has_label = label_parts.len() <= 3 && is_elliptic_label(&label_parts.concat());
    let has_five_entries = text[start..end].split(',').count() == 5;
    let ends_in_integers = text[end..].trim_end().chars().all(|c| c.is_ascii_digit() || c == ' ' || c == '\t');
    (has_label && has_five_entries && ends_in_integers).then_some(start..end)
}

fn sutherland_column(source: Source) -> Result<Option<Range<usize>>> {
    let line = source.trim(source.whole());
    let Some(start) = source.text.find('[') else {
        return Ok(None);
    };
    let Some(integers) = source.text[line.start..start].trim_end().strip_suffix(':') else {
        return Ok(None);
    };
    if !integers.split(':').all(is_integer) {
        return Ok(None);
    }

    let end = source.text[start..line.end].find(':').map_or(line.end, |length| start + length);
    let mut column_start = end + 1;
    for column in source.text[end..line.end].split(':').skip(1) {
        if !is_data(column) {
            return Err(source.not_understood("column", column_start..column_start + column.len()));
        }
        column_start += column.len() + 1;
    }
    Ok(Some(start..end))
}

fn is_integer(column: &str) -> bool {
    column.trim().trim_start_matches(['+', '-']).bytes().all(|byte| byte.is_ascii_digit())
}

/// A line break or a power of x would be the start of a second curve.
fn is_data(column: &str) -> bool {
    let is_plain = column.chars().all(|c| c.is_ascii_alphanumeric() || PUNCTUATION.contains(c));
    let mut words = column.split(|c: char| !c.is_ascii_alphabetic()).filter(|word| !word.is_empty());
    let has_power_of_x = column.contains("x^") || column.contains("x*");
    is_plain && !has_power_of_x && words.all(|word| WORDS.contains(&word))
}
