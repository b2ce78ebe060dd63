//! `hhcert prove`: a certificate of a height pairing, and perhaps of a BSD check.

use std::path::{Path, PathBuf};

use clap::Args;
use hhcert::{Ball, BsdOptions, Certificate, Curve, Integer, report::Report};

use super::check::NoCheckFlag;
use crate::cli::{
    console::show,
    failure::{Failure, Fallible},
    paths::printable,
    reading,
    shared::Shared,
    status::Status,
    subject, values,
    writing::Destination,
};

/// The same as regulator, written as a certificate; with --bsd, also the BSD check
#[derive(Args)]
#[command(after_help = "Example:\n  hhcert prove \"[0,0,1,-1,0]\" \"(0,0)\" --bsd --torsion 1 -o 37a1.json")]
pub struct ProveArguments {
    /// The curve
    #[arg(value_parser = values::text)]
    curve: String,
    /// Points of its Jacobian, or lists of them
    #[arg(value_name = "POINT", value_parser = values::text)]
    points: Vec<String>,
    #[command(flatten)]
    flags: ProveFlags,
    /// Where to write the certificate
    #[arg(short, long, value_name = "FILE", value_parser = values::path)]
    output: PathBuf,
}

// `batch` takes these too.
#[derive(Args)]
pub struct ProveFlags {
    /// Check the Birch and Swinnerton-Dyer formula up to squares
    #[arg(long)]
    pub bsd: bool,
    /// Assume this order of the torsion subgroup, and print |Sha|/index^2
    #[arg(long, value_name = "N", requires = "bsd", value_parser = values::integer)]
    pub torsion: Option<Integer>,
    /// Assume this value of L^(r)(1)/r!: "MID +/- RAD", or a decimal good to its last digit
    #[arg(long, value_name = "VALUE", requires = "bsd", value_parser = values::ball)]
    pub l_value: Option<Ball>,
    #[command(flatten)]
    pub check: NoCheckFlag,
}

impl ProveFlags {
    fn bsd_options(&self) -> BsdOptions {
        let mut options = BsdOptions::default();
        if let Some(order) = &self.torsion {
            options = options.torsion_order(order.clone());
        }
        if let Some(value) = &self.l_value {
            options = options.l_value(value.clone());
        }
        options
    }
}

pub fn run(arguments: &ProveArguments, shared: &Shared) -> Fallible<Status> {
    let curve = subject::curve_argument(&arguments.curve, shared)?;
    let points = reading::arguments(&arguments.points)?;
    show(report(&curve, &points, &arguments.flags, &arguments.output, shared)?, shared)
}

/// Also writes the certificate to `path`.
pub fn report(curve: &Curve, points: &[String], flags: &ProveFlags, path: &Path, shared: &Shared) -> Fallible<Report> {
    let points = subject::paired_points(curve, points)?;
    let destination = Destination::new(path)?;
    let options = shared.options();
    let certificate = if flags.bsd {
        Certificate::prove_bsd(curve, &points, &options, &flags.bsd_options())?
    } else if points.is_empty() {
        return Err(Failure::input("there is nothing to prove: give points, or --bsd"));
    } else {
        Certificate::prove(curve, &points, &options)?
    };
    let check = flags.check.check(&certificate, &options)?;
    destination.write(&certificate.to_json())?;
    Ok(Report::certificate(curve, &points, &certificate, Some(&printable(path))).with_self_check(check))
}
