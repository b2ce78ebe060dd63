//! One dual graph, drawn a layer at a time from left to right. Lengths are in pixels.

use super::{layout::Layout, svg::label};

/// The distance between two layers, and between two levels.
const STEP: f64 = 58.0;
const NODE_RADIUS: f64 = 12.0;
/// From the edge of the drawing to the centres of its outermost nodes.
const MARGIN: f64 = 30.0;
/// More room below and to the right, for a genus.
const EXTRA_MARGIN: f64 = 10.0;
/// A longer run of identical layers is drawn as a dashed line.
const MAX_RUN: usize = 5;

/// An edge within a layer that is longer than this would cross a node, so it is curved.
const MAX_STRAIGHT_EDGE: f64 = 1.1 * STEP;
/// How far to the side the control point of a curved edge is. The curve gets half as far.
const BEND: f64 = 0.6 * STEP;

/// Font sizes: inside a node, above or below it, and on an edge.
const INNER_FONT: u32 = 13;
const OUTER_FONT: u32 = 10;
const EDGE_FONT: u32 = 11;
/// From the centre of a node down to the baseline of the text inside it.
const INNER_BASELINE: f64 = 4.5;
/// From a line up to the baseline of the text above it.
const GAP_ABOVE: f64 = 4.0;
/// From a node down to the baseline of the text below it.
const GAP_BELOW: f64 = 12.0;
/// The wider gap that sets text clear of a vertical or a dashed edge.
const WIDE_GAP: f64 = 7.0;

/// SVG elements, with the room that they take.
pub struct Drawing {
    pub elements: String,
    pub width: f64,
    pub height: f64,
}

/// The graph, drawn from `top` downwards.
pub fn draw(layout: &Layout, top: f64) -> Drawing {
    let mut canvas = Canvas::new(layout, top);
    let mut x = MARGIN;
    let mut index = 0;
    while index < layout.layers.len() {
        let run = (index..layout.layers.len()).take_while(|&later| layout.repeats_previous(later)).count();
        if run > MAX_RUN {
            // Only the last layer of the run is drawn.
            let omitted = run - 1;
            for &node in &layout.layers[index] {
                canvas.draw_omitted_chain(node, x, omitted);
            }
            x += STEP;
            index += omitted;
        }
        for &node in &layout.layers[index] {
            canvas.draw_edges_to_earlier_nodes(node, x);
            canvas.draw_node(node, x);
        }
        x += STEP;
        index += 1;
    }
    let last_x = x - STEP;
    let last_y = canvas.y.iter().copied().reduce(f64::max).unwrap_or(top);
    Drawing {
        elements: format!("<g stroke=\"black\" fill=\"none\">\n{}</g>\n{}", canvas.lines, canvas.foreground),
        width: last_x + MARGIN + EXTRA_MARGIN,
        height: last_y + MARGIN + EXTRA_MARGIN - top,
    }
}

/// A drawing in progress.
struct Canvas<'a> {
    layout: &'a Layout<'a>,
    /// The x of each node that has been drawn.
    x: Vec<Option<f64>>,
    /// The y of each node.
    y: Vec<f64>,
    lines: String,
    /// The nodes and the labels, which cover the lines.
    foreground: String,
}

impl<'a> Canvas<'a> {
    fn new(layout: &'a Layout<'a>, top: f64) -> Self {
        let least_level = layout.levels.iter().copied().reduce(f64::min).unwrap_or(0.0);
        let y: Vec<f64> = layout.levels.iter().map(|level| top + MARGIN + STEP * (level - least_level)).collect();
        Self { layout, x: vec![None; y.len()], y, lines: String::new(), foreground: String::new() }
    }

    /// A dashed line through the layer at x, in place of a chain that begins with this node.
    fn draw_omitted_chain(&mut self, node: usize, x: f64, length: usize) {
        let y = self.y[node];
        self.lines += &format!("<path d=\"M{} {y}h{}\" stroke-dasharray=\"3 4\"/>\n", x - STEP, 2.0 * STEP);
        self.foreground += &label(x, y - WIDE_GAP, EDGE_FONT, &format!("{length} more"));
    }

    /// Each edge has its intersection number beside it, unless that is 1.
    fn draw_edges_to_earlier_nodes(&mut self, node: usize, x: f64) {
        let y = self.y[node];
        for &other in &self.layout.neighbours[node] {
            let Some(other_x) = self.x[other] else { continue };
            let other_y = self.y[other];
            let middle_x = (x + other_x) / 2.0;
            let middle_y = (y + other_y) / 2.0;
            let is_vertical = other_x == x;
            let bend = if is_vertical && (y - other_y).abs() > MAX_STRAIGHT_EDGE { BEND } else { 0.0 };
            let control_x = middle_x + bend;
            self.lines += &format!("<path d=\"M{x} {y:.1}Q{control_x} {middle_y:.1} {other_x} {other_y:.1}\"/>\n");

            let number = self.layout.intersection(node, other);
            if number > 1 {
                let aside = if is_vertical { WIDE_GAP } else { 0.0 };
                let label_x = middle_x + bend / 2.0 + aside;
                self.foreground += &label(label_x, middle_y - GAP_ABOVE, EDGE_FONT, &number.to_string());
            }
        }
    }

    /// A circle with the multiplicity inside, the self-intersection above and the genus below.
    fn draw_node(&mut self, node: usize, x: f64) {
        self.x[node] = Some(x);
        let y = self.y[node];
        let component = &self.layout.fibre.components[node];
        let self_intersection = self.layout.intersection(node, node);
        let fill = if component.genus > 0 { "#d9d9d9" } else { "white" };
        self.foreground +=
            &format!("<circle cx=\"{x}\" cy=\"{y:.1}\" r=\"{NODE_RADIUS}\" fill=\"{fill}\" stroke=\"black\"/>\n");
        self.foreground += &label(x, y + INNER_BASELINE, INNER_FONT, &component.multiplicity.to_string());
        self.foreground += &label(x, y - NODE_RADIUS - GAP_ABOVE, OUTER_FONT, &self_intersection.to_string());
        if component.arithmetic_genus != 0 {
            let mut genus = format!("g = {}", component.genus);
            if component.arithmetic_genus != component.genus as i64 {
                genus += &format!(" ({})", component.arithmetic_genus);
            }
            self.foreground += &label(x, y + NODE_RADIUS + GAP_BELOW, OUTER_FONT, &genus);
        }
    }
}
