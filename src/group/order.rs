//! The order of a point, proved whether it is finite or infinite.
//!
//! A torsion point keeps its order n modulo a good odd unramified prime. So the point has order n if
//! n times it is 0, and infinite order otherwise. Where n is too large to find, as in high genus, a
//! positive height proves the order infinite.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::{
    modular::{Reduction, inert_chart},
    vanishing::vanishes,
};
use crate::{Error, Options, Point, Result, height, limits::MAX_TORSION_ORDER, monitor::Monitor};

/// Of this many primes, the one with the smallest residue field is used: its group is the smallest.
const CANDIDATE_PRIMES: usize = 3;

/// The order of a point of the Jacobian.
///
/// ```
/// assert_eq!(hhcert::Order::Finite(5).to_string(), "5");
/// assert_eq!(hhcert::Order::Infinite.to_string(), "infinite");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Order {
    /// The least positive n for which n times the point is 0.
    Finite(u32),
    /// No multiple of the point is 0.
    Infinite,
}

impl fmt::Display for Order {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Finite(n) => write!(out, "{n}"),
            Self::Infinite => out.write_str("infinite"),
        }
    }
}

impl Point {
    /// The order of the point. Both kinds of answer are proved.
    ///
    /// ```
    /// use hhcert::{Order, Point};
    /// let torsion = Point::parse(&"y^2 = x^5 + 1".parse()?, "(0, 1)")?;
    /// let generator = Point::parse(&"y^2 = x^5 - x + 1".parse()?, "(0, 1)")?;
    /// assert_eq!(torsion.order()?, Order::Finite(5));
    /// assert_eq!(generator.order()?, Order::Infinite);
    /// # Ok::<(), hhcert::Error>(())
    /// ```
    pub fn order(&self) -> Result<Order> {
        self.order_with(&Options::default())
    }

    /// [`Point::order`] under a monitor, and with the options of the height that it may need.
    ///
    /// ```
    /// let point = hhcert::Point::parse(&"y^2 = x^5 - x + 1".parse()?, "(0, 1)")?;
    /// let monitor = hhcert::Monitor::default();
    /// monitor.cancel();
    /// assert!(point.order_with(&hhcert::Options::default().monitor(monitor)).is_err());
    /// # Ok::<(), hhcert::Error>(())
    /// ```
    pub fn order_with(&self, options: &Options) -> Result<Order> {
        options.check()?;
        let primitive = self.primitive_part();
        let order = match order_by_reduction(&primitive, &options.monitor)? {
            Some(order) => order,
            None => order_by_height(&primitive, options)?,
        };
        // If Q has order n, then c·Q has order n/gcd(c, n).
        match order {
            Order::Infinite => Ok(Order::Infinite),
            Order::Finite(n) => {
                let common = self.content().gcd_u(n).to_u32().expect("it divides n");
                Ok(Order::Finite(n / common))
            }
        }
    }
}

/// The order, unless the order modulo a small prime is too large to find.
pub fn order_by_reduction(point: &Point, monitor: &Monitor) -> Result<Option<Order>> {
    let reductions = Reduction::first(&inert_chart(point), 2, CANDIDATE_PRIMES, monitor)?;
    let smallest = reductions.iter().min_by_key(|reduction| reduction.field_size()).expect("there are candidates");

    // An addition costs more in higher genus, so fewer are tried.
    let bound = MAX_TORSION_ORDER / point.curve().genus() as u32;
    let Some(n) = smallest.order_up_to(bound, monitor)? else {
        return Ok(None);
    };
    let is_torsion = vanishes(&point.times(n), monitor)?;
    Ok(Some(if is_torsion { Order::Finite(n) } else { Order::Infinite }))
}

fn order_by_height(point: &Point, options: &Options) -> Result<Order> {
    let result = height(point, options)?;
    if let Some(n) = result.torsion_order {
        return Ok(Order::Finite(n));
    }
    if result.height.midpoint() > result.height.radius() {
        return Ok(Order::Infinite);
    }
    Err(Error::limit(format!(
        "the order is undecided: the height is not proved positive, and no order up to {MAX_TORSION_ORDER} is found"
    )))
}
