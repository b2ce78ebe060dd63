//! One accumulating remainder tree: from V, the matrices A₀, A₁, … and the moduli m₀, m₁, …, it gives each
//! V·A₀⋯Aⱼ₋₁ modulo mⱼ.
//!
//! Going up, a node has the product of its leaves. Going down, it has V times all the leaves before it, modulo
//! the product of its moduli. The left child inherits that, and the right child takes it times the left's product.

use rug::Integer;

use super::multiply::{Matrix, Multiplier, shorten};
use crate::Result;

/// The products of the moduli. A node has no children if it is a leaf, or if all its moduli are 1.
pub struct Moduli {
    pub product: Integer,
    leaves: usize,
    children: Option<Box<[Moduli; 2]>>,
}

impl Moduli {
    pub fn new(moduli: &[Integer]) -> Self {
        let leaves = moduli.len();
        if leaves == 1 || moduli.iter().all(|m| *m == 1) {
            return Self { product: moduli[0].clone(), leaves, children: None };
        }
        let (left, right) = moduli.split_at(left_leaves(leaves));
        let (left, right) = rayon::join(|| Self::new(left), || Self::new(right));
        Self { product: Integer::from(&left.product * &right.product), leaves, children: Some(Box::new([left, right])) }
    }
}

/// A power of 2, so that products fill their transforms.
fn left_leaves(leaves: usize) -> usize {
    leaves.next_power_of_two() / 2
}

/// What the way down needs of the way up, at a node whose moduli have children.
pub struct Fork {
    left_product: Matrix,
    left: Option<Box<Fork>>,
    right: Option<Box<Fork>>,
}

pub struct Tree {
    pub product: Matrix,
    fork: Option<Box<Fork>>,
}

impl Tree {
    /// Consumes the leaves.
    pub fn new(leaves: &mut [Matrix], moduli: &Moduli, multiplier: &Multiplier) -> Result<Self> {
        let Some([left_moduli, right_moduli]) = moduli.children.as_deref() else {
            return Ok(Self { product: product_of(leaves, multiplier)?, fork: None });
        };
        let (left, right) = leaves.split_at_mut(left_moduli.leaves);
        let (left, right) =
            rayon::join(|| Self::new(left, left_moduli, multiplier), || Self::new(right, right_moduli, multiplier));
        let (left, right) = (left?, right?);
        let product = multiplier.product(&left.product, &right.product)?;
        let fork = Fork { left_product: left.product, left: left.fork, right: right.fork };
        Ok(Self { product, fork: Some(Box::new(fork)) })
    }

    /// For each leaf j, a matrix congruent to V·A₀⋯Aⱼ₋₁ modulo mⱼ, unless mⱼ = 1.
    pub fn remainders(&self, v: &Matrix, moduli: &Moduli, multiplier: &Multiplier) -> Result<Vec<Option<Matrix>>> {
        let mut remainders = vec![None; moduli.leaves];
        descend(self.fork.as_deref(), v, moduli, multiplier, &mut remainders)?;
        Ok(remainders)
    }
}

fn product_of(leaves: &mut [Matrix], multiplier: &Multiplier) -> Result<Matrix> {
    if let [leaf] = leaves {
        return Ok(Matrix { columns: leaf.columns, entries: std::mem::take(&mut leaf.entries) });
    }
    let (left, right) = leaves.split_at_mut(left_leaves(leaves.len()));
    let (left, right) = rayon::join(|| product_of(left, multiplier), || product_of(right, multiplier));
    multiplier.product(&left?, &right?)
}

fn descend(
    fork: Option<&Fork>,
    v: &Matrix,
    moduli: &Moduli,
    multiplier: &Multiplier,
    remainders: &mut [Option<Matrix>],
) -> Result<()> {
    if moduli.product == 1 {
        return Ok(());
    }
    let v = shorten(v, &moduli.product, multiplier)?;
    let (Some(fork), Some([left_moduli, right_moduli])) = (fork, moduli.children.as_deref()) else {
        remainders[0] = Some(v);
        return Ok(());
    };
    let (left_remainders, right_remainders) = remainders.split_at_mut(left_moduli.leaves);
    let (left, right) = rayon::join(
        || descend(fork.left.as_deref(), &v, left_moduli, multiplier, left_remainders),
        || {
            let advanced = multiplier.product(&shorten(&v, &right_moduli.product, multiplier)?, &fork.left_product)?;
            descend(fork.right.as_deref(), &advanced, right_moduli, multiplier, right_remainders)
        },
    );
    left.and(right)
}
