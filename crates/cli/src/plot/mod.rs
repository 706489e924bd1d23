//! Plots as SVG, in one style, and the numbers behind them.

mod axis;
mod panel;
mod render;

pub use axis::Axis;
pub use panel::{Panel, Style};
pub use render::svg;

use crate::failure::Outcome;
use crate::output::Output;

/// The flag that asks for a plot.
#[derive(clap::Args)]
pub struct PlotFlag {
    /// Also draw the result; - is standard output
    #[arg(long, value_name = "FILE.svg", value_parser = |text: &str| Output::parse(text)?.for_plot())]
    pub plot: Option<Output>,
}

impl PlotFlag {
    pub fn draw(&self, panels: impl FnOnce() -> Vec<Panel>) -> Outcome<()> {
        match &self.plot {
            Some(file) => file.write(|out| out.write_all(svg(&panels()).as_bytes())),
            None => Ok(()),
        }
    }
}
