//! Matrices of integers, and their product by the definition.

use rug::Integer;

#[derive(Clone, Debug, PartialEq)]
pub struct Matrix {
    pub columns: usize,
    /// Row after row.
    pub entries: Vec<Integer>,
}

impl Matrix {
    pub fn identity(size: usize) -> Self {
        let mut entries = vec![Integer::new(); size * size];
        for i in 0..size {
            entries[i * size + i] = Integer::from(1);
        }
        Self { columns: size, entries }
    }

    /// The matrix with one column.
    pub fn column(entries: Vec<Integer>) -> Self {
        Self { columns: 1, entries }
    }

    pub fn rows(&self) -> usize {
        self.entries.len() / self.columns
    }

    pub fn entry(&self, row: usize, column: usize) -> &Integer {
        &self.entries[row * self.columns + column]
    }

    /// The length of the longest entry.
    pub fn bits(&self) -> usize {
        self.entries.iter().map(|entry| entry.significant_bits() as usize).max().unwrap_or(0)
    }

    pub fn plain_product(&self, right: &Self) -> Self {
        let bits = self.bits() + right.bits() + u64::BITS as usize;
        let mut entries = Vec::with_capacity(self.rows() * right.columns);
        for i in 0..self.rows() {
            for j in 0..right.columns {
                let mut sum = Integer::with_capacity(bits);
                for k in 0..self.columns {
                    sum += self.entry(i, k) * right.entry(k, j);
                }
                entries.push(sum);
            }
        }
        Self { columns: right.columns, entries }
    }
}
