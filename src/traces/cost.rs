//! Estimates of time on one core, fitted to the measurements in `docs/traces.md`. They only choose the method.

use super::{forest::MAX_BLOCK_BITS, translate::Translate};

/// The direct count, for each element of F_p: its look-up, and each of its differences.
const SECONDS_PER_LOOKUP: f64 = 0.45e-9;
const SECONDS_PER_DIFFERENCE: f64 = 0.03e-9;

/// The forest, for one translate, one level of a tree and one bit: each entry of a matrix on the way up, and
/// each entry of a row on the way down.
const SECONDS_UP: f64 = 0.24e-9;
const SECONDS_DOWN: f64 = 1.3e-9;

/// From this order on, the r³ products of values outweigh the transforms.
const CUBIC_ORDER: f64 = 40.0;

/// Taking a state past a block, for each bit of the modulus and each entry of a matrix.
const SECONDS_PER_STATE_BIT: f64 = 3e-9;

/// Building the first leaves, for each bit of their table of differences.
const SECONDS_PER_TABLE_BIT: f64 = 2e-9;

/// A tree has this many levels fewer than the logarithm of all the steps, allowing for the leaves and blocks.
const LEVELS_SAVED: f64 = 8.0;

/// About L, and the bits of each step that the content of such a leaf takes away.
const LEAF_STEPS: f64 = 80.0;
const CONTENT_BITS: f64 = 4.0;

/// The bits that the coefficients of a small equation add to each step.
const USUAL_GROWTH: f64 = 4.0;

/// Of all the tables of differences together, and of all the states together: half a gigabyte each.
const MAX_HELD_BITS: f64 = (1u64 << 32) as f64;

/// Of the product of the primes in one pass. One call of GMP on it must end well within a second.
const MAX_MODULUS_BITS: f64 = (1u64 << 26) as f64;

/// About how long the traces up to `bound` take on one core, by the cheaper method.
pub fn seconds(genus: usize, bound: u64) -> f64 {
    share_seconds(genus, bound, 1)
}

/// The same for every n-th prime.
pub fn share_seconds(genus: usize, bound: u64, n: u64) -> f64 {
    let x = bound.max(2) as f64;
    // The primes up to x have a sum of about x²/(2 log x), and a product of about eˣ.
    let direct = seconds_per_element(genus) * x * x / (2.0 * x.ln()) / n as f64;
    let modulus_bits = x * std::f64::consts::LOG2_E / n as f64;

    // Each pass starts again from the first step, so on average it goes about half way.
    let passes = (modulus_bits / pass_bits(genus)).ceil();
    let steps = x / 2.0;
    let forest = ForestCost::usual(genus, steps);
    direct.min(forest.seconds(steps * (passes + 1.0) / 2.0, steps, modulus_bits / passes))
}

/// Of the direct count at p, this is the p-th part.
pub fn seconds_per_element(genus: usize) -> f64 {
    SECONDS_PER_LOOKUP + SECONDS_PER_DIFFERENCE * (2 * genus + 2) as f64
}

/// The most bits that the primes of one pass may have together.
pub fn pass_bits(genus: usize) -> f64 {
    let entries_of_states = 2 * genus * (2 * genus + 2);
    MAX_MODULUS_BITS.min(MAX_HELD_BITS / entries_of_states as f64)
}

/// What the time of a forest depends on.
pub struct ForestCost {
    g: f64,
    r: f64,
    /// By how much each step lengthens a product.
    step_bits: f64,
    levels: f64,
}

impl ForestCost {
    pub fn of(translates: &[Translate], last_step: f64) -> Self {
        let growth = translates.iter().map(growth).fold(0.0, f64::max);
        Self::new(translates.len(), translates[0].order(), growth, last_step)
    }

    /// For a small equation of odd degree.
    pub fn usual(genus: usize, last_step: f64) -> Self {
        Self::new(genus, 2 * genus + 1, USUAL_GROWTH, last_step)
    }

    fn new(genus: usize, order: usize, growth: f64, last_step: f64) -> Self {
        let step_bits = (last_step.log2() + growth - CONTENT_BITS).max(1.0);
        Self { g: genus as f64, r: order as f64, step_bits, levels: (last_step.log2() - LEVELS_SAVED).max(1.0) }
    }

    /// What it adds, for each step, to find the remainders in a stretch whose product is needed anyway.
    pub fn seconds_down(&self) -> f64 {
        SECONDS_DOWN * self.g * self.r * self.step_bits * self.levels
    }

    /// For so many steps in all, and so many of them among the primes. It is infinite if memory would not do.
    pub fn seconds(&self, steps: f64, steps_among_primes: f64, modulus_bits: f64) -> f64 {
        let Self { g, r, step_bits, levels } = *self;
        let table_bits = g * r * r * LEAF_STEPS * LEAF_STEPS * step_bits;
        if table_bits > MAX_HELD_BITS {
            return f64::INFINITY;
        }
        let up = SECONDS_UP * g * r * r * (1.0 + r / CUBIC_ORDER) * step_bits * levels * steps;
        let down = self.seconds_down() * steps_among_primes;
        let full_blocks = r * r * step_bits * steps / MAX_BLOCK_BITS as f64;
        let states = SECONDS_PER_STATE_BIT * g * r * r * modulus_bits * full_blocks;
        SECONDS_PER_TABLE_BIT * table_bits + up + down + states
    }
}

/// About log₂ |f₀/α| for the least root α of f, which is what each step adds besides its factor k.
fn growth(translate: &Translate) -> f64 {
    let bits: Vec<f64> = translate.coefficients().iter().map(|c| c.significant_bits().into()).collect();
    let mut most: f64 = 0.0;
    for i in 1..bits.len() {
        most = most.max(bits[0] + (bits[i] - bits[0]) / i as f64);
    }
    most
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_estimate_is_finite_and_grows_with_the_bound() {
        for genus in [1, 2, 3, 10, 250] {
            let times: Vec<f64> = (2..=62).map(|bits| seconds(genus, 1 << bits)).collect();
            assert!(times.is_sorted() && times[0] > 0.0 && times[60].is_finite(), "{times:?}");
        }
        assert!(seconds(3, 1 << 22) < 7.0 * seconds(3, 1 << 20));
    }
}
