//! Solving origin + i·across + j·along = 0 in a group, by baby steps and giant steps.
//!
//! The unknown (i, j) lies in given rows: i numbers the row, and j runs along it. The baby steps are t·along for
//! 0 ≤ t ≤ b. An element and its negative are looked up among them, so a giant step covers 2b + 1 values of j.

use std::collections::HashMap;

use super::group::{Group, times};
use crate::{Result, monitor::Monitor};

/// The j from `first` to `last`. There are none if `last` is the smaller.
#[derive(Clone, Copy)]
pub struct Row {
    pub first: i64,
    pub last: i64,
}

impl Row {
    pub fn count(self) -> u64 {
        (self.last - self.first + 1).max(0) as u64
    }
}

#[derive(Clone, Copy)]
pub struct Position {
    pub i: i64,
    pub j: i64,
}

/// The elements origin + i·across + j·along.
pub struct Grid<G: Group> {
    pub origin: G::Element,
    pub across: G::Element,
    pub along: G::Element,
}

/// A position in the rows where the grid has the element 0. `None` proves that there is none.
pub fn find_zero<G: Group>(group: &G, grid: &Grid<G>, rows: &[Row], monitor: &Monitor) -> Result<Option<Position>> {
    // There are b baby steps and about count/2b giant steps, and a giant step stays in its row.
    let count: u64 = rows.iter().map(|row| row.count()).sum();
    let longest = rows.iter().map(|row| row.count()).max().unwrap_or(0);
    let b = (count / 2).isqrt().min(longest / 2) as i64;
    let babies = BabySteps::new(group, &grid.along, b, monitor)?;
    let stride = 2 * b + 1;
    let forward = times(group, &grid.along, &stride.into());
    let backward = group.neg(&forward);

    // `start` is the element at (i, `start_j`). It follows the beginnings of the rows, which move little.
    let mut start_j = rows.first().map_or(0, |row| row.first + b);
    let mut start = group.add(&grid.origin, &times(group, &grid.along, &start_j.into()));
    for (i, row) in (0..).zip(rows) {
        while start_j - b > row.first {
            start = group.add(&start, &backward);
            start_j -= stride;
        }
        while start_j + b < row.first {
            start = group.add(&start, &forward);
            start_j += stride;
        }

        let mut giant = start;
        let mut giant_j = start_j;
        while giant_j - b <= row.last {
            monitor.proceed()?;
            if let Some(j) = babies.zero_near(group, &giant, giant_j, *row) {
                return Ok(Some(Position { i, j }));
            }
            giant = group.add(&giant, &forward);
            giant_j += stride;
        }
        start = group.add(&start, &grid.across);
    }
    Ok(None)
}

struct BabySteps<G: Group> {
    /// t, for each t·along.
    table: HashMap<G::Element, i64>,
    /// The order of `along`, if it is at most b. The table then holds all of its multiples.
    period: Option<i64>,
}

impl<G: Group> BabySteps<G> {
    fn new(group: &G, along: &G::Element, b: i64, monitor: &Monitor) -> Result<Self> {
        let mut table = HashMap::with_capacity(b as usize + 1);
        let mut multiple = G::ZERO;
        table.insert(multiple, 0);
        for t in 1..=b {
            monitor.proceed()?;
            multiple = group.add(&multiple, along);
            if multiple == G::ZERO {
                return Ok(Self { table, period: Some(t) });
            }
            table.insert(multiple, t);
        }
        Ok(Self { table, period: None })
    }

    /// A j in the row with the element 0, given the element at `giant_j`. None within b of that is missed.
    fn zero_near(&self, group: &G, giant: &G::Element, giant_j: i64, row: Row) -> Option<i64> {
        let behind = self.table.get(giant).map(|t| giant_j - t);
        let ahead = self.table.get(&group.neg(giant)).map(|t| giant_j + t);
        for mut j in [behind, ahead].into_iter().flatten() {
            if let Some(period) = self.period {
                j = row.first + (j - row.first).rem_euclid(period);
            }
            if row.first <= j && j <= row.last {
                return Some(j);
            }
        }
        None
    }
}
