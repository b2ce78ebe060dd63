//! Saturating a subgroup G at one prime ℓ.
//!
//! If G contains all the points of order ℓ, it is saturated at ℓ exactly when no non-zero element of G/ℓ
//! is ℓ times a rational point. Witnesses rule out most elements. What is left is divided by ℓ modulo a
//! prime, and each quotient is lifted: that finds a new point, or proves that there is none.
//!
//! Witnesses alone cannot do it. In even genus and even degree, P − ιP is twice a point modulo every
//! good prime, since Frobenius always fixes a theta characteristic.

use rug::{Integer, ops::RemRounding};

use super::{
    base::Base,
    basis::Basis,
    lifting::{Lift, Lifting},
    quotient::{Kernel, Quotient},
    setting::Setting,
};
use crate::{Point, Result, arith::zmatrix::Rows, jacobian::Sylow};

const MAX_TABLE: usize = 1 << 16;
/// The most lines of a kernel that are divided one by one.
const MAX_LINES: usize = 16;
/// A kernel is divided after this many primes that leave it as it is. On a split Jacobian each prime may
/// see only one factor, so a large ℓ needs as many as a small one.
const PATIENCE: usize = 12;
/// How often the search for witnesses goes on after a kernel could not be decided.
const ROUNDS: usize = 3;

pub enum Division {
    /// ℓ times this point is in G, and the point is not.
    Found(Point),
    /// No non-zero vector of the kernel is divisible by ℓ.
    Impossible,
    Undecided,
}

/// What one look at a subgroup shows.
pub enum Saturation {
    /// With the witnesses, and the kernel that lifting has ruled out.
    Proved(Kernel),
    /// ℓ times this point is in G, and the point is not.
    Enlarged(Point),
    Undecided,
}

/// Finds witnesses, for as long as the orders at the primes take at most `seconds`.
pub fn examine(setting: &mut Setting, basis: &Basis, has_base: bool, ell: u32, seconds: f64) -> Result<Saturation> {
    let generators = basis.generators_modulo(ell);
    let mut quotient = Quotient::new(&generators, ell);
    for _ in 0..ROUNDS {
        let mut kernel = quotient.kernel(&mut setting.primes, PATIENCE, seconds)?;
        if !kernel.vectors.is_empty() && !setting.is_over_q() {
            // Only witnesses can be recorded here, and a prime that is used for dividing may be one.
            for prime in setting.lifting_primes(ell)? {
                quotient.add_witness(&prime);
            }
            kernel = quotient.kernel(&mut setting.primes, 0, seconds)?;
        }
        let is_recordable = kernel.vectors.is_empty() || setting.is_over_q();
        let division = if kernel.vectors.is_empty() {
            Division::Impossible
        } else if has_base && (!kernel.ran_out || is_few(&kernel.vectors, ell)) {
            divide_kernel(setting, &basis.base, &generators, basis.rank(), &kernel.vectors, ell)?
        } else {
            Division::Undecided
        };
        match division {
            Division::Found(point) => return Ok(Saturation::Enlarged(point)),
            Division::Impossible if is_recordable && basis.torsion.is_proved_at(ell) => {
                return Ok(Saturation::Proved(kernel));
            }
            Division::Undecided if !kernel.ran_out && setting.is_over_q() => {}
            _ => break,
        }
    }
    Ok(Saturation::Undecided)
}

/// Enlarges the subgroup until it is saturated at ℓ. Whether that is proved.
pub fn saturate_at(setting: &mut Setting, basis: &mut Basis, has_base: bool, ell: u32, seconds: f64) -> Result<bool> {
    loop {
        let point = match examine(setting, basis, has_base, ell, seconds)? {
            Saturation::Proved(_) => return Ok(true),
            Saturation::Undecided => return Ok(false),
            Saturation::Enlarged(point) => point,
        };
        let regulator = basis.regulator();
        basis.add(setting, &[point])?;
        // A point that only adds torsion leaves the regulator as it is.
        if !basis.regulator().less_than(&regulator.half()) {
            return Ok(false);
        }
    }
}

fn is_few(kernel: &Rows, ell: u32) -> bool {
    f64::from(ell).powi(kernel.len() as i32 - 1) <= MAX_LINES as f64 / 2.0
}

/// One vector on each line of the kernel, the basis first; only the basis if the lines are too many.
fn lines(kernel: &Rows, ell: u32) -> Rows {
    let mut lines = kernel.clone();
    if !is_few(kernel, ell) {
        return lines;
    }
    for (last, vector) in kernel.iter().enumerate() {
        for mut number in 1..ell.pow(last as u32) {
            let mut sum = vector.clone();
            for earlier in &kernel[..last] {
                sum = sum.into_iter().zip(earlier).map(|(c, e)| c + e * (number % ell)).collect();
                number /= ell;
            }
            lines.push(sum);
        }
    }
    lines
}

/// Decides whether a vector of the kernel is divisible. The first `rank` generators have infinite order.
pub fn divide_kernel(
    setting: &mut Setting,
    base: &Base,
    generators: &[Point],
    rank: usize,
    kernel: &Rows,
    ell: u32,
) -> Result<Division> {
    let mut is_decided = is_few(kernel, ell);
    for vector in lines(kernel, ell) {
        // The least residues keep the height of the combination small.
        let half = Integer::from(ell / 2);
        let least = vector.into_iter().map(|c| (c + &half).rem_euc(ell) - &half).collect();
        match divide(setting, base, generators, rank, least, ell)? {
            Division::Found(point) => return Ok(Division::Found(point)),
            Division::Impossible => {}
            Division::Undecided => is_decided = false,
        }
    }
    Ok(if is_decided { Division::Impossible } else { Division::Undecided })
}

fn divide(
    setting: &mut Setting,
    base: &Base,
    generators: &[Point],
    rank: usize,
    mut vector: Vec<Integer>,
    ell: u32,
) -> Result<Division> {
    for (attempt, prime) in setting.lifting_primes(ell)?.iter().enumerate() {
        if attempt > 0 && rank > 0 {
            // A quotient can be special at every prime. Adding a point of G to it puts it in general position.
            vector[attempt % rank] += ell;
        }
        let multiple = Point::combination(&setting.curve, &vector, generators)?;
        let Some(class) = prime.reduce(&multiple) else { continue };
        let Some(sylow) = Sylow::new(prime, ell, MAX_TABLE) else { continue };
        let height = setting.rough_height(&multiple)?.upper() / Integer::from(ell).square();
        let lifting = Lifting { base, prime, multiplier: ell.into(), multiple: &multiple, height };
        let mut is_decided = true;
        let mut is_found_nowhere = false;
        for quotient in sylow.divide(&class) {
            match lifting.decide(setting, &quotient)? {
                Lift::Rational(point) => return Ok(Division::Found(point)),
                Lift::NotRational => {}
                Lift::NotFound => is_found_nowhere = true,
                Lift::Undecided => is_decided = false,
            }
        }
        if is_decided {
            return Ok(if is_found_nowhere { Division::Undecided } else { Division::Impossible });
        }
    }
    Ok(Division::Undecided)
}
