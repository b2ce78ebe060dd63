//! Eliminating candidates for (N, N′) until one is left.
//!
//! By Lagrange's theorem, the order of any subgroup divides the order of the group. Random elements are drawn from
//! the Jacobian and from its twist in turn. Their orders nearly always decide. If they do not, as for E × E, the
//! orders of the ℓ-primary subgroups that they generate do. Chance affects only the time.

use std::collections::BTreeMap;

use rug::Integer;

use super::{
    candidates::{Candidates, Orders, Side},
    group::{Group, Multiples, Order},
    primary::Primary,
};
use crate::{Error, Result, arith::Stream, monitor::Monitor};

/// A round draws one element from each group. So many fail only if the points of a tiny curve generate too little.
const MAX_ROUNDS: i32 = 100;
/// The first rounds use only the orders of the elements.
const ROUNDS_WITHOUT_SUBGROUPS: i32 = 2;
/// In round r, a search for a relation may take this to the power r additions. So cheap proofs are tried first.
const GROWTH_OF_EFFORT: f64 = 8.0;

/// The true pair. `jacobian` makes the group on each side, when that is first needed. `None` means a tiny field.
pub fn eliminate<G: Group>(
    mut candidates: Candidates,
    jacobian: impl Fn(Side, &mut Stream) -> Option<G>,
    stream: &mut Stream,
    monitor: &Monitor,
) -> Result<Option<Orders>> {
    let mut samples: Vec<Sample<G>> = Vec::new();
    for round in 0..MAX_ROUNDS {
        for (index, side) in [Side::Curve, Side::Twist].into_iter().enumerate() {
            if let Some(orders) = candidates.only() {
                return Ok(Some(orders));
            }
            if round == 0 {
                let Some(group) = jacobian(side, stream) else { return Ok(None) };
                samples.push(Sample { side, group, subgroups: BTreeMap::new() });
            }
            let Some(x) = samples[index].group.random(stream) else { return Ok(None) };
            samples[index].take_in(x, round, &mut candidates, monitor)?;
        }
    }
    Ok(None)
}

/// One of the two groups, and what its elements have generated.
struct Sample<G: Group> {
    side: Side,
    group: G,
    subgroups: BTreeMap<i64, Primary<G>>,
}

impl<G: Group> Sample<G> {
    /// Eliminates what one more element rules out.
    fn take_in(&mut self, x: G::Element, round: i32, candidates: &mut Candidates, monitor: &Monitor) -> Result<()> {
        let side = self.side;
        let mut multiples = Multiples::new(&self.group, x);
        let multiple = candidates.killing(side, &mut multiples, monitor)?;
        let Order { value: order, primes } = multiples.order(multiple, monitor)?;
        require_divisor(candidates, side, &order)?;
        if round < ROUNDS_WITHOUT_SUBGROUPS {
            return Ok(());
        }

        for ell in primes {
            if candidates.count() == 1 {
                break;
            }
            // A subgroup is of use only while some candidate has room for it to grow beyond order ℓ.
            let has_room = |divisor: Integer| candidates.multiples_of(side, &divisor).is_some();
            if !has_room(ell.clone().square()) {
                continue;
            }
            let word = ell.to_i64().expect("ℓ² divides a number below 2⁶⁵");
            let subgroup = self.subgroups.entry(word).or_insert_with(|| Primary::trivial(word));
            if has_room(subgroup.order() * &ell) && subgroup.additions() <= GROWTH_OF_EFFORT.powi(round) {
                let (prime_to_ell, _) = order.clone().remove_factor(&ell);
                subgroup.insert(&self.group, multiples.times(&prime_to_ell), monitor)?;
                require_divisor(candidates, side, &subgroup.order())?;
            }
        }
        Ok(())
    }
}

fn require_divisor(candidates: &mut Candidates, side: Side, divisor: &Integer) -> Result<()> {
    let left = candidates.multiples_of(side, divisor);
    *candidates = left.ok_or_else(|| Error::internal("a subgroup rules out every order of a Jacobian"))?;
    Ok(())
}
