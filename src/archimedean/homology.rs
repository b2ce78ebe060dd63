//! A symplectic basis of homology from a tree of branch points, and theta characteristics in it.

use super::{Attempt, UNDECIDED, path::Path, surface::Surface};
use crate::{
    Error, Result,
    arith::{Complex, ROUGH},
};

/// The cycles a₁ … a_g, b₁ … b_g with aᵢ·bᵢ = 1, as combinations of the cycles above the edges. The
/// cycle above an edge runs along its path and back on the other sheet.
pub fn symplectic_basis(surface: &Surface, edges: &[(usize, usize)], paths: &[Path]) -> Attempt<Vec<Vec<i64>>> {
    let mut tangents = Vec::new();
    for ((a, b), path) in edges.iter().zip(paths) {
        check_straight(surface, [*a, *b], path)?;
        let nodes = &path.route.nodes;
        let leaving = tangent(surface, [*a, *b], &nodes[0].point(), &path.values[0]);
        let arriving = tangent(surface, [*b, *a], &nodes[nodes.len() - 1].point(), &path.values[1]).neg();
        tangents.push([(*a, leaving), (*b, arriving)]);
    }
    let mut form = vec![vec![0; edges.len()]; edges.len()];
    for (i, j) in (0..edges.len()).flat_map(|i| (0..i).map(move |j| (i, j))) {
        for ((_, s), (_, t)) in
            tangents[i].iter().flat_map(|s| tangents[j].iter().map(move |t| (s, t))).filter(|(s, t)| s.0 == t.0)
        {
            let turn = s.conj().mul(t, ROUGH);
            if turn.im().contains_zero() {
                return Err(UNDECIDED);
            }
            form[i][j] = if turn.im().is_positive() { 1 } else { -1 };
            form[j][i] = -form[i][j];
        }
    }
    Ok(reduce(form)?)
}

/// Proves that the disc with the edge as its diameter holds the whole path and no other branch
/// point. Then the path is homotopic to the straight edge, and no two edges cross.
fn check_straight(surface: &Surface, ends: [usize; 2], path: &Path) -> Attempt<()> {
    let [a, b] = ends.map(|v| &surface.vertices[v].x);
    let power = |z: &Complex| z.sub(a, ROUGH).mul(&z.sub(b, ROUGH).conj(), ROUGH);
    let clear = surface.obstacles().all(|(i, x, _)| ends.contains(&i) || power(x).re().is_positive());
    let inside = path.route.nodes.iter().all(|node| power(&node.point()).re().is_negative());
    if clear && inside { Ok(()) } else { Err(UNDECIDED) }
}

/// The direction in which the straight edge leaves its first end α, in a coordinate √(x − α), on
/// the sheet where 1/Y has this value at a node near α.
fn tangent(surface: &Surface, ends: [usize; 2], node: &Complex, value: &Complex) -> Complex {
    let prec = ROUGH + surface.vertices.len() as i64;
    let [alpha, far] = ends.map(|v| &surface.vertices[v].x);
    let root_of_ratio =
        |a: &Complex, b: &Complex, base: &Complex| a.sub(base, prec).div(&b.sub(base, prec), prec).principal_sqrt(prec);
    let others = surface.obstacles().filter(|(i, ..)| *i != ends[0]);
    let unit_part =
        others.fold(value.clone(), |product, (_, beta, _)| product.mul(&root_of_ratio(node, alpha, beta), prec));
    root_of_ratio(far, node, alpha).div(&unit_part, prec)
}

/// A symplectic basis for a unimodular alternating form.
fn reduce(mut form: Vec<Vec<i64>>) -> Result<Vec<Vec<i64>>> {
    let n = form.len();
    let mut basis: Vec<Vec<i64>> = (0..n).map(|i| (0..n).map(|j| i64::from(i == j)).collect()).collect();
    // Adds `factor` times cycle `source` to cycle `target`.
    let mut add = |form: &mut Vec<Vec<i64>>, target: usize, factor: i64, source: usize| {
        for k in (0..n).filter(|_| factor != 0) {
            basis[target][k] = factor.checked_mul(basis[source][k])?.checked_add(basis[target][k])?;
            if k != target {
                form[target][k] = factor.checked_mul(form[source][k])?.checked_add(form[target][k])?;
                form[k][target] = form[target][k].checked_neg()?;
            }
        }
        Some(())
    };
    let mut pair_off = || {
        let (mut rest, mut pairs): (Vec<usize>, Vec<_>) = ((0..n).collect(), Vec::new());
        while let Some(a) = rest.pop() {
            // Euclid's algorithm along the row leaves one cycle that meets a.
            let b = loop {
                let b = *rest.iter().filter(|j| form[a][**j] != 0).min_by_key(|j| form[a][**j].abs())?;
                for &k in rest.iter().filter(|k| **k != b) {
                    let quotient = form[a][k] / form[a][b];
                    add(&mut form, k, -quotient, b)?;
                }
                if rest.iter().all(|k| *k == b || form[a][*k] == 0) {
                    break b;
                }
            };
            rest.retain(|k| *k != b);
            let sign = Some(form[a][b]).filter(|sign| sign.abs() == 1)?;
            for &k in &rest {
                let factor = form[b][k] * sign;
                add(&mut form, k, factor, a)?;
            }
            pairs.push(if sign == 1 { (a, b) } else { (b, a) });
        }
        Some(pairs)
    };
    let pairs = pair_off().ok_or_else(|| Error::internal("the intersection form is not unimodular"))?;
    Ok(pairs.iter().map(|p| p.0).chain(pairs.iter().map(|p| p.1)).map(|i| basis[i].clone()).collect())
}

/// The characteristic (a, b), in halves, of the theta function that vanishes at z when z plus the
/// branch points 0 … g − 2 is effective: the Riemann constant for that divisor.
///
/// Its quadratic form on a cycle is the parity of h⁰ after adding the cycle's half-period, and h⁰ of
/// the characteristic that belongs to a set T of branch points is |g + 1 − |T||/2.
pub fn odd_characteristic(edges: &[(usize, usize)], basis: &[Vec<i64>]) -> Vec<(bool, bool)> {
    let g = basis.len() / 2;
    let form = |cycle: &Vec<i64>| {
        let mut set: Vec<bool> = (0..2 * g + 2).map(|vertex| vertex + 1 < g).collect();
        for ((a, b), _) in edges.iter().zip(cycle).filter(|(_, n)| *n % 2 != 0) {
            set[*a] ^= true;
            set[*b] ^= true;
        }
        set.iter().filter(|member| **member).count().abs_diff(g + 1) / 2 % 2 == 0
    };
    (0..g).map(|i| (form(&basis[i]), form(&basis[g + i]))).collect()
}
