//! The cases of the benchmark, and the files that it writes.

use std::{error::Error, path::PathBuf};

use clap::Args;
use hhcert::ErrorKind;

use super::{
    measurement::{self, Measurement, Method, Series},
    plot,
    timing::{Case, Timing, time},
};
use crate::cli::{
    console::print,
    failure::{Failure, Fallible},
    status::Status,
    values,
    writing::{Destination, create_folder},
};

/// The digits vary in one genus, and the genus varies at one number of digits.
const DIGITS: [u32; 10] = [10, 30, 60, 100, 200, 500, 1000, 2000, 5000, 10_000];
const FIXED_GENUS: usize = 3;
const GENERA: [usize; 16] = [1, 2, 3, 4, 5, 6, 7, 8, 9, 12, 15, 20, 30, 50, 70, 100];
const FIXED_DIGITS: u32 = 30;

/// Measure precision against time and genus against time
#[derive(Args)]
pub struct BenchArguments {
    /// The folder for bench.csv and bench.svg
    #[arg(short, long, value_name = "FOLDER", default_value = ".", value_parser = values::path)]
    output: PathBuf,
    /// End each series before a run that would take longer than this
    #[arg(long, value_name = "SECONDS", default_value = "20", value_parser = values::seconds)]
    max_seconds: f64,
}

pub fn run(arguments: &BenchArguments) -> Fallible<Status> {
    create_folder(&arguments.output)?;
    let table_file = Destination::new(&arguments.output.join("bench.csv"))?;
    let plot_file = Destination::new(&arguments.output.join("bench.svg"))?;

    let mut measurements = measurement::from_the_paper();
    print("method     genus  digits    seconds  radius\n")?;
    for series in [Series::Digits, Series::Genus] {
        for method in [Method::Integrals, Method::Theta, Method::Checker] {
            measurements.extend(measure_series(series, method, arguments.max_seconds)?);
        }
    }
    table_file.write(&as_csv(&measurements).map_err(unwritable)?)?;
    plot_file.write(&plot::svg(&measurements, FIXED_GENUS, FIXED_DIGITS).map_err(unwritable)?)?;
    Ok(Status::Done)
}

fn cases(series: Series) -> Vec<Case> {
    match series {
        Series::Digits => DIGITS.map(|digits| Case { genus: FIXED_GENUS, digits }).to_vec(),
        Series::Genus => GENERA.map(|genus| Case { genus, digits: FIXED_DIGITS }).to_vec(),
    }
}

/// Times and prints the cases in turn, until one is past a limit or the next would take too long.
fn measure_series(series: Series, method: Method, max_seconds: f64) -> Fallible<Vec<Measurement>> {
    let mut measurements = Vec::new();
    let mut previous_seconds = f64::INFINITY;
    for case in cases(series) {
        let Timing { seconds, height } = match time(method, case) {
            Ok(timing) => timing,
            Err(error) if error.kind() == ErrorKind::Limit => break,
            Err(error) => return Err(error.into()),
        };
        let Case { genus, digits } = case;
        let radius = height.radius_text();
        print(&format!("{:9} {genus:6} {digits:7} {seconds:10.4}  {radius}\n", method.name()))?;
        measurements.push(Measurement { series, method, genus, digits: Some(digits), seconds, radius: Some(radius) });

        // The next case is taken to be slower by the same factor as this one was.
        let growth = (seconds / previous_seconds).max(1.0);
        if seconds * growth > max_seconds {
            break;
        }
        previous_seconds = seconds;
    }
    Ok(measurements)
}

fn as_csv(measurements: &[Measurement]) -> Result<String, Box<dyn Error>> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    for measurement in measurements {
        writer.serialize(measurement)?;
    }
    Ok(String::from_utf8(writer.into_inner()?)?)
}

fn unwritable(error: Box<dyn Error>) -> Failure {
    Failure::undecided(format!("cannot write the results: {error}"))
}
