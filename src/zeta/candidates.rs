//! The pairs (N, N′) that may still be the orders of the Jacobian and of its quadratic twist.
//!
//! They are points origin + i·across + j·along of a lattice, with (i, j) in given rows. The true pair is always
//! among them. Knowing a divisor of N or of N′ leaves a set of the same kind.

use rug::{
    Integer,
    ops::{DivRounding, RemRounding},
};

use super::{
    group::{Group, Multiples},
    search::{Grid, Position, Row, find_zero},
};
use crate::{Error, Result, monitor::Monitor};

/// Trying one candidate costs about as many additions as a search spends on this many rows.
const ROWS_FOR_A_TRIAL: u64 = 16;
/// So few candidates are tried one by one in any case.
const FEW: u64 = 4;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Curve,
    Twist,
}

/// (N, N′), or a difference of two such pairs.
pub struct Orders {
    pub curve: Integer,
    pub twist: Integer,
}

impl Orders {
    fn on(&self, side: Side) -> &Integer {
        match side {
            Side::Curve => &self.curve,
            Side::Twist => &self.twist,
        }
    }

    fn times(&self, n: &Integer) -> Self {
        Self { curve: Integer::from(&self.curve * n), twist: Integer::from(&self.twist * n) }
    }

    fn plus(self, other: &Self) -> Self {
        Self { curve: self.curve + &other.curve, twist: self.twist + &other.twist }
    }
}

pub struct Candidates {
    pub origin: Orders,
    pub across: Orders,
    pub along: Orders,
    pub rows: Vec<Row>,
}

impl Candidates {
    pub fn count(&self) -> u64 {
        self.rows.iter().map(|row| row.count()).sum()
    }

    fn at(&self, position: Position) -> Orders {
        self.across.times(&position.i.into()).plus(&self.along.times(&position.j.into())).plus(&self.origin)
    }

    fn positions(&self) -> impl Iterator<Item = Position> {
        (0..).zip(&self.rows).flat_map(|(i, row)| (row.first..=row.last).map(move |j| Position { i, j }))
    }

    /// The true pair, once it is the only one left.
    pub fn only(&self) -> Option<Orders> {
        if self.count() != 1 {
            return None;
        }
        Some(self.at(self.positions().next()?))
    }

    /// A candidate for the order on this side that kills an element x of that group.
    pub fn killing<G: Group>(&self, side: Side, x: &mut Multiples<G>, monitor: &Monitor) -> Result<Integer> {
        if self.count() <= FEW.max(self.rows.len() as u64 / ROWS_FOR_A_TRIAL) {
            for position in self.positions() {
                monitor.proceed()?;
                let order = self.at(position).on(side).clone();
                if x.times(&order) == G::ZERO {
                    return Ok(order);
                }
            }
        } else {
            let across = if self.rows.len() > 1 { x.times(self.across.on(side)) } else { G::ZERO };
            let grid = Grid { origin: x.times(self.origin.on(side)), across, along: x.times(self.along.on(side)) };
            if let Some(position) = find_zero(x.group, &grid, &self.rows, monitor)? {
                return Ok(self.at(position).on(side).clone());
            }
        }
        Err(Error::internal("no possible order of a Jacobian kills one of its points"))
    }

    /// Those whose order on this side, C + i·A + j·B, is a multiple of n. `None` if there are none.
    pub fn multiples_of(&self, side: Side, n: &Integer) -> Option<Self> {
        let c = self.origin.on(side);
        let a = self.across.on(side);
        let b = self.along.on(side);

        // A row has solutions j exactly if gcd(B, n) divides C + i·A. That holds for i = i₀ + i′·row_step.
        let in_rows = Linear::new(b, n);
        let for_rows = Linear::new(a, &in_rows.gcd);
        let i0 = for_rows.root(c)?;
        let row_step = &for_rows.period;

        // In such a row they are j = j₀ + i′·drift + j′·period.
        let j0 = in_rows.root(&(Integer::from(a * &i0) + c))?;
        let drift = in_rows.root(&Integer::from(a * row_step))?;
        let period = &in_rows.period;

        let mut rows = Vec::new();
        let mut offset = j0.clone();
        let old_rows = self.rows.iter().skip(i0.to_usize()?);
        for row in old_rows.step_by(row_step.to_usize().unwrap_or(usize::MAX)) {
            let first = Integer::from(row.first - &offset).div_ceil(period);
            let last = Integer::from(row.last - &offset).div_floor(period);
            rows.push(Row { first: small(&first), last: small(&last) });
            offset += &drift;
        }
        let left = Self {
            origin: self.across.times(&i0).plus(&self.along.times(&j0)).plus(&self.origin),
            across: self.across.times(row_step).plus(&self.along.times(&drift)),
            along: self.along.times(period),
            rows,
        };
        (left.count() > 0).then_some(left)
    }
}

/// As drift < period, a new j′ exceeds the old j in size by no more than the number of rows.
fn small(j: &Integer) -> i64 {
    j.to_i64().expect("the ends of the rows stay small")
}

/// The congruences a·x + c ≡ 0 modulo n, for fixed a and n.
struct Linear {
    /// gcd(a, n).
    gcd: Integer,
    /// n/gcd, by which the roots differ.
    period: Integer,
    /// a·cofactor ≡ gcd.
    cofactor: Integer,
}

impl Linear {
    fn new(a: &Integer, n: &Integer) -> Self {
        let (gcd, cofactor, _) = a.clone().extended_gcd(n.clone(), Integer::new());
        Self { period: Integer::from(n / &gcd), gcd, cofactor }
    }

    /// The least root x ≥ 0.
    fn root(&self, c: &Integer) -> Option<Integer> {
        if !c.is_divisible(&self.gcd) {
            return None;
        }
        let root = -Integer::from(c / &self.gcd) * &self.cofactor;
        Some(root.rem_euc(&self.period))
    }
}
