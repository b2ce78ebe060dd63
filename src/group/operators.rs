//! `+`, `-` and `*` on points. They act on the formal sums, so they are exact and cost nothing.

use std::{
    iter::Sum,
    ops::{Add, AddAssign, Mul, MulAssign, Neg, Sub, SubAssign},
};

use rug::Integer;

use crate::Point;

fn sum(p: &Point, q: &Point) -> Point {
    match p.plus(q) {
        Ok(sum) => sum,
        Err(error) => panic!("{error}: {:?} and {:?}", p.curve(), q.curve()),
    }
}

fn difference(p: &Point, q: &Point) -> Point {
    sum(p, &q.times(-1))
}

/// An operator and its assigning form, for each side by value or by reference.
macro_rules! between_points {
    ($Operator:ident, $operate:ident, $Assign:ident, $assign:ident, $function:ident) => {
        between_points!(@operator $Operator, $operate, $function, Point, Point);
        between_points!(@operator $Operator, $operate, $function, Point, &Point);
        between_points!(@operator $Operator, $operate, $function, &Point, Point);
        between_points!(@operator $Operator, $operate, $function, &Point, &Point);
        between_points!(@assign $Assign, $assign, $function, Point);
        between_points!(@assign $Assign, $assign, $function, &Point);
    };
    (@operator $Operator:ident, $operate:ident, $function:ident, $Left:ty, $Right:ty) => {
        /// Panics if the points are on different curves. [`Point::plus`] returns an error instead.
        impl $Operator<$Right> for $Left {
            type Output = Point;
            fn $operate(self, other: $Right) -> Point {
                $function(&self, &other)
            }
        }
    };
    (@assign $Assign:ident, $assign:ident, $function:ident, $Right:ty) => {
        /// Panics if the points are on different curves. [`Point::plus`] returns an error instead.
        impl $Assign<$Right> for Point {
            fn $assign(&mut self, other: $Right) {
                *self = $function(self, &other);
            }
        }
    };
}

between_points!(Add, add, AddAssign, add_assign, sum);
between_points!(Sub, sub, SubAssign, sub_assign, difference);

impl Neg for &Point {
    type Output = Point;
    fn neg(self) -> Point {
        self.times(-1)
    }
}

impl Neg for Point {
    type Output = Point;
    fn neg(self) -> Point {
        self.times(-1)
    }
}

impl<N: Into<Integer>> Mul<N> for &Point {
    type Output = Point;
    fn mul(self, n: N) -> Point {
        self.times(n)
    }
}

impl<N: Into<Integer>> Mul<N> for Point {
    type Output = Point;
    fn mul(self, n: N) -> Point {
        self.times(n)
    }
}

impl<N: Into<Integer>> MulAssign<N> for Point {
    fn mul_assign(&mut self, n: N) {
        *self = self.times(n);
    }
}

/// n·P, with the integer on the left.
macro_rules! integer_times_point {
    ($($N:ty),*) => {$(
        impl Mul<&Point> for $N {
            type Output = Point;
            fn mul(self, point: &Point) -> Point {
                point.times(self)
            }
        }

        impl Mul<Point> for $N {
            type Output = Point;
            fn mul(self, point: Point) -> Point {
                point.times(self)
            }
        }
    )*};
}

integer_times_point!(i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize, Integer, &Integer);

/// The sum is `None` if there are no points, since no curve is known then. Panics as `+` does.
///
/// ```
/// use hhcert::{Curve, Point};
/// let curve: Curve = "y^2 = x^3 + 1".parse()?;
/// let points = [Point::parse(&curve, "(2, 3)")?, Point::parse(&curve, "(0, 1)")?];
/// let sum: Option<Point> = points.iter().sum();
/// assert_eq!(sum, Some(Point::parse(&curve, "(-1, 0)")?));
/// # Ok::<(), hhcert::Error>(())
/// ```
impl<'a> Sum<&'a Point> for Option<Point> {
    fn sum<I: Iterator<Item = &'a Point>>(points: I) -> Self {
        points.cloned().sum()
    }
}

/// The sum is `None` if there are no points, since no curve is known then. Panics as `+` does.
impl Sum<Point> for Option<Point> {
    fn sum<I: Iterator<Item = Point>>(points: I) -> Self {
        points.reduce(Add::add)
    }
}
