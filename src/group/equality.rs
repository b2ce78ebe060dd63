//! Equality of divisor classes: P = Q when P − Q is 0.
//!
//! Comparing reduced divisors would not do. In even degree a class of degree g + 1 has a whole pencil
//! of them, and a huge multiple has none that can be written down.

use super::{
    order::{Order, order_by_reduction},
    vanishing::vanishes,
};
use crate::{Point, Result, monitor::Monitor};

/// From this many bits on, a common factor of the multiplicities is compared with an order, which
/// costs less than multiplying by it.
const LARGE_CONTENT_BITS: u32 = 8;

impl Point {
    /// Whether the point is 0 in the Jacobian. Both answers are proved, and a huge multiple costs only
    /// in proportion to its digits.
    ///
    /// It fails with [`ErrorKind::Limit`](crate::ErrorKind::Limit) in one case: the sum is 0 modulo
    /// eight large primes, but its exact partial sums are past the limit on size. A true relation does
    /// that only in odd genus and even degree, with large multiples of divisors of even degree alone,
    /// on a curve where no rational point is at hand.
    ///
    /// ```
    /// let point = hhcert::Point::parse(&"y^2 = x^5 + 1".parse()?, "(0, 1)")?;
    /// assert!(!point.is_zero()? && point.times(5).is_zero()?);
    /// # Ok::<(), hhcert::Error>(())
    /// ```
    pub fn is_zero(&self) -> Result<bool> {
        let monitor = Monitor::default();
        let content = self.content();
        if content.significant_bits() >= LARGE_CONTENT_BITS {
            match order_by_reduction(&self.primitive_part(), &monitor) {
                Ok(Some(Order::Finite(n))) => return Ok(content.is_divisible_u(n)),
                Ok(Some(Order::Infinite)) => return Ok(false),
                Ok(None) | Err(_) => {}
            }
        }
        vanishes(self, &monitor)
    }

    /// Whether two points are the same divisor class. It is the form of `==` that cannot panic: it
    /// fails if the curves differ, and where [`Point::is_zero`] does.
    ///
    /// ```
    /// let curve: hhcert::Curve = "y^2 + y = x^3 - x".parse()?;
    /// let p = hhcert::Point::parse(&curve, "(0, 0)")?;
    /// let q = hhcert::Point::parse(&curve, "(1, 0)")?;
    /// assert!(p.times(2).equals(&q)?);
    /// assert!(!p.times(u128::MAX).equals(&q)?);
    /// # Ok::<(), hhcert::Error>(())
    /// ```
    pub fn equals(&self, other: &Self) -> Result<bool> {
        self.plus(&other.times(-1))?.is_zero()
    }
}

/// Equality of divisor classes. Points on different curves are unequal, and half of a class equals no
/// whole one. Rather than guess, it panics in the one case that [`Point::is_zero`] cannot decide.
impl PartialEq for Point {
    fn eq(&self, other: &Self) -> bool {
        if self.curve() != other.curve() {
            return false;
        }
        match self.equals(other) {
            Ok(answer) => answer,
            Err(error) => panic!("{error}"),
        }
    }
}

impl Eq for Point {}
