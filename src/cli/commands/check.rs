//! The flags that turn the checker on for a computation, and off for a certificate.

use clap::Args;
use hhcert::{Ball, Certificate, Curve, Options, Point, SelfCheck, report::Report};

use crate::cli::failure::Fallible;

// `batch` takes this too.
#[derive(Args)]
pub struct CheckFlag {
    /// Confirm the result with the checker, as far as about ten seconds allow
    #[arg(long)]
    pub check: bool,
}

// And this.
#[derive(Args)]
pub struct NoCheckFlag {
    /// Write the certificate without running the checker on it first
    #[arg(long)]
    pub no_check: bool,
}

impl CheckFlag {
    /// The report of this pairing matrix, checked if that was asked for.
    pub fn apply(
        &self,
        report: Report,
        curve: &Curve,
        points: &[Point],
        matrix: &[Vec<Ball>],
        options: &Options,
    ) -> Fallible<Report> {
        if !self.check {
            return Ok(report);
        }
        Ok(report.with_self_check(hhcert::check_pairing(curve, points, matrix, options)?))
    }
}

impl NoCheckFlag {
    pub fn check(&self, certificate: &Certificate, options: &Options) -> Fallible<SelfCheck> {
        Ok(if self.no_check { SelfCheck::Skipped } else { certificate.self_check(options)? })
    }
}
