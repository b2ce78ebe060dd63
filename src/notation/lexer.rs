//! Tokens, with Unicode, LaTeX and Magma's line breaks smoothed away.
//!
//! Only layout is dropped: white space, LaTeX's spacing, bracket sizes and delimiters, and a final
//! full stop or semicolon. Each token records the gap before it, so that two formulas are not multiplied.

use std::ops::Range;

use rug::Integer;

use super::{
    scope::{POLES_OF_X, Scope},
    source::Source,
};
use crate::{ErrorKind, Result, limits::MAX_COEFFICIENT_BITS};

/// A bit is a little more than 3/10 of a decimal digit.
const MAX_DIGITS: usize = MAX_COEFFICIENT_BITS as usize * 3 / 10;
const SYMBOLS: &str = "+-*/^=()[]{}<>,:!|";
/// LaTeX's commands that are names.
const LATEX_NAMES: [&str; 9] = ["alpha", "beta", "gamma", "theta", "phi", "varphi", "omega", "zeta", "sqrt"];
const LATEX_RATIONALS: &str = "\\mathbb{Q}";
const POLES_OF_X_SPELLINGS: [&str; 4] = ["D_\\infty", "D_{\\infty}", "D_∞", "D∞"];

#[derive(Clone, PartialEq)]
pub enum Token {
    Number(Integer),
    Name(String),
    /// `'x'`, `"x"` or Julia's `:x`.
    Quoted(String),
    /// `.name`, or Magma's `.1`.
    Member(String),
    Symbol(char),
    /// LaTeX's `\frac`.
    Fraction,
    End,
}

/// What separates a token from the one before.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Gap {
    None,
    Space,
    /// A new line, or one of LaTeX's delimiters of a formula.
    Break,
}

pub struct Lexeme {
    pub token: Token,
    pub offset: usize,
    pub gap: Gap,
}

/// The tokens of part of the text, and then [`Token::End`].
pub fn tokens(source: Source, scope: &Scope, range: Range<usize>) -> Result<Vec<Lexeme>> {
    let range = without_final_punctuation(source, range);
    let characters = plain_characters(source, range.clone());
    let last_line = characters.iter().rposition(|c| matches!(c.plain, '\n' | '\r')).map_or(0, |end| end + 1);
    let mut lexer = Lexer {
        source,
        scope,
        characters,
        position: 0,
        last_line,
        open_brackets: 0,
        gap: Gap::None,
        lexemes: Vec::new(),
    };
    while lexer.position < lexer.characters.len() {
        lexer.step()?;
    }
    lexer.lexemes.push(Lexeme { token: Token::End, offset: range.end, gap: lexer.gap });
    Ok(lexer.lexemes)
}

/// A formula without the punctuation and the closing delimiter after it.
fn without_final_punctuation(source: Source, range: Range<usize>) -> Range<usize> {
    let range = source.trim(range);
    let text = &source.text[range.clone()];
    let inside = text.strip_suffix("\\)").or(text.strip_suffix("\\]")).unwrap_or(text);
    let formula = inside.trim_end_matches(|c: char| ".;$".contains(c) || c.is_whitespace());

    // An ellipsis says that something is missing, so it stays, to be refused.
    let has_ellipsis = inside[formula.len()..].matches('.').count() > 1;
    if has_ellipsis { range } else { range.start..range.start + formula.len() }
}

struct Character {
    offset: usize,
    plain: char,
}

fn lowered(superscript: char) -> Option<char> {
    let position = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻".chars().position(|c| c == superscript)?;
    "0123456789-".chars().nth(position)
}

fn ascii_form(c: char) -> char {
    match c {
        '−' | '–' | '—' | '‐' | '‑' => '-',
        '×' | '·' | '⋅' | '∗' => '*',
        '\u{feff}' | '\u{200b}' => ' ',
        _ => c,
    }
}

/// The characters of part of the text, with `x²` as `x^2`, and with lines joined at a backslash.
fn plain_characters(source: Source, range: Range<usize>) -> Vec<Character> {
    let mut characters = Vec::new();
    let mut in_superscript = false;
    let mut joining_lines = false;
    for (index, c) in source.text[range.clone()].char_indices() {
        let offset = range.start + index;
        let ends_line = c == '\\' && source.text[offset + 1..].starts_with(['\n', '\r']);
        joining_lines = ends_line || (joining_lines && c.is_whitespace());
        if joining_lines {
            continue;
        }
        let lowered = lowered(c);
        if lowered.is_some() && !in_superscript {
            characters.push(Character { offset, plain: '^' });
        } else if lowered.is_none() && in_superscript {
            characters.push(Character { offset, plain: ' ' });
        }
        in_superscript = lowered.is_some();
        characters.push(Character { offset, plain: lowered.unwrap_or(ascii_form(c)) });
    }
    characters
}

fn is_name_character(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

struct Lexer<'a> {
    source: Source<'a>,
    scope: &'a Scope,
    characters: Vec<Character>,
    position: usize,
    /// The position at which the last line starts.
    last_line: usize,
    open_brackets: i64,
    /// The gap since the last token.
    gap: Gap,
    lexemes: Vec<Lexeme>,
}

impl Lexer<'_> {
    /// The character so many places on, or NUL past the end.
    fn peek(&self, ahead: usize) -> char {
        self.characters.get(self.position + ahead).map_or('\0', |c| c.plain)
    }

    /// The longest run of accepted characters that starts so many places on.
    fn run(&self, ahead: usize, accept: fn(char) -> bool) -> String {
        self.characters[self.position + ahead..].iter().map(|c| c.plain).take_while(|c| accept(*c)).collect()
    }

    fn comes_next(&self, text: &str) -> bool {
        text.chars().enumerate().all(|(ahead, c)| self.peek(ahead) == c)
    }

    fn offset(&self) -> usize {
        self.characters[self.position].offset
    }

    /// Takes `length` characters as a token.
    fn emit(&mut self, token: Token, length: usize) {
        match token {
            Token::Symbol('(' | '[') => self.open_brackets += 1,
            Token::Symbol(')' | ']') => self.open_brackets -= 1,
            _ => {}
        }
        self.lexemes.push(Lexeme { token, offset: self.offset(), gap: self.gap });
        self.gap = Gap::None;
        self.position += length;
    }

    /// Takes `length` characters as layout.
    fn skip(&mut self, gap: Gap, length: usize) {
        self.gap = self.gap.max(gap);
        self.position += length;
    }

    /// Takes the next token, or the next piece of layout.
    fn step(&mut self) -> Result<()> {
        match (self.peek(0), self.peek(1)) {
            ('0'..='9', _) => self.number()?,
            ('\\', _) => self.latex()?,
            ('\'' | '"', _) => self.quoted()?,
            ('$', '.') if self.peek(2).is_ascii_digit() => self.emit(Token::Name(format!("$.{}", self.peek(2))), 3),
            ('∞', _) => self.emit(Token::Name("inf".into()), 1),
            ('√', _) => self.radical()?,
            ('*', '*') => self.emit(Token::Symbol('^'), 2),
            ('/', '/') => self.double_slash()?,
            ('[', '*') => self.emit(Token::Symbol('['), 2),
            ('*', ']') if self.gap != Gap::None => self.emit(Token::Symbol(']'), 2),
            ('{', '@') => self.emit(Token::Symbol('{'), 2),
            ('@', '}') => self.emit(Token::Symbol('}'), 2),
            (':', next) if next.is_alphabetic() && self.starts_item() => self.julia_symbol(),
            ('=', '=') => self.emit(Token::Symbol('='), 2),
            ('.', next) if next.is_alphanumeric() => self.member(),
            ('\n' | '\r' | '$', _) => self.skip(Gap::Break, 1),
            (c, _) if c.is_whitespace() => self.skip(Gap::Space, 1),
            (c, _) if c.is_alphabetic() => self.name(),
            (c, _) if SYMBOLS.contains(c) => self.emit(Token::Symbol(c), 1),
            (char::REPLACEMENT_CHARACTER, _) => {
                return Err(self.source.error(self.offset(), "unexpected character: the text is not in UTF-8"));
            }
            (c, _) => return Err(self.source.error(self.offset(), &format!("unexpected character {c:?}"))),
        }
        Ok(())
    }

    /// Oscar's exact division, as in `1//8`.
    fn double_slash(&mut self) -> Result<()> {
        // A comment in the last line would leave a bracket open.
        let cannot_be_comment = self.open_brackets > 0 && self.position >= self.last_line;
        let has_spaces = self.gap != Gap::None || self.peek(2).is_whitespace();
        if has_spaces && !cannot_be_comment {
            let message = "ambiguous: // can be a division or start a comment; write /, or end the statement with ;";
            return Err(self.source.error(self.offset(), message));
        }
        self.emit(Token::Symbol('/'), 2);
        Ok(())
    }

    fn starts_item(&self) -> bool {
        self.lexemes.last().is_some_and(|last| matches!(last.token, Token::Symbol('[' | ',')))
    }

    fn julia_symbol(&mut self) {
        let word = self.run(1, is_name_character);
        let length = 1 + word.chars().count();
        self.emit(Token::Quoted(word), length);
    }

    fn number(&mut self) -> Result<()> {
        let digits = self.run(0, |c| c.is_ascii_digit());
        if digits.len() > MAX_DIGITS {
            let message = format!("a number is past the limit of {MAX_COEFFICIENT_BITS} bits");
            return Err(self.source.error_of(ErrorKind::Limit, self.offset(), &message));
        }
        let after = self.peek(digits.len());
        let second_after = self.peek(digits.len() + 1);
        let has_decimal_point = after == '.' && second_after.is_ascii_digit();
        let has_exponent = matches!(after, 'e' | 'E') && (second_after.is_ascii_digit() || second_after == '-');
        if has_decimal_point || has_exponent {
            return Err(self.source.error(self.offset(), "decimals are not exact; write a fraction"));
        }
        self.emit(Token::Number(digits.parse().expect("they are digits")), digits.len());
        Ok(())
    }

    /// `√5` or `√-1`, as `sqrt(5)` or `sqrt(-1)`.
    fn radical(&mut self) -> Result<()> {
        let is_negative = self.peek(1) == '-';
        if !self.peek(1 + usize::from(is_negative)).is_ascii_digit() {
            self.emit(Token::Name("sqrt".into()), 1);
            return Ok(());
        }
        self.emit(Token::Name("sqrt".into()), 0);
        self.emit(Token::Symbol('('), 1);
        if is_negative {
            self.emit(Token::Symbol('-'), 1);
        }
        self.number()?;
        // The bracket takes the place of the last digit, since the text may have ended.
        self.position -= 1;
        self.emit(Token::Symbol(')'), 1);
        Ok(())
    }

    fn name(&mut self) {
        let word = self.run(0, is_name_character);
        if let Some(spelling) = POLES_OF_X_SPELLINGS.iter().find(|spelling| self.comes_next(spelling)) {
            self.emit(Token::Name(POLES_OF_X.into()), spelling.chars().count());
        } else if self.scope.is_product_of_letters(&word) {
            self.emit(Token::Name(self.peek(0).to_string()), 1);
        } else {
            let length = word.chars().count();
            self.emit(Token::Name(word), length);
        }
    }

    /// A name such as `\phi` or `\zeta_{12}`, whose command has this length.
    fn latex_name(&mut self, mut name: String, mut length: usize) {
        if self.peek(length) == '_' {
            let braces = usize::from(self.peek(length + 1) == '{');
            let index = self.run(length + 1 + braces, |c| c.is_ascii_digit());
            if braces == 0 || self.peek(length + 2 + index.len()) == '}' {
                name = format!("{name}_{index}");
                length += 1 + index.len() + 2 * braces;
            }
        }
        self.emit(Token::Name(name), length);
    }

    fn member(&mut self) {
        let word = self.run(1, is_name_character);
        let length = 1 + word.chars().count();
        self.emit(Token::Member(word), length);
    }

    fn quoted(&mut self) -> Result<()> {
        let content = self.run(1, |c| c != '\'' && c != '"');
        let length = content.chars().count();
        if self.peek(1 + length) != self.peek(0) {
            return Err(self.source.error(self.offset(), "the quotation mark is not closed"));
        }
        self.emit(Token::Quoted(content), length + 2);
        Ok(())
    }

    fn latex(&mut self) -> Result<()> {
        let command = self.run(1, |c| c.is_ascii_alphabetic());
        let length = 1 + command.len();
        match command.as_str() {
            "" if ",;! ".contains(self.peek(1)) => self.skip(Gap::Space, 2),
            // Magma's literal sequence of integers, as an argument.
            "" if self.peek(1) == '[' && self.open_brackets > 0 => self.emit(Token::Symbol('['), 2),
            "" if "()[]".contains(self.peek(1)) => self.skip(Gap::Break, 2),
            "" if "{}".contains(self.peek(1)) => self.emit(Token::Symbol(self.peek(1)), 2),
            name if LATEX_NAMES.contains(&name) => self.latex_name(name.into(), length),
            "quad" => self.skip(Gap::Space, length),
            "left" | "right" | "big" | "bigl" | "bigr" | "displaystyle" => self.skip(Gap::None, length),
            "cdot" | "times" => self.emit(Token::Symbol('*'), length),
            "frac" | "dfrac" | "tfrac" => self.emit(Token::Fraction, length),
            "Q" => self.emit(Token::Name("Q".into()), length),
            "mathbb" if self.comes_next(LATEX_RATIONALS) => self.emit(Token::Name("Q".into()), LATEX_RATIONALS.len()),
            "infty" => self.emit(Token::Name("inf".into()), length),
            _ => return Err(self.source.error(self.offset(), "unknown LaTeX command")),
        }
        Ok(())
    }
}
