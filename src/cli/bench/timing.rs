//! Timing the height of (1, 2) on y² = x^(2g+1) + 2x² − 10x + 11.

use std::time::{Duration, Instant};

use hhcert::{Ball, Certificate, Curve, Options, Point};

use super::measurement::Method;
use crate::cli::progress;

/// The best of several runs leaves out most of the noise. Slow runs have little, and are not repeated.
const MAX_RUNS: u32 = 5;
const MAX_TIME_TO_REPEAT: Duration = Duration::from_secs(1);
/// Times are rounded to 10 µs, below which they are noise.
const TICKS_PER_SECOND: f64 = 1e5;

/// One size of the problem.
#[derive(Clone, Copy)]
pub struct Case {
    pub genus: usize,
    pub digits: u32,
}

pub struct Timing {
    pub seconds: f64,
    /// The ball that was reached.
    pub height: Ball,
}

pub fn time(method: Method, case: Case) -> hhcert::Result<Timing> {
    let curve: Curve = format!("x^{} + 2*x^2 - 10*x + 11", 2 * case.genus + 1).parse()?;
    let point = Point::parse(&curve, "(1, 2)")?;
    let at_infinity = if method == Method::Theta { hhcert::Method::Theta } else { hhcert::Method::Integrals };
    let options = Options::default().digits(case.digits).method(at_infinity).monitor(progress::monitor());
    if method == Method::Checker {
        let certificate = Certificate::prove(&curve, &[point], &options)?;
        // The regulator of one point is its height.
        best_of_several(|| Ok(certificate.verify(None)?.regulator.regulator))
    } else {
        best_of_several(|| Ok(hhcert::height(&point, &options)?.height))
    }
}

fn best_of_several(compute: impl Fn() -> hhcert::Result<Ball>) -> hhcert::Result<Timing> {
    let first_start = Instant::now();
    let height = compute()?;
    let mut best = first_start.elapsed();
    for _ in 1..MAX_RUNS {
        if first_start.elapsed() > MAX_TIME_TO_REPEAT {
            break;
        }
        let start = Instant::now();
        compute()?;
        best = best.min(start.elapsed());
    }
    let seconds = (best.as_secs_f64() * TICKS_PER_SECOND).round() / TICKS_PER_SECOND;
    Ok(Timing { seconds, height })
}
