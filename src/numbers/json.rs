//! Fields, elements, curves and points in JSON, as the text that they print and read back.
//!
//! Reading goes through the ordinary parsers, so it makes the same checks and has the same limits.

use serde::{Deserialize, Deserializer, Serialize, Serializer, de::Error as _};

use super::element::FieldElement;
use crate::{Curve, Field, Point};

/// As a string: `"Q"` or `"a^2 - 5"`.
impl Serialize for Field {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl<'de> Deserialize<'de> for Field {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer)?.parse().map_err(D::Error::custom)
    }
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct ElementText {
    field: Field,
    value: String,
}

/// As `{"field": "a^2 - 5", "value": "a + 1"}`.
impl Serialize for FieldElement {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        ElementText { field: self.field().clone(), value: self.to_string() }.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for FieldElement {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let text = ElementText::deserialize(deserializer)?;
        Self::parse(&text.field, &text.value).map_err(D::Error::custom)
    }
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct CurveText {
    field: Field,
    equation: String,
}

/// As `{"field": "Q", "equation": "y^2 = x^5 + 1"}`.
impl Serialize for Curve {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        CurveText { field: self.field().clone(), equation: self.to_string() }.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Curve {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let text = CurveText::deserialize(deserializer)?;
        Self::parse(&text.field, &text.equation).map_err(D::Error::custom)
    }
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct PointText {
    curve: Curve,
    divisor: String,
}

/// As `{"curve": {…}, "divisor": "2*(0, 1)"}`.
///
/// ```
/// let point = hhcert::Point::parse(&"y^2 = x^5 + 1".parse()?, "2*(0, 1)")?;
/// let json = serde_json::to_string(&point).unwrap();
/// assert_eq!(serde_json::from_str::<hhcert::Point>(&json).unwrap(), point);
/// # Ok::<(), hhcert::Error>(())
/// ```
impl Serialize for Point {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        PointText { curve: self.curve().clone(), divisor: self.to_string() }.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Point {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let text = PointText::deserialize(deserializer)?;
        Self::parse(&text.curve, &text.divisor).map_err(D::Error::custom)
    }
}
