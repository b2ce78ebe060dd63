//! Integrating every step of a set of routes once, in parallel.
//!
//! Reversing a segment negates its integrals. On a real curve all forms have real coefficients, so
//! the mirror image of a step has the conjugate integrals. One step of each such class is integrated.

use std::collections::{BTreeMap, BTreeSet};

use rayon::prelude::*;

use super::{
    attempt::Attempt,
    disc::{Stretch, along_segment, out_of_vertex},
    node::Node,
    route::{Route, Terminal},
    series::STREAMING_PRECISION,
    surface::Surface,
};
use crate::monitor::Stage;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Step {
    FromVertex { vertex: usize, to: Node },
    Segment { from: Node, to: Node },
}

impl Step {
    /// The step from a terminal's vertex to its node.
    pub fn leaving(terminal: &Terminal) -> Self {
        Self::FromVertex { vertex: terminal.vertex, to: terminal.node.clone() }
    }

    /// The sides of a polygon.
    pub fn sides(nodes: &[Node]) -> impl Iterator<Item = Self> {
        nodes.windows(2).map(|pair| Self::Segment { from: pair[0].clone(), to: pair[1].clone() })
    }

    fn destination(&self) -> &Node {
        match self {
            Self::FromVertex { to, .. } | Self::Segment { to, .. } => to,
        }
    }

    fn mirrored(&self, mirror: &[usize]) -> Self {
        match self {
            Self::FromVertex { vertex, to } => Self::FromVertex { vertex: mirror[*vertex], to: to.conj() },
            Self::Segment { from, to } => Self::Segment { from: from.conj(), to: to.conj() },
        }
    }
}

/// The step that stands for a given one, and how it is obtained from that one.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Representative {
    step: Step,
    is_mirrored: bool,
    is_reversed: bool,
}

impl Representative {
    /// The least of a step's mirror images and reversals.
    fn of(step: Step, surface: &Surface) -> Self {
        let Some(mirror) = &surface.mirror else {
            return Self::up_to_reversal(step);
        };
        let image = Self { is_mirrored: true, ..Self::up_to_reversal(step.mirrored(mirror)) };
        Self::up_to_reversal(step).min(image)
    }

    fn up_to_reversal(step: Step) -> Self {
        match step {
            Step::Segment { from, to } if to < from => {
                Self { step: Step::Segment { from: to, to: from }, is_mirrored: false, is_reversed: true }
            }
            step => Self { step, is_mirrored: false, is_reversed: false },
        }
    }
}

/// The integrals over all steps of some routes.
pub struct StepTable<'a> {
    surface: &'a Surface,
    representatives: BTreeMap<Step, Stretch>,
}

impl<'a> StepTable<'a> {
    pub fn new(surface: &'a Surface, routes: &[Route]) -> Attempt<Self> {
        let mut distinct = BTreeSet::new();
        for step in routes.iter().flat_map(steps_of) {
            distinct.insert(Representative::of(step, surface).step);
        }
        let steps: Vec<Step> = distinct.into_iter().collect();

        // The steps are sorted, so those from one vertex are neighbours.
        let jobs: Vec<&[Step]> = steps.chunk_by(|a, b| share_a_series(surface, a, b)).collect();
        let meter = surface.monitor.begin(Stage::Integrals, jobs.len() as u64);
        let run = |job: &[Step]| {
            let stretches = integrate_job(surface, job)?;
            meter.advance(1)?;
            Ok(stretches)
        };
        let results: Vec<Vec<Stretch>> = jobs.into_par_iter().with_max_len(1).map(run).collect::<Attempt<_>>()?;

        let stretches = results.into_iter().flatten();
        Ok(Self { surface, representatives: steps.into_iter().zip(stretches).collect() })
    }

    /// The integrals over a step of one of the routes.
    pub fn stretch(&self, step: Step) -> Stretch {
        let representative = Representative::of(step, self.surface);
        let stored = &self.representatives[&representative.step];
        let stretch = if representative.is_mirrored { stored.conj() } else { stored.clone() };
        if representative.is_reversed { stretch.reversed() } else { stretch }
    }
}

fn steps_of(route: &Route) -> Vec<Step> {
    let mut steps: Vec<Step> = Step::sides(&route.nodes).collect();
    for terminal in [&route.start, &route.end] {
        match &terminal.ring {
            Some(ring) => steps.extend(Step::sides(ring)),
            None => steps.push(Step::leaving(terminal)),
        }
    }
    steps
}

/// Steps from one vertex share a series, if it is short enough to be stored.
fn share_a_series(surface: &Surface, a: &Step, b: &Step) -> bool {
    match (a, b) {
        (Step::FromVertex { vertex: first, .. }, Step::FromVertex { vertex: second, .. }) => {
            first == second && surface.prec <= STREAMING_PRECISION
        }
        _ => false,
    }
}

/// A job is one segment, or some steps from one vertex.
fn integrate_job(surface: &Surface, job: &[Step]) -> Attempt<Vec<Stretch>> {
    match &job[0] {
        Step::Segment { from, to } => Ok(vec![along_segment(surface, from, to)?]),
        Step::FromVertex { vertex, .. } => {
            let nodes: Vec<&Node> = job.iter().map(Step::destination).collect();
            out_of_vertex(surface, *vertex, &nodes)
        }
    }
}
