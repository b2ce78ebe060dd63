//! A BSD check, in three parts: what is proved, what is assumed, and what is numerically consistent.
//!
//! For r points with regulator R, the check is of S = (L⁽ʳ⁾(1)/r!) / (Ω·R·Π c_p); see `docs/bsd.md`.
//! No form of the report gives S without the assumptions and the verdict.

use serde_json::json;

use crate::{
    Assumption, Bsd, BsdPrime, MordellWeil, SquareClass, Verdict,
    report::{
        content::Context,
        export::{Assignments, Item},
        fields::Fields,
        formulas,
        outcome::Outcome,
        table::Table,
    },
};

pub const FUNCTIONAL_EQUATION: &str = "L(s) is entire, of finite order, and has its functional equation";

/// The part of a report that is about the BSD formula.
#[derive(Debug)]
pub struct BsdCheck {
    pub record: Bsd,
    /// r, the number of points.
    point_count: usize,
    /// What the L-function would have cost, in words, if it was left out.
    pub cost_estimate: Option<String>,
    /// Whether the points are proved saturated, if anything is proved about their group.
    is_saturated: Option<bool>,
}

/// The name of the k-th Taylor coefficient of L at 1.
pub fn taylor_coefficient(k: usize) -> String {
    match k {
        0 => "L(1)".into(),
        1 => "L'(1)".into(),
        _ => format!("L^({k})(1)/{k}!"),
    }
}

fn prime_name(prime: &BsdPrime) -> String {
    prime.prime.clone().unwrap_or_else(|| prime.p.to_string())
}

pub fn paragraph(title: &str, rows: &Table) -> String {
    if rows.is_empty() { format!("\n{title}\n  nothing\n") } else { format!("\n{title}\n{}", rows.indented()) }
}

impl BsdCheck {
    /// For given points.
    pub fn new(record: Bsd, point_count: usize, cost_estimate: Option<String>) -> Self {
        Self { record, point_count, cost_estimate, is_saturated: None }
    }

    /// For the generators of a group.
    pub fn with_group(record: Bsd, group: &MordellWeil, cost_estimate: Option<String>) -> Self {
        Self { record, point_count: group.generators.len(), cost_estimate, is_saturated: Some(group.saturated) }
    }

    /// The three parts, and then the verdict. `points` has what is proved about the points.
    pub fn body(&self, context: &Context, points: Table) -> String {
        self.parts(context, points, Table::default()) + &format!("\nResult: {}.\n", self.diagnosis(context))
    }

    /// The three parts. The last begins with the rows of `consistent`.
    pub fn parts(&self, context: &Context, points: Table, mut consistent: Table) -> String {
        let mut proved = self.proved_invariants(context);
        proved.append(points);
        let mut assumed = Table::default();
        for assumption in self.assumptions() {
            assumed.add_cells([assumption]);
        }
        consistent.append(self.conditional_values());

        let mut text = paragraph("Proved", &proved);
        text += &paragraph("Assumed", &assumed);
        text + &paragraph("Numerically consistent (the balls are proved under the assumptions)", &consistent)
    }

    pub fn json(&self, context: &Context, fields: &mut Fields) {
        fields.add("bsd", &self.record);
        fields.add("diagnosis", self.diagnosis(context));
    }

    pub fn export(&self, context: &Context, values: &mut Assignments) {
        self.export_with(self.diagnosis(context), values);
    }

    pub fn export_with(&self, diagnosis: String, values: &mut Assignments) {
        let bsd = &self.record;
        values.add("conductor", Item::exact(&bsd.conductor));
        values.add("tamagawa_product", Item::exact(&bsd.tamagawa_product));
        values.add("real_period", Item::real(&bsd.real_period));
        if let Some(leading) = &bsd.leading_coefficient {
            values.add("leading_coefficient", Item::real(leading));
        }
        if let Some(quotient) = &bsd.quotient {
            values.add("bsd_quotient", Item::real(quotient));
        }
        if let Some(fraction) = &bsd.rational {
            values.add("bsd_rational", Item::exact(fraction));
        }
        values.add("bsd_assumptions", Item::Sentences(self.assumptions()));
        values.add("bsd_verdict", Item::Text(self.verdict_name()));
        values.add("bsd_diagnosis", Item::Text(diagnosis));
    }

    pub fn outcome(&self, context: &Context) -> Outcome {
        let verdict = self.record.verdict;
        if verdict == Verdict::Consistent {
            Outcome::Done
        } else if verdict.is_failure() {
            Outcome::Failed(self.diagnosis(context))
        } else {
            Outcome::Undecided(self.diagnosis(context))
        }
    }

    /// What holds without any conjecture, apart from the pairing.
    fn proved_invariants(&self, context: &Context) -> Table {
        let bsd = &self.record;
        let mut rows = Table::default();
        rows.add("conductor", &bsd.conductor);
        if let Some(field) = &bsd.field {
            rows.add("|d_K|", &field.discriminant);
            rows.add("norm of J's conductor", &field.conductor_norm);
        }
        for prime in &bsd.bad_primes {
            let euler_factor = match &prime.euler_factor {
                Some(coefficients) => formulas::euler_factor(coefficients),
                None => "too costly to count in full".into(),
            };
            let invariants = format!(
                "exponent {}, Tamagawa number {}, Euler factor {euler_factor}",
                prime.conductor_exponent, prime.tamagawa
            );
            rows.add(format!("at {}", prime_name(prime)), invariants);
        }
        rows.add("Tamagawa product", &bsd.tamagawa_product);
        rows.add("deficient places", self.deficient_places());
        if let (Some(multiple), None) = (&bsd.torsion_multiple, self.is_saturated) {
            rows.add("torsion order", format!("divides {multiple}"));
        }
        rows.add(context.period_name(), &bsd.real_period);
        rows
    }

    fn deficient_places(&self) -> String {
        let mut places = Vec::new();
        for prime in &self.record.bad_primes {
            if prime.deficient {
                places.push(prime_name(prime));
            }
        }
        match self.record.field.as_ref().map(|field| field.deficient_real_places) {
            _ if !self.record.deficient_at_infinity => {}
            Some(count) => places.push(format!("{count} real")),
            None => places.push("infinity".into()),
        }
        if places.is_empty() { "none".into() } else { places.join(", ") }
    }

    /// Each assumption, as a sentence.
    fn assumptions(&self) -> Vec<String> {
        self.record.assumptions.iter().map(|assumption| self.statement(*assumption)).collect()
    }

    fn statement(&self, assumption: Assumption) -> String {
        let r = self.point_count;
        match assumption {
            Assumption::FunctionalEquation => FUNCTIONAL_EQUATION.into(),
            Assumption::LowerDerivativesVanish => format!("the derivatives of L at 1 below order {r} are exactly 0"),
            Assumption::SuppliedLValue => {
                format!("the supplied ball contains {}, the leading coefficient", taylor_coefficient(r))
            }
            Assumption::SuppliedTorsionOrder => {
                format!("the torsion subgroup has order {}", self.record.torsion_order.clone().unwrap_or_default())
            }
        }
    }

    /// The values that rest on the assumptions.
    fn conditional_values(&self) -> Table {
        let bsd = &self.record;
        let leading_name = taylor_coefficient(self.point_count);
        let mut rows = Table::default();
        if let Some(root_number) = bsd.root_number
            && let Some(residual) = &bsd.functional_equation_residual
            && let Some(terms) = bsd.terms
        {
            let defect = formulas::absolute_bound(residual);
            rows.add("functional equation", format!("holds to within {defect}, with {terms} coefficients"));
            rows.add("root number", format!("{root_number:+}"));
        }
        for (k, lower_coefficient) in bsd.derivatives.iter().take(self.point_count).enumerate() {
            rows.add(taylor_coefficient(k), lower_coefficient);
        }
        if let Some(leading) = &bsd.leading_coefficient {
            rows.add(&leading_name, leading);
        }
        if let Some(quotient) = &bsd.quotient {
            let formula = match bsd.field {
                Some(_) => format!("|d_K|^(g/2) * {leading_name} / (period * relative regulator * Tamagawa)"),
                None => format!("{leading_name} / (period * regulator * Tamagawa)"),
            };
            rows.add("S", format!("{quotient}  = {formula}"));
        }
        if let Some(fraction) = &bsd.rational {
            rows.add("simplest fraction", fraction);
        }
        if let Some(fraction) = &bsd.sha_over_index_squared {
            rows.add(if self.is_saturated == Some(true) { "|Sha|" } else { "|Sha|/index^2" }, fraction);
        }
        rows
    }

    /// The verdict as a certificate spells it, such as `too_few_points`.
    fn verdict_name(&self) -> String {
        json!(self.record.verdict).as_str().unwrap_or_default().into()
    }

    pub fn class(&self) -> &'static str {
        match self.record.predicted_class {
            SquareClass::Square => "a square",
            SquareClass::TwiceASquare => "twice a square",
        }
    }

    /// The verdict in plain words, with what to try next.
    pub fn diagnosis(&self, context: &Context) -> String {
        let r = self.point_count;
        let leading = taylor_coefficient(r);
        // A verdict on the class has a fraction, unless S is negative.
        let value = match &self.record.rational {
            Some(fraction) => fraction.to_string(),
            None => "negative".into(),
        };
        let class = self.class();
        let finder = match &context.names.find_points {
            Some(name) if self.is_saturated.is_none() => format!("; {name} searches for points"),
            _ => String::new(),
        };
        match self.record.verdict {
            Verdict::Consistent => format!("S is consistent with {value}, which is {class}, as BSD predicts"),
            Verdict::Inconclusive => format!("the ball of S singles out no fraction that is {class}; try more digits"),
            Verdict::DependentPoints => {
                "the points are dependent, so there is no quotient; drop a point of each relation".into()
            }
            Verdict::UndecidedPoints => {
                "the points are not proved independent, so there is no quotient; try more digits".into()
            }
            Verdict::ParityMismatch => {
                let other_parity = if r.is_multiple_of(2) { "odd" } else { "even" };
                format!(
                    "parity mismatch: the root number makes the rank {other_parity}, \
                     but the points given number {r}; at least one is missing{finder}"
                )
            }
            Verdict::TooFewPoints => {
                // The root number agrees with r, so points are missing in pairs.
                format!("too few points: {leading} seems to vanish, so the rank should be {} or more{finder}", r + 2)
            }
            Verdict::ConductorTooLarge => self.advice_on_large_conductor(context),
            Verdict::FunctionalEquationViolated => {
                "FAILED: the functional equation is violated with both signs; please report this curve".into()
            }
            Verdict::NonzeroLowerDerivative => {
                format!("FAILED: {r} points are independent, but L vanishes to a lower order")
            }
            Verdict::WrongClass => format!("FAILED: S is {value}, but BSD predicts {class}"),
            Verdict::NotAnInteger => "FAILED: the ball for the order of Sha holds no integer".into(),
        }
    }

    fn advice_on_large_conductor(&self, context: &Context) -> String {
        let mut advice = String::from("the conductor is too large");
        if let Some(cost) = &self.cost_estimate {
            advice += &format!(": {cost}");
        }
        advice += &format!("; ask for fewer digits, or supply {}", taylor_coefficient(self.point_count));
        if let Some(option) = &context.names.l_value {
            advice += &format!(" with {option}");
        }
        advice
    }
}
