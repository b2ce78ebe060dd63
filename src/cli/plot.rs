//! The benchmark's plot.

use plotters::prelude::*;

use super::bench::{METHODS, Measurement};

const COLOURS: [RGBColor; 4] =
    [RGBColor(0, 114, 178), RGBColor(213, 94, 0), RGBColor(0, 158, 115), RGBColor(90, 90, 90)];

pub fn render(measurements: &[Measurement]) -> Result<String, Box<dyn std::error::Error>> {
    let mut svg = String::new();
    {
        let root = SVGBackend::with_string(&mut svg, (1000, 440)).into_drawing_area();
        root.fill(&WHITE)?;
        let panels = [("digits", "Genus 3", 8.0..12_000.0), ("genus", "30 digits", 0.9..120.0)];
        for (area, (series, title, range)) in root.split_evenly((1, 2)).iter().zip(panels) {
            let mut chart = ChartBuilder::on(area)
                .caption(title, ("sans-serif", 20))
                .margin(14)
                .x_label_area_size(40)
                .y_label_area_size(64)
                .build_cartesian_2d(range.log_scale(), (1e-4..1e5).log_scale())?;
            let plain = |value: &f64| format!("{}", (value * 1e4).round() / 1e4);
            chart
                .configure_mesh()
                .x_desc(series)
                .y_desc("seconds")
                .max_light_lines(0)
                .x_label_formatter(&plain)
                .y_label_formatter(&plain)
                .label_style(("sans-serif", 14))
                .draw()?;
            for (method, colour) in METHODS.into_iter().chain(["paper"]).zip(COLOURS) {
                let position = |m: &Measurement| {
                    (if series == "genus" { m.genus as f64 } else { f64::from(m.digits.unwrap_or(0)) }, m.seconds)
                };
                let points: Vec<(f64, f64)> =
                    measurements.iter().filter(|m| m.series == series && m.method == method).map(position).collect();
                if !points.is_empty() {
                    let line =
                        chart.draw_series(LineSeries::new(points, colour.filled().stroke_width(2)).point_size(2))?;
                    line.label(if method == "paper" { "Holmes's paper" } else { method });
                    line.legend(move |(x, y)| PathElement::new([(x, y), (x + 18, y)], colour.stroke_width(2)));
                }
            }
            chart
                .configure_series_labels()
                .position(SeriesLabelPosition::UpperLeft)
                .background_style(WHITE)
                .label_font(("sans-serif", 14))
                .draw()?;
        }
        root.present()?;
    }
    Ok(svg)
}
