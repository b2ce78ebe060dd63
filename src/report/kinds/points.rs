//! The rational points up to a height, and the bound that proves the list complete.

use serde_json::json;

use crate::{
    BoundedPoints, Curve, HeightBound, Point,
    report::{
        content::{Content, Context},
        document::Report,
        export::{Assignments, Item},
        fields::Fields,
        outcome::Outcome,
        table::Table,
    },
};

const NO_ODD_DIVISOR: &str = "the list is not proved complete: no rational divisor of odd degree was found, \
    so the search has no bound, and a class may have no rational divisor";

impl Report {
    /// The report of [`points`](crate::points()). It is undecided unless the list is proved complete.
    pub fn points(curve: &Curve, points: BoundedPoints) -> Self {
        Self::new(curve, points)
    }
}

/// The inequality of `docs/height-bound.md`, with its constants rounded up.
fn bound_rows(bound: &HeightBound) -> Table {
    let rounded_up = |x: f64| format!("{:.4}", (x * 1e4).ceil() / 1e4);
    let mut rows = Table::default();
    rows.add("equation", &bound.curve);
    rows.add("inequality", "log |U(e)| - log |F'(e)|/2 <= height + losses, at each branch point e");
    rows.add("loss at infinity", rounded_up(bound.infinite.upper().to_f64()));
    for prime in &bound.finite {
        rows.add(format!("loss at {}", prime.p), format!("{} * log({})", rounded_up(prime.loss.to_f64()), prime.p));
    }
    if bound.base_height.upper() > 0 {
        rows.add("height of the base", rounded_up(bound.base_height.upper().to_f64()));
    }
    rows.add("searched", format!("about {:.1e} forms, in {} lattices", bound.forms, bound.lattices));
    rows
}

impl Content for BoundedPoints {
    fn heading(&self, _: &Context, rows: &mut Table) {
        rows.add("height", format!("at most {}", self.height.to_f64()));
        let status = if self.complete { "proved complete" } else { "not proved complete" };
        rows.add("points", format!("{}, {status}", self.points.len()));
    }

    fn body(&self, _: &Context) -> String {
        let mut rows = Table::default();
        rows.add("height", "point");
        for found in &self.points {
            let mark = if found.borderline { "(borderline: the ball contains the bound)" } else { "" };
            rows.add_cells([found.height.to_string(), found.point.to_string(), mark.into()]);
        }
        let mut text = format!("\n{}", rows.text());
        if let Some(bound) = &self.bound {
            text += &format!("\nBound\n{}", bound_rows(bound).indented());
        }
        text
    }

    fn json(&self, _: &Context, fields: &mut Fields) {
        let mut points = Vec::new();
        for found in &self.points {
            points.push(
                json!({"point": found.point.to_string(), "height": found.height, "borderline": found.borderline}),
            );
        }
        let mut bound = json!(self.bound);
        if let Some(HeightBound { curve, .. }) = &self.bound {
            bound["curve"] = json!(curve.to_string());
        }
        fields.add("height_bound", self.height.to_string());
        fields.add("count", points.len());
        fields.add("points", points);
        fields.add("complete", self.complete);
        fields.add("bound", bound);
    }

    fn export(&self, _: &Context, values: &mut Assignments) {
        let points: Vec<Point> = self.points.iter().map(|found| found.point.clone()).collect();
        values.add("points", Item::points(&points));
        values.add("heights", Item::list(&self.points, |found| Item::real(&found.height)));
        values.add("complete", Item::flag(self.complete));
    }

    fn outcome(&self, _: &Context) -> Outcome {
        if self.complete { Outcome::Done } else { Outcome::Undecided(NO_ODD_DIVISOR.into()) }
    }
}
