//! `hhcert bench`: time against precision and against genus, on the paper's first family.

use std::time::Instant;

use hhcert::{Ball, Certificate, Curve, ErrorKind, Method, Options, Point};
use serde::{Deserialize, Serialize};

use super::{
    args::Bench,
    failure::{Failure, Outcome, Status},
    files::Pending,
    plot,
};

const DIGITS: [u32; 10] = [10, 30, 60, 100, 200, 500, 1000, 2000, 5000, 10_000];
const GENERA: [usize; 16] = [1, 2, 3, 4, 5, 6, 7, 8, 9, 12, 15, 20, 30, 50, 70, 100];
pub const METHODS: [&str; 3] = ["integrals", "theta", "checker"];

#[derive(Serialize)]
pub struct Measurement {
    /// What varies: `digits` or `genus`.
    pub series: &'static str,
    pub method: &'static str,
    pub genus: usize,
    pub digits: Option<u32>,
    pub seconds: f64,
    pub radius: Option<String>,
}

#[derive(Deserialize)]
struct PaperRow {
    label: String,
    genus: usize,
    seconds: Option<f64>,
}

fn paper() -> Vec<Measurement> {
    let rows = csv::Reader::from_reader(&include_bytes!("../../paper-data/heights.csv")[..]).into_deserialize();
    let timed = |row: PaperRow| {
        Some(Measurement {
            series: "genus",
            method: "paper",
            genus: row.genus,
            digits: None,
            seconds: row.seconds?,
            radius: None,
        })
    };
    rows.flatten().filter(|row: &PaperRow| row.label.starts_with("family1")).filter_map(timed).collect()
}

/// The best time of up to five runs, and the ball reached.
fn measure(method: &str, genus: usize, digits: u32) -> hhcert::Result<(f64, Ball)> {
    let curve: Curve = format!("x^{} + 2*x^2 - 10*x + 11", 2 * genus + 1).parse()?;
    let points = [Point::parse(&curve, "(1, 2)")?];
    let options =
        Options::default().digits(digits).method(if method == "theta" { Method::Theta } else { Method::Integrals });
    let certificate = (method == "checker").then(|| Certificate::prove(&curve, &points, &options)).transpose()?;
    let (begun, mut best) = (Instant::now(), f64::INFINITY);
    for run in 1.. {
        let start = Instant::now();
        let ball = match &certificate {
            Some(certificate) => certificate.verify(None)?.regulator.regulator,
            None => hhcert::height(&points[0], &options)?.height,
        };
        best = best.min(start.elapsed().as_secs_f64());
        if run == 5 || begun.elapsed().as_secs_f64() > 1.0 {
            return Ok(((best * 1e5).round() / 1e5, ball));
        }
    }
    unreachable!("the fifth run returns")
}

pub fn run(arguments: &Bench) -> Outcome<Status> {
    std::fs::create_dir_all(&arguments.output).map_err(|error| Failure::file("create", &arguments.output, &error))?;
    let (table, picture) =
        (Pending::new(&arguments.output.join("bench.csv"))?, Pending::new(&arguments.output.join("bench.svg"))?);
    let mut measurements = paper();
    super::print("method     genus  digits    seconds  radius\n")?;
    for (series, cases) in
        [("digits", DIGITS.map(|digits| (3, digits)).to_vec()), ("genus", GENERA.map(|genus| (genus, 30)).to_vec())]
    {
        for method in METHODS {
            let mut previous = f64::INFINITY;
            for &(genus, digits) in &cases {
                let (seconds, ball) = match measure(method, genus, digits) {
                    Err(error) if error.kind() == ErrorKind::Limit => break,
                    other => other?,
                };
                super::print(&format!("{method:9} {genus:6} {digits:7} {seconds:10.4}  {}\n", ball.radius_text()))?;
                measurements.push(Measurement {
                    series,
                    method,
                    genus,
                    digits: Some(digits),
                    seconds,
                    radius: Some(ball.radius_text()),
                });
                // The next case is taken to be slower by as much as this one was.
                if seconds * (seconds / std::mem::replace(&mut previous, seconds)).max(1.0) > arguments.max_seconds {
                    break;
                }
            }
        }
    }
    let unwritable =
        |error: &dyn std::fmt::Display| Failure::new(Status::Undecided, format!("cannot write the results: {error}"));
    let mut writer = csv::Writer::from_writer(Vec::new());
    measurements.iter().try_for_each(|row| writer.serialize(row)).map_err(|error| unwritable(&error))?;
    table.commit(&String::from_utf8_lossy(&writer.into_inner().map_err(|error| unwritable(&error))?))?;
    picture.commit(&plot::render(&measurements).map_err(|error| unwritable(&error))?)?;
    Ok(Status::Done)
}
