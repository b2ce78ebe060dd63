//! The geometric special fibre of a model: its components, intersection matrix M and Frobenius.
//!
//! The function y is a section of the bundle O((g + 1)·∞ − Σ κL) on the base. What lies above a line L
//! follows from the degree b of that bundle on L, by the table under "The fibre" in `docs/models.md`.

use std::collections::{BTreeMap, VecDeque};

use super::{
    model::{Line, Model},
    normalisation::Preimage,
    sheets::Block,
};
use crate::{Error, Result};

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

impl Component {
    /// The intersection number with the component of this index.
    pub fn intersection(&self, other: usize) -> i64 {
        self.meets.get(&other).copied().unwrap_or(0)
    }
}

/// The special fibre over the algebraic closure of the residue field.
pub struct Fibre {
    /// Ordered by the distance of their lines from the first; the two sheets of a line are adjacent.
    pub components: Vec<Component>,
    /// For each line of the model, a component above it: the known sheet, if there is one.
    pub above: Vec<usize>,
}

impl Fibre {
    pub fn new(model: &Model) -> Result<Self> {
        let children = children_of_each_line(model);
        let mut fibre = Self { components: Vec::new(), above: vec![0; model.lines.len()] };
        let mut blocks = vec![Block::default(); model.lines.len()];

        // Breadth first, so that each line comes after its parent.
        let mut queue = VecDeque::from([0]);
        while let Some(index) = queue.pop_front() {
            queue.extend(&children[index]);
            let line = &model.lines[index];
            let block = Block::new(model, line, fibre.components.len(), &blocks)?;
            blocks[index] = block;
            fibre.above[index] = block.component(0, block.known_sheet);

            fibre.add_components(line, &block, bundle_degree(model, line, &children[index]));
            if let Some(crossing) = &line.crossing {
                fibre.join_to_parent(line, &block, &model.lines[crossing.parent], &blocks[crossing.parent]);
            }
        }

        if !fibre.is_consistent(model.genus) {
            return Err(Error::internal("a special fibre is inconsistent"));
        }
        Ok(fibre)
    }

    /// Adds the components above a line, with their intersections among themselves.
    fn add_components(&mut self, line: &Line, block: &Block, b: i64) {
        let Shape { multiplicity, self_intersection, arithmetic_genus } = Shape::above(line, b);
        let genus = match &line.normalisation.curve {
            Some(curve) => curve.genus(),
            None => 0,
        };
        for copy in 0..block.copies {
            for sheet in 0..block.sheets {
                self.components.push(Component {
                    multiplicity,
                    arithmetic_genus,
                    genus,
                    frobenius: block.frobenius(copy, sheet),
                    opposite: block.component(copy, block.other_sheet(sheet)),
                    meets: BTreeMap::new(),
                });
                let this = block.component(copy, sheet);
                self.set_intersection(this, this, self_intersection);
            }
            if block.sheets == 2 {
                self.set_intersection(block.component(copy, 0), block.component(copy, 1), b);
            }
        }
    }

    /// Records the intersections above the crossing of a line with its parent.
    fn join_to_parent(&mut self, line: &Line, block: &Block, parent: &Line, parent_block: &Block) {
        for copy in 0..block.copies {
            for sheet in 0..block.sheets {
                for parent_sheet in 0..parent_block.sheets {
                    let number = match (line.normalisation.preimage, parent.normalisation.preimage) {
                        (Preimage::Split, Preimage::Split) if sheet != parent_sheet => 0,
                        (Preimage::Irreducible, Preimage::Irreducible) => 2,
                        _ => 1,
                    };
                    let this = block.component(copy, sheet);
                    let other = parent_block.component(copy, parent_sheet);
                    self.set_intersection(this, other, number);
                }
            }
        }
    }

    fn set_intersection(&mut self, first: usize, second: usize, number: i64) {
        if number != 0 {
            self.components[first].meets.insert(second, number);
            self.components[second].meets.insert(first, number);
        }
    }

    /// Whether M·m = 0, no genus exceeds the arithmetic genus, and the canonical class has degree 2g − 2.
    fn is_consistent(&self, genus: usize) -> bool {
        let mut canonical_degree = 0;
        for (index, component) in self.components.iter().enumerate() {
            let with_whole_fibre: i64 =
                component.meets.iter().map(|(other, number)| number * self.components[*other].multiplicity).sum();
            if with_whole_fibre != 0 || component.arithmetic_genus < component.genus as i64 {
                return false;
            }
            // Adjunction: K·Γ = 2pₐ − 2 − Γ²
            let with_canonical = 2 * component.arithmetic_genus - 2 - component.intersection(index);
            canonical_degree += component.multiplicity * with_canonical;
        }
        canonical_degree == 2 * genus as i64 - 2
    }
}

/// What the components above one line have in common.
struct Shape {
    multiplicity: i64,
    self_intersection: i64,
    arithmetic_genus: i64,
}

impl Shape {
    fn above(line: &Line, b: i64) -> Self {
        let m = line.multiplicity;
        let square = line.self_intersection;
        match line.normalisation.preimage {
            Preimage::Ramified => Self { multiplicity: 2 * m, self_intersection: square / 2, arithmetic_genus: 0 },
            Preimage::Irreducible => Self { multiplicity: m, self_intersection: 2 * square, arithmetic_genus: b - 1 },
            Preimage::Split => Self { multiplicity: m, self_intersection: square - b, arithmetic_genus: 0 },
        }
    }
}

fn children_of_each_line(model: &Model) -> Vec<Vec<usize>> {
    let mut children = vec![Vec::new(); model.lines.len()];
    for (index, line) in model.lines.iter().enumerate() {
        if let Some(crossing) = &line.crossing {
            children[crossing.parent].push(index);
        }
    }
    children
}

/// b = ((g + 1)·∞ − Σ κL′)·L, for one geometric line L.
fn bundle_degree(model: &Model, line: &Line, children: &[usize]) -> i64 {
    let mut b = -line.normalisation.kappa * line.self_intersection;
    match &line.crossing {
        Some(crossing) => b -= model.lines[crossing.parent].normalisation.kappa,
        // The pull-back of ∞ has degree 1 on the first line, and 0 on the others.
        None => b += model.genus as i64 + 1,
    }
    for index in children {
        let child = &model.lines[*index];
        let crossings = child.degree / line.degree;
        b -= child.normalisation.kappa * crossings as i64;
    }
    b
}
