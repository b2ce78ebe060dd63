//! The product M(p − 1) ⋯ M(2)·M(1) over F_p, for a 6 × 6 matrix M(m) that is linear in m, in about √p steps.
//!
//! This is the method of Bostan, Gaudry and Schost. The block V_d(j) = M(jd + d) ⋯ M(jd + 1) is a polynomial of
//! degree d in j, so its values at 0, …, d give all others by Lagrange's formula, which is a convolution. Then
//! V_2d(j) = V_d(2j + 1)·V_d(2j) doubles d, and in the end about p/d blocks make up the product.

use crate::{
    Result,
    monitor::Monitor,
    rings::{Field, Multiplier, Ring, WordField, middle_product},
};

pub const SIZE: usize = 6;

/// The entries, row after row, each below p < 2³¹.
pub type Matrix = [u32; SIZE * SIZE];

/// The first d. A doubling needs the values up to 4d + 1, which stays just below a power of 2.
const FIRST_LENGTH: usize = 15;

pub fn product_of_all(m: impl Fn(usize) -> Matrix, p: u32, monitor: &Monitor) -> Result<Matrix> {
    let factors = p as usize - 1;
    // M(end) ⋯ M(start + 1)
    let one_by_one = |start: usize, end: usize| {
        let mut block = identity();
        for index in start + 1..=end {
            block = product(&m(index), &block, p);
        }
        block
    };

    let mut d = FIRST_LENGTH;
    if factors <= d * (d + 1) {
        return Ok(one_by_one(0, factors));
    }
    let mut blocks: Vec<Matrix> = (0..=d).map(|j| one_by_one(j * d, j * d + d)).collect();
    // A doubling costs 4d values, and saves half of the p/d that are needed at the end.
    while 8 * d < factors / d {
        extrapolate(&mut blocks, 4 * d + 1, p, monitor)?;
        blocks = blocks.chunks(2).map(|pair| product(&pair[1], &pair[0], p)).collect();
        d *= 2;
    }

    let whole_blocks = factors / d;
    if whole_blocks > blocks.len() {
        extrapolate(&mut blocks, whole_blocks - 1, p, monitor)?;
    }
    let mut total = identity();
    for block in &blocks[..whole_blocks] {
        total = product(block, &total, p);
    }
    Ok(product(&one_by_one(whole_blocks * d, factors), &total, p))
}

/// Continues the values V(0), …, V(d) of a polynomial of degree at most d up to V(last), where d < last < p:
///
/// V(j) = j!/(j − d − 1)! · Σᵢ (−1)ᵈ⁻ⁱ·V(i)/(i!·(d − i)!) · 1/(j − i).
fn extrapolate(values: &mut Vec<Matrix>, last: usize, p: u32, monitor: &Monitor) -> Result<()> {
    let k = WordField { p: p.into() };
    let d = values.len() - 1;

    let mut factorials = vec![1; last + 1];
    for i in 1..=last {
        factorials[i] = k.mul(&factorials[i - 1], &(i as u64));
    }
    let mut inverses = vec![k.ratio(&1, &factorials[last]); last + 1];
    for i in (1..=last).rev() {
        inverses[i - 1] = k.mul(&inverses[i], &(i as u64));
    }
    let reciprocals: Vec<u32> = (1..=last).map(|i| k.mul(&factorials[i - 1], &inverses[i]) as u32).collect();

    let mut weighted = values.clone();
    for (i, value) in weighted.iter_mut().enumerate() {
        let size = k.mul(&inverses[i], &inverses[d - i]);
        let weight = if (d - i).is_multiple_of(2) { size } else { k.neg(&size) };
        Multiplier::new(weight, p).scale(value);
    }

    let mut sums = middle_product(&weighted, &reciprocals, p, monitor)?;
    for (sum, j) in sums.iter_mut().zip(d + 1..) {
        Multiplier::new(k.mul(&factorials[j], &inverses[j - d - 1]), p).scale(sum);
    }
    values.append(&mut sums);
    Ok(())
}

fn identity() -> Matrix {
    let mut matrix = [0; SIZE * SIZE];
    for i in 0..SIZE {
        matrix[i * SIZE + i] = 1;
    }
    matrix
}

fn product(a: &Matrix, b: &Matrix, p: u32) -> Matrix {
    let p = u64::from(p);
    let mut product = [0; SIZE * SIZE];
    for row in 0..SIZE {
        for column in 0..SIZE {
            let term = |i: usize| u64::from(a[row * SIZE + i]) * u64::from(b[i * SIZE + column]);
            // Three terms and a residue fit a word, but six terms may not.
            let first_half = (term(0) + term(1) + term(2)) % p;
            product[row * SIZE + column] = ((first_half + term(3) + term(4) + term(5)) % p) as u32;
        }
    }
    product
}
