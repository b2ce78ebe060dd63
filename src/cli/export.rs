//! Reports as assignments to paste into PARI/GP, Sage or Magma, or as LaTeX.

use hhcert::{Ball, ComplexBall, Integer, LocalData};

use super::{
    args::Format,
    report::{Content, Report},
};

enum Item {
    Exact(String),
    Real(Ball),
    Complex(ComplexBall),
    List(Vec<Item>),
    Matrix(Vec<Vec<Item>>),
}

fn exact(value: impl ToString) -> Item {
    Item::Exact(value.to_string())
}

fn integers(list: &[Integer]) -> Item {
    Item::List(list.iter().map(exact).collect())
}

fn matrix<T: Clone>(rows: &[Vec<T>], item: fn(T) -> Item) -> Item {
    Item::Matrix(rows.iter().map(|row| row.iter().cloned().map(item).collect()).collect())
}

fn local_items(data: &LocalData) -> Vec<(&'static str, Item)> {
    let mut items = vec![
        ("p", exact(&data.p)),
        ("conductor_exponent", exact(data.conductor_exponent)),
        ("tamagawa", exact(&data.tamagawa)),
        ("component_group", integers(&data.component_group)),
        ("multiplicities", Item::List(data.components.iter().map(|c| exact(c.multiplicity)).collect())),
        ("intersection_matrix", matrix(&data.intersection_matrix, exact)),
    ];
    items.extend(data.euler_factor.as_deref().map(|factor| ("euler_factor", integers(factor))));
    items
}

fn items(report: &Report) -> Vec<(String, Item)> {
    let mut items = Vec::new();
    let mut add = |name: &str, item: Option<Item>| items.extend(item.map(|item| (name.to_owned(), item)));
    let real = |ball: &Ball| Some(Item::Real(ball.clone()));
    match &report.content {
        Content::Height(result) => {
            add("height", real(&result.height));
            add("relative_height", real(&result.relative_height).filter(|_| report.has_field()));
        }
        Content::Pairing { regulator, bsd, .. } => {
            add("pairing", Some(matrix(&regulator.matrix, Item::Real)).filter(|_| !regulator.matrix.is_empty()));
            add("regulator", real(&regulator.regulator));
            add("relative_regulator", real(&regulator.relative_regulator).filter(|_| report.has_field()));
            add("relations", Some(matrix(&regulator.relations, exact)).filter(|_| !regulator.relations.is_empty()));
            if let Some(bsd) = bsd {
                add("conductor", Some(exact(&bsd.conductor)));
                add("tamagawa_product", Some(exact(&bsd.tamagawa_product)));
                add("real_period", real(&bsd.real_period));
                add("leading_coefficient", bsd.leading_coefficient.as_ref().and_then(real));
                add("bsd_quotient", bsd.quotient.as_ref().and_then(real));
                add("bsd_rational", bsd.rational.as_ref().map(exact));
            }
        }
        Content::Local { conductor, primes } => {
            add("conductor", conductor.as_ref().map(exact));
            for (data, i) in primes.iter().zip(1..) {
                local_items(data).into_iter().for_each(|(name, item)| add(&format!("{name}_{i}"), Some(item)));
            }
        }
        Content::Periods { matrices, real_period, .. } => {
            add("real_period", real_period.as_ref().and_then(real));
            for (periods, i) in matrices.iter().zip(1..) {
                let suffix = if report.has_field() { format!("_{i}") } else { String::new() };
                add(&format!("embedding{suffix}"), periods.embedding.clone().map(Item::Complex));
                add(&format!("big_period_matrix{suffix}"), Some(matrix(&periods.big_period_matrix, Item::Complex)));
                add(&format!("tau{suffix}"), Some(matrix(&periods.tau, Item::Complex)));
            }
        }
    }
    items
}

impl Item {
    fn balls(&self) -> Vec<&Ball> {
        match self {
            Self::Exact(_) => Vec::new(),
            Self::Real(ball) => vec![ball],
            Self::Complex(z) => vec![&z.re, &z.im],
            Self::List(items) => items.iter().flat_map(Self::balls).collect(),
            Self::Matrix(rows) => rows.iter().flatten().flat_map(Self::balls).collect(),
        }
    }

    fn render(&self, format: Format) -> String {
        let join = |items: &[Self], separator: &str| {
            items.iter().map(|item| item.render(format)).collect::<Vec<_>>().join(separator)
        };
        let rows = |rows: &[Vec<Self>], within: &str, between: &str| {
            rows.iter().map(|row| join(row, within)).collect::<Vec<_>>().join(between)
        };
        let real = |ball: &Ball| Self::Real(ball.clone()).render(format);
        match (self, format) {
            (Self::Exact(text), _) => text.clone(),
            (Self::Real(ball), Format::Gp) => ball.midpoint_text(),
            (Self::Real(ball), Format::Magma) => format!("Reals_!({})", ball.midpoint_text()),
            (Self::Real(ball), Format::Sage) => {
                format!("Reals_(\"[{} +/- {}]\")", ball.midpoint_text(), ball.radius_text())
            }
            (Self::Real(ball), Format::Latex) => match ball.radius_text().split_once('e') {
                Some((mantissa, exponent)) => {
                    format!("{} \\pm {mantissa} \\cdot 10^{{{exponent}}}", ball.midpoint_text())
                }
                None => ball.midpoint_text(),
            },
            (Self::Complex(z), Format::Gp) => format!("({}) + ({})*I", real(&z.re), real(&z.im)),
            (Self::Complex(z), Format::Magma) => format!("Complexes_![{}, {}]", real(&z.re), real(&z.im)),
            (Self::Complex(z), Format::Sage) => format!("Complexes_({}, {})", real(&z.re), real(&z.im)),
            (Self::Complex(z), Format::Latex) => format!("({}) + ({})\\,i", real(&z.re), real(&z.im)),
            (Self::List(items), _) => format!("[{}]", join(items, ", ")),
            (Self::Matrix(entries), Format::Gp) => format!("Mat([{}])", rows(entries, ", ", "; ")),
            (Self::Matrix(entries), Format::Magma) => format!("Matrix([[{}]])", rows(entries, ", ", "], [")),
            (Self::Matrix(entries), Format::Sage) => format!("matrix([[{}]])", rows(entries, ", ", "], [")),
            (Self::Matrix(entries), Format::Latex) => {
                format!("\\begin{{pmatrix}} {} \\end{{pmatrix}}", rows(entries, " & ", " \\\\ "))
            }
        }
    }
}

/// A polynomial or an equation in LaTeX.
fn latex(text: &str) -> String {
    let mut pieces = text.split('^');
    let first = pieces.next().unwrap_or("").to_owned();
    let braced = pieces.fold(first, |text, piece| {
        let (exponent, rest) = piece.split_at(piece.find(|c: char| !c.is_ascii_digit()).unwrap_or(piece.len()));
        format!("{text}^{{{exponent}}}{rest}")
    });
    let fraction = |factor: &str| {
        let (prefix, number) = factor.split_at(factor.find(|c: char| c.is_ascii_digit()).unwrap_or(0));
        let (number, suffix) = number.split_at(number.find(')').unwrap_or(number.len()));
        number.split_once('/').map_or(factor.into(), |(p, q)| format!("{prefix}\\frac{{{p}}}{{{q}}}{suffix}"))
    };
    braced.split([' ', '*']).map(fraction).collect::<Vec<String>>().join(" ")
}

/// The definitions of the field, the curve, and real numbers with this many digits.
fn preamble(report: &Report, format: Format, digits: usize) -> String {
    let [f, h] = report.curve.polynomials();
    let field = |template: &str, otherwise: &str| {
        if report.has_field() { template.replace("{}", &report.curve.field().to_string()) } else { otherwise.into() }
    };
    match format {
        Format::Gp => format!("x = 'x; {}C = [{f}, {h}];\n", field("a = 'a; a = Mod(a, {}); ", "")),
        Format::Sage => format!(
            "{}; R.<x> = K[]; C = HyperellipticCurve(R({f}), R({h}))\nReals_ = RealBallField({bits}); Complexes_ = ComplexBallField({bits})\n",
            field("a = polygen(QQ); K.<a> = NumberField({})", "K = QQ"),
            bits = 4 * digits
        ),
        Format::Magma => format!(
            "{}; R<x> := PolynomialRing(K); C := HyperellipticCurve(R!({f}), R!({h}));\nReals_ := RealField({digits}); Complexes_ := ComplexField({digits});\n",
            field("_<a> := PolynomialRing(Rationals()); K<a> := NumberField({})", "K := Rationals()")
        ),
        Format::Latex => {
            format!("\\[ C \\colon {} \\]\n", latex(&format!("{}{}", report.curve, field(", \\quad {} = 0", ""))))
        }
    }
}

pub fn render(report: &Report, format: Format) -> String {
    let items = items(report);
    let digits =
        items.iter().flat_map(|(_, item)| item.balls()).map(|ball| ball.midpoint_text().len()).fold(30, usize::max);
    let line = |(name, item): &(String, Item)| {
        let widest = item.balls().into_iter().max_by_key(|ball| ball.radius());
        let remark =
            |marker: &str| widest.map_or(String::new(), |ball| format!(" {marker} +/- {}", ball.radius_text()));
        match format {
            Format::Gp => format!("{name} = {};{}\n", item.render(format), remark("\\\\")),
            Format::Magma => format!("{name} := {};{}\n", item.render(format), remark("//")),
            Format::Sage => format!("{name} = {}\n", item.render(format)),
            Format::Latex => format!("\\[ \\text{{{}}} = {} \\]\n", name.replace('_', " "), item.render(format)),
        }
    };
    preamble(report, format, digits) + &items.iter().map(line).collect::<String>()
}
