//! The height of one point, with the local terms λ_v that add up to its relative height.

use crate::{
    Ball, Height, Point,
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
    /// The report of [`height`](crate::height()) for this point.
    pub fn height(point: &Point, height: Height) -> Self {
        Self::new(point.curve(), HeightOfPoint { point: point.clone(), result: height })
    }
}

#[derive(Debug)]
struct HeightOfPoint {
    point: Point,
    result: Height,
}

impl Content for HeightOfPoint {
    fn heading(&self, context: &Context, rows: &mut Table) {
        let Height { height, relative_height, torsion_order, inversion, .. } = &self.result;
        rows.add("point", &self.point);
        if context.is_over_number_field() {
            rows.add("absolute height", format!("{height}  (as in Sage and LMFDB)"));
            rows.add("relative height", format!("{relative_height}  (as in PARI; the sum of the terms)"));
        } else {
            rows.add("height", height);
        }
        if let Some(order) = torsion_order {
            rows.add("torsion", format!("of order {order}, by the group law"));
        }
        if let Some(t) = inversion {
            rows.add("terms", format!("in the coordinate 1/(x - t) with t = {t}"));
        }
    }

    fn body(&self, _: &Context) -> String {
        let mut terms = Table::default();
        terms.add_cells(["place", "exactly", " local term"]);
        for term in &self.result.finite_terms {
            let exactly =
                if term.coefficient == 0 { "0".into() } else { format!("{} * log({})", term.coefficient, term.log_of) };
            terms.add_cells([term.place.clone(), exactly, with_room_for_sign(&term.value)]);
        }
        for term in &self.result.infinite_terms {
            let place = match &term.embedding {
                Some(image) => formulas::embedding(image),
                None => "infinity".into(),
            };
            terms.add_cells([place, String::new(), with_room_for_sign(&term.value)]);
        }
        format!("\n{}", terms.text())
    }

    fn json(&self, _: &Context, fields: &mut Fields) {
        fields.add("point", self.point.to_string());
        fields.add_all(&self.result);
    }

    fn export(&self, context: &Context, values: &mut Assignments) {
        values.add("height", Item::real(&self.result.height));
        if context.is_over_number_field() {
            values.add("relative_height", Item::real(&self.result.relative_height));
        }
    }

    fn outcome(&self, _: &Context) -> Outcome {
        Outcome::Done
    }
}

/// A space stands where there is no minus sign, so that the digits of a column line up.
fn with_room_for_sign(ball: &Ball) -> String {
    if ball.midpoint() < 0 { ball.to_string() } else { format!(" {ball}") }
}
