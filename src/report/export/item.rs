//! The values that can be exported, in no particular language.

use crate::{Ball, ComplexBall, Point};

/// The least precision of an exported field of reals: the default of both hhcert and Magma.
const MIN_DIGITS: usize = 30;

/// One value.
pub enum Item {
    /// An integer or a fraction, which all the languages write alike.
    Exact(String),
    Real(Ball),
    Complex(ComplexBall),
    List(Vec<Item>),
    Matrix(Vec<Vec<Item>>),
    /// Words, on one line.
    Text(String),
    /// A list of such lines, which LaTeX sets as prose.
    Sentences(Vec<String>),
}

impl Item {
    pub fn exact(number: &impl ToString) -> Self {
        Self::Exact(number.to_string())
    }

    pub fn real(ball: &Ball) -> Self {
        Self::Real(ball.clone())
    }

    pub fn complex(ball: &ComplexBall) -> Self {
        Self::Complex(ball.clone())
    }

    /// 1 or 0, which every language reads.
    pub fn flag(is_true: bool) -> Self {
        Self::exact(&u8::from(is_true))
    }

    /// Points, as the text that hhcert reads back.
    pub fn points(points: &[Point]) -> Self {
        Self::list(points, |point| Self::Text(point.to_string()))
    }

    /// The list of `item` of each entry.
    pub fn list<T>(entries: &[T], item: fn(&T) -> Self) -> Self {
        Self::List(entries.iter().map(item).collect())
    }

    /// The matrix of `item` of each entry.
    pub fn matrix<T>(rows: &[Vec<T>], item: fn(&T) -> Self) -> Self {
        Self::Matrix(rows.iter().map(|row| row.iter().map(item).collect()).collect())
    }

    /// The largest radius of a real or imaginary part anywhere in the value, unless it has no ball.
    pub fn largest_radius(&self) -> Option<String> {
        let widest = self.balls().into_iter().max_by_key(|ball| ball.radius())?;
        Some(widest.radius_text())
    }

    fn balls(&self) -> Vec<&Ball> {
        match self {
            Self::Exact(_) | Self::Text(_) | Self::Sentences(_) => Vec::new(),
            Self::Real(ball) => vec![ball],
            Self::Complex(z) => vec![&z.re, &z.im],
            Self::List(entries) => entries.iter().flat_map(Self::balls).collect(),
            Self::Matrix(rows) => rows.iter().flatten().flat_map(Self::balls).collect(),
        }
    }
}

/// A value with the name of its variable.
pub struct Assignment {
    pub name: String,
    pub item: Item,
}

/// All that a report exports, in order.
#[derive(Default)]
pub struct Assignments(Vec<Assignment>);

impl Assignments {
    pub fn add(&mut self, name: impl Into<String>, item: Item) {
        self.0.push(Assignment { name: name.into(), item });
    }

    pub fn all(&self) -> &[Assignment] {
        &self.0
    }

    /// A number of significant digits that is enough for every midpoint.
    pub fn digits(&self) -> usize {
        let mut digits = MIN_DIGITS;
        for assignment in &self.0 {
            for ball in assignment.item.balls() {
                digits = digits.max(ball.midpoint_text().len());
            }
        }
        digits
    }
}

/// Each entry as `write` gives it, with the separator between them.
pub fn joined<T>(entries: &[T], separator: &str, write: impl Fn(&T) -> String) -> String {
    let texts: Vec<String> = entries.iter().map(write).collect();
    texts.join(separator)
}

/// A string literal, which is the same in GP, Sage and Magma.
pub fn quoted(text: &str) -> String {
    let escaped = text.replace('\\', "\\\\").replace('"', "\\\"").replace(char::is_control, " ");
    format!("\"{escaped}\"")
}

/// A list of string literals, which is also the same in those three.
pub fn quoted_list(texts: &[String]) -> String {
    format!("[{}]", joined(texts, ", ", |text| quoted(text)))
}
