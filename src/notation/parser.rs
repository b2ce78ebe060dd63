//! Expression trees. Sums and products are flat, so only brackets and powers add depth.

use std::ops::Range;

use rug::Integer;

use super::{
    Source,
    lexer::{Token, tokens},
};
use crate::{ErrorKind, Result, limits::MAX_NESTING};

pub struct Expr {
    pub offset: usize,
    pub form: Form,
}

pub enum Form {
    Number(Integer),
    Name(String),
    /// Each term with whether it is subtracted.
    Sum(Vec<(bool, Expr)>),
    /// Each factor with whether it divides.
    Product(Vec<(bool, Expr)>),
    Power(Box<Expr>, Box<Expr>),
    /// `[a, b, …]`.
    List(Vec<Expr>),
    /// `(a, b, …)` or `(a : b : …)`, with its separators.
    Tuple(Vec<Expr>, String),
    /// `Name(a, …)`, or Magma's `Name![…]`.
    Call(String, Vec<Expr>),
}

impl Expr {
    /// Adds the names in the expression that are not yet listed, up to a handful.
    pub fn names<'a>(&'a self, found: &mut Vec<(&'a str, usize)>) {
        match &self.form {
            Form::Name(name) if found.len() < 8 && found.iter().all(|(other, _)| other != name) => {
                found.push((name, self.offset))
            }
            Form::Number(_) | Form::Name(_) => {}
            Form::Sum(parts) | Form::Product(parts) => parts.iter().for_each(|(_, part)| part.names(found)),
            Form::Power(base, exponent) => [base, exponent].into_iter().for_each(|part| part.names(found)),
            Form::List(parts) | Form::Tuple(parts, _) | Form::Call(_, parts) => {
                parts.iter().for_each(|part| part.names(found))
            }
        }
    }
}

struct Parser<'a> {
    source: Source<'a>,
    /// In reverse order. The end is never taken.
    tokens: Vec<(usize, Token)>,
    depth: usize,
}

/// An expression, or an equation as the difference of its sides.
pub fn parse(source: Source, range: Range<usize>) -> Result<Expr> {
    let mut parser = Parser { source, tokens: tokens(source, range)?.into_iter().rev().collect(), depth: 0 };
    let mut expr = parser.sum()?;
    if parser.accept('=') {
        expr = Expr { offset: expr.offset, form: Form::Sum(vec![(false, expr), (true, parser.sum()?)]) };
    }
    if *parser.peek(0) == Token::End {
        Ok(expr)
    } else {
        Err(source.error(parser.offset(), "expected an operator or the end"))
    }
}

impl Parser<'_> {
    fn peek(&self, ahead: usize) -> &Token {
        &self.tokens[self.tokens.len().saturating_sub(ahead + 1)].1
    }

    fn offset(&self) -> usize {
        self.tokens[self.tokens.len() - 1].0
    }

    fn accept(&mut self, symbol: char) -> bool {
        *self.peek(0) == Token::Symbol(symbol) && self.tokens.pop().is_some()
    }

    /// Takes any signs, and says whether they negate.
    fn signs(&mut self) -> Option<bool> {
        let mut negated = None;
        while let Some(minus) = [false, true].into_iter().find(|minus| self.accept(if *minus { '-' } else { '+' })) {
            negated = Some(negated.unwrap_or(false) ^ minus);
        }
        negated
    }

    fn sum(&mut self) -> Result<Expr> {
        let offset = self.offset();
        let mut terms = vec![(self.signs().unwrap_or(false), self.product()?)];
        while let Some(negated) = self.signs() {
            terms.push((negated, self.product()?));
        }
        Ok(flatten(offset, terms, Form::Sum))
    }

    fn product(&mut self) -> Result<Expr> {
        let offset = self.offset();
        let mut factors = vec![(false, self.power()?)];
        loop {
            let divides = self.accept('/');
            if divides || self.accept('*') {
                factors.push((divides, self.signed_power()?));
            } else if !matches!(self.peek(0), Token::Name(_) | Token::Fraction | Token::Symbol('(' | '{' | '[')) {
                return Ok(flatten(offset, factors, Form::Product));
            } else if factors[factors.len() - 1].0 {
                return Err(self
                    .source
                    .error(self.offset(), "ambiguous: p/q r can mean (p/q)*r or p/(q*r); add a * or brackets"));
            } else {
                factors.push((false, self.power()?));
            }
        }
    }

    fn signed_power(&mut self) -> Result<Expr> {
        let offset = self.offset();
        Ok(flatten(offset, vec![(self.signs().unwrap_or(false), self.power()?)], Form::Sum))
    }

    fn power(&mut self) -> Result<Expr> {
        let offset = self.offset();
        if self.depth == MAX_NESTING {
            return Err(self.source.error_of(
                ErrorKind::Limit,
                offset,
                &format!("nesting is past the limit of {MAX_NESTING}"),
            ));
        }
        self.depth += 1;
        let mut expr = self.atom()?;
        if self.accept('^') {
            expr = Expr { offset, form: Form::Power(Box::new(expr), Box::new(self.signed_power()?)) };
        }
        self.depth -= 1;
        Ok(expr)
    }

    fn atom(&mut self) -> Result<Expr> {
        let (offset, token) = (self.offset(), self.peek(0).clone());
        if matches!(token, Token::End) || matches!(token, Token::Symbol(c) if !"([{".contains(c)) {
            return Err(self.source.error(offset, "expected a number, a name or an opening bracket"));
        }
        self.tokens.pop();
        let form = match token {
            Token::Number(n) => Form::Number(n),
            Token::Name(name) if self.accept('!') => Form::Call(name, vec![self.power()?]),
            // A letter before a bracket is a factor, unless a coefficient list follows.
            Token::Name(name) if (name.len() > 3 || *self.peek(1) == Token::Symbol('[')) && self.accept('(') => {
                Form::Call(name, self.items(')')?.0)
            }
            Token::Name(name) => Form::Name(name),
            Token::Fraction => Form::Product(vec![(false, self.braced()?), (true, self.braced()?)]),
            Token::Symbol(open) => {
                let (mut items, separators) = self.items(if open == '(' {
                    ')'
                } else if open == '[' {
                    ']'
                } else {
                    '}'
                })?;
                if open == '[' && !separators.contains(':') {
                    Form::List(items)
                } else if items.len() == 1 {
                    return Ok(items.remove(0));
                } else {
                    Form::Tuple(items, separators)
                }
            }
            Token::End => unreachable!("refused above"),
        };
        Ok(Expr { offset, form })
    }

    fn braced(&mut self) -> Result<Expr> {
        if !self.accept('{') {
            return Err(self.source.error(self.offset(), "expected {"));
        }
        let expr = self.sum()?;
        if self.accept('}') { Ok(expr) } else { Err(self.source.error(self.offset(), "expected }")) }
    }

    fn items(&mut self, close: char) -> Result<(Vec<Expr>, String)> {
        let (mut items, mut separators) = (Vec::new(), String::new());
        if self.accept(close) {
            return Ok((items, separators));
        }
        loop {
            items.push(self.sum()?);
            match [',', ':'].into_iter().find(|separator| self.accept(*separator)) {
                Some(separator) => separators.push(separator),
                None if self.accept(close) => return Ok((items, separators)),
                None => return Err(self.source.error(self.offset(), &format!("expected {close}"))),
            }
        }
    }
}

fn flatten(offset: usize, mut parts: Vec<(bool, Expr)>, form: fn(Vec<(bool, Expr)>) -> Form) -> Expr {
    if parts.len() == 1 && !parts[0].0 { parts.remove(0).1 } else { Expr { offset, form: form(parts) } }
}
