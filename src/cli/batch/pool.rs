//! Answering rows side by side, while keeping their order.
//!
//! One thread reads the rows. For each it makes a job, which the first free worker takes, and a ticket, on
//! which the answer arrives. The tickets queue up in the order of the rows. Both queues are bounded.

use std::{
    sync::{
        Arc, Mutex,
        mpsc::{self, Receiver, RecvTimeoutError, Sender, SyncSender},
    },
    thread::{self, JoinHandle},
    time::Duration,
};

use super::{answer::Answer, input::Row, worker::Worker};
use crate::cli::failure::{Failure, Fallible};

/// How many rows each worker may be ahead of a slow one.
const MAX_LEAD: usize = 64;
/// How often the wait for a slow row is interrupted, to redraw the progress bar.
const IDLE_INTERVAL: Duration = Duration::from_millis(250);

struct Job {
    row: Row,
    reply: Sender<Answer>,
}

/// A row whose answer is on its way.
pub struct Ticket {
    pub row: Row,
    answer: Receiver<Answer>,
}

impl Ticket {
    /// Waits for the answer, and meanwhile calls `idle` now and then.
    pub fn wait(&self, mut idle: impl FnMut()) -> Fallible<Answer> {
        loop {
            match self.answer.recv_timeout(IDLE_INTERVAL) {
                Ok(answer) => return Ok(answer),
                Err(RecvTimeoutError::Timeout) => idle(),
                Err(RecvTimeoutError::Disconnected) => return Err(lost_thread()),
            }
        }
    }
}

pub struct Pool {
    tickets: Receiver<Ticket>,
    reader: JoinHandle<Fallible<()>>,
}

impl Pool {
    /// Starts on the rows, allowing each `timeout` seconds.
    pub fn start(
        rows: impl Iterator<Item = Fallible<Row>> + Send + 'static,
        worker_count: usize,
        timeout: Option<f64>,
    ) -> Self {
        let (job_sender, jobs) = mpsc::sync_channel(worker_count);
        let (ticket_sender, tickets) = mpsc::sync_channel(MAX_LEAD * worker_count);
        let jobs = Arc::new(Mutex::new(jobs));
        for _ in 0..worker_count {
            let jobs = Arc::clone(&jobs);
            thread::spawn(move || work(&jobs, timeout));
        }
        let reader = thread::spawn(move || hand_out(rows, &job_sender, &ticket_sender));
        Self { tickets, reader }
    }

    /// The ticket of the next row, until the input ends or cannot be read.
    pub fn next_ticket(&self) -> Option<Ticket> {
        self.tickets.recv().ok()
    }

    /// After the last ticket: fails if the input was not read to its end.
    pub fn finish(self) -> Fallible<()> {
        self.reader.join().map_err(|_| lost_thread())?
    }
}

fn hand_out(
    rows: impl Iterator<Item = Fallible<Row>>,
    jobs: &SyncSender<Job>,
    tickets: &SyncSender<Ticket>,
) -> Fallible<()> {
    for row in rows {
        let row = row?;
        let (reply, answer) = mpsc::channel();
        let ticket = Ticket { row: row.clone(), answer };
        // Sending fails once the batch has ended early.
        if tickets.send(ticket).is_err() || jobs.send(Job { row, reply }).is_err() {
            break;
        }
    }
    Ok(())
}

fn work(jobs: &Mutex<Receiver<Job>>, timeout: Option<f64>) {
    let mut worker = Worker::new(timeout);
    while let Some(job) = next_job(jobs) {
        job.reply.send(worker.answer(&job.row)).ok();
    }
}

/// The lock is held only until a job is taken, and not while it is done.
fn next_job(jobs: &Mutex<Receiver<Job>>) -> Option<Job> {
    jobs.lock().ok()?.recv().ok()
}

fn lost_thread() -> Failure {
    Failure::undecided("a thread of the batch stopped")
}
