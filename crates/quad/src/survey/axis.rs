//! Where the survey samples: at x(t) for t = 0, ±1, ±2, …
//!
//! The spacing is even, or on an infinite range proportional to the distance from the origin. Towards a
//! finite end it shrinks, and towards an infinite one it grows, doubly exponentially. So the plain sum
//! of f(x) dx/dt is an accurate integral whenever the spacing resolves f.

use crate::Real;
use crate::real::Span;
use crate::rug::Float;
use recwalk_precision::Magnitude;

/// Features are looked for out to 10⁶. Beyond twice that, a finite piece is surveyed evenly.
const REACH: f64 = 1e6;
pub const FAR: f64 = 2.0 * REACH;

/// The intervals of a panel.
pub const PANEL: usize = 16;

/// Samples over which the spacing changes e-fold at an end. Every other one still sums to 10⁻¹³.
const END_SAMPLES: f64 = 6.0;

/// At least so many panels, which keeps the two ends from feeling each other.
const LEAST_PANELS: usize = 14;

/// Shifts of the first sample and of the last from round numbers, where kinks like to lie.
const SHIFTS: [f64; 2] = [0.328_713, 0.289_7];

/// On an infinite range x = `CORE` sinh u with even steps in u, at most 1.031 max(1, |x|) times as long.
const CORE: f64 = 0.25;

/// How dense a survey of a range must be.
pub struct Density {
    per_unit: f64,
    /// The width of a finite range.
    width: Option<Float>,
}

impl Density {
    pub fn new(density: u32, range: &Span) -> Self {
        Self {
            per_unit: 1.035 * f64::from(density),
            width: range.is_finite().then(|| range.width(53)),
        }
    }
}

/// An end of a piece, from which points are measured.
struct Anchor {
    place: Real,
    exponent: Option<i32>,
    /// The distance for one unit of u, signed towards the inside.
    unit: Float,
    /// How much the spacing grows on the way inside; `None` if it is even.
    growth: Option<f64>,
}

impl Anchor {
    /// The distance at u, and its derivative, in `unit`s.
    fn distance(&self, u: f64) -> (f64, f64) {
        let Some(growth) = self.growth else { return (u, 1.0) };
        let rise = u.exp_m1();
        let sinh = (rise + rise / (rise + 1.0)) / 2.0;
        let excess = rise * (rise / (rise + 1.0)) / 2.0;
        (sinh + growth * excess, 1.0 + excess + growth * sinh)
    }
}

/// A piece of the range. The parameter t runs away from the origin.
pub struct Axis {
    near: Anchor,
    far: Option<Anchor>,
    /// The panels that cover all but the very ends, from t = 0.
    pub panels: usize,
    /// The step in u.
    step: f64,
}

/// σ(τ) = ln(1 + exp(τ − exp(−τ))), which is τ + O(exp(−2τ)), and its derivative.
fn soft_end(tau: f64) -> (f64, f64) {
    if tau > 20.0 {
        return (tau, 1.0);
    }
    let fall = (-tau).exp();
    let power = (tau - fall).exp();
    (power.ln_1p(), (1.0 + fall) * power / (1.0 + power))
}

impl Axis {
    pub fn new(span: &Span, density: &Density) -> Self {
        let rises = span.low.is_finite() && (span.high.at(53) > 0 || density.width.is_some());
        let (near, far, sign) =
            if rises { (&span.low, &span.high, 1) } else { (&span.high, &span.low, -1) };
        let [near_x, far_x] = [near, far].map(|x| Float::with_val(53, x.at(53).abs()));
        let width = span.width(64);
        let scale =
            density.width.clone().unwrap_or_else(|| near_x.clone().max(&Float::with_val(53, 1)));
        let is_even = density.width.is_some()
            || (far.is_finite() && (near_x >= FAR || width < scale.clone() / 8u32));

        let anchor = |place: &Real, x: &Float, direction: i32| {
            let unit =
                if is_even { width.clone() } else { x.clone().hypot(&Float::with_val(64, CORE)) };
            let growth = (!is_even).then(|| (x.clone() / &unit).to_f64() * f64::from(direction));
            Anchor {
                place: place.clone(),
                exponent: x.get_exp(),
                unit: unit * (sign * direction),
                growth,
            }
        };
        let u_of = |x: f64| (x / CORE).asinh();
        let far_u = u_of(if far.is_finite() { far_x.to_f64() } else { REACH });
        let length = if is_even { 1.0 } else { (far_u - u_of(near_x.to_f64())).max(0.0) };
        let wanted = density.per_unit
            * if is_even { (width.clone() / scale).to_f64().min(1.0) } else { length };
        // The first and last panels reach a little into the ends.
        let panels = ((wanted / PANEL as f64).ceil() as usize + 1).max(LEAST_PANELS);
        let step = if far.is_finite() {
            length / Self::samples(panels)
        } else {
            density.per_unit.max(100.0).recip()
        };
        let panels =
            if far.is_finite() { panels } else { panels.max((length / step) as usize / PANEL + 2) };
        Self {
            near: anchor(near, &near_x, 1),
            far: far.is_finite().then(|| anchor(far, &far_x, -1)),
            panels,
            step,
        }
    }

    /// The length of the piece in steps.
    fn samples(panels: usize) -> f64 {
        (panels * PANEL) as f64 - 2.0 * END_SAMPLES + SHIFTS[0] + SHIFTS[1]
    }

    /// The t at which the panels end.
    pub fn last(&self) -> usize {
        self.panels * PANEL
    }

    pub fn is_finite(&self) -> bool {
        self.far.is_some()
    }

    /// The end that t runs from, and the one that it runs to.
    pub fn ends(&self) -> [Real; 2] {
        let infinity = || (self.near.unit.to_f64().signum() * f64::INFINITY).into();
        [self.near.place.clone(), self.far.as_ref().map_or_else(infinity, |far| far.place.clone())]
    }

    /// The span between two points, given in the order of t.
    pub fn span(&self, from: Real, to: Real) -> Span {
        if self.near.unit > 0 { Span { low: from, high: to } } else { Span { low: to, high: from } }
    }

    /// The size of the unit of [`Place::spacing`].
    pub fn unit(&self) -> Float {
        self.near.unit.clone().abs()
    }

    /// Where t is; `None` beyond the reach of doubles.
    pub fn place(&self, t: f64) -> Option<Place<'_>> {
        let from_near = t - END_SAMPLES + SHIFTS[0];
        let from_far = Self::samples(self.panels) - from_near;
        let (anchor, samples) = match &self.far {
            Some(far)
                if from_far < from_near
                    && (far.growth.is_none() || from_far < 20.0 * END_SAMPLES) =>
            {
                (far, from_far)
            }
            _ => (&self.near, from_near),
        };
        let (mut tau, mut slope) = soft_end(samples / END_SAMPLES);
        // Four e-folds past the last panel, the spacing has doubled.
        let runaway = (t - self.last() as f64) / END_SAMPLES - 4.0;
        if self.far.is_none() && runaway > -40.0 {
            tau += runaway.exp();
            slope += runaway.exp();
        }
        let (distance, stretch) = anchor.distance(tau * END_SAMPLES * self.step);
        let units = if std::ptr::eq(anchor, &self.near) {
            1.0
        } else {
            (anchor.unit.clone() / &self.near.unit).to_f64().abs()
        };
        let spacing = stretch * slope * self.step * units;
        let depth =
            if samples < 4.0 * END_SAMPLES { (-distance.log2()).max(0.0) as u32 } else { 0 };
        (distance > 1e-290 && distance < 1e250).then_some(Place {
            anchor,
            distance,
            depth,
            spacing,
        })
    }
}

pub struct Place<'a> {
    anchor: &'a Anchor,
    distance: f64,
    /// Near an end, the bits by which the distance is small.
    depth: u32,
    /// dx/dt, in the unit of the axis.
    pub spacing: f64,
}

impl Place<'_> {
    /// x, with `bits` bits of its distance from the end, and near an end enough for f to cancel there.
    pub fn point(&self, bits: u32) -> Float {
        let offset = Float::with_val(bits, &self.anchor.unit * self.distance);
        let Some(exponent) = self.anchor.exponent else {
            return if self.depth == 0 {
                offset
            } else {
                Float::with_val(bits + 2 * self.depth, offset)
            };
        };
        let shared = Magnitude::power_of_two(exponent).whole_bits_above(Magnitude::of(&offset));
        // An offset that underflows has no bits to keep.
        let shared = if offset.is_zero() { 0 } else { shared };
        self.anchor.place.plus(&offset, bits + shared + 2 * self.depth)
    }

    /// The rounding of x in steps of t, as a multiple of that of a double.
    pub fn steps_from_end(&self) -> f64 {
        self.distance / self.spacing
    }
}
