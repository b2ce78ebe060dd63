//! The good primes of an equation, of degree 1 if it is over a number field, each with the group J(F_p) and its order.

use std::sync::Arc;

use rayon::prelude::*;
use rug::Integer;

use super::{
    group::{Class, Jacobian},
    order::{order, seconds},
    place::{Place, Residue},
    ring::PrimeField,
};
use crate::{
    Monitor, Point, Result,
    arith::{next_prime, word::sqrt_mod},
    curve::Cover,
    rings::Polynomials,
};

/// Primes are worked out this many at a time, on all threads.
const BATCH: usize = 4;
/// No prime is used whose order is estimated to take longer than this.
const MAX_SECONDS: f64 = 5.0;

/// A rational point above x = t hinders lifting, so t is not the same small fraction at every prime.
const UNLIKELY_ABSCISSA: u32 = 2_654_435_761;

/// An odd prime where F is integral and squarefree, and has a value that is a non-zero square.
pub struct GoodPrime {
    pub p: u32,
    pub place: Place,
    residue: Residue<PrimeField>,
    pub jacobian: Jacobian<PrimeField>,
    /// The order of J(F_p).
    pub order: Integer,
}

impl GoodPrime {
    /// `None` if the prime is not of this kind, or its order is too costly.
    pub fn new(cover: &Cover, place: Place, monitor: &Monitor) -> Result<Option<Self>> {
        let p = place.p;
        if p == 2 || !Self::is_within_limit(cover.genus, p) {
            return Ok(None);
        }
        let residue = place.modulo_p();
        let Some(jacobian) = jacobian(cover, &residue) else { return Ok(None) };
        Ok(order(&jacobian, monitor)?.map(|order| Self { p, place, residue, jacobian, order }))
    }

    /// `None` if p divides a denominator.
    pub fn reduce(&self, point: &Point) -> Option<Class<PrimeField>> {
        self.jacobian.reduce(&self.residue, point)
    }

    /// About how long the order at p takes.
    pub fn seconds(genus: usize, p: u32) -> f64 {
        seconds(genus, p)
    }

    pub fn is_within_limit(genus: usize, p: u32) -> bool {
        seconds(genus, p) <= MAX_SECONDS
    }
}

fn jacobian(cover: &Cover, residue: &Residue<PrimeField>) -> Option<Jacobian<PrimeField>> {
    let (k, p) = (residue.ring.clone(), residue.ring.p());
    let branch = residue.poly(&cover.branch)?;
    if branch.len() < cover.form_degree() {
        // Infinity is a double root.
        return None;
    }
    k.inverse_mod(&k.derivative(&branch), &k.monic(&branch)?)?;

    let start = UNLIKELY_ABSCISSA % p;
    let mut abscissae = (start..p).chain(0..start);
    let ordinate = |t: u32| sqrt_mod(k.value(&branch, &t).into(), p.into()).filter(|y| *y != 0);
    let t = abscissae.find(|t| ordinate(*t).is_some())?;
    let y = ordinate(t)? as u32;
    Jacobian::new(k, cover.genus, &branch, t, y)
}

/// The good primes in ascending order, each computed once, when it is first asked for.
pub struct GoodPrimes {
    cover: Cover,
    monitor: Monitor,
    known: Vec<Arc<GoodPrime>>,
    /// Every prime up to this has been tried.
    tried: u32,
}

impl GoodPrimes {
    pub fn new(cover: &Cover, monitor: &Monitor) -> Self {
        Self { cover: cover.clone(), monitor: monitor.clone(), known: Vec::new(), tried: 2 }
    }

    /// Those that have been computed so far.
    pub fn known(&self) -> &[Arc<GoodPrime>] {
        &self.known
    }

    /// The prime number `index`, from 0, unless the orders up to it take more than `budget` seconds in all.
    pub fn nth(&mut self, index: usize, budget: f64) -> Result<Option<Arc<GoodPrime>>> {
        let genus = self.cover.genus;
        // The earlier primes cost about half as much, on average.
        let is_affordable = |p: u32| seconds(genus, p) <= MAX_SECONDS.min(2.0 * budget / (index + 1) as f64);
        while self.known.len() <= index && is_affordable(next_prime(self.tried.into()) as u32) {
            let mut batch = Vec::new();
            for _ in 0..BATCH {
                self.tried = next_prime(self.tried.into()) as u32;
                batch.extend(Place::above(&self.cover.field, self.tried));
            }
            let primes = batch.par_iter().map(|place| GoodPrime::new(&self.cover, *place, &self.monitor));
            self.known.extend(primes.collect::<Result<Vec<_>>>()?.into_iter().flatten().map(Arc::new));
        }
        Ok(self.known.get(index).filter(|prime| is_affordable(prime.p)).cloned())
    }
}
