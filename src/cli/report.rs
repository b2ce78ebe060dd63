//! The result of a command, its JSON and its exit status.

use hhcert::{
    Ball, Bsd, Check, Curve, Height, Independence, Integer, LocalData, PeriodMatrix, Point, Regulator, Verdict,
};
use serde_json::{Value, json};

use super::{failure::Status, theorem};

pub const TAU_CONVENTION: &str = "tau = A^-1 B, where row j of (A | B) holds the integrals of x^j dx/(2y + h) over a_1..a_g, b_1..b_g, and a_i.b_i = 1";

pub struct Report {
    pub curve: Curve,
    pub points: Vec<Point>,
    pub content: Content,
}

pub enum Content {
    Height(Height),
    Pairing {
        regulator: Regulator,
        bsd: Option<Box<Bsd>>,
        estimate: Option<String>,
        file: Option<String>,
        /// For a verification: whether it was complete, and its parts.
        checks: Option<(bool, Vec<Check>)>,
    },
    Local {
        conductor: Option<Integer>,
        primes: Vec<LocalData>,
    },
    Periods {
        matrices: Vec<PeriodMatrix>,
        real_period: Option<Ball>,
        obstacle: Option<String>,
    },
}

/// Adds the fields of one JSON object to another.
pub fn merge(target: &mut Value, fields: Value) {
    if let (Some(target), Value::Object(fields)) = (target.as_object_mut(), fields) {
        target.extend(fields);
    }
}

impl Report {
    pub fn has_field(&self) -> bool {
        self.curve.field().degree() > 1
    }

    pub fn json(&self) -> Value {
        let mut value = json!({"curve": self.curve.to_string(), "genus": self.curve.genus()});
        let mut add = |fields: Value| merge(&mut value, fields);
        if self.has_field() {
            add(json!({"field": self.curve.field().to_string()}));
        }
        let points: Vec<String> = self.points.iter().map(Point::to_string).collect();
        match &self.content {
            Content::Height(height) => [json!({"point": points[0]}), json!(height)].into_iter().for_each(add),
            Content::Pairing { regulator, bsd, estimate, file, checks } => {
                [json!({"points": points}), json!(regulator)].into_iter().for_each(&mut add);
                bsd.iter().for_each(|bsd| {
                    add(json!({"bsd": bsd, "diagnosis": theorem::diagnosis(bsd, points.len(), estimate.as_deref())}))
                });
                file.iter().for_each(|file| add(json!({"certificate": file})));
                checks.iter().for_each(|(complete, checks)| {
                    add(json!({"verified": true, "complete": complete, "checks": checks}))
                });
            }
            Content::Local { conductor, primes } => {
                conductor.iter().for_each(|conductor| add(json!({"conductor": conductor.to_string()})));
                add(json!({"primes": primes}));
            }
            Content::Periods { matrices, real_period, .. } => {
                add(json!({"real_period": real_period, "convention": TAU_CONVENTION}));
                add(json!(matrices[0]));
                if self.has_field() {
                    add(json!({"embeddings": matrices}));
                }
            }
        }
        value
    }

    /// The exit status, and why it is not 0.
    pub fn status(&self) -> (Status, Option<String>) {
        match &self.content {
            Content::Pairing { bsd: Some(bsd), estimate, checks, .. } => {
                // A verification succeeds if the certificate is right, unless it records a failed check.
                let is_done = bsd.verdict == Verdict::Consistent || checks.is_some();
                let status = if bsd.verdict.is_failure() {
                    Status::Failed
                } else if is_done {
                    Status::Done
                } else {
                    Status::Undecided
                };
                (
                    status,
                    (status != Status::Done).then(|| theorem::diagnosis(bsd, self.points.len(), estimate.as_deref())),
                )
            }
            Content::Pairing { regulator, checks: None, .. } if regulator.independence == Independence::Undecided => (
                Status::Undecided,
                Some("undecided: the regulator's ball contains 0, and no relation was found".into()),
            ),
            Content::Periods { obstacle: Some(obstacle), .. } => (Status::Undecided, Some(obstacle.clone())),
            _ => (Status::Done, None),
        }
    }
}
