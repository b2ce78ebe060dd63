//! The values that code gives names to, such as `f := x^5 + 1`.
//!
//! A value is kept as its expression, and is copied to where its name is used. The copies have a budget, since
//! each line of `f = f*f` doubles them.

use std::{collections::HashMap, ops::Range};

use super::{
    scope::{Meaning, Scope},
    source::{Source, brief},
    syntax::{Expr, Form},
};
use crate::{Error, ErrorKind, Result, limits::MAX_NESTING};

/// The most that is copied for one text, as [`Expr::size`] counts. That is about 100 MB.
const MAX_COPIED: usize = 1 << 20;
/// A bracket adds up to four levels to a tree: a list, a sum, a product and a power.
const MAX_DEPTH: usize = 4 * MAX_NESTING;

/// The value of a statement, in which no name of another value is left.
pub struct Value {
    /// `None` if the statement is the value alone.
    pub name: Option<String>,
    pub expr: Expr,
    /// Where the statement is.
    pub range: Range<usize>,
    /// Whether a later statement is built on it.
    pub is_used: bool,
}

enum Definition {
    /// A position among the values.
    Known(usize),
    /// What is wrong with using the name.
    Unusable(Error),
}

#[derive(Default)]
pub struct Definitions {
    pub values: Vec<Value>,
    by_name: HashMap<String, Definition>,
    copied: usize,
}

impl Definitions {
    pub fn add(&mut self, scope: &mut Scope, name: Option<&str>, expr: Expr, range: Range<usize>) {
        if let Some(name) = name {
            scope.declare(name, Meaning::Value);
            self.by_name.insert(name.into(), Definition::Known(self.values.len()));
        }
        self.values.push(Value { name: name.map(String::from), expr, range, is_used: false });
    }

    /// Makes any use of the name an error.
    pub fn forbid(&mut self, scope: &mut Scope, name: &str, error: &Error) {
        scope.declare(name, Meaning::Value);
        self.by_name.insert(name.into(), Definition::Unusable(error.clone()));
    }

    /// The values that nothing is built on, which are what the code is for.
    pub fn results(&self) -> Vec<&Value> {
        self.values.iter().filter(|value| !value.is_used).collect()
    }

    /// An expression with the values in place of their names.
    pub fn expanded(&mut self, source: Source, scope: &Scope, expr: &Expr) -> Result<Expr> {
        let mut expr = expr.clone();
        self.substitute(source, scope, &mut expr)?;
        if expr.depth() > MAX_DEPTH {
            return Err(source.error_of(ErrorKind::Limit, expr.offset, "the assignments are nested past the limit"));
        }
        Ok(expr)
    }

    fn substitute(&mut self, source: Source, scope: &Scope, expr: &mut Expr) -> Result<()> {
        let position = match &expr.form {
            Form::Name(name) | Form::Call { name, .. } if scope.meaning(name) == Some(Meaning::Value) => {
                match &self.by_name[name] {
                    Definition::Known(position) => *position,
                    Definition::Unusable(error) => return Err(error.clone()),
                }
            }
            // The left of `h=…` in a call is a keyword.
            Form::Call { .. } => {
                for argument in expr.children_mut() {
                    let is_keyword = argument.as_named().is_some();
                    let operand = if is_keyword { argument.children_mut().remove(1) } else { argument };
                    self.substitute(source, scope, operand)?;
                }
                return Ok(());
            }
            _ => {
                for child in expr.children_mut() {
                    self.substitute(source, scope, child)?;
                }
                return Ok(());
            }
        };

        let value = &mut self.values[position];
        if let Form::Call { name, arguments } = &expr.form
            && !is_own_variable(scope, arguments, &value.expr)
        {
            let message = format!("ambiguous: {}(...) can be a product or a substitution; write it out", brief(name));
            return Err(source.error(expr.offset, &message));
        }
        self.copied += value.expr.size();
        if self.copied > MAX_COPIED {
            return Err(source.error_of(ErrorKind::Limit, expr.offset, "the assignments are too much work to expand"));
        }
        value.is_used = true;
        *expr = value.expr.clone();
        Ok(())
    }
}

/// Whether these arguments leave a polynomial as it is, as in `f(x)`.
fn is_own_variable(scope: &Scope, arguments: &[Expr], polynomial: &Expr) -> bool {
    let [Expr { form: Form::Name(name), .. }] = arguments else {
        return false;
    };
    matches!(scope.meaning(name), None | Some(Meaning::Variable)) && polynomial.mentions(name)
}
