//! Many long integers modulo one m, by Barrett's method: one division, and then only products.
//!
//! Let m have b bits, and |x| < 2ˢ. With R = ⌊2ˢ/m⌋, the quotient k = ⌊⌊x/2ᵇ⁻¹⌋·R/2ˢ⁻ᵇ⁺¹⌋ is within 3 of x/m.
//! So |x − km| < 2ᵇ⁺², and the last b + 3 bits of x and k determine it.

use rug::Integer;

use super::{matrix::Matrix, product::Multiplier};
use crate::Result;

/// GMP is faster if the modulus or the quotient is shorter than this.
const LEAST_BITS: usize = 10_000;

/// A matrix that is congruent to x modulo the positive m, with entries less than 4m in size.
pub fn shorten(x: &Matrix, m: &Integer, multiplier: &Multiplier) -> Result<Matrix> {
    let s = x.bits();
    let b = m.significant_bits() as usize;
    if b < LEAST_BITS || s < b + LEAST_BITS {
        let entries = x.entries.iter().map(|entry| Integer::from(entry % m)).collect();
        return Ok(Matrix { columns: x.columns, entries });
    }

    let reciprocal = (Integer::from(1) << s) / m;
    let tops = x.entries.iter().map(|entry| Integer::from(entry >> (b - 1))).collect();
    let scaled_quotients = multiplier.product(&Matrix::column(tops), &Matrix::column(vec![reciprocal]))?;

    let kept_bits = b as u32 + 3;
    let mut quotients = Vec::new();
    for scaled in scaled_quotients.entries {
        let k = scaled >> (s - b + 1);
        quotients.push(k.keep_signed_bits(kept_bits));
    }
    let multiples = multiplier.product(&Matrix::column(quotients), &Matrix::column(vec![m.clone()]))?;

    let mut entries = Vec::new();
    for (entry, multiple) in x.entries.iter().zip(multiples.entries) {
        let difference = entry - multiple;
        entries.push(Integer::from(difference.keep_signed_bits_ref(kept_bits)));
    }
    Ok(Matrix { columns: x.columns, entries })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Monitor;

    #[test]
    fn remainders_are_congruent_and_short() {
        let monitor = Monitor::default();
        let multiplier = Multiplier::new(100_000, &monitor);
        let power_of_two = Integer::from(1) << 20_000u32;
        for m in [power_of_two.clone() - 1, power_of_two + 1, Integer::from(Integer::u_pow_u(3, 13_000))] {
            for exponent in [12_000, 30_000] {
                let x = Integer::from(Integer::u_pow_u(7, exponent));
                let multiple = Integer::from(&x / &m) * &m;
                let entries = vec![-x.clone(), x, multiple.clone() - 1, -multiple, 0.into(), (-1).into()];
                let short = shorten(&Matrix::column(entries.clone()), &m, &multiplier).unwrap();
                for (entry, remainder) in entries.iter().zip(short.entries) {
                    assert!(remainder.is_congruent(entry, &m) && remainder.abs() < m.clone() * 4);
                }
            }
        }
    }
}
