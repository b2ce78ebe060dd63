//! Rows are computed in child processes, since a thread inside FLINT cannot be stopped.

use std::{
    io::{self, BufRead, BufReader, Write},
    path::Path,
    process::{Child, Command, Stdio},
    sync::mpsc::{self, Receiver, RecvTimeoutError},
    thread,
    time::Duration,
};

use serde_json::{Value, json};

use super::input::Row;
use crate::cli::{
    args::{self, Batch, LocalArguments, Shared, Task},
    failure::{Failure, Outcome, Status},
    report::{Report, merge},
    task,
};

/// Set for a child, which gets the same command line as its parent.
const ROLE: &str = "HHCERT_BATCH_WORKER";

pub fn is_worker() -> bool {
    std::env::var_os(ROLE).is_some()
}

fn error_record(row: &Row, failure: &Failure) -> Value {
    json!({"status": failure.status as u8, "error": failure.message, "input": row.subject.chars().take(500).collect::<String>()})
}

/// A child process, started when first needed and again after it is lost.
#[derive(Default)]
pub struct Worker(Option<(Child, Receiver<String>)>);

impl Worker {
    fn start() -> io::Result<(Child, Receiver<String>)> {
        let mut command = Command::new(std::env::current_exe()?);
        let mut child = command
            .args(std::env::args_os().skip(1))
            .env(ROLE, "1")
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()?;
        let (output, (sender, replies)) = (child.stdout.take().ok_or(io::ErrorKind::BrokenPipe)?, mpsc::channel());
        thread::spawn(move || {
            BufReader::new(output).lines().map_while(Result::ok).try_for_each(|line| sender.send(line))
        });
        Ok((child, replies))
    }

    fn ask(&mut self, row: &Row, timeout: Option<f64>) -> Result<Value, String> {
        let (child, replies) = match &mut self.0 {
            Some(running) => running,
            None => self.0.insert(Self::start().map_err(|error| format!("cannot start a worker: {error}"))?),
        };
        let stopped = "the worker stopped, perhaps out of memory";
        child
            .stdin
            .as_mut()
            .and_then(|input| input.write_all(format!("{}\n", json!(row)).as_bytes()).ok())
            .ok_or(stopped)?;
        match replies.recv_timeout(timeout.map_or(Duration::MAX, Duration::from_secs_f64)) {
            Err(RecvTimeoutError::Timeout) => {
                Err(format!("no answer within the timeout of {} s", timeout.unwrap_or(0.0)))
            }
            reply => reply.ok().and_then(|line| serde_json::from_str(&line).ok()).ok_or_else(|| stopped.into()),
        }
    }

    pub fn compute(&mut self, row: &Row, timeout: Option<f64>) -> Value {
        if let Some(fault) = &row.fault {
            return error_record(row, &Failure::input(fault));
        }
        self.ask(row, timeout).unwrap_or_else(|message| {
            if let Some((mut child, _)) = self.0.take() {
                child.kill().and_then(|()| child.wait()).ok();
            }
            error_record(row, &Failure::new(Status::Undecided, message))
        })
    }
}

fn report(row: &Row, batch: &Batch, shared: &Shared) -> Outcome<Report> {
    let curve = || task::curve(row.field.as_deref().or(shared.field.as_deref()), &row.subject);
    match (batch.task, &row.points[..]) {
        (Task::Height, [point]) => task::height(&curve()?, point, shared),
        (Task::Height, points) => {
            Err(Failure::input(format!("height needs one point, and the row has {}", points.len())))
        }
        (Task::Regulator, points) => task::regulator(&curve()?, points, shared),
        (Task::Prove, points) => {
            let path = batch.certificates.clone().unwrap_or_default().join(format!("{}.json", row.number));
            task::prove(&curve()?, points, &batch.bsd, &path, shared)
        }
        (Task::Verify, _) if row.subject == "-" => Err(Failure::input("a row cannot name standard input")),
        (Task::Verify, _) => task::verify(Path::new(&row.subject), shared),
        (Task::Periods, _) => task::periods(&curve()?, shared),
        (Task::Local, _) => {
            let prime = row
                .prime
                .as_deref()
                .map(args::integer)
                .transpose()
                .map_err(|error| Failure::input(format!("prime: {error}")))?;
            task::local(
                &curve()?,
                &LocalArguments { prime: prime.or(batch.local.prime.clone()), ..batch.local },
                shared,
            )
        }
    }
}

/// The child's side: a line of JSON out for each row in.
pub fn serve(batch: &Batch, shared: &Shared) -> Outcome<Status> {
    let (sender, rows) = mpsc::channel::<Row>();
    thread::spawn(move || {
        io::stdin()
            .lines()
            .map_while(|line| serde_json::from_str(&line.ok()?).ok())
            .try_for_each(|row| sender.send(row).map_err(drop))
            .ok();
        // The parent has finished or been killed: do not compute on for nobody.
        std::process::exit(0);
    });
    for row in rows {
        let answer = |report: Report| {
            let (status, message) = report.status();
            let mut record = json!({"status": status as u8});
            message.into_iter().for_each(|message| merge(&mut record, json!({"error": message})));
            merge(&mut record, report.json());
            record
        };
        crate::cli::print(&format!(
            "{}\n",
            report(&row, batch, shared).map_or_else(|failure| error_record(&row, &failure), answer)
        ))?;
    }
    Ok(Status::Done)
}
