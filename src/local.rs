//! The local invariants of a curve, for reports.

use rayon::prelude::*;
use rug::{Integer, ops::Pow};
use serde::Serialize;

use crate::{
    Curve, Error, Options, Result,
    arith::is_prime,
    field::Element,
    finite::{EulerFactor, Reduction, bad_primes},
    limits::MAX_PRIME_BITS,
    monitor::Monitor,
};

/// A geometric component of a special fibre.
#[derive(Clone, Debug, Serialize)]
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
#[derive(Clone, Debug, Serialize)]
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
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct BadReduction {
    /// The conductor of the Jacobian; over a number field, its norm.
    #[serde(with = "crate::text")]
    pub conductor: Integer,
    /// The bad primes, by ascending p. A curve can be bad where its Jacobian is good.
    pub primes: Vec<LocalData>,
}

/// The reductions at all the primes above these.
pub fn reductions(curve: &Curve, rational_primes: &[Integer], monitor: &Monitor) -> Result<Vec<Reduction>> {
    let (cover, primes) = (curve.cover(), rational_primes.iter().flat_map(|p| curve.field().primes_above(p)));
    let discriminant: Element = cover.discriminant();
    primes.collect::<Vec<_>>().par_iter().map(|prime| Reduction::new(cover, prime, &discriminant, monitor)).collect()
}

fn report(curve: &Curve, reduction: &Reduction, options: &Options) -> Result<LocalData> {
    let Reduction { model, fibre, conductor_exponent, neron_index } = reduction;
    let euler = EulerFactor::new(model);
    let (cost, all) = (euler.cost(), &fibre.components);
    let omitted = (cost > options.count_limit).then(|| {
        format!(
            "counting points would take about 10^{} steps, past --count-limit {}",
            cost.to_string().len() - 1,
            options.count_limit
        )
    });
    Ok(LocalData {
        p: model.prime.p().clone(),
        prime: curve.field().show_prime(&model.prime),
        ramification_index: model.prime.ramification(),
        residue_degree: model.prime.residue_field().degree(),
        conductor_exponent: *conductor_exponent,
        wild_exponent: conductor_exponent - (2 * curve.genus() - euler.degree()) as u64,
        abelian_rank: euler.abelian_rank(),
        toric_rank: euler.toric_rank(),
        tamagawa: fibre.tamagawa_number(),
        component_group: fibre.component_group(),
        euler_factor: omitted.is_none().then(|| euler.coefficients(usize::MAX, &options.monitor)).transpose()?,
        euler_factor_omitted: omitted,
        neron_index: *neron_index,
        deficient: reduction.is_deficient(),
        components: all
            .iter()
            .map(|c| Component {
                multiplicity: c.multiplicity,
                genus: c.genus,
                arithmetic_genus: c.arithmetic_genus,
                frobenius: c.frobenius,
            })
            .collect(),
        intersection_matrix: all
            .iter()
            .map(|c| (0..all.len()).map(|j| c.meets.get(&j).copied().unwrap_or(0)).collect())
            .collect(),
    })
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
    } else if !is_prime(p) {
        return Err(Error::input(format!("{p} is not a prime")));
    }
    reductions(curve, std::slice::from_ref(p), &options.monitor)?
        .iter()
        .map(|reduction| report(curve, reduction, options))
        .collect()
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
    let mut all = reductions(curve, &bad_primes(curve.cover(), options)?, &options.monitor)?;
    all.retain(|reduction| !reduction.is_good());
    let primes: Vec<LocalData> =
        all.par_iter().map(|reduction| report(curve, reduction, options)).collect::<Result<_>>()?;
    let conductor = primes
        .iter()
        .map(|data| data.p.clone().pow(data.residue_degree as u32 * data.conductor_exponent as u32))
        .product();
    Ok(BadReduction { conductor, primes })
}
