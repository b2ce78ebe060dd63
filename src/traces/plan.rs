//! Which primes of a pass go to the forest. All the others are counted directly.

use super::{
    checkpoint::Checkpoint,
    cost::{ForestCost, seconds_per_element},
    direct::{Counter, integral_form},
    forest::{Position, half, serves},
    shard::Shard,
    translate::{Translate, translates},
};
use crate::{Curve, ErrorKind, MinimalModel, Options, Result};

/// A forest that is cheaper than counting its primes.
pub struct Plan {
    pub translates: Vec<Translate>,
    /// Ascending, and at least one.
    pub primes: Vec<u32>,
    pub position: Position,
    pub seconds: f64,
}

impl Plan {
    /// For some of these ascending primes of the shard, if any forest pays.
    pub fn new(
        curve: &Curve,
        primes: &[u32],
        shard: Shard,
        checkpoint: Option<&mut Checkpoint>,
        options: &Options,
    ) -> Result<Option<Self>> {
        let genus = curve.genus();
        let monitor = &options.monitor;
        let Some(last_prime) = primes.last() else { return Ok(None) };
        let last_step = half(*last_prime) as f64;

        // The minimal equation is sought only if even a small one could pay.
        let may_resume = checkpoint.as_ref().is_some_and(|checkpoint| checkpoint.exists());
        if !may_resume
            && forest_seconds(&ForestCost::usual(genus, last_step), 0, primes) >= direct_seconds(genus, primes)
        {
            return Ok(None);
        }
        let minimal = small_equation(curve, options)?;
        let counter = Counter::new(&minimal, &[], monitor);
        let translates = translates(&integral_form(&minimal));
        let cost = ForestCost::of(&translates, last_step);

        let mut chosen = Vec::new();
        for &p in primes {
            monitor.proceed()?;
            // The shard has a prime in every so many steps. Below some p, counting is cheaper than passing them.
            let steps = f64::from(p).ln() / 2.0 * shard.count() as f64;
            let pays = direct_seconds(genus, &[p]) > cost.seconds_down() * steps;
            if pays && serves(&translates, p) && counter.is_good(p) {
                chosen.push(p);
            }
        }
        if chosen.is_empty() {
            return Ok(None);
        }

        let mut resumed = None;
        if let Some(checkpoint) = checkpoint {
            resumed = checkpoint.resume(&translates, &chosen, monitor)?;
        }
        let seconds = forest_seconds(&cost, resumed.as_ref().map_or(0, Position::step), &chosen);
        if seconds >= direct_seconds(genus, &chosen) {
            return Ok(None);
        }
        let position = match resumed {
            Some(position) => position,
            None => Position::start(&translates, &chosen, monitor)?,
        };
        Ok(Some(Self { translates, primes: chosen, position, seconds }))
    }
}

/// An equation of the same curve, which is minimal unless that is past a limit.
pub fn small_equation(curve: &Curve, options: &Options) -> Result<Curve> {
    match MinimalModel::as_far_as_possible(curve, options) {
        Ok(minimal) => Ok(minimal.curve),
        Err(error) if error.kind() == ErrorKind::Limit => Ok(curve.clone()),
        Err(error) => Err(error),
    }
}

pub fn direct_seconds(genus: usize, primes: &[u32]) -> f64 {
    let elements: f64 = primes.iter().map(|p| f64::from(*p)).sum();
    seconds_per_element(genus) * elements
}

fn forest_seconds(cost: &ForestCost, first_step: u64, primes: &[u32]) -> f64 {
    let last_step = half(primes[primes.len() - 1]);
    let modulus_bits = primes.len() as f64 * (2.0 * last_step as f64).log2();
    cost.seconds((last_step - first_step) as f64, (last_step - half(primes[0])) as f64, modulus_bits)
}
