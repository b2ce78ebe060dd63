//! The primes q that a certificate names as witnesses, each with the order of J(F_q) computed once.

use std::collections::{BTreeMap, btree_map::Entry};

use crate::{Curve, Error, Monitor, Result, arith::is_prime, jacobian::GoodPrime, limits::MAX_CHECKER_SECONDS};

pub struct WitnessPrimes {
    curve: Curve,
    monitor: Monitor,
    known: BTreeMap<u32, GoodPrime>,
    /// The estimated time of the orders so far.
    seconds: f64,
}

impl WitnessPrimes {
    pub fn new(curve: &Curve, monitor: &Monitor) -> Self {
        Self { curve: curve.clone(), monitor: monitor.clone(), known: BTreeMap::new(), seconds: 0.0 }
    }

    pub fn get(&mut self, q: u32) -> Result<&GoodPrime> {
        let place = match self.known.entry(q) {
            Entry::Occupied(known) => return Ok(known.into_mut()),
            Entry::Vacant(place) => place,
        };
        let not_good = || Error::rejected(format!("{q} is not a prime that can be a witness"));
        if !is_prime(&q.into()) || !GoodPrime::is_within_limit(self.curve.genus(), q) {
            return Err(not_good());
        }
        self.seconds += GoodPrime::seconds(self.curve.genus(), q);
        if self.seconds > MAX_CHECKER_SECONDS {
            return Err(Error::limit("the witnesses are past the checker's limit on work"));
        }
        let prime = GoodPrime::new(self.curve.cover(), q, &self.monitor)?.ok_or_else(not_good)?;
        Ok(place.insert(prime))
    }
}
