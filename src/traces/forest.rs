//! The traces at many primes from one pass over the recurrences: "The forest" in `docs/traces.md`.
//!
//! The prime p belongs to the leaf that contains k = (p − 1)/2. The leaves are cut into blocks, with one tree for
//! each block and translate. Only the state passes from block to block, modulo the primes that are still to come.

use rayon::prelude::*;
use rug::Integer;

use super::{
    leaves::{Leaves, product_of_steps},
    multiply::{COEFFICIENT_BITS, Matrix, Multiplier, shorten},
    trace::Trace,
    translate::Translate,
    tree::{Moduli, Tree},
};
use crate::{Error, Monitor, Result};

/// A leaf has from this many steps to about twice as many. More would cost more in additions than they save in
/// products.
const LEAST_LEAF_STEPS: u64 = 48;
pub const MAX_LEAF_STEPS: u64 = 3 * LEAST_LEAF_STEPS;

/// A pass has from this many blocks to twice as many. Each costs a product with the whole state, and halving
/// their number adds a level to every tree.
const LEAST_BLOCKS: u64 = 12;

/// Of the product of a block's leaves, all entries together. Its tree and transforms take some 25 times as much.
pub const MAX_BLOCK_BITS: usize = 1 << 29;

/// How far a pass has come. With the translates, it is all that is needed to go on.
#[derive(Clone, Debug, PartialEq)]
pub struct Position {
    /// L.
    pub leaf_steps: u64,
    pub leaves_done: u64,
    /// A multiple of the primes that are still to come.
    pub modulus: Integer,
    /// For each translate, modulo `modulus`, the state over the content to the power `leaves_done`.
    pub states: Vec<Matrix>,
}

impl Position {
    /// The start of a pass over these primes.
    pub fn start(translates: &[Translate], primes: &[u32], monitor: &Monitor) -> Result<Self> {
        let last_step = half(primes[primes.len() - 1]);
        let leaf_steps = leaf_steps(translates, last_step, monitor)?;
        let states = translates.iter().map(Translate::first_state).collect();
        Ok(Self { leaf_steps, leaves_done: 0, modulus: product(primes, monitor)?, states })
    }

    /// The k of the states. There are g of them.
    pub fn step(&self) -> u64 {
        self.states.len() as u64 + self.leaves_done * self.leaf_steps
    }

    /// The same position, as one in a pass over these primes, if it can be.
    pub fn narrowed_to(self, primes: &[u32], monitor: &Monitor) -> Result<Option<Self>> {
        let modulus = product(primes, monitor)?;
        let is_usable = self.step() <= half(primes[0]) && self.modulus.is_divisible(&modulus);
        Ok(is_usable.then_some(Self { modulus, ..self }))
    }
}

pub struct Forest<'a> {
    translates: &'a [Translate],
    leaves: Vec<Leaves>,
    leaves_in_a_block: u64,
    multiplier: Multiplier<'a>,
    /// Those still to come, ascending.
    pub primes: &'a [u32],
    pub position: Position,
}

/// Whether the forest can give a_p, if p is good. Above 16g², Weil's bound leaves one number in each class.
pub fn serves(translates: &[Translate], p: u32) -> bool {
    p as usize > 16 * translates.len().pow(2) && translates.iter().all(|translate| translate.serves(p))
}

impl<'a> Forest<'a> {
    /// The translates serve each prime, and the position's modulus is the product of them all.
    pub fn new(
        translates: &'a [Translate],
        primes: &'a [u32],
        position: Position,
        monitor: &'a Monitor,
    ) -> Result<Self> {
        let mut leaves = Vec::new();
        for translate in translates {
            leaves.push(Leaves::new(translate, position.step(), position.leaf_steps, monitor)?);
        }

        let last_step = half(primes[primes.len() - 1]);
        let leaf_bits = leaf_bits(translates, last_step, position.leaf_steps, monitor)?;
        let most_leaves = MAX_BLOCK_BITS / (leaf_bits * translates[0].order().pow(2));
        let wanted_leaves = last_step / position.leaf_steps / LEAST_BLOCKS;
        let leaves_in_a_block = 1 << wanted_leaves.min(most_leaves as u64).max(1).ilog2();

        let longest_factor = (leaves_in_a_block as usize * leaf_bits).max(position.modulus.significant_bits() as usize);
        let multiplier = Multiplier::new(longest_factor, monitor);
        Ok(Self { translates, leaves, leaves_in_a_block, multiplier, primes, position })
    }

    /// The traces at the primes of the next block, which may have none.
    pub fn next_block(&mut self) -> Result<Vec<Trace>> {
        let Position { leaf_steps, leaves_done, .. } = self.position;
        let start = self.position.step();
        let leaf_of = |p: u32| (half(p) - start) / leaf_steps;
        let leaf_count = self.leaves_in_a_block.min(leaf_of(self.primes[self.primes.len() - 1]) + 1);
        let (primes, later_primes) = self.primes.split_at(self.primes.partition_point(|p| leaf_of(*p) < leaf_count));

        let mut moduli = vec![Integer::from(1); leaf_count as usize];
        for p in primes {
            moduli[leaf_of(*p) as usize] *= *p;
        }
        let moduli = Moduli::new(&moduli);
        self.position.modulus.div_exact_mut(&moduli.product);

        let multiplier = &self.multiplier;
        let mut sums = vec![0; primes.len()];
        for (index, translate) in self.translates.iter().enumerate() {
            let leaves = &mut self.leaves[index];
            let state = &mut self.position.states[index];
            let tree = Tree::new(&mut leaves.take(leaf_count as usize, multiplier.monitor)?, &moduli, multiplier)?;
            let remainders = tree.remainders(state, &moduli, multiplier)?;

            sums.par_iter_mut().zip(primes).try_for_each(|(sum, p)| {
                let leaf = leaf_of(*p);
                let remainder = remainders[leaf as usize].as_ref().expect("p divides the leaf's modulus");
                let term = translate.term(remainder, start + leaf * leaf_steps, *p);
                // Each leaf so far has left the content out of both rows.
                *sum += term * power_mod(&leaves.content, 2 * (leaves_done + leaf), *p) % u64::from(*p);
                multiplier.monitor.proceed()
            })?;

            if !later_primes.is_empty() {
                *state = shorten(&multiplier.product(state, &tree.product)?, &self.position.modulus, multiplier)?;
            }
        }
        self.position.leaves_done += leaf_count;
        self.primes = later_primes;
        primes.iter().zip(sums).map(|(p, sum)| lift(sum, *p, self.translates.len())).collect()
    }
}

/// n = (p − 1)/2.
pub fn half(p: u32) -> u64 {
    u64::from(p / 2)
}

/// The trace with this residue.
fn lift(residue: u64, p: u32, genus: usize) -> Result<Trace> {
    let n = half(p);
    let a = ((residue + n) % u64::from(p)) as i64 - n as i64;
    let trace = Trace { p, a: a as i32 };
    if trace.obeys_weil(genus) { Ok(trace) } else { Err(Error::internal("a trace is past Weil's bound")) }
}

fn power_mod(base: &Integer, exponent: u64, p: u32) -> u64 {
    let base = u64::from(base.mod_u(p));
    let mut power = 1;
    for bit in (0..u64::BITS - exponent.leading_zeros()).rev() {
        power = power * power % u64::from(p);
        if exponent >> bit & 1 == 1 {
            power = power * base % u64::from(p);
        }
    }
    power
}

fn product(primes: &[u32], monitor: &Monitor) -> Result<Integer> {
    /// So few are multiplied one by one.
    const FEW: usize = 64;
    if primes.len() <= FEW {
        return Ok(primes.iter().map(|p| Integer::from(*p)).product());
    }
    let (left, right) = primes.split_at(primes.len() / 2);
    let (left, right) = rayon::join(|| product(left, monitor), || product(right, monitor));
    monitor.proceed()?;
    Ok(left? * right?)
}

/// About the most bits that a leaf near `last_step` adds to a product, without its content.
fn leaf_bits(translates: &[Translate], last_step: u64, leaf_steps: u64, monitor: &Monitor) -> Result<usize> {
    /// The content of a few leaves in a row is about that of all.
    const SAMPLES: u64 = 4;
    /// For the sums in a product, and for what the samples miss.
    const SPARE_BITS: usize = 16;
    let mut most = 0;
    for translate in translates {
        let mut content = Integer::new();
        let mut bits = 0;
        for j in 0..SAMPLES {
            monitor.proceed()?;
            let leaf = product_of_steps(translate, last_step + j, leaf_steps);
            bits = leaf.bits();
            for entry in &leaf.entries {
                content.gcd_mut(entry);
            }
        }
        most = most.max(bits - content.significant_bits() as usize);
    }
    Ok(most + SPARE_BITS)
}

/// An L for which the leaves just fit a power of 2 of coefficients. Then so does each product in a tree.
fn leaf_steps(translates: &[Translate], last_step: u64, monitor: &Monitor) -> Result<u64> {
    let least_bits = leaf_bits(translates, last_step, LEAST_LEAF_STEPS, monitor)?;
    let room = least_bits.div_ceil(COEFFICIENT_BITS).next_power_of_two() * COEFFICIENT_BITS;
    let mut fitting = LEAST_LEAF_STEPS;
    let mut too_long = MAX_LEAF_STEPS;
    while too_long - fitting > 1 {
        let middle = fitting.midpoint(too_long);
        if leaf_bits(translates, last_step, middle, monitor)? <= room {
            fitting = middle;
        } else {
            too_long = middle;
        }
    }
    Ok(fitting)
}

#[cfg(test)]
mod tests {
    use super::{
        super::{
            direct::{Counter, integral_form},
            translate::translates,
        },
        *,
    };
    use crate::{Curve, arith::primes_up_to};

    /// At every `stride`-th prime that the forest serves. It is stopped and rebuilt once on the way.
    fn assert_agrees_with_counting(equation: &str, bound: u64, stride: usize) {
        let monitor = Monitor::default();
        let curve: Curve = equation.parse().unwrap();
        let counter = Counter::new(&curve, &[], &monitor);
        let translates = translates(&integral_form(&curve));
        let served = primes_up_to(bound).map(|p| p as u32).filter(|p| counter.is_good(*p) && serves(&translates, *p));
        let primes: Vec<u32> = served.step_by(stride).collect();
        assert!(primes.len() > 5);

        let start = Position::start(&translates, &primes, &monitor).unwrap();
        let mut forest = Forest::new(&translates, &primes, start, &monitor).unwrap();
        let mut found = forest.next_block().unwrap();
        let mut forest = Forest::new(&translates, forest.primes, forest.position, &monitor).unwrap();
        while !forest.primes.is_empty() {
            found.extend(forest.next_block().unwrap());
        }
        let counted: Vec<Trace> = primes.iter().map(|p| counter.trace(*p).unwrap()).collect();
        assert_eq!(found, counted, "{equation}");
    }

    #[test]
    fn the_forest_agrees_with_counting_in_each_genus_and_degree() {
        let mut rng = fastrand::Rng::with_seed(5);
        for degree in 3..=11 {
            let terms: Vec<String> = (0..degree).map(|i| format!("({})*x^{i}", rng.i32(-9..10))).collect();
            assert_agrees_with_counting(&format!("{}*x^{degree} + {}", rng.i32(2..9), terms.join(" + ")), 2000, 1);
        }
    }

    #[test]
    fn the_forest_agrees_with_counting_on_awkward_equations() {
        for equation in [
            "x*(x - 1)*(x + 1)*(x - 2)*(x + 2)*(x - 3)",
            "x^5 + 1",
            "-101*(x^6 + 103*x + 107)",
            "109*x^6 + x^5/113 + 1",
            "y^2 + (x^3 + 1)*y = x^2 + x",
            "x^3 + 123456789012345678901234567890*x + 1",
        ] {
            assert_agrees_with_counting(equation, 3000, 1);
        }
    }

    #[test]
    fn the_forest_agrees_with_counting_in_deep_trees_and_at_sparse_primes() {
        assert_agrees_with_counting("x^5 - x + 1", 40_000, 1);
        assert_agrees_with_counting("x^4 - x + 3", 60_000, 500);
    }
}
