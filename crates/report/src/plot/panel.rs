//! What a plot shows.

/// How a curve is drawn.
#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    /// A solid line.
    Line,
    /// Black and dashed, for limits and asymptotes.
    Guide,
    /// Markers, with error bars.
    Points,
    /// Large open circles, in which measured points can sit.
    Rings,
}

/// Points that belong together.
#[derive(Clone)]
pub struct Curve {
    /// Its entry in the legend, unless that is empty.
    pub label: String,
    /// How it is drawn.
    pub style: Style,
    /// x, y and the standard error of y.
    pub points: Vec<(f64, f64, f64)>,
}

/// One pair of axes.
#[derive(Clone)]
pub struct Panel {
    /// What stands above it.
    pub title: String,
    /// The names of x and y.
    pub axes: [String; 2],
    /// What is drawn.
    pub curves: Vec<Curve>,
    /// Words, each with its x and y.
    pub notes: Vec<(String, f64, f64)>,
}

impl Panel {
    /// With no curve yet.
    pub fn new(title: impl Into<String>, x: &str, y: &str) -> Self {
        Self {
            title: title.into(),
            axes: [x.into(), y.into()],
            curves: Vec::new(),
            notes: Vec::new(),
        }
    }

    /// Adds computed points.
    #[must_use]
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

    /// Adds points with their standard errors.
    #[must_use]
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

    /// Adds words.
    #[must_use]
    pub fn note(mut self, text: impl Into<String>, x: f64, y: f64) -> Self {
        self.notes.push((text.into(), x, y));
        self
    }
}
