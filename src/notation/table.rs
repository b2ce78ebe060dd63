//! A line of Sutherland's tables: integers, then `[f,h]`, then more data, with colons between them.
//!
//! The other columns are invariants of the same curve. They are not used, but each must look like
//! one: numbers, lists, Euler factors in T, or the name of a Sato–Tate group.

use std::ops::Range;

use super::source::Source;
use crate::Result;

/// The letters of an Euler factor, and of group names such as `USp(4)`, `N(G_{1,3})` or `SU(2)xU(1)`.
const WORDS: [&str; 22] = [
    "T", "USp", "SU", "U", "xSU", "xU", "x", "N", "G", "J", "C", "D", "E", "F", "O", "H", "L", "M", "a", "ab", "ac",
    "b",
];
const PUNCTUATION: &str = "+-*/^,._()[]{} ";

/// Where `[f,h]` is, if the text is a line of a table.
pub fn curve_column(source: Source) -> Result<Option<Range<usize>>> {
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
