//! Finding the kinks and jumps of a stretch, so that one Gauss rule can reach from each to the next.
//!
//! A march from left to right takes a longer step after a stretch on which abs, sign, min, max and floor keep
//! their pieces, and a shorter one after any other. Stretches that share an end keep the same pieces, so they
//! join into a run. A corner ends up in a sliver that is too short to matter.

use super::counted::Counted;
use super::stretch::{Segment, Span, Stretch, exact_sum};
use crate::rug::Float;
use recwalk_ball::Reading;
use recwalk_precision::Magnitude;

/// A march ends after so many runs, so that a budget is not spent on corners alone.
const MAX_RUNS: usize = 16;

/// So many slivers in a row are no single corner.
const MAX_SLIVERS: u32 = 12;

/// A corner takes about four steps for each bit. A march that needs more than this is creeping.
pub const STEPS_PER_BIT: u32 = 24;

/// The most bits by which a step may grow: a ball knows its ends to about 48 bits of its radius.
const MAX_LEAP: u32 = 32;

/// Stretches that cover `whole`, and whether they have set its corners apart.
pub fn marched(
    f: &Counted,
    segment: &Segment,
    whole: &Stretch,
    tolerance: Magnitude,
    bits: u32,
) -> (Vec<Stretch>, bool) {
    let over = |low: &Float, high: &Float, is_one_piece: bool| {
        let span = Span::between(whole.span.segment, low, high, is_one_piece);
        Stretch::new(f, segment, span, whole.size())
    };
    let [mut start, end] = whole.span.ends();
    let (mut place, mut parts) = (start.clone(), Vec::new());
    let mut step = Float::with_val(2, 1) >> (whole.span.depth() + 1);
    let (mut runs, mut slivers, mut steps, mut leap) = (0, 0, 0, 0);
    let is_stuck = |slivers: u32, steps: u32| slivers > MAX_SLIVERS || steps > STEPS_PER_BIT * bits;
    while place < end && runs < MAX_RUNS && !is_stuck(slivers, steps) && f.can_afford(4) {
        let next = Some(exact_sum(&place, &step))
            .filter(|next| *next < end)
            .unwrap_or_else(|| end.clone());
        let trial = over(&place, &next, false);
        steps += 1;
        if trial.reading != Reading::Nothing {
            steps = u32::MAX;
        } else if !trial.has_corner {
            // While a corner is approached, no two steps in a row succeed.
            step = if leap == 0 { step >> 1u32 } else { step << leap };
            (place, slivers, leap) = (next, 0, (2 * leap).clamp(1, MAX_LEAP));
        } else if trial.error <= tolerance {
            if start < place {
                parts.push(over(&start, &place, true));
                runs += 1;
            }
            parts.push(trial);
            (start, place, slivers, steps, leap) = (next.clone(), next, slivers + 1, 0, 1);
        } else {
            step >>= (leap / 2).max(1);
            leap = 0;
        }
    }
    if start < place {
        parts.push(over(&start, &place, true));
    }
    if place < end {
        parts.push(over(&place, &end, false));
    }
    (parts, !is_stuck(slivers, steps))
}
