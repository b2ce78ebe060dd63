//! The command line's grammar and help.

use std::{convert::Infallible, ffi::OsString, path::PathBuf};

use clap::{Args, CommandFactory, FromArgMatches, Parser, Subcommand, ValueEnum, error::ErrorKind};
use hhcert::{Ball, Integer};

use super::failure::{Failure, Outcome};

const EXAMPLES: &str = r#"Examples:
  hhcert height "y^2 = x^7 - 15*x^3 + 11*x^2 - 13*x + 25" "(1,3)"
  hhcert regulator "[0,1,1,-2,0]" "(0,0)" "(1,0)" --digits 100
  hhcert prove "y^2 + (x^3+1)*y = x^2 + x" --bsd -o bsd.json
  hhcert verify bsd.json
  hhcert local "y^2 = x^5 + a" --field "a^2 - 5" --prime 2

CURVE is an equation y^2 + h*y = f, or f, [f, h], five a-invariants, or what Magma or Sage print.
POINT is (x, y), a sum such as (1,2) + (0,1) - 2*inf, Mumford's [u, v], or Magma's (a, b, d).
@FILE reads a curve or a point from a file.

Exit status: 0 done or verified, 1 a check failed, 2 bad input, 3 undecided or past a limit."#;

/// Certified Néron–Tate heights on Jacobians of hyperelliptic curves.
#[derive(Parser)]
#[command(name = "hhcert", after_help = EXAMPLES)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    #[command(flatten)]
    pub shared: Shared,
}

#[derive(Args, Debug)]
#[command(next_help_heading = "Shared options")]
pub struct Shared {
    /// Make every radius at most 10^-N [default: 30]; for verify, check only that far
    #[arg(long, global = true, value_name = "N", value_parser = digits)]
    pub digits: Option<u32>,
    /// Print JSON
    #[arg(long, global = true)]
    pub json: bool,
    /// Print the result for pasting into another program
    #[arg(long, global = true, conflicts_with = "json")]
    pub format: Option<Format>,
    /// Work over Q(a), where a is a root of POLY
    #[arg(long, global = true, value_name = "POLY", value_parser = text)]
    pub field: Option<String>,
    /// How to compute the terms at the infinite places
    #[arg(long, global = true, default_value = "auto")]
    pub method: Method,
    /// Primes to try first wherever a number must be factored
    #[arg(long, global = true, value_name = "P,Q,...", value_delimiter = ',', value_parser = integer)]
    pub known_primes: Vec<Integer>,
    /// Use N threads [default: all cores]
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub threads: Option<u16>,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub enum Method {
    Auto,
    Integrals,
    Theta,
}

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
pub enum Format {
    Gp,
    Sage,
    Magma,
    Latex,
}

#[derive(Subcommand)]
pub enum Command {
    /// The height of a point, with its local terms
    #[command(
        after_help = "Example:\n  hhcert height \"y^2 = x^5 + 6*x^2 - 4*x + 1\" \"(1,2) + (0,1) - 2*inf\" --digits 50"
    )]
    Height {
        /// The curve
        #[arg(value_parser = text)]
        curve: String,
        /// A point of its Jacobian
        #[arg(value_parser = text)]
        point: String,
    },
    /// The pairing matrix of some points, its determinant, and whether they are independent
    #[command(after_help = "Example:\n  hhcert regulator \"y^2 = x^5 - x + 1\" \"(0,1)\" \"(1,1)\"")]
    Regulator {
        /// The curve
        #[arg(value_parser = text)]
        curve: String,
        /// Points of its Jacobian
        #[arg(required = true, value_name = "POINT", value_parser = text)]
        points: Vec<String>,
    },
    /// The same as regulator, written as a certificate; with --bsd, also the BSD check
    #[command(after_help = "Example:\n  hhcert prove \"[0,0,1,-1,0]\" \"(0,0)\" --bsd --torsion 1 -o 37a1.json")]
    Prove {
        /// The curve
        #[arg(value_parser = text)]
        curve: String,
        /// Points of its Jacobian
        #[arg(value_name = "POINT", value_parser = text)]
        points: Vec<String>,
        #[command(flatten)]
        bsd: BsdArguments,
        /// Where to write the certificate
        #[arg(short, long, value_name = "FILE", value_parser = path)]
        output: PathBuf,
    },
    /// Check certificates, trusting nothing in them
    #[command(after_help = "Example:\n  hhcert verify certificates/*.json")]
    Verify {
        /// Certificates; - is standard input
        #[arg(required = true, value_name = "FILE", value_parser = path)]
        files: Vec<PathBuf>,
    },
    /// Regular models and local invariants, at one prime or at every bad prime
    #[command(after_help = "Example:\n  hhcert local \"y^2 = x^5 - 4*x + 16\" --prime 2 --svg fibre.svg")]
    Local {
        /// The curve
        #[arg(value_parser = text)]
        curve: String,
        #[command(flatten)]
        local: LocalArguments,
        /// Draw the dual graphs of the special fibres
        #[arg(long, value_name = "FILE", value_parser = path)]
        svg: Option<PathBuf>,
    },
    /// The period matrices and the BSD real period
    #[command(after_help = "Example:\n  hhcert periods \"y^2 + (x^3+1)*y = x^2 + x\" --format gp")]
    Periods {
        /// The curve
        #[arg(value_parser = text)]
        curve: String,
    },
    /// One of the commands above for each row of a file, in order
    #[command(after_help = "Examples:\n  hhcert batch height points.jsonl --timeout 60 -o heights.jsonl --resume\n  \
        parallel hhcert batch local curves.txt --shard {}/4 -o part{}.jsonl ::: 1 2 3 4")]
    Batch(Batch),
    /// Measure precision against time and genus against time
    Bench(Bench),
    /// Print a completion script
    #[command(after_help = "Example:\n  hhcert completions bash > ~/.local/share/bash-completion/completions/hhcert")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

#[derive(Args, Debug)]
pub struct BsdArguments {
    /// Check the Birch and Swinnerton-Dyer formula up to squares
    #[arg(long)]
    pub bsd: bool,
    /// Assume this order of the torsion subgroup, and print |Sha|/index^2
    #[arg(long, value_name = "N", requires = "bsd", value_parser = integer)]
    pub torsion: Option<Integer>,
    /// Assume this value of L^(r)(1)/r!: "MID +/- RAD", or a decimal good to its last digit
    #[arg(long, value_name = "VALUE", requires = "bsd", value_parser = ball)]
    pub l_value: Option<Ball>,
}

#[derive(Args, Clone, Debug)]
pub struct LocalArguments {
    /// Only the primes above P, good or bad
    #[arg(long, value_name = "P", value_parser = integer)]
    pub prime: Option<Integer>,
    /// The most steps of point counting for one Euler factor [default: 30000000]
    #[arg(long, value_name = "STEPS")]
    pub count_limit: Option<u64>,
}

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
pub enum Task {
    Height,
    Regulator,
    Prove,
    Verify,
    Local,
    Periods,
}

#[derive(Args)]
pub struct Batch {
    /// The command for each row
    pub task: Task,
    /// JSON Lines, CSV, or one curve a line; - is standard input
    #[arg(default_value = "-", value_parser = path)]
    pub file: PathBuf,
    /// Write to a new file instead of standard output
    #[arg(short, long, value_name = "FILE", value_parser = path)]
    pub output: Option<PathBuf>,
    /// Continue the output file where an earlier run stopped
    #[arg(long, requires = "output")]
    pub resume: bool,
    /// Give up on a row after this long
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub timeout: Option<f64>,
    /// Take only rows I, I + N, I + 2N, ..., where I is from 1 to N
    #[arg(long, value_name = "I/N", default_value = "1/1", value_parser = shard)]
    pub shard: (u64, u64),
    /// Write CSV with each row's main value instead of JSON Lines
    #[arg(long, conflicts_with = "json")]
    pub csv: bool,
    /// For prove: the folder for the certificates, which are named by row
    #[arg(long, value_name = "FOLDER", required_if_eq("task", "prove"), value_parser = path)]
    pub certificates: Option<PathBuf>,
    #[command(flatten)]
    pub bsd: BsdArguments,
    #[command(flatten)]
    pub local: LocalArguments,
}

#[derive(Args)]
pub struct Bench {
    /// The folder for bench.csv and bench.svg
    #[arg(short, long, value_name = "FOLDER", default_value = ".", value_parser = path)]
    pub output: PathBuf,
    /// End each series before a run that would take longer than this
    #[arg(long, value_name = "SECONDS", default_value = "20", value_parser = seconds)]
    pub max_seconds: f64,
}

/// Put before an argument that begins with a minus sign but is no option, to hide it from clap.
const SHIELD: char = '\u{2060}';

fn text(argument: &str) -> Result<String, Infallible> {
    Ok(argument.trim_start_matches(SHIELD).into())
}

fn path(argument: &str) -> Result<PathBuf, Infallible> {
    text(argument).map(PathBuf::from)
}

pub fn integer(argument: &str) -> Result<Integer, &'static str> {
    argument.trim().parse().map_err(|_| "expected a positive integer")
}

/// Too many digits is a matter for the library's limit, with its own exit status.
fn digits(argument: &str) -> Result<u32, &'static str> {
    integer(argument).map(|n| n.to_u32().unwrap_or(u32::MAX))
}

fn seconds(argument: &str) -> Result<f64, &'static str> {
    argument
        .parse()
        .ok()
        .filter(|seconds| *seconds > 0.0 && *seconds < 1e9)
        .ok_or("expected a positive number of seconds")
}

fn shard(argument: &str) -> Result<(u64, u64), &'static str> {
    let numbers = argument.split_once('/').and_then(|(i, n)| Some((i.parse().ok()?, n.parse().ok()?)));
    numbers.filter(|(i, n)| (1..=*n).contains(i)).ok_or("expected I/N, with I from 1 to N")
}

fn ball(argument: &str) -> Result<Ball, hhcert::Error> {
    let argument = argument.trim_matches([SHIELD, '[', ']', ' ']);
    if let Some((mid, rad)) = argument.split_once("+/-").or_else(|| argument.split_once('±')) {
        return Ball::parse(mid.trim(), rad.trim());
    }
    let (mantissa, exponent) = argument.split_once(['e', 'E']).unwrap_or((argument, "0"));
    let places = mantissa.split_once('.').map_or(0, |(_, fraction)| fraction.len() as i64);
    Ball::parse(argument, &format!("1e{}", exponent.parse::<i32>().map_or(0, i64::from) - places))
}

fn shield(argument: OsString) -> OsString {
    let is_option = |word: &str| {
        let long = word.strip_prefix("--").is_some_and(|name| name.is_empty() || name.starts_with(char::is_alphabetic));
        long || ["-", "-h", "-V"].contains(&word) || word.starts_with("-o") && !word.starts_with("-oo")
    };
    match argument.to_str() {
        Some(word) if word.starts_with('-') && !is_option(word) => format!("{SHIELD}{word}").into(),
        _ => argument,
    }
}

/// The arguments, or `None` after printing the help or the version.
pub fn parse() -> Outcome<Option<Arguments>> {
    let version: &'static str = format!("{}\n{}", env!("CARGO_PKG_VERSION"), hhcert::build_description()).leak();
    let matches = Arguments::command().version(version).try_get_matches_from(std::env::args_os().map(shield));
    match matches.and_then(|matches| Arguments::from_arg_matches(&matches)) {
        Ok(arguments) => Ok(Some(arguments)),
        Err(error) if !error.use_stderr() => super::print(&error.to_string()).map(|()| None),
        Err(error) if error.kind() == ErrorKind::DisplayHelpOnMissingArgumentOrSubcommand => {
            Err(Failure::input(format!("a command is needed\n\n{error}")))
        }
        Err(error) => {
            let message = error.to_string().replace(SHIELD, "");
            let summary = message.split("\nUsage:").next().unwrap_or("").split("\nFor more").next().unwrap_or("");
            Err(Failure::input(format!(
                "{} (see --help)",
                summary.split_whitespace().skip(1).collect::<Vec<_>>().join(" ")
            )))
        }
    }
}
