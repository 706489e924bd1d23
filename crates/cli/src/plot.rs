//! Plots as SVG, in one style, and the numbers behind them.

use crate::failure::Outcome;
use crate::files;
use kuva::backend::svg::SvgBackend;
use kuva::plot::{LegendPosition, LinePlot, ScatterPlot, scatter::MarkerShape};
use kuva::render::layout::TickFormat;
use kuva::render::{annotations::TextAnnotation, figure::Figure, layout::Layout, plots::Plot};
use std::{path::PathBuf, sync::Arc};

/// Okabe and Ito's colours, which colour-blind readers can tell apart.
const COLOURS: [&str; 6] = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9"];
const MARKERS: [MarkerShape; 4] =
    [MarkerShape::Circle, MarkerShape::Square, MarkerShape::Triangle, MarkerShape::Diamond];

/// The flag that asks for a plot.
#[derive(clap::Args)]
pub struct PlotFlag {
    /// Also draw the result
    #[arg(long, value_name = "FILE.svg", value_parser = files::output_path)]
    pub plot: Option<PathBuf>,
}

impl PlotFlag {
    pub fn draw(&self, panels: impl FnOnce() -> Vec<Panel>) -> Outcome<()> {
        self.plot.as_ref().map_or(Ok(()), |path| {
            files::write(path, |out| out.write_all(svg(&panels()).as_bytes()))
        })
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    Line,
    /// Black and dashed, for limits and asymptotes.
    Guide,
    Points,
    /// Large open circles, in which measured points can sit.
    Rings,
}

pub struct Curve {
    pub label: String,
    pub style: Style,
    /// x, y and the standard error of y.
    pub points: Vec<(f64, f64, f64)>,
}

pub struct Panel {
    pub title: String,
    pub axes: [String; 2],
    pub curves: Vec<Curve>,
    notes: Vec<(String, f64, f64)>,
}

impl Panel {
    pub fn new(title: impl Into<String>, x: &str, y: &str) -> Self {
        Self {
            title: title.into(),
            axes: [x.into(), y.into()],
            curves: Vec::new(),
            notes: Vec::new(),
        }
    }

    pub fn curve(
        mut self,
        style: Style,
        label: &str,
        points: impl IntoIterator<Item = (f64, f64)>,
    ) -> Self {
        self.curves.push(Curve {
            label: label.into(),
            style,
            points: points.into_iter().map(|(x, y)| (x, y, 0.0)).collect(),
        });
        self
    }

    pub fn measured(
        mut self,
        label: &str,
        points: impl IntoIterator<Item = (f64, f64, f64)>,
    ) -> Self {
        self.curves.push(Curve {
            label: label.into(),
            style: Style::Points,
            points: points.into_iter().collect(),
        });
        self
    }

    pub fn note(mut self, text: impl Into<String>, x: f64, y: f64) -> Self {
        self.notes.push((text.into(), x, y));
        self
    }

    fn plots(&self) -> Vec<Plot> {
        let (mut colours, mut markers) = (COLOURS.into_iter().cycle(), MARKERS.into_iter().cycle());
        let mut guides = 0;
        let mut plot = |curve: &Curve| {
            let finite: Vec<_> =
                curve.points.iter().filter(|p| p.0.is_finite() && p.1.is_finite()).collect();
            let (data, label) = (
                finite.iter().map(|p| (p.0, p.1)),
                Some(curve.label.clone()).filter(|label| !label.is_empty()),
            );
            let colour = if curve.style == Style::Guide {
                "#000000"
            } else {
                colours.next().unwrap_or_default()
            };
            if curve.style == Style::Rings {
                let mut rings =
                    ScatterPlot::new().with_data(data).with_color(colour).with_size(5.5);
                rings.legend_label = label;
                return Plot::Scatter(rings.with_marker_opacity(0.0).with_marker_stroke_width(1.2));
            }
            if curve.style == Style::Points {
                let mut points =
                    ScatterPlot::new().with_data(data).with_color(colour).with_size(3.0);
                if finite.iter().any(|p| p.2 > 0.0) {
                    points = points.with_y_err(finite.iter().map(|p| p.2));
                }
                points.legend_label = label;
                return Plot::Scatter(points.with_marker(markers.next().unwrap_or_default()));
            }
            let mut line =
                LinePlot::new().with_data(data).with_color(colour).with_stroke_width(1.6);
            line.legend_label = label;
            if curve.style == Style::Guide {
                guides += 1;
                line = if guides % 2 == 1 { line.with_dashed() } else { line.with_dotted() };
            }
            Plot::Line(line)
        };
        self.curves.iter().map(&mut plot).collect()
    }

    fn layout(&self, plots: &[Plot]) -> Layout {
        let layout = Layout::auto_from_plots(plots)
            .with_title(&self.title)
            .with_title_size(15)
            .with_x_label(&self.axes[0])
            .with_y_label(&self.axes[1])
            .with_tick_format(TickFormat::Custom(Arc::new(tick)))
            .with_show_grid(false)
            .with_box_axes()
            .with_legend_box(false)
            .with_legend_position(LegendPosition::OutsideRightTop);
        // Notes get room above the data.
        let top = self.notes.iter().map(|note| note.2 + 0.6).reduce(f64::max);
        let layout = if let Some(top) = top { layout.with_y_axis_max(top) } else { layout };
        self.notes.iter().fold(layout, |layout, (text, x, y)| {
            layout.with_annotation(TextAnnotation::new(text, *x, *y))
        })
    }
}

/// `kuva` would round to three places, and give neighbouring ticks the same label.
fn tick(value: f64) -> String {
    let tidy: f64 = format!("{value:.10e}").parse().unwrap_or(value);
    if tidy == 0.0 || (1e-4..1e7).contains(&tidy.abs()) {
        (tidy + 0.0).to_string()
    } else {
        format!("{tidy:e}")
    }
}

/// The panels side by side, or four in a square.
pub fn svg(panels: &[Panel]) -> String {
    let plots: Vec<_> = panels.iter().map(Panel::plots).collect();
    let layouts = panels.iter().zip(&plots).map(|(panel, plots)| panel.layout(plots)).collect();
    let legends =
        panels.iter().flat_map(|panel| &panel.curves).any(|curve| !curve.label.is_empty());
    let rows = if panels.len() == 4 { 2 } else { 1 };
    let figure = Figure::new(rows, panels.len() / rows)
        .with_cell_size(if legends { 720.0 } else { 520.0 }, 420.0)
        .with_plots(plots)
        .with_layouts(layouts);
    SvgBackend::default().render_scene(&figure.render())
}
