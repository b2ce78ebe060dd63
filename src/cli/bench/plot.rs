//! The benchmark's plot: a panel for each series, with logarithmic axes. Lengths are in pixels.

use std::{error::Error, ops::Range};

use plotters::{coord::Shift, prelude::*};

use super::measurement::{Measurement, Method, Series};

const PAGE_SIZE: (u32, u32) = (1000, 440);
const MARGIN: u32 = 14;
const ROOM_BELOW: u32 = 40;
const ROOM_AT_LEFT: u32 = 64;
const TITLE_FONT: (&str, u32) = ("sans-serif", 20);
const LABEL_FONT: (&str, u32) = ("sans-serif", 14);
const LINE_WIDTH: u32 = 2;
const DOT_RADIUS: u32 = 2;
const LEGEND_LINE_LENGTH: i32 = 18;

/// The axes are fixed, so that plots from two machines can be compared. They reach a little past the cases.
const DIGITS_AXIS: Range<f64> = 8.0..12_000.0;
const GENUS_AXIS: Range<f64> = 0.9..120.0;
const SECONDS_AXIS: Range<f64> = 1e-4..1e5;

/// Colours that can be told apart with any colour vision.
const COLOURS: [(Method, RGBColor); 4] = [
    (Method::Integrals, RGBColor(0, 114, 178)),
    (Method::Theta, RGBColor(213, 94, 0)),
    (Method::Checker, RGBColor(0, 158, 115)),
    (Method::Paper, RGBColor(90, 90, 90)),
];

pub fn svg(measurements: &[Measurement], fixed_genus: usize, fixed_digits: u32) -> Result<String, Box<dyn Error>> {
    let mut svg = String::new();
    {
        let page = SVGBackend::with_string(&mut svg, PAGE_SIZE).into_drawing_area();
        page.fill(&WHITE)?;
        let (left, right) = page.split_horizontally(PAGE_SIZE.0 / 2);
        draw_panel(&left, &format!("Genus {fixed_genus}"), Series::Digits, measurements)?;
        draw_panel(&right, &format!("{fixed_digits} digits"), Series::Genus, measurements)?;
        page.present()?;
    }
    Ok(svg)
}

fn draw_panel(
    area: &DrawingArea<SVGBackend, Shift>,
    title: &str,
    series: Series,
    measurements: &[Measurement],
) -> Result<(), Box<dyn Error>> {
    let (x_name, x_axis) = match series {
        Series::Digits => ("digits", DIGITS_AXIS),
        Series::Genus => ("genus", GENUS_AXIS),
    };
    let mut chart = ChartBuilder::on(area)
        .caption(title, TITLE_FONT)
        .margin(MARGIN)
        .x_label_area_size(ROOM_BELOW)
        .y_label_area_size(ROOM_AT_LEFT)
        .build_cartesian_2d(x_axis.log_scale(), SECONDS_AXIS.log_scale())?;
    chart
        .configure_mesh()
        .x_desc(x_name)
        .y_desc("seconds")
        .max_light_lines(0)
        .x_label_formatter(&tick_label)
        .y_label_formatter(&tick_label)
        .label_style(LABEL_FONT)
        .draw()?;

    for (method, colour) in COLOURS {
        let on_line = measurements.iter().filter(|point| point.series == series && point.method == method);
        let points: Vec<(f64, f64)> = on_line.map(coordinates).collect();
        if points.is_empty() {
            continue;
        }
        let line = LineSeries::new(points, colour.filled().stroke_width(LINE_WIDTH)).point_size(DOT_RADIUS);
        let sample =
            move |(x, y)| PathElement::new([(x, y), (x + LEGEND_LINE_LENGTH, y)], colour.stroke_width(LINE_WIDTH));
        chart.draw_series(line)?.label(method.name()).legend(sample);
    }
    chart
        .configure_series_labels()
        .position(SeriesLabelPosition::UpperLeft)
        .background_style(WHITE)
        .label_font(LABEL_FONT)
        .draw()?;
    Ok(())
}

fn coordinates(measurement: &Measurement) -> (f64, f64) {
    let x = match measurement.series {
        Series::Digits => f64::from(measurement.digits.unwrap_or(0)),
        Series::Genus => measurement.genus as f64,
    };
    (x, measurement.seconds)
}

/// A power of ten, to as many places as the smallest tick has, which drops the error of the float.
fn tick_label(value: &f64) -> String {
    let scale = SECONDS_AXIS.start.recip();
    ((value * scale).round() / scale).to_string()
}
