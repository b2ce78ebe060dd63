//! The words in which a report recommends an option. The library knows no front end's names for them.

/// What a front end calls the options that a report may recommend. One without a name is not mentioned.
///
/// ```
/// let mut names = hhcert::report::OptionNames::default();
/// names.l_value = Some("the argument l_value".into());
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct OptionNames {
    /// For [`Options::known_primes`](crate::Options::known_primes), where a number could not be factored.
    pub known_primes: Option<String>,
    /// For [`Options::count_limit`](crate::Options::count_limit), where an Euler factor is left out.
    pub count_limit: Option<String>,
    /// For [`BsdOptions::l_value`](crate::BsdOptions::l_value), where the conductor is too large.
    pub l_value: Option<String>,
    /// For [`Options::effort`](crate::Options::effort), where a search or a saturation fell short.
    pub effort: Option<String>,
    /// For [`bsd`](crate::bsd()), where a check of given points finds that some are missing.
    pub find_points: Option<String>,
}
