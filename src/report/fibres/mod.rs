//! The dual graphs of special fibres, as SVG: a node for each component, and an edge where two meet.

mod drawing;
mod layout;
mod page;
mod svg;

pub use page::fibres_svg;
