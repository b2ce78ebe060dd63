//! The traces at all primes up to a bound, in ascending blocks.
//!
//! The primes are cut into passes, whose size bounds the memory. In each, a trace comes from the saved file,
//! or else from the forest, or else from a direct count.

use std::ops::ControlFlow;

use rayon::prelude::*;

use super::{
    checkpoint::Checkpoint,
    cost::{pass_bits, seconds_per_element, share_seconds},
    direct::Counter,
    forest::{Forest, half},
    plan::{Plan, direct_seconds},
    saved::SavedTraces,
    shard::Shard,
    trace::Trace,
};
use crate::{
    Curve, Error, ErrorKind, Options, Result, Stage, arith::primes_up_to, finite::Reduction, limits::MAX_TRACE_BOUND,
    monitor::Meter,
};

/// A block of direct counts takes about this long on each thread. A kill loses no more.
const SECONDS_IN_A_BLOCK: f64 = 0.2;

/// It has at least this many primes for each thread, so that none waits long for the others.
const LEAST_PRIMES_PER_THREAD: usize = 4;

/// Progress is counted in estimated nanoseconds.
const UNITS_PER_SECOND: f64 = 1e9;

/// Hands `sink` the traces a_p at the shard's primes up to `bound`, in ascending blocks, until it breaks.
///
/// The curve is over Q, and the bound is below 2³¹. The discriminant is not factored. With
/// [`Options::saved_traces`], a run that was stopped goes on from where it was.
///
/// ```
/// use std::ops::ControlFlow;
/// let curve: hhcert::Curve = "[0, -1, 1, -10, -20]".parse()?;
/// let mut found = Vec::new();
/// hhcert::traces(&curve, 13, hhcert::Shard::ALL, &Default::default(), |block| {
///     found.extend(block.iter().map(|trace| trace.a));
///     ControlFlow::Continue(())
/// })?;
/// assert_eq!(found, [-2, -1, 1, -2, 1, 4]);
/// # Ok::<(), hhcert::Error>(())
/// ```
pub fn traces(
    curve: &Curve,
    bound: u64,
    shard: Shard,
    options: &Options,
    mut sink: impl FnMut(&[Trace]) -> ControlFlow<()>,
) -> Result<()> {
    Run::new(curve, &[], bound, shard, options, &mut sink)?.above(0, pass_bits(curve.genus()))
}

/// The traces at all primes p with `after` < p ≤ `bound`, ascending. The reductions are of this equation.
pub fn collect(
    curve: &Curve,
    reductions: &[Reduction],
    after: u64,
    bound: u64,
    options: &Options,
) -> Result<Vec<Trace>> {
    let mut all = Vec::new();
    let mut sink = |block: &[Trace]| {
        all.extend_from_slice(block);
        ControlFlow::Continue(())
    };
    Run::new(curve, reductions, bound, Shard::ALL, options, &mut sink)?.above(after, pass_bits(curve.genus()))?;
    Ok(all)
}

type Sink<'a> = dyn FnMut(&[Trace]) -> ControlFlow<()> + 'a;

struct Run<'a> {
    curve: &'a Curve,
    bound: u64,
    shard: Shard,
    options: &'a Options,
    counter: Counter<'a>,
    files: Option<Files>,
    sink: &'a mut Sink<'a>,
}

struct Files {
    saved: SavedTraces,
    checkpoint: Checkpoint,
}

impl<'a> Run<'a> {
    fn new(
        curve: &'a Curve,
        reductions: &'a [Reduction],
        bound: u64,
        shard: Shard,
        options: &'a Options,
        sink: &'a mut Sink<'a>,
    ) -> Result<Self> {
        options.check()?;
        if curve.field().degree() > 1 {
            return Err(Error::new(ErrorKind::Unsupported, "traces are not supported over a field other than Q"));
        }
        if bound > MAX_TRACE_BOUND {
            return Err(Error::limit(format!("the bound on the primes can be at most {MAX_TRACE_BOUND}")));
        }
        let mut files = None;
        if let Some(path) = &options.saved_traces {
            let saved = SavedTraces::open(path, curve, shard, options)?;
            files = Some(Files { saved, checkpoint: Checkpoint::beside(path) });
        }
        let counter = Counter::new(curve, reductions, &options.monitor);
        Ok(Self { curve, bound, shard, options, counter, files, sink })
    }

    /// All the primes above `after`, in passes of so many bits.
    fn above(mut self, after: u64, bits_in_a_pass: f64) -> Result<()> {
        let mut primes = Vec::new();
        let mut bits = 0.0;
        for (p, earlier_primes) in primes_up_to(self.bound).zip(0..) {
            self.options.monitor.proceed()?;
            if p <= after || !self.shard.contains(earlier_primes) {
                continue;
            }
            primes.push(p as u32);
            bits += (p as f64).log2();
            if bits >= bits_in_a_pass {
                if self.pass(&primes, p)?.is_break() {
                    return Ok(());
                }
                primes.clear();
                bits = 0.0;
            }
        }
        self.pass(&primes, self.bound).map(drop)
    }

    /// Delivers the traces at these primes, which are all that are wanted up to `end`.
    fn pass(&mut self, primes: &[u32], end: u64) -> Result<ControlFlow<()>> {
        let genus = self.curve.genus();
        let monitor = &self.options.monitor;
        let mut missing = primes.to_vec();
        if let Some(Files { saved, .. }) = &self.files {
            saved.recount(primes, &self.counter)?;
            missing.retain(|p| saved.get(*p).is_none());
        }
        let checkpoint = self.files.as_mut().map(|files| &mut files.checkpoint);
        let plan = Plan::new(self.curve, &missing, self.shard, checkpoint, self.options)?;

        let mut seconds = direct_seconds(genus, &missing);
        if let Some(plan) = &plan {
            seconds += plan.seconds - direct_seconds(genus, &plan.primes);
        }
        let up_to = |bound| share_seconds(genus, bound, self.shard.count());
        let expected = if missing.is_empty() { 0.0 } else { seconds + up_to(self.bound) - up_to(end) };
        let meter = monitor.begin_estimated(Stage::Counting, units(seconds), expected);

        let mut rest = primes;
        if let Some(plan) = plan
            && self.by_forest(plan, &mut rest, &meter)?.is_break()
        {
            return Ok(ControlFlow::Break(()));
        }
        let flow = self.by_counting(rest, &meter)?;
        if flow.is_continue() {
            // What rounding has left.
            meter.advance(units(seconds))?;
        }
        Ok(flow)
    }

    /// Delivers `rest` up to the forest's last prime, and leaves the others in it.
    fn by_forest(&mut self, plan: Plan, rest: &mut &[u32], meter: &Meter) -> Result<ControlFlow<()>> {
        let Plan { translates, primes, position, seconds } = plan;
        let monitor = &self.options.monitor;
        if self.by_counting(take_up_to(rest, primes[0] - 1), meter)?.is_break() {
            return Ok(ControlFlow::Break(()));
        }

        let steps = half(primes[primes.len() - 1]) + 1 - position.step();
        let mut forest = Forest::new(&translates, &primes, position, monitor)?;
        while !forest.primes.is_empty() {
            let first_step = forest.position.step();
            let found = forest.next_block()?;
            let mut flow = ControlFlow::Continue(());
            if let Some(last) = found.last() {
                if self.counter.trace(last.p)? != *last {
                    return Err(Error::internal("the forest and the direct count disagree"));
                }
                flow = self.deliver(take_up_to(rest, last.p), &found, meter)?;
            }

            if let Some(Files { saved, checkpoint }) = &mut self.files {
                if forest.primes.is_empty() {
                    checkpoint.discard();
                } else if checkpoint.is_due() || flow.is_break() {
                    saved.sync()?;
                    checkpoint.write(&translates, &forest.position, monitor)?;
                }
            }
            if flow.is_break() {
                return Ok(flow);
            }
            meter.advance(units(seconds * (forest.position.step() - first_step) as f64 / steps as f64))?;
        }
        Ok(ControlFlow::Continue(()))
    }

    /// Delivers these primes in short blocks, without a forest.
    fn by_counting(&mut self, mut primes: &[u32], meter: &Meter) -> Result<ControlFlow<()>> {
        let threads = rayon::current_num_threads();
        let elements = SECONDS_IN_A_BLOCK * threads as f64 / seconds_per_element(self.curve.genus());
        while !primes.is_empty() {
            let mut count = 0;
            let mut sum = 0.0;
            while count < primes.len() && (sum < elements || count < LEAST_PRIMES_PER_THREAD * threads) {
                sum += f64::from(primes[count]);
                count += 1;
            }
            let (block, later) = primes.split_at(count);
            if self.deliver(block, &[], meter)?.is_break() {
                return Ok(ControlFlow::Break(()));
            }
            primes = later;
        }
        Ok(ControlFlow::Continue(()))
    }

    /// Counts at those of the primes that neither the file nor the forest has, saves, and calls the sink.
    fn deliver(&mut self, primes: &[u32], from_forest: &[Trace], meter: &Meter) -> Result<ControlFlow<()>> {
        let mut block = Vec::new();
        let mut uncounted = Vec::new();
        for &p in primes {
            if let Some(trace) = self.files.as_ref().and_then(|files| files.saved.get(p)) {
                block.push(trace);
            } else if from_forest.binary_search_by_key(&p, |trace| trace.p).is_err() {
                uncounted.push(p);
            }
        }
        let counter = &self.counter;
        let mut new: Vec<Trace> = uncounted.par_iter().map(|p| counter.trace(*p)).collect::<Result<_>>()?;
        new.extend_from_slice(from_forest);
        new.sort_by_key(|trace| trace.p);
        if let Some(files) = &mut self.files {
            files.saved.append(&new)?;
        }
        meter.advance(units(direct_seconds(self.curve.genus(), &uncounted)))?;

        block.extend(new);
        block.sort_by_key(|trace| trace.p);
        Ok((self.sink)(&block))
    }
}

/// Removes the primes up to `last` from the front, and returns them.
fn take_up_to<'a>(primes: &mut &'a [u32], last: u32) -> &'a [u32] {
    let (taken, later) = primes.split_at(primes.partition_point(|p| *p <= last));
    *primes = later;
    taken
}

fn units(seconds: f64) -> u64 {
    (seconds * UNITS_PER_SECOND) as u64
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{finite::bad_primes, local::reductions};

    /// A pass of the real size needs millions of primes.
    #[test]
    fn short_passes_and_a_late_start_give_the_same_traces() {
        let curve: Curve = "[0, 0, 1, -1, 0]".parse().unwrap();
        let options = Options::default();
        let bad = reductions(&curve, &bad_primes(curve.cover(), &options).unwrap(), &options.monitor).unwrap();
        let all = collect(&curve, &bad, 0, 60_000, &options).unwrap();

        let mut later = Vec::new();
        let mut sink = |block: &[Trace]| {
            later.extend_from_slice(block);
            ControlFlow::Continue(())
        };
        Run::new(&curve, &[], 60_000, Shard::ALL, &options, &mut sink).unwrap().above(31, 30_000.0).unwrap();
        assert_eq!(later[0], Trace { p: 37, a: -1 });
        assert_eq!(later, all[11..]);
    }
}
