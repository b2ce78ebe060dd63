//! The options that every command takes.

use clap::{Args, ValueEnum};
use hhcert::{Integer, Options, report};

use super::{progress, values};

/// More threads than any machine has cores are a typing error, and could exhaust its memory.
const MAX_THREADS: i64 = 1024;

#[derive(Args)]
#[command(next_help_heading = "Shared options")]
pub struct Shared {
    /// Make every radius at most 10^-N [default: 30]; for verify, check only that far
    #[arg(long, global = true, value_name = "N", value_parser = values::digits)]
    pub digits: Option<u32>,
    /// Print JSON
    #[arg(long, global = true)]
    pub json: bool,
    /// Print the result for pasting into another program
    #[arg(long, global = true, conflicts_with = "json")]
    pub format: Option<Format>,
    /// Work over Q(a), where a is a root of POLY; also QuadraticField(d), CyclotomicField(n)
    #[arg(long, global = true, value_name = "POLY", value_parser = values::text)]
    pub field: Option<String>,
    /// How to compute the terms at the infinite places
    #[arg(long, global = true, default_value = "auto")]
    pub method: Method,
    /// Primes to try first wherever a number must be factored
    #[arg(long, global = true, value_name = "P,Q,...", value_delimiter = ',', value_parser = values::integer)]
    pub known_primes: Vec<Integer>,
    /// How far to search and saturate; each step is eight times the work [default: 1]
    #[arg(long, global = true, value_name = "N")]
    pub effort: Option<u32>,
    /// Use N threads [default: all cores]
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=MAX_THREADS))]
    pub threads: Option<u16>,
}

impl Shared {
    /// The library's options for one computation. They own its progress bar, so drop them before printing.
    pub fn options(&self) -> Options {
        let mut options = Options::default()
            .method(self.method.into())
            .known_primes(self.known_primes.clone())
            .monitor(progress::monitor());
        if let Some(digits) = self.digits {
            options = options.digits(digits);
        }
        if let Some(effort) = self.effort {
            options = options.effort(effort);
        }
        options
    }
}

// These names are a part of a batch's fingerprints.
#[derive(Clone, Copy, Debug, ValueEnum)]
pub enum Method {
    Auto,
    Integrals,
    Theta,
}

impl From<Method> for hhcert::Method {
    fn from(method: Method) -> Self {
        match method {
            Method::Auto => Self::Auto,
            Method::Integrals => Self::Integrals,
            Method::Theta => Self::Theta,
        }
    }
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Format {
    Gp,
    Sage,
    Magma,
    Latex,
}

impl From<Format> for report::Format {
    fn from(format: Format) -> Self {
        match format {
            Format::Gp => Self::Gp,
            Format::Sage => Self::Sage,
            Format::Magma => Self::Magma,
            Format::Latex => Self::Latex,
        }
    }
}
