//! A few lines of Magma, Sage, GP or Oscar.
//!
//! Each statement must be understood. It declares a field, a polynomial ring or a variable; or it makes the curve or
//! takes its Jacobian; or it is a query; or it gives a value. Any other could change the curve, and is refused.

use std::ops::Range;

use super::{
    base::{adopt, check_base},
    constructors::{constructor_named, is_oscars},
    declarations::Declaration,
    definitions::Definitions,
    equation::constructed_curve,
    field::{Dialect, StatedField, constructed_field},
    parent::{Parent, looks_like_field},
    parser::parse_several,
    queries::{constructor_calls, is_other_model, is_plain_value, is_query},
    scope::{Meaning, Scope},
    sentence::{sentence_curve, starts_sentence},
    source::{Source, brief},
    statements::{Statement, statement_ranges},
    syntax::{Expr, Form},
};
use crate::{Curve, Error, ErrorKind, Remedy, Result, limits::MAX_POINTS};

/// Enough for a line for each point, and as many again.
const MAX_STATEMENTS: usize = 2 * MAX_POINTS;
const GOODBYES: [&str; 4] = ["quit", "exit", "quit()", "exit()"];

/// What some code has done.
pub struct Script<'a> {
    source: Source<'a>,
    /// The curve, if the code is that of its points.
    given: Option<&'a Curve>,
    pub scope: Scope,
    pub definitions: Definitions,
    /// The one that a constructor made.
    pub curve: Option<Curve>,
    pub number_field: Option<StatedField>,
    /// Why the number field cannot be used: none was given. That does no harm if the curve is over Q.
    pub missing_field: Option<Error>,
    /// Whether the last statement was a query, so that its answer may follow.
    awaits_answer: bool,
}

impl<'a> Script<'a> {
    /// Runs code without comments.
    pub fn run(source: Source<'a>, scope: Scope, given: Option<&'a Curve>) -> Result<Self> {
        let mut script = Self {
            source,
            given,
            scope,
            definitions: Definitions::default(),
            curve: None,
            number_field: None,
            missing_field: None,
            awaits_answer: false,
        };
        for (count, range) in statement_ranges(source).enumerate() {
            if starts_sentence(&source.text[range.clone()]) {
                // The session's printed answer, which may run over several lines.
                script.take_printed_curve(range.start..source.text.len())?;
                break;
            }
            if count == MAX_STATEMENTS {
                let message = format!("there are more than the limit of {MAX_STATEMENTS} statements");
                return Err(source.error_of(ErrorKind::Limit, range.start, &message));
            }
            let is_goodbye = GOODBYES.contains(&&source.text[range.clone()]);
            if !script.is_answer(range.clone()) && !is_goodbye {
                check_line_start(source, range.clone())?;
                script.execute(&Statement::new(source, range))?;
            }
        }
        if source.text.contains(":=") || source.text.contains(".<") {
            refuse_double_slash(source)?;
        }
        Ok(script)
    }

    /// Whether a line is the printed answer to a query: a number, or where points are not wanted, a list of them.
    fn is_answer(&mut self, range: Range<usize>) -> bool {
        let line = &self.source.text[range];
        let punctuation = if self.given.is_some() { "-." } else { "-./()[],: " };
        let is_answer = self.awaits_answer && line.chars().all(|c| c.is_ascii_digit() || punctuation.contains(c));
        self.awaits_answer = false;
        is_answer
    }

    fn execute(&mut self, statement: &Statement) -> Result<()> {
        let source = self.source;
        // GP's `x = 'x` makes x a variable again.
        if let [target] = statement.targets[..]
            && source.text[statement.value.clone()].trim().strip_prefix('\'') == Some(target)
        {
            return self.declare(statement, target, Meaning::Variable);
        }

        let items = parse_several(source, &self.scope, statement.value.clone())?;
        let is_parallel = items.len() > 1 && items.len() == statement.targets.len();
        // In a curve, a bare comma could be that of `1,000`.
        if items.len() > 1 && !is_parallel && self.given.is_none() {
            return Err(self.not_understood(statement));
        }
        let value = Expr::tuple(items[0].offset, items);

        if let Some(declaration) = Declaration::of(&self.scope, statement, &value) {
            return self.declare_ring(statement, &declaration);
        }
        if is_query(&self.scope, &value) || (is_other_model(&value) && !statement.targets.is_empty()) {
            return self.ask(statement, &value);
        }
        if self.makes_curve(statement, &value)? {
            return Ok(());
        }
        let value = match self.definitions.expanded(source, &self.scope, &value) {
            Ok(value) => value,
            // `P := m(G.1)`, after the curve and a query about it.
            Err(error) if self.curve.is_some() && self.given.is_none() && is_plain_value(&self.scope, &value) => {
                return self.forbid(statement, &[], &error);
            }
            Err(error) => return self.postpone(statement, &[], error),
        };
        if self.declares_field(statement, &value)? {
            return Ok(());
        }
        self.define(statement, value)
    }

    fn not_understood(&self, statement: &Statement) -> Error {
        self.source.not_understood("statement", statement.whole.clone())
    }

    /// Gives a name a meaning, unless that would change a value in which it occurs.
    fn declare(&mut self, statement: &Statement, name: &str, meaning: Meaning) -> Result<()> {
        let was_generator = self.scope.meaning(name) == Some(Meaning::Generator);
        let is_generator = meaning == Meaning::Generator;
        if was_generator != is_generator && self.definitions.values.iter().any(|value| value.expr.mentions(name)) {
            let message = format!("{} changes its meaning after it has been used", brief(name));
            return Err(self.source.error(statement.whole.start, &message));
        }
        self.scope.declare(name, meaning);
        Ok(())
    }

    /// If the error is that of a number field which was not given, it waits until a name of the statement is used.
    fn postpone(&mut self, statement: &Statement, other_names: &[&str], error: Error) -> Result<()> {
        let needs_field = matches!(error.remedy(), Some(Remedy::Field(Some(_)))) && self.scope.field.is_plain();
        if !needs_field || self.given.is_some() {
            return Err(error);
        }
        self.forbid(statement, other_names, &error)?;
        self.missing_field = Some(error);
        Ok(())
    }

    /// Makes it an error to use what the statement assigns.
    fn forbid(&mut self, statement: &Statement, other_names: &[&str], error: &Error) -> Result<()> {
        self.check_keeps_curve(statement)?;
        for name in statement.targets.iter().chain(&statement.generators).chain(other_names) {
            self.definitions.forbid(&mut self.scope, name, error);
        }
        Ok(())
    }

    /// Refuses a statement that puts something else in the curve's place.
    fn check_keeps_curve(&self, statement: &Statement) -> Result<()> {
        let is_curve = |name: &&str| matches!(self.scope.meaning(name), Some(Meaning::Curve | Meaning::Jacobian));
        if statement.targets.iter().any(is_curve) { Err(self.not_understood(statement)) } else { Ok(()) }
    }

    fn check_base(&mut self, base: &Expr) -> Result<()> {
        let base = self.definitions.expanded(self.source, &self.scope, base)?;
        check_base(self.source, &mut self.scope, &base)
    }

    fn declare_ring(&mut self, statement: &Statement, declaration: &Declaration) -> Result<()> {
        if let Some(base) = declaration.base
            && let Err(error) = self.check_base(base)
        {
            return self.postpone(statement, &declaration.printed_names, error);
        }
        if let Some(ring) = declaration.ring {
            self.declare(statement, ring, Meaning::Ring)?;
        }
        for variable in &declaration.variables {
            self.declare(statement, variable, Meaning::Variable)?;
        }
        Ok(())
    }

    /// `r = E.rank()`, or `Conductor(EllipticCurve(…))`.
    fn ask(&mut self, statement: &Statement, query: &Expr) -> Result<()> {
        for call in constructor_calls(query) {
            if let Form::Call { name, arguments } = &call.form {
                self.construct(call.offset, name, arguments)?;
            }
        }
        self.awaits_answer = statement.targets.is_empty();
        self.forbid(
            statement,
            &[],
            &self.source.error(query.offset, "this value is used, but is not computed; write it out"),
        )
    }

    /// `C := HyperellipticCurve(…)`, `J := Jacobian(C)`, `C` alone, or the same over the given field.
    fn makes_curve(&mut self, statement: &Statement, value: &Expr) -> Result<bool> {
        let Some(parent) = Parent::of(&self.scope, value) else {
            return Ok(false);
        };
        if statement.targets.len() > 1 {
            return Ok(false);
        }
        let is_declared = self.scope.meaning(parent.name).is_some();
        match parent.arguments {
            Some(arguments) if constructor_named(parent.name).is_some() && !is_declared => {
                self.construct(parent.offset, parent.name, arguments)?;
            }
            None if self.scope.has_points(parent.name) && (is_declared || self.given.is_some()) => {}
            _ => return Ok(false),
        }
        for base in &parent.bases {
            // Points over Q are points over any number field, so for them K need not be given.
            if self.given.is_some() && self.scope.structure_of(base) == Some(Meaning::Field) {
                continue;
            }
            match self.check_base(base) {
                Err(error) if parent.arguments.is_none() && error.remedy().is_some() && self.scope.field.is_plain() => {
                    let message = "ambiguous: the text has the curve over Q and over a number field";
                    return Err(self.source.error(base.offset, message).with_remedy(Remedy::Field(None)));
                }
                checked => checked?,
            }
        }
        let meaning = parent.meaning(&self.scope);
        for target in &statement.targets {
            self.declare(statement, target, meaning)?;
        }
        Ok(true)
    }

    fn construct(&mut self, offset: usize, name: &str, arguments: &[Expr]) -> Result<()> {
        let source = self.source;
        if self.curve.is_some() {
            return Err(source.error(offset, "the text makes a second curve"));
        }
        if !is_oscars(name) {
            refuse_double_slash(source)?;
        }
        let constructor = constructor_named(name).expect("the caller has found a constructor");
        let call = Expr { offset, form: Form::Call { name: name.into(), arguments: arguments.to_vec() } };
        let Form::Call { arguments, .. } = self.definitions.expanded(source, &self.scope, &call)?.form else {
            return Err(source.error(offset, "the constructor's name has been given to something else"));
        };
        let curve = constructed_curve(source, &mut self.scope, offset, constructor, &arguments)?;
        self.take_curve(offset, curve)
    }

    fn take_printed_curve(&mut self, range: Range<usize>) -> Result<()> {
        let printed = sentence_curve(self.source, self.scope.clone(), range.clone())?;
        if self.curve.as_ref().is_some_and(|curve| *curve != printed) {
            return Err(self.source.error(range.start, "the text describes a second curve"));
        }
        self.take_curve(range.start, printed)
    }

    fn take_curve(&mut self, offset: usize, curve: Curve) -> Result<()> {
        if self.given.is_some_and(|given| *given != curve) {
            return Err(self.source.error(offset, "the text makes a curve that is not the given one"));
        }
        self.curve.get_or_insert(curve);
        Ok(())
    }

    /// `K<a> := NumberField(…)`, `K, a = number_field(…)`, `K = nfinit(…)` or `K := Rationals()`.
    fn declares_field(&mut self, statement: &Statement, value: &Expr) -> Result<bool> {
        let Some((target, others)) = statement.targets.split_first() else {
            return Ok(false);
        };
        let generators = [others, &statement.generators].concat();
        let dialect = if statement.has_sage_generators { Dialect::Sage } else { Dialect::Unknown };
        let Some(mut stated) = constructed_field(self.source, &self.scope, value, dialect)? else {
            // `F := GF(7)` deserves a better message than an unknown statement.
            if value.function_name().is_some() && looks_like_field(&self.scope, value) {
                check_base(self.source, &mut self.scope, value)?;
            }
            return Ok(false);
        };
        if stated.field.is_plain() {
            self.declare(statement, target, Meaning::Rationals)?;
            return Ok(generators.is_empty());
        }

        // Even with the same polynomial, its generator would be another number.
        if self.number_field.is_some() {
            return Err(self.source.error(value.offset, "the text declares a second number field"));
        }
        match generators[..] {
            [] => {}
            [generator] => stated.generator_names = vec![generator.into()],
            _ => return Ok(false),
        }
        self.number_field = Some(stated.clone());
        if stated.field == self.scope.field {
            for generator in generators {
                self.declare(statement, generator, Meaning::Generator)?;
            }
        }
        match adopt(self.source, &mut self.scope, value.offset, &stated) {
            Ok(()) => self.declare(statement, target, Meaning::Field)?,
            Err(error) => {
                let names: Vec<&str> = stated.generator_names.iter().map(String::as_str).collect();
                self.postpone(statement, &names, error)?;
            }
        }
        Ok(true)
    }

    /// `f := x^5 + 1`, `f, h = …, …`, `P = E(0, 1)`, or a value alone.
    fn define(&mut self, statement: &Statement, value: Expr) -> Result<()> {
        if !statement.generators.is_empty() || !is_plain_value(&self.scope, &value) {
            return Err(self.not_understood(statement));
        }
        self.check_keeps_curve(statement)?;
        let range = &statement.whole;
        match (&statement.targets[..], value.as_items()) {
            ([] | [_], _) => {
                self.definitions.add(&mut self.scope, statement.targets.first().copied(), value, range.clone());
            }
            (targets, Some(items)) if targets.len() == items.len() => {
                for (target, item) in targets.iter().zip(items) {
                    self.definitions.add(&mut self.scope, Some(target), item.clone(), range.clone());
                }
            }
            _ => return Err(self.not_understood(statement)),
        }
        Ok(())
    }
}

/// Refuses a line that starts with a sign, unless the statement before it has ended with a semicolon.
fn check_line_start(source: Source, statement: Range<usize>) -> Result<()> {
    let before = source.text[..statement.start].trim_end();
    if source.text[statement.clone()].starts_with(['+', '-', '−']) && !before.is_empty() && !before.ends_with(';') {
        let message = "ambiguous: this line can go on from the one before, or stand alone; join them or add a ;";
        return Err(source.error(statement.start, message));
    }
    Ok(())
}

/// For code that is not Oscar's.
fn refuse_double_slash(source: Source) -> Result<()> {
    match source.text.find("//") {
        Some(offset) => {
            let message = "ambiguous: // divides exactly in Oscar, rounds in Sage and is a comment in Magma; write /";
            Err(source.error(offset, message))
        }
        None => Ok(()),
    }
}
