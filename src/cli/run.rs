//! From the command line to the exit status.

use std::process::ExitCode;

use clap::CommandFactory;
use clap_complete::Shell;

use super::{
    batch, bench,
    commands::{bsd, generators, height, lfunction, local, periods, points, prove, regulator, torsion, verify},
    console::{complain, print},
    failure::{Failure, Fallible},
    grammar::{self, Command, CommandLine, Request},
    shared::Shared,
    status::Status,
};

/// What `rayon` takes for one thread on each core.
const ALL_CORES: u16 = 0;

pub fn main() -> ExitCode {
    report_panics_in_one_line();
    let status = match answer_request() {
        Ok(status) => status,
        Err(failure) => {
            if !failure.message.is_empty() {
                complain(&failure.message);
            }
            failure.status
        }
    };
    ExitCode::from(status.code())
}

/// A panic on any thread ends the process, so that no number is printed after it.
fn report_panics_in_one_line() {
    std::panic::set_hook(Box::new(|panic| {
        let description = panic.to_string().replace('\n', " ");
        complain(&format!("internal error, please report it: {description}"));
        std::process::exit(Status::Undecided.code().into());
    }));
}

fn answer_request() -> Fallible<Status> {
    match grammar::parse()? {
        Request::Print(text) => {
            print(&text)?;
            Ok(Status::Done)
        }
        Request::Run(line) => {
            start_threads(&line.shared)?;
            run(&line.command, &line.shared)
        }
    }
}

fn run(command: &Command, shared: &Shared) -> Fallible<Status> {
    match command {
        Command::Height(arguments) => height::run(arguments, shared),
        Command::Regulator(arguments) => regulator::run(arguments, shared),
        Command::Torsion(arguments) => torsion::run(arguments, shared),
        Command::Points(arguments) => points::run(arguments, shared),
        Command::Generators(arguments) => generators::run(arguments, shared),
        Command::Lfunction(arguments) => lfunction::run(arguments, shared),
        Command::Bsd(arguments) => bsd::run(arguments, shared),
        Command::Prove(arguments) => prove::run(arguments, shared),
        Command::Verify(arguments) => Ok(verify::run(arguments, shared)),
        Command::Local(arguments) => local::run(arguments, shared),
        Command::Periods(arguments) => periods::run(arguments, shared),
        Command::Batch(arguments) => batch::run(arguments, shared),
        Command::Bench(arguments) => bench::run(arguments),
        Command::Completions { shell } => print_completions(*shell),
    }
}

fn start_threads(shared: &Shared) -> Fallible<()> {
    // A batch has a child process for each of its threads.
    let threads = if batch::is_child() { 1 } else { shared.threads.unwrap_or(ALL_CORES) };
    // The main thread joins the pool, so with one thread no other is started.
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.into()).use_current_thread();
    pool.build_global().map_err(|error| Failure::undecided(format!("cannot start threads: {error}")))
}

fn print_completions(shell: Shell) -> Fallible<Status> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut CommandLine::command(), "hhcert", &mut script);
    print(&String::from_utf8_lossy(&script))?;
    Ok(Status::Done)
}
