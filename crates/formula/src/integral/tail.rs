//! The integral of a germ from some u to infinity: its terms in closed form, and a bound on the rest.

use super::waves;
use crate::error::{Fault, Outcome};
use crate::germ::{Bound, Germ, Germs, Growth, Region, Scale, Shape, Term};
use crate::{Ball, ComplexBall};
use recwalk_precision::Magnitude;
use recwalk_quad::Envelope;

/// The integrand in u, on a region.
pub struct Tail {
    pub start: f64,
    pub is_real: bool,
    /// A bound on a wedge, if there is one.
    pub envelope: Option<Envelope>,
    /// q and the largest modulus for Re u ≥ `start`, if the integrand is analytic in e^(−u/q) there.
    pub periodic: Option<(u32, Ball)>,
    closed: Vec<Term>,
    /// Waves that are integrated by parts.
    turning: Vec<Term>,
    neglected: Vec<Bound>,
}

pub enum Verdict<T> {
    Converges(T),
    Diverges,
}

fn is_integrable(scale: &Scale) -> Outcome<bool> {
    Ok(scale.times(&Scale::new(0, 1)).order()?.is_lt())
}

/// The fastest growth that turns the phase.
fn wave(scale: &Scale) -> Outcome<Option<Growth>> {
    let turning =
        scale.all_rates().into_iter().find(|(growth, g)| !growth.is_constant() && !g.is_real());
    match turning {
        Some((_, g)) if g.parts()[1].may_be_zero() => Err(Fault::TooFewBits),
        turning => Ok(turning.map(|rate| rate.0)),
    }
}

/// A wave converges if its height over its frequency tends to 0, and no other term does unless its modulus does.
fn converges(scale: &Scale) -> Outcome<bool> {
    let Some(growth) = wave(scale)? else { return is_integrable(scale) };
    let frequency = Scale::new(&growth.power, growth.logs - u32::from(growth.power.is_zero()));
    Ok(is_integrable(scale)? || scale.compare(&frequency)?.is_lt())
}

/// At least the integral of the modulus from u on. That over k, at whole k beyond exp u, has no larger sum.
pub fn mass(bound: &Bound, u: f64) -> Outcome<Ball> {
    let Scale { power, logs, rates } = &bound.scale;
    if power.is_zero() && rates.is_empty() {
        let power = Ball::new(logs, 64) + 1;
        return if power.is_negative() {
            Ok(Ball::new(u, 64).pow(&power) / -power * &bound.factor)
        } else {
            Err(Fault::TooFewTerms)
        };
    }
    // ∫ du/u² is 1/u.
    Ok(Bound { scale: bound.scale.times(&Scale::new(0, 2)), ..bound.clone() }
        .sup(Region::axis(u))?
        / u)
}

fn has_closed_form(scale: &Scale) -> bool {
    match &scale.rates[..] {
        [] => true,
        [(growth, _)] => {
            growth.power.is_positive() && growth.logs.is_zero() && scale.logs.is_zero()
        }
        _ => false,
    }
}

/// The integral of a convergent term from u on.
fn closed_form(term: &Term, u: f64, bits: u32) -> ComplexBall {
    let (u, a) = (ComplexBall::new(u, bits), term.scale.power.ball(bits));
    let b = &term.scale.logs;
    let next = ComplexBall::from(Ball::new(b, bits) + 1);
    let integral = match term.scale.rates.first() {
        // ∫ Xᵃ exp(gXᵖ) dX/X = Xᵃ E(1 − a/p, −gXᵖ)/p.
        Some((Growth { power: p, .. }, g)) => {
            (-g.ball(bits) * (&u * p).exp()).expint(1 - &a / p) * (a * u).exp() / p
        }
        None if term.scale.power.is_zero() => u.pow(&next) / -next,
        None if b.is_zero() => (u * &a).exp() / -a,
        // ∫ eᵃᵘ uᵇ du = uᵇ⁺¹ E(−b, −au).
        None => (-a * &u).expint(1 - &next) * u.pow(next),
    };
    integral * term.coefficient.ball(bits)
}

/// |germ| ≤ M exp(−c Re u), with c a little below the rate of the first term if that has logarithms.
fn envelope(germ: &Germ, region: Region) -> Outcome<Envelope> {
    let Some(first) = germ.bounds().next() else {
        return Ok(Envelope::on_wedge(region.start, Ball::new(0, 64), 1.0));
    };
    let power = first.scale.power.ball(64);
    let rate = -(power.imag().abs() * Envelope::SLOPE + power.real()).upper().to_f64();
    // It is also rounded down, to a double that is short enough to be a cheap fraction.
    let margin = if first.scale.logs.is_positive() { rate.abs() / 16.0 } else { 0.0 };
    let rate = ((rate - margin) * 1024.0 - 1e-6).floor() / 1024.0;
    let weight = Scale::new(crate::rug::Rational::from_f64(rate).ok_or(Fault::TooLarge)?, 0);
    Ok(Envelope::on_wedge(region.start, germ.sup(&weight, region)?, rate))
}

impl Tail {
    /// Judges the germ of the integrand in u.
    pub fn judge(germ: Germ, germs: &Germs) -> Outcome<Verdict<Self>> {
        let region = germs.region;
        let has_tame_rest =
            germ.rest.as_ref().map_or(Ok(true), |rest| is_integrable(&rest.scale))?;
        let (mut closed, mut neglected) = (Vec::new(), Vec::from_iter(germ.rest.clone()));
        let (mut turning, mut is_open) = (Vec::new(), false);
        for term in &germ.terms {
            if !converges(&term.scale)? {
                let outweighs = |rest: &Bound| {
                    term.scale.compare(&rest.scale).is_ok_and(std::cmp::Ordering::is_gt)
                };
                return match has_tame_rest || germ.rest.as_ref().is_some_and(outweighs) {
                    _ if term.coefficient.may_be_zero() => Err(Fault::TooFewBits),
                    true => Ok(Verdict::Diverges),
                    false => Err(Fault::Lingering),
                };
            } else if has_closed_form(&term.scale) {
                closed.push(term.clone());
            } else if waves::turns(&term.scale) {
                turning.push(term.clone());
            } else {
                is_open |= !is_integrable(&term.scale)?;
                neglected.push(term.bound());
            }
        }
        if is_open {
            return Err(Fault::NoRule("ends in slow waves that have no integral in closed form"));
        } else if !has_tame_rest {
            return Err(Fault::Lingering);
        }
        let envelope =
            (region.shape == Shape::Wedge).then(|| envelope(&germ, region)).transpose()?;
        // With powers alone, no bound has used the height of the wedge.
        let root = germs.root.get().filter(|_| envelope.is_some());
        let periodic = root.zip(germ.sup(&Scale::one(), region).ok());
        Ok(Verdict::Converges(Self {
            periodic,
            start: region.start,
            is_real: germ.is_real,
            envelope,
            closed,
            turning,
            neglected,
        }))
    }

    /// The largest scale among what the closed forms leave out.
    pub fn coarsest(&self) -> Option<Scale> {
        let scales = self.neglected.iter().map(|bound| &bound.scale);
        scales.max_by(|a, b| a.compare(b).unwrap_or(std::cmp::Ordering::Equal)).cloned()
    }

    pub fn is_finer_than(&self, scale: &Scale) -> bool {
        self.coarsest().is_none_or(|own| own.compare(scale).is_ok_and(std::cmp::Ordering::is_lt))
    }

    pub fn has_waves(&self) -> bool {
        self.closed.iter().chain(&self.turning).any(|term| !term.scale.is_real())
    }

    /// At least what the closed forms leave out from u on.
    fn error(&self, u: f64) -> Option<Ball> {
        self.neglected
            .iter()
            .try_fold(Ball::new(0, 64), |sum, bound| Some(sum + mass(bound, u).ok()?))
    }

    /// About the least u, up to `most`, from which the closed forms meet the `tolerance`.
    pub fn reach(&self, tolerance: Magnitude, most: f64) -> Option<f64> {
        // A step of 1/32 in u is one of 3% in x.
        const STEP: f64 = 1.0 / 32.0;
        let is_enough = |u: f64| {
            let bits =
                |term: &Term| term.coefficient.bound().size().whole_bits_above(tolerance) + 24;
            self.turning.iter().all(|term| waves::is_fast_enough(&term.scale, u, bits(term)))
                && self.error(u).is_some_and(|error| error.size() <= tolerance)
        };
        let (mut low, mut high) = (self.start, self.start);
        while !is_enough(high) {
            (low, high) = (high, (2.0 * high).min(most));
            (low < most).then_some(())?;
        }
        while high - low > (STEP * (high / 8.0).max(1.0)) {
            let middle = ((low + high) / 2.0 / STEP).ceil() * STEP;
            if middle >= high {
                break;
            }
            if is_enough(middle) { high = middle } else { low = middle }
        }
        Some(high)
    }

    /// The first turn of the phase beyond which a rule would need too many nodes: about ln(`radians`/|g|)/p.
    pub fn end_of_waves(&self, radians: f64) -> f64 {
        let scales = self
            .closed
            .iter()
            .chain(&self.turning)
            .map(|term| &term.scale)
            .chain(self.neglected.iter().map(|bound| &bound.scale));
        let rates = scales
            .flat_map(|scale| &scale.rates)
            .filter(|(growth, g)| growth.power.is_positive() && !g.is_real());
        let end = |(growth, g): &(Growth, crate::exact::Number)| {
            (radians.log2() - g.ball(64).imag().size().log2()) * std::f64::consts::LN_2
                / growth.power.to_f64()
        };
        rates.map(end).fold(f64::INFINITY, f64::min)
    }

    /// The integral from u on.
    pub fn integral(&self, u: f64, tolerance: Magnitude, bits: u32) -> ComplexBall {
        let mut sum =
            ComplexBall::new(0, bits).widened(&self.error(u).unwrap_or(Ball::indeterminate(64)));
        for term in &self.closed {
            sum = match mass(&term.bound(), u) {
                Ok(mass) if mass.size() < tolerance >> 8 => sum.widened(&mass),
                Ok(mass) => {
                    sum + closed_form(
                        term,
                        u,
                        bits.min(mass.size().whole_bits_above(tolerance) + 64),
                    )
                }
                Err(_) => sum + closed_form(term, u, bits),
            };
        }
        for term in &self.turning {
            let mut scale = term.scale.times(&Scale::new(-waves::first_integrable(&term.scale), 0));
            let mass = |scale: Scale| mass(&Bound { factor: Ball::new(1, 64), scale }, u);
            let with_damping = mass(scale.clone());
            // A damping that has not yet set in is at most 1.
            scale.rates.retain(|(_, g)| g.real_sign().is_none_or(|sign| sign.is_gt()));
            let mass = with_damping.or_else(|_| mass(scale)).unwrap_or(Ball::indeterminate(64));
            sum += waves::integral(term, u, &mass, tolerance, bits + 32);
        }
        if self.is_real { sum.real().into() } else { sum }
    }
}
