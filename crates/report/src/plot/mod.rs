//! Plots as SVG, in one style.

mod axis;
mod panel;
mod render;

pub use axis::Axis;
pub use panel::{Curve, Panel, Style};
pub use render::svg;
