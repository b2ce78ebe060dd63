//! `hhcert local`: regular models and their invariants.

use std::path::{Path, PathBuf};

use clap::Args;
use hhcert::{
    Curve, Integer, LocalData, Options,
    report::{Report, fibres_svg},
};

use crate::cli::{
    console::show, failure::Fallible, shared::Shared, status::Status, subject, values, writing::Destination,
};

/// Regular models and local invariants, at one prime or at every bad prime
#[derive(Args)]
#[command(after_help = "Example:\n  hhcert local \"y^2 = x^5 - 4*x + 16\" --prime 2 --svg fibre.svg")]
pub struct LocalArguments {
    /// The curve
    #[arg(value_parser = values::text)]
    curve: String,
    #[command(flatten)]
    flags: LocalFlags,
    /// Draw the dual graphs of the special fibres
    #[arg(long, value_name = "FILE", value_parser = values::path)]
    svg: Option<PathBuf>,
}

// `batch` takes these too.
#[derive(Args, Clone)]
pub struct LocalFlags {
    /// Only the primes above P, good or bad
    #[arg(long, value_name = "P", value_parser = values::integer)]
    pub prime: Option<Integer>,
    /// The most steps of point counting, each about a nanosecond, for one Euler factor [default: 1000000000]
    #[arg(long, value_name = "STEPS")]
    pub count_limit: Option<u64>,
}

impl LocalFlags {
    fn options(&self, shared: &Shared) -> Options {
        match self.count_limit {
            Some(steps) => shared.options().count_limit(steps),
            None => shared.options(),
        }
    }
}

pub fn run(arguments: &LocalArguments, shared: &Shared) -> Fallible<Status> {
    let curve = subject::curve_argument(&arguments.curve, shared)?;
    show(report(&curve, &arguments.flags, arguments.svg.as_deref(), shared)?, shared)
}

/// Also draws the fibres, if there is a path for the picture.
pub fn report(curve: &Curve, flags: &LocalFlags, picture: Option<&Path>, shared: &Shared) -> Fallible<Report> {
    if let Some(p) = &flags.prime {
        let primes = hhcert::local_data(curve, p, &flags.options(shared))?;
        draw(curve, &primes, picture)?;
        Ok(Report::local_data(curve, primes))
    } else {
        let reduction = hhcert::bad_reduction(curve, &flags.options(shared))?;
        draw(curve, &reduction.primes, picture)?;
        Ok(Report::bad_reduction(curve, reduction))
    }
}

fn draw(curve: &Curve, primes: &[LocalData], picture: Option<&Path>) -> Fallible<()> {
    match picture {
        Some(path) => Destination::new(path)?.write(&fibres_svg(curve, primes)),
        None => Ok(()),
    }
}
