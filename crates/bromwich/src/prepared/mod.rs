//! Inversions whose samples are taken once, and then serve many times.

mod hyperbola;
mod line;

pub use line::WindowedLine;

use crate::Error;
use crate::rug::{Complex, Float, Rational};

/// The samples of a transform, from which f(t) and f′(t) follow at any t in a range, with no further call.
///
/// It is for a real f whose transform is known well, and is costly. Unlike [`invert`](crate::invert) it
/// checks no assumption and estimates no error: compare two of different digits.
///
/// ```
/// use recwalk_bromwich::{Prepared, rug::Complex};
/// // F = (1 + exp(−s))/s², so f = t + (t − 1) after t = 1.
/// let ramps = |s: &Complex| vec![s.clone().square().recip(); 2];
/// let prepared = Prepared::on_hyperbola(&1.into(), 4.0, 20, ramps)?;
/// let [f, slope] = prepared.at(&(5, 2).into());
/// assert_eq!((f.to_f64(), slope.to_f64()), (4.0, 2.0));
/// # Ok::<(), recwalk_bromwich::Error>(())
/// ```
pub struct Prepared(Samples);

enum Samples {
    Hyperbola(hyperbola::Samples),
    Line(line::Samples),
}

impl Prepared {
    /// For F = Σ Cₖ(s) exp(−ks), where `terms` gives C₀, C₁, … and each is analytic off the negative axis.
    /// With no delays there is one term.
    ///
    /// It carries the terms k whose time t − k lies from `first` up to `ratio`·`first`, that end left out.
    /// So f(t) is the sum over hyperbolas whose ranges tile those times; see [`tiles`](Self::tiles).
    /// The error is near 10^−`digits` times the size of Cₖ/t.
    ///
    /// # Errors
    /// Those of [`Contour::new`](crate::Contour::new).
    ///
    /// # Cost
    /// O(`digits` log `ratio`) calls of `terms`, on threads.
    pub fn on_hyperbola(
        first: &Rational,
        ratio: f64,
        digits: u32,
        terms: impl Fn(&Complex) -> Vec<Complex> + Sync,
    ) -> Result<Self, Error> {
        hyperbola::Samples::new(first, ratio, digits, terms).map(Samples::Hyperbola).map(Self)
    }

    /// For an F that is analytic right of the `line`, and an f that is smooth near the times it serves.
    pub fn on_line(line: &WindowedLine, transform: impl Fn(&Complex) -> Complex + Sync) -> Self {
        Self(Samples::Line(line.sample(transform)))
    }

    /// The ranges from 4ᵖ to 4ᵖ⁺¹ that hold the positive times t, t − 1, …, longest first. Each is given
    /// as its p and the greatest delay k in it. A hyperbola of ratio 4 serves one. There are none for t > 2³².
    pub fn tiles(t: &Rational) -> Vec<(i32, u32)> {
        hyperbola::tiles(t)
    }

    /// f(t) and f′(t), or the part of them that this hyperbola carries.
    ///
    /// # Cost
    /// A few products for each sample and delay, and on a hyperbola one exponential for each sample.
    pub fn at(&self, t: &Rational) -> [Float; 2] {
        match &self.0 {
            Samples::Hyperbola(samples) => samples.at(t),
            Samples::Line(samples) => samples.at(t),
        }
    }
}
