//! Draws panels with `kuva`.

use super::axis::Axis;
use super::panel::{Curve, Panel, Scale, Style};
use super::ticks;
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
        let axis = |k: usize| match panel.scales[k] {
            Scale::Linear => {
                Axis::around_doubles(points.clone().map(|point| [point.0, point.1][k]))
            }
            _ => Axis::default(),
        };
        Self { panel, x: axis(0), y: axis(1) }
    }

    /// The distance between the outermost points along axis `k`.
    fn span(&self, k: usize) -> f64 {
        let values =
            self.panel.curves.iter().flat_map(finite_points).map(|point| [point.0, point.1][k]);
        values.clone().fold(f64::MIN, f64::max) - values.fold(f64::MAX, f64::min)
    }

    fn tick_format(&self, k: usize) -> TickFormat {
        let (scale, span) = (self.panel.scales[k], self.span(k));
        TickFormat::Custom(Arc::new(move |place| ticks::name(scale, span, place)))
    }

    fn plot(&self, k: usize, curve: &Curve) -> Plot {
        let earlier = |style| self.panel.curves[..k].iter().filter(|c| c.style == style).count();
        let colour = COLOURS[curve.colour.unwrap_or(k - earlier(Style::Guide)) % COLOURS.len()];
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
            Style::Line | Style::Guide | Style::Band => {
                let mut line = LinePlot::new().with_data(data).with_stroke_width(1.6);
                line.legend_label = label;
                Plot::Line(match curve.style {
                    Style::Line => line.with_color(colour),
                    Style::Band => {
                        let edge = |side: f64| {
                            finite_points(curve)
                                .map(move |point| self.y.place_double(point.1 + side * point.2))
                        };
                        line.with_color(colour).with_dashed().with_band(edge(-1.0), edge(1.0))
                    }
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
        let Panel { title, axes, scales, curves, notes } = self.panel;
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
            .with_x_tick_format(self.tick_format(0))
            .with_y_tick_format(self.tick_format(1))
            .with_show_grid(false)
            .with_box_axes()
            .with_legend_box(false)
            .with_legend_position(LegendPosition::OutsideRightTop);
        if let Some(step) = ticks::step(scales[0], self.span(0)) {
            layout = layout.with_x_tick_step(step);
        }
        if let Some(step) = ticks::step(scales[1], self.span(1)) {
            layout = layout.with_y_tick_step(step);
        }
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

/// `kuva`'s own logarithmic axes stop at 10⁻¹⁰, so it is given the logarithms.
fn with_logarithms(panel: &Panel) -> Panel {
    let mut panel = panel.clone();
    for k in 0..2 {
        let values =
            || panel.curves.iter().flat_map(finite_points).map(|point| [point.0, point.1][k]);
        let (least, most) = (values().fold(f64::MAX, f64::min), values().fold(f64::MIN, f64::max));
        if panel.scales[k] == Scale::Logarithmic
            && (most / least).log10() < ticks::EVEN
            && least > 0.0
        {
            panel.scales[k] = Scale::Linear;
        }
    }
    for (x, y, error) in panel.curves.iter_mut().flat_map(|curve| &mut curve.points) {
        if panel.scales[0] == Scale::Logarithmic {
            *x = x.log10();
        }
        if panel.scales[1] == Scale::Logarithmic {
            (*y, *error) = (y.log10(), *error / *y * std::f64::consts::LOG10_E);
        }
    }
    panel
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

/// The name of a tick follows its mark.
fn remove_unused_ticks(scene: &mut Scene) {
    for element in std::mem::take(&mut scene.elements) {
        match element {
            Primitive::Text { content, .. } if content == ticks::UNUSED => _ = scene.elements.pop(),
            element => scene.elements.push(element),
        }
    }
}

/// The panels side by side, or four in a square.
pub fn svg(panels: &[Panel]) -> String {
    let panels: Vec<_> = panels.iter().map(with_logarithms).collect();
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
    remove_unused_ticks(&mut scene);
    let rings = curves.filter(|curve| curve.style == Style::Rings);
    open_the_legends_rings(
        &mut scene,
        &rings.map(|curve| literal(&curve.label)).collect::<Vec<_>>(),
    );
    SvgBackend::default().render_scene(&scene)
}
