//! The course of a batch.

use super::{
    arguments::BatchArguments,
    child,
    input::{Row, Rows},
    output::{Sink, Tally},
    pool::Pool,
    row_bar::RowBar,
};
use crate::cli::{
    console::complain,
    failure::{Failure, Fallible},
    progress,
    shared::Shared,
    status::Status,
    writing::create_folder,
};

pub fn run(batch: &BatchArguments, shared: &Shared) -> Fallible<Status> {
    if child::is_child() {
        return child::serve(batch, shared);
    }
    if shared.format.is_some() {
        return Err(Failure::input("batch writes JSON Lines, or CSV with --csv; --format does not apply"));
    }
    let mut rows = rows_of_shard(batch)?;
    let mut sink = Sink::open(batch, shared, &mut rows)?;
    if let Some(folder) = &batch.certificates {
        create_folder(folder)?;
    }
    write_answers(batch, rows, &mut sink)?;

    let Tally { rows, not_done, status } = sink.tally();
    if rows == 0 {
        complain("the input has no rows");
    } else if not_done > 0 {
        complain(&format!("{not_done} of {rows} rows have an error or are undecided"));
    }
    Ok(status)
}

fn rows_of_shard(batch: &BatchArguments) -> Fallible<impl Iterator<Item = Fallible<Row>> + Send + use<>> {
    let shard = batch.shard;
    Ok(Rows::open(&batch.file, batch.encoding)?.filter(move |row| match row {
        Ok(row) => shard.contains(row.number),
        // An unreadable file concerns every shard.
        Err(_) => true,
    }))
}

fn write_answers(
    batch: &BatchArguments,
    rows: impl Iterator<Item = Fallible<Row>> + Send + 'static,
    sink: &mut Sink,
) -> Fallible<()> {
    let mut bar = RowBar::new(sink.tally().rows, count_rows_for_bar(batch)?);
    let pool = Pool::start(rows, rayon::current_num_threads(), batch.timeout);
    while let Some(ticket) = pool.next_ticket() {
        let answer = ticket.wait(|| bar.refresh())?;
        if sink.is_terminal() {
            bar.erased_during(|| sink.write(&ticket.row, answer))?;
        } else {
            sink.write(&ticket.row, answer)?;
        }
        bar.count_row();
    }
    pool.finish()
}

/// Only a file can be read twice, and that is only worth it if someone is watching.
fn count_rows_for_bar(batch: &BatchArguments) -> Fallible<Option<u64>> {
    if !progress::can_show_bar() || !batch.file.is_file() {
        return Ok(None);
    }
    Ok(Some(rows_of_shard(batch)?.count() as u64))
}
