//! The library's reports, exports and pictures.

mod common;

use common::*;
use hhcert::{
    Ball, BsdOptions, Certificate, Curve, Options, Point, Verdict, Verification,
    report::{Format, OptionNames, Outcome, Report, fibres_svg},
};
use serde_json::{Value, json};

const FORMATS: [Format; 4] = [Format::Gp, Format::Sage, Format::Magma, Format::Latex];

fn curve(text: &str) -> Curve {
    text.parse().unwrap()
}

fn bsd_report(curve: &Curve, points: &[Point], options: &BsdOptions) -> Report {
    let certificate = Certificate::prove_bsd(curve, points, &Options::default(), options).unwrap();
    Report::certificate(curve, points, &certificate, None)
}

/// The verified BSD check of 11a1.
fn verification() -> Verification {
    let options = Options::default().digits(10);
    let certificate = Certificate::prove_bsd(&curve("[0,-1,1,-10,-20]"), &[], &options, &BsdOptions::default());
    certificate.unwrap().verify(None).unwrap()
}

fn periods_report(curve: &Curve, digits: u32) -> Report {
    let options = Options::default().digits(digits);
    Report::periods(curve, hhcert::period_matrices(curve, &options).unwrap(), hhcert::real_period(curve, &options))
}

fn assert_has(text: &str, expected: &str) {
    assert!(text.contains(expected), "no {expected:?} in\n{text}");
}

#[test]
fn a_report_is_what_the_command_prints() {
    let point = point("a^2 + 7", "x^3 + a*x + 4", "(0, 2)");
    let report = Report::height(&point, hhcert::height(&point, &Options::default()).unwrap());
    let printed =
        |flags: &[&str]| run(&[&["height", "x^3 + a*x + 4", "(0, 2)", "--field", "a^2 + 7"], flags].concat()).out;
    assert_eq!(printed(&[]), report.text());
    assert_eq!(printed(&["--json"]), report.json() + "\n");
    assert_eq!(printed(&["--format", "sage"]), report.export(Format::Sage));
    assert_eq!(serde_json::from_str::<Value>(&report.json()).unwrap(), json!(report));
}

#[test]
fn every_export_of_a_bsd_check_has_its_assumptions_and_verdict() {
    let options = BsdOptions::default().torsion_order(5.into());
    let report = bsd_report(&curve("[0,-1,1,-10,-20]"), &[], &options);
    let first = "L(s) is entire, of finite order, and has its functional equation";
    let second = "the torsion subgroup has order 5";
    for (format, assign, end) in [(Format::Gp, "=", ";"), (Format::Sage, "=", ""), (Format::Magma, ":=", ";")] {
        let script = report.export(format);
        assert_has(&script, &format!("\nbsd_assumptions {assign} [\"{first}\", \"{second}\"]{end}\n"));
        assert_has(&script, &format!("\nbsd_verdict {assign} \"consistent\"{end}\n"));
    }
    let latex = report.export(Format::Latex);
    assert_has(&latex, &format!("bsd assumptions: {first}; {second}."));
    assert_has(&latex, "bsd verdict: consistent.");
}

#[test]
fn a_failed_bsd_check_says_so_in_every_export() {
    // Three times the true L(1), so that S = 3/25.
    let false_value = Ball::parse("0.761525582567732053", "1e-15").unwrap();
    let report = bsd_report(&curve("[0,-1,1,-10,-20]"), &[], &BsdOptions::default().l_value(false_value));
    assert_eq!(report.outcome(), Outcome::Failed("FAILED: S is 3/25, but BSD predicts a square".into()));
    for format in FORMATS {
        let script = report.export(format);
        assert_has(&script, if format == Format::Latex { r"wrong\_class" } else { "\"wrong_class\"" });
        assert_has(&script, "FAILED: S is 3/25");
        assert_has(&script, "the supplied ball contains L(1)");
    }
}

#[test]
fn latex_text_has_no_bare_exponent() {
    let curve = curve("[0,1,1,-2,0]");
    let points = ["(0,0)", "(1,0)"].map(|text| Point::parse(&curve, text).unwrap());
    let options = BsdOptions::default().l_value(Ball::parse("0.7593165003", "1e-9").unwrap());
    assert_has(&bsd_report(&curve, &points, &options).export(Format::Latex), r"contains L\textasciicircum{}(2)(1)/2!");
}

#[test]
fn latex_uses_pmatrix_only_up_to_ten_columns() {
    let genus_5 = periods_report(&curve("x^11 + 1"), 3).export(Format::Latex);
    assert_has(&genus_5, r"\text{big period matrix} = \begin{pmatrix}");

    let fibre = curve("x^5 - 4*x + 16");
    let primes = hhcert::local_data(&fibre, &2.into(), &Options::default()).unwrap();
    assert_eq!(primes[0].components.len(), 11);
    let eleven_columns = Report::local_data(&fibre, primes).export(Format::Latex);
    assert_has(&eleven_columns, r"= \left(\begin{array}{ccccccccccc} -4 & 1 & 0");
    assert_has(&eleven_columns, r"0 & -2 \end{array}\right) \]");
    assert!(!eleven_columns.contains("pmatrix"));
}

#[test]
fn every_magma_decimal_has_a_precision_that_holds_its_digits() {
    let script = periods_report(&curve("x^5 - x + 1"), 60).export(Format::Magma);
    let mut decimals = 0;
    for rest in script.split("Reals_!(").skip(1) {
        let (literal, _) = rest.split_once(')').unwrap();
        if literal.contains('.') {
            let (decimal, precision) = literal.split_once('p').expect(literal);
            let digits = decimal.chars().filter(char::is_ascii_digit).count();
            assert!(digits > 60 && precision.parse::<usize>().unwrap() >= digits, "{literal}");
            assert_has(&script, &format!("RealField({precision})"));
            decimals += 1;
        }
    }
    assert!(decimals > 12);
}

#[test]
fn the_functional_equation_holds_to_within_the_far_end_of_its_ball() {
    let mut verification = verification();
    let residual = Ball::parse("-3.01e-11", "4e-11").unwrap();
    verification.bsd.as_mut().unwrap().functional_equation_residual = Some(residual);
    assert_has(&Report::verification(verification, None).text(), "holds to within 7.1e-11,");
}

#[test]
fn a_verification_is_done_unless_it_records_a_failed_check() {
    let mut verification = verification();
    verification.bsd.as_mut().unwrap().verdict = Verdict::Inconclusive;
    assert_eq!(Report::verification(verification.clone(), None).outcome(), Outcome::Done);
    verification.bsd.as_mut().unwrap().verdict = Verdict::NonzeroLowerDerivative;
    assert!(matches!(Report::verification(verification, None).outcome(), Outcome::Failed(_)));
}

#[test]
fn a_report_names_an_option_only_as_its_reader_does() {
    let report = bsd_report(&curve("x^5 + 1234*x + 99991"), &[], &BsdOptions::default());
    let Outcome::Undecided(reason) = report.outcome() else { panic!("{}", report.text()) };
    assert!(reason.ends_with("or supply L(1)") && !report.text().contains("--"), "{reason}");
    assert_has(&report.export(Format::Gp), "bsd_assumptions = [];");

    let mut names = OptionNames::default();
    names.l_value = Some("l_value=".into());
    let named = report.with_option_names(names);
    assert_eq!(named.outcome(), Outcome::Undecided(format!("{reason} with l_value=")));
    assert_has(&named.json(), "supply L(1) with l_value=");
}

#[test]
fn a_number_field_has_a_global_period() {
    let curve = Curve::parse(&"a^2 - 5".parse().unwrap(), "x^3 + a").unwrap();
    let report = periods_report(&curve, 5);
    assert_eq!(report.outcome(), Outcome::Done);
    assert_has(&report.json(), "\"real_period\":{");
    assert_has(&report.text(), "global period");
}

#[test]
fn a_long_chain_of_components_is_drawn_short() {
    let curve = curve("y^2 = x^3 + x^2 + 5^40");
    let primes = hhcert::local_data(&curve, &5.into(), &Options::default()).unwrap();
    let picture = fibres_svg(&curve, &primes);
    let mut omitted = 0;
    for before in picture.split(" more<").take(picture.matches(" more<").count()) {
        omitted += before.rsplit('>').next().unwrap().parse::<usize>().unwrap();
    }
    assert!(omitted > 20);
    assert_eq!(picture.matches("<circle").count() + omitted, primes[0].components.len());
}

#[test]
fn results_that_were_tampered_with_cause_no_panic() {
    let curve = curve("x^5 - 4*x + 16");
    let mut primes = hhcert::local_data(&curve, &2.into(), &Options::default()).unwrap();
    primes[0].intersection_matrix.truncate(2);
    assert_has(&fibres_svg(&curve, &primes), "<circle");
    primes[0].components.clear();
    assert!(!fibres_svg(&curve, &primes).contains("<circle"));
    assert_has(&Report::periods(&curve, Vec::new(), Ball::parse("1", "0")).json(), "real_period");
}
