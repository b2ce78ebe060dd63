//! The special fibre of a regular model at each of some primes, and the invariants read from it.

use rug::Integer;
use serde_json::json;

use crate::{
    BadReduction, Curve, LocalData, MinimalModel,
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

/// A larger intersection matrix would not fit on a line, and is listed by its non-zero entries.
const MAX_PRINTED_MATRIX: usize = 24;

impl Report {
    /// The report of [`local_data`](crate::local_data).
    pub fn local_data(curve: &Curve, primes: Vec<LocalData>) -> Self {
        Self::new(curve, Reductions { conductor: None, minimal_model: None, primes })
    }

    /// The report of [`bad_reduction`](crate::bad_reduction).
    pub fn bad_reduction(curve: &Curve, reduction: BadReduction) -> Self {
        let BadReduction { conductor, minimal_model, primes, .. } = reduction;
        Self::new(curve, Reductions { conductor: Some(conductor), minimal_model, primes })
    }
}

#[derive(Debug)]
struct Reductions {
    /// Known only if the primes are all the bad ones.
    conductor: Option<Integer>,
    minimal_model: Option<MinimalModel>,
    primes: Vec<LocalData>,
}

impl Content for Reductions {
    fn heading(&self, context: &Context, rows: &mut Table) {
        if let Some(conductor) = &self.conductor {
            let name = if context.is_over_number_field() { "conductor's norm" } else { "conductor" };
            rows.add(name, conductor);
        }
        if let Some(model) = &self.minimal_model {
            rows.add("minimal model", &model.curve);
            rows.add("its discriminant", &model.discriminant);
        }
    }

    fn body(&self, context: &Context) -> String {
        let mut text = String::new();
        for data in &self.primes {
            text += &format!("\nprime {}", data.prime);
            if context.is_over_number_field() {
                text += &format!(", with e = {} and f = {}", data.ramification_index, data.residue_degree);
            }
            text += "\n";
            text += &invariants(context, data).indented();
            text += &components(data).indented();
        }
        text
    }

    fn json(&self, context: &Context, fields: &mut Fields) {
        if let Some(conductor) = &self.conductor {
            fields.add("conductor", conductor.to_string());
        }
        if let Some(model) = &self.minimal_model {
            let matrix: Vec<String> = model.matrix.iter().map(ToString::to_string).collect();
            fields.add("minimal_model", model.curve.to_string());
            fields.add("minimal_discriminant", model.discriminant.to_string());
            fields.add("minimal_change", json!({"matrix": matrix, "scale": model.scale.to_string()}));
        }
        let mut primes = self.primes.clone();
        for data in &mut primes {
            data.euler_factor_omitted = why_no_euler_factor(context, data);
        }
        fields.add("primes", primes);
    }

    fn export(&self, _: &Context, values: &mut Assignments) {
        if let Some(conductor) = &self.conductor {
            values.add("conductor", Item::exact(conductor));
        }
        if let Some(model) = &self.minimal_model {
            values.add("minimal_discriminant", Item::exact(&model.discriminant));
        }
        for (data, i) in self.primes.iter().zip(1..) {
            let multiplicities: Vec<_> = data.components.iter().map(|component| component.multiplicity).collect();
            values.add(format!("p_{i}"), Item::exact(&data.p));
            values.add(format!("conductor_exponent_{i}"), Item::exact(&data.conductor_exponent));
            values.add(format!("tamagawa_{i}"), Item::exact(&data.tamagawa));
            values.add(format!("component_group_{i}"), Item::list(&data.component_group, Item::exact));
            values.add(format!("multiplicities_{i}"), Item::list(&multiplicities, Item::exact));
            values.add(format!("intersection_matrix_{i}"), Item::matrix(&data.intersection_matrix, Item::exact));
            if let Some(coefficients) = &data.euler_factor {
                values.add(format!("euler_factor_{i}"), Item::list(coefficients, Item::exact));
            }
        }
    }

    fn outcome(&self, _: &Context) -> Outcome {
        Outcome::Done
    }
}

/// The reason for leaving out the Euler factor, if it was, with the option that would bring it back.
fn why_no_euler_factor(context: &Context, data: &LocalData) -> Option<String> {
    let mut reason = data.euler_factor_omitted.clone()?;
    if let Some(option) = &context.names.count_limit {
        reason += &format!("; raise the limit with {option}");
    }
    Some(reason)
}

fn invariants(context: &Context, data: &LocalData) -> Table {
    let euler_factor = match &data.euler_factor {
        Some(coefficients) => formulas::euler_factor(coefficients),
        None => format!("left out: {}", why_no_euler_factor(context, data).unwrap_or_default()),
    };
    let mut rows = Table::default();
    rows.add("conductor exponent", format!("{} (wild part {})", data.conductor_exponent, data.wild_exponent));
    rows.add("abelian, toric rank", format!("{}, {}", data.abelian_rank, data.toric_rank));
    rows.add("Euler factor", euler_factor);
    rows.add("component group", formulas::abelian_group(&data.component_group));
    rows.add("Tamagawa number", &data.tamagawa);
    rows.add("Neron index", format!("valuation {}", data.neron_index));
    rows.add("deficient", if data.deficient { "yes" } else { "no" });
    rows
}

/// A row for each geometric component. They are numbered from 1 here, and from 0 in JSON.
fn components(data: &LocalData) -> Table {
    let matrix_fits = data.components.len() <= MAX_PRINTED_MATRIX;
    let last_title = if matrix_fits { "intersection matrix" } else { "intersections (component:number)" };
    let mut rows = Table::default();
    rows.add_cells(["component", "multiplicity", "genus", "Frobenius", last_title]);
    for (i, (component, intersections)) in data.components.iter().zip(&data.intersection_matrix).enumerate() {
        rows.add_cells([
            (i + 1).to_string(),
            component.multiplicity.to_string(),
            component.genus.to_string(),
            (component.frobenius + 1).to_string(),
            if matrix_fits { all_entries(intersections) } else { nonzero_entries(intersections) },
        ]);
    }
    rows
}

fn all_entries(intersections: &[i64]) -> String {
    intersections.iter().map(|number| format!("{number:3}")).collect()
}

fn nonzero_entries(intersections: &[i64]) -> String {
    let mut entries = Vec::new();
    for (j, &number) in intersections.iter().enumerate() {
        if number != 0 {
            entries.push(format!("{}:{number}", j + 1));
        }
    }
    entries.join(" ")
}
