//! `hhcert batch`: one command over many rows, in order and in bounded memory.

mod input;
mod lines;
mod output;
mod worker;

use std::{
    sync::{Arc, Mutex, mpsc},
    thread,
};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use serde_json::Value;

pub use self::worker::is_worker;
use self::{
    input::{Row, Rows},
    output::Sink,
    worker::Worker,
};
use super::{
    args::{Batch, Shared},
    failure::{Failure, Outcome, Status},
};

/// How many rows each worker may be ahead of a slow one.
const LOOKAHEAD: usize = 64;

pub fn run(batch: &Batch, shared: &Shared) -> Outcome<Status> {
    if is_worker() {
        return worker::serve(batch, shared);
    } else if shared.format.is_some() {
        return Err(Failure::input("batch writes JSON Lines, or CSV with --csv; --format does not apply"));
    }
    let (index, count) = batch.shard;
    let in_shard = move |row: &Outcome<Row>| row.as_ref().map_or(true, |row| (row.number - 1) % count == index - 1);
    let mut rows = Rows::open(&batch.file)?.filter(in_shard);
    let mut sink = Sink::open(batch, shared, &mut rows)?;
    if let Some(folder) = &batch.certificates {
        std::fs::create_dir_all(folder).map_err(|error| Failure::file("create", folder, &error))?;
    }
    let mut bar = ProgressBar::no_length().with_finish(ProgressFinish::AndClear);
    if !bar.is_hidden() {
        // Only a file can be read twice, to count its rows.
        let total = batch
            .file
            .is_file()
            .then(|| Rows::open(&batch.file))
            .transpose()?
            .map(|rows| rows.filter(in_shard).count() as u64);
        let template =
            if total.is_some() { "{wide_bar} {pos}/{len} rows, {eta} left" } else { "{spinner} {pos} rows, {per_sec}" };
        bar = bar
            .with_style(ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar()))
            .with_position(sink.rows);
        total.inspect(|total| bar.set_length(*total));
    }

    // Each row gets a channel for its result. The queue of those channels keeps the order.
    let workers = rayon::current_num_threads();
    let (job_sender, jobs) = mpsc::sync_channel::<(Row, mpsc::Sender<Value>)>(workers);
    let (queue_sender, queue) = mpsc::sync_channel(LOOKAHEAD * workers);
    let (jobs, timeout) = (Arc::new(Mutex::new(jobs)), batch.timeout);
    for jobs in std::iter::repeat_n(jobs, workers) {
        thread::spawn(move || {
            let mut worker = Worker::default();
            while let Some((row, reply)) = jobs.lock().ok().and_then(|jobs| jobs.recv().ok()) {
                reply.send(worker.compute(&row, timeout)).ok();
            }
        });
    }
    let reader = thread::spawn(move || {
        for row in rows {
            let (row, (reply, result)) = (row?, mpsc::channel());
            if queue_sender.send((row.clone(), result)).is_err() || job_sender.send((row, reply)).is_err() {
                break;
            }
        }
        Ok(())
    });
    let lost = || Failure::new(Status::Undecided, "a thread of the batch stopped");
    for (row, result) in queue {
        let result = result.recv().map_err(|_| lost())?;
        if sink.is_terminal() { bar.suspend(|| sink.write(&row, result)) } else { sink.write(&row, result) }?;
        bar.inc(1);
    }
    reader.join().unwrap_or_else(|_| Err(lost()))?;
    drop(bar);
    if sink.rows == 0 {
        super::complain("the input has no rows");
    } else if sink.errors > 0 {
        super::complain(&format!("{} of {} rows have an error or are undecided", sink.errors, sink.rows));
    }
    Ok(sink.status)
}
