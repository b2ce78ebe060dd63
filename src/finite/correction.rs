//! Step 3: the fibral divisor Φ with (A + Φ)·Γ = 0 for every component Γ, that is MΦ = −(A·Γ)_Γ.
//!
//! A changes sign under ι, so Φ can be taken to do so too. It is then 0 on every component that ι fixes,
//! and the unknowns are its coefficients on the first sheets of the split lines. The equation for such
//! a sheet Γ is
//!
//! ```text
//! (Γ² − Γ·ιΓ)·Φ_Γ + Σ Φ_Γ′ = −A·Γ,
//! ```
//!
//! where Γ′ runs over the other first sheets that meet Γ; `sheets.rs` numbers them so that no second sheet
//! of another line does. These sheets form a forest, with each listed after its parent.
//! So Gaussian elimination from the last to the first creates no new entries.

use rug::Rational;

use super::fibre::Fibre;

/// The coefficients of Φ, given A·Γ for each component.
pub fn correction(fibre: &Fibre, incidence: &[i64]) -> Vec<Rational> {
    let components = &fibre.components;
    let unknowns: Vec<usize> = (0..components.len()).filter(|c| is_first_sheet(fibre, *c)).collect();

    let mut pivots = Vec::with_capacity(components.len());
    for (c, component) in components.iter().enumerate() {
        pivots.push(Rational::from(component.intersection(c) - component.intersection(component.opposite)));
    }
    let mut right_sides: Vec<Rational> = incidence.iter().map(|a| Rational::from(-a)).collect();

    // From the leaves: Φ_c = (right side − Φ_parent)/pivot, which goes into the parent's equation.
    for &c in unknowns.iter().rev() {
        if let Some(parent) = parent_sheet(fibre, c) {
            let inverse_pivot = pivots[c].clone().recip();
            pivots[parent] -= inverse_pivot;
            let constant_part = right_sides[c].clone() / &pivots[c];
            right_sides[parent] -= constant_part;
        }
    }

    // From the roots: Φ_parent is now known.
    let mut phi = vec![Rational::new(); components.len()];
    for &c in &unknowns {
        let at_parent = parent_sheet(fibre, c).map_or(Rational::new(), |parent| phi[parent].clone());
        phi[c] = (&right_sides[c] - at_parent) / &pivots[c];
        phi[components[c].opposite] = -phi[c].clone();
    }
    phi
}

fn is_first_sheet(fibre: &Fibre, component: usize) -> bool {
    component < fibre.components[component].opposite
}

/// The earlier first sheet that meets this one, if there is one.
fn parent_sheet(fibre: &Fibre, component: usize) -> Option<usize> {
    let mut neighbours = fibre.components[component].meets.keys().copied();
    neighbours.find(|other| *other < component && is_first_sheet(fibre, *other))
}
