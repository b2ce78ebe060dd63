//! The cells of a table, and the header that names its columns.

/// Of two that give a header equally many columns, the earlier is taken.
const DELIMITERS: [u8; 4] = *b",;\t|";

/// The first record of a table.
pub struct Header {
    pub delimiter: u8,
    pub columns: Vec<String>,
}

impl Header {
    /// The line as a header, if some delimiter splits it into names of which one is for the subject.
    pub fn read(line: &str) -> Option<Self> {
        let mut best: Option<Self> = None;
        for delimiter in DELIMITERS {
            let columns: Vec<String> = cells(line, delimiter).iter().map(|cell| column_name(cell)).collect();
            let has_subject = columns.iter().any(|name| names_subject(name));
            let is_widest = best.as_ref().is_none_or(|best| columns.len() > best.columns.len());
            if has_subject && is_widest {
                best = Some(Self { delimiter, columns });
            }
        }
        best
    }
}

/// A column's name or a JSON key, in the form in which they are compared.
pub fn column_name(cell: &str) -> String {
    cell.trim().trim_matches('"').to_lowercase()
}

/// Whether the column holds what a row is about: a curve, or the path of a certificate.
pub fn names_subject(column: &str) -> bool {
    ["curve", "file", "certificate"].contains(&column)
}

/// The cells of a record. A delimiter inside brackets does not separate, even without quotes.
pub fn cells(record: &str, delimiter: u8) -> Vec<String> {
    let mut reader = csv::ReaderBuilder::new().has_headers(false).delimiter(delimiter).from_reader(record.as_bytes());
    let pieces = reader.records().flatten().next().unwrap_or_default();
    let mut cells: Vec<String> = Vec::new();
    let mut open_brackets = 0;
    for piece in &pieces {
        match cells.last_mut() {
            Some(unfinished) if open_brackets > 0 => {
                unfinished.push(delimiter.into());
                unfinished.push_str(piece);
            }
            _ => cells.push(piece.into()),
        }
        open_brackets += piece.matches(['(', '[']).count();
        open_brackets = open_brackets.saturating_sub(piece.matches([')', ']']).count());
    }
    cells.iter().map(|cell| unquoted(cell).into()).collect()
}

/// Without stray quotes, or the apostrophe that makes a spreadsheet take a cell as text.
fn unquoted(cell: &str) -> &str {
    cell.trim().trim_matches('"').trim_start_matches('\'').trim()
}
