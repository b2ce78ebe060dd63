//! A regular model: blow up P¹ until its normalisation in the curve is regular.

use std::sync::Arc;

use super::{
    normalisation::Normalisation,
    valuation::{Level, Slope, Valuation},
};
use crate::{
    Error, Result,
    arith::FqPoly,
    curve::{Cover, Mumford},
    field::{Poly, Prime},
    limits::MAX_BLOW_UPS,
    monitor::Monitor,
};

/// F and the divisors, in the coordinate x or in 1/x.
struct Chart {
    branch: Poly,
    /// Not monic in 1/x: both charts hold the same binary forms.
    divisors: Vec<(Poly, Poly)>,
}

/// A line of the base, with what lies above it. It is defined over an extension of the residue
/// field, and so stands for `degree` conjugate lines.
pub struct Line {
    /// Whether the valuation is written in the coordinate 1/x.
    pub at_infinity: bool,
    pub valuation: Valuation,
    pub cover: Normalisation,
    pub degree: usize,
    pub multiplicity: i64,
    pub self_intersection: i64,
    /// The lines through the point whose blow-up this is: none for the first line, else one or two.
    pub centre: Vec<usize>,
    /// How much κ exceeds what the lines through the centre force. It is positive exactly when the
    /// cover was singular there.
    pub k: i64,
    /// The order of each divisor's u along the line, and its multiplicity at the centre.
    pub orders: Vec<(i64, i64)>,
    /// The crossing with the neighbour towards the first line.
    pub crossing: Option<Crossing>,
}

#[derive(Clone)]
pub struct Crossing {
    pub parent: usize,
    /// The point on the parent, in the parent's coordinate t; `None` for infinity on the first line.
    pub direction: Option<FqPoly>,
    /// The parent's slope in the child's key.
    pub slope: Slope,
    /// An H that is normal along both lines.
    shift: Poly,
}

/// A closed point where a divisor meets a line, transversally.
pub struct Contact {
    pub divisor: usize,
    pub line: usize,
    /// The degree of the point over the residue field.
    pub degree: usize,
    /// On a line with a known sheet, whether the divisor passes through that one.
    pub on_sheet: Option<bool>,
}

/// A regular model at one prime, on which the given divisors are regular, disjoint and transversal
/// to the fibre.
pub struct Model {
    pub genus: usize,
    pub prime: Prime,
    pub lines: Vec<Line>,
    pub contacts: Vec<Contact>,
    /// The first line again, in the coordinate 1/x.
    pub reversed: Line,
    charts: [Chart; 2],
}

impl Model {
    pub fn new(cover: &Cover, prime: &Prime, divisors: &[Mumford], monitor: &Monitor) -> Result<Self> {
        let zero = 0.into();
        let inverted = |d: &Mumford| (d.u.reversed(d.degree()), cover.invert_divisor(d, &zero).v);
        let charts = [
            Chart {
                branch: cover.branch.clone(),
                divisors: divisors.iter().map(|d| (d.u.clone(), d.v.clone())).collect(),
            },
            Chart { branch: cover.inverted_at(&zero).branch, divisors: divisors.iter().map(inverted).collect() },
        ];
        let gauss = Valuation::gauss(Arc::new(Level::Base(prime.clone())));
        let first = Line::new(&charts, false, gauss.clone(), Poly::default(), prime);
        let mut reversed = Line::new(&charts, true, gauss, first.cover.shift.reversed(cover.genus + 1), prime);
        reversed.cover.sheet = first.cover.sheet.as_ref().map(|sheet| sheet.reversed(cover.genus + 1));
        let mut model = Self {
            genus: cover.genus,
            prime: prime.clone(),
            lines: vec![first],
            contacts: Vec::new(),
            reversed,
            charts,
        };
        model.visit(None, &FqPoly::variable(prime.residue_field()));
        let mut next = 0;
        while next < model.lines.len() {
            monitor.proceed()?;
            for psi in model.points_to_visit(next) {
                model.visit(Some(next), &psi);
            }
            while model.blow_up_crossing(next) && model.lines.len() <= MAX_BLOW_UPS {}
            if model.lines.len() > MAX_BLOW_UPS {
                return Err(Error::limit(format!(
                    "the model at {} needs more than {MAX_BLOW_UPS} blow-ups",
                    prime.p()
                )));
            }
            next += 1;
        }
        Ok(model)
    }

    /// The neighbour of a line towards the first, in the same chart.
    pub fn parent(&self, line: &Line, crossing: &Crossing) -> &Line {
        if crossing.parent == 0 && line.at_infinity { &self.reversed } else { &self.lines[crossing.parent] }
    }

    /// The restriction of each divisor to a line.
    fn restrictions(&self, line: &Line) -> Vec<FqPoly> {
        let restrict = |((u, _), (order, _)): (&(Poly, Poly), &(i64, i64))| {
            line.valuation.expand(u).residual(*order, line.valuation.offset(*order))
        };
        self.charts[usize::from(line.at_infinity)].divisors.iter().zip(&line.orders).map(restrict).collect()
    }

    /// The smooth affine points of a line that are suspect or lie on a divisor.
    fn points_to_visit(&self, index: usize) -> Vec<FqPoly> {
        let line = &self.lines[index];
        let polys = self.restrictions(line).into_iter().chain([line.cover.suspects.clone()]);
        let mut points: Vec<FqPoly> = polys.flat_map(|poly| poly.factors()).map(|(psi, _)| psi).collect();
        points.sort_by_cached_key(FqPoly::sort_key);
        points.dedup();
        // On the blow-up of a crossing, t = 0 is a crossing too.
        points.retain(|psi| line.valuation.slope.e == 1 || !psi.coefficient(0).is_zero());
        points
    }

    /// Blows up a smooth point of a line if need be, and otherwise records the divisor through it.
    /// `None` is the first line in the coordinate 1/x.
    fn visit(&mut self, index: Option<usize>, psi: &FqPoly) {
        let line = index.map_or(&self.reversed, |i| &self.lines[i]);
        let parent = index.unwrap_or(0);
        let restrictions = self.restrictions(line);
        let passing: Vec<usize> = (0..restrictions.len()).filter(|i| psi.divides(&restrictions[*i])).collect();
        let contact = match passing[..] {
            [divisor] if !psi.mul(psi).divides(&restrictions[divisor]) => self
                .sheet_through(line, divisor, psi)
                .map(|on_sheet| Contact { divisor, line: parent, degree: line.degree * psi.degree(), on_sheet }),
            _ => None,
        };
        let forced = !passing.is_empty() && contact.is_none();
        if forced || psi.divides(&line.cover.suspects) {
            let centred = line.valuation.centred_at(psi);
            let slope = centred.slope;
            let valuation = centred.with_slope(Slope { e: 1, n: slope.n + 1 });
            let mut new = self.exceptional(line.at_infinity, valuation, line.cover.shift.clone(), vec![parent]);
            if forced || new.k > 0 {
                new.crossing = Some(Crossing {
                    parent,
                    direction: index.map(|_| psi.clone()),
                    slope,
                    shift: new.cover.shift.clone(),
                });
                return self.push(new);
            }
        }
        self.contacts.extend(contact);
    }

    /// Whether a divisor, transversal at ψ = 0, is on the line's known sheet; `None` if its
    /// polynomial v has a pole along the line, so that only a blow-up can tell.
    fn sheet_through(&self, line: &Line, divisor: usize, psi: &FqPoly) -> Option<Option<bool>> {
        let Some(sheet) = &line.cover.sheet else { return Some(None) };
        let v = &self.charts[usize::from(line.at_infinity)].divisors[divisor].1;
        let (y, kappa) = (line.valuation.expand(&(v - sheet).scale(&(1, 2).into())), line.cover.kappa);
        y.order()
            .is_none_or(|order| order >= kappa)
            .then(|| Some(psi.divides(&y.residual(kappa, line.valuation.offset(kappa)))))
    }

    /// Blows up the crossing of a line with its parent, if the cover is singular there or a divisor
    /// passes through it.
    fn blow_up_crossing(&mut self, index: usize) -> bool {
        let line = &self.lines[index];
        let Some(crossing) = line.crossing.clone() else { return false };
        let slope =
            Slope { e: crossing.slope.e + line.valuation.slope.e, n: crossing.slope.n + line.valuation.slope.n };
        let valuation = line.valuation.with_slope(slope);
        let mut new =
            self.exceptional(line.at_infinity, valuation, crossing.shift.clone(), vec![crossing.parent, index]);
        if new.k == 0 && new.orders.iter().all(|(_, multiplicity)| *multiplicity == 0) {
            return false;
        }
        let (direction, shift) = (Some(FqPoly::variable(new.valuation.field())), new.cover.shift.clone());
        new.crossing = Some(Crossing { shift: shift.clone(), ..crossing });
        self.lines[index].crossing = Some(Crossing { parent: self.lines.len(), direction, slope, shift });
        self.push(new);
        true
    }

    /// The line that blowing up the point on the lines `centre` would give.
    fn exceptional(&self, at_infinity: bool, valuation: Valuation, shift: Poly, centre: Vec<usize>) -> Line {
        let mut new = Line::new(&self.charts, at_infinity, valuation, shift, &self.prime);
        (new.multiplicity, new.self_intersection) = (0, -1);
        for line in centre.iter().map(|i| &self.lines[*i]) {
            new.multiplicity += line.multiplicity;
            new.k -= line.cover.kappa;
            new.orders.iter_mut().zip(&line.orders).for_each(|(order, below)| order.1 -= below.0);
        }
        Line { centre, ..new }
    }

    fn push(&mut self, new: Line) {
        for i in &new.centre {
            self.lines[*i].self_intersection -= (new.degree / self.lines[*i].degree) as i64;
        }
        self.lines.push(new);
    }
}

impl Line {
    /// A line as if it were the first.
    fn new(charts: &[Chart; 2], at_infinity: bool, valuation: Valuation, shift: Poly, prime: &Prime) -> Self {
        let chart = &charts[usize::from(at_infinity)];
        let cover = Normalisation::new(&valuation, &chart.branch, shift);
        let orders = chart
            .divisors
            .iter()
            .map(|(u, _)| valuation.expand(u).order().expect("u is not 0"))
            .map(|o| (o, o))
            .collect();
        let degree = valuation.field().degree() / prime.residue_field().degree();
        let k = cover.kappa;
        Self {
            at_infinity,
            valuation,
            cover,
            degree,
            multiplicity: 1,
            self_intersection: 0,
            centre: Vec::new(),
            k,
            orders,
            crossing: None,
        }
    }
}
