//! Text in an SVG picture. Lengths are in pixels, and y grows downwards.

/// The left edge of a caption.
const CAPTION_LEFT: f64 = 12.0;

pub fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

/// Text centred at x with its baseline at y, in which a hyphen is a minus sign.
pub fn label(x: f64, y: f64, font_size: u32, text: &str) -> String {
    let text = escaped(&text.replace('-', "−"));
    format!("<text x=\"{x:.1}\" y=\"{y:.1}\" font-size=\"{font_size}\" text-anchor=\"middle\">{text}</text>\n")
}

/// Text at the left of the page, with its baseline at y.
pub fn caption(y: f64, font_size: u32, text: &str) -> String {
    format!("<text x=\"{CAPTION_LEFT}\" y=\"{y}\" font-size=\"{font_size}\">{}</text>\n", escaped(text))
}
