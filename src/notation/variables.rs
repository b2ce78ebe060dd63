//! Which names of an expression are x and y.
//!
//! The variable may have any name, which is a danger: a number that hhcert does not know, such as `w`
//! in `[w^3, 5]`, would pass for it and give another curve. So a name becomes the variable only where
//! it cannot be a number.

use super::{
    scope::{GENERATOR, Meaning, Scope, without_index},
    source::{Source, brief},
    syntax::{Expr, Form},
};
use crate::{Error, Remedy, Result};

const ORDINATES: [&str; 3] = ["y", "Y", "$.2"];
/// Names of numbers in one system or another, also with an index as in `zeta5`.
const CONSTANTS: [&str; 7] = ["I", "pi", "Pi", "π", "sqrt", "zeta", "ζ"];
/// The coordinates of a homogeneous equation.
const HOMOGENEOUS: [[&str; 3]; 2] = [["x", "y", "z"], ["X", "Y", "Z"]];
/// A fourth name is an error already, so no more are collected.
const MOST_NAMES: usize = 4;

/// A name, and where it first occurs.
#[derive(Clone, Copy)]
pub struct Occurrence<'a> {
    pub name: &'a str,
    pub offset: usize,
}

/// The names that stand for the coordinates, if they occur.
#[derive(Clone, Copy, Default)]
pub struct Variables<'a> {
    pub x: Option<Occurrence<'a>>,
    pub y: Option<Occurrence<'a>>,
    /// Only in a homogeneous equation.
    pub z: Option<Occurrence<'a>>,
}

impl<'a> Variables<'a> {
    /// The variables of a curve or a point. `y` or `Y` is the ordinate, and one other name is the
    /// abscissa. In an equation between two other names, the first written is the ordinate.
    pub fn of(source: Source, scope: &Scope, exprs: &'a [Expr], reserved: &[&str]) -> Result<Self> {
        let mut names = Vec::new();
        for expr in exprs {
            collect_free_names(expr, scope, reserved, &mut names);
        }

        let has_declarations = scope.names_of(Meaning::Variable).next().is_some();
        let is_declared = |occurrence: &Occurrence| scope.meaning(occurrence.name).is_some();
        for occurrence in &names {
            let is_standard = occurrence.name == "x" || ORDINATES.contains(&occurrence.name);
            let is_constant = CONSTANTS.contains(&without_index(occurrence.name));
            if !is_declared(occurrence) && !is_standard && (has_declarations || is_constant) {
                return Err(unknown_name(source, scope, *occurrence));
            }
        }

        // Without an equals sign, `w^2 + t^5 + 1` could be a polynomial with a number w in it.
        let is_equation = matches!(exprs, [Expr { form: Form::Equation { .. }, .. }]);
        let both_are_variables = names.len() == 2 && (is_equation || names.iter().all(is_declared));
        let mut y = take_named(&mut names, &ORDINATES);
        let mut x = take_named(&mut names, &["x"]);
        if both_are_variables && x.is_none() && y.is_none() {
            y = Some(names.remove(0));
        }
        if x.is_none() && !names.is_empty() {
            // Beside another name, `a` is the one that stands for a number.
            let first = names.iter().position(|occurrence| occurrence.name != GENERATOR).unwrap_or(0);
            x = Some(names.remove(first));
        }

        match names.first() {
            Some(extra) => Err(unknown_name(source, scope, *extra)),
            None => Ok(Self { x, y, z: None }),
        }
    }

    /// The variables of a curve's equation, if they are x, y and z.
    pub fn homogeneous(scope: &Scope, expr: &'a Expr) -> Option<Self> {
        let mut names = Vec::new();
        collect_free_names(expr, scope, &[], &mut names);
        for coordinates in HOMOGENEOUS {
            if names.len() == coordinates.len() && names.iter().all(|found| coordinates.contains(&found.name)) {
                let [x, y, z] = coordinates.map(|name| take_named(&mut names, &[name]));
                return Some(Self { x, y, z });
            }
        }
        None
    }

    /// The one variable, of any name, of a field's polynomial.
    pub fn single(source: Source, scope: &Scope, expr: &'a Expr) -> Result<Self> {
        let mut names = Vec::new();
        collect_free_names(expr, scope, &[], &mut names);
        match names.get(1) {
            Some(extra) => Err(source.error(extra.offset, &format!("unknown name {}", brief(extra.name)))),
            None => Ok(Self { x: names.first().copied(), y: None, z: None }),
        }
    }

    pub fn is_x(&self, name: &str) -> bool {
        self.x.is_some_and(|x| x.name == name)
    }

    pub fn is_y(&self, name: &str) -> bool {
        self.y.is_some_and(|y| y.name == name)
    }

    pub fn is_z(&self, name: &str) -> bool {
        self.z.is_some_and(|z| z.name == name)
    }

    /// Refuses a pair of polynomials whose variable could as well be a number: `[f, h]` could then be
    /// `[a4, a6]`, and `(u, v)` could be `(x, y)`.
    pub fn check_pair(&self, source: Source, scope: &Scope, pair: [&Expr; 2]) -> Result<()> {
        let Some(x) = self.unconfirmed_x(scope) else {
            return Ok(());
        };
        self.check_beside_list(source, scope, pair)?;

        let both_have_variables = pair.iter().all(|item| item.mentions(x.name) || self.mentions_y(item));
        let stands_alone = pair.iter().any(|item| item.as_name() == Some(x.name));
        let is_variable = if x.name == GENERATOR {
            false
        } else if pair.iter().any(|item| self.mentions_y(item)) {
            true
        } else if scope.field.is_plain() {
            both_have_variables || (["t", "T"].contains(&x.name) && !stands_alone)
        } else {
            // It could be the writer's name for the generator, unless that occurs as well.
            scope.names_of(Meaning::Generator).any(|generator| pair.iter().any(|item| item.mentions(generator)))
        };
        if is_variable { Ok(()) } else { Err(unknown_name(source, scope, x)) }
    }

    /// Refuses a name of unknown meaning beside a list of numbers, as in `[K, [1, 0, 0, 1]]`.
    pub fn check_beside_list(&self, source: Source, scope: &Scope, pair: [&Expr; 2]) -> Result<()> {
        match self.unconfirmed_x(scope) {
            Some(x) if pair.into_iter().any(contains_list) => Err(unknown_name(source, scope, x)),
            _ => Ok(()),
        }
    }

    /// The abscissa, unless its name or a declaration shows that it is a variable.
    fn unconfirmed_x(&self, scope: &Scope) -> Option<Occurrence<'a>> {
        let x = self.x?;
        // Over a number field, Magma also prints the generator as $.1.
        let is_standard = ["x", "X"].contains(&x.name) || (x.name == "$.1" && scope.field.is_plain());
        if is_standard || scope.meaning(x.name).is_some() { None } else { Some(x) }
    }

    fn mentions_y(&self, expr: &Expr) -> bool {
        self.y.is_some_and(|y| expr.mentions(y.name))
    }
}

/// Adds the names that could be variables and are not yet listed, in the order written.
fn collect_free_names<'a>(expr: &'a Expr, scope: &Scope, reserved: &[&str], names: &mut Vec<Occurrence<'a>>) {
    if let Some(name) = expr.as_name() {
        let is_free = !reserved.contains(&name) && matches!(scope.meaning(name), None | Some(Meaning::Variable));
        let is_new = names.iter().all(|other| other.name != name);
        if is_free && is_new && names.len() < MOST_NAMES {
            names.push(Occurrence { name, offset: expr.offset });
        }
    }
    for child in operands(scope, expr) {
        collect_free_names(child, scope, reserved, names);
    }
}

/// The parts of an expression in which a name can be a variable. Fields and curves are not among them.
fn operands<'a>(scope: &Scope, expr: &'a Expr) -> Vec<&'a Expr> {
    match &expr.form {
        Form::Coercion { value, .. } => vec![value],
        Form::Method { arguments, .. } => arguments.iter().collect(),
        // The variable of PARI's `Mod` is its own.
        Form::Call { name, .. } if name == "Mod" => Vec::new(),
        Form::Call { name, arguments } if name == "Polynomial" => arguments.last().into_iter().collect(),
        Form::Call { arguments, .. } => arguments.iter().filter(|item| !is_structure(scope, item)).collect(),
        _ => expr.children(),
    }
}

fn is_structure(scope: &Scope, expr: &Expr) -> bool {
    let is_variable = expr.as_name() == Some("X");
    !is_variable && matches!(scope.structure_of(expr), Some(Meaning::Curve | Meaning::Jacobian))
}

fn take_named<'a>(names: &mut Vec<Occurrence<'a>>, wanted: &[&str]) -> Option<Occurrence<'a>> {
    let position = names.iter().position(|occurrence| wanted.contains(&occurrence.name))?;
    Some(names.remove(position))
}

fn contains_list(expr: &Expr) -> bool {
    matches!(expr.form, Form::List(_)) || expr.children().into_iter().any(contains_list)
}

/// The refusal of a name.
pub fn unknown_name(source: Source, scope: &Scope, Occurrence { name, offset }: Occurrence) -> Error {
    if name == GENERATOR && scope.meaning(name).is_none() {
        return source.error(offset, "a is not defined, since no field is given").with_remedy(Remedy::Field(None));
    }
    source.error(
        offset,
        &format!("unknown name {}: write x for the variable, and a for a field's generator", brief(name)),
    )
}
