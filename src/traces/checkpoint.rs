//! The forest's position, in a file beside the saved traces: "Saving" in `docs/traces.md`.
//!
//! It only saves time. One that is damaged, or is of another pass, is passed over.

use std::{
    fs::{self, File},
    io::{self, BufReader, BufWriter, Read, Write},
    path::{Path, PathBuf},
    time::{Duration, Instant},
};

use rug::{Integer, integer::Order};

use super::{
    checksum::checksum,
    forest::{MAX_LEAF_STEPS, Position},
    multiply::Matrix,
    translate::Translate,
};
use crate::{Error, Monitor, Result};

/// The file begins with this. The number changes with the meaning of the states.
const OPENING: &[u8] = b"hhcert forest 1\n";

/// Two checkpoints are at least this far apart.
const LEAST_INTERVAL: Duration = Duration::from_secs(2);

/// They are also this many times as far apart as one takes to write.
const WORK_PER_WRITING: u32 = 30;

pub struct Checkpoint {
    path: PathBuf,
    next_due: Instant,
    /// Whether the file is of the present pass, and so is of no use after it.
    is_in_use: bool,
}

impl Checkpoint {
    pub fn beside(saved_traces: &Path) -> Self {
        Self { path: with_suffix(saved_traces, ".forest"), next_due: Instant::now() + LEAST_INTERVAL, is_in_use: false }
    }

    pub fn exists(&self) -> bool {
        self.path.is_file()
    }

    /// The position in the file, if a pass over these primes can go on from it.
    pub fn resume(&mut self, translates: &[Translate], primes: &[u32], monitor: &Monitor) -> Result<Option<Position>> {
        let Some(position) = self.read(translates, monitor) else { return monitor.proceed().map(|()| None) };
        let resumed = position.narrowed_to(primes, monitor)?;
        self.is_in_use = resumed.is_some();
        Ok(resumed)
    }

    fn read(&self, translates: &[Translate], monitor: &Monitor) -> Option<Position> {
        let mut file = self.open()?;
        let mut next = || read_number(&mut file, monitor);
        for coefficient in translates.iter().flat_map(Translate::coefficients) {
            if next()? != *coefficient {
                return None;
            }
        }
        let leaf_steps = next()?.to_u64().filter(|steps| (1..=MAX_LEAF_STEPS).contains(steps))?;
        let leaves_done = next()?.to_u32()?.into();
        let modulus = next()?;
        let mut states = Vec::new();
        for translate in translates {
            let r = translate.order();
            states.push(Matrix { columns: r, entries: (0..2 * r).map(|_| next()).collect::<Option<_>>()? });
        }
        Some(Position { leaf_steps, leaves_done, modulus, states })
    }

    /// The file after its opening, if it is a checkpoint.
    fn open(&self) -> Option<BufReader<File>> {
        if !self.exists() {
            return None;
        }
        let mut file = BufReader::new(File::open(&self.path).ok()?);
        let mut opening = [0; OPENING.len()];
        file.read_exact(&mut opening).ok()?;
        (opening == OPENING).then_some(file)
    }

    pub fn is_due(&self) -> bool {
        Instant::now() >= self.next_due
    }

    /// Replaces the file in one step, so that a kill leaves the old one or the new.
    pub fn write(&mut self, translates: &[Translate], position: &Position, monitor: &Monitor) -> Result<()> {
        let name = self.path.display();
        if self.path.exists() && self.open().is_none() {
            return Err(Error::input(format!("{name} is in the way of the checkpoint that would have its name")));
        }
        let began = Instant::now();
        let draft = with_suffix(&self.path, ".new");
        let written = write_file(&draft, translates, position, monitor).and_then(|()| fs::rename(&draft, &self.path));
        if let Err(error) = written {
            fs::remove_file(&draft).ok();
            monitor.proceed()?;
            return Err(Error::input(format!("cannot write {name}: {error}")));
        }
        self.is_in_use = true;
        self.next_due = Instant::now() + LEAST_INTERVAL.max(WORK_PER_WRITING * began.elapsed());
        Ok(())
    }

    /// At the end of a pass. A file that cannot be removed does no harm.
    pub fn discard(&mut self) {
        if self.is_in_use {
            fs::remove_file(&self.path).ok();
        }
        self.is_in_use = false;
    }
}

fn with_suffix(path: &Path, suffix: &str) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push(suffix);
    name.into()
}

fn write_file(path: &Path, translates: &[Translate], position: &Position, monitor: &Monitor) -> io::Result<()> {
    let counts = [position.leaf_steps, position.leaves_done].map(Integer::from);
    let mut numbers: Vec<&Integer> = translates.iter().flat_map(Translate::coefficients).collect();
    numbers.extend(&counts);
    numbers.push(&position.modulus);
    numbers.extend(position.states.iter().flat_map(|state| &state.entries));

    let mut file = BufWriter::new(File::create(path)?);
    file.write_all(OPENING)?;
    for number in numbers {
        monitor.proceed().map_err(io::Error::other)?;
        // Its bytes from the lowest on, and one for its sign, after their count and their checksum.
        let mut bytes: Vec<u8> = number.to_digits(Order::Lsf);
        bytes.push(number.is_negative().into());
        file.write_all(&(bytes.len() as u64).to_le_bytes())?;
        file.write_all(&checksum(&bytes).to_le_bytes())?;
        file.write_all(&bytes)?;
    }
    file.into_inner()?.sync_data()
}

fn read_number(file: &mut impl Read, monitor: &Monitor) -> Option<Integer> {
    monitor.proceed().ok()?;
    let count = read_word(file)?;
    let expected = read_word(file)?;
    let mut bytes = Vec::new();
    file.take(count).read_to_end(&mut bytes).ok()?;
    if checksum(&bytes) != expected {
        return None;
    }
    let is_negative = bytes.pop()? != 0;
    let size = Integer::from_digits(&bytes, Order::Lsf);
    Some(if is_negative { -size } else { size })
}

fn read_word(file: &mut impl Read) -> Option<u64> {
    let mut bytes = [0; size_of::<u64>()];
    file.read_exact(&mut bytes).ok()?;
    Some(u64::from_le_bytes(bytes))
}

#[cfg(test)]
mod tests {
    use super::{
        super::{forest::Forest, translate::translates},
        *,
    };

    #[test]
    fn a_pass_goes_on_from_its_own_whole_checkpoint_and_from_no_other() {
        let monitor = Monitor::default();
        let ours = translates(&[1, -1, 0, 0, 0, 1, 0].map(Integer::from));
        let others = translates(&[1, 1, 0, 0, 0, 1, 0].map(Integer::from));
        let primes = [101, 1009, 2003, 3001, 4001];
        let start = Position::start(&ours, &primes, &monitor).unwrap();
        let mut forest = Forest::new(&ours, &primes, start, &monitor).unwrap();
        while forest.primes.len() > 3 {
            forest.next_block().unwrap();
        }

        let folder = tempfile::tempdir().unwrap();
        let mut checkpoint = Checkpoint::beside(&folder.path().join("traces"));
        checkpoint.write(&ours, &forest.position, &monitor).unwrap();
        assert_eq!(checkpoint.resume(&ours, &primes[2..], &monitor), Ok(Some(forest.position.clone())));
        assert!(checkpoint.resume(&ours, &primes[3..], &monitor).unwrap().is_some());
        assert_eq!(checkpoint.resume(&ours, &primes[1..], &monitor), Ok(None));
        assert_eq!(checkpoint.resume(&ours, &[3001, 5003], &monitor), Ok(None));
        assert_eq!(checkpoint.resume(&others, &primes[2..], &monitor), Ok(None));

        let whole = fs::read(&checkpoint.path).unwrap();
        for index in 0..whole.len() {
            let mut damaged = whole.clone();
            damaged[index] ^= 1;
            for bytes in [&damaged[..], &whole[..index]] {
                fs::write(&checkpoint.path, bytes).unwrap();
                let resumed = checkpoint.resume(&ours, &primes[2..], &monitor).unwrap();
                // Too large a count before the last number changes nothing that is read.
                assert!(resumed.is_none_or(|position| position == forest.position && bytes.len() == whole.len()));
            }
        }
    }
}
