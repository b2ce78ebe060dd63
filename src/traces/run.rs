//! The traces at all primes up to a bound.

use std::ops::ControlFlow;

use rayon::prelude::*;

use super::{cost::seconds, direct::Counter, shard::Shard, trace::Trace};
use crate::{
    Curve, Error, ErrorKind, Options, Result, Stage, arith::primes_up_to, finite::Reduction, limits::MAX_TRACE_BOUND,
};

const PRIMES_IN_A_BLOCK: usize = 1024;

/// Hands `sink` the traces at the shard's primes up to `bound`, in ascending blocks, until it breaks.
pub fn traces(
    curve: &Curve,
    bound: u64,
    shard: Shard,
    options: &Options,
    mut sink: impl FnMut(&[Trace]) -> ControlFlow<()>,
) -> Result<()> {
    run(curve, &[], 0, bound, shard, options, &mut sink)
}

/// The traces at all primes p with `after` < p ≤ `bound`, ascending. The reductions are of this equation.
#[allow(dead_code)]
pub fn collect(
    curve: &Curve,
    reductions: &[Reduction],
    after: u64,
    bound: u64,
    options: &Options,
) -> Result<Vec<Trace>> {
    let mut all = Vec::new();
    run(curve, reductions, after, bound, Shard::ALL, options, &mut |block| {
        all.extend_from_slice(block);
        ControlFlow::Continue(())
    })?;
    Ok(all)
}

fn run(
    curve: &Curve,
    reductions: &[Reduction],
    after: u64,
    bound: u64,
    shard: Shard,
    options: &Options,
    sink: &mut dyn FnMut(&[Trace]) -> ControlFlow<()>,
) -> Result<()> {
    options.check()?;
    if curve.field().degree() > 1 {
        return Err(Error::new(ErrorKind::Unsupported, "traces are not supported over a field other than Q"));
    }
    if bound > MAX_TRACE_BOUND {
        return Err(Error::limit(format!("the bound on the primes can be at most {MAX_TRACE_BOUND}")));
    }
    let counter = Counter::new(curve, reductions, &options.monitor);
    let mut primes = Vec::new();
    for (p, earlier) in primes_up_to(bound).zip(0..) {
        if p > after && shard.contains(earlier) {
            primes.push(p);
        }
    }
    let expected = seconds(curve.genus(), bound) - seconds(curve.genus(), after);
    let meter = options.monitor.begin_estimated(Stage::Counting, primes.iter().sum(), expected);
    for block in primes.chunks(PRIMES_IN_A_BLOCK) {
        let found: Vec<Trace> = block.par_iter().map(|p| counter.trace(*p as u32)).collect::<Result<_>>()?;
        meter.advance(block.iter().sum())?;
        if sink(&found).is_break() {
            break;
        }
    }
    Ok(())
}
