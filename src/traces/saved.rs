//! The file of saved traces: "Saving" in `docs/traces.md`.
//!
//! It is a set of lines `p a_p check`, under headers that name the curve. Their order does not matter, so the files
//! of several shards can be joined. The check tells a whole line from a torn one, wherever joining has put it.

use std::{
    fs::{File, TryLockError},
    io::{self, BufRead, BufReader, Read, Write},
    path::{Path, PathBuf},
};

use super::{checksum::checksum, direct::Counter, plan::small_equation, shard::Shard, trace::Trace};
use crate::{Curve, Error, Monitor, Options, Result};

/// A header is this, a shard, `BEFORE_CURVE` and a curve.
const BEFORE_SHARD: &str = "# hhcert traces, format 1, shard ";
const BEFORE_CURVE: &str = ", of ";

/// Of the check, in hexadecimal.
const CHECK_DIGITS: usize = 4;

/// No line is longer than the curve's name by more than this.
const SPARE_BYTES: usize = 200;

/// So many of the traces that will be used are counted again.
const RECOUNTS: usize = 4;

pub struct SavedTraces {
    path: PathBuf,
    /// Locked, so that no two runs write to it at once.
    file: File,
    /// What the file had when it was opened, ascending and without repeats.
    traces: Vec<Trace>,
    /// The length of its whole lines. What follows is cut off before anything is appended.
    whole_bytes: u64,
    /// This run's header, until the file has it.
    missing_header: Option<String>,
}

/// A child process that is being started shares the lock, so closing the file need not release it.
impl Drop for SavedTraces {
    fn drop(&mut self) {
        // If this fails, closing the file is all that is left to try.
        self.file.unlock().ok();
    }
}

impl SavedTraces {
    /// Creates the file if there is none, and otherwise changes nothing.
    pub fn open(path: &Path, curve: &Curve, shard: Shard, options: &Options) -> Result<Self> {
        // The header names the minimal equation, so that a file serves for that and for the one that was typed.
        let names = [small_equation(curve, options)?.to_string(), curve.to_string()];
        let header = format!("{BEFORE_SHARD}{shard}{BEFORE_CURVE}{}\n", names[0]);
        let file = open_and_lock(path)?;
        let mut saved =
            Self { path: path.into(), file, traces: Vec::new(), whole_bytes: 0, missing_header: Some(header) };
        saved.read(&names, curve.genus(), &options.monitor)?;

        saved.traces.sort_by_key(|trace| trace.p);
        saved.traces.dedup();
        if let Some(pair) = saved.traces.windows(2).find(|pair| pair[0].p == pair[1].p) {
            return Err(saved.refusal(&format!("it has two traces at {}", pair[0].p)));
        }
        Ok(saved)
    }

    fn read(&mut self, names: &[String], genus: usize, monitor: &Monitor) -> Result<()> {
        let longest_line = names.iter().map(String::len).sum::<usize>() + SPARE_BYTES;
        let mut reader = BufReader::new(&self.file);
        let mut bytes = Vec::new();
        for number in 1u64.. {
            monitor.proceed()?;
            bytes.clear();
            let length = (&mut reader).take(longest_line as u64).read_until(b'\n', &mut bytes);
            let length = length.map_err(|error| failure("read", &self.path, &error))?;
            let line = String::from_utf8_lossy(&bytes);
            let is_last = !line.ends_with('\n') && length < longest_line;

            // A header can follow a torn line, if files were concatenated.
            let (numbers, header) = line.split_at(line.find('#').unwrap_or(line.len()));
            let is_torn_header = is_last && could_begin_header(header, names);
            if number == 1 && !numbers.is_empty() {
                return Err(self.refusal("it is not a file of saved traces"));
            }
            if !header.is_empty() && !is_torn_header {
                match curve_in(header) {
                    None => return Err(self.refusal("it is not a file of saved traces")),
                    Some(name) if names.iter().any(|ours| ours == name.trim_end()) => {}
                    Some(_) => return Err(self.refusal("it has the traces of another curve")),
                }
            }
            let entry = parse(numbers);
            if entry == Entry::Damaged {
                return Err(self.refusal(&format!("line {number} is damaged")));
            }
            if is_last {
                break;
            }

            if let Entry::Whole(trace) = entry {
                if !trace.obeys_weil(genus) {
                    return Err(self.refusal(&format!("the trace on line {number} is past Weil's bound")));
                }
                self.traces.push(trace);
            }
            if self.missing_header.as_deref() == Some(header) {
                self.missing_header = None;
            }
            self.whole_bytes += length as u64;
        }
        Ok(())
    }

    pub fn get(&self, p: u32) -> Option<Trace> {
        let index = self.traces.binary_search_by_key(&p, |trace| trace.p).ok()?;
        Some(self.traces[index])
    }

    /// Counts again at a few of these primes, evenly spread among those that the file has.
    pub fn recount(&self, primes: &[u32], counter: &Counter) -> Result<()> {
        let present: Vec<Trace> = primes.iter().filter_map(|p| self.get(*p)).collect();
        for trace in present.iter().rev().step_by(present.len().div_ceil(RECOUNTS).max(1)) {
            if counter.trace(trace.p)? != *trace {
                return Err(self.refusal(&format!("its trace at {} is wrong", trace.p)));
            }
        }
        Ok(())
    }

    pub fn append(&mut self, traces: &[Trace]) -> Result<()> {
        if traces.is_empty() {
            return Ok(());
        }
        let mut text = self.missing_header.take().unwrap_or_default();
        for Trace { p, a } in traces {
            let numbers = format!("{p} {a}");
            text += &format!("{numbers} {}\n", check_of(&numbers));
        }
        let written = self.file.set_len(self.whole_bytes).and_then(|()| self.file.write_all(text.as_bytes()));
        self.whole_bytes += text.len() as u64;
        written.map_err(|error| failure("write", &self.path, &error))
    }

    /// Waits until the lines are on the disk. A checkpoint is of no use without the lines before it.
    pub fn sync(&self) -> Result<()> {
        self.file.sync_data().map_err(|error| failure("write", &self.path, &error))
    }

    fn refusal(&self, reason: &str) -> Error {
        Error::input(format!("{} cannot be resumed: {reason}", self.path.display()))
    }
}

fn open_and_lock(path: &Path) -> Result<File> {
    if path.exists() && !path.is_file() {
        return Err(Error::input(format!("{} is not a regular file", path.display())));
    }
    let opened = File::options().read(true).append(true).create(true).open(path);
    let file = opened.map_err(|error| failure("open", path, &error))?;
    match file.try_lock() {
        Err(TryLockError::WouldBlock) => Err(Error::input(format!("{} is in use by another run", path.display()))),
        // Some file systems have no locks.
        Ok(()) | Err(TryLockError::Error(_)) => Ok(file),
    }
}

fn failure(action: &str, path: &Path, error: &io::Error) -> Error {
    Error::input(format!("cannot {action} {}: {error}", path.display()))
}

fn curve_in(header: &str) -> Option<&str> {
    let (_shard, curve) = header.strip_prefix(BEFORE_SHARD)?.split_once(BEFORE_CURVE)?;
    Some(curve)
}

/// Whether a header of this curve can begin with this text.
fn could_begin_header(text: &str, names: &[String]) -> bool {
    match curve_in(text) {
        Some(start) => names.iter().any(|name| name.starts_with(start)),
        None => BEFORE_SHARD.starts_with(text) || text.starts_with(BEFORE_SHARD),
    }
}

#[derive(Debug, PartialEq)]
enum Entry {
    Whole(Trace),
    /// The beginning of a line, or nothing.
    Torn,
    Damaged,
}

fn parse(line: &str) -> Entry {
    let words: Vec<&str> = line.split_whitespace().collect();
    let is_numeric = |word: &&str| word.bytes().all(|byte| byte == b'-' || byte.is_ascii_digit());
    match words[..] {
        [p, a, check] => {
            let expected = check_of(&format!("{p} {a}"));
            match (p.parse(), a.parse()) {
                (Ok(p), Ok(a)) if check == expected => Entry::Whole(Trace { p, a }),
                (Ok(_), Ok(_)) if expected.starts_with(check) => Entry::Torn,
                _ => Entry::Damaged,
            }
        }
        [] | [_] | [_, _] if words.iter().all(is_numeric) => Entry::Torn,
        _ => Entry::Damaged,
    }
}

/// The last digits of the checksum of `p a_p`.
fn check_of(numbers: &str) -> String {
    format!("{:0CHECK_DIGITS$x}", checksum(numbers.as_bytes()) as u16)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_beginning_of_a_line_is_taken_for_a_whole_one() {
        let line = format!("1009 -31 {}", check_of("1009 -31"));
        assert_eq!(parse(&line), Entry::Whole(Trace { p: 1009, a: -31 }));
        for length in 0..line.len() {
            assert_eq!(parse(&line[..length]), Entry::Torn);
        }
        assert_eq!(parse(&line.replace("-31", "-32")), Entry::Damaged);
    }

    #[test]
    fn a_wrong_trace_under_a_right_check_is_refused() {
        let curve: Curve = "[0, -1, 1, -10, -20]".parse().unwrap();
        let options = Options::default();
        let counter = Counter::new(&curve, &[], &options.monitor);
        let cases = [(vec![0], "at 7 is wrong"), (vec![6], "Weil's bound"), (vec![-2, 0], "two traces")];
        for (values, reason) in cases {
            let file = tempfile::NamedTempFile::new().unwrap();
            let open = || SavedTraces::open(file.path(), &curve, Shard::ALL, &options);
            let traces: Vec<Trace> = values.into_iter().map(|a| Trace { p: 7, a }).collect();
            open().unwrap().append(&traces).unwrap();
            let error = open().and_then(|saved| saved.recount(&[7], &counter)).unwrap_err();
            assert!(error.to_string().contains(reason), "{error}");
        }
    }
}
