//! A growing subgroup of the rational points, by a reduced basis modulo torsion.

use rayon::prelude::*;
use rug::Integer;

use super::{
    base::Base,
    characters::Image,
    quotient::Quotient,
    results::Torsion,
    setting::Setting,
    span::{Reduction, reduce},
};
use crate::{
    Point, Result,
    arith::{
        Precision, Real, matrix,
        zmatrix::{self, Rows},
    },
};

/// The pairing costs the square of its points, so they are added this many at a time.
const POINTS_IN_A_PAIRING: usize = 12;
/// Candidates are reduced modulo primes this many at a time, since each can rule out a prime.
const POINTS_IN_A_FILTER: usize = 40;
/// A new candidate escapes so many primes about once in 200 times.
const PATIENCE: usize = 5;
const PREC: Precision = 64;

pub struct Basis {
    pub points: Vec<Point>,
    pub gram: Vec<Vec<Real>>,
    pub torsion: Torsion,
    pub base: Base,
    given: Vec<Given>,
}

/// A point that the user gave.
struct Given {
    /// Those of its double, if it is half of a class.
    coordinates: Vec<Integer>,
    is_doubled: bool,
}

impl Basis {
    pub fn new(torsion: Torsion, base: Base) -> Self {
        Self { points: Vec::new(), gram: Vec::new(), torsion, base, given: Vec::new() }
    }

    pub fn rank(&self) -> usize {
        self.points.len()
    }

    pub fn regulator(&self) -> Real {
        matrix::determinant(&self.gram, PREC)
    }

    /// The index of the given points in their saturation within this subgroup.
    pub fn index_of_given(&self) -> Integer {
        let mut rows = Vec::new();
        for Given { coordinates, is_doubled } in &self.given {
            // Half of a class can equal a rational point modulo torsion. Otherwise its double counts.
            let divisor = if *is_doubled && coordinates.iter().all(Integer::is_even) { 2 } else { 1 };
            rows.push(coordinates.iter().map(|c| c.clone() / divisor).collect());
        }
        zmatrix::smith_invariants(&rows).into_iter().product()
    }

    pub fn generators_modulo(&self, ell: u32) -> Vec<Point> {
        self.torsion.generators_modulo(&self.points, ell)
    }

    pub fn add_given(&mut self, setting: &Setting, points: &[Point]) -> Result<()> {
        for chunk in points.chunks(POINTS_IN_A_PAIRING) {
            let classes: Vec<Point> =
                chunk.iter().map(|point| point.times(if point.is_integral() { 1 } else { 2 })).collect();
            for (coordinates, point) in self.add(setting, &classes)?.into_iter().zip(chunk) {
                self.given.push(Given { coordinates, is_doubled: !point.is_integral() });
            }
        }
        Ok(())
    }

    /// Adds the points, and returns their coordinates in the new basis.
    pub fn add(&mut self, setting: &Setting, new: &[Point]) -> Result<Rows> {
        let all = [&self.points[..], new].concat();
        let Reduction { combinations, mut coordinates, gram } = reduce(&setting.curve, &all, &setting.options)?;
        let mut points = Vec::new();
        for row in &combinations {
            points.push(self.base.canonical(&Point::combination(&setting.curve, row, &all)?)?);
        }

        // Nothing can fail from here on, so a caller may go on after an error.
        let of_new = coordinates.split_off(self.rank());
        for Given { coordinates: row, .. } in &mut self.given {
            *row = zmatrix::apply(row, &coordinates);
            row.resize(points.len(), Integer::new());
        }
        self.points = points;
        self.gram = gram;
        Ok(of_new)
    }

    /// Adds those of the candidates that reductions show to be new: modulo 2, and for a sample of this size
    /// modulo 3. The others are very likely in the saturation of the subgroup, and nothing is claimed of them.
    pub fn add_new(&mut self, setting: &mut Setting, candidates: &[Point], sample: usize) -> Result<()> {
        if candidates.is_empty() {
            return Ok(());
        }
        if !self.given.is_empty() {
            // Given points can have any index, which reductions modulo 2 and 3 would not show.
            self.add_all(setting, &candidates[..candidates.len().min(POINTS_IN_A_PAIRING / 2)])?;
        }
        self.add_new_modulo_two(setting, candidates)?;
        // Half of the sample is the smallest candidates, and half is spread over the others.
        let (smallest, others) = candidates.split_at(candidates.len().min(sample / 2));
        let spread = others.iter().step_by(1 + others.len() / (1 + sample / 2));
        let sample: Vec<Point> = smallest.iter().chain(spread).cloned().collect();
        for chunk in sample.chunks(POINTS_IN_A_FILTER) {
            self.add_new_modulo_three(setting, chunk)?;
        }
        Ok(())
    }

    fn add_new_modulo_two(&mut self, setting: &Setting, candidates: &[Point]) -> Result<()> {
        let characters = setting.characters();
        let mut known: Vec<Image> = self.generators_modulo(2).iter().map(|point| characters.image(point)).collect();
        let images: Vec<Image> = candidates.par_iter().map(|point| characters.image(point)).collect();
        let mut chosen = Vec::new();
        for (point, image) in candidates.iter().zip(images) {
            if image.is_independent_of(&known) {
                known.push(image);
                chosen.push(point.clone());
            }
        }
        self.add_all(setting, &chosen)
    }

    fn add_new_modulo_three(&mut self, setting: &mut Setting, candidates: &[Point]) -> Result<()> {
        let known = self.generators_modulo(3);
        let all = [&known[..], candidates].concat();
        let kernel = Quotient::new(&all, 3).kernel(&mut setting.primes, PATIENCE, setting.effort.search())?;
        let new = kernel.independent().into_iter().filter(|i| *i >= known.len());
        let chosen: Vec<Point> = new.map(|i| all[i].clone()).collect();
        self.add_all(setting, &chosen)
    }

    pub fn add_all(&mut self, setting: &Setting, points: &[Point]) -> Result<()> {
        for few in points.chunks(POINTS_IN_A_PAIRING) {
            self.add(setting, few)?;
        }
        Ok(())
    }
}
