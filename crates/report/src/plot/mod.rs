//! Plots as SVG, in one style.

mod axis;
mod panel;
mod render;
mod ticks;

pub use axis::Axis;
pub use panel::{Curve, Panel, Scale, Style};
pub use render::svg;
