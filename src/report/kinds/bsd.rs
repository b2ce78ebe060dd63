//! A BSD check, in three parts: what is proved, what is assumed, and what is numerically consistent.
//!
//! For r points with regulator R, the check is of S = (L⁽ʳ⁾(1)/r!) / (Ω·R·Π c_p); see `docs/bsd.md`.
//! No form of the report gives S without the assumptions and the verdict.

use serde_json::json;

use crate::{
    Assumption, Bsd, SquareClass, Verdict,
    report::{
        content::Context,
        export::{Assignments, Item},
        fields::Fields,
        formulas,
        outcome::Outcome,
        table::Table,
    },
};

/// The part of a report that is about the BSD formula.
#[derive(Debug)]
pub struct BsdCheck {
    pub record: Bsd,
    /// r, the number of points given.
    pub point_count: usize,
    /// What the L-function would have cost, in words, if it was left out.
    pub cost_estimate: Option<String>,
}

/// The name of the k-th Taylor coefficient of L at 1.
fn taylor_coefficient(k: usize) -> String {
    match k {
        0 => "L(1)".into(),
        1 => "L'(1)".into(),
        _ => format!("L^({k})(1)/{k}!"),
    }
}

fn paragraph(title: &str, rows: &Table) -> String {
    if rows.is_empty() { format!("\n{title}\n  nothing\n") } else { format!("\n{title}\n{}", rows.indented()) }
}

impl BsdCheck {
    /// The three parts, and then the verdict. `points` has what is proved about the points.
    pub fn body(&self, context: &Context, points: Table) -> String {
        let mut proved = self.proved_invariants();
        proved.append(points);
        let mut assumed = Table::default();
        for assumption in self.assumptions() {
            assumed.add_cells([assumption]);
        }
        let consistent = self.conditional_values();

        let mut text = paragraph("Proved", &proved);
        text += &paragraph("Assumed", &assumed);
        text += &paragraph("Numerically consistent (the balls are proved under the assumptions)", &consistent);
        text += &format!("\nResult: {}.\n", self.diagnosis(context));
        text
    }

    pub fn json(&self, context: &Context, fields: &mut Fields) {
        fields.add("bsd", &self.record);
        fields.add("diagnosis", self.diagnosis(context));
    }

    pub fn export(&self, context: &Context, values: &mut Assignments) {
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
        values.add("bsd_diagnosis", Item::Text(self.diagnosis(context)));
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
    fn proved_invariants(&self) -> Table {
        let bsd = &self.record;
        let mut rows = Table::default();
        rows.add("conductor", &bsd.conductor);
        for prime in &bsd.bad_primes {
            let euler_factor = match &prime.euler_factor {
                Some(coefficients) => formulas::euler_factor(coefficients),
                None => "too costly to count in full".into(),
            };
            let invariants = format!(
                "exponent {}, Tamagawa number {}, Euler factor {euler_factor}",
                prime.conductor_exponent, prime.tamagawa
            );
            rows.add(format!("at {}", prime.p), invariants);
        }
        rows.add("Tamagawa product", &bsd.tamagawa_product);
        rows.add("deficient places", self.deficient_places());
        if let Some(multiple) = &bsd.torsion_multiple {
            rows.add("torsion order", format!("divides {multiple}"));
        }
        rows.add("real period", &bsd.real_period);
        rows
    }

    fn deficient_places(&self) -> String {
        let mut places = Vec::new();
        for prime in &self.record.bad_primes {
            if prime.deficient {
                places.push(prime.p.to_string());
            }
        }
        if self.record.deficient_at_infinity {
            places.push("infinity".into());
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
            Assumption::FunctionalEquation => "L(s) is entire, of finite order, and has its functional equation".into(),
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
            rows.add("S", format!("{quotient}  = {leading_name} / (period * regulator * Tamagawa)"));
        }
        if let Some(fraction) = &bsd.rational {
            rows.add("simplest fraction", fraction);
        }
        if let Some(fraction) = &bsd.sha_over_index_squared {
            rows.add("|Sha|/index^2", fraction);
        }
        rows
    }

    /// The verdict as a certificate spells it, such as `too_few_points`.
    fn verdict_name(&self) -> String {
        json!(self.record.verdict).as_str().unwrap_or_default().into()
    }

    /// The verdict in plain words, with what to try next.
    fn diagnosis(&self, context: &Context) -> String {
        let r = self.point_count;
        let leading = taylor_coefficient(r);
        // A verdict on the class has a fraction, unless S is negative.
        let value = match &self.record.rational {
            Some(fraction) => fraction.to_string(),
            None => "negative".into(),
        };
        let class = match self.record.predicted_class {
            SquareClass::Square => "a square",
            SquareClass::TwiceASquare => "twice a square",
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
                     but the points given number {r}; at least one is missing"
                )
            }
            Verdict::TooFewPoints => {
                // The root number agrees with r, so points are missing in pairs.
                format!("too few points: {leading} seems to vanish, so the rank should be {} or more", r + 2)
            }
            Verdict::ConductorTooLarge => self.advice_on_large_conductor(context),
            Verdict::FunctionalEquationViolated => {
                "FAILED: the functional equation is violated with both signs; please report this curve".into()
            }
            Verdict::NonzeroLowerDerivative => {
                format!("FAILED: {r} points are independent, but L vanishes to a lower order")
            }
            Verdict::WrongClass => format!("FAILED: S is {value}, but BSD predicts {class}"),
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
