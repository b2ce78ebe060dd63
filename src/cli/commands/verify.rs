//! `hhcert verify`: the check of certificates.

use std::path::{Path, PathBuf};

use clap::Args;
use hhcert::{Certificate, report::Report};

use crate::cli::{
    console::{complain, show},
    failure::Fallible,
    paths::printable,
    reading,
    shared::Shared,
    status::Status,
    values,
};

/// Check certificates, trusting nothing in them
#[derive(Args)]
#[command(after_help = "Example:\n  hhcert verify certificates/*.json")]
pub struct VerifyArguments {
    /// Certificates; - is standard input
    #[arg(required = true, value_name = "FILE", value_parser = values::path)]
    files: Vec<PathBuf>,
}

/// Checks every file, whatever became of those before it, and returns the worst status.
pub fn run(arguments: &VerifyArguments, shared: &Shared) -> Status {
    let mut worst = Status::Done;
    for path in &arguments.files {
        let status = match check_and_show(path, shared) {
            Ok(status) => status,
            Err(failure) => {
                complain(&format!("{}: {}", printable(path), failure.message));
                failure.status
            }
        };
        worst = worst.worse(status);
    }
    worst
}

fn check_and_show(path: &Path, shared: &Shared) -> Fallible<Status> {
    show(report(path, shared)?, shared)
}

pub fn report(path: &Path, shared: &Shared) -> Fallible<Report> {
    let certificate = Certificate::from_json(&reading::read(path)?)?;
    let verification = certificate.verify_with(shared.digits, &shared.options())?;
    Ok(Report::verification(verification, Some(&printable(path))))
}
