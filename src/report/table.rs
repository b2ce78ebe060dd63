//! Text in aligned columns.

/// A longer cell sticks out of its column, so that one huge number does not push all the other rows aside.
const MAX_COLUMN_WIDTH: usize = 60;

/// Rows of cells.
#[derive(Default)]
pub struct Table {
    rows: Vec<Vec<String>>,
}

impl Table {
    /// Adds a row that names a value.
    pub fn add(&mut self, name: impl ToString, value: impl ToString) {
        self.rows.push(vec![name.to_string(), value.to_string()]);
    }

    /// Adds a row of any length.
    pub fn add_cells<const N: usize>(&mut self, cells: [impl Into<String>; N]) {
        self.rows.push(cells.into_iter().map(Into::into).collect());
    }

    pub fn append(&mut self, other: Self) {
        self.rows.extend(other.rows);
    }

    pub fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    /// One line for each row.
    pub fn text(&self) -> String {
        self.lines("")
    }

    /// The same lines, set in below a title.
    pub fn indented(&self) -> String {
        self.lines("  ")
    }

    fn lines(&self, indent: &str) -> String {
        let widths = self.column_widths();
        let mut text = String::new();
        for row in &self.rows {
            let mut line = String::new();
            for (cell, &width) in row.iter().zip(&widths) {
                line += &format!("{cell:width$}  ");
            }
            text += &format!("{indent}{}\n", line.trim_end());
        }
        text
    }

    fn column_widths(&self) -> Vec<usize> {
        let columns = self.rows.iter().map(Vec::len).max().unwrap_or(0);
        let mut widths = vec![0; columns];
        for row in &self.rows {
            for (column, cell) in row.iter().enumerate() {
                let width = cell.chars().count();
                if width <= MAX_COLUMN_WIDTH {
                    widths[column] = widths[column].max(width);
                }
            }
        }
        widths
    }
}
