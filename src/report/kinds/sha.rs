//! Generators and the analytic order of Sha, or how far they were reached and what to try next.

use super::{
    bsd::{BsdCheck, taylor_coefficient},
    generators::{self, Generators},
    l_function::analytic_rank,
};
use crate::{
    AnalyticSha, Ball, Curve, Integer, LFunction, Point, Verdict,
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
    /// The report of [`bsd`](crate::bsd()) from these points, perhaps certified in `file`. It is done only if it
    /// has the order of Sha.
    pub fn bsd(curve: &Curve, given: &[Point], result: AnalyticSha, file: Option<&str>) -> Self {
        let AnalyticSha { group, l_function, bsd, sha, regulator_times_sha, l_function_estimate } = result;
        let check = BsdCheck::with_group(bsd, &group, l_function_estimate);
        let generators = Generators { given: given.to_vec(), group, file: file.map(String::from) };
        Self::new(curve, Sha { generators, check, l_function, sha, regulator_times_sha })
    }
}

#[derive(Debug)]
struct Sha {
    generators: Generators,
    check: BsdCheck,
    l_function: Option<LFunction>,
    sha: Option<Integer>,
    regulator_times_sha: Option<Ball>,
}

impl Sha {
    /// The L-function, if it vanishes to a higher order than there are points.
    fn with_missing_points(&self) -> Option<&LFunction> {
        self.l_function.as_ref().filter(|l| l.analytic_rank > self.generators.group.generators.len())
    }

    fn diagnosis(&self, context: &Context) -> String {
        let group = &self.generators.group;
        let further = generators::further(context);
        if let Some(sha) = &self.sha {
            return format!("the analytic order of Sha is {sha}, which is {}, as BSD predicts", self.check.class());
        }
        if let Some(l) = self.with_missing_points() {
            let mut text = format!("points are missing: the analytic rank is {}", l.analytic_rank);
            text += &format!(", and the points found have rank {}", group.generators.len());
            if let Some(product) = &self.regulator_times_sha {
                text += &format!("; BSD predicts regulator * |Sha| = {product}");
            }
            if let Some(height) = group.searched_height {
                text += &format!("; the search reached height {height}");
            }
            return text + &further;
        }
        let of_check = self.check.diagnosis(context);
        match self.check.record.verdict {
            Verdict::Consistent if !group.torsion.proved => {
                format!("{of_check}; the torsion is not proved, so this holds up to squares only")
            }
            Verdict::Consistent => {
                let saturation = generators::saturation(group);
                format!("{of_check}; saturation is proved {saturation}, so this holds up to squares only{further}")
            }
            Verdict::ConductorTooLarge => {
                let cost = self.check.cost_estimate.as_deref().unwrap_or("the L-function is past the limit");
                format!("the conductor is too large: {cost}{further}")
            }
            _ => of_check,
        }
    }
}

impl Content for Sha {
    fn heading(&self, context: &Context, rows: &mut Table) {
        self.generators.heading(context, rows);
    }

    fn body(&self, context: &Context) -> String {
        let mut proved = Table::default();
        self.generators.add_rows(context, &mut proved);
        let mut conditional = Table::default();
        if let Some(l) = &self.l_function {
            conditional.add("analytic rank", analytic_rank(l));
        }
        if let Some(l) = self.with_missing_points() {
            conditional.add(taylor_coefficient(l.analytic_rank), &l.leading_coefficient);
        }
        if let Some(product) = &self.regulator_times_sha {
            conditional.add("regulator * |Sha|", format!("{product}  (as BSD predicts it)"));
        }
        self.check.parts(context, proved, conditional) + &format!("\nResult: {}.\n", self.diagnosis(context))
    }

    fn json(&self, context: &Context, fields: &mut Fields) {
        let l = self.l_function.as_ref();
        self.generators.json(context, fields);
        fields.add("conductor", self.check.record.conductor.to_string());
        fields.add("root_number", l.map(|l| l.root_number));
        fields.add("analytic_rank", l.map(|l| l.analytic_rank));
        fields.add("numerically_zero", l.map(|l| &l.numerically_zero));
        fields.add("leading_coefficient", l.map(|l| &l.leading_coefficient));
        fields.add("sha", self.sha.as_ref().map(Integer::to_string));
        fields.add("regulator_times_sha", &self.regulator_times_sha);
        fields.add("bsd", &self.check.record);
        fields.add("diagnosis", self.diagnosis(context));
    }

    fn export(&self, context: &Context, values: &mut Assignments) {
        self.generators.export(context, values);
        if let Some(l) = &self.l_function {
            values.add("analytic_rank", Item::exact(&l.analytic_rank));
        }
        if let Some(sha) = &self.sha {
            values.add("analytic_sha", Item::exact(sha));
        }
        self.check.export_with(self.diagnosis(context), values);
    }

    fn outcome(&self, context: &Context) -> Outcome {
        if self.sha.is_some() {
            Outcome::Done
        } else if self.check.record.verdict.is_failure() {
            Outcome::Failed(self.diagnosis(context))
        } else {
            Outcome::Undecided(self.diagnosis(context))
        }
    }
}
