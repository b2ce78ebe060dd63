//! Steps 3 and 4: the local height of D = (u, v) from the self-intersection of A = D − ιD on a model.
//!
//! With d the degree of D and c = −min v(coefficients of u), "Intersection numbers" in `docs/models.md`
//! gives (D·D) + (D·ιD) and (D·ιD) from the valuations of two norms, and λ(D) from those.

use rug::Rational;

use super::{
    correction::correction,
    fibre::Fibre,
    model::{Contact, Model, Sheet},
};
use crate::{curve::Mumford, field::Element};

/// The norms from a divisor down to K of the two local equations that its height needs.
pub struct Norms {
    /// The degree d of the divisor.
    degree: i64,
    /// Of u′, which is disc u up to sign.
    pub discriminant: Element,
    /// Of 4F, which is Res(u, 4F).
    pub resultant: Element,
}

impl Norms {
    pub fn new(divisor: &Mumford) -> Self {
        let Mumford { u, v } = divisor;
        let discriminant = u.product_over_roots(&u.derivative());
        // On the divisor, 4F = (2v)².
        let norm_of_twice_v = u.product_over_roots(&v.scale(&2.into()));
        Self { degree: u.degree() as i64, discriminant, resultant: norm_of_twice_v.pow(2) }
    }
}

/// λ(D), in units of the logarithm of the residue field's size, for the sum D
/// of the model's divisors with the indices `parts`. `norms` are those of D.
pub fn height_on_model(model: &Model, fibre: &Fibre, parts: &[usize], norms: &Norms) -> Rational {
    let discriminant_valuation = valuation(model, &norms.discriminant);
    let resultant_valuation = valuation(model, &norms.resultant);
    let valuation_of_two = valuation(model, &2.into());
    let g = model.genus as i64;
    let d = norms.degree;
    let gauss_order: i64 = parts.iter().map(|part| model.lines[0].vanishing[*part].order).sum();
    let c = -gauss_order;
    let contacts: Vec<&Contact> = model.contacts.iter().filter(|contact| parts.contains(&contact.divisor)).collect();

    // (D·D) + (D·ιD) = v(disc u) + 2dc − Σ mᵢ²
    let on_base = discriminant_valuation + 2 * d * c - sum_of_squared_multiplicities(model, parts);

    // (D·ιD) = v(Res(u, 4F))/2 − d·v(2) + (g + 1)c − Σ κ_L (D·L)
    let on_first_model = resultant_valuation / 2 - d * valuation_of_two + (g + 1) * c;
    let with_opposite = on_first_model - sum_of_kappas(model, &contacts);

    // A·A = 2(D·D) − 2(D·ιD)
    let with_itself = on_base - with_opposite;
    let horizontal = 2 * with_itself - 2 * with_opposite;

    // Φ·A
    let incidence = incidence(fibre, &contacts);
    let phi = correction(fibre, &incidence);
    let mut vertical = Rational::new();
    for (coefficient, number) in phi.iter().zip(&incidence) {
        vertical += coefficient.clone() * number;
    }

    // λ(D) = v(disc u)/2 − v(Res(u, 4F))/2 − (A·A + Φ·A)/4
    let from_norms = Rational::from((discriminant_valuation - resultant_valuation, 2));
    let self_pairing = vertical + horizontal;
    from_norms - self_pairing / 4
}

fn valuation(model: &Model, x: &Element) -> i64 {
    model.prime.valuation(x).expect("the divisor is reduced and avoids the branch points")
}

/// Σ mᵢ², where mᵢ is the multiplicity of D at the i-th geometric blow-up.
fn sum_of_squared_multiplicities(model: &Model, parts: &[usize]) -> i64 {
    let mut sum = 0;
    for line in model.exceptional_lines() {
        let m: i64 = parts.iter().map(|part| line.vanishing[*part].multiplicity_at_centre).sum();
        sum += line.degree as i64 * m * m;
    }
    sum
}

/// Σ κ_L (D·L), from the points where D meets the lines.
fn sum_of_kappas(model: &Model, contacts: &[&Contact]) -> i64 {
    contacts.iter().map(|contact| model.lines[contact.line].normalisation.kappa * contact.degree as i64).sum()
}

/// A·Γ for each component Γ, from the points where D meets the lines.
fn incidence(fibre: &Fibre, contacts: &[&Contact]) -> Vec<i64> {
    let mut incidence = vec![0; fibre.components.len()];
    for contact in contacts {
        let known_sheet = fibre.above[contact.line];
        let mut component = match contact.sheet {
            Sheet::Known => known_sheet,
            Sheet::Opposite => fibre.components[known_sheet].opposite,
            // D and ιD meet each component equally often.
            Sheet::Indistinct => continue,
        };
        // Frobenius carries one geometric point of the contact to the others.
        for _ in 0..contact.degree {
            incidence[component] += 1;
            incidence[fibre.components[component].opposite] -= 1;
            component = fibre.components[component].frobenius;
        }
    }
    incidence
}
