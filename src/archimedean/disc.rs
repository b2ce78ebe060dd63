//! The integrals of all forms over one step, from one power series.

use super::{
    Attempt, UNDECIDED,
    majorant::Majorant,
    route::{EXACT, Node},
    series::{LONG, Moments, Recurrence, Series, Span},
    surface::{Kind, Surface, factorials},
};
use crate::arith::{Complex, Enclosure, Interval, Precision, ROUGH, Real};

/// The integrals along a path, on one of the two sheets above it.
#[derive(Clone)]
pub struct Stretch {
    /// 1/(U·Y) at the two ends, roughly, which tells the sheet. At a vertex it is left 0.
    pub values: [Complex; 2],
    pub integrals: Vec<Complex>,
}

impl Stretch {
    pub fn conj(&self) -> Self {
        Self {
            values: self.values.each_ref().map(Complex::conj),
            integrals: self.integrals.iter().map(Complex::conj).collect(),
        }
    }

    pub fn reversed(self) -> Self {
        let [start, end] = self.values;
        Self { values: [end, start], integrals: self.integrals.iter().map(Complex::neg).collect() }
    }
}

/// The polynomials of the integrands, expanded at one centre.
struct Local<'a> {
    surface: &'a Surface,
    centre: &'a Complex,
    kind: Option<Kind>,
    powers: Vec<Complex>,
    branch: Vec<Complex>,
    poles: Vec<Complex>,
}

impl<'a> Local<'a> {
    fn new(surface: &'a Surface, centre: &'a Complex, kind: Option<Kind>) -> Self {
        let powers = centre.powers(surface.branch.len().max(surface.poles.len()), surface.fine);
        let [branch, poles] = [&surface.branch, &surface.poles].map(|taylor| taylor.at(&powers, surface.fine));
        Self { surface, centre, kind, powers, branch, poles }
    }

    /// How many leading coefficients of F and of U are known to vanish at the centre.
    fn zeros(&self) -> (usize, usize) {
        (usize::from(self.kind == Some(Kind::Branch)), usize::from(matches!(self.kind, Some(Kind::Pole(_)))))
    }

    /// A polynomial in x − centre, as one in t = (x − centre)/h, given the powers of h.
    fn in_t(&self, poly: &[Complex], scales: &[Complex]) -> Vec<Complex> {
        poly.iter().zip(scales).map(|(c, power)| c.mul(power, self.surface.prec + 32)).collect()
    }

    fn recurrence(&self, h: &Complex, own: Option<usize>) -> Attempt<Recurrence> {
        let scales = h.powers(self.powers.len(), self.surface.prec + 32);
        let (g, v) =
            (self.in_t(&self.branch[self.zeros().0..], &scales), self.in_t(&self.poles[self.zeros().1..], &scales));
        Recurrence::new(&g, &v, self.surface.majorant(self.centre, h, own), self.surface.prec).ok_or(UNDECIDED)
    }

    fn span(&self) -> Span {
        self.kind.map_or(Span::Diameter, |kind| Span::Radius { halves: kind.halves() })
    }

    /// The numerators over U·Y have degree below this.
    fn moment_count(&self) -> usize {
        self.surface.genus + self.poles.len() - 1
    }

    /// One step from a series of its own.
    fn step(&self, h: &Complex, own: Option<usize>) -> Attempt<Stretch> {
        let (recurrence, prec) = (self.recurrence(h, own)?, self.surface.prec);
        let moments = if prec > LONG {
            recurrence.streamed_moments(self.span(), self.moment_count(), prec / 2)
        } else {
            Series::new(&recurrence).moments(self.span(), self.moment_count())
        };
        self.integrate(moments, h, recurrence.prec)
    }

    /// Integrates the forms, from the moments of the series in t = (x − centre)/h.
    fn integrate(
        &self,
        Moments { ends, integrals: moments }: Moments,
        h: &Complex,
        prec: Precision,
    ) -> Attempt<Stretch> {
        let (surface, (at_branch, at_pole)) = (self.surface, self.zeros());
        let (g, d) = (surface.genus, self.poles.len() - 1);
        let scales = h.powers(g.max(d + 1).max(2), prec);
        let poles = self.in_t(&self.poles, &scales);
        let mut root = self.branch[at_branch].mul(&scales[at_branch], prec).sqrt(prec);
        if let Some(Kind::Pole(divisor) | Kind::End(divisor)) = self.kind {
            root = surface.ordinate(self.centre, divisor, root)?;
        }
        let value = root.mul(&poles[at_pole], prec).inverse(prec);
        let factor = value.mul(h, prec);

        // The binomial expansion of xʲ = (centre + h t)ʲ is a convolution of exponential series.
        let factorials = factorials(g, prec);
        let local = |j: usize| Complex::dot(&poles[at_pole..], &moments[j + at_pole..], prec).mul(&scales[j], prec);
        let left: Vec<Complex> = (0..g).map(|j| local(j).mul_real(&factorials[j].1, prec)).collect();
        let right: Vec<Complex> = (0..g).map(|j| self.powers[j].mul_real(&factorials[j].1, prec)).collect();
        let holomorphic = (0..g).map(|j| Complex::convolve(&left, &right[..=j], prec).mul_real(&factorials[j].0, prec));
        let with_poles = surface
            .numerators
            .iter()
            .map(|w| Complex::dot(&self.in_t(&w.at(&self.powers, surface.fine), &scales), &moments, prec));
        let mut integrals: Vec<Complex> =
            holomorphic.chain(with_poles).map(|integral| integral.mul(&factor, prec)).collect();
        if let Some(Kind::Pole(divisor)) = self.kind {
            // The term dt/t has residue 1. Only real parts are used, regularised with log|x − centre|.
            integrals[g + divisor].add_assign(&Complex::from_real(&h.abs(prec).log(prec)), prec);
        }
        let [start, end] = ends.map(|z| z.mul(&value, ROUGH));
        Ok(Stretch { values: [if self.kind.is_some() { Complex::zero() } else { start }, end], integrals })
    }
}

impl Surface {
    /// Bounds for |h| over the distance from `centre` to each obstacle but `own`.
    pub fn majorant(&self, centre: &Complex, h: &Complex, own: Option<usize>) -> Majorant {
        // A common power of 2 brings the lengths that matter into the range of floats.
        let exponent = -h.magnitude().log2().clamp(-1e15, 1e15) as i64;
        let length = |z: &Complex| {
            let [re, im] = [z.re(), z.im()].map(|part| Interval::from_ball(&part.times_power_of_two(exponent)));
            Enclosure::hypot(&re, &im)
        };
        let step = length(h);
        let mut ratios = Vec::new();
        for (_, x, halves) in self.obstacles().filter(|(i, ..)| Some(*i) != own) {
            let ratio = Enclosure::div(&step, &length(&centre.sub(x, ROUGH))).bounds().1;
            ratios.extend(std::iter::repeat_n(ratio, halves));
        }
        Majorant { ratios }
    }

    /// The integrals along the segment from `a` to `b`.
    pub fn along(&self, a: &Node, b: &Node) -> Attempt<Stretch> {
        let (a, b) = (a.point(), b.point());
        let (centre, h) = (a.add(&b, EXACT).half(), b.sub(&a, EXACT).half());
        Local::new(self, &centre, None).step(&h, None)
    }

    /// The integrals from a vertex to each of the nodes, which share one series.
    pub fn out_of_vertex(&self, index: usize, nodes: &[Node]) -> Attempt<Vec<Stretch>> {
        let vertex = &self.vertices[index];
        let local = Local::new(self, &vertex.x, Some(vertex.kind));
        let steps: Vec<Complex> = nodes.iter().map(|node| node.point().sub(&vertex.x, self.fine)).collect();
        if let [h] = &steps[..] {
            return Ok(vec![local.step(h, Some(index))?]);
        }
        let longest = steps.iter().map(Complex::magnitude).reduce(|a, b| a.max(&b)).ok_or(UNDECIDED)?;
        let scale = Complex::from_real(&Real::from_magnitude(&longest));
        let recurrence = local.recurrence(&scale, Some(index))?;
        let (series, prec) = (Series::new(&recurrence), recurrence.prec);
        let moments = |h: &Complex| series.rescaled(&h.div(&scale, prec)).moments(local.span(), local.moment_count());
        steps.iter().map(|h| local.integrate(moments(h), h, prec)).collect()
    }
}
