//! Where the lines of a batch go: standard output, or a file that is only ever added to.

use std::{
    fs::{File, OpenOptions, TryLockError},
    io::{self, IsTerminal, Write},
    path::Path,
};

use super::{fingerprint::Fingerprints, layout::Layout, resume::EarlierRun, tally::Tally};
use crate::cli::{
    batch::{answer::Answer, arguments::BatchArguments, input::Row},
    console::write_and_flush,
    failure::{Failure, Fallible},
    paths::printable,
    shared::Shared,
};

pub struct Sink {
    writer: Box<dyn Write>,
    is_terminal: bool,
    layout: Layout,
    fingerprints: Fingerprints,
    tally: Tally,
}

impl Sink {
    /// With `--resume`, takes from `rows` those that the output already has.
    pub fn open(
        batch: &BatchArguments,
        shared: &Shared,
        rows: &mut impl Iterator<Item = Fallible<Row>>,
    ) -> Fallible<Self> {
        let layout = if batch.csv { Layout::Csv(batch.task) } else { Layout::JsonLines };
        let fingerprints = Fingerprints::new(batch, shared);
        let mut earlier = EarlierRun::NONE;
        let mut writer: Box<dyn Write> = Box::new(io::stdout());
        if let Some(path) = &batch.output {
            let file = open_and_lock(path)?;
            let metadata = file.metadata().map_err(|error| Failure::file("write", path, &error))?;
            if metadata.len() > 0 {
                if !batch.resume {
                    let name = printable(path);
                    return Err(Failure::input(format!(
                        "{name} is not empty; continue it with --resume, or remove it"
                    )));
                }
                earlier = EarlierRun::read(path, &file, layout, &fingerprints, rows)?;
                file.set_len(earlier.length).map_err(|error| Failure::file("write", path, &error))?;
            }
            writer = Box::new(file);
        }
        if earlier.length == 0
            && let Some(header) = layout.header()
        {
            writer.write_all(header.as_bytes()).map_err(Failure::output)?;
        }
        let is_terminal = batch.output.is_none() && io::stdout().is_terminal();
        Ok(Self { writer, is_terminal, layout, fingerprints, tally: earlier.tally })
    }

    /// Writes a whole line at once, so that a kill can tear only the last.
    pub fn write(&mut self, row: &Row, answer: Answer) -> Fallible<()> {
        self.tally.count(answer.status());
        let key = self.fingerprints.key(row);
        let line = self.layout.line(row, &key, answer).map_err(Failure::output)?;
        write_and_flush(&mut self.writer, &line).map_err(Failure::output)
    }

    pub fn is_terminal(&self) -> bool {
        self.is_terminal
    }

    pub fn tally(&self) -> Tally {
        self.tally
    }
}

/// A file system that has no locks, as some clusters do, is no reason to stop.
fn open_and_lock(path: &Path) -> Fallible<File> {
    let opened = OpenOptions::new().read(true).append(true).create(true).open(path);
    let file = opened.map_err(|error| Failure::file("write", path, &error))?;
    if let Err(TryLockError::WouldBlock) = file.try_lock() {
        return Err(Failure::input(format!("another batch is writing {}", printable(path))));
    }
    Ok(file)
}
