//! One coefficient a_p of the L-function.

/// The coefficient of p^(−s) in the L-function. At a good prime it is p + 1 less the number of points.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Trace {
    /// The prime, good or bad.
    pub p: u32,
    /// a_p.
    pub a: i32,
}
