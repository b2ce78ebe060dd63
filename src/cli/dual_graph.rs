//! The dual graphs of special fibres, as SVG.

use hhcert::LocalData;

const STEP: f64 = 58.0;
const RADIUS: f64 = 12.0;
const MARGIN: f64 = 30.0;
/// A run of more than this many identical layers is drawn as a dashed line.
const MAX_RUN: usize = 5;

fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

fn label(x: f64, y: f64, size: u32, text: &str) -> String {
    format!(
        "<text x=\"{x:.1}\" y=\"{y:.1}\" font-size=\"{size}\" text-anchor=\"middle\">{}</text>\n",
        escape(&text.replace('-', "−"))
    )
}

struct Graph<'a> {
    data: &'a LocalData,
    neighbours: Vec<Vec<usize>>,
    /// The components by their distance from the first.
    layers: Vec<Vec<usize>>,
    /// In steps.
    heights: Vec<f64>,
}

impl<'a> Graph<'a> {
    fn new(data: &'a LocalData) -> Self {
        let (matrix, n) = (&data.intersection_matrix, data.components.len());
        let neighbours: Vec<Vec<usize>> =
            (0..n).map(|i| (0..n).filter(|j| *j != i && matrix[i][*j] != 0).collect()).collect();
        // A second sheet of the first line belongs beside the first component, not after it.
        let is_twin = n > 1
            && neighbours.iter().any(|list| list.contains(&0) && list.contains(&1))
            && matrix[0][0] == matrix[1][1];
        let mut layers = vec![if is_twin { vec![0, 1] } else { vec![0] }];
        let mut heights: Vec<Option<f64>> = vec![None; n];
        while let Some(layer) = layers.last().filter(|layer| !layer.is_empty()).cloned() {
            let wish = |i: usize| {
                let placed: Vec<f64> = neighbours[i].iter().filter_map(|j| heights[*j]).collect();
                placed.iter().sum::<f64>() / placed.len().max(1) as f64
            };
            let mut wishes: Vec<(f64, usize)> = layer.iter().map(|i| (wish(*i), *i)).collect();
            wishes.sort_by(|a, b| a.0.total_cmp(&b.0));
            spread(&wishes).into_iter().zip(&wishes).for_each(|(height, (_, i))| heights[*i] = Some(height));
            let mut next: Vec<usize> =
                layer.iter().flat_map(|i| &neighbours[*i]).copied().filter(|j| heights[*j].is_none()).collect();
            next.sort_unstable();
            next.dedup();
            layers.push(next);
        }
        layers.pop();
        Self { data, neighbours, layers, heights: heights.into_iter().map(Option::unwrap_or_default).collect() }
    }

    /// Whether a layer only continues the chains of the one before, with the same labels.
    fn repeats(&self, layer: usize) -> bool {
        let describe = |i: &usize| {
            (
                self.data.components[*i].multiplicity,
                self.data.components[*i].arithmetic_genus,
                self.data.intersection_matrix[*i][*i],
                self.heights[*i],
            )
        };
        let is_chain = self.layers[layer].iter().all(|i| self.neighbours[*i].len() == 2);
        layer > 0 && is_chain && self.layers[layer].iter().map(describe).eq(self.layers[layer - 1].iter().map(describe))
    }

    /// The drawing from `top` down, with its width and height.
    fn draw(&self, top: f64) -> (String, f64, f64) {
        let lowest = self.heights.iter().copied().fold(0.0, f64::min);
        let y = |i: usize| top + MARGIN + STEP * (self.heights[i] - lowest);
        let (mut xs, mut edges, mut nodes) = (vec![None; self.heights.len()], String::new(), String::new());
        let (mut x, mut layer) = (MARGIN, 0);
        while layer < self.layers.len() {
            let run = (layer..self.layers.len()).take_while(|l| self.repeats(*l)).count();
            if run > MAX_RUN {
                for i in &self.layers[layer] {
                    edges +=
                        &format!("<path d=\"M{} {}h{}\" stroke-dasharray=\"3 4\"/>\n", x - STEP, y(*i), 2.0 * STEP);
                    nodes += &label(x, y(*i) - 7.0, 11, &format!("{} more", run - 1));
                }
                (x, layer) = (x + STEP, layer + run - 1);
            }
            for &i in &self.layers[layer] {
                for (j, other) in self.neighbours[i].iter().filter_map(|j| Some((*j, xs[*j]?))) {
                    let bend = if other == x && (y(i) - y(j)).abs() > 1.1 * STEP { 0.6 * STEP } else { 0.0 };
                    let middle: (f64, f64) = ((x + other) / 2.0, (y(i) + y(j)) / 2.0);
                    edges += &format!(
                        "<path d=\"M{x} {:.1}Q{} {:.1} {other} {:.1}\"/>\n",
                        y(i),
                        middle.0 + bend,
                        middle.1,
                        y(j)
                    );
                    let number = self.data.intersection_matrix[i][j];
                    nodes.extend((number > 1).then(|| {
                        label(
                            middle.0 + bend / 2.0 + if other == x { 7.0 } else { 0.0 },
                            middle.1 - 4.0,
                            11,
                            &number.to_string(),
                        )
                    }));
                }
                xs[i] = Some(x);
                nodes += &self.node(i, x, y(i));
            }
            (x, layer) = (x + STEP, layer + 1);
        }
        let bottom = (0..self.heights.len()).map(y).fold(top, f64::max) + MARGIN + 10.0;
        (format!("<g stroke=\"black\" fill=\"none\">\n{edges}</g>\n{nodes}"), x - STEP + MARGIN + 10.0, bottom - top)
    }

    fn node(&self, i: usize, x: f64, y: f64) -> String {
        let component = &self.data.components[i];
        let fill = if component.genus > 0 { "#d9d9d9" } else { "white" };
        let genus = match (component.genus, component.arithmetic_genus) {
            (_, 0) => String::new(),
            (genus, arithmetic) if genus as i64 == arithmetic => format!("g = {genus}"),
            (genus, arithmetic) => format!("g = {genus} ({arithmetic})"),
        };
        format!("<circle cx=\"{x}\" cy=\"{y:.1}\" r=\"{RADIUS}\" fill=\"{fill}\" stroke=\"black\"/>\n")
            + &label(x, y + 4.5, 13, &component.multiplicity.to_string())
            + &label(x, y - RADIUS - 4.0, 10, &self.data.intersection_matrix[i][i].to_string())
            + &if genus.is_empty() { genus } else { label(x, y + RADIUS + 12.0, 10, &genus) }
    }
}

/// The positions at least 1 apart that are nearest to these ascending wishes.
fn spread(wishes: &[(f64, usize)]) -> Vec<f64> {
    // Each block of touching nodes is its size and the sum of its wishes.
    let mut blocks: Vec<(f64, f64)> = Vec::new();
    for (wish, _) in wishes {
        let mut block = (1.0, *wish);
        while let Some(last) = blocks.pop_if(|last| block.1 / block.0 - last.1 / last.0 < (block.0 + last.0) / 2.0) {
            block = (block.0 + last.0, block.1 + last.1);
        }
        blocks.push(block);
    }
    blocks
        .iter()
        .flat_map(|&(size, sum)| (0..size as usize).map(move |k| sum / size + k as f64 - (size - 1.0) / 2.0))
        .collect()
}

pub fn render(title: &str, primes: &[LocalData]) -> String {
    let caption = |y: f64, size: u32, text: &str| {
        format!("<text x=\"12\" y=\"{y}\" font-size=\"{size}\">{}</text>\n", escape(text))
    };
    let (mut body, mut width, mut height) = (String::new(), 520.0f64, 0.0);
    for data in primes {
        let (drawing, its_width, its_height) = Graph::new(data).draw(height + 28.0);
        body += &(caption(height + 20.0, 14, &format!("Special fibre at {}", data.prime)) + &drawing);
        (width, height) = (width.max(its_width).max(130.0 + 8.0 * data.prime.len() as f64), height + 28.0 + its_height);
    }
    body += &caption(
        height + 12.0,
        10,
        "Inside: multiplicity. Above: self-intersection. Below: genus (arithmetic genus), unless 0.",
    );
    height += 22.0;
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" font-family=\"serif\">\n\
         <title>{}</title>\n<rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n{body}</svg>\n",
        escape(title)
    )
}
