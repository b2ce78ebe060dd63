//! Results go to standard output, and all else to standard error.

use std::io::{self, Write};

use hhcert::report::Report;

use super::{
    failure::{Failure, Fallible},
    hints,
    shared::Shared,
    status::Status,
};

/// Writes one line to standard error, which may be closed.
pub fn complain(message: &str) {
    writeln!(io::stderr(), "hhcert: {message}").ok();
}

/// Writes to standard output. If the reader has gone, the exit status still tells the result.
pub fn print(text: &str) -> Fallible<()> {
    match write_and_flush(&mut io::stdout(), text.as_bytes()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(Failure::output(error)),
        _ => Ok(()),
    }
}

pub fn write_and_flush(writer: &mut impl Write, bytes: &[u8]) -> io::Result<()> {
    writer.write_all(bytes)?;
    writer.flush()
}

/// Prints a report in the form that was asked for, and says why if it is not all that was asked for.
pub fn show(report: Report, shared: &Shared) -> Fallible<Status> {
    let report = hints::with_flags(report);
    let text = match shared.format {
        Some(format) => report.export(format.into()),
        None if shared.json => report.json() + "\n",
        None => report.text(),
    };
    print(&text)?;
    let outcome = report.outcome();
    if let Some(reason) = outcome.reason() {
        complain(reason);
    }
    Ok(Status::of(&outcome))
}
