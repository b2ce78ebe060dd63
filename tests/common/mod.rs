//! Random curves with points, and comparisons of balls that also cap their radii.
#![allow(dead_code)]

pub mod forgeries;

use std::{
    io::Write,
    path::PathBuf,
    process::{Command, Stdio},
};

use fastrand::Rng;
use hhcert::{Ball, Curve, Field, Integer, Options, Point, Rational};
use serde_json::Value;

pub fn path(relative: &str) -> PathBuf {
    PathBuf::from(env!("CARGO_MANIFEST_DIR")).join(relative)
}

pub fn read(relative: &str) -> String {
    std::fs::read_to_string(path(relative)).unwrap()
}

pub fn rows(name: &str) -> Vec<Value> {
    let text = read(&format!("tests/data/{name}"));
    assert!(!text.is_empty(), "{name} is empty, so a loop over it would check nothing");
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

pub fn curve_of(row: &Value) -> Curve {
    Curve::parse(&row["field"].as_str().unwrap_or("Q").parse().unwrap(), row["curve"].as_str().unwrap()).unwrap()
}

pub fn point(field: &str, curve: &str, point: &str) -> Point {
    Point::parse(&Curve::parse(&field.parse::<Field>().unwrap(), curve).unwrap(), point).unwrap()
}

pub fn height(point: &Point) -> Ball {
    hhcert::height(point, &Options::default()).unwrap().height
}

pub fn assert_narrow(ball: &Ball, digits: u32) {
    assert!(ball.radius() * Integer::from(Integer::u_pow_u(10, digits)) <= 1, "{ball} is too wide");
}

/// Against a decimal that is good to two units of its last digit.
pub fn assert_encloses(ball: &Ball, decimal: &str, digits: u32) {
    assert_narrow(ball, digits);
    let places = decimal.split_once('.').unwrap().1.len();
    assert!(ball.overlaps(&Ball::parse(decimal, &format!("2e-{places}")).unwrap()), "{ball} is not {decimal}");
}

/// That Σ nᵢ·ballᵢ contains 0, where each ball is good to 25 digits.
pub fn assert_vanishes<'a>(terms: impl IntoIterator<Item = (i64, &'a Ball)>) {
    let (mut mid, mut rad) = (Rational::new(), Rational::new());
    for (n, ball) in terms {
        assert_narrow(ball, 25);
        mid += ball.midpoint() * n;
        rad += ball.radius() * n.abs();
    }
    assert!(mid.clone().abs() <= rad, "the sum is {:e}", mid.to_f64());
}

pub fn assert_equal(a: &Ball, b: &Ball) {
    assert_vanishes([(1, a), (-1, b)]);
}

/// Y² = v² + u₁·u₂·w, with the divisors (u₁, v) and (u₂, v). Roots crowd together at 2 and 3.
pub struct Example {
    pub genus: usize,
    /// The linear factors x − r of u₁, u₂ and w.
    roots: [Vec<i64>; 3],
    leading: i64,
    v: [i64; 2],
}

/// x = (αX + β)/(γX + δ) and Y = (e·y + h)/(γX + δ)^(g+1), with each entry as text.
pub struct Change {
    pub matrix: [String; 4],
    pub e: String,
    pub h: String,
}

impl Change {
    pub fn identity() -> Self {
        Self { matrix: ["1", "0", "0", "1"].map(String::from), e: "1".into(), h: "0".into() }
    }

    /// With `generator` 1 for Q, or `a`.
    pub fn random(rng: &mut Rng, generator: &str) -> Self {
        let mut unit =
            || format!("({}*{generator}/{})", [1, -2, 3, 8, -12, 5][rng.usize(..6)], [1, 1, 2, 9][rng.usize(..4)]);
        let (scale, e) = (unit(), unit());
        let [beta, gamma, h0, h1] = [(); 4].map(|()| format!("({} + {}*{generator})", rng.i32(-4..5), rng.i32(-1..2)));
        // The determinant is `scale`.
        Self {
            matrix: [format!("({scale} + {beta}*{gamma})"), beta, gamma, "1".into()],
            e,
            h: format!("({h0} + {h1}*x^2)"),
        }
    }
}

impl Example {
    pub fn random(rng: &mut Rng, genus: usize) -> Self {
        loop {
            let centres = [rng.i64(-3..4), rng.i64(-3..4)];
            let (first, second) = (rng.usize(1..=genus), rng.usize(1..=genus));
            let degrees = [first, second, 2 * genus + rng.usize(1..=2) - first - second];
            let mut smooth = || 2i64.pow(rng.u32(..5)) * 3i64.pow(rng.u32(..3)) * rng.i64(-3..4);
            let roots = degrees.map(|degree| (0..degree).map(|i| centres[i % 2] + smooth()).collect());
            let example = Self { genus, roots, leading: smooth(), v: [smooth(), smooth()] };
            if example.on("Q", &Change::identity()).is_ok_and(|(curve, _)| curve.genus() == genus) {
                return example;
            }
        }
    }

    pub fn on(&self, field: &str, change: &Change) -> hhcert::Result<(Curve, [Point; 2])> {
        let ([alpha, beta, gamma, delta], Change { e, h, .. }, g) = (&change.matrix, change, self.genus);
        let (x, z) = (format!("({alpha}*x + {beta})"), format!("({gamma}*x + {delta})"));
        let [u1, u2, w] = self
            .roots
            .each_ref()
            .map(|roots| roots.iter().map(|r| format!("({x} - ({r})*{z})*")).collect::<String>() + "1");
        let v = format!("(({})*{z} + ({})*{x})*{z}^{g}", self.v[0], self.v[1]);
        let at_infinity = 2 * g + 2 - self.roots.iter().map(Vec::len).sum::<usize>();
        let curve = Curve::parse(
            &field.parse()?,
            &format!("({e}*y + {h})^2 = ({v})^2 + ({})*{u1}*{u2}*{w}*{z}^{at_infinity}", self.leading),
        )?;
        let point = |u: &str, degree: usize| Point::parse(&curve, &format!("({u}, ({v} - {h})/{e}, {degree})"));
        Ok((curve.clone(), [point(&u1, self.roots[0].len())?, point(&u2, self.roots[1].len())?]))
    }

    pub fn plain(&self) -> (Curve, [Point; 2]) {
        self.on("Q", &Change::identity()).unwrap()
    }
}

pub struct Run {
    pub status: i32,
    pub out: String,
    pub err: String,
}

pub fn hhcert() -> Command {
    Command::new(env!("CARGO_BIN_EXE_hhcert"))
}

pub fn run_with_input(arguments: &[&str], input: &[u8]) -> Run {
    let mut child =
        hhcert().args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(input).ok();
    let output = child.wait_with_output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Run { status: output.status.code().unwrap(), out, err }
}

pub fn run(arguments: &[&str]) -> Run {
    run_with_input(arguments, b"")
}
