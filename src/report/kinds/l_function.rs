//! The L-function at s = 1, with what it assumes and which of its zeros are only numerical.

use super::bsd::{FUNCTIONAL_EQUATION, paragraph, taylor_coefficient};
use crate::{
    Curve, LFunction,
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
    /// The report of [`l_function`](crate::l_function).
    pub fn l_function(curve: &Curve, l_function: LFunction) -> Self {
        Self::new(curve, l_function)
    }
}

/// The analytic rank, and what is proved about it.
pub fn analytic_rank(l: &LFunction) -> String {
    let names: Vec<String> = l.numerically_zero.iter().map(|k| taylor_coefficient(*k)).collect();
    if names.is_empty() {
        return l.analytic_rank.to_string();
    }
    format!("{}  (an upper bound; only numerically 0: {})", l.analytic_rank, names.join(", "))
}

impl Content for LFunction {
    fn heading(&self, _: &Context, rows: &mut Table) {
        rows.add("conductor", &self.conductor);
    }

    fn body(&self, _: &Context) -> String {
        let mut assumed = Table::default();
        assumed.add_cells([FUNCTIONAL_EQUATION]);

        let mut rows = Table::default();
        let defect = formulas::absolute_bound(&self.functional_equation_residual);
        rows.add("functional equation", format!("holds to within {defect}, with {} coefficients", self.terms));
        rows.add("root number", format!("{:+}", self.root_number));
        rows.add("analytic rank", analytic_rank(self));
        for (k, coefficient) in self.derivatives.iter().enumerate() {
            rows.add(taylor_coefficient(k), coefficient);
        }
        paragraph("Assumed", &assumed) + &paragraph("Proved under that assumption", &rows)
    }

    fn json(&self, _: &Context, fields: &mut Fields) {
        fields.add_all(self);
        fields.add("assumptions", [crate::Assumption::FunctionalEquation]);
    }

    fn export(&self, _: &Context, values: &mut Assignments) {
        values.add("conductor", Item::exact(&self.conductor));
        values.add("root_number", Item::exact(&self.root_number));
        values.add("analytic_rank", Item::exact(&self.analytic_rank));
        values.add("numerically_zero", Item::list(&self.numerically_zero, Item::exact));
        values.add("leading_coefficient", Item::real(&self.leading_coefficient));
        values.add("assumptions", Item::Sentences(vec![FUNCTIONAL_EQUATION.into()]));
    }

    fn outcome(&self, _: &Context) -> Outcome {
        Outcome::Done
    }
}
