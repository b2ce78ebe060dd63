//! `hhcert lfunction --traces N`: one line for each prime, as it comes.

use std::{
    io::{self, IsTerminal},
    ops::ControlFlow,
    path::PathBuf,
};

use clap::Args;
use hhcert::{Curve, Monitor, Trace};

use crate::cli::{
    batch::Shard,
    console::write_and_flush,
    failure::{Failure, Fallible},
    shared::Shared,
    status::Status,
    values,
};

#[derive(Args)]
pub struct TracesFlags {
    /// Only print a line "p a_p" for each prime up to N
    #[arg(long, value_name = "N", value_parser = bound)]
    pub traces: Option<u64>,
    /// With --traces, take every N-th prime, from the I-th on
    #[arg(long, value_name = "I/N", requires = "traces")]
    pub shard: Option<Shard>,
    /// Keep the traces in FILE as they come, and resume from what it has
    #[arg(long, value_name = "FILE", value_parser = values::path)]
    pub save: Option<PathBuf>,
}

/// Too large a bound is a matter for the library's limit, with its own exit status.
fn bound(argument: &str) -> Result<u64, &'static str> {
    Ok(values::integer(argument)?.to_u64().unwrap_or(u64::MAX))
}

pub fn run(curve: &Curve, flags: &TracesFlags, shared: &Shared) -> Fallible<Status> {
    let Some(bound) = flags.traces else { return Err(Failure::input("--traces N is needed")) };
    if shared.format.is_some() {
        return Err(Failure::input("--traces prints plain lines or --json, and has no --format"));
    }
    let shard = match flags.shard {
        Some(shard) => hhcert::Shard::new(shard.first, shard.step)?,
        None => hhcert::Shard::ALL,
    };
    let mut options = shared.options();
    if io::stdout().is_terminal() {
        // The lines show the progress, and a bar would be drawn among them.
        options = options.monitor(Monitor::default());
    }
    if let Some(path) = &flags.save {
        options = options.saved_traces(path);
    }

    let mut written = Ok(());
    hhcert::traces(curve, bound, shard, &options, |block| {
        written = write_and_flush(&mut io::stdout(), lines(block, shared).as_bytes());
        if written.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    })?;
    written.map_err(Failure::output)?;
    Ok(Status::Done)
}

fn lines(block: &[Trace], shared: &Shared) -> String {
    let mut text = String::new();
    for Trace { p, a } in block {
        text += &if shared.json { format!("{{\"p\":{p},\"a_p\":{a}}}\n") } else { format!("{p} {a}\n") };
    }
    text
}
