//! The commands that a batch can run.

use clap::ValueEnum;

// These names are a part of the fingerprints.
#[derive(Clone, Copy, Debug, ValueEnum)]
pub enum Task {
    Height,
    Regulator,
    Torsion,
    Points,
    Generators,
    Lfunction,
    Bsd,
    Prove,
    Verify,
    Local,
    Periods,
}

/// A column of CSV, and where its value is in a row's JSON.
pub struct Column {
    pub name: &'static str,
    pub path: &'static str,
}

const fn column(name: &'static str, path: &'static str) -> Column {
    Column { name, path }
}

const BSD_COLUMNS: [Column; 12] = [
    column("conductor", "/conductor"),
    column("rank", "/rank_at_least"),
    column("analytic_rank", "/analytic_rank"),
    column("torsion", "/torsion/invariants"),
    column("regulator", "/relative_regulator/mid"),
    column("period", "/bsd/real_period/mid"),
    column("tamagawa_product", "/bsd/tamagawa_product"),
    column("leading_coefficient", "/leading_coefficient/mid"),
    column("leading_coefficient_radius", "/leading_coefficient/rad"),
    column("sha", "/sha"),
    column("saturated", "/saturated"),
    column("generators", "/generators"),
];

impl Task {
    /// The columns that take the place of the main value, if the task has a table of its own.
    pub fn table(self) -> Option<&'static [Column]> {
        matches!(self, Self::Bsd).then_some(&BSD_COLUMNS)
    }

    /// Where the value for a line of CSV is in a row's JSON. The first of these that exists is taken, even if null.
    pub fn main_value_paths(self) -> &'static [&'static str] {
        match self {
            Self::Height => &["/height"],
            Self::Regulator | Self::Generators => &["/regulator"],
            Self::Torsion => &["/torsion/order"],
            Self::Lfunction => &["/leading_coefficient"],
            Self::Bsd => &["/sha"],
            Self::Points => &["/count"],
            Self::Prove | Self::Verify => &["/bsd/quotient", "/regulator"],
            Self::Local => &["/conductor", "/primes/0/conductor_exponent"],
            Self::Periods => &["/real_period"],
        }
    }
}
