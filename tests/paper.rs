//! The 20 heights of Holmes's paper.

mod common;

use approx::abs_diff_eq;
use common::*;
use hhcert::{Certificate, Method, Options};
use serde::Deserialize;

#[derive(Deserialize)]
struct Row {
    label: String,
    genus: usize,
    curve: String,
    point: String,
    printed_height: f64,
    height: String,
}

fn paper() -> Vec<Row> {
    csv::Reader::from_path(path("paper-data/heights.csv")).unwrap().deserialize().map(Result::unwrap).collect()
}

#[test]
fn thirteen_printed_heights_are_right_and_seven_are_wrong() {
    let mut wrong = Vec::new();
    for row in paper() {
        let ball = hhcert::height(&point("Q", &row.curve, &row.point), &Options::default().digits(50)).unwrap().height;
        assert_encloses(&ball, &row.height, 50);
        if !abs_diff_eq!(ball.to_f64(), row.printed_height, epsilon = 1e-5) {
            wrong.push(row.label);
        }
    }
    let expected = [(1, 5), (1, 7), (1, 9), (2, 4), (2, 5), (2, 6), (2, 7)].map(|(f, g)| format!("family{f}-genus{g}"));
    assert_eq!((paper().len(), wrong), (20, expected.to_vec()));
}

#[test]
fn theta_functions_give_the_same_heights() {
    for row in paper().iter().filter(|row| row.genus <= 5) {
        let result =
            hhcert::height(&point("Q", &row.curve, &row.point), &Options::default().method(Method::Theta)).unwrap();
        assert_encloses(&result.height, &row.height, 30);
    }
}

#[test]
fn the_certificates_of_the_paper_verify() {
    let verify = |name: &str| {
        Certificate::from_json(&read(&format!("certificates/paper/{name}.json"))).unwrap().verify(None).unwrap()
    };
    for row in paper() {
        let verified = verify(&row.label);
        assert!(verified.complete);
        assert_eq!(verified.points[0].to_string(), point("Q", &row.curve, &row.point).to_string());
        assert_encloses(&verified.regulator.matrix[0][0], &row.height, 30);
    }
    let [d, e, sum] = [0, 1, 2].map(|i| paper()[i].height.parse::<f64>().unwrap());
    let regulator = verify("example-regulator").regulator;
    assert!(regulator.independent);
    approx::assert_abs_diff_eq!(regulator.regulator.to_f64(), d * e - (sum - d - e).powi(2) / 4.0, epsilon = 1e-13);
}
