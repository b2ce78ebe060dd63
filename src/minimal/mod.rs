//! Minimal and reduced equations over Q: "Models" in `docs/mordell-weil.md`.

mod change;
mod minimise;
mod model;
mod reduce;

pub use change::Change;
pub use model::{MinimalModel, minimal_model};
