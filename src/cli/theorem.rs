//! A BSD check in three parts: proved, assumed, and numerically consistent.

use hhcert::{Assumption, Bsd, Regulator, SquareClass, Verdict};

use super::text::{euler_factor, pairing, row, table};

fn derivative(k: usize) -> String {
    ["L(1)".into(), "L'(1)".into(), format!("L^({k})(1)/{k}!")][k.min(2)].clone()
}

fn class(bsd: &Bsd) -> &'static str {
    if bsd.predicted_class == SquareClass::Square { "a square" } else { "twice a square" }
}

/// The verdict, in plain words.
pub fn diagnosis(bsd: &Bsd, rank: usize, estimate: Option<&str>) -> String {
    let (leading, fraction) = (derivative(rank), bsd.rational.as_ref().map_or("negative".into(), ToString::to_string));
    match bsd.verdict {
        Verdict::Consistent => format!("S is consistent with {fraction}, which is {}, as BSD predicts", class(bsd)),
        Verdict::DependentPoints => {
            "the points are dependent, so there is no quotient; drop a point of each relation".into()
        }
        Verdict::UndecidedPoints => {
            "the points are not proved independent, so there is no quotient; try more digits".into()
        }
        Verdict::ParityMismatch => {
            let parity = if rank.is_multiple_of(2) { "odd" } else { "even" };
            format!(
                "parity mismatch: the root number makes the rank {parity}, but the points given number {rank}; at least one is missing"
            )
        }
        Verdict::TooFewPoints => {
            format!("too few points: {leading} seems to vanish, so the rank should be {} or more", rank + 2)
        }
        Verdict::ConductorTooLarge => {
            let cost = estimate.map_or(String::new(), |estimate| format!(": {estimate}"));
            format!("the conductor is too large{cost}; ask for fewer digits, or supply {leading} with --l-value")
        }
        Verdict::FunctionalEquationViolated => {
            "FAILED: the functional equation is violated with both signs; please report this curve".into()
        }
        Verdict::NonzeroLowerDerivative => {
            format!("FAILED: {rank} points are independent, but L vanishes to a lower order")
        }
        Verdict::WrongClass => format!("FAILED: S is {fraction}, but BSD predicts {}", class(bsd)),
        _ => format!("the ball of S singles out no fraction that is {}; try more digits", class(bsd)),
    }
}

fn proved(regulator: &Regulator, bsd: &Bsd) -> Vec<[String; 2]> {
    let mut rows = vec![row("conductor", &bsd.conductor)];
    rows.extend(bsd.bad_primes.iter().map(|prime| {
        let euler = prime.euler_factor.as_deref().map_or("too costly to count in full".into(), euler_factor);
        row(
            format!("at {}", prime.p),
            format!("exponent {}, Tamagawa number {}, Euler factor {euler}", prime.conductor_exponent, prime.tamagawa),
        )
    }));
    let finite = bsd.bad_primes.iter().filter(|prime| prime.deficient).map(|prime| prime.p.to_string());
    let deficient: Vec<String> = finite.chain(bsd.deficient_at_infinity.then(|| "infinity".into())).collect();
    rows.push(row("Tamagawa product", &bsd.tamagawa_product));
    rows.push(row("deficient places", if deficient.is_empty() { "none".into() } else { deficient.join(", ") }));
    rows.extend(bsd.torsion_multiple.iter().map(|n| row("torsion order", format!("divides {n}"))));
    rows.push(row("real period", &bsd.real_period));
    rows.extend(pairing(regulator, false));
    rows
}

fn assumed(bsd: &Bsd, rank: usize) -> Vec<[String; 1]> {
    let text = |assumption: &Assumption| match assumption {
        Assumption::FunctionalEquation => "L(s) is entire, of finite order, and has its functional equation".into(),
        Assumption::LowerDerivativesVanish => format!("the derivatives of L at 1 below order {rank} are exactly 0"),
        Assumption::SuppliedLValue => {
            format!("the supplied ball contains {}, the leading coefficient", derivative(rank))
        }
        _ => format!("the torsion subgroup has order {}", bsd.torsion_order.clone().unwrap_or_default()),
    };
    bsd.assumptions.iter().map(|assumption| [text(assumption)]).collect()
}

fn consistent(bsd: &Bsd, rank: usize) -> Vec<[String; 2]> {
    let mut rows = Vec::new();
    if let (Some(sign), Some(residual), Some(terms)) = (bsd.root_number, &bsd.functional_equation_residual, bsd.terms) {
        rows.push(row(
            "functional equation",
            format!("holds to within {}, with {terms} coefficients", residual.radius_text()),
        ));
        rows.push(row("root number", format!("{sign:+}")));
    }
    rows.extend(bsd.derivatives.iter().take(rank).enumerate().map(|(k, ball)| row(derivative(k), ball)));
    rows.extend(bsd.leading_coefficient.iter().map(|ball| row(derivative(rank), ball)));
    rows.extend(
        bsd.quotient
            .iter()
            .map(|ball| row("S", format!("{ball}  = {} / (period * regulator * Tamagawa)", derivative(rank)))),
    );
    rows.extend(bsd.rational.iter().map(|fraction| row("simplest fraction", fraction)));
    rows.extend(bsd.sha_over_index_squared.iter().map(|fraction| row("|Sha|/index^2", fraction)));
    rows
}

pub fn render(regulator: &Regulator, bsd: &Bsd, estimate: Option<&str>) -> String {
    let rank = regulator.matrix.len();
    let parts = [
        ("Proved", table("  ", proved(regulator, bsd))),
        ("Assumed", table("  ", assumed(bsd, rank))),
        ("Numerically consistent (the balls are proved under the assumptions)", table("  ", consistent(bsd, rank))),
    ];
    let body: String = parts
        .iter()
        .map(|(title, lines)| format!("\n{title}\n{}", if lines.is_empty() { "  nothing\n" } else { lines }))
        .collect();
    format!("{body}\nResult: {}.\n", diagnosis(bsd, rank, estimate))
}
