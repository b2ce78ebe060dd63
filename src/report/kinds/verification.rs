//! What the checker proved of a certificate, and how it proved each part.

use super::{bsd::BsdCheck, certificate::Claims, generators, regulator::Pairing, torsion};
use crate::{
    Check, How, MordellWeil, Verification,
    report::{
        content::{Content, Context},
        document::Report,
        export::Assignments,
        fields::Fields,
        outcome::Outcome,
        table::Table,
    },
};

const WEAKER_CHECK: &str =
    "This was a weaker check: it proves the balls above, not the narrower ones that the certificate claims.";
const SHARED_CODE: &str = "A recomputation uses the prover's code or formula, and would repeat a fault in it.";

impl Report {
    /// The report of a certificate that holds, which was perhaps read from `file`.
    /// It is done even if the certificate leaves a question open, and failed if that records a failed BSD check.
    pub fn verification(verification: Verification, file: Option<&str>) -> Self {
        let Verification { curve, points, regulator, bsd, group, complete, checks, unchecked, .. } = verification;
        let bsd = bsd.map(|record| match &group {
            Some(group) => BsdCheck::with_group(record, group, None),
            None => BsdCheck::new(record, points.len(), None),
        });
        let pairing = Pairing { points, result: regulator };
        let claims = Claims { pairing, bsd, file: file.map(String::from) };
        Self::new(&curve, Verified { claims, group, complete, checks, unchecked })
    }
}

#[derive(Debug)]
struct Verified {
    /// With the balls that the checker proved.
    claims: Claims,
    group: Option<MordellWeil>,
    /// Whether those are as narrow as the certificate's own.
    complete: bool,
    checks: Vec<Check>,
    unchecked: Vec<String>,
}

impl Verified {
    fn what_was_proved(&self, context: &Context) -> String {
        let pairing = &self.claims.pairing;
        let mut rows = Table::default();
        pairing.add_rows(context, &mut rows);
        if let Some(group) = &self.group {
            rows.add("saturated", generators::saturation(group));
            torsion::add_rows(&group.torsion, &mut rows);
        }
        match &self.claims.bsd {
            Some(bsd) => bsd.body(context, rows),
            None => format!("\nProved\n{}", rows.indented()),
        }
    }

    fn how_it_was_checked(&self) -> String {
        let mut rows = Table::default();
        for check in &self.checks {
            let how = match check.how {
                How::Exactly => "exactly",
                How::Independently => "independently",
                How::Recomputed => "by recomputation",
            };
            rows.add(how, &check.what);
        }
        for part in &self.unchecked {
            rows.add("not checked", part);
        }
        format!("\nChecked\n{}{SHARED_CODE}\n", rows.indented())
    }
}

impl Content for Verified {
    fn heading(&self, context: &Context, rows: &mut Table) {
        self.claims.pairing.heading(context, rows);
        if let Some(file) = &self.claims.file {
            rows.add("verified", file);
        }
    }

    fn body(&self, context: &Context) -> String {
        let mut text = self.what_was_proved(context);
        text += &self.how_it_was_checked();
        if !self.complete {
            text += &format!("\n{WEAKER_CHECK}\n");
        }
        text
    }

    fn json(&self, context: &Context, fields: &mut Fields) {
        self.claims.json(context, fields);
        if let Some(group) = &self.group {
            generators::add_proved_fields(group, context, fields);
        }
        fields.add("verified", true);
        fields.add("complete", self.complete);
        fields.add("checks", &self.checks);
        fields.add("unchecked", &self.unchecked);
    }

    fn export(&self, context: &Context, values: &mut Assignments) {
        self.claims.export(context, values);
        if let Some(group) = &self.group {
            generators::add_proved_values(group, context, values);
        }
    }

    fn outcome(&self, context: &Context) -> Outcome {
        match self.claims.outcome(context) {
            // The question here was only whether the certificate is right.
            Outcome::Undecided(_) => Outcome::Done,
            outcome => outcome,
        }
    }
}
