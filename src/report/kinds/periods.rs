//! The period matrix (A | B) and τ = A⁻¹B at each embedding, and over Q the real period Ω.

use crate::{
    Ball, ComplexBall, Curve, PeriodMatrix, Remedy, Result,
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

const TAU_CONVENTION: &str = "tau = A^-1 B, where row j of (A | B) holds the integrals of x^j dx/(2y + h) \
                              over a_1..a_g, b_1..b_g, and a_i.b_i = 1";

impl Report {
    /// The report of [`period_matrices`](crate::period_matrices), and of whatever
    /// [`real_period`](crate::real_period) returned. Over Q an error in its place makes the report undecided.
    pub fn periods(curve: &Curve, matrices: Vec<PeriodMatrix>, real_period: Result<Ball>) -> Self {
        Self::new(curve, Periods { matrices, real_period })
    }
}

#[derive(Debug)]
struct Periods {
    matrices: Vec<PeriodMatrix>,
    real_period: Result<Ball>,
}

impl Content for Periods {
    fn heading(&self, context: &Context, rows: &mut Table) {
        if let Ok(period) = &self.real_period {
            rows.add(context.period_name(), period);
        }
    }

    fn body(&self, _: &Context) -> String {
        let mut text = format!("\n{TAU_CONVENTION}\n");
        for periods in &self.matrices {
            text += "\n";
            if let Some(image) = &periods.embedding {
                text += &format!("embedding {}\n", formulas::embedding(image));
            }
            let genus = periods.tau.len();
            let mut entries = Table::default();
            add_square_block(&mut entries, "tau", &periods.tau, 0);
            add_square_block(&mut entries, "A", &periods.big_period_matrix, 0);
            add_square_block(&mut entries, "B", &periods.big_period_matrix, genus);
            text += &entries.text();
        }
        text
    }

    fn json(&self, context: &Context, fields: &mut Fields) {
        fields.add("real_period", self.real_period.as_ref().ok());
        fields.add("convention", TAU_CONVENTION);
        if let Some(first) = self.matrices.first() {
            fields.add_all(first);
        }
        if context.is_over_number_field() {
            fields.add("embeddings", &self.matrices);
        }
    }

    fn export(&self, context: &Context, values: &mut Assignments) {
        if let Ok(period) = &self.real_period {
            values.add("real_period", Item::real(period));
        }
        for (periods, i) in self.matrices.iter().zip(1..) {
            let suffix = if context.is_over_number_field() { format!("_{i}") } else { String::new() };
            if let Some(image) = &periods.embedding {
                values.add(format!("embedding{suffix}"), Item::complex(image));
            }
            values.add(format!("big_period_matrix{suffix}"), Item::matrix(&periods.big_period_matrix, Item::complex));
            values.add(format!("tau{suffix}"), Item::matrix(&periods.tau, Item::complex));
        }
    }

    fn outcome(&self, context: &Context) -> Outcome {
        let Err(error) = &self.real_period else { return Outcome::Done };
        // Over other fields the first release promised only the matrices.
        if context.is_over_number_field() {
            return Outcome::Done;
        }
        let mut reason = format!("no real period: {error}");
        if error.remedy() == Some(&Remedy::KnownPrimes)
            && let Some(option) = &context.names.known_primes
        {
            reason += &format!("; pass its prime factors with {option}");
        }
        Outcome::Undecided(reason)
    }
}

/// Adds a row for each entry of the g × g block that begins at this column of a matrix with g rows.
fn add_square_block(entries: &mut Table, name: &str, matrix: &[Vec<ComplexBall>], first_column: usize) {
    let genus = matrix.len();
    for (i, row) in matrix.iter().enumerate() {
        for (j, entry) in row.iter().skip(first_column).take(genus).enumerate() {
            entries.add(format!("{name}[{},{}]", i + 1, j + 1), entry);
        }
    }
}
