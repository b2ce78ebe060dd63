//! Tokens, with Unicode, LaTeX and Magma's line breaks smoothed away.

use std::ops::Range;

use rug::Integer;

use super::Source;
use crate::{
    Error, ErrorKind, Result,
    limits::{MAX_COEFFICIENT_BITS, MAX_INPUT_BYTES},
};

#[derive(Clone, PartialEq)]
pub enum Token {
    Number(Integer),
    Name(String),
    Symbol(char),
    /// LaTeX's `\frac`.
    Fraction,
    End,
}

pub fn check_length(source: Source) -> Result<()> {
    if source.0.len() > MAX_INPUT_BYTES {
        Err(Error::limit(format!("the input is longer than the limit of {MAX_INPUT_BYTES} bytes")))
    } else {
        Ok(())
    }
}

fn superscript(c: char) -> Option<char> {
    "⁰¹²³⁴⁵⁶⁷⁸⁹⁻".chars().zip("0123456789-".chars()).find(|(high, _)| *high == c).map(|(_, plain)| plain)
}

/// The characters of part of the text, with their offsets, in plain form.
fn characters(source: Source, range: Range<usize>) -> Vec<(usize, char)> {
    let mut plain: Vec<(usize, char)> = Vec::new();
    let (mut raised, mut joining) = (false, false);
    for (offset, c) in source.0[range.clone()].char_indices().map(|(i, c)| (i + range.start, c)) {
        if c == '\\' && source.0[offset + 1..].starts_with(['\n', '\r']) || joining && c.is_whitespace() {
            joining = true;
            continue;
        }
        let high = superscript(c);
        if high.is_some() != raised {
            plain.push((offset, if raised { ' ' } else { '^' }));
        }
        (raised, joining) = (high.is_some(), false);
        plain.push((
            offset,
            high.unwrap_or(match c {
                '−' | '–' | '—' | '‐' | '‑' => '-',
                '×' | '·' | '⋅' | '∗' => '*',
                '\u{feff}' | '\u{200b}' => ' ',
                _ => c,
            }),
        ));
    }
    plain
}

/// The tokens of part of the text, with their offsets, and then [`Token::End`].
pub fn tokens(source: Source, range: Range<usize>) -> Result<Vec<(usize, Token)>> {
    let chars = characters(source, range.clone());
    let at = |i: usize| chars.get(i).map_or('\0', |(_, c)| *c);
    let run = |start: usize, accept: fn(char) -> bool| {
        chars[start..].iter().map(|(_, c)| *c).take_while(|c| accept(*c)).collect::<String>()
    };
    let (mut tokens, mut i) = (Vec::new(), 0);
    while let Some(&(offset, c)) = chars.get(i) {
        let (token, length) = match c {
            '0'..='9' => {
                let digits = run(i, |c| c.is_ascii_digit());
                if digits.len() > MAX_COEFFICIENT_BITS as usize * 3 / 10 {
                    return Err(source.error_of(
                        ErrorKind::Limit,
                        offset,
                        &format!("a number is past the limit of {MAX_COEFFICIENT_BITS} bits"),
                    ));
                } else if at(i + digits.len()) == '.' && at(i + digits.len() + 1).is_ascii_digit() {
                    return Err(source.error(offset, "decimals are not exact; write a fraction"));
                }
                (digits.parse().ok().map(Token::Number), digits.len())
            }
            '$' if at(i + 1) == '.' && at(i + 2).is_ascii_digit() => (Some(Token::Name(format!("$.{}", at(i + 2)))), 3),
            '∞' => (Some(Token::Name("inf".into())), 1),
            '\\' => {
                let word = run(i + 1, |c| c.is_ascii_alphabetic());
                let token = match &*word {
                    "" if ",;! ()[]".contains(at(i + 1)) => None,
                    "left" | "right" | "quad" | "big" | "bigl" | "bigr" | "displaystyle" => None,
                    "cdot" | "times" => Some(Token::Symbol('*')),
                    "frac" | "dfrac" | "tfrac" => Some(Token::Fraction),
                    "infty" => Some(Token::Name("inf".into())),
                    _ => return Err(source.error(offset, "unknown LaTeX command")),
                };
                (token, 1 + word.len().max(1))
            }
            _ if c.is_alphabetic() => {
                let name = run(i, |c| c.is_alphanumeric() || c == '_');
                // LMFDB and LaTeX write xy for x*y.
                let name = if name.chars().all(|c| "axy".contains(c)) { c.to_string() } else { name };
                let length = name.chars().count();
                (Some(Token::Name(name)), length)
            }
            '*' if at(i + 1) == '*' => (Some(Token::Symbol('^')), 2),
            '=' if at(i + 1) == '=' => (Some(Token::Symbol('=')), 2),
            _ if "+-*/^=()[]{},:!".contains(c) => (Some(Token::Symbol(c)), 1),
            _ if c.is_whitespace() || c == '$' => (None, 1),
            ';' | '.' if chars[i + 1..].iter().all(|(_, c)| c.is_whitespace() || *c == '$') => (None, 1),
            _ => return Err(source.error(offset, &format!("unexpected character {c:?}"))),
        };
        tokens.extend(token.map(|token| (offset, token)));
        i += length;
    }
    tokens.push((range.end, Token::End));
    Ok(tokens)
}
