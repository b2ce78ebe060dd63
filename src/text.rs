//! Exact numbers in JSON, where they are strings.

use std::{fmt::Display, str::FromStr};

use rug::{Integer, Rational};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de::Error as _};

/// The longest number that is read.
const MAX_LENGTH: usize = 4_000_000;

/// An integer or a fraction that is written as a string.
#[derive(Clone, Debug, PartialEq)]
pub struct Text<T>(pub T);

pub type IntegerText = Text<Integer>;
pub type RationalText = Text<Rational>;

impl<T: Display> Serialize for Text<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(&self.0)
    }
}

impl<'de, T: FromStr> Deserialize<'de> for Text<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let text = String::deserialize(deserializer)?;
        let plain = text.len() <= MAX_LENGTH && text.bytes().all(|b| b.is_ascii_digit() || b == b'-' || b == b'/');
        plain
            .then(|| text.parse().ok())
            .flatten()
            .map(Text)
            .ok_or_else(|| D::Error::custom("expected an exact number in a string"))
    }
}

/// Values that serialise with their numbers as strings.
pub trait AsText {
    fn as_text(&self) -> impl Serialize;
}

impl AsText for Integer {
    fn as_text(&self) -> impl Serialize {
        Text(self)
    }
}

impl AsText for Rational {
    fn as_text(&self) -> impl Serialize {
        Text(self)
    }
}

impl<T: AsText> AsText for Vec<T> {
    fn as_text(&self) -> impl Serialize {
        self.iter().map(T::as_text).collect::<Vec<_>>()
    }
}

impl<T: AsText> AsText for Option<T> {
    fn as_text(&self) -> impl Serialize {
        self.as_ref().map(T::as_text)
    }
}

/// For `#[serde(with = "crate::text")]`.
pub fn serialize<T: AsText, S: Serializer>(value: &T, serializer: S) -> Result<S::Ok, S::Error> {
    value.as_text().serialize(serializer)
}

/// The reverse of [`AsText`].
pub trait FromText: Sized {
    type Text: for<'de> Deserialize<'de>;
    fn from_text(text: Self::Text) -> Self;
}

impl FromText for Integer {
    type Text = IntegerText;
    fn from_text(text: Self::Text) -> Self {
        text.0
    }
}

impl FromText for Rational {
    type Text = RationalText;
    fn from_text(text: Self::Text) -> Self {
        text.0
    }
}

impl<T: FromText> FromText for Vec<T> {
    type Text = Vec<T::Text>;
    fn from_text(text: Self::Text) -> Self {
        text.into_iter().map(T::from_text).collect()
    }
}

impl<T: FromText> FromText for Option<T> {
    type Text = Option<T::Text>;
    fn from_text(text: Self::Text) -> Self {
        text.map(T::from_text)
    }
}

pub fn deserialize<'de, T: FromText, D: Deserializer<'de>>(deserializer: D) -> Result<T, D::Error> {
    T::Text::deserialize(deserializer).map(T::from_text)
}
