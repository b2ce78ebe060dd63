//! Expressions for the curve or its Jacobian: `C`, `Jacobian(C)`, `C.jacobian()(K)`, `E.change_ring(K)`.

use super::{
    scope::{Meaning, Scope},
    syntax::{CALL, Expr, Form},
};

const JACOBIAN: [&str; 2] = ["Jacobian", "jacobian"];
const BASE_CHANGES: [&str; 7] =
    ["BaseChange", "BaseExtend", "ChangeRing", "base_change", "base_extend", "change_ring", "point_homset"];

/// A name or a call, and what is done to it. Whether that is the curve is for the caller to check.
pub struct Parent<'a> {
    pub name: &'a str,
    /// If it is a call.
    pub arguments: Option<&'a [Expr]>,
    pub offset: usize,
    /// Whether its Jacobian is taken.
    pub takes_jacobian: bool,
    /// The fields that it is taken over.
    pub bases: Vec<&'a Expr>,
}

impl<'a> Parent<'a> {
    pub fn of(scope: &Scope, expr: &'a Expr) -> Option<Self> {
        let named = |name: &'a str, arguments: Option<&'a [Expr]>| Self {
            name,
            arguments,
            offset: expr.offset,
            takes_jacobian: false,
            bases: Vec::new(),
        };
        match &expr.form {
            Form::Name(name) => Some(named(name, None)),
            Form::Call { name, arguments } => match &arguments[..] {
                [curve] if is_jacobian_function(name) => Some(Self::of(scope, curve)?.jacobian()),
                [curve, base] if BASE_CHANGES.contains(&name.as_str()) => Some(Self::of(scope, curve)?.over(base)),
                [base] if scope.has_points(name) && looks_like_field(scope, base) => Some(named(name, None).over(base)),
                _ => Some(named(name, Some(arguments))),
            },
            Form::Method { owner, name, arguments } => match &arguments[..] {
                [] if is_jacobian_function(name) => Some(Self::of(scope, owner)?.jacobian()),
                [] if name == "point_homset" => Self::of(scope, owner),
                [base] if BASE_CHANGES.contains(&name.as_str()) || (name == CALL && looks_like_field(scope, base)) => {
                    Some(Self::of(scope, owner)?.over(base))
                }
                _ => None,
            },
            _ => None,
        }
    }

    /// Whether it is the Jacobian or the curve, if it starts from one of them.
    pub fn meaning(&self, scope: &Scope) -> Meaning {
        let is_jacobian = self.arguments.is_none() && scope.structure(self.name) == Some(Meaning::Jacobian);
        if is_jacobian || self.takes_jacobian { Meaning::Jacobian } else { Meaning::Curve }
    }

    fn jacobian(self) -> Self {
        Self { takes_jacobian: true, ..self }
    }

    fn over(mut self, base: &'a Expr) -> Self {
        self.bases.push(base);
        self
    }
}

pub fn is_jacobian_function(name: &str) -> bool {
    JACOBIAN.contains(&name)
}

/// Whether an expression is meant as a field, though perhaps as one that is refused.
pub fn looks_like_field(scope: &Scope, expr: &Expr) -> bool {
    match &expr.form {
        Form::Call { name, .. } if name == "GF" || name.ends_with("Field") || name.ends_with("_field") => true,
        _ => matches!(scope.structure_of(expr), Some(Meaning::Rationals | Meaning::Field)),
    }
}
