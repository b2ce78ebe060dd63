//! Making the coefficients small, by changes that keep the discriminant. These are only choices.
//!
//! In even degree the covariant quadratic form of the branch points is reduced, after Stoll and Cremona.
//! In odd degree the branch point at infinity stays there, and the others are centred on 0.

use rug::{Integer, Rational};

use super::change::{Change, Moved};
use crate::{Field, arith::zmatrix, curve::Cover, search::Ellipsoid};

/// The sum of the squares of the coefficients.
fn size(model: &Moved) -> Integer {
    model.coefficients().into_iter().map(Integer::square).sum()
}

fn smaller(old: Moved, new: Moved) -> Moved {
    if size(&new) < size(&old) { new } else { old }
}

/// If the branch points cannot be told apart within the limits, the model stays as it is.
pub fn reduce_even_degree(model: Moved) -> Moved {
    let cover = Cover { field: Field::rationals(), branch: model.branch.clone(), genus: model.genus };
    // The two reduced linear forms, as a constant and a coefficient of x, are the new Z and X.
    let forms = Ellipsoid::covariant(&cover, 1).and_then(|ellipsoid| zmatrix::reduce_gram(&ellipsoid.gram));
    let Ok(forms) = forms else { return model };
    let (z, x) = (&forms[0], &forms[1]);
    let reduced = model.by(&Change::of_abscissa([z[0].clone(), -x[0].clone(), -z[1].clone(), x[1].clone()]));
    smaller(model, reduced)
}

/// For a model that is reached from one of odd degree.
pub fn reduce_odd_degree(model: Moved) -> Moved {
    let g = model.genus;
    let mut model = with_old_infinity_at_infinity(model);
    let leading = model.coefficients().remove(2 * g + 1);
    if g == 1 {
        // With F = 4c·x³ + …, the change x = X/c keeps Δ, and gives Weierstrass's form.
        let c: Integer = leading / 4;
        model = model.by(&Change { matrix: [1.into(), 0.into(), 0.into(), c.clone()], scale: c.into() });
    }
    let coefficients = model.coefficients();
    let centre = Rational::from((-coefficients[2 * g].clone(), coefficients[2 * g + 1].clone() * (2 * g + 1)));
    let centred = model.by(&Change::of_abscissa([1.into(), centre.round_ref().into(), 0.into(), 1.into()]));
    // Genus 1 has its usual normal form, whatever its size.
    if g == 1 { centred } else { smaller(model, centred) }
}

fn with_old_infinity_at_infinity(model: Moved) -> Moved {
    let [_, _, gamma, delta] = model.change.matrix.clone();
    if gamma == 0 {
        return model;
    }
    // The old infinity is (X : Z) = (δ : −γ), which becomes the first column of a unimodular matrix.
    let (gcd, s, t) = delta.clone().extended_gcd(gamma.clone(), Integer::new());
    model.by(&Change::of_abscissa([delta / &gcd, t, -gamma / &gcd, s]))
}
