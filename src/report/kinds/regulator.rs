//! The pairing ⟨Pᵢ, Pⱼ⟩ of some points, its determinant, and what is proved about their independence.

use crate::{
    Curve, Independence, Point, Regulator,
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
        let points: Vec<String> = self.points.iter().map(Point::to_string).collect();
        fields.add("points", points);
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
