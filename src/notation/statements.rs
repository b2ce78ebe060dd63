//! Code in Magma, Sage, GP or Oscar, cut into statements and rid of its comments and prompts.
//!
//! Where `//`, `#` or `\\` could be a part of a formula, it stays, to be read as one or to be refused.

use std::ops::Range;

use super::{constructors::first_constructor, source::Source};

const PROMPTS: [&str; 10] = ["sage:", "....:", "magma:", "julia>", "gp:", "gp >", ">>>", "%time ", ">", "?"];
/// Words before a statement that only time it or show its value.
const PREFIXES: [&str; 2] = ["time ", "print "];
/// The beginnings of statements that load the system itself or set its precision, and of a Markdown fence.
const PREAMBLES: [&str; 7] =
    ["from sage.all import ", "import sage.all", "using Oscar", "using Hecke", "using Nemo", "\\p ", "```"];
/// After one of these, a statement goes on in the next line.
const CONTINUATIONS: [char; 9] = ['+', '-', '*', '/', '^', '=', ',', '\\', '|'];

/// Whether a text has comments or assignments. `code` is the same text without its comments.
pub fn is_code(text: &str, code: &str) -> bool {
    let source = Source { text: code };
    text != code || statement_ranges(source).any(|range| !Statement::new(source, range).targets.is_empty())
}

/// The text with a space for each byte of a comment or a prompt, so that offsets stay the same.
pub fn without_comments(text: &str) -> String {
    let mut code = String::with_capacity(text.len());
    let mut place = Place {
        last: None,
        depth: 0,
        has_python_prompts: text.contains(">>>"),
        is_magma: text.contains(":="),
        is_past_constructor: false,
    };
    let constructor = first_constructor(text);
    while let Some(c) = text[code.len()..].chars().next() {
        let rest = &text[code.len()..];
        if rest.starts_with("/*") && !rest["/*".len()..].contains("*/") {
            // A comment that is never closed stays, to be refused.
            code.push_str(rest);
            break;
        }
        let blanks = place.prompt_length(rest).max(place.comment_length(rest));
        if blanks > 0 {
            code.push_str(&" ".repeat(blanks));
            continue;
        }
        place.is_past_constructor |= constructor == Some(code.len());
        place.depth += depth_change(c);
        if c == '\n' {
            place.last = None;
        } else if !c.is_whitespace() && c != '\u{feff}' {
            place.last = Some(c);
        }
        code.push(c);
    }
    code
}

/// What decides whether some characters are layout.
struct Place {
    /// The last character of code in this line, apart from white space.
    last: Option<char>,
    /// The number of open brackets.
    depth: i64,
    has_python_prompts: bool,
    is_magma: bool,
    /// If so, `(…) //` can no longer divide the curve's polynomial.
    is_past_constructor: bool,
}

impl Place {
    /// The length of the prompt that `rest` starts with, or 0.
    fn prompt_length(&self, rest: &str) -> usize {
        let starting = |words: &[&str]| words.iter().find(|word| rest.starts_with(**word)).map(|word| word.len());
        if matches!(self.last, None | Some(';')) && self.depth == 0 {
            if let Some(length) = starting(&PREFIXES) {
                return length;
            }
            if starting(&PREAMBLES).is_some() {
                let is_plain = |c: char| c.is_ascii_alphanumeric() || " ._,*`\\".contains(c);
                let length = rest.find(|c| !is_plain(c)).unwrap_or(rest.len());
                return if matches!(rest[length..].chars().next(), None | Some(';' | '\n' | '\r')) {
                    length
                } else {
                    0
                };
            }
        }
        if self.last.is_some() {
            return 0;
        }
        if let Some(length) = starting(&PROMPTS) {
            return length;
        }
        // Elsewhere, an ellipsis may stand for something that was left out.
        if rest.starts_with("...") && self.has_python_prompts && self.depth == 0 {
            return "...".len();
        }
        // GP prints `%1 = ` before a result.
        let after_number = rest.strip_prefix('%').map(|number| number.trim_start_matches(|c: char| c.is_ascii_digit()));
        match after_number.and_then(|after| after.strip_prefix(" =")) {
            Some(result) => rest.len() - result.len(),
            None => 0,
        }
    }

    /// The length of the comment that `rest` starts with, or 0.
    fn comment_length(&self, rest: &str) -> usize {
        if let Some(comment) = rest.strip_prefix("/*") {
            return comment.find("*/").map_or(0, |end| end + "/**/".len());
        }

        // After a value, `//` can be a division and `\\` a line break of LaTeX. Before one, `#` can be a length.
        let between_statements = matches!(self.last, None | Some(';'));
        let after_call = self.last == Some(')') && self.depth == 0;
        let after_item = self.last == Some(',');
        let after_operator = self.last.is_some_and(|c| CONTINUATIONS.contains(&c)) && !after_item;
        let is_comment = if let Some(remark) = rest.strip_prefix("\\\\") {
            let is_prose = || remark.trim_start_matches(' ').chars().take(3).all(char::is_alphabetic);
            between_statements || after_item || (after_call && (self.is_past_constructor || is_prose()))
        } else if rest.starts_with("//") {
            between_statements || after_item || (after_call && (self.is_magma || self.is_past_constructor))
        } else if rest.starts_with("# ") {
            !after_operator
        } else {
            rest.starts_with('#') && (between_statements || after_call) && self.depth == 0
        };
        if !is_comment {
            return 0;
        }
        // Magma's `#pts;` is a query, and another statement can follow it.
        let is_length = self.is_magma && rest.starts_with('#') && !rest.starts_with("# ");
        rest.find(|c| c == '\n' || c == '\r' || (is_length && c == ';')).unwrap_or(rest.len())
    }
}

fn depth_change(c: char) -> i64 {
    match c {
        '(' | '[' | '{' => 1,
        ')' | ']' | '}' => -1,
        _ => 0,
    }
}

/// Where the statements of some code are, without the white space round them.
pub fn statement_ranges(source: Source) -> impl Iterator<Item = Range<usize>> {
    let is_magma = source.text.contains(":=") && source.text.contains(';');
    let mut start = 0;
    std::iter::from_fn(move || {
        while start < source.text.len() {
            let end = statement_end(source, start, is_magma);
            let range = source.trim(start..end);
            start = end + 1;
            if !range.is_empty() {
                return Some(range);
            }
        }
        None
    })
}

/// Where the statement that begins at `start` ends: at a semicolon or a line break outside brackets. In Magma, a
/// line that starts with an operator belongs to the one before.
fn statement_end(source: Source, start: usize, is_magma: bool) -> usize {
    let mut depth = 0;
    // The last character that is not white space.
    let mut last = None;
    let mut line_break = None;
    for (index, c) in source.text[start..].char_indices() {
        if c.is_whitespace() {
            let is_complete = depth == 0 && last.is_some_and(|last| !CONTINUATIONS.contains(&last));
            if matches!(c, '\n' | '\r') && is_complete {
                line_break = line_break.or(Some(start + index));
            }
            continue;
        }
        if let Some(end) = line_break.take()
            && !(is_magma && CONTINUATIONS.contains(&c))
        {
            return end;
        }
        depth += depth_change(c);
        if depth == 0 && c == ';' {
            return start + index;
        }
        last = Some(c);
    }
    source.text.len()
}

/// A statement: a value, and perhaps names that it is assigned to.
pub struct Statement<'a> {
    /// `R` in `R<x> := …` or in `R.<x> = …`; `R` and `x` in `R, x = …`; `f` in `f(x) = …`; `C` in `C: y^2 = …`.
    pub targets: Vec<&'a str>,
    /// The names between `<` and `>`.
    pub generators: Vec<&'a str>,
    /// Whether those are written in Sage's way, after a full stop.
    pub has_sage_generators: bool,
    pub value: Range<usize>,
    pub whole: Range<usize>,
}

impl<'a> Statement<'a> {
    pub fn new(source: Source<'a>, range: Range<usize>) -> Self {
        let bare = Self {
            targets: Vec::new(),
            generators: Vec::new(),
            has_sage_generators: false,
            value: range.clone(),
            whole: range,
        };
        bare.as_assignment(source).unwrap_or(bare)
    }

    fn as_assignment(&self, source: Source<'a>) -> Option<Self> {
        let text = &source.text[self.whole.clone()];
        let sign = text.find([':', '='])?;
        let left = text[..sign].trim();
        let sign_length = match &text.as_bytes()[sign..] {
            [b':', b'=', ..] => 2,
            [b'=', b'=', ..] => return None,
            // A paper names its curve by one letter.
            [b':', ..] if left.chars().filter(|c| c.is_alphabetic()).count() > 1 => return None,
            _ => 1,
        };

        let mut generators = Vec::new();
        let mut has_sage_generators = false;
        let targets = if let Some((target, inside)) = left.split_once('<') {
            let target = target.trim_end();
            generators = names(inside.strip_suffix('>')?)?;
            has_sage_generators = target.ends_with('.');
            names(target.strip_suffix('.').unwrap_or(target))?
        } else if let Some((before, inside)) = left.split_once('(') {
            let inside = names(inside.strip_suffix(')')?)?;
            match before.trim_end().strip_suffix(',') {
                Some(first) => [names(first)?, inside].concat(),
                None if is_name(before) && inside.len() == 1 => vec![before],
                None => return None,
            }
        } else {
            names(left)?
        };
        let value = self.whole.start + sign + sign_length..self.whole.end;
        Some(Self { targets, generators, has_sage_generators, value, whole: self.whole.clone() })
    }
}

/// The names in a text such as `x, y`, if there is nothing else in it.
fn names(text: &str) -> Option<Vec<&str>> {
    let names: Vec<&str> = text.split(',').map(str::trim).collect();
    if names.iter().all(|name| is_name(name)) { Some(names) } else { None }
}

/// Superscripts count as digits for Rust, but `y²` is no name.
pub fn is_name(word: &str) -> bool {
    let is_letter = |c: char| c.is_alphabetic() || c == '_';
    word.starts_with(is_letter) && word.chars().all(|c| is_letter(c) || c.is_ascii_digit())
}
