//! What each kind of report supplies. The curve and its field are common to all, and are written for it.

use std::fmt::Debug;

use super::{export::Assignments, fields::Fields, option_names::OptionNames, outcome::Outcome, table::Table};
use crate::Curve;

/// The curve that a report is about, and its reader's names for the options.
#[derive(Clone, Debug)]
pub struct Context {
    pub curve: Curve,
    pub names: OptionNames,
}

impl Context {
    /// Whether the base field is larger than Q, so that absolute and relative heights differ.
    pub fn is_over_number_field(&self) -> bool {
        self.curve.field().degree() > 1
    }

    /// What the period of the BSD formula is called.
    pub fn period_name(&self) -> &'static str {
        if self.is_over_number_field() { "global period" } else { "real period" }
    }
}

/// One kind of result, in each form that it is written in.
pub trait Content: Debug + Send + Sync {
    /// Adds rows to the table that opens the text, below the curve, the field and the genus.
    fn heading(&self, context: &Context, rows: &mut Table);

    /// The text below that table. Each of its paragraphs begins with an empty line.
    fn body(&self, context: &Context) -> String;

    /// Adds the JSON fields that follow `curve`, `genus` and `field`.
    fn json(&self, context: &Context, fields: &mut Fields);

    /// Adds the values that an export assigns, after it has defined the curve.
    fn export(&self, context: &Context, values: &mut Assignments);

    /// Whether the result is all that was asked for.
    fn outcome(&self, context: &Context) -> Outcome;
}
