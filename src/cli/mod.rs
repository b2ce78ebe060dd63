//! Commands, printing, progress and batches.

mod args;
mod batch;
mod bench;
mod dual_graph;
mod export;
mod failure;
mod files;
mod plot;
mod report;
mod task;
mod text;
mod theorem;

use std::{
    io::{self, Write},
    process::ExitCode,
};

use clap::CommandFactory;

use self::{
    args::{Arguments, Command, Shared},
    failure::{Failure, Outcome, Status},
    report::Report,
};

pub fn main() -> ExitCode {
    std::panic::set_hook(Box::new(|panic| {
        complain(&format!("internal error, please report it: {}", panic.to_string().replace('\n', " ")));
        std::process::exit(Status::Undecided as i32);
    }));
    let status =
        args::parse().and_then(|arguments| arguments.map_or(Ok(Status::Done), run)).unwrap_or_else(|failure| {
            if !failure.message.is_empty() {
                complain(&failure.message);
            }
            failure.status
        });
    ExitCode::from(status as u8)
}

/// Writes one line to standard error, which may be closed.
fn complain(message: &str) {
    writeln!(io::stderr(), "hhcert: {message}").ok();
}

/// Writes to standard output. If the reader has gone, the exit status still tells the result.
fn print(text: &str) -> Outcome<()> {
    match io::stdout().write_all(text.as_bytes()).and_then(|()| io::stdout().flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(Failure::output(error)),
        _ => Ok(()),
    }
}

fn show(report: &Report, shared: &Shared) -> Outcome<Status> {
    print(&match shared.format {
        Some(format) => export::render(report, format),
        None if shared.json => format!("{}\n", report.json()),
        None => text::render(report),
    })?;
    let (status, message) = report.status();
    message.inspect(|message| complain(message));
    Ok(status)
}

fn run(Arguments { command, shared }: Arguments) -> Outcome<Status> {
    // The main thread joins the pool, so one thread means no other is started.
    let threads = if batch::is_worker() { 1 } else { shared.threads.unwrap_or(0) };
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.into()).use_current_thread();
    pool.build_global().map_err(|error| Failure::new(Status::Undecided, format!("cannot start threads: {error}")))?;
    let curve = |text: &str| task::curve(shared.field.as_deref(), &files::argument(text)?);
    let points = |texts: &[String]| texts.iter().map(|text| files::argument(text)).collect::<Outcome<Vec<_>>>();
    let report = match &command {
        Command::Height { curve: text, point } => task::height(&curve(text)?, &files::argument(point)?, &shared)?,
        Command::Regulator { curve: text, points: texts } => task::regulator(&curve(text)?, &points(texts)?, &shared)?,
        Command::Prove { curve: text, points: texts, bsd, output } => {
            task::prove(&curve(text)?, &points(texts)?, bsd, output, &shared)?
        }
        Command::Periods { curve: text } => task::periods(&curve(text)?, &shared)?,
        Command::Local { curve: text, local, svg } => {
            let report = task::local(&curve(text)?, local, &shared)?;
            if let (Some(path), report::Content::Local { primes, .. }) = (svg, &report.content) {
                files::Pending::new(path)?.commit(&dual_graph::render(&report.curve.to_string(), primes))?;
            }
            report
        }
        Command::Verify { files } => {
            let check = |path| {
                task::verify(path, &shared).and_then(|report| show(&report, &shared)).unwrap_or_else(|failure| {
                    complain(&format!("{}: {}", files::name(path), failure.message));
                    failure.status
                })
            };
            return Ok(files.iter().map(|path| check(path)).fold(Status::Done, Status::worse));
        }
        Command::Batch(batch) => return batch::run(batch, &shared),
        Command::Bench(bench) => return bench::run(bench),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Arguments::command(), "hhcert", &mut script);
            return print(&String::from_utf8_lossy(&script)).map(|()| Status::Done);
        }
    };
    show(&report, &shared)
}
