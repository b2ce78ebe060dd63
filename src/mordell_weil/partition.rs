//! Grouping the specialisations at one prime into lattices to search.
//!
//! A group is searched in the lattice of the least orders of its members, up to their greatest loss. So
//! any grouping is complete. Few groups cost more forms, and many cost more lattices. The *weight* of a
//! group is its number of forms, relative to those of all forms with no loss.

use crate::finite::{FormLattice, LOSS_UNITS, Model, Specialisation};

/// Each finer grouping charges this much less for a group.
const PRICE_RATIO: f64 = 4.0;
const FINEST_LEVEL: usize = 7;

#[derive(Clone)]
pub struct Grouping {
    pub groups: Vec<Specialisation>,
    pub log_weight: f64,
}

pub struct Partition<'a> {
    model: &'a Model,
    /// By descending weight.
    members: Vec<Specialisation>,
    /// The number of forms grows as the exponential of this multiple of the loss.
    growth: f64,
    log_p: f64,
}

fn merged(a: &Specialisation, b: &Specialisation) -> Specialisation {
    let orders = a.orders.iter().zip(&b.orders).map(|(m, n)| *m.min(n)).collect();
    Specialisation { orders, loss: a.loss.max(b.loss) }
}

impl<'a> Partition<'a> {
    /// There is at least one member.
    pub fn new(model: &'a Model, members: Vec<Specialisation>, growth: f64) -> Self {
        let log_p = crate::arith::Real::from_integer(model.prime.p()).magnitude().log2() * std::f64::consts::LN_2;
        let mut partition = Self { model, members: Vec::new(), growth, log_p };
        let mut weighted: Vec<(f64, Specialisation)> =
            members.into_iter().map(|one| (partition.log_weight(&one), one)).collect();
        weighted.sort_by(|a, b| b.0.total_cmp(&a.0));
        partition.members = weighted.into_iter().map(|(_, member)| member).collect();
        partition
    }

    fn log_weight(&self, group: &Specialisation) -> f64 {
        let loss = group.loss as f64 / LOSS_UNITS as f64;
        self.log_p * (self.growth * loss - FormLattice::colength(self.model, &group.orders) as f64)
    }

    /// Level 0 is one group. `None` beyond the finest level.
    pub fn grouping(&self, level: usize) -> Option<Grouping> {
        if level > FINEST_LEVEL {
            return None;
        }
        // Weights are relative to the largest, so that they stay within the range of floats.
        let unit = self.log_weight(&self.members[0]);
        let weight = |group: &Specialisation| (self.log_weight(group) - unit).exp();
        let price = if level == 0 { f64::INFINITY } else { PRICE_RATIO.powi(3 - level as i32) };

        let mut groups = vec![self.members[0].clone()];
        let mut weights = vec![1.0];
        for member in &self.members[1..] {
            // Join the group that grows least, unless a new one is cheaper.
            let growths = groups.iter().zip(&weights).map(|(group, old)| weight(&merged(group, member)) - old);
            let (best, growth) = growths.enumerate().min_by(|a, b| a.1.total_cmp(&b.1))?;
            if level == 0 || growth <= weight(member) + price {
                groups[best] = merged(&groups[best], member);
                weights[best] = weight(&groups[best]);
            } else {
                groups.push(member.clone());
                weights.push(weight(member));
            }
        }
        let log_weight = match &groups[..] {
            [only] => self.log_weight(only),
            _ => unit + weights.iter().sum::<f64>().ln(),
        };
        Some(Grouping { groups, log_weight })
    }
}
