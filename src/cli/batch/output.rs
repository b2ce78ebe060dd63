//! Writing one line for each row, and finding where an earlier run stopped.

use std::{
    fs::{File, OpenOptions},
    io::{self, BufRead, BufReader, IsTerminal, Write},
    path::Path,
};

use serde_json::{Value, json};

use super::input::Row;
use crate::cli::{
    args::{Batch, Shared},
    failure::{Failure, Outcome, Status},
    files,
    report::merge,
};

const CSV_HEADER: &str = "row,key,status,label,curve,points,value,radius,error\n";

pub struct Sink {
    writer: Box<dyn Write>,
    to_terminal: bool,
    csv: bool,
    /// Everything on the command line that changes results.
    settings: String,
    pub rows: u64,
    pub errors: u64,
    pub status: Status,
}

/// A cell that a spreadsheet shows as text, on one line, rather than running it as a formula.
fn inert(text: &str) -> String {
    let text = text.replace(char::is_control, " ");
    if text.trim_start().starts_with(['=', '+', '-', '@']) { format!("'{text}") } else { text }
}

fn csv_line(row: &Row, record: &Value) -> io::Result<Vec<u8>> {
    let main = ["/bsd/quotient", "/height", "/regulator", "/real_period", "/conductor", "/primes/0/conductor_exponent"];
    let main = main
        .iter()
        .take(if record.get("bsd").is_some() { 1 } else { main.len() })
        .find_map(|path| record.pointer(path))
        .unwrap_or(&Value::Null);
    let text = |value: &Value| {
        value.as_str().map_or_else(|| if value.is_number() { value.to_string() } else { String::new() }, String::from)
    };
    let numbers = [main.get("mid").unwrap_or(main), &main["rad"]].map(text);
    let echoes = [row.label.as_deref().unwrap_or(""), &row.subject, &row.points.join("; ")].map(inert);
    let cells = ["row", "key", "status"]
        .map(|key| text(&record[key]))
        .into_iter()
        .chain(echoes)
        .chain(numbers)
        .chain([inert(&text(&record["error"]))]);
    let mut writer = csv::Writer::from_writer(Vec::new());
    writer.write_record(cells)?;
    writer.into_inner().map_err(|error| error.into_error())
}

impl Sink {
    /// With `--resume`, takes from `rows` those that the output already has.
    pub fn open(batch: &Batch, shared: &Shared, rows: &mut impl Iterator<Item = Outcome<Row>>) -> Outcome<Self> {
        let (bsd, local) = (&batch.bsd, &batch.local);
        let settings = json!([
            format!("{:?} {:?}", batch.task, shared.method),
            shared.digits,
            shared.field,
            (bsd.bsd, bsd.torsion.as_ref().map(ToString::to_string), &bsd.l_value),
            (local.prime.as_ref().map(ToString::to_string), local.count_limit)
        ]);
        let to_terminal = batch.output.is_none() && io::stdout().is_terminal();
        let mut sink = Self {
            writer: Box::new(io::stdout()),
            to_terminal,
            csv: batch.csv,
            settings: settings.to_string(),
            rows: 0,
            errors: 0,
            status: Status::Done,
        };
        let mut kept = 0;
        if let Some(path) = &batch.output {
            let unusable = |error: io::Error| Failure::file("write", path, &error);
            let file = OpenOptions::new().read(true).append(true).create(true).open(path).map_err(unusable)?;
            if let Err(std::fs::TryLockError::WouldBlock) = file.try_lock() {
                return Err(Failure::input(format!("another batch is writing {}", files::name(path))));
            } else if file.metadata().map_err(unusable)?.len() > 0 {
                if !batch.resume {
                    return Err(Failure::input(format!(
                        "{} is not empty; continue it with --resume, or remove it",
                        files::name(path)
                    )));
                }
                kept = sink.catch_up(path, &file, rows)?;
                file.set_len(kept).map_err(unusable)?;
            }
            sink.writer = Box::new(file);
        }
        if batch.csv && kept == 0 {
            sink.writer.write_all(CSV_HEADER.as_bytes()).map_err(Failure::output)?;
        }
        Ok(sink)
    }

    /// A fingerprint of a row and the settings: their 64-bit FNV-1a hash.
    fn key(&self, row: &Row) -> String {
        let text = format!("{}{}", self.settings, json!(row));
        let bytes = text.bytes().filter(|byte| *byte != b' ');
        format!(
            "k{:016x}",
            bytes.fold(0xcbf2_9ce4_8422_2325u64, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3))
        )
    }

    /// How a row's line begins, up to its status.
    fn prefix(&self, row: &Row) -> String {
        let (number, key) = (row.number, self.key(row));
        if self.csv { format!("{number},{key},") } else { format!("{{\"row\":{number},\"key\":\"{key}\",\"status\":") }
    }

    /// Matches the file's lines with rows, and returns the length of the whole ones.
    fn catch_up(&mut self, path: &Path, file: &File, rows: &mut impl Iterator<Item = Outcome<Row>>) -> Outcome<u64> {
        let (mut reader, mut line, mut length) = (BufReader::new(file), Vec::new(), 0);
        let foreign = || {
            Failure::input(format!(
                "{} is not the output of this input with these options, so it cannot be resumed",
                files::name(path)
            ))
        };
        while reader.read_until(b'\n', &mut line).map_err(|error| Failure::file("read", path, &error))? > 0 {
            if !line.ends_with(b"\n") {
                // A torn line is dropped, but only if it can be one of ours.
                let start: &[u8] = if self.csv { CSV_HEADER.as_bytes() } else { b"{\"row\":" };
                return if length > 0 || line.iter().zip(start).all(|(a, b)| a == b) {
                    Ok(length)
                } else {
                    Err(foreign())
                };
            } else if !(self.csv && length == 0 && line == CSV_HEADER.as_bytes()) {
                let prefix = self.prefix(&rows.next().ok_or_else(foreign)??);
                let status = line
                    .strip_prefix(prefix.as_bytes())
                    .and_then(|rest| char::from(*rest.first()?).to_digit(10))
                    .ok_or_else(foreign)?;
                self.count(Status::from_code(status.into()));
            }
            length += line.len() as u64;
            line.clear();
        }
        Ok(length)
    }

    fn count(&mut self, status: Status) {
        self.rows += 1;
        self.errors += u64::from(status != Status::Done);
        self.status = self.status.worse(status);
    }

    pub fn is_terminal(&self) -> bool {
        self.to_terminal
    }

    /// Writes a whole line at once, so that a kill can tear only the last.
    pub fn write(&mut self, row: &Row, result: Value) -> Outcome<()> {
        let mut record = json!({"row": row.number, "key": self.key(row), "status": result["status"]});
        row.label.iter().for_each(|label| merge(&mut record, json!({"label": label})));
        self.count(Status::from_code(result["status"].as_u64().unwrap_or(u64::MAX)));
        merge(&mut record, result);
        let line = if self.csv { csv_line(row, &record) } else { Ok(format!("{record}\n").into_bytes()) };
        line.and_then(|line| self.writer.write_all(&line)).and_then(|()| self.writer.flush()).map_err(Failure::output)
    }
}
