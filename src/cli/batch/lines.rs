//! Lines of bounded length, with look-ahead.

use std::{
    collections::VecDeque,
    io::{self, BufRead},
};

/// The most that is kept of one line. The rest of a longer one is skipped.
pub const MAX_LINE_BYTES: usize = 8 << 20;

/// The lines that are neither blank nor comments, trimmed of spaces. They end at LF, CRLF or CR.
pub struct Lines {
    reader: Box<dyn BufRead + Send>,
    ahead: VecDeque<String>,
}

impl Lines {
    pub fn new(reader: Box<dyn BufRead + Send>) -> Self {
        Self { reader, ahead: VecDeque::new() }
    }

    fn read(&mut self) -> io::Result<Option<String>> {
        let mut line = Vec::new();
        loop {
            let buffer = self.reader.fill_buf()?;
            let end = buffer.iter().position(|byte| b"\n\r".contains(byte));
            let (length, is_last) = (end.unwrap_or(buffer.len()), buffer.is_empty());
            line.extend(&buffer[..length.min(MAX_LINE_BYTES - line.len())]);
            self.reader.consume(length + usize::from(end.is_some()));
            if end.is_some() || is_last {
                let text = String::from_utf8_lossy(&line);
                // Tabs are kept, as they may separate empty cells. Spreadsheets write blank rows as separators alone.
                let text = text.trim_matches(|c: char| {
                    c != '\t' && c.is_whitespace() || ['\u{feff}', '\u{1a}', '\0'].contains(&c)
                });
                let is_comment = ["#", "//", "```"].iter().any(|marker| text.trim_start().starts_with(marker));
                if !is_comment && !text.chars().all(|c| c.is_whitespace() || ",;|\"".contains(c)) {
                    return Ok(Some(text.into()));
                } else if is_last {
                    return Ok(None);
                }
                line.clear();
            }
        }
    }

    pub fn peek(&mut self, index: usize) -> io::Result<Option<&str>> {
        while self.ahead.len() <= index
            && let Some(line) = self.read()?
        {
            self.ahead.push_back(line);
        }
        Ok(self.ahead.get(index).map(String::as_str))
    }

    /// Takes this many lines as one.
    pub fn take(&mut self, count: usize) -> io::Result<Option<String>> {
        Ok(self.peek(count - 1)?.is_some().then(|| self.ahead.drain(..count).collect::<Vec<_>>().join("\n")))
    }
}
