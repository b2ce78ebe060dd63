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
    Prove,
    Verify,
    Local,
    Periods,
}

impl Task {
    /// Where the value for a line of CSV is in a row's JSON. The first of these that exists is taken, even if null.
    pub fn main_value_paths(self) -> &'static [&'static str] {
        match self {
            Self::Height => &["/height"],
            Self::Regulator | Self::Generators => &["/regulator"],
            Self::Torsion => &["/torsion/order"],
            Self::Points => &["/count"],
            Self::Prove | Self::Verify => &["/bsd/quotient", "/regulator"],
            Self::Local => &["/conductor", "/primes/0/conductor_exponent"],
            Self::Periods => &["/real_period"],
        }
    }
}
