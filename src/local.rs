//! The local invariants of a curve, as the library returns them.
//!
//! Each is read from one regular model at the prime: the conductor exponent and the Néron index from its
//! blow-ups, the component group from its intersection matrix, and the Euler factor from its special fibre.
//! The conductor is the product of the primes to their exponents. `docs/models.md` has the formulas.

use rayon::prelude::*;
use rug::{Integer, ops::Pow};
use serde::{Deserialize, Serialize};

use crate::{
    Curve, Error, Options, Result,
    arith::is_prime,
    finite::{EulerFactor, Fibre, Reduction, bad_primes, distinct_primes_above},
    limits::MAX_PRIME_BITS,
    minimal::MinimalModel,
    monitor::{Monitor, Stage},
};

/// A geometric component of a special fibre.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Component {
    /// The multiplicity in the fibre.
    pub multiplicity: i64,
    /// The genus of the normalisation.
    pub genus: usize,
    /// The arithmetic genus, which is larger if the component is singular.
    pub arithmetic_genus: i64,
    /// The index of the component's image under Frobenius.
    pub frobenius: usize,
}

/// A regular model at one prime, not necessarily minimal, and the invariants read from it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct LocalData {
    /// The rational prime below.
    #[serde(with = "crate::text")]
    pub p: Integer,
    /// The prime ideal: `p` or `(p, generator)`.
    pub prime: String,
    /// The ramification index over p.
    pub ramification_index: i64,
    /// The degree of the residue field over F_p.
    pub residue_degree: usize,
    /// The exponent in the conductor of the Jacobian.
    pub conductor_exponent: u64,
    /// The wild part of that exponent.
    pub wild_exponent: u64,
    /// The dimension of the abelian part of the Jacobian's reduction.
    pub abelian_rank: usize,
    /// The dimension of its toric part.
    pub toric_rank: usize,
    /// The number of rational components of the Néron model.
    #[serde(with = "crate::text")]
    pub tamagawa: Integer,
    /// The invariant factors above 1 of the geometric component group, each dividing the next.
    #[serde(with = "crate::text")]
    pub component_group: Vec<Integer>,
    /// The ascending coefficients of the Euler factor, unless counting them costs too much.
    #[serde(with = "crate::text")]
    pub euler_factor: Option<Vec<Integer>>,
    /// Why there is no Euler factor.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub euler_factor_omitted: Option<String>,
    /// The k for which πᵏ times the wedge of the forms xʲ dx/(2y + h) is a Néron form.
    pub neron_index: i64,
    /// Whether the completion has no divisor of degree g − 1.
    pub deficient: bool,
    /// The geometric components of the special fibre.
    pub components: Vec<Component>,
    /// Their intersection numbers.
    pub intersection_matrix: Vec<Vec<i64>>,
}

/// The conductor, and the data at each prime where the curve has bad reduction.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct BadReduction {
    /// The conductor of the Jacobian; over a number field, its norm.
    #[serde(with = "crate::text")]
    pub conductor: Integer,
    /// The bad primes, by ascending p. A curve can be bad where its Jacobian is good.
    pub primes: Vec<LocalData>,
    /// A minimal equation, over Q.
    #[serde(default)]
    pub minimal_model: Option<MinimalModel>,
}

/// The local data at each prime above the rational prime `p`, good or bad.
///
/// ```
/// let curve: hhcert::Curve = "[0, -1, 1, -10, -20]".parse()?;
/// let data = &hhcert::local_data(&curve, &11.into(), &Default::default())?[0];
/// assert_eq!((data.conductor_exponent, data.tamagawa.to_u32()), (1, Some(5)));
/// # Ok::<(), hhcert::Error>(())
/// ```
pub fn local_data(curve: &Curve, p: &Integer, options: &Options) -> Result<Vec<LocalData>> {
    options.check()?;
    if p.significant_bits() > MAX_PRIME_BITS {
        return Err(Error::limit(format!("the prime is past the limit of {MAX_PRIME_BITS} bits")));
    }
    if !is_prime(p) {
        return Err(Error::input(format!("{p} is not a prime")));
    }
    let mut data = Vec::new();
    for reduction in reductions(curve, std::slice::from_ref(p), &options.monitor)? {
        data.push(report(curve, &reduction, options)?);
    }
    Ok(data)
}

/// The conductor and the local data at every bad prime. This factors the discriminant.
///
/// ```
/// let curve: hhcert::Curve = "y^2 + (x^3 + 1)*y = x^2 + x".parse()?;
/// assert_eq!(hhcert::bad_reduction(&curve, &Default::default())?.conductor, 249);
/// # Ok::<(), hhcert::Error>(())
/// ```
pub fn bad_reduction(curve: &Curve, options: &Options) -> Result<BadReduction> {
    options.check()?;
    let candidates = bad_primes(curve.cover(), options)?;
    let mut bad = reductions(curve, &candidates, &options.monitor)?;
    bad.retain(|reduction| !reduction.is_good());

    let in_parallel = bad.par_iter().map(|reduction| report(curve, reduction, options));
    let primes = in_parallel.collect::<Result<Vec<LocalData>>>()?;

    let mut conductor = Integer::from(1);
    for data in &primes {
        let norm = data.p.clone().pow(data.residue_degree as u32);
        conductor *= norm.pow(data.conductor_exponent as u32);
    }
    let mut minimal_model = None;
    if curve.field().degree() == 1 {
        minimal_model = Some(MinimalModel::at_primes(curve, &candidates, options)?);
    }
    Ok(BadReduction { conductor, primes, minimal_model })
}

/// The reductions at all the primes above these, which must be distinct.
pub fn reductions(curve: &Curve, rational_primes: &[Integer], monitor: &Monitor) -> Result<Vec<Reduction>> {
    let cover = curve.cover();
    let primes = distinct_primes_above(curve.field(), rational_primes, monitor)?;
    let discriminant = cover.discriminant();

    let meter = monitor.begin(Stage::Models, primes.len() as u64);
    let in_parallel = primes.par_iter().map(|prime| {
        let reduction = Reduction::new(cover, prime, &discriminant, monitor)?;
        meter.advance(1)?;
        Ok(reduction)
    });
    in_parallel.collect()
}

/// Reads every invariant from a reduction.
fn report(curve: &Curve, reduction: &Reduction, options: &Options) -> Result<LocalData> {
    let Reduction { model, fibre, .. } = reduction;
    let euler = EulerFactor::new(model);
    let euler_factor_omitted = reason_not_to_count(&euler.cost(), options.count_limit);
    let euler_factor = match euler_factor_omitted {
        Some(_) => None,
        None => Some(euler.coefficients(euler.degree(), &options.monitor)?),
    };
    Ok(LocalData {
        p: model.prime.p().clone(),
        prime: curve.field().show_prime(&model.prime),
        ramification_index: model.prime.ramification(),
        residue_degree: model.prime.residue_field().degree(),
        conductor_exponent: reduction.conductor_exponent,
        wild_exponent: reduction.wild_exponent,
        abelian_rank: euler.abelian_rank(),
        toric_rank: euler.toric_rank(),
        tamagawa: fibre.tamagawa_number(),
        component_group: fibre.component_group(),
        euler_factor,
        euler_factor_omitted,
        neron_index: reduction.neron_index,
        deficient: reduction.is_deficient(),
        components: components(fibre),
        intersection_matrix: intersection_matrix(fibre),
    })
}

/// Why an Euler factor that costs so many steps is left out, if it is.
fn reason_not_to_count(cost: &Integer, count_limit: u64) -> Option<String> {
    if *cost <= count_limit {
        return None;
    }
    let decimal_exponent = cost.to_string().len() - 1;
    Some(format!("counting points would take about 10^{decimal_exponent} steps, past the count limit of {count_limit}"))
}

fn components(fibre: &Fibre) -> Vec<Component> {
    let mut components = Vec::new();
    for component in &fibre.components {
        components.push(Component {
            multiplicity: component.multiplicity,
            genus: component.genus,
            arithmetic_genus: component.arithmetic_genus,
            frobenius: component.frobenius,
        });
    }
    components
}

fn intersection_matrix(fibre: &Fibre) -> Vec<Vec<i64>> {
    let mut matrix = Vec::new();
    for component in &fibre.components {
        let mut row = vec![0; fibre.components.len()];
        for (other, number) in &component.meets {
            row[*other] = *number;
        }
        matrix.push(row);
    }
    matrix
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ErrorKind;

    #[test]
    fn no_reduction_is_given_for_a_list_with_a_repeated_prime() {
        let curve: Curve = "[0, -1, 1, -10, -20]".parse().unwrap();
        let error = reductions(&curve, &[2, 11, 11].map(Integer::from), &Monitor::default()).err().unwrap();
        assert_eq!(error.kind(), ErrorKind::Internal);
    }
}
