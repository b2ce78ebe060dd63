//! `+`, `-`, `*` and `/` on field elements, with integers and fractions on either side.

use std::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Sub, SubAssign};

use rug::{Integer, Rational};

use super::element::FieldElement;
use crate::Field;

/// The field of a result: that of either operand which holds both, and Q only if there is no other.
fn common_field<'a>(x: &'a FieldElement, y: &'a FieldElement) -> &'a Field {
    if y.lies_in(&x.field) && !x.field.is_plain() {
        return &x.field;
    }
    assert!(x.lies_in(&y.field), "the numbers are in different fields: {:?} and {:?}", x.field, y.field);
    &y.field
}

fn sum(x: &FieldElement, y: &FieldElement) -> FieldElement {
    FieldElement::of(common_field(x, y), &x.value + &y.value)
}

fn difference(x: &FieldElement, y: &FieldElement) -> FieldElement {
    FieldElement::of(common_field(x, y), &x.value - &y.value)
}

fn product(x: &FieldElement, y: &FieldElement) -> FieldElement {
    FieldElement::of(common_field(x, y), &x.value * &y.value)
}

fn quotient(x: &FieldElement, y: &FieldElement) -> FieldElement {
    product(x, &y.inverse().expect("division by zero"))
}

/// An operator and its assigning form, for every pair of types of which one is a field element.
macro_rules! operator {
    ($Operator:ident, $operate:ident, $Assign:ident, $assign:ident, $function:ident) => {
        impl<T: Into<FieldElement>> $Operator<T> for FieldElement {
            type Output = FieldElement;
            fn $operate(self, other: T) -> FieldElement {
                $function(&self, &other.into())
            }
        }

        impl<T: Into<FieldElement>> $Operator<T> for &FieldElement {
            type Output = FieldElement;
            fn $operate(self, other: T) -> FieldElement {
                $function(self, &other.into())
            }
        }

        impl<T: Into<FieldElement>> $Assign<T> for FieldElement {
            fn $assign(&mut self, other: T) {
                *self = $function(self, &other.into());
            }
        }

        operator!(@left $Operator, $operate, $function: i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize);
        operator!(@left $Operator, $operate, $function: Integer, &Integer, Rational, &Rational);
    };
    (@left $Operator:ident, $operate:ident, $function:ident: $($Q:ty),*) => {$(
        impl $Operator<FieldElement> for $Q {
            type Output = FieldElement;
            fn $operate(self, other: FieldElement) -> FieldElement {
                $function(&self.into(), &other)
            }
        }

        impl $Operator<&FieldElement> for $Q {
            type Output = FieldElement;
            fn $operate(self, other: &FieldElement) -> FieldElement {
                $function(&self.into(), other)
            }
        }
    )*};
}

operator!(Add, add, AddAssign, add_assign, sum);
operator!(Sub, sub, SubAssign, sub_assign, difference);
operator!(Mul, mul, MulAssign, mul_assign, product);
operator!(Div, div, DivAssign, div_assign, quotient);

impl Neg for &FieldElement {
    type Output = FieldElement;
    fn neg(self) -> FieldElement {
        FieldElement::of(&self.field, -&self.value)
    }
}

impl Neg for FieldElement {
    type Output = FieldElement;
    fn neg(self) -> FieldElement {
        -&self
    }
}
