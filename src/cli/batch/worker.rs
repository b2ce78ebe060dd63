//! The parent's side of a child process. Rows are computed in children, since a thread inside FLINT cannot be stopped.

use std::{
    io::{self, BufRead, BufReader, Write},
    process::{Child, ChildStdout, Command, Stdio},
    sync::mpsc::{self, Receiver, RecvTimeoutError, Sender},
    thread,
    time::Duration,
};

use serde_json::json;

use super::{answer::Answer, child::CHILD_MARK, input::Row};
use crate::cli::failure::{Failure, Fallible};

/// Answers rows, one at a time. Its process is started when first needed, and again after it is lost.
pub struct Worker {
    /// The seconds allowed for a row.
    timeout: Option<f64>,
    process: Option<Process>,
}

impl Worker {
    pub fn new(timeout: Option<f64>) -> Self {
        Self { timeout, process: None }
    }

    pub fn answer(&mut self, row: &Row) -> Answer {
        if let Some(fault) = &row.fault {
            return Answer::of_failure(row, &Failure::input(fault));
        }
        match self.ask_process(row) {
            Ok(answer) => answer,
            Err(failure) => Answer::of_failure(row, &failure),
        }
    }

    fn ask_process(&mut self, row: &Row) -> Fallible<Answer> {
        let mut process = match self.process.take() {
            Some(process) => process,
            None => Process::start().map_err(|error| Failure::undecided(format!("cannot start a worker: {error}")))?,
        };
        let answer = process.ask(row, self.timeout);
        if answer.is_ok() {
            self.process = Some(process);
        } else {
            process.kill();
        }
        answer
    }
}

struct Process {
    child: Child,
    /// The lines of its output. They come through a thread, since a pipe cannot be read with a timeout.
    lines: Receiver<String>,
}

impl Process {
    /// Runs this program again, with the same arguments.
    fn start() -> io::Result<Self> {
        let mut child = Command::new(std::env::current_exe()?)
            .args(std::env::args_os().skip(1))
            .env(CHILD_MARK, "1")
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()?;
        let output = child.stdout.take().ok_or(io::ErrorKind::BrokenPipe)?;
        let (sender, lines) = mpsc::channel();
        thread::spawn(move || forward_lines(output, &sender));
        Ok(Self { child, lines })
    }

    fn ask(&mut self, row: &Row, timeout: Option<f64>) -> Fallible<Answer> {
        let input = self.child.stdin.as_mut().ok_or_else(stopped)?;
        let question = format!("{}\n", json!(row));
        input.write_all(question.as_bytes()).map_err(|_| stopped())?;
        let line = self.next_line(timeout)?;
        serde_json::from_str(&line).map_err(|_| stopped())
    }

    fn next_line(&self, timeout: Option<f64>) -> Fallible<String> {
        let Some(seconds) = timeout else { return self.lines.recv().map_err(|_| stopped()) };
        match self.lines.recv_timeout(Duration::from_secs_f64(seconds)) {
            Ok(line) => Ok(line),
            Err(RecvTimeoutError::Timeout) => {
                Err(Failure::undecided(format!("no answer within the timeout of {seconds} s")))
            }
            Err(RecvTimeoutError::Disconnected) => Err(stopped()),
        }
    }

    fn kill(mut self) {
        if self.child.kill().is_ok() {
            self.child.wait().ok();
        }
    }
}

fn forward_lines(output: ChildStdout, sender: &Sender<String>) {
    for line in BufReader::new(output).lines() {
        let Ok(line) = line else { break };
        if sender.send(line).is_err() {
            break;
        }
    }
}

fn stopped() -> Failure {
    Failure::undecided("the worker stopped, perhaps out of memory")
}
