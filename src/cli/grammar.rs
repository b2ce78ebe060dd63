//! The list of commands, and reading the command line. Documentation comments on arguments are the help.

use clap::{CommandFactory, FromArgMatches, Parser, Subcommand, error::ErrorKind};

use super::{
    batch::BatchArguments,
    bench::BenchArguments,
    commands::{
        bsd::BsdArguments, generators::GeneratorsArguments, height::HeightArguments, lfunction::LfunctionArguments,
        local::LocalArguments, periods::PeriodsArguments, points::PointsArguments, prove::ProveArguments,
        regulator::RegulatorArguments, torsion::TorsionArguments, verify::VerifyArguments,
    },
    failure::{Failure, Fallible},
    shared::Shared,
    shield,
};

const EXAMPLES: &str = r#"Examples:
  hhcert height "y^2 = x^7 - 15*x^3 + 11*x^2 - 13*x + 25" "(1,3)"
  hhcert regulator "[0,1,1,-2,0]" "(0,0)" "(1,0)" --digits 100
  hhcert generators "y^2 = x^5 - x + 1"
  hhcert bsd "y^2 = x^5 + 2*x^2 - 10*x + 11" -o bsd.json
  hhcert verify bsd.json
  hhcert local "y^2 = x^5 + a" --field "a^2 - 5" --prime 2

CURVE is an equation y^2 + h*y = f, or f, [f, h], five a-invariants, or what Magma or Sage print.
POINT is (x, y), a sum such as (1,2) + (0,1) - 2*inf, Mumford's [u, v], or Magma's (a, b, d).
@FILE reads a curve or a point from a file.

Exit status: 0 done or verified, 1 a check failed, 2 bad input, 3 undecided or past a limit."#;

/// Certified Néron–Tate heights on Jacobians of hyperelliptic curves.
#[derive(Parser)]
#[command(name = "hhcert", after_help = EXAMPLES)]
pub struct CommandLine {
    #[command(subcommand)]
    pub command: Command,
    #[command(flatten)]
    pub shared: Shared,
}

// The help of a command is with its arguments.
#[derive(Subcommand)]
pub enum Command {
    Height(HeightArguments),
    Regulator(RegulatorArguments),
    Torsion(TorsionArguments),
    Points(PointsArguments),
    Generators(GeneratorsArguments),
    Lfunction(LfunctionArguments),
    Bsd(BsdArguments),
    Prove(ProveArguments),
    Verify(VerifyArguments),
    Local(LocalArguments),
    Periods(PeriodsArguments),
    Batch(BatchArguments),
    Bench(BenchArguments),
    /// Print a completion script
    #[command(after_help = "Example:\n  hhcert completions bash > ~/.local/share/bash-completion/completions/hhcert")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

/// What the command line asks for.
pub enum Request {
    Run(Box<CommandLine>),
    /// The help or the version.
    Print(String),
}

pub fn parse() -> Fallible<Request> {
    match read_command_line() {
        Ok(line) => Ok(Request::Run(Box::new(line))),
        // clap returns the help and the version as errors that are meant for standard output.
        Err(text) if !text.use_stderr() => Ok(Request::Print(text.to_string())),
        Err(help) if help.kind() == ErrorKind::DisplayHelpOnMissingArgumentOrSubcommand => {
            Err(Failure::input(format!("a command is needed\n\n{help}")))
        }
        Err(error) => Err(Failure::input(format!("{} (see --help)", in_one_line(&error)))),
    }
}

fn read_command_line() -> Result<CommandLine, clap::Error> {
    let version: &'static str = format!("{}\n{}", env!("CARGO_PKG_VERSION"), hhcert::build_description()).leak();
    let words = std::env::args_os().map(shield::protect);
    let matches = CommandLine::command().version(version).try_get_matches_from(words)?;
    CommandLine::from_arg_matches(&matches)
}

/// clap's message, without its first word "error:" and the usage that follows it.
fn in_one_line(error: &clap::Error) -> String {
    let mut message = shield::remove_from(&error.to_string());
    for sequel in ["\nUsage:", "\nFor more"] {
        if let Some(start) = message.find(sequel) {
            message.truncate(start);
        }
    }
    let words: Vec<&str> = message.split_whitespace().skip(1).collect();
    words.join(" ")
}
