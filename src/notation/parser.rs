//! The grammar of expressions:
//!
//! ```text
//! item    = sum [ "=" sum ]
//! sum     = [ signs ] product { signs product }
//! product = power { ("*" | "/") [ signs ] power | power }
//! power   = atom { member | "(" items ")" } [ "!" [ signs ] power ] [ "^" [ signs ] power ]
//! atom    = number | quoted | name [ "(" items ")" | "<" sum "|" items ">" ] | "\frac" "{" sum "}" "{" sum "}"
//!         | field "[" quoted "]" | "[" [ sum "|" ] items "]" | other brackets round items
//! ```

use std::ops::Range;

use super::{
    lexer::{Gap, Lexeme, Token, tokens},
    scope::{Meaning, Scope},
    source::Source,
    syntax::{CALL, Expr, Factor, Form, Term},
};
use crate::{Error, ErrorKind, Result, limits::MAX_NESTING};

/// The parent of a typed sequence is copied to each item, so it must be small. `PolynomialRing(Rationals())` is.
const MAX_PARENT_SIZE: usize = 8;
/// Optional arguments that change no curve, point or field. No result depends on a choice of embedding.
const IDLE_OPTIONS: [&str; 4] = ["check", "Check", "check_squarefree", "embedding"];
/// Oscar prints one of these before a list of numbers.
const OSCAR_NUMBER_TYPES: [&str; 3] = ["QQFieldElem", "ZZRingElem", "AbsSimpleNumFieldElem"];

/// The one expression or equation that fills a part of the text.
pub fn parse(source: Source, scope: &Scope, range: Range<usize>) -> Result<Expr> {
    let mut parser = Parser::new(source, scope, range)?;
    let expr = parser.item()?;
    parser.expect_end()?;
    Ok(expr)
}

/// The same for one or more, with commas between them.
pub fn parse_several(source: Source, scope: &Scope, range: Range<usize>) -> Result<Vec<Expr>> {
    let mut parser = Parser::new(source, scope, range)?;
    let mut items = vec![parser.item()?];
    while parser.accept(',') {
        items.push(parser.item()?);
    }
    parser.expect_end()?;
    Ok(items)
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
    scope: &'a Scope,
    /// In reverse order. The end is never taken.
    lexemes: Vec<Lexeme>,
    depth: usize,
}

impl<'a> Parser<'a> {
    fn new(source: Source<'a>, scope: &'a Scope, range: Range<usize>) -> Result<Self> {
        let mut lexemes = tokens(source, scope, range)?;
        lexemes.reverse();
        Ok(Self { source, scope, lexemes, depth: 0 })
    }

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

    fn expect_end(&self) -> Result<()> {
        if self.next().token != Token::End {
            return Err(self.error("the rest is not understood: expected an operator or the end"));
        }
        Ok(())
    }

    /// Goes one level down the tree.
    fn descend(&mut self) -> Result<()> {
        if self.depth == MAX_NESTING {
            let message = format!("nesting is past the limit of {MAX_NESTING}");
            return Err(self.source.error_of(ErrorKind::Limit, self.next().offset, &message));
        }
        self.depth += 1;
        Ok(())
    }

    fn item(&mut self) -> Result<Expr> {
        let left = self.sum()?;
        // Magma's optional arguments are written `name := value`.
        if self.depth > 0 && *self.token_after_next() == Token::Symbol('=') {
            self.accept(':');
        }
        if !self.accept('=') {
            return Ok(left);
        }
        let right = Box::new(self.sum()?);
        Ok(Expr { offset: left.offset, form: Form::Equation { left: Box::new(left), right } })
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
        if is_bracket && matches!(previous.expr.form, Form::Coercion { .. }) {
            return Err(self.error("ambiguous: this can be a product or a substitution; add a * or write it out"));
        }
        let stands_apart = self.next().gap == Gap::Space || previous.expr.as_name().is_some();
        let expr = self.power()?;
        if previous.expr.function_name().is_some() && expr.function_name().is_some() {
            return Err(self
                .source
                .error(offset, "ambiguous: this can be a factor or the next item; add a * or a comma"));
        }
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
        let outer_depth = self.depth;
        self.descend()?;
        let mut expr = self.atom_with_methods()?;
        if self.accept('!') {
            expr = coercion(offset, expr, self.signed_power()?);
        }
        if self.accept('^') {
            let exponent = Box::new(self.signed_power()?);
            expr = Expr { offset, form: Form::Power { base: Box::new(expr), exponent } };
        }
        self.depth = outer_depth;
        Ok(expr)
    }

    /// An atom, and any chain after it such as `.jacobian()(K)(u, v)`.
    fn atom_with_methods(&mut self) -> Result<Expr> {
        let offset = self.next().offset;
        let mut expr = self.atom()?;
        loop {
            let is_call = matches!(expr.form, Form::Call { .. } | Form::Method { .. });
            let name = match self.next().token.clone() {
                Token::Member(name) => {
                    self.lexemes.pop();
                    name
                }
                Token::Symbol('(') if is_call && self.next().gap != Gap::Break => CALL.into(),
                _ => return Ok(expr),
            };
            self.descend()?;
            let arguments = if self.accept('(') { self.arguments()? } else { Vec::new() };
            expr = Expr { offset, form: Form::Method { owner: Box::new(expr), name, arguments } };
        }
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
            Token::Name(name) => self.after_name(offset, name)?,
            Token::Fraction => {
                let numerator = Factor { divides: false, expr: self.braced()? };
                let denominator = Factor { divides: true, expr: self.braced()? };
                Form::Product(vec![numerator, denominator])
            }
            Token::Symbol('[') => match self.items(']')? {
                Items { items, separators } if separators.contains(':') => Form::Tuple { items, separators },
                Items { items, .. } => Form::List(items),
            },
            Token::Symbol(open @ ('(' | '{' | '<')) => {
                let Items { mut items, separators } = self.items(closing_bracket(open))?;
                if items.len() == 1 && separators.is_empty() {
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

    /// A name or a call.
    fn after_name(&mut self, offset: usize, name: String) -> Result<Form> {
        if ["elt", "ext"].contains(&name.as_str()) && self.accept('<') {
            return self.magma_constructor(name);
        }
        if OSCAR_NUMBER_TYPES.contains(&name.as_str()) && self.next().token == Token::Symbol('[') {
            return Ok(self.atom()?.form);
        }
        if self.names_variable() && matches!(self.scope.structure(&name), Some(Meaning::Rationals | Meaning::Field)) {
            self.expect('[')?;
            let arguments = vec![Expr { offset, form: Form::Name(name) }, self.atom()?];
            self.expect(']')?;
            return Ok(Form::Call { name: "PolynomialRing".into(), arguments });
        }
        if name == "sqrt" && self.next().token == Token::Symbol('{') {
            return Ok(Form::Call { name, arguments: vec![self.braced()?] });
        }
        // A word before a bracket is a function. A letter such as `x` or `t_1` is a factor, unless a
        // list of coefficients follows.
        let is_word = name.chars().filter(|c| c.is_alphabetic()).count() > 1;
        let is_function = match self.scope.meaning(&name) {
            Some(_) => self.scope.is_applied(&name),
            None => is_word || self.scope.is_applied(&name) || *self.token_after_next() == Token::Symbol('['),
        };
        if is_function && self.accept('(') {
            return Ok(Form::Call { name, arguments: self.arguments()? });
        }
        Ok(Form::Name(name))
    }

    /// `elt<J | a, b, d>` as `J!<a, b, d>`, or `ext<Q | f>` as `ext(Q, f)`.
    fn magma_constructor(&mut self, name: String) -> Result<Form> {
        let parent = self.sum()?;
        self.expect('|')?;
        let offset = self.next().offset;
        let Items { items, separators } = self.items('>')?;
        if separators.contains(':') {
            return Err(self.source.error(offset, "an argument after a colon is not understood"));
        }
        let value = Expr::tuple(offset, items);
        if name == "ext" {
            return Ok(Form::Call { name, arguments: vec![parent, value] });
        }
        Ok(coercion(offset, parent, value).form)
    }

    /// Whether `['x']` comes next, which makes a polynomial ring of a field.
    fn names_variable(&self) -> bool {
        let [.., close, name, open] = &self.lexemes[..] else {
            return false;
        };
        matches!((&open.token, &name.token, &close.token), (Token::Symbol('['), Token::Quoted(_), Token::Symbol(']')))
    }

    fn braced(&mut self) -> Result<Expr> {
        self.expect('{')?;
        let expr = self.sum()?;
        self.expect('}')?;
        Ok(expr)
    }

    /// The arguments of a call, after its opening bracket, without the idle options.
    fn arguments(&mut self) -> Result<Vec<Expr>> {
        let Items { mut items, separators } = self.items(')')?;
        if let Some(colon) = separators.find(':')
            && items[colon + 1..].iter().any(|item| item.as_named().is_none())
        {
            return Err(self.source.error(items[colon + 1].offset, "an argument after a colon is not understood"));
        }
        items.retain(|item| !item.as_named().is_some_and(|(option, _)| IDLE_OPTIONS.contains(&option)));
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

    /// Python writes one in a tuple of one item, and allows one in a list. After a number or a polynomial in a
    /// list, it could mean that another is lost.
    fn allows_last_comma(&self, items: &[Expr], close: char) -> bool {
        match (close, items) {
            (')', [_]) => true,
            (']', [.., last]) => {
                let is_made_point = last.function_name().is_some_and(|name| self.scope.has_points(name));
                is_made_point || matches!(last.form, Form::Tuple { .. })
            }
            _ => false,
        }
    }

    fn items(&mut self, close: char) -> Result<Items> {
        let mut items = Vec::new();
        let mut separators = String::new();
        // Of Magma's typed sequence, `[parent | items]`.
        let mut parent: Option<Expr> = None;
        if self.accept(close) {
            return Ok(Items { items, separators });
        }
        loop {
            self.skip_name_keyword();
            let item = self.item()?;
            if items.is_empty() && parent.is_none() && "]}".contains(close) && self.accept('|') {
                if item.size() > MAX_PARENT_SIZE {
                    return Err(self.source.error(item.offset, "the type of the sequence is not understood"));
                }
                parent = Some(item);
                if self.accept(close) {
                    return Ok(Items { items, separators });
                }
                continue;
            }
            items.push(match &parent {
                Some(parent) => coercion(item.offset, parent.clone(), item),
                None => item,
            });
            if self.accept(',') {
                separators.push(',');
                if self.allows_last_comma(&items, close) && self.accept(close) {
                    return Ok(Items { items, separators });
                }
            } else if self.accept(':') {
                separators.push(':');
            } else {
                self.expect(close)?;
                return Ok(Items { items, separators });
            }
        }
    }
}

fn closing_bracket(open: char) -> char {
    match open {
        '(' => ')',
        '{' => '}',
        _ => '>',
    }
}

fn coercion(offset: usize, parent: Expr, value: Expr) -> Expr {
    Expr { offset, form: Form::Coercion { parent: Box::new(parent), value: Box::new(value) } }
}

/// A sum, or its only term.
fn sum_of(offset: usize, mut terms: Vec<Term>) -> Expr {
    if terms.len() == 1 && !terms[0].is_subtracted {
        return terms.remove(0).expr;
    }
    Expr { offset, form: Form::Sum(terms) }
}
