//! Quadratic forms in a binary form U of degree d, from its values at the 2g + 2 branch points e.
//!
//! At e = ∞, U(e) and F′(e) are the top coefficients, and the distance to any other branch point is 1.
//! Then a(e) = |U(e)|/|F′(e)|^(d/2g) does not depend on the coordinate.

use crate::{
    Result,
    arith::{Complex, Precision, Real, isolate_roots, matrix},
    curve::Cover,
};

/// A symmetric matrix of balls, in the ascending coefficients of U.
pub type Gram = Vec<Vec<Real>>;

pub struct BranchPoints {
    genus: usize,
    /// `None` is infinity.
    roots: Vec<Option<Complex>>,
    /// log|e − e′|, and 0 on the diagonal.
    log_distances: Vec<Vec<Real>>,
    /// log|F′(e)|.
    log_derivatives: Vec<Real>,
    prec: Precision,
}

impl BranchPoints {
    /// For a curve over Q.
    pub fn new(cover: &Cover, prec: Precision) -> Result<Self> {
        let place = &cover.field.embeddings()?[0];
        let finite = isolate_roots(&|bits| place.apply_poly(&cover.branch, bits), prec)?;
        let mut roots: Vec<Option<Complex>> = finite.into_iter().map(Some).collect();
        roots.resize(cover.form_degree(), None);

        let log_distance = |i: usize, j: usize| match (&roots[i], &roots[j]) {
            (Some(a), Some(b)) if i != j => a.sub(b, prec).abs(prec).log(prec),
            _ => Real::zero(),
        };
        let n = roots.len();
        let log_distances: Vec<Vec<Real>> = (0..n).map(|i| (0..n).map(|j| log_distance(i, j)).collect()).collect();
        let log_leading = place.apply(&cover.branch.leading(), prec).abs(prec).log(prec);
        let log_derivatives = log_distances.iter().map(|row| Real::sum(row, prec).add(&log_leading, prec)).collect();
        Ok(Self { genus: cover.genus, roots, log_distances, log_derivatives, prec })
    }

    /// Σ exp(2·log weight)·a(e)², over the branch points that have a weight.
    fn sum_of_squares(&self, degree: usize, log_weights: &[Option<Real>]) -> Gram {
        let prec = self.prec;
        let mut gram = vec![vec![Real::zero(); degree + 1]; degree + 1];
        for (e, log_weight) in log_weights.iter().enumerate() {
            let Some(log_weight) = log_weight else { continue };
            let log_norm = self.log_derivatives[e].mul_i64(degree as i64, prec).div_i64(self.genus as i64, prec);
            let factor = log_weight.twice().sub(&log_norm, prec).exp(prec);
            let powers = match &self.roots[e] {
                Some(root) => root.powers(degree + 1, prec),
                None => (0..=degree).map(|i| Complex::from_i64((i == degree).into())).collect(),
            };
            for (row, a) in gram.iter_mut().zip(&powers) {
                for (entry, b) in row.iter_mut().zip(&powers) {
                    *entry = entry.add(&a.mul(&b.conj(), prec).re().mul(&factor, prec), prec);
                }
            }
        }
        gram
    }

    /// Σ a(e)².
    pub fn covariant(&self, degree: usize) -> Gram {
        self.sum_of_squares(degree, &vec![Some(Real::zero()); self.roots.len()])
    }

    /// log κ(T), where κ(T) = Π_T |F′(e)|^((g−d)/2g) / Π_{pairs in T} |e − e′|.
    fn log_kappa(&self, set: &[usize]) -> Real {
        let prec = self.prec;
        let derivatives = Real::sum(set.iter().map(|e| &self.log_derivatives[*e]), prec);
        let mut log_kappa = derivatives.mul_i64(set.len() as i64 - 1, prec).div_i64(2 * self.genus as i64, prec);
        for (i, e) in set.iter().enumerate() {
            for other in &set[..i] {
                log_kappa = log_kappa.sub(&self.log_distances[*e][*other], prec);
            }
        }
        log_kappa
    }

    /// With k = g + 1 − d: the mean, over the e outside a set S of k − 1, of a(e)²/κ(S + e)^(2/k).
    fn outside(&self, degree: usize, set: &[usize]) -> Gram {
        let prec = self.prec;
        let k = set.len() as i64 + 1;
        let log_count = Real::from_i64((self.roots.len() - set.len()) as i64).log(prec);
        let mut log_weights = vec![None; self.roots.len()];
        for e in (0..self.roots.len()).filter(|e| !set.contains(e)) {
            let log_kappa = self.log_kappa(&[set, &[e]].concat());
            log_weights[e] = Some(log_kappa.div_i64(k, prec).add(&log_count.half(), prec).neg());
        }
        self.sum_of_squares(degree, &log_weights)
    }

    /// A form that is at most K^(2/k) at every U with Π_T a(e) ≤ K·κ(T) for all sets T of k = g + 1 − d
    /// branch points. `None` if the balls are too wide.
    ///
    /// If S holds the k − 1 largest a(e), then [`Self::outside`] is such a form. S is not known, so the
    /// result must be below that of every S. The inverse of the sum of their inverses is.
    pub fn bounding(&self, degree: usize) -> Option<Gram> {
        let prec = self.prec;
        let forms: Vec<Gram> =
            subsets(self.roots.len(), self.genus - degree).iter().map(|set| self.outside(degree, set)).collect();
        if let [only] = &forms[..] {
            return Some(only.clone());
        }
        let mut sum = vec![vec![Real::zero(); degree + 1]; degree + 1];
        for form in &forms {
            sum = combine(&sum, &matrix::inverse(form, prec)?, |a, b| a.add(b, prec));
        }
        // It is smaller than it need be, by up to the number of sets.
        let mut common = matrix::inverse(&sum, prec)?;
        loop {
            let doubled = combine(&common, &common, |a, b| a.add(b, prec));
            let is_below =
                |form: &Gram| matrix::is_positive_definite(&combine(form, &doubled, |a, b| a.sub(b, prec)), prec);
            if !forms.iter().all(is_below) {
                return Some(common);
            }
            common = doubled;
        }
    }
}

/// Entry by entry.
fn combine(a: &Gram, b: &Gram, operation: impl Fn(&Real, &Real) -> Real) -> Gram {
    a.iter().zip(b).map(|(x, y)| x.iter().zip(y).map(|(x, y)| operation(x, y)).collect()).collect()
}

/// The subsets of 0 … n − 1 of this size.
fn subsets(n: usize, size: usize) -> Vec<Vec<usize>> {
    let Some(smaller) = size.checked_sub(1) else { return vec![Vec::new()] };
    let mut all = Vec::new();
    for largest in smaller..n {
        all.extend(subsets(largest, smaller).into_iter().map(|set| [set, vec![largest]].concat()));
    }
    all
}
