//! Draws panels with `kuva`.

use super::axis::Axis;
use super::panel::{Curve, Panel, Style};
use kuva::backend::svg::SvgBackend;
use kuva::plot::{LegendPosition, LinePlot, ScatterPlot, scatter::MarkerShape};
use kuva::render::layout::TickFormat;
use kuva::render::render::{Primitive, Scene};
use kuva::render::{annotations::TextAnnotation, figure::Figure, layout::Layout, plots::Plot};
use std::sync::Arc;

/// Okabe and Ito's colours, which colour-blind readers can tell apart.
const COLOURS: [&str; 6] = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9"];
const MARKERS: [MarkerShape; 4] =
    [MarkerShape::Circle, MarkerShape::Square, MarkerShape::Triangle, MarkerShape::Diamond];

/// The width of a ring's line, in pixels.
const RING_STROKE: f64 = 1.2;

/// `kuva` reads what lies between two `$` as LaTeX, and XML has no control characters.
fn literal(text: &str) -> String {
    text.replace('$', "\\$").replace(char::is_control, " ")
}

fn finite_points(curve: &Curve) -> impl Iterator<Item = &(f64, f64, f64)> + Clone {
    curve.points.iter().filter(|(x, y, _)| x.is_finite() && y.is_finite())
}

/// A panel with its axes.
struct Frame<'a> {
    panel: &'a Panel,
    x: Axis,
    y: Axis,
}

impl<'a> Frame<'a> {
    fn new(panel: &'a Panel) -> Self {
        let points = panel.curves.iter().flat_map(finite_points);
        let x = Axis::around_doubles(points.clone().map(|point| point.0));
        let y = Axis::around_doubles(points.map(|point| point.1));
        Self { panel, x, y }
    }

    fn plot(&self, k: usize, curve: &Curve) -> Plot {
        let earlier = |style| self.panel.curves[..k].iter().filter(|c| c.style == style).count();
        let colour = COLOURS[(k - earlier(Style::Guide)) % COLOURS.len()];
        let label = Some(literal(&curve.label)).filter(|label| !label.is_empty());
        let data =
            finite_points(curve).map(|&(x, y, _)| (self.x.place_double(x), self.y.place_double(y)));
        match curve.style {
            Style::Rings => {
                let mut rings =
                    ScatterPlot::new().with_data(data).with_color(colour).with_size(5.5);
                rings.legend_label = label;
                Plot::Scatter(rings.with_marker_opacity(0.0).with_marker_stroke_width(RING_STROKE))
            }
            Style::Points => {
                let mut points =
                    ScatterPlot::new().with_data(data).with_color(colour).with_size(3.0);
                let errors = finite_points(curve).map(|point| self.y.length(point.2));
                if errors.clone().any(|error| error > 0.0) {
                    points = points.with_y_err(errors);
                }
                points.legend_label = label;
                Plot::Scatter(points.with_marker(MARKERS[earlier(Style::Points) % MARKERS.len()]))
            }
            Style::Line | Style::Guide => {
                let mut line = LinePlot::new().with_data(data).with_stroke_width(1.6);
                line.legend_label = label;
                Plot::Line(match curve.style {
                    Style::Line => line.with_color(colour),
                    _ if earlier(Style::Guide) % 2 == 0 => line.with_color("#000000").with_dashed(),
                    _ => line.with_color("#000000").with_dotted(),
                })
            }
        }
    }

    fn plots(&self) -> Vec<Plot> {
        self.panel.curves.iter().enumerate().map(|(k, curve)| self.plot(k, curve)).collect()
    }

    fn layout(&self, plots: &[Plot]) -> Layout {
        /// Notes get this much room above them.
        const HEADROOM: f64 = 0.6;
        let Panel { title, axes, curves, notes } = self.panel;
        let is_blank = curves.iter().flat_map(finite_points).next().is_none();
        let ranges = if is_blank {
            Layout::new((0.0, 1.0), (0.0, 1.0))
        } else {
            Layout::auto_from_plots(plots)
        };
        let mut layout = ranges
            .with_title(literal(title))
            .with_title_size(15)
            .with_x_label(literal(&self.x.label(&axes[0])))
            .with_y_label(literal(&self.y.label(&axes[1])))
            .with_tick_format(TickFormat::Custom(Arc::new(tick)))
            .with_show_grid(false)
            .with_box_axes()
            .with_legend_box(false)
            .with_legend_position(LegendPosition::OutsideRightTop);
        if let Some(top) = notes.iter().map(|note| note.2).reduce(f64::max) {
            layout = layout.with_y_axis_max(self.y.place_double(top + HEADROOM));
        }
        for (text, x, y) in notes {
            let (x, y) = (self.x.place_double(*x), self.y.place_double(*y));
            layout = layout.with_annotation(TextAnnotation::new(literal(text), x, y));
        }
        layout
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

/// `kuva` fills every marker of a legend. Each follows its text.
fn open_the_legends_rings(scene: &mut Scene, labels: &[String]) {
    for k in 1..scene.elements.len() {
        if let [Primitive::Text { content, .. }, marker] = &mut scene.elements[k - 1..=k]
            && labels.contains(content)
            && let Primitive::Circle { fill, fill_opacity, stroke, stroke_width, .. } = marker
        {
            *fill_opacity = Some(0.0);
            *stroke = Some(fill.clone());
            *stroke_width = Some(RING_STROKE);
        }
    }
}

/// The panels side by side, or four in a square.
pub fn svg(panels: &[Panel]) -> String {
    let frames: Vec<_> = panels.iter().map(Frame::new).collect();
    let plots: Vec<_> = frames.iter().map(Frame::plots).collect();
    let layouts = frames.iter().zip(&plots).map(|(frame, plots)| frame.layout(plots)).collect();
    let curves = panels.iter().flat_map(|panel| &panel.curves);
    let has_legends = curves.clone().any(|curve| !curve.label.is_empty());
    let rows = if panels.len() == 4 { 2 } else { 1 };
    let mut scene = Figure::new(rows, panels.len() / rows)
        .with_cell_size(if has_legends { 720.0 } else { 520.0 }, 420.0)
        .with_plots(plots)
        .with_layouts(layouts)
        .render();
    let rings = curves.filter(|curve| curve.style == Style::Rings);
    open_the_legends_rings(
        &mut scene,
        &rings.map(|curve| literal(&curve.label)).collect::<Vec<_>>(),
    );
    SvgBackend::default().render_scene(&scene)
}
