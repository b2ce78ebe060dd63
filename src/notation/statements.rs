//! Code in Magma, Sage or GP, cut into statements and rid of its comments and prompts.
//!
//! Only text with a curve's constructor in it counts as code. Elsewhere `//`, `#` and `\\` could be
//! part of the formula, so they are refused.

use std::ops::Range;

use super::source::Source;

const PROMPTS: [&str; 9] = ["sage:", "....:", "magma:", "gp:", "gp >", ">>>", "...", ">", "?"];
/// After one of these, a statement goes on in the next line.
const CONTINUATIONS: [char; 8] = ['+', '-', '*', '/', '^', '=', ',', '\\'];

/// The text with a space for each byte of a comment or a prompt, so that offsets stay the same.
pub fn without_comments(text: &str) -> String {
    let mut code = String::with_capacity(text.len());
    let mut depth = 0;
    // The last character of code in this line, apart from white space.
    let mut last = None;
    while let Some(c) = text[code.len()..].chars().next() {
        let rest = &text[code.len()..];
        if rest.starts_with("/*") && !rest["/*".len()..].contains("*/") {
            // A comment that is never closed stays, to be refused.
            code.push_str(rest);
            break;
        }
        let blanks = layout_length(rest, last, depth);
        if blanks > 0 {
            code.push_str(&" ".repeat(blanks));
            continue;
        }
        depth += depth_change(c);
        if c == '\n' {
            last = None;
        } else if !c.is_whitespace() && c != '\u{feff}' {
            last = Some(c);
        }
        code.push(c);
    }
    code
}

/// The length of the comment or the prompt that `rest` starts with, or 0.
fn layout_length(rest: &str, last: Option<char>, depth: i64) -> usize {
    if last.is_none()
        && let Some(prompt) = PROMPTS.iter().find(|prompt| rest.starts_with(**prompt))
        // Inside brackets, an ellipsis may stand for lines that were left out.
        && (*prompt != "..." || depth == 0)
    {
        return prompt.len();
    }
    if let Some(comment) = rest.strip_prefix("/*") {
        return comment.find("*/").map_or(0, |end| end + "/**/".len());
    }

    // After a value, `//` can be a division. Before one, `#` can be a length.
    let after_statement = matches!(last, None | Some(';')) || (last == Some(')') && depth == 0);
    let after_item = last == Some(',');
    let after_operator = last.is_some_and(|c| CONTINUATIONS.contains(&c)) && !after_item;
    let is_comment = if rest.starts_with("//") || rest.starts_with("\\\\") {
        after_statement || after_item
    } else if rest.starts_with("# ") {
        !after_operator
    } else {
        rest.starts_with('#') && after_statement && depth == 0
    };
    if is_comment { rest.find(['\n', '\r']).unwrap_or(rest.len()) } else { 0 }
}

fn depth_change(c: char) -> i64 {
    match c {
        '(' | '[' | '{' => 1,
        ')' | ']' | '}' => -1,
        _ => 0,
    }
}

/// Where the statement that begins at `start` ends: at a semicolon or a line break outside brackets.
pub fn statement_end(source: Source, start: usize) -> usize {
    let mut depth = 0;
    let mut last = ' ';
    for (index, c) in source.text[start..].char_indices() {
        depth += depth_change(c);
        let ends_line = matches!(c, '\n' | '\r') && !CONTINUATIONS.contains(&last);
        if depth == 0 && (c == ';' || ends_line) {
            return start + index;
        }
        if !c.is_whitespace() {
            last = c;
        }
    }
    source.text.len()
}

/// A statement: a value, and perhaps names that it is assigned to.
pub struct Statement<'a> {
    /// `R` in `R<x> := …` or in `R.<x> = …`, or `x` and `y` in `x, y = …`.
    pub targets: Vec<&'a str>,
    /// The names between `<` and `>`.
    pub generators: Vec<&'a str>,
    /// Whether those are written in Sage's way, after a full stop.
    pub has_sage_generators: bool,
    pub value: Range<usize>,
}

impl<'a> Statement<'a> {
    /// `None` if what stands before the equals sign is not a list of names.
    pub fn new(source: Source<'a>, range: Range<usize>) -> Option<Self> {
        let text = &source.text[range.clone()];
        let before_brackets = text.split(['(', '[']).next().unwrap_or(text);
        let Some(equals) = before_brackets.find('=') else {
            return Some(Self {
                targets: Vec::new(),
                generators: Vec::new(),
                has_sage_generators: false,
                value: range,
            });
        };
        let value = range.start + equals + 1..range.end;
        let left = &text[..equals];
        let left = left.strip_suffix(':').unwrap_or(left).trim();

        let Some((target, generators)) = left.split_once('<') else {
            return Some(Self { targets: names(left)?, generators: Vec::new(), has_sage_generators: false, value });
        };
        let target = target.trim_end();
        Some(Self {
            targets: names(target.strip_suffix('.').unwrap_or(target))?,
            generators: names(generators.strip_suffix('>')?)?,
            has_sage_generators: target.ends_with('.'),
            value,
        })
    }
}

/// The names in a text such as `x, y`, if there is nothing else in it.
pub fn names(text: &str) -> Option<Vec<&str>> {
    let names: Vec<&str> = text.split(',').map(str::trim).collect();
    if names.iter().all(|name| is_name(name)) { Some(names) } else { None }
}

pub fn is_name(word: &str) -> bool {
    word.starts_with(|c: char| c.is_alphabetic() || c == '_') && word.chars().all(|c| c.is_alphanumeric() || c == '_')
}
