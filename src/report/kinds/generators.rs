//! A subgroup of the rational points: its torsion, a basis, and how far it is proved saturated.

use super::torsion::{self, texts};
use crate::{
    Curve, MordellWeil, Point,
    report::{
        content::{Content, Context},
        document::Report,
        export::{Assignments, Item},
        fields::Fields,
        outcome::Outcome,
        table::Table,
    },
};

impl Report {
    /// The report of [`generators`](crate::generators()) from these points, perhaps certified in `file`.
    /// It is undecided unless the torsion and the saturation are both proved.
    pub fn generators(curve: &Curve, given: &[Point], group: MordellWeil, file: Option<&str>) -> Self {
        Self::new(curve, Generators { given: given.to_vec(), group, file: file.map(String::from) })
    }
}

/// It is also a part of larger reports.
#[derive(Debug)]
pub struct Generators {
    pub given: Vec<Point>,
    pub group: MordellWeil,
    pub file: Option<String>,
}

/// How far a basis is saturated, in words.
pub fn saturation(group: &MordellWeil) -> String {
    match group.saturated_up_to {
        None => "at all primes".into(),
        Some(1) => "at no prime".into(),
        Some(bound) => format!("at the primes up to {bound} only"),
    }
}

/// The advice to allow more work, as the end of a sentence.
pub fn further(context: &Context) -> String {
    context.names.effort.as_ref().map_or(String::new(), |option| format!("; a higher {option} tries harder"))
}

/// The fields that a verification has too.
pub fn add_proved_fields(group: &MordellWeil, context: &Context, fields: &mut Fields) {
    group.torsion.json(context, fields);
    fields.add("generators", texts(&group.generators));
    fields.add("saturated", group.saturated);
    fields.add("saturated_up_to", group.saturated_up_to);
    fields.add("minima", group.minima.iter().map(ToString::to_string).collect::<Vec<_>>());
}

/// The same for an export.
pub fn add_proved_values(group: &MordellWeil, context: &Context, values: &mut Assignments) {
    group.torsion.export(context, values);
    values.add("generators", Item::points(&group.generators));
    values.add("saturated", Item::flag(group.saturated));
    if let Some(bound) = &group.saturated_up_to {
        values.add("saturated_up_to", Item::exact(bound));
    }
}

impl Generators {
    pub fn add_rows(&self, context: &Context, rows: &mut Table) {
        let group = &self.group;
        torsion::add_rows(&group.torsion, rows);
        rows.add("rank", format!("at least {}; this is a lower bound only", group.generators.len()));
        for (i, point) in group.generators.iter().enumerate() {
            let height = group.regulator.matrix[i][i].to_f64();
            rows.add(format!("G{}, of height {height:.4}", i + 1), point);
        }
        rows.add("regulator", &group.regulator.regulator);
        if context.is_over_number_field() {
            rows.add("relative regulator", &group.regulator.relative_regulator);
        }
        if !group.generators.is_empty() {
            rows.add("saturated", saturation(group));
        }
        if !self.given.is_empty() {
            let qualifier = if group.saturated { "" } else { "a multiple of " };
            rows.add("index", format!("{qualifier}{}  (of the given points in their saturation)", group.index));
        }
        if let Some(height) = group.searched_height {
            rows.add("searched", format!("every divisor to about height {height}, and some beyond"));
        }
    }
}

impl Content for Generators {
    fn heading(&self, _: &Context, rows: &mut Table) {
        for (point, i) in self.given.iter().zip(1..) {
            rows.add(format!("P{i}"), point);
        }
        if let Some(file) = &self.file {
            rows.add("written", file);
        }
    }

    fn body(&self, context: &Context) -> String {
        let mut rows = Table::default();
        self.add_rows(context, &mut rows);
        format!("\n{}", rows.text())
    }

    fn json(&self, context: &Context, fields: &mut Fields) {
        let group = &self.group;
        fields.add("points", texts(&self.given));
        add_proved_fields(group, context, fields);
        fields.add("rank_at_least", group.generators.len());
        fields.add("regulator", &group.regulator.regulator);
        fields.add("relative_regulator", &group.regulator.relative_regulator);
        fields.add("matrix", &group.regulator.matrix);
        fields.add("index", group.index.to_string());
        fields.add("searched_height", group.searched_height);
        if let Some(file) = &self.file {
            fields.add("certificate", file);
        }
    }

    fn export(&self, context: &Context, values: &mut Assignments) {
        let group = &self.group;
        add_proved_values(group, context, values);
        values.add("rank_at_least", Item::exact(&group.generators.len()));
        values.add("regulator", Item::real(&group.regulator.regulator));
        if !self.given.is_empty() {
            values.add("index_of_points", Item::exact(&group.index));
        }
    }

    fn outcome(&self, context: &Context) -> Outcome {
        let torsion = self.group.torsion.outcome(context);
        if torsion != Outcome::Done || self.group.saturated {
            return torsion;
        }
        Outcome::Undecided(format!("saturation is proved {}{}", saturation(&self.group), further(context)))
    }
}
