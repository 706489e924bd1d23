//! What a plot shows.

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
    pub notes: Vec<(String, f64, f64)>,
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
}
