//! The integrals along whole edges: distinct steps are integrated in parallel, and then joined.

use std::collections::{BTreeMap, BTreeSet};

use rayon::prelude::*;

use super::{
    Attempt, UNDECIDED,
    disc::Stretch,
    route::{EXACT, Node, Route},
    series::LONG,
    surface::{Surface, same_sign},
};
use crate::arith::{Complex, ROUGH};

/// The integrals from one vertex to another.
pub struct Path {
    pub route: Route,
    pub integrals: Vec<Complex>,
    /// 1/(U·Y) at the first and the last node.
    pub values: [Complex; 2],
    /// If the last vertex is a point P of a divisor, whether the path arrives at P rather than ιP.
    /// A path that starts at such a vertex starts at P.
    pub arrives: bool,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Step {
    FromVertex(usize, Node),
    Segment(Node, Node),
}

/// A step as the least of its mirror images and reversals, and which of those it took.
struct Canonical {
    step: Step,
    mirrored: bool,
    reversed: bool,
}

impl Surface {
    fn canonical(&self, step: Step) -> Canonical {
        let mut forms = vec![(step, false, false)];
        if let Some(mirror) = &self.mirror {
            let image = match &forms[0].0 {
                Step::FromVertex(vertex, node) => Step::FromVertex(mirror[*vertex], node.conj()),
                Step::Segment(a, b) => Step::Segment(a.conj(), b.conj()),
            };
            forms.push((image, true, false));
        }
        for (step, mirrored, _) in forms.clone() {
            if let Step::Segment(a, b) = step {
                forms.push((Step::Segment(b, a), mirrored, true));
            }
        }
        forms.sort();
        let (step, mirrored, reversed) = forms.swap_remove(0);
        Canonical { step, mirrored, reversed }
    }

    fn integrate_steps(&self, steps: BTreeSet<Step>) -> Attempt<BTreeMap<Step, Stretch>> {
        let steps: Vec<Step> = steps.into_iter().collect();
        let share_series = |a: &Step, b: &Step| matches!((a, b), (Step::FromVertex(v, _), Step::FromVertex(w, _)) if v == w && self.prec <= LONG);
        let integrate = |job: &[Step]| match &job[0] {
            Step::Segment(a, b) => Ok(vec![self.along(a, b)?]),
            Step::FromVertex(vertex, _) => {
                let node = |(Step::FromVertex(_, node) | Step::Segment(_, node)): &Step| node.clone();
                self.out_of_vertex(*vertex, &job.iter().map(node).collect::<Vec<_>>())
            }
        };
        let jobs: Vec<&[Step]> = steps.chunk_by(share_series).collect();
        let stretches: Vec<Vec<Stretch>> =
            jobs.into_par_iter().with_max_len(1).map(integrate).collect::<Attempt<_>>()?;
        Ok(steps.into_iter().zip(stretches.into_iter().flatten()).collect())
    }

    pub fn integrate(&self, edges: &[(usize, usize)]) -> Attempt<Vec<Path>> {
        let routes: Vec<Route> = edges.par_iter().map(|(a, b)| self.route([*a, *b])).collect::<Attempt<_>>()?;
        let mut steps = BTreeSet::new();
        for (route, (a, b)) in routes.iter().zip(edges) {
            let polygons = route.rings.iter().flatten().chain([&route.nodes]);
            steps.extend(polygons.flat_map(|nodes| segments(nodes)).map(|step| self.canonical(step).step));
            let ends = [(*a, &route.nodes[0]), (*b, &route.nodes[route.nodes.len() - 1])];
            let by_series = ends.into_iter().zip(&route.rings).filter(|(_, ring)| ring.is_none());
            steps.extend(
                by_series.map(|((vertex, node), _)| self.canonical(Step::FromVertex(vertex, node.clone())).step),
            );
        }
        let table = self.integrate_steps(steps)?;
        let lookup = |step: Step| {
            let Canonical { step, mirrored, reversed } = self.canonical(step);
            let stretch = if mirrored { table[&step].conj() } else { table[&step].clone() };
            if reversed { stretch.reversed() } else { stretch }
        };
        routes.into_par_iter().zip(edges).map(|(route, (a, b))| self.assemble(route, [*a, *b], &lookup)).collect()
    }

    fn assemble(&self, route: Route, ends: [usize; 2], lookup: &impl Fn(Step) -> Stretch) -> Attempt<Path> {
        let from_vertex = |end: usize| match &route.rings[end] {
            Some(ring) => self.half_ring(ends[end], ring, lookup),
            None => Ok(lookup(Step::FromVertex(ends[end], route.nodes[end * (route.nodes.len() - 1)].clone()))),
        };
        let mut total = from_vertex(0)?;
        let first = total.values[1].clone();
        for step in segments(&route.nodes) {
            self.extend(&mut total, lookup(step))?;
        }
        let last = total.values[1].clone();
        let arrives = self.extend(&mut total, from_vertex(1)?.reversed())?;
        Ok(Path { route, integrals: total.integrals, values: [first, last], arrives })
    }

    /// Continues a path on whichever sheet it has reached, and says whether that is the sheet of `next`.
    fn extend(&self, total: &mut Stretch, next: Stretch) -> Attempt<bool> {
        let same = same_sign(&total.values[1], &next.values[0])?;
        let signed = |z: &Complex| if same { z.clone() } else { z.neg() };
        total.integrals.iter_mut().zip(&next.integrals).for_each(|(sum, z)| sum.add_assign(&signed(z), self.prec + 32));
        total.values[1] = signed(&next.values[1]);
        Ok(same)
    }

    /// The integrals from a branch point to the first node of a ring about it. The forms have
    /// primitives that are odd in √(x − α), so the ring gives −2 times that.
    fn half_ring(&self, vertex: usize, ring: &[Node], lookup: &impl Fn(Step) -> Stretch) -> Attempt<Stretch> {
        let centre = &self.vertices[vertex].x;
        let is_inside = |node: &Node| {
            self.majorant(centre, &node.point().sub(centre, EXACT).round(ROUGH), Some(vertex))
                .ratios
                .iter()
                .all(|q| *q < 1.0)
        };
        let mut stretches = segments(ring).map(lookup);
        let mut total = stretches.next().ok_or(UNDECIDED)?;
        stretches.try_for_each(|next| self.extend(&mut total, next).map(drop))?;
        if same_sign(&total.values[0], &total.values[1])? || !ring.iter().all(is_inside) {
            return Err(UNDECIDED);
        }
        let [start, _] = total.values;
        Ok(Stretch {
            values: [Complex::zero(), start],
            integrals: total.integrals.iter().map(|z| z.neg().half()).collect(),
        })
    }
}

fn segments(nodes: &[Node]) -> impl Iterator<Item = Step> {
    nodes.windows(2).map(|pair| Step::Segment(pair[0].clone(), pair[1].clone()))
}
