//! The geometric special fibre of a model: components, intersection matrix and Frobenius.

use std::collections::BTreeMap;

use super::{
    normalisation::Preimage,
    resolution::{Crossing, Line, Model},
};
use crate::{Error, Result, field::Poly};

/// A component over the algebraic closure of the residue field.
pub struct Component {
    pub multiplicity: i64,
    pub arithmetic_genus: i64,
    /// The genus of the normalisation.
    pub genus: usize,
    /// The component's image under Frobenius.
    pub frobenius: usize,
    /// The component's image under the hyperelliptic involution.
    pub opposite: usize,
    /// The non-zero intersection numbers, its self-intersection included.
    pub meets: BTreeMap<usize, i64>,
}

pub struct Fibre {
    /// Ordered by the distance of their lines from the first; the two sheets of a line are adjacent.
    pub components: Vec<Component>,
    /// For each line of the model, a component above it: the known sheet, if there is one.
    pub above: Vec<usize>,
}

impl Fibre {
    pub fn new(model: &Model) -> Result<Self> {
        let lines = &model.lines;
        let mut children = vec![Vec::new(); lines.len()];
        for (i, line) in lines.iter().enumerate() {
            line.crossing.iter().for_each(|crossing| children[crossing.parent].push(i));
        }
        let sheets = |line: &Line| if line.cover.preimage == Preimage::Split { 2 } else { 1 };
        let mut fibre = Self { components: Vec::new(), above: vec![0; lines.len()] };
        // For each line: its first component, and after how many steps Frobenius swaps its sheets.
        let mut layout: Vec<(usize, Option<usize>)> = vec![(0, None); lines.len()];
        let mut queue = std::collections::VecDeque::from([0]);
        while let Some(i) = queue.pop_front() {
            queue.extend(&children[i]);
            let (line, start) = (&lines[i], fibre.components.len());
            let split_parent = line.crossing.as_ref().filter(|c| sheets(line) + sheets(&lines[c.parent]) == 4);
            let own_swap = (sheets(line) == 2 && line.cover.sheet.is_none()).then_some(line.degree);
            let swap = split_parent.map_or(own_swap, |crossing| layout[crossing.parent].1);
            layout[i] = (start, swap);
            fibre.above[i] = start;
            if let Some(crossing) = split_parent.filter(|c| lines[c.parent].cover.sheet.is_some()) {
                let parent_sheet = fibre.above[crossing.parent] - layout[crossing.parent].0;
                fibre.above[i] += parent_sheet ^ usize::from(!sheets_meet(model, line, crossing)?);
            }
            // b is the degree on the line of the bundle that Y is a section of.
            let neighbours =
                children[i].iter().map(|c| lines[*c].cover.kappa * (lines[*c].degree / line.degree) as i64);
            let inward = line.crossing.as_ref().map_or(-(model.genus as i64 + 1), |c| lines[c.parent].cover.kappa);
            let b = -(line.cover.kappa * line.self_intersection + inward + neighbours.sum::<i64>());
            let (multiplicity, square, arithmetic_genus) = match line.cover.preimage {
                Preimage::Ramified => (2 * line.multiplicity, line.self_intersection / 2, 0),
                Preimage::Irreducible => (line.multiplicity, 2 * line.self_intersection, b - 1),
                Preimage::Split => (line.multiplicity, line.self_intersection - b, 0),
            };
            let genus = line.cover.curve.as_ref().map_or(0, |curve| curve.half_branch_degree().saturating_sub(1));
            let count = sheets(line);
            for (copy, sheet) in (0..line.degree).flat_map(|copy| (0..count).map(move |sheet| (copy, sheet))) {
                let this = start + count * copy + sheet;
                let swapped = usize::from(swap.is_some_and(|period| (copy + 1) % period == 0));
                let frobenius = start + count * ((copy + 1) % line.degree) + (sheet ^ swapped);
                let opposite = start + count * copy + (count - 1 - sheet);
                fibre.components.push(Component {
                    multiplicity,
                    arithmetic_genus,
                    genus,
                    frobenius,
                    opposite,
                    meets: BTreeMap::new(),
                });
                fibre.connect(this, this, square);
                if sheet == 1 {
                    fibre.connect(this, opposite, b);
                }
                let Some(crossing) = &line.crossing else { continue };
                let parent = &lines[crossing.parent];
                let first = layout[crossing.parent].0 + sheets(parent) * (copy % parent.degree);
                match (line.cover.preimage, parent.cover.preimage) {
                    (Preimage::Split, Preimage::Split) => fibre.connect(this, first + sheet, 1),
                    (Preimage::Irreducible, Preimage::Irreducible) => fibre.connect(this, first, 2),
                    _ => (first..first + sheets(parent)).for_each(|other| fibre.connect(this, other, 1)),
                }
            }
        }
        if fibre.is_consistent(model.genus) {
            Ok(fibre)
        } else {
            Err(Error::internal("a special fibre is inconsistent"))
        }
    }

    fn connect(&mut self, a: usize, b: usize, number: i64) {
        if number != 0 {
            self.components[a].meets.insert(b, number);
            self.components[b].meets.insert(a, number);
        }
    }

    /// M·m = 0, and the adjunction formula.
    fn is_consistent(&self, genus: usize) -> bool {
        let all = &self.components;
        let balanced = |c: &Component| c.meets.iter().map(|(j, n)| n * all[*j].multiplicity).sum::<i64>() == 0;
        let canonical =
            |(i, c): (usize, &Component)| c.multiplicity * (2 * c.arithmetic_genus - 2 - c.meets.get(&i).unwrap_or(&0));
        all.iter().all(|c| balanced(c) && c.arithmetic_genus >= c.genus as i64)
            && all.iter().enumerate().map(canonical).sum::<i64>() == 2 * genus as i64 - 2
    }

    /// The Frobenius conjugates of a component, starting from it and repeating for ever.
    pub fn conjugates(&self, component: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(component), |c| Some(self.components[*c].frobenius))
    }
}

/// Whether the known sheets of a line and of its parent meet above their crossing.
fn sheets_meet(model: &Model, line: &Line, crossing: &Crossing) -> Result<bool> {
    let (parent, own) = (model.parent(line, crossing), &line.valuation);
    let (Some(a), Some(b)) = (&parent.cover.sheet, &line.cover.sheet) else {
        return Err(Error::internal("a sheet is lost"));
    };
    // sⁱφʲ has the orders κ of y along both lines, so its coefficient is the value at the crossing.
    let j = line.cover.kappa * crossing.slope.e - parent.cover.kappa * own.slope.e;
    let i = (parent.cover.kappa - j * crossing.slope.n) / crossing.slope.e;
    let vanishes = |poly: Poly| {
        let coefficients = poly.scale(&(1, 2).into()).expansion(&own.key);
        coefficients.get(j as usize).and_then(|a| own.level.leading(a)).is_none_or(|(order, _)| order > i)
    };
    let (same, opposite) = (vanishes(a - b), vanishes(a + b));
    if same == opposite { Err(Error::internal("two sheets cannot be matched")) } else { Ok(same) }
}
