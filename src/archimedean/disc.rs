//! The integrals of all forms over one step x = c + h·t, from one power series.
//!
//! On the step, 1/(U·Y) = constant·t^(−s)·z(t). Each form is a polynomial in t times that, so its
//! integral is a combination of the moments of z. See "One step" in `docs/integrals.md`.

use super::{
    attempt::Attempt,
    fixed_point::streamed_moments,
    moments::{Moments, Span},
    node::{EXACT, Node},
    series::{Recurrence, STREAMING_PRECISION, Series},
    surface::Surface,
    vertices::Kind,
};
use crate::arith::{Complex, Magnitude, Precision, Real};

/// Extra bits for the coefficients in t, which cover the guard bits of the series.
const COEFFICIENT_GUARD_BITS: Precision = 32;
/// Integers beat balls for a recurrence whose coefficients have at most the working precision over this.
const INTEGER_BITS_DIVISOR: Precision = 2;

/// The integrals along a path, on one of the two sheets above it.
#[derive(Clone)]
pub struct Stretch {
    /// 1/(U·Y) at the start, well enough to tell the sheet. At a vertex it is left 0, which tells nothing.
    pub start_value: Complex,
    /// The same at the end.
    pub end_value: Complex,
    /// Of the holomorphic forms, and then of those with poles.
    pub integrals: Vec<Complex>,
}

impl Stretch {
    /// The mirror image, on a real curve.
    pub fn conj(&self) -> Self {
        Self {
            start_value: self.start_value.conj(),
            end_value: self.end_value.conj(),
            integrals: self.integrals.iter().map(Complex::conj).collect(),
        }
    }

    /// The same path, run backwards on the same sheet.
    pub fn reversed(self) -> Self {
        Self {
            start_value: self.end_value,
            end_value: self.start_value,
            integrals: self.integrals.iter().map(Complex::neg).collect(),
        }
    }
}

/// The integrals along the segment from `a` to `b`.
pub fn along_segment(surface: &Surface, a: &Node, b: &Node) -> Attempt<Stretch> {
    let a = a.point();
    let b = b.point();
    let centre = a.add(&b, EXACT).half();
    let h = b.sub(&a, EXACT).half();
    Disc::new(surface, &centre, None).step(&h)
}

/// The integrals from a vertex to each of the nodes, which share one series. From a point P of a
/// divisor they start at P, and not at ιP.
pub fn out_of_vertex(surface: &Surface, vertex: usize, nodes: &[&Node]) -> Attempt<Vec<Stretch>> {
    let centre = surface.x(vertex);
    let disc = Disc::new(surface, centre, Some(vertex));
    let steps: Vec<Complex> = nodes.iter().map(|node| node.point().sub(centre, surface.fine)).collect();
    if let [h] = &steps[..] {
        return Ok(vec![disc.step(h)?]);
    }

    // An exact upper bound for every |h|, which proves |θ| ≤ 1 below.
    let mut longest = Magnitude::zero();
    for h in &steps {
        longest = longest.max(&h.magnitude());
    }
    let longest = Complex::from_real(&Real::from_magnitude(&longest));
    let recurrence = disc.recurrence(&longest)?;
    let series = Series::new(&recurrence, &surface.monitor)?;

    let mut stretches = Vec::with_capacity(steps.len());
    for h in &steps {
        let theta = h.div(&longest, recurrence.prec);
        let moments = series.rescaled(&theta).moments(disc.span(), disc.moment_count());
        stretches.push(disc.integrate(&moments, h, recurrence.prec)?);
    }
    Ok(stretches)
}

/// F and U, expanded at the centre c of a step.
struct Disc<'a> {
    surface: &'a Surface,
    centre: &'a Complex,
    /// The index of the centre, if it is a vertex.
    vertex: Option<usize>,
    /// 1, c, c², …
    centre_powers: Vec<Complex>,
    /// The coefficients of F in x − c.
    f: Vec<Complex>,
    /// The coefficients of U in x − c.
    u: Vec<Complex>,
}

impl<'a> Disc<'a> {
    fn new(surface: &'a Surface, centre: &'a Complex, vertex: Option<usize>) -> Self {
        let count = surface.f.coefficient_count().max(surface.u.coefficient_count());
        let centre_powers = centre.powers(count, surface.fine);
        let f = surface.f.at(&centre_powers, surface.fine);
        let u = surface.u.at(&centre_powers, surface.fine);
        Self { surface, centre, vertex, centre_powers, f, u }
    }

    fn kind(&self) -> Option<Kind> {
        self.vertex.map(|vertex| self.surface.vertices[vertex].kind)
    }

    /// The order to which F vanishes at the centre.
    fn order_of_f(&self) -> usize {
        if self.kind() == Some(Kind::Branch) { 1 } else { 0 }
    }

    /// The order to which U vanishes at the centre.
    fn order_of_u(&self) -> usize {
        if matches!(self.kind(), Some(Kind::Pole(_))) { 1 } else { 0 }
    }

    fn span(&self) -> Span {
        match self.kind() {
            Some(kind) => Span::Radius { twice_s: kind.twice_nu() },
            None => Span::Diameter,
        }
    }

    /// The numerators over U·Y have degree below g + deg U.
    fn moment_count(&self) -> usize {
        self.surface.genus + self.u.len() - 1
    }

    /// A polynomial in x − c, as one in t = (x − c)/h.
    fn in_t(&self, poly: &[Complex], h_powers: &[Complex]) -> Vec<Complex> {
        let bits = self.surface.prec + COEFFICIENT_GUARD_BITS;
        (0..poly.len()).map(|k| poly[k].mul(&h_powers[k], bits)).collect()
    }

    fn recurrence(&self, h: &Complex) -> Attempt<Recurrence> {
        let prec = self.surface.prec;
        let h_powers = h.powers(self.centre_powers.len(), prec + COEFFICIENT_GUARD_BITS);
        let g = self.in_t(&self.f[self.order_of_f()..], &h_powers);
        let v = self.in_t(&self.u[self.order_of_u()..], &h_powers);
        let majorant = self.surface.majorant(self.centre, h, self.vertex);
        Recurrence::new(&g, &v, majorant, prec)
    }

    /// One step, from a series of its own.
    fn step(&self, h: &Complex) -> Attempt<Stretch> {
        let Surface { prec, monitor, .. } = self.surface;
        let recurrence = self.recurrence(h)?;
        let moments = if *prec > STREAMING_PRECISION {
            streamed_moments(&recurrence, self.span(), self.moment_count(), prec / INTEGER_BITS_DIVISOR, monitor)?
        } else {
            Series::new(&recurrence, monitor)?.moments(self.span(), self.moment_count())
        };
        self.integrate(&moments, h, recurrence.prec)
    }

    /// Integrates the forms, from the moments of the series in t = (x − c)/h.
    fn integrate(&self, moments: &Moments, h: &Complex, prec: Precision) -> Attempt<Stretch> {
        let surface = self.surface;
        // Enough for xʲ with j < g, for U, and for h itself.
        let h_powers = h.powers(surface.genus.max(self.u.len()).max(2), prec);
        let u_in_t = self.in_t(&self.u, &h_powers);
        let constant = self.constant(&u_in_t, &h_powers, prec)?;

        // ∫ numerator·t^(−s)·z dt, for each form.
        let mut integrals = self.holomorphic_integrals(&u_in_t, &moments.integrals, &h_powers, prec);
        for numerator in &surface.numerators {
            let at_centre = numerator.at(&self.centre_powers, surface.fine);
            integrals.push(Complex::dot(&self.in_t(&at_centre, &h_powers), &moments.integrals, prec));
        }

        // dx/(U·Y) = constant·h·t^(−s)·z dt
        let factor = constant.mul(h, prec);
        for integral in &mut integrals {
            integral.mul_assign(&factor, prec);
        }

        // The moments leave out dt/t, which only this divisor's form has, with residue 1. Only its
        // real part is used, regularised with log|x − c|.
        if let Some(Kind::Pole(divisor)) = self.kind() {
            let log_length = Complex::from_real(&h.abs(prec).log(prec));
            integrals[surface.genus + divisor].add_assign(&log_length, prec);
        }

        let deciding = surface.deciding();
        let start_value = match self.vertex {
            Some(_) => Complex::zero(),
            None => moments.at_minus_one.mul(&constant, deciding),
        };
        Ok(Stretch { start_value, end_value: moments.at_one.mul(&constant, deciding), integrals })
    }

    /// The constant in 1/(U·Y) = constant·t^(−s)·z(t). Its sign chooses the sheet, which is
    /// arbitrary except at a point of a divisor.
    fn constant(&self, u_in_t: &[Complex], h_powers: &[Complex], prec: Precision) -> Attempt<Complex> {
        let order = self.order_of_f();
        let lowest_of_f = self.f[order].mul(&h_powers[order], prec);
        let mut lowest_of_y = lowest_of_f.sqrt(prec);
        if let Some(divisor) = self.kind().and_then(Kind::divisor) {
            lowest_of_y = self.surface.ordinate(self.centre, divisor, &lowest_of_y)?;
        }
        let lowest_of_u = &u_in_t[self.order_of_u()];
        Ok(lowest_of_y.mul(lowest_of_u, prec).inverse(prec))
    }

    /// ∫ xʲ·U·t^(−s)·z dt for j < g, by the binomial theorem: xʲ/j! = Σₖ (h·t)ᵏ/k! · c^(j−k)/(j − k)!.
    fn holomorphic_integrals(
        &self,
        u_in_t: &[Complex],
        moments: &[Complex],
        h_powers: &[Complex],
        prec: Precision,
    ) -> Vec<Complex> {
        let genus = self.surface.genus;
        let order = self.order_of_u();
        let mut step_terms = Vec::with_capacity(genus);
        let mut centre_terms = Vec::with_capacity(genus);
        let mut integrals = Vec::with_capacity(genus + self.surface.numerators.len());
        let mut factorial = Real::from_i64(1);
        for j in 0..genus {
            factorial = factorial.mul_i64(j.max(1) as i64, prec);
            let over_factorial = factorial.inverse(prec);

            // ∫ (h·t)ʲ/j!·U·t^(−s)·z dt
            let moment_of_u = Complex::dot(&u_in_t[order..], &moments[j + order..], prec);
            step_terms.push(moment_of_u.mul(&h_powers[j], prec).mul_real(&over_factorial, prec));
            // cʲ/j!
            centre_terms.push(self.centre_powers[j].mul_real(&over_factorial, prec));

            integrals.push(Complex::convolve(&step_terms, &centre_terms, prec).mul_real(&factorial, prec));
        }
        integrals
    }
}
