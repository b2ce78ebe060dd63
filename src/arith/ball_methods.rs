//! Patterns for the methods of real and complex balls that are one call of Arb each.
//!
//! `binary!(add => arb_add)` defines `x.add(&y, prec)` as `arb_add(result, x, y, prec)`.

/// Methods `x.name(prec)`.
macro_rules! unary {
    ($($name:ident => $function:ident),*) => {$(
        pub fn $name(&self, prec: Precision) -> Self {
            Self::with(|result| unsafe { $function(result, &self.0, prec) })
        }
    )*};
}

/// Methods `x.name(&y, prec)`.
macro_rules! binary {
    ($($name:ident => $function:ident),*) => {$(
        pub fn $name(&self, other: &Self, prec: Precision) -> Self {
            Self::with(|result| unsafe { $function(result, &self.0, &other.0, prec) })
        }
    )*};
}

/// Methods `x.name()` that answer yes or no.
macro_rules! predicate {
    ($($name:ident => $function:ident),*) => {$(
        pub fn $name(&self) -> bool {
            unsafe { $function(&self.0) != 0 }
        }
    )*};
}

pub(super) use {binary, predicate, unary};
