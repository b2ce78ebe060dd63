//! The bits that a run carries beyond those of its result, to lose on the way. They decide no result.

use std::cell::Cell;

use crate::arith::Precision;

/// They can rise to this many times those that a run starts with.
const HEADROOM: Precision = 8;
/// A ball is worn when it has lost the guard bits, divided by this.
const WEAR: Precision = 4;

pub struct GuardBits {
    now: Cell<Precision>,
    at_first: Precision,
    least: Precision,
    /// The more often they were raised, the longer they stay up.
    raises: Cell<u32>,
    calm_legs: Cell<u32>,
}

impl GuardBits {
    pub fn new(at_first: Precision, least: Precision) -> Self {
        Self { now: at_first.into(), at_first, least, raises: 0.into(), calm_legs: 0.into() }
    }

    pub fn now(&self) -> Precision {
        self.now.get()
    }

    /// The curve is embedded only once, and with these.
    pub fn most(&self) -> Precision {
        HEADROOM * self.at_first
    }

    /// A ball that has fewer left is worn.
    pub fn when_worn(&self) -> Precision {
        self.now() - self.now() / WEAR
    }

    /// For another run in the same field.
    pub fn reset(&self) {
        self.now.set(self.at_first);
    }

    /// After a leg that succeeded: halves them, unless they have often been needed.
    pub fn lower(&self) {
        self.calm_legs.set(self.calm_legs.get() + 1);
        if self.calm_legs.get() >= self.raises.get() {
            self.now.set((self.now() / 2).max(self.least));
        }
    }

    /// Doubles them, and says whether that was allowed.
    pub fn raise(&self) -> bool {
        let is_allowed = 2 * self.now() <= self.most();
        if is_allowed {
            self.now.set(2 * self.now());
            self.raises.set(self.raises.get() + 1);
            self.calm_legs.set(0);
        }
        is_allowed
    }
}
