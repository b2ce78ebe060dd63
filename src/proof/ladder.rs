//! Cheap checks before a costly one, so that a short file cannot buy much work with false digits.

/// A check that is estimated to take less needs no cheaper one before it.
const CHEAP_SECONDS: f64 = 1.0;
/// Each rung has this many times the size of the one below, so together they add little work.
const RATIO: u64 = 4;

/// The ascending sizes to try below `top`, none below `least`. The first is cheap, if any size is.
pub fn rungs_below(top: u64, least: u64, seconds: impl Fn(u64) -> f64) -> Vec<u64> {
    let mut rungs = Vec::new();
    let mut size = top;
    while seconds(size) > CHEAP_SECONDS && size / RATIO >= least {
        size /= RATIO;
        rungs.push(size);
    }
    rungs.reverse();
    rungs
}
