//! The bytes of the input, of which some can be put back.

use std::io;

use crate::cli::reading::Reader;

pub struct Stream {
    reader: Reader,
    returned: Vec<u8>,
    /// How many of those have been taken again.
    taken: usize,
    /// A terminal is not asked again once it has said so.
    at_end: bool,
}

impl Stream {
    pub fn new(reader: Reader) -> Self {
        Self { reader, returned: Vec::new(), taken: 0, at_end: false }
    }

    /// The next bytes, of which there are none only at the end.
    pub fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.taken < self.returned.len() || self.at_end {
            return Ok(&self.returned[self.taken..]);
        }
        let buffer = self.reader.fill_buf()?;
        self.at_end = buffer.is_empty();
        Ok(buffer)
    }

    /// Takes this many of the bytes that were just shown.
    pub fn consume(&mut self, count: usize) {
        if self.taken < self.returned.len() {
            self.taken += count;
        } else {
            self.reader.consume(count);
        }
    }

    pub fn put_back(&mut self, bytes: &[u8]) {
        self.returned = [bytes, &self.returned[self.taken..]].concat();
        self.taken = 0;
    }
}
