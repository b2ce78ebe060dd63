//! Where the nodes of a dual graph go.
//!
//! Layer k holds the components at distance k from the first, and is drawn as a column. Within it, each
//! node is as near as it can be to the mean level of its neighbours in the layer before.

use crate::LocalData;

/// A dual graph with a layer and a level for each node. The nodes are the indices of the components.
pub struct Layout<'a> {
    pub fibre: &'a LocalData,
    pub neighbours: Vec<Vec<usize>>,
    pub layers: Vec<Vec<usize>>,
    /// The vertical position of each node. Those of one layer differ by at least 1.
    pub levels: Vec<f64>,
}

/// The level at which a node would be best placed, if it were alone in its layer.
struct Wish {
    node: usize,
    level: f64,
}

impl<'a> Layout<'a> {
    pub fn new(fibre: &'a LocalData) -> Self {
        let count = fibre.components.len();
        let mut layout = Self { fibre, neighbours: Vec::new(), layers: Vec::new(), levels: vec![0.0; count] };
        for i in 0..count {
            let meeting_i = (0..count).filter(|&j| j != i && layout.intersection(i, j) != 0).collect();
            layout.neighbours.push(meeting_i);
        }
        let mut is_placed = vec![false; count];
        let mut layer = layout.first_layer();
        while !layer.is_empty() {
            layout.place(&layer, &mut is_placed);
            let next = layout.unplaced_neighbours(&layer, &is_placed);
            layout.layers.push(layer);
            layer = next;
        }
        layout
    }

    /// The intersection number Γᵢ·Γⱼ.
    pub fn intersection(&self, i: usize, j: usize) -> i64 {
        let entry = self.fibre.intersection_matrix.get(i).and_then(|row| row.get(j));
        entry.copied().unwrap_or(0)
    }

    /// Whether a layer only continues the chains of the one before, with the same labels.
    pub fn repeats_previous(&self, index: usize) -> bool {
        if index == 0 {
            return false;
        }
        let layer = &self.layers[index];
        let previous = &self.layers[index - 1];
        let only_chains = layer.iter().all(|&i| self.neighbours[i].len() == 2);
        only_chains && layer.len() == previous.len() && layer.iter().zip(previous).all(|(&i, &j)| self.look_alike(i, j))
    }

    fn look_alike(&self, i: usize, j: usize) -> bool {
        let components = &self.fibre.components;
        components[i].multiplicity == components[j].multiplicity
            && components[i].arithmetic_genus == components[j].arithmetic_genus
            && self.intersection(i, i) == self.intersection(j, j)
            && self.levels[i] == self.levels[j]
    }

    /// The first component. If the second is the other sheet over the same line, it belongs beside it.
    fn first_layer(&self) -> Vec<usize> {
        if self.neighbours.is_empty() {
            return Vec::new();
        }
        let share_a_neighbour = self.neighbours.iter().any(|list| list.contains(&0) && list.contains(&1));
        let are_twins = share_a_neighbour && self.intersection(0, 0) == self.intersection(1, 1);
        if are_twins { vec![0, 1] } else { vec![0] }
    }

    /// Gives each node of a layer its level.
    fn place(&mut self, layer: &[usize], is_placed: &mut [bool]) {
        let mut wishes = Vec::new();
        for &node in layer {
            wishes.push(Wish { node, level: self.mean_level_of_neighbours(node, is_placed) });
        }
        wishes.sort_by(|a, b| a.level.total_cmp(&b.level));
        for (wish, level) in wishes.iter().zip(spread(&wishes)) {
            self.levels[wish.node] = level;
            is_placed[wish.node] = true;
        }
    }

    /// The mean over the neighbours that are placed, or 0 if none is.
    fn mean_level_of_neighbours(&self, node: usize, is_placed: &[bool]) -> f64 {
        let placed = self.neighbours[node].iter().filter(|&&j| is_placed[j]);
        let levels: Vec<f64> = placed.map(|&j| self.levels[j]).collect();
        levels.iter().sum::<f64>() / levels.len().max(1) as f64
    }

    fn unplaced_neighbours(&self, layer: &[usize], is_placed: &[bool]) -> Vec<usize> {
        let mut nodes = Vec::new();
        for &i in layer {
            for &j in &self.neighbours[i] {
                if !is_placed[j] {
                    nodes.push(j);
                }
            }
        }
        nodes.sort_unstable();
        nodes.dedup();
        nodes
    }
}

/// Nodes at consecutive levels, centred on the mean of their wishes.
struct Stack {
    size: usize,
    sum_of_wishes: f64,
}

impl Stack {
    fn centre(&self) -> f64 {
        self.sum_of_wishes / self.size as f64
    }

    fn overlaps(&self, next: &Self) -> bool {
        next.centre() - self.centre() < (self.size + next.size) as f64 / 2.0
    }
}

/// The levels at least 1 apart that are nearest to these ascending wishes: stacks that overlap are merged.
fn spread(wishes: &[Wish]) -> Vec<f64> {
    let mut stacks: Vec<Stack> = Vec::new();
    for wish in wishes {
        let mut stack = Stack { size: 1, sum_of_wishes: wish.level };
        while let Some(previous) = stacks.pop_if(|previous| previous.overlaps(&stack)) {
            stack.size += previous.size;
            stack.sum_of_wishes += previous.sum_of_wishes;
        }
        stacks.push(stack);
    }
    let mut levels = Vec::new();
    for stack in &stacks {
        let half_span = (stack.size - 1) as f64 / 2.0;
        for k in 0..stack.size {
            levels.push(stack.centre() + k as f64 - half_span);
        }
    }
    levels
}
