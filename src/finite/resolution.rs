//! The canonical resolution of a double cover: blow up P¹ until its normalisation in the curve is
//! regular, and the given divisors are regular, disjoint and transversal to the fibre.
//!
//! The cover is singular above a point exactly when the blow-up of that point has a positive excess k.
//! So a point is tested by computing its blow-up, which is kept only if it is needed.
//!
//! The order of the blow-ups numbers the components of the fibre. Infinity on the
//! first line comes first. Then each line, in the order of creation, has its affine points visited in
//! the order of [`FqPoly::sort_key`], and last its crossing with its parent.

use super::{
    model::{Contact, Crossing, Line, Model, Sheet, Vanishing},
    normalisation::Normalisation,
    residual_curve::ClosedPoint,
    valuation::{Slope, Valuation},
};
use crate::{
    Error, Result,
    arith::FqPoly,
    curve::{Cover, Mumford},
    field::{Element, Poly, Prime},
    limits::MAX_BLOW_UPS,
    monitor::Monitor,
};

impl Model {
    pub fn new(cover: &Cover, prime: &Prime, divisors: &[Mumford], monitor: &Monitor) -> Result<Self> {
        let base = Base {
            prime,
            affine: Chart::affine(cover, divisors),
            at_infinity: Chart::at_infinity(cover, divisors),
            monitor,
        };
        let mut model = base.standard_model(cover.genus)?;
        base.visit(&mut model, 0, ClosedPoint::Infinity)?;

        // The list of lines grows while it is worked through.
        let mut index = 0;
        while index < model.lines.len() {
            for psi in base.points_to_visit(&model.lines[index]) {
                base.visit(&mut model, index, ClosedPoint::Affine(psi))?;
            }
            base.resolve_crossing(&mut model, index)?;
            index += 1;
        }
        Ok(model)
    }

    /// Carries out the blow-up that creates this line.
    fn add_line(&mut self, new: Line) -> Result<()> {
        if self.lines.len() >= MAX_BLOW_UPS {
            let p = self.prime.p();
            return Err(Error::limit(format!("the model at {p} needs more than {MAX_BLOW_UPS} blow-ups")));
        }
        // Each geometric point that is blown up lowers by 1 the self-intersection of the lines through it.
        for index in &new.centre {
            let line = &mut self.lines[*index];
            let points_on_line = new.degree / line.degree;
            line.self_intersection -= points_on_line as i64;
        }
        self.lines.push(new);
        Ok(())
    }
}

/// F and the divisors, in the coordinate x or in 1/x.
struct Chart {
    is_at_infinity: bool,
    branch: Poly,
    divisors: Vec<ChartDivisor>,
}

/// u = 0, Y = v. In 1/x the polynomial u is not monic, since both charts hold the same binary form.
struct ChartDivisor {
    u: Poly,
    v: Poly,
}

impl Chart {
    fn affine(cover: &Cover, divisors: &[Mumford]) -> Self {
        let divisors = divisors.iter().map(|divisor| ChartDivisor { u: divisor.u.clone(), v: divisor.v.clone() });
        Self { is_at_infinity: false, branch: cover.branch.clone(), divisors: divisors.collect() }
    }

    fn at_infinity(cover: &Cover, divisors: &[Mumford]) -> Self {
        let origin = Element::from(0);
        let mut inverted = Vec::new();
        for divisor in divisors {
            let u = divisor.u.reversed(divisor.degree());
            let v = cover.invert_divisor(divisor, &origin).v;
            inverted.push(ChartDivisor { u, v });
        }
        Self { is_at_infinity: true, branch: cover.inverted_at(&origin).branch, divisors: inverted }
    }

    /// The equation of each divisor on a line.
    fn restrictions(&self, line: &Line) -> Vec<FqPoly> {
        let mut restrictions = Vec::new();
        for (divisor, vanishing) in self.divisors.iter().zip(&line.vanishing) {
            restrictions.push(line.valuation.expand(&divisor.u).restriction(vanishing.order));
        }
        restrictions
    }

    /// How the divisors pass through the smooth point ψ = 0 of a line.
    fn passage(&self, line: &Line, psi: &FqPoly) -> Passage {
        let restrictions = self.restrictions(line);
        let passing: Vec<usize> = (0..restrictions.len()).filter(|i| psi.divides(&restrictions[*i])).collect();
        if passing.is_empty() {
            return Passage::Clear;
        }
        let divisor = passing[0];
        let is_alone_and_transversal = passing.len() == 1 && !psi.mul(psi).divides(&restrictions[divisor]);
        if !is_alone_and_transversal {
            return Passage::NeedsBlowUp;
        }

        let Some(known_sheet) = &line.normalisation.known_sheet else {
            return Passage::Transversal { divisor, sheet: Sheet::Indistinct };
        };
        // On the divisor, y differs from its value on the known sheet by (v − known_sheet)/2.
        let difference = &self.divisors[divisor].v - known_sheet;
        let difference = line.valuation.expand(&difference.scale(&(1, 2).into()));
        let kappa = line.normalisation.kappa;
        if difference.order().is_some_and(|order| order < kappa) {
            // The polynomial v has a pole along the line, so only a blow-up can tell the sheet.
            return Passage::NeedsBlowUp;
        }
        let sheet = if psi.divides(&difference.restriction(kappa)) { Sheet::Known } else { Sheet::Opposite };
        Passage::Transversal { divisor, sheet }
    }
}

/// How the divisors pass through a smooth point of a line.
enum Passage {
    /// None does.
    Clear,
    /// Exactly one does, transversally.
    Transversal { divisor: usize, sheet: Sheet },
    /// Two meet there, or one is singular or tangent to the line, or its sheet cannot be told.
    NeedsBlowUp,
}

/// What stays fixed during a resolution: P¹ over the prime, with the curve and the divisors.
struct Base<'a> {
    prime: &'a Prime,
    affine: Chart,
    at_infinity: Chart,
    monitor: &'a Monitor,
}

impl Base<'_> {
    fn chart_of(&self, line: &Line) -> &Chart {
        if line.at_infinity { &self.at_infinity } else { &self.affine }
    }

    /// The model before any blow-up.
    fn standard_model(&self, genus: usize) -> Result<Model> {
        let gauss = Valuation::gauss(self.prime);
        let first = self.line(&self.affine, gauss.clone(), Poly::default(), &[], Vec::new())?;

        // Y is a form of degree g + 1. Both charts must use the same H and the same known sheet.
        let shift = first.normalisation.shift.reversed(genus + 1);
        let known_sheet = first.normalisation.known_sheet.as_ref().map(|sheet| sheet.reversed(genus + 1));
        let mut first_at_infinity = self.line(&self.at_infinity, gauss, shift, &[], Vec::new())?;
        first_at_infinity.normalisation.known_sheet = known_sheet;

        Ok(Model { genus, prime: self.prime.clone(), lines: vec![first], contacts: Vec::new(), first_at_infinity })
    }

    /// The line with this valuation, as the blow-up of a point would give it. `centre` lists those of
    /// `lines` that pass through the point; it is empty for the first line.
    fn line(
        &self,
        chart: &Chart,
        valuation: Valuation,
        shift: Poly,
        lines: &[Line],
        centre: Vec<usize>,
    ) -> Result<Line> {
        let normalisation = Normalisation::new(&valuation, &chart.branch, shift, self.monitor)?;
        let kappa_below: i64 = centre.iter().map(|i| lines[*i].normalisation.kappa).sum();
        let multiplicity_below: i64 = centre.iter().map(|i| lines[*i].multiplicity).sum();

        let mut vanishing = Vec::new();
        for (index, divisor) in chart.divisors.iter().enumerate() {
            let order = valuation.expand(&divisor.u).order().expect("u is not 0");
            let order_below: i64 = centre.iter().map(|i| lines[*i].vanishing[index].order).sum();
            vanishing.push(Vanishing { order, multiplicity_at_centre: order - order_below });
        }

        let is_first = centre.is_empty();
        Ok(Line {
            at_infinity: chart.is_at_infinity,
            degree: valuation.field().degree() / self.prime.residue_field().degree(),
            multiplicity: if is_first { 1 } else { multiplicity_below },
            self_intersection: if is_first { 0 } else { -1 },
            k: normalisation.kappa - kappa_below,
            valuation,
            normalisation,
            centre,
            vanishing,
            crossing: None,
        })
    }

    /// The smooth affine points of a line that are suspect or lie on a divisor.
    fn points_to_visit(&self, line: &Line) -> Vec<FqPoly> {
        let mut equations = self.chart_of(line).restrictions(line);
        equations.push(line.normalisation.suspects.clone());

        let mut points = Vec::new();
        for equation in &equations {
            for (psi, _) in equation.factors() {
                points.push(psi);
            }
        }
        points.sort_by_cached_key(FqPoly::sort_key);
        points.dedup();

        // On the blow-up of a crossing, t = 0 is a crossing too.
        let is_blow_up_of_crossing = line.valuation.slope.e > 1;
        if is_blow_up_of_crossing {
            points.retain(|psi| !psi.coefficient(0).is_zero());
        }
        points
    }

    /// Blows up a smooth point of a line if need be, and otherwise records the divisor through it.
    fn visit(&self, model: &mut Model, index: usize, point: ClosedPoint) -> Result<()> {
        self.monitor.proceed()?;
        // Infinity on the first line is the origin of the other chart.
        let (line, psi) = match &point {
            ClosedPoint::Affine(psi) => (&model.lines[index], psi),
            ClosedPoint::Infinity => (&model.first_at_infinity, &FqPoly::variable(self.prime.residue_field())),
        };
        let chart = self.chart_of(line);
        let passage = chart.passage(line, psi);
        let is_forced = matches!(passage, Passage::NeedsBlowUp);

        if is_forced || psi.divides(&line.normalisation.suspects) {
            // Blowing up a smooth point raises the order of a key through it by 1.
            let centred = line.valuation.centred_at(psi);
            let parent_slope = centred.slope;
            let valuation = centred.with_slope(Slope { e: 1, n: parent_slope.n + 1 });
            let mut new = self.line(chart, valuation, line.normalisation.shift.clone(), &model.lines, vec![index])?;
            if is_forced || new.k > 0 {
                let shift = new.normalisation.shift.clone();
                new.crossing = Some(Crossing { parent: index, point, parent_slope, shift });
                return model.add_line(new);
            }
        }

        if let Passage::Transversal { divisor, sheet } = passage {
            let degree = line.degree * point.degree();
            model.contacts.push(Contact { divisor, line: index, degree, sheet });
        }
        Ok(())
    }

    /// Blows up the crossing of a line with its parent, for as long as the cover is singular there or a
    /// divisor passes through it. Each new line becomes the parent.
    fn resolve_crossing(&self, model: &mut Model, index: usize) -> Result<()> {
        while let Some(crossing) = model.lines[index].crossing.clone() {
            // Blowing up a crossing adds the two slopes.
            let line = &model.lines[index];
            let own_slope = line.valuation.slope;
            let slope = Slope { e: crossing.parent_slope.e + own_slope.e, n: crossing.parent_slope.n + own_slope.n };
            let valuation = line.valuation.with_slope(slope);
            let centre = vec![crossing.parent, index];
            let mut new = self.line(self.chart_of(line), valuation, crossing.shift, &model.lines, centre)?;

            let is_clear_of_divisors = new.vanishing.iter().all(|u| u.multiplicity_at_centre == 0);
            if new.k == 0 && is_clear_of_divisors {
                break;
            }

            // The new line meets the old parent where this line did, and meets this line at its t = 0.
            let shift = &new.normalisation.shift;
            let origin = ClosedPoint::Affine(FqPoly::variable(new.valuation.field()));
            let with_new_line =
                Crossing { parent: model.lines.len(), point: origin, parent_slope: slope, shift: shift.clone() };
            let with_old_parent = Crossing { shift: shift.clone(), ..crossing };
            model.lines[index].crossing = Some(with_new_line);
            new.crossing = Some(with_old_parent);
            model.add_line(new)?;
        }
        Ok(())
    }
}
