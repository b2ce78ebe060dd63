//! The pairing ⟨Pᵢ, Pⱼ⟩ of some points, its determinant, and what is proved about their independence.

use serde_json::json;

use super::torsion::texts;
use crate::{
    Curve, Independence, Point, Regulator, Span,
    report::{
        content::{Content, Context},
        document::Report,
        export::{Assignments, Item},
        fields::Fields,
        formulas,
        outcome::Outcome,
        table::Table,
    },
};

impl Report {
    /// The report of [`regulator`](crate::regulator()) for these points. It is undecided if their independence is.
    pub fn regulator(curve: &Curve, points: &[Point], regulator: Regulator) -> Self {
        Self::new(curve, Pairing { points: points.to_vec(), result: regulator })
    }

    /// The same for dependent points, with a basis of their [`span`](crate::span()).
    pub fn regulator_and_span(curve: &Curve, points: &[Point], regulator: Regulator, span: Span) -> Self {
        Self::new(curve, DependentPoints { pairing: Pairing { points: points.to_vec(), result: regulator }, span })
    }
}

/// Points with their pairing. It is also a part of larger reports.
#[derive(Debug)]
pub struct Pairing {
    pub points: Vec<Point>,
    pub result: Regulator,
}

/// The points are called P1, P2, ….
fn point_name(index: usize) -> String {
    format!("P{}", index + 1)
}

impl Pairing {
    /// Adds the upper triangle of the matrix, the regulator, and the relations.
    pub fn add_rows(&self, context: &Context, rows: &mut Table) {
        let Regulator { matrix, regulator, relative_regulator, independence, relations, .. } = &self.result;
        for (i, row) in matrix.iter().enumerate() {
            for (j, entry) in row.iter().enumerate().skip(i) {
                rows.add(format!("<{}, {}>", point_name(i), point_name(j)), entry);
            }
        }
        if context.is_over_number_field() {
            rows.add("regulator", format!("{regulator}  (of this absolute pairing, as in Sage and LMFDB)"));
            rows.add("relative regulator", format!("{relative_regulator}  (as in PARI and the BSD formula)"));
        } else {
            rows.add("regulator", regulator);
        }
        if !matrix.is_empty() {
            let finding = match independence {
                Independence::Independent => "proved independent",
                Independence::Dependent => "proved dependent",
                Independence::Undecided => "undecided",
            };
            rows.add("points", finding);
        }
        for relation in relations {
            rows.add("relation", format!("{} = 0", formulas::linear_combination(relation, point_name)));
        }
    }
}

impl Content for Pairing {
    fn heading(&self, _: &Context, rows: &mut Table) {
        for (i, point) in self.points.iter().enumerate() {
            rows.add(point_name(i), point);
        }
    }

    fn body(&self, context: &Context) -> String {
        let mut rows = Table::default();
        self.add_rows(context, &mut rows);
        format!("\n{}", rows.text())
    }

    fn json(&self, _: &Context, fields: &mut Fields) {
        fields.add("points", texts(&self.points));
        fields.add_all(&self.result);
    }

    fn export(&self, context: &Context, values: &mut Assignments) {
        let Regulator { matrix, regulator, relative_regulator, relations, .. } = &self.result;
        if !matrix.is_empty() {
            values.add("pairing", Item::matrix(matrix, Item::real));
        }
        values.add("regulator", Item::real(regulator));
        if context.is_over_number_field() {
            values.add("relative_regulator", Item::real(relative_regulator));
        }
        if !relations.is_empty() {
            values.add("relations", Item::matrix(relations, Item::exact));
        }
    }

    fn outcome(&self, _: &Context) -> Outcome {
        if self.result.independence == Independence::Undecided {
            return Outcome::Undecided("undecided: the regulator's ball contains 0, and no relation was found".into());
        }
        Outcome::Done
    }
}

#[derive(Debug)]
struct DependentPoints {
    pairing: Pairing,
    span: Span,
}

impl Content for DependentPoints {
    fn heading(&self, context: &Context, rows: &mut Table) {
        self.pairing.heading(context, rows);
    }

    fn body(&self, context: &Context) -> String {
        let mut rows = Table::default();
        rows.add("rank", self.span.basis.len());
        for ((point, combination), i) in self.span.basis.iter().zip(&self.span.combinations).zip(1..) {
            rows.add(format!("B{i} = {}", formulas::linear_combination(combination, point_name)), point);
        }
        rows.add("regulator", &self.span.regulator.regulator);
        format!("{}\nTheir span, modulo torsion\n{}", self.pairing.body(context), rows.indented())
    }

    fn json(&self, context: &Context, fields: &mut Fields) {
        self.pairing.json(context, fields);
        let Span { basis, regulator, .. } = &self.span;
        let span = json!({
            "rank": basis.len(),
            "basis": texts(basis),
            "combinations": json!(self.span)["combinations"],
            "regulator": regulator.regulator,
            "relative_regulator": regulator.relative_regulator,
            "matrix": regulator.matrix,
        });
        fields.add("span", span);
    }

    fn export(&self, context: &Context, values: &mut Assignments) {
        self.pairing.export(context, values);
        values.add("span_basis", Item::points(&self.span.basis));
        values.add("span_regulator", Item::real(&self.span.regulator.regulator));
    }

    fn outcome(&self, context: &Context) -> Outcome {
        self.pairing.outcome(context)
    }
}
