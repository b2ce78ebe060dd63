//! The flags that get past an obstacle. The library says what would help, and only this file says how to ask for it.

use hhcert::{
    Error, Remedy,
    report::{OptionNames, Report},
};

/// A longer polynomial is not repeated in a message.
const MAX_QUOTED_LENGTH: usize = 120;

/// The error's message, followed by the flag for its remedy.
pub fn with_hint(error: &Error) -> String {
    match error.remedy().and_then(hint) {
        Some(hint) => format!("{error}; {hint}"),
        None => error.to_string(),
    }
}

/// The same report, recommending flags.
pub fn with_flags(report: Report) -> Report {
    let mut names = OptionNames::default();
    names.known_primes = Some("--known-primes".into());
    names.count_limit = Some("--count-limit".into());
    names.l_value = Some("--l-value".into());
    names.effort = Some("--effort".into());
    names.find_points = Some("`hhcert bsd`".into());
    report.with_option_names(names)
}

fn hint(remedy: &Remedy) -> Option<String> {
    let hint = match remedy {
        Remedy::KnownPrimes => "pass its prime factors with --known-primes".into(),
        Remedy::Field(Some(polynomial)) if polynomial.chars().count() <= MAX_QUOTED_LENGTH => {
            format!("pass --field \"{}\"", polynomial.replace(char::is_control, " "))
        }
        Remedy::Field(_) => "give the field's polynomial with --field".into(),
        Remedy::FewerDigits => "ask for fewer digits with --digits".into(),
        Remedy::Integrals => "use --method integrals".into(),
        Remedy::Effort => "allow more work with a higher --effort".into(),
        _ => return None,
    };
    Some(hint)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_remedy_has_its_flag_on_one_short_line() {
        for (remedy, flag) in [
            (Remedy::KnownPrimes, "--known-primes"),
            (Remedy::Field(None), "--field"),
            (Remedy::Field(Some("x^2\n+ 1".into())), "--field \"x^2 + 1\""),
            (Remedy::Field(Some("x + ".repeat(100))), "--field"),
            (Remedy::FewerDigits, "--digits"),
            (Remedy::Integrals, "--method integrals"),
            (Remedy::Effort, "--effort"),
        ] {
            assert!(hint(&remedy).unwrap().ends_with(flag), "{remedy:?}");
        }
    }
}
