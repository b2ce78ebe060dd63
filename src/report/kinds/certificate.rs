//! What a new certificate claims: a height pairing, and perhaps a BSD check.

use super::{bsd::BsdCheck, regulator::Pairing};
use crate::{
    Certificate, Curve, Point,
    report::{
        content::{Content, Context},
        document::Report,
        export::Assignments,
        fields::Fields,
        outcome::Outcome,
        table::Table,
    },
};

impl Report {
    /// The report of a certificate that was just proved for these points, and perhaps saved as `file`.
    /// Its outcome is that of the BSD check if there is one, and otherwise that of the regulator.
    ///
    /// This checks nothing. For a certificate that was read, use [`Report::verification`].
    pub fn certificate(curve: &Curve, points: &[Point], certificate: &Certificate, file: Option<&str>) -> Self {
        let pairing = Pairing { points: points.to_vec(), result: certificate.regulator() };
        let estimate = certificate.l_function_estimate().map(String::from);
        let bsd = certificate.bsd().map(|record| BsdCheck::new(record.clone(), points.len(), estimate));
        Self::new(curve, Claims { pairing, bsd, file: file.map(String::from) })
    }
}

/// The statements of a certificate. They are also a part of the report of its verification.
#[derive(Debug)]
pub struct Claims {
    pub pairing: Pairing,
    pub bsd: Option<BsdCheck>,
    pub file: Option<String>,
}

impl Content for Claims {
    fn heading(&self, context: &Context, rows: &mut Table) {
        self.pairing.heading(context, rows);
        if let Some(file) = &self.file {
            rows.add("written", file);
        }
    }

    fn body(&self, context: &Context) -> String {
        let Some(bsd) = &self.bsd else { return self.pairing.body(context) };
        let mut points = Table::default();
        self.pairing.add_rows(context, &mut points);
        bsd.body(context, points)
    }

    fn json(&self, context: &Context, fields: &mut Fields) {
        self.pairing.json(context, fields);
        if let Some(bsd) = &self.bsd {
            bsd.json(context, fields);
        }
        if let Some(file) = &self.file {
            fields.add("certificate", file);
        }
    }

    fn export(&self, context: &Context, values: &mut Assignments) {
        self.pairing.export(context, values);
        if let Some(bsd) = &self.bsd {
            bsd.export(context, values);
        }
    }

    fn outcome(&self, context: &Context) -> Outcome {
        match &self.bsd {
            Some(bsd) => bsd.outcome(context),
            None => self.pairing.outcome(context),
        }
    }
}
