//! The torsion subgroup, or the two bounds for it.

use serde_json::{Value, json};

use crate::{
    Curve, Point, Torsion,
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
    /// The report of [`torsion`](crate::torsion()). It is undecided unless the subgroup is proved complete.
    pub fn torsion(curve: &Curve, torsion: Torsion) -> Self {
        Self::new(curve, torsion)
    }
}

/// Points as the text that reads back.
pub fn texts(points: &[Point]) -> Vec<String> {
    points.iter().map(Point::to_string).collect()
}

/// What is known of the order from above, unless it is the order.
fn upper_bound(torsion: &Torsion) -> String {
    match &torsion.order_divides {
        Some(multiple) => format!("its order divides {multiple}"),
        None => "no bound for its order is within reach".into(),
    }
}

pub fn add_rows(torsion: &Torsion, rows: &mut Table) {
    let group = formulas::abelian_group(&torsion.invariants);
    if torsion.proved {
        rows.add("torsion", group);
    } else {
        rows.add("torsion", format!("at least {group}; {}", upper_bound(torsion)));
    }
    for ((point, order), i) in torsion.generators.iter().zip(&torsion.invariants).zip(1..) {
        rows.add(format!("T{i}, of order {order}"), point);
    }
}

fn to_json(torsion: &Torsion) -> Value {
    let invariants: Vec<String> = torsion.invariants.iter().map(ToString::to_string).collect();
    json!({
        "invariants": invariants,
        "generators": texts(&torsion.generators),
        "proved": torsion.proved,
        "order": torsion.order().to_string(),
        "order_divides": torsion.order_divides.as_ref().map(ToString::to_string),
    })
}

impl Content for Torsion {
    fn heading(&self, _: &Context, _: &mut Table) {}

    fn body(&self, _: &Context) -> String {
        let mut rows = Table::default();
        add_rows(self, &mut rows);
        format!("\n{}", rows.text())
    }

    fn json(&self, _: &Context, fields: &mut Fields) {
        fields.add("torsion", to_json(self));
    }

    fn export(&self, _: &Context, values: &mut Assignments) {
        values.add("torsion_invariants", Item::list(&self.invariants, Item::exact));
        values.add("torsion_generators", Item::points(&self.generators));
        values.add("torsion_proved", Item::flag(self.proved));
    }

    fn outcome(&self, _: &Context) -> Outcome {
        if self.proved {
            return Outcome::Done;
        }
        let found = self.order();
        Outcome::Undecided(format!(
            "the torsion subgroup is not proved: {found} points were found, and {}",
            upper_bound(self)
        ))
    }
}
