//! A page of dual graphs, one below another, with their titles and a legend. Lengths are in pixels.

use super::{
    drawing::draw,
    layout::Layout,
    svg::{caption, escaped},
};
use crate::{Curve, LocalData};

const TITLE_FONT: u32 = 14;
const TITLE_BASELINE: f64 = 20.0;
const TITLE_HEIGHT: f64 = 28.0;
/// Room for the words of a title, and for each character of its prime.
const TITLE_WIDTH: f64 = 130.0;
const CHARACTER_WIDTH: f64 = 8.0;

const LEGEND: &str = "Inside: multiplicity. Above: self-intersection. Below: genus (arithmetic genus), unless 0.";
const LEGEND_FONT: u32 = 10;
const LEGEND_BASELINE: f64 = 12.0;
const LEGEND_HEIGHT: f64 = 22.0;
const LEGEND_WIDTH: f64 = 520.0;

/// An SVG picture of the dual graph of the special fibre at each of these primes of the curve.
///
/// ```
/// let curve: hhcert::Curve = "[0, -1, 1, -10, -20]".parse()?;
/// let primes = hhcert::local_data(&curve, &11.into(), &Default::default())?;
/// let picture = hhcert::report::fibres_svg(&curve, &primes);
/// assert_eq!(picture.matches("<circle").count(), primes[0].components.len());
/// # Ok::<(), hhcert::Error>(())
/// ```
pub fn fibres_svg(curve: &Curve, primes: &[LocalData]) -> String {
    let mut elements = String::new();
    let mut width = LEGEND_WIDTH;
    let mut height = 0.0;
    for fibre in primes {
        elements += &caption(height + TITLE_BASELINE, TITLE_FONT, &format!("Special fibre at {}", fibre.prime));
        width = width.max(TITLE_WIDTH + CHARACTER_WIDTH * fibre.prime.len() as f64);
        height += TITLE_HEIGHT;

        let graph = draw(&Layout::new(fibre), height);
        elements += &graph.elements;
        width = width.max(graph.width);
        height += graph.height;
    }
    elements += &caption(height + LEGEND_BASELINE, LEGEND_FONT, LEGEND);
    height += LEGEND_HEIGHT;

    let title = escaped(&curve.to_string());
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"0 0 {width} {height}\" font-family=\"serif\">\n\
         <title>{title}</title>\n\
         <rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n\
         {elements}</svg>\n"
    )
}
