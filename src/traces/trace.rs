//! One coefficient a_p of the L-function.

/// The coefficient of p^(−s) in the L-function. At a good prime it is p + 1 less the number of points.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Trace {
    /// The prime, good or bad.
    pub p: u32,
    /// a_p.
    pub a: i32,
}

impl Trace {
    /// Whether |a_p| ≤ 2g·√p, as it is at bad primes too.
    pub(crate) fn obeys_weil(self, genus: usize) -> bool {
        i64::from(self.a).pow(2) <= 4 * (genus as i64).pow(2) * i64::from(self.p)
    }
}
