//! One machine's share of the primes.

use std::fmt;

use crate::{Error, Result};

/// Every n-th prime, from the i-th on. The first prime is 2.
///
/// ```
/// assert_eq!(hhcert::Shard::new(2, 3)?.to_string(), "2/3");
/// assert!(hhcert::Shard::new(0, 3).is_err());
/// # Ok::<(), hhcert::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    i: u64,
    n: u64,
}

impl Shard {
    /// All the primes.
    pub const ALL: Self = Self { i: 1, n: 1 };

    /// The share i of n, where 1 ≤ i ≤ n.
    pub fn new(i: u64, n: u64) -> Result<Self> {
        if i == 0 || i > n {
            return Err(Error::input(format!("there is no shard {i} of {n}")));
        }
        Ok(Self { i, n })
    }

    /// n.
    pub(crate) fn count(self) -> u64 {
        self.n
    }

    /// Whether it has the prime that comes after so many others.
    pub(crate) fn contains(self, earlier_primes: u64) -> bool {
        earlier_primes % self.n == self.i - 1
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}/{}", self.i, self.n)
    }
}
