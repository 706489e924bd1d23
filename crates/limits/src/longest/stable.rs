//! The limit law of r = ℓ_max/n for stable jumps, as S(v) = Pr(r ≤ 1/v)/v^(1/μ).
//!
//! Up to v = 10, or for few digits up to 5, it is a sum over delays, as for a finite variance. Beyond, it falls like the free walk's
//! law, exp(x₀v), since one long jump can undo any climb. A windowed sum on a line just right of x₀ then
//! keeps its relative accuracy.

use super::kept::Kept;
use super::{delays, ranges};
use crate::Result;
use crate::levy::LongPieces;
use crate::rug::{Complex, Float, Rational};
use recwalk_bromwich::{Prepared, WindowedLine};
use recwalk_precision::Magnitude;
use std::f64::consts::LN_10;
use std::sync::Arc;

/// The largest v of the sum over delays, for the longest age.
const DELAYS: u32 = ranges::LEAST_V;

/// Up to this v the kinks are too sharp for a line, and the contours are made for fewer delays.
const FEW_DELAYS: u32 = 5;

/// A little right of x₀ = −0.85403…, the first pole at the wave number 0.
const ABSCISSA: f64 = -0.854;

/// The digits by which the second of two runs aims higher.
const FINER: u32 = 3;

/// Where two lines are compared, in hundredths of v. What the kinks and the rounding of doubles leave
/// oscillates in v, and is about as large on both, so at one point they may agree by chance.
/// A hundredth is about a quarter of the kinks' period, and the rounding's period is longer.
const COMPARED_AT: [u32; 7] = [99, 100, 101, 103, 106, 110, 115];

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Route {
    /// Lacks the term with no delay.
    Delays,
    Line,
    /// Over ten times as fast, and good for 9 to 11 digits.
    LineInDoubles,
}

/// What a contour is made for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Size {
    digits: u32,
    most_v: u32,
}

pub struct Stable {
    pub mu: Rational,
    rank: u32,
    pieces: Kept<Size, LongPieces>,
    /// By p, for the times from 4ᵖ to 4 times that.
    contours: Kept<(Size, i32), Prepared>,
    /// By their level and the digits.
    lines: Kept<(Route, i32, u32), Prepared>,
}

fn weighted(by_delays: Vec<Complex>, rank: u32) -> Vec<Complex> {
    by_delays.into_iter().zip(delays::weights(rank)).map(|(term, weight)| term * weight).collect()
}

impl Stable {
    pub fn new(mu: Rational, rank: u32) -> Self {
        Self { mu, rank, pieces: Kept::new(), contours: Kept::new(), lines: Kept::new() }
    }

    /// The routes to try in turn, each with its working digits. These are multiples of 3, so that
    /// points and repeated roundings share their samples.
    pub fn attempts(
        &self,
        v: &Rational,
        digits: u32,
    ) -> impl Iterator<Item = (Route, u32)> + use<> {
        /// The digits that may be added, where the law is small or the index near 2.
        const RESERVE: u32 = 18;
        /// S is about this many digits below exp(x₀v).
        const ON_A_LINE: u32 = 2;
        let suits_doubles = self.rank == 1 && *v > FEW_DELAYS && digits <= 10;
        let in_doubles = [12, 15].map(|working| (Route::LineInDoubles, working));
        let (route, cancelled) = if self.rank == 1 && *v > DELAYS {
            (Route::Line, ON_A_LINE)
        } else {
            (Route::Delays, Self::cancelled_digits(v))
        };
        let first = (digits + cancelled).next_multiple_of(3);
        let rising = (first..=first + RESERVE).step_by(3).map(move |working| (route, working));
        in_doubles.into_iter().filter(move |_| suits_doubles).chain(rising)
    }

    /// The digits that cancel in the sum over delays.
    fn cancelled_digits(v: &Rational) -> u32 {
        let just_past_one = -(v.clone() - 1u32).to_f64().min(1.0).log10() / 2.0;
        (just_past_one as u32 + 1).max(4)
    }

    /// S and S′ at `v` to `FINER` more than the `digits`, and the scale of their errors: how far those
    /// further digits move them near `v`.
    pub fn sums_and_gaps(
        &self,
        route: Route,
        v: &Rational,
        digits: u32,
    ) -> Result<(Vec<Float>, [Magnitude; 2])> {
        let gaps_between = |coarse: &[Float], fine: &[Float]| {
            [0, 1].map(|k| Magnitude::between(&coarse[k], &fine[k]))
        };
        let values = self.sums(route, v, digits + FINER)?;
        if route == Route::Delays {
            let gaps = gaps_between(&self.sums(route, v, digits)?, &values);
            return Ok((values, gaps));
        }
        let (coarse, fine) = (self.line(route, v, digits)?, self.line(route, v, digits + FINER)?);
        let mut largest = [Magnitude::ZERO; 2];
        for hundredths in COMPARED_AT {
            let near = v.clone() * hundredths / 100u32;
            let fall = ABSCISSA * (near.to_f64() - v.to_f64());
            let back_to_v = Magnitude::exp(-fall);
            let gaps = gaps_between(&coarse.at(&near), &fine.at(&near));
            largest = [0, 1].map(|k| largest[k].max(gaps[k] * back_to_v));
        }
        // Over 510 values of r at μ = 1/2, 1 and 3/2, the true error was up to 1.7 times the largest gap.
        Ok((values, largest.map(|gap| gap << 1)))
    }

    /// The samples of the line that serves `v`.
    fn line(&self, route: Route, v: &Rational, digits: u32) -> Result<Arc<Prepared>> {
        let level = ranges::level(v);
        let make = || self.on_line(level, digits, route == Route::LineInDoubles);
        self.lines.get_or((route, level, digits), make)
    }

    /// S(v) and S′(v), to about `digits` decimal places of their terms.
    pub fn sums(&self, route: Route, v: &Rational, digits: u32) -> Result<Vec<Float>> {
        if route != Route::Delays {
            return Ok(self.line(route, v, digits)?.at(v).into());
        }
        let mut sizes = std::iter::successors(Some(FEW_DELAYS), |most| Some(2 * most));
        let size = Size { digits, most_v: sizes.find(|&most| *v <= most).unwrap_or(DELAYS) };
        ranges::over_delays(v, 4 * digits + 128, |power, _| {
            self.contours.get_or((size, power), || self.on_contour(size, power))
        })
    }

    fn on_contour(&self, size @ Size { digits, most_v }: Size, power: i32) -> Result<Prepared> {
        /// The contours down to this power share their pieces. That serves a grid of 256 points.
        const SHARED: i32 = -4;
        let goal = f64::from(digits) * LN_10;
        // The nodes that count lie within about `goal`/4^`power` of 0.
        let reach = goal.ln() / 2.0 - f64::from(power.min(SHARED)) * 4f64.ln();
        let make = || LongPieces::new(&self.mu, goal, most_v.into(), Some(reach));
        let pieces =
            if power < SHARED { make()?.into() } else { self.pieces.get_or(size, make)? };
        ranges::hyperbola(power, digits, |w| {
            weighted(pieces.by_delays(w, most_v as usize - 1), self.rank)
        })
    }

    fn on_line(&self, level: i32, digits: u32, in_doubles: bool) -> Result<Prepared> {
        /// The least share by which the pieces aim higher, which far values of v need.
        const HIGHER: f64 = 0.2;
        let (goal, most) = (f64::from(digits) * LN_10, ranges::least(level + 1));
        // The aliases need fewer digits: they are relative to S, which falls faster than exp(x₀v).
        // The sum cancels by a `periods`th of those, and doubles have none to spare.
        let (periods, fewer_digits) = if in_doubles { (8.0, 4.0) } else { (3.0, 2.0) };
        let period = periods * most;
        let pieces =
            LongPieces::new(&self.mu, goal * (1.0 + HIGHER.max(1.0 / periods)), most, None)?;
        let abscissa = ABSCISSA + (goal - fewer_digits * LN_10) / period;
        let mut line = WindowedLine::new(abscissa, period, ranges::least(level), goal);
        line.depth = goal * (1.0 + line.first / period);
        line.bits = pieces.bits();
        if in_doubles {
            return Ok(Prepared::on_line(&line, pieces.whole_in_doubles()));
        }
        Ok(Prepared::on_line(&line, |w| pieces.whole(w)))
    }
}
