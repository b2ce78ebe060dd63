//! The arguments of `batch`.

use std::{path::PathBuf, str::FromStr};

use clap::Args;
use encoding_rs::Encoding;
use hhcert::Rational;

use super::task::Task;
use crate::cli::{
    commands::{check::CheckFlag, local::LocalFlags, prove::ProveFlags},
    values,
};

/// One of the commands above for each row of a file, in order
#[derive(Args)]
#[command(after_help = "Examples:\n  hhcert batch height points.jsonl --timeout 60 -o heights.jsonl --resume\n  \
    parallel hhcert batch local curves.txt --shard {}/4 -o part{}.jsonl ::: 1 2 3 4")]
pub struct BatchArguments {
    /// The command for each row
    pub task: Task,
    /// JSON Lines, a JSON array, CSV, or one curve a line; - is standard input
    #[arg(default_value = "-", value_parser = values::path)]
    pub file: PathBuf,
    /// The code page of the input, such as windows-1252 [default: UTF-8 or UTF-16]
    #[arg(long, value_name = "NAME", value_parser = values::encoding)]
    pub encoding: Option<&'static Encoding>,
    /// Write to a new file instead of standard output
    #[arg(short, long, value_name = "FILE", value_parser = values::path)]
    pub output: Option<PathBuf>,
    /// Continue the output file where an earlier run stopped
    #[arg(long, requires = "output")]
    pub resume: bool,
    /// Give up on a row after this long
    #[arg(long, value_name = "SECONDS", value_parser = values::seconds)]
    pub timeout: Option<f64>,
    /// Take only rows I, I + N, I + 2N, ..., where I is from 1 to N
    #[arg(long, value_name = "I/N", default_value = "1/1")]
    pub shard: Shard,
    /// Write CSV with each row's main value, or for bsd a table, instead of JSON Lines
    #[arg(long, conflicts_with = "json")]
    pub csv: bool,
    /// For points: the bound on the canonical height
    #[arg(long, value_name = "B", required_if_eq("task", "points"), value_parser = values::rational)]
    pub height: Option<Rational>,
    /// For prove, generators and bsd: the folder for the certificates, which are named by row
    #[arg(long, value_name = "FOLDER", required_if_eq("task", "prove"), value_parser = values::path)]
    pub certificates: Option<PathBuf>,
    #[command(flatten)]
    pub check: CheckFlag,
    #[command(flatten)]
    pub prove: ProveFlags,
    #[command(flatten)]
    pub local: LocalFlags,
}

/// The rows whose number is `first` modulo `step`, where 1 ≤ `first` ≤ `step`.
#[derive(Clone, Copy)]
pub struct Shard {
    pub first: u64,
    pub step: u64,
}

impl Shard {
    pub fn contains(self, row_number: u64) -> bool {
        row_number % self.step == self.first % self.step
    }
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        if let Some((first, step)) = text.split_once('/')
            && let Ok(first) = first.parse()
            && let Ok(step) = step.parse()
            && (1..=step).contains(&first)
        {
            return Ok(Self { first, step });
        }
        Err("expected I/N, with I from 1 to N")
    }
}
