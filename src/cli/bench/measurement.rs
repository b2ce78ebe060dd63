//! One point of the benchmark, which is one row of `bench.csv`.

use serde::{Deserialize, Serialize};

/// What varies along a series of measurements.
#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Series {
    Digits,
    Genus,
}

/// What is timed.
#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Method {
    /// A height by integrals.
    Integrals,
    /// A height by theta functions.
    Theta,
    /// The verification of a height's certificate.
    Checker,
    /// A height in the paper, whose times are only quoted.
    Paper,
}

impl Method {
    pub fn name(self) -> &'static str {
        match self {
            Self::Integrals => "integrals",
            Self::Theta => "theta",
            Self::Checker => "checker",
            Self::Paper => "Holmes's paper",
        }
    }
}

#[derive(Serialize)]
pub struct Measurement {
    pub series: Series,
    pub method: Method,
    pub genus: usize,
    /// The paper proves no radius, so its rows have neither this nor `radius`.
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

/// The times that the paper gives for its first family.
pub fn from_the_paper() -> Vec<Measurement> {
    let table: &[u8] = include_bytes!("../../../paper-data/heights.csv");
    let mut measurements = Vec::new();
    for PaperRow { label, genus, seconds } in csv::Reader::from_reader(table).into_deserialize().flatten() {
        if label.starts_with("family1")
            && let Some(seconds) = seconds
        {
            let series = Series::Genus;
            measurements.push(Measurement {
                series,
                method: Method::Paper,
                genus,
                digits: None,
                seconds,
                radius: None,
            });
        }
    }
    measurements
}
