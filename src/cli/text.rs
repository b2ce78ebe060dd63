//! Reports for reading.

use hhcert::{Ball, Check, ComplexBall, Height, How, Independence, Integer, LocalData, PeriodMatrix, Regulator};

use super::{
    report::{Content, Report, TAU_CONVENTION},
    theorem,
};

/// Larger intersection matrices are listed by their non-zero entries.
const MAX_PRINTED_MATRIX: usize = 24;

/// Lines of cells, in aligned columns.
pub fn table<const N: usize>(indent: &str, rows: impl IntoIterator<Item = [String; N]>) -> String {
    let rows: Vec<_> = rows.into_iter().collect();
    let widths: [usize; N] = std::array::from_fn(|j| {
        rows.iter().map(|row| row[j].chars().count()).filter(|width| *width <= 60).max().unwrap_or(0)
    });
    let line =
        |row: &[String; N]| row.iter().zip(widths).map(|(cell, width)| format!("{cell:width$}  ")).collect::<String>();
    rows.iter().map(|row| format!("{indent}{}\n", line(row).trim_end())).collect()
}

pub fn row(name: impl ToString, value: impl ToString) -> [String; 2] {
    [name.to_string(), value.to_string()]
}

/// Σ coefficient·name, without the zero terms.
pub fn combination<'a>(terms: impl Iterator<Item = (&'a Integer, String)>) -> String {
    let term = |(n, name): (&Integer, String)| {
        let (sign, size) = (if *n < 0 { '-' } else { '+' }, n.clone().abs());
        if name.is_empty() {
            format!(" {sign} {size}")
        } else if size == 1 {
            format!(" {sign} {name}")
        } else {
            format!(" {sign} {size}*{name}")
        }
    };
    let sum: String = terms.filter(|(n, _)| **n != 0).map(term).collect();
    sum.strip_prefix(" + ").map_or_else(|| sum.replacen(" - ", "-", 1), String::from)
}

pub fn euler_factor(coefficients: &[Integer]) -> String {
    combination(coefficients.iter().zip((0..).map(|i| ["".into(), "T".into(), format!("T^{i}")][i.min(2)].clone())))
}

pub fn render(report: &Report) -> String {
    let mut head = vec![row("curve", &report.curve)];
    head.extend(report.has_field().then(|| row("field", format!("Q(a), where {} = 0", report.curve.field()))));
    head.push(row("genus", report.curve.genus()));
    let single = matches!(report.content, Content::Height(_));
    head.extend(
        report
            .points
            .iter()
            .zip(1..)
            .map(|(point, i)| row(if single { "point".into() } else { format!("P{i}") }, point)),
    );
    let body = match &report.content {
        Content::Height(result) => height(report, result, &mut head),
        Content::Pairing { regulator, bsd, estimate, file, checks } => {
            let verb = if checks.is_some() { "verified" } else { "written" };
            head.extend(file.iter().map(|file| row(verb, file)));
            let body = match bsd {
                Some(bsd) => theorem::render(regulator, bsd, estimate.as_deref()),
                None => format!(
                    "\n{}{}",
                    if checks.is_some() { "Proved\n" } else { "" },
                    table(if checks.is_some() { "  " } else { "" }, pairing(regulator, report.has_field()))
                ),
            };
            body + &checks.as_ref().map_or(String::new(), |(complete, checks)| verification(*complete, checks))
        }
        Content::Local { conductor, primes } => {
            head.extend(
                conductor.iter().map(|n| row(if report.has_field() { "conductor's norm" } else { "conductor" }, n)),
            );
            primes.iter().map(|data| local(data, report.has_field())).collect()
        }
        Content::Periods { matrices, real_period, .. } => {
            head.extend(real_period.iter().map(|period| row("real period", period)));
            format!("\n{TAU_CONVENTION}\n{}", matrices.iter().map(periods).collect::<String>())
        }
    };
    table("", head) + &body
}

fn short(z: &ComplexBall) -> String {
    let (re, im) = (z.re.to_f64(), z.im.to_f64());
    if im == 0.0 {
        format!("a = {re:.6}")
    } else {
        format!("a = {re:.6} {} {:.6}i", if im < 0.0 { '-' } else { '+' }, im.abs())
    }
}

fn height(report: &Report, result: &Height, head: &mut Vec<[String; 2]>) -> String {
    if report.has_field() {
        head.push(row("absolute height", format!("{}  (as in Sage and LMFDB)", result.height)));
        head.push(row("relative height", format!("{}  (as in PARI; the sum of the terms)", result.relative_height)));
    } else {
        head.push(row("height", &result.height));
    }
    head.extend(result.torsion_order.map(|order| row("torsion", format!("of order {order}, by the group law"))));
    head.extend(result.inversion.map(|t| row("terms", format!("in the coordinate 1/(x - t) with t = {t}"))));
    let signed = |ball: &Ball| if ball.midpoint() < 0 { ball.to_string() } else { format!(" {ball}") };
    let finite = result.finite_terms.iter().map(|term| {
        let exact =
            if term.coefficient == 0 { "0".into() } else { format!("{} * log({})", term.coefficient, term.log_of) };
        [term.place.clone(), exact, signed(&term.value)]
    });
    let infinite = result
        .infinite_terms
        .iter()
        .map(|term| [term.embedding.as_ref().map_or("infinity".into(), short), String::new(), signed(&term.value)]);
    format!(
        "\n{}",
        table("", [["place", "exactly", " local term"].map(String::from)].into_iter().chain(finite).chain(infinite))
    )
}

pub fn pairing(result: &Regulator, has_field: bool) -> Vec<[String; 2]> {
    let entries = result
        .matrix
        .iter()
        .enumerate()
        .flat_map(|(i, entries)| entries.iter().enumerate().skip(i).map(move |(j, ball)| (i + 1, j + 1, ball)));
    let mut rows: Vec<_> = entries.map(|(i, j, ball)| row(format!("<P{i}, P{j}>"), ball)).collect();
    if has_field {
        rows.push(row("regulator", format!("{}  (of this absolute pairing, as in Sage and LMFDB)", result.regulator)));
        rows.push(row(
            "relative regulator",
            format!("{}  (as in PARI and the BSD formula)", result.relative_regulator),
        ));
    } else {
        rows.push(row("regulator", &result.regulator));
    }
    let independence = match result.independence {
        Independence::Independent => "proved independent",
        Independence::Dependent => "proved dependent",
        _ => "undecided",
    };
    rows.extend((!result.matrix.is_empty()).then(|| row("points", independence)));
    let relation = |n: &Vec<Integer>| combination(n.iter().zip((1..).map(|i| format!("P{i}"))));
    rows.extend(result.relations.iter().map(|n| row("relation", format!("{} = 0", relation(n)))));
    rows
}

fn verification(complete: bool, checks: &[Check]) -> String {
    let how = |check: &Check| match check.how {
        How::Exactly => "exactly",
        How::Independently => "independently",
        _ => "by recomputation",
    };
    let warning =
        "\nThis was a weaker check: it proves the balls above, not the narrower ones that the certificate claims.\n";
    format!(
        "\nChecked\n{}{}",
        table("  ", checks.iter().map(|check| row(how(check), &check.what))),
        if complete { "" } else { warning }
    )
}

fn local(data: &LocalData, has_field: bool) -> String {
    let group: Vec<String> = data.component_group.iter().map(|n| format!("Z/{n}")).collect();
    let omitted = || format!("left out: {}", data.euler_factor_omitted.as_deref().unwrap_or(""));
    let invariants = [
        row("conductor exponent", format!("{} (wild part {})", data.conductor_exponent, data.wild_exponent)),
        row("abelian, toric rank", format!("{}, {}", data.abelian_rank, data.toric_rank)),
        row("Euler factor", data.euler_factor.as_deref().map_or_else(omitted, euler_factor)),
        row("component group", if group.is_empty() { "trivial".into() } else { group.join(" x ") }),
        row("Tamagawa number", &data.tamagawa),
        row("Neron index", format!("valuation {}", data.neron_index)),
        row("deficient", if data.deficient { "yes" } else { "no" }),
    ];
    let dense = data.components.len() <= MAX_PRINTED_MATRIX;
    let components =
        data.components.iter().zip(&data.intersection_matrix).enumerate().map(|(i, (component, numbers))| {
            let entry = |(j, n): (usize, &i64)| {
                if dense {
                    format!("{n:3}")
                } else if *n == 0 {
                    String::new()
                } else {
                    format!("{}:{n} ", j + 1)
                }
            };
            let meets = numbers.iter().enumerate().map(entry).collect();
            [
                (i + 1).to_string(),
                component.multiplicity.to_string(),
                component.genus.to_string(),
                (component.frobenius + 1).to_string(),
                meets,
            ]
        });
    let titles = [
        "component",
        "multiplicity",
        "genus",
        "Frobenius",
        if dense { "intersection matrix" } else { "intersections (component:number)" },
    ];
    let degrees = if has_field {
        format!(", with e = {} and f = {}", data.ramification_index, data.residue_degree)
    } else {
        String::new()
    };
    format!(
        "\nprime {}{degrees}\n{}{}",
        data.prime,
        table("  ", invariants),
        table("  ", [titles.map(String::from)].into_iter().chain(components))
    )
}

fn periods(matrix: &PeriodMatrix) -> String {
    let g = matrix.tau.len();
    let entries = |name: &'static str, rows: &[Vec<ComplexBall>], offset: usize| {
        let indices = (0..g).flat_map(|i| (0..g).map(move |j| (i, j)));
        indices.map(|(i, j)| row(format!("{name}[{},{}]", i + 1, j + 1), &rows[i][j + offset])).collect::<Vec<_>>()
    };
    let all = [
        entries("tau", &matrix.tau, 0),
        entries("A", &matrix.big_period_matrix, 0),
        entries("B", &matrix.big_period_matrix, g),
    ];
    format!(
        "\n{}{}",
        matrix.embedding.as_ref().map_or(String::new(), |a| format!("embedding {}\n", short(a))),
        table("", all.concat())
    )
}
