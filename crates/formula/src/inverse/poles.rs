//! The inverse of a rational transform, and of one whose rational factor has poles too far out for a contour.

use super::contour;
use super::far;
use super::ratio::{Ratio, split};
use super::residues::{Poles, PrincipalPart};
use crate::balls::Compiled;
use crate::exact::Number;
use crate::germ::Scale;
use crate::goal::has_bits;
use crate::linear::{Attempt, Obstacle};
use crate::program::Formula;
use crate::{Ball, ComplexBall};
use rayon::prelude::*;
use recwalk_bromwich::{FarBound, Removable};

/// A contour passes a pole up to this |pt| at less cost than it takes to remove it.
const NEAR: f64 = 256.0;

/// So many bits are added at most to tell poles apart, or for their terms to cancel, beside those for a small t.
const MAX_EXTRA_BITS: u32 = 2_048;

fn has_real_coefficients(ratio: &Ratio) -> bool {
    ratio.scale.is_real()
        && ratio.factors.iter().flat_map(|(factor, _)| &factor.0).all(Number::is_real)
}

fn sum_of_inverses(parts: &[PrincipalPart], t: &Number, bits: u32) -> ComplexBall {
    let t = t.ball(bits);
    parts.iter().fold(ComplexBall::new(0, bits), |sum, part| sum + part.inverse(&t))
}

/// The inverse at t, if the transform is rational and at most linear at infinity, and its poles can be told apart.
pub fn of_rational(transform: &Formula, t: &Number, bits: u32) -> Option<Attempt<ComplexBall>> {
    let (mut extra, mut best) = (64, None);
    loop {
        let working = bits + extra;
        let (ratio, None) = split(transform, working).filter(|(ratio, _)| ratio.degree() <= 1)?
        else {
            return None;
        };
        let of_poles = |poles: Poles| {
            let part = recwalk_precision::stop::checked(|j| poles.principal_part(j, None));
            let parts: Option<Vec<_>> = (0..poles.all.len()).into_par_iter().map(part).collect();
            Some(sum_of_inverses(&parts?, t, working))
        };
        let sum = Poles::of(&ratio, working).and_then(of_poles);
        best = sum
            .map(|sum| if has_real_coefficients(&ratio) { sum.real().into() } else { sum })
            .or(best);
        // The first terms of f's series cancel, each by a factor t.
        let of_time = ratio.degree().unsigned_abs() as f64 * t.bound().size().log2().abs();
        let is_last = f64::from(extra) > f64::from(MAX_EXTRA_BITS) + of_time.min(1e6);
        match best {
            Some(f) if has_bits(&f, bits) || (is_last && f.is_finite()) => return Some(Ok(f)),
            Some(_) if is_last => {
                return Some(Err(Obstacle::NoProof(
                    "the inverse is too large: numbers end at 1e323228496".into(),
                )));
            }
            None if is_last => return None,
            _ => extra *= 4,
        }
    }
}

/// A square around the `pole`, in z = st, with a bound on a function that is analytic in it but may be 0/0 at the pole.
///
/// By the maximum principle its largest value is on the sides. `is_analytic` must hold of all the rest of the transform.
fn around(
    pole: &ComplexBall,
    f: impl Fn(&ComplexBall) -> ComplexBall,
    is_analytic: impl Fn(&ComplexBall) -> bool,
) -> Option<Removable> {
    /// Of the distance from 0. The squares of a cover go down to 1/128 of that.
    const HALF_SIDES: [f64; 3] = [0.11, 0.047, 0.029];
    const PIECES: i32 = 16;
    let (x, y) = pole.midpoint().into_real_imag();
    let (x, y) = (x.to_f64(), y.to_f64());
    let square = |half: f64| {
        let centre = ComplexBall::new((x, y), 128);
        let piece = Ball::new(half, 128) / PIECES;
        is_analytic(&centre.widened(&(&piece * (PIECES + 2)))).then_some(())?;
        let on_sides =
            (-PIECES..=PIECES).flat_map(|k| [(k, PIECES), (k, -PIECES), (PIECES, k), (-PIECES, k)]);
        let size = |offset: (i32, i32)| {
            f(&(&centre + ComplexBall::new(offset, 128) * &piece).widened(&piece)).modulus_bound()
        };
        let bound = on_sides.map(size).fold(Ball::new(0, 64), |most, size| most.max(size));
        bound.is_finite().then(|| Removable::new((x, y), half, bound))
    };
    HALF_SIDES.into_iter().find_map(|share| square(share * x.hypot(y)))
}

/// The inverse at t, if a rational factor of the transform has far poles that can be taken out. What is left goes on a contour.
pub fn without_far_ones(
    transform: &Formula,
    far: &FarBound,
    t: &Number,
    bits: u32,
) -> Option<Attempt<ComplexBall>> {
    let working = 2 * bits + 256;
    let (ratio, Some(rest)) = split(transform, working)? else { return None };
    let (poles, time) = (Poles::of(&ratio, working)?, t.ball(working));
    let is_far = |pole: &ComplexBall| {
        let z = (pole * &time).midpoint();
        let (x, y) = (z.real().to_f64(), z.imag().to_f64());
        // On the left, within the sector of the negative axis, a contour never meets it.
        x.hypot(y) > NEAR && x > -y.abs() && x.hypot(y) < 1e30
    };
    let (removed, kept): (Vec<_>, Vec<_>) =
        (0..poles.all.len()).partition(|&j| is_far(&poles.all[j].0));
    let (whole, rest) = (
        Compiled::new(transform).ok()?,
        Compiled::new(&rest).ok().filter(|_| !removed.is_empty())?,
    );
    let parts: Vec<_> =
        removed.iter().map(|&j| poles.principal_part(j, Some(&rest))).collect::<Option<_>>()?;
    let remainder = |s: &ComplexBall| parts.iter().fold(whole.at(s), |sum, part| sum - part.at(s));
    let in_s = |z: &ComplexBall| z / time.with_bits(z.bits());
    let is_analytic = |z: &ComplexBall| {
        let s = in_s(z);
        s.analytic_image(false, |s| rest.at(s)).is_finite()
            && kept.iter().all(|&j| !(&s - &poles.all[j].0).contains_zero())
    };
    let squares = parts
        .iter()
        .map(|part| around(&(&part.pole * &time), |z| remainder(&in_s(z)), is_analytic));
    let squares: Vec<_> = squares.collect::<Option<_>>()?;

    // Beyond twice the farthest pole, the principal parts are bounded.
    let radius = parts
        .iter()
        .map(|part| 2.0 * part.pole.modulus_bound().upper().to_f64())
        .fold(far.radius, f64::max)
        * 1.001;
    let of_parts =
        parts.iter().fold(Ball::new(0, 64), |sum, part| sum + part.bound_beyond(radius / 2.0));
    let far = FarBound::new(radius, of_parts / radius + &far.factor);
    let is_real = contour::is_real(&whole, radius);
    let f = contour::enclosed(transform, &remainder, &far, squares, t, bits)
        .map(|f| f + sum_of_inverses(&parts, t, working));
    Some(f.map(|f| if is_real { f.real().into() } else { f }))
}

/// The inverse of a transform with no delay, which is at most linear at infinity.
pub fn inverse(
    transform: &Formula,
    far: Option<&FarBound>,
    t: &Number,
    bits: u32,
) -> Attempt<ComplexBall> {
    if let Some(f) = of_rational(transform, t, bits) {
        return f;
    }
    let far = match far {
        Some(far) => far.clone(),
        None => far::bound(transform, &Scale::new(1, 0)).map_err(Obstacle::NoProof)?,
    };
    match without_far_ones(transform, &far, t, bits) {
        Some(Ok(f)) if f.is_finite() => Ok(f),
        _ => contour::inverse(transform, &far, t, bits),
    }
}
