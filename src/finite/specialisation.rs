//! How the divisors of degree d over Q_p can meet a regular model, and what each way costs in height.
//!
//! Let U be the primitive form of a divisor D, with multiplicity mᵢ at the i-th geometric blow-up. By
//! "The finite places" in `docs/height-bound.md`, the local height is at least −log p times
//!
//! loss = d·(k₀ + v(2)) + Σ (kᵢ·mᵢ − mᵢ²/2) + Φ·A/4.
//!
//! Both the mᵢ and A·Γ are linear in the numbers D·Γ, of which there are finitely many choices.

use rug::{Integer, Rational};

use super::{correction::correction, fibre::Fibre, model::Model};

/// Losses are rounded up to multiples of 1 over this.
pub const LOSS_UNITS: i64 = 1 << 16;
/// A model with more sites, or whose list would hold more numbers, is left to the crude bound.
const MAX_SITES: usize = 400;
const MAX_NUMBERS: usize = 4_000_000;

/// The divisors with the same intersection numbers on the base.
#[derive(Clone)]
pub struct Specialisation {
    /// The order of U along each line.
    pub orders: Vec<i64>,
    /// The greatest loss of such a divisor, in units of 1/[`LOSS_UNITS`].
    pub loss: i64,
}

/// The least divisor through the components above one line: it meets each of one orbit of them once.
struct Site {
    degree: usize,
    /// Its multiplicity at the centre of each line.
    multiplicities: Vec<i64>,
    /// A·Γ for each component Γ.
    incidence: Vec<i64>,
}

impl Site {
    fn new(model: &Model, fibre: &Fibre, index: usize) -> Self {
        let first = fibre.above[index];
        let mut incidence = vec![0; fibre.components.len()];
        let mut degree = 0;
        let mut component = first;
        while degree == 0 || component != first {
            incidence[component] += 1;
            incidence[fibre.components[component].opposite] -= 1;
            degree += fibre.components[component].multiplicity;
            component = fibre.components[component].frobenius;
        }

        // D·L is the multiplicity at the centre of L, less those at the later centres on L.
        let lines = &model.lines;
        let mut multiplicities = vec![0; lines.len()];
        multiplicities[index] = degree / (lines[index].multiplicity * lines[index].degree as i64);
        for (later, line) in lines.iter().enumerate().rev() {
            for &earlier in &line.centre {
                multiplicities[earlier] += multiplicities[later] * (line.degree / lines[earlier].degree) as i64;
            }
        }
        Self { degree: degree as usize, multiplicities, incidence }
    }
}

/// The list in the making.
struct Enumeration<'a> {
    model: &'a Model,
    sites: Vec<Site>,
    /// |Φ·A|/4 between two sites, in loss units. The absolute value allows for either sheet.
    energies: Vec<Vec<i64>>,
    /// The sites that make up the divisor so far, with repetition.
    chosen: Vec<usize>,
    found: Vec<Specialisation>,
}

/// Every way for a divisor of this degree to meet the model, unless there are too many.
pub fn specialisations(model: &Model, fibre: &Fibre, degree: usize) -> Option<Vec<Specialisation>> {
    let is_small = |index: &usize| model.lines[*index].multiplicity as usize * model.lines[*index].degree <= degree;
    let lines: Vec<usize> = (0..model.lines.len()).filter(is_small).collect();
    if lines.len() > MAX_SITES {
        return None;
    }
    let sites: Vec<Site> = lines.into_iter().map(|index| Site::new(model, fibre, index)).collect();
    let mut energies = Vec::new();
    for site in &sites {
        let phi = correction(fibre, &site.incidence);
        energies.push(sites.iter().map(|other| quarter_energy(&phi, &other.incidence)).collect::<Option<_>>()?);
    }
    let mut enumeration = Enumeration { model, sites, energies, chosen: Vec::new(), found: Vec::new() };
    enumeration.complete(0, degree)?;
    Some(enumeration.found)
}

fn quarter_energy(phi: &[Rational], incidence: &[i64]) -> Option<i64> {
    let terms = phi.iter().zip(incidence).filter(|(_, number)| **number != 0);
    let energy: Rational = terms.map(|(coefficient, number)| coefficient.clone() * number).sum();
    let in_units: Rational = energy.abs() * LOSS_UNITS / 4;
    Integer::from(in_units.ceil_ref()).to_i64()
}

impl Enumeration<'_> {
    /// Adds sites from `first` on, in every way that makes up the missing degree.
    fn complete(&mut self, first: usize, missing: usize) -> Option<()> {
        if missing == 0 {
            self.found.push(self.specialisation());
            return (self.found.len() * self.model.lines.len() <= MAX_NUMBERS).then_some(());
        }
        for site in first..self.sites.len() {
            if let Some(rest) = missing.checked_sub(self.sites[site].degree) {
                self.chosen.push(site);
                self.complete(site, rest)?;
                self.chosen.pop();
            }
        }
        Some(())
    }

    fn specialisation(&self) -> Specialisation {
        let lines = &self.model.lines;
        let degree: usize = self.chosen.iter().map(|site| self.sites[*site].degree).sum();
        let valuation_of_two = i64::from(*self.model.prime.p() == 2);

        // d·(k₀ + v(2))
        let mut loss = degree as i64 * (lines[0].k + valuation_of_two) * LOSS_UNITS;

        // Σ (kᵢ·mᵢ − mᵢ²/2)
        let mut orders = vec![0; lines.len()];
        for (index, line) in lines.iter().enumerate().skip(1) {
            let m: i64 = self.chosen.iter().map(|site| self.sites[*site].multiplicities[index]).sum();
            loss += line.degree as i64 * (2 * line.k * m - m * m) * (LOSS_UNITS / 2);
            orders[index] = m + line.centre.iter().map(|earlier| orders[*earlier]).sum::<i64>();
        }

        // Φ·A/4
        for site in &self.chosen {
            loss += self.chosen.iter().map(|other| self.energies[*site][*other]).sum::<i64>();
        }
        Specialisation { orders, loss }
    }
}
