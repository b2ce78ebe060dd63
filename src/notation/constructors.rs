//! The functions of Magma, Sage, GP and Oscar that make a curve.

/// A function that makes a curve, by the arguments that it takes.
#[derive(Clone, Copy, PartialEq)]
pub enum Constructor {
    /// `(f)`, `(f, h)` or `([f, h])`.
    Hyperelliptic,
    /// The genus, and then the same.
    OfGenus,
    /// `(invariants)`, `(K, invariants)`, `(f)` or `(f, h)`.
    Elliptic,
    /// `(invariants)`, `(invariants, K)` or `(f)`.
    Pari,
}

const CONSTRUCTORS: [(&str, Constructor); 6] = [
    ("HyperellipticCurve", Constructor::Hyperelliptic),
    ("HyperellipticCurveOfGenus", Constructor::OfGenus),
    ("EllipticCurve", Constructor::Elliptic),
    ("ellinit", Constructor::Pari),
    ("hyperelliptic_curve", Constructor::Hyperelliptic),
    ("elliptic_curve", Constructor::Elliptic),
];

pub fn constructor_named(name: &str) -> Option<Constructor> {
    CONSTRUCTORS.iter().find(|(known, _)| *known == name).map(|(_, constructor)| *constructor)
}

/// Whether a constructor is Oscar's, whose names have underscores.
pub fn is_oscars(name: &str) -> bool {
    name.contains('_')
}

/// Where a text first calls a constructor.
pub fn first_constructor(text: &str) -> Option<usize> {
    let mut offsets = Vec::new();
    for (name, _) in CONSTRUCTORS {
        let is_called = |offset: &usize| text[offset + name.len()..].trim_start().starts_with('(');
        offsets.extend(text.match_indices(name).map(|(offset, _)| offset).find(is_called));
    }
    offsets.into_iter().min()
}
