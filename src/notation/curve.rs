//! A curve, from any of the four kinds of text: code, a sentence, a line of a table, or a formula.

use std::str::FromStr;

use super::{
    equation::bare_curve,
    parser::parse,
    scope::Scope,
    script::{has_constructor, script_curve},
    sentence::{is_sentence, sentence_curve},
    source::Source,
    statements::without_comments,
    table::curve_column,
};
use crate::{Curve, Error, Field, Result};

/// A curve over Q, as [`Curve::parse`] reads it.
impl FromStr for Curve {
    type Err = Error;
    fn from_str(text: &str) -> Result<Self> {
        Self::parse(&Field::rationals(), text)
    }
}

impl Curve {
    /// Reads a curve over a field whose generator is written `a`: an equation, `f`, `[f, h]`, five
    /// a-invariants, or what Magma, Sage and LMFDB print. Text that is not understood is refused.
    ///
    /// ```
    /// let curve = hhcert::Curve::parse(&"a^2 - 5".parse()?, "y² = x⁵ + a")?;
    /// assert_eq!(curve.to_string(), "y^2 = x^5 + a");
    /// # Ok::<(), hhcert::Error>(())
    /// ```
    pub fn parse(field: &Field, text: &str) -> Result<Self> {
        let source = Source::new(text)?;
        if has_constructor(text) {
            let code = without_comments(text);
            if has_constructor(&code) {
                return script_curve(Source::new(&code)?, field);
            }
        }
        if is_sentence(source) {
            return sentence_curve(source, field, source.whole());
        }
        let range = curve_column(source)?.unwrap_or(source.whole());
        bare_curve(source, &Scope::new(field), &parse(source, range)?)
    }
}
