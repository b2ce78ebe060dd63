//! The grammar of expressions:
//!
//! ```text
//! whole   = sum [ "=" sum ]
//! sum     = [ signs ] product { signs product }
//! product = power { ("*" | "/") [ signs ] power | power }
//! power   = atom [ member ] [ "^" [ signs ] power ]
//! atom    = number | quoted | name [ "(" items ")" | "!" power ] | "\frac" "{" sum "}" "{" sum "}" | bracketed items
//! ```

use std::ops::Range;

use super::{
    lexer::{Gap, Lexeme, Token, tokens},
    source::Source,
    syntax::{Expr, Factor, Form, Term},
};
use crate::{Error, ErrorKind, Result, limits::MAX_NESTING};

/// The one expression or equation that fills a part of the text.
pub fn parse(source: Source, range: Range<usize>) -> Result<Expr> {
    let mut lexemes = tokens(source, range)?;
    lexemes.reverse();
    let mut parser = Parser { source, lexemes, depth: 0 };

    let mut expr = parser.sum()?;
    if parser.accept('=') {
        let right = Box::new(parser.sum()?);
        expr = Expr { offset: expr.offset, form: Form::Equation { left: Box::new(expr), right } };
    }
    if parser.next().token != Token::End {
        return Err(parser.error("the rest is not understood: expected an operator or the end"));
    }
    Ok(expr)
}

#[derive(Clone, Copy, PartialEq)]
enum Sign {
    Plus,
    Minus,
}

/// The expressions between two brackets, and the commas and colons between them.
struct Items {
    items: Vec<Expr>,
    separators: String,
}

struct Parser<'a> {
    source: Source<'a>,
    /// In reverse order. The end is never taken.
    lexemes: Vec<Lexeme>,
    depth: usize,
}

impl Parser<'_> {
    fn next(&self) -> &Lexeme {
        &self.lexemes[self.lexemes.len() - 1]
    }

    fn token_after_next(&self) -> &Token {
        &self.lexemes[self.lexemes.len().saturating_sub(2)].token
    }

    fn error(&self, message: &str) -> Error {
        self.source.error(self.next().offset, message)
    }

    /// Takes the symbol, if it comes next.
    fn accept(&mut self, symbol: char) -> bool {
        let comes_next = self.next().token == Token::Symbol(symbol);
        if comes_next {
            self.lexemes.pop();
        }
        comes_next
    }

    fn expect(&mut self, symbol: char) -> Result<()> {
        if self.accept(symbol) { Ok(()) } else { Err(self.error(&format!("expected {symbol}"))) }
    }

    /// Takes a run of signs, and gives their product.
    fn signs(&mut self) -> Option<Sign> {
        let mut product = None;
        loop {
            if self.accept('+') {
                product = product.or(Some(Sign::Plus));
            } else if self.accept('-') {
                product = Some(if product == Some(Sign::Minus) { Sign::Plus } else { Sign::Minus });
            } else {
                return product;
            }
        }
    }

    fn sum(&mut self) -> Result<Expr> {
        let offset = self.next().offset;
        let is_subtracted = self.signs() == Some(Sign::Minus);
        let mut terms = vec![Term { is_subtracted, expr: self.product()? }];
        while let Some(sign) = self.signs() {
            terms.push(Term { is_subtracted: sign == Sign::Minus, expr: self.product()? });
        }
        Ok(sum_of(offset, terms))
    }

    fn product(&mut self) -> Result<Expr> {
        let offset = self.next().offset;
        let mut factors = vec![Factor { divides: false, expr: self.power()? }];
        loop {
            let factor = if self.accept('*') {
                Factor { divides: false, expr: self.signed_power()? }
            } else if self.accept('/') {
                Factor { divides: true, expr: self.signed_power()? }
            } else if matches!(self.next().token, Token::Name(_) | Token::Fraction | Token::Symbol('(' | '{' | '[')) {
                self.adjacent_factor(&factors[factors.len() - 1])?
            } else {
                break;
            };
            factors.push(factor);
        }
        if factors.len() == 1 {
            return Ok(factors.remove(0).expr);
        }
        Ok(Expr { offset, form: Form::Product(factors) })
    }

    /// A factor with no operator before it, as in `2x`, unless it could be something else.
    fn adjacent_factor(&mut self, previous: &Factor) -> Result<Factor> {
        if previous.divides {
            return Err(self.error("ambiguous: p/q r can mean (p/q)*r or p/(q*r); add a * or brackets"));
        }
        if self.next().gap == Gap::Break {
            return Err(self.error("ambiguous: this can be a factor or a second formula; add a *"));
        }
        // `f(2)` is a value, and `x^5 + x  (2)` is a numbered equation.
        let offset = self.next().offset;
        let is_bracket = self.next().token == Token::Symbol('(');
        let stands_apart = self.next().gap == Gap::Space || previous.expr.as_name().is_some();
        let expr = self.power()?;
        if is_bracket && stands_apart && matches!(expr.form, Form::Number(_)) {
            return Err(self
                .source
                .error(offset, "a number in brackets is not understood here; for a product add a *"));
        }
        Ok(Factor { divides: false, expr })
    }

    fn signed_power(&mut self) -> Result<Expr> {
        let offset = self.next().offset;
        let is_subtracted = self.signs() == Some(Sign::Minus);
        Ok(sum_of(offset, vec![Term { is_subtracted, expr: self.power()? }]))
    }

    fn power(&mut self) -> Result<Expr> {
        let offset = self.next().offset;
        if self.depth == MAX_NESTING {
            let message = format!("nesting is past the limit of {MAX_NESTING}");
            return Err(self.source.error_of(ErrorKind::Limit, offset, &message));
        }
        self.depth += 1;
        let mut expr = self.atom()?;
        if let Token::Member(name) = self.next().token.clone() {
            self.lexemes.pop();
            let arguments = if self.accept('(') { self.arguments()? } else { Vec::new() };
            expr = Expr { offset, form: Form::Method { owner: Box::new(expr), name, arguments } };
        }
        if self.accept('^') {
            let exponent = Box::new(self.signed_power()?);
            expr = Expr { offset, form: Form::Power { base: Box::new(expr), exponent } };
        }
        self.depth -= 1;
        Ok(expr)
    }

    fn atom(&mut self) -> Result<Expr> {
        let offset = self.next().offset;
        let token = self.next().token.clone();
        if token != Token::End {
            self.lexemes.pop();
        }
        let form = match token {
            Token::Number(n) => Form::Number(n),
            Token::Quoted(text) => Form::Quoted(text),
            Token::Name(name) => self.after_name(name)?,
            Token::Fraction => {
                let numerator = Factor { divides: false, expr: self.braced()? };
                let denominator = Factor { divides: true, expr: self.braced()? };
                Form::Product(vec![numerator, denominator])
            }
            Token::Symbol('[') => match self.items(']')? {
                Items { items, separators } if separators.contains(':') => Form::Tuple { items, separators },
                Items { items, .. } => Form::List(items),
            },
            Token::Symbol(open @ ('(' | '{')) => {
                let Items { mut items, separators } = self.items(if open == '(' { ')' } else { '}' })?;
                if items.len() == 1 {
                    return Ok(items.remove(0));
                }
                Form::Tuple { items, separators }
            }
            Token::Symbol(_) | Token::Member(_) | Token::End => {
                return Err(self.source.error(offset, "expected a number, a name or an opening bracket"));
            }
        };
        Ok(Expr { offset, form })
    }

    /// A name, a call or a coercion.
    fn after_name(&mut self, name: String) -> Result<Form> {
        if self.accept('!') {
            return Ok(Form::Coercion { name, value: Box::new(self.power()?) });
        }
        // A word before a bracket is a function. A letter such as `x` or `t_1` is a factor, unless a
        // list of coefficients follows.
        let is_word = name.chars().filter(|c| c.is_alphabetic()).count() > 1;
        let is_function = is_word || *self.token_after_next() == Token::Symbol('[');
        if is_function && self.accept('(') {
            return Ok(Form::Call { name, arguments: self.arguments()? });
        }
        Ok(Form::Name(name))
    }

    fn braced(&mut self) -> Result<Expr> {
        self.expect('{')?;
        let expr = self.sum()?;
        self.expect('}')?;
        Ok(expr)
    }

    /// The arguments of a call, after its opening bracket.
    fn arguments(&mut self) -> Result<Vec<Expr>> {
        let Items { items, separators } = self.items(')')?;
        if let Some(colon) = separators.find(':') {
            return Err(self.source.error(items[colon + 1].offset, "an argument after a colon is not understood"));
        }
        Ok(items)
    }

    /// Sage's `names='x'` says no more than `'x'`.
    fn skip_name_keyword(&mut self) {
        if let [.., value, equals, keyword] = &self.lexemes[..]
            && matches!(&keyword.token, Token::Name(name) if name == "name" || name == "names")
            && equals.token == Token::Symbol('=')
            && matches!(value.token, Token::Quoted(_))
        {
            self.lexemes.truncate(self.lexemes.len() - 2);
        }
    }

    fn items(&mut self, close: char) -> Result<Items> {
        let mut items = Vec::new();
        let mut separators = String::new();
        if self.accept(close) {
            return Ok(Items { items, separators });
        }
        loop {
            self.skip_name_keyword();
            items.push(self.sum()?);
            if self.accept(',') {
                separators.push(',');
            } else if self.accept(':') {
                separators.push(':');
            } else {
                self.expect(close)?;
                return Ok(Items { items, separators });
            }
        }
    }
}

/// A sum, or its only term.
fn sum_of(offset: usize, mut terms: Vec<Term>) -> Expr {
    if terms.len() == 1 && !terms[0].is_subtracted {
        return terms.remove(0).expr;
    }
    Expr { offset, form: Form::Sum(terms) }
}
