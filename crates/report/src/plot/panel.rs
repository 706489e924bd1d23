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
    /// A dashed line in a shaded band, whose half-width is the third number of each point.
    Band,
}

/// How the values of an axis are placed and named.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Scale {
    /// Evenly.
    #[default]
    Linear,
    /// By their logarithm. What is not positive is left out.
    Logarithmic,
    /// Years with their fractions, named as dates.
    Years,
}

/// Points that belong together.
#[derive(Clone)]
pub struct Curve {
    /// Its entry in the legend, unless that is empty.
    pub label: String,
    /// How it is drawn.
    pub style: Style,
    /// Its place in the palette, unless it takes the next one.
    pub colour: Option<usize>,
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
    /// Their scales.
    pub scales: [Scale; 2],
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
            scales: Default::default(),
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
            colour: None,
            points: points.into_iter().map(|(x, y)| (x, y, 0.0)).collect(),
        });
        self
    }

    /// Adds points with their standard errors.
    #[must_use]
    pub fn measured(self, label: &str, points: impl IntoIterator<Item = (f64, f64, f64)>) -> Self {
        self.with_errors(Style::Points, label, points)
    }

    /// The same in any style.
    #[must_use]
    pub fn with_errors(
        mut self,
        style: Style,
        label: &str,
        points: impl IntoIterator<Item = (f64, f64, f64)>,
    ) -> Self {
        self.curves.push(Curve {
            label: label.into(),
            style,
            colour: None,
            points: points.into_iter().collect(),
        });
        self
    }

    /// Gives the latest curve this place in the palette.
    #[must_use]
    pub fn coloured(mut self, colour: usize) -> Self {
        self.curves.last_mut().into_iter().for_each(|curve| curve.colour = Some(colour));
        self
    }

    /// Chooses the scales of x and y.
    #[must_use]
    pub fn scaled(self, x: Scale, y: Scale) -> Self {
        Self { scales: [x, y], ..self }
    }

    /// Adds words.
    #[must_use]
    pub fn note(mut self, text: impl Into<String>, x: f64, y: f64) -> Self {
        self.notes.push((text.into(), x, y));
        self
    }
}
