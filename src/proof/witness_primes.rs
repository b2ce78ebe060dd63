//! The primes q that a certificate names as witnesses, each with the order of J(F_q) computed once.

use std::collections::{BTreeMap, btree_map::Entry};

use crate::{
    Curve, Error, Monitor, Result,
    arith::is_prime,
    certificate::Witness,
    jacobian::{GoodPrime, Place},
    limits::MAX_CHECKER_SECONDS,
};

pub struct WitnessPrimes {
    curve: Curve,
    monitor: Monitor,
    known: BTreeMap<Place, GoodPrime>,
    /// The estimated time of the orders so far.
    seconds: f64,
}

impl WitnessPrimes {
    pub fn new(curve: &Curve, monitor: &Monitor) -> Self {
        Self { curve: curve.clone(), monitor: monitor.clone(), known: BTreeMap::new(), seconds: 0.0 }
    }

    pub fn get(&mut self, witness: Witness) -> Result<&GoodPrime> {
        let field = self.curve.field();
        let place = match witness {
            Witness::Prime(p) if field.degree() == 1 => Place { p, theta: 0 },
            Witness::Place([p, theta]) if field.degree() > 1 => Place { p, theta },
            _ => return Err(Error::rejected("a witness is malformed")),
        };
        let entry = match self.known.entry(place) {
            Entry::Occupied(known) => return Ok(known.into_mut()),
            Entry::Vacant(entry) => entry,
        };
        let q = place.p;
        let not_good = || Error::rejected(format!("{q} is not a prime that can be a witness"));
        let is_affordable = is_prime(&q.into()) && GoodPrime::is_within_limit(self.curve.genus(), q);
        if !is_affordable || !Place::above(field, q).contains(&place) {
            return Err(not_good());
        }
        self.seconds += GoodPrime::seconds(self.curve.genus(), q);
        if self.seconds > MAX_CHECKER_SECONDS {
            return Err(Error::limit("the witnesses are past the checker's limit on work"));
        }
        let prime = GoodPrime::new(self.curve.cover(), place, &self.monitor)?.ok_or_else(not_good)?;
        Ok(entry.insert(prime))
    }
}
