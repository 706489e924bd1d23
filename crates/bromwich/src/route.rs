//! Picks the sum that suits a transform.

use crate::Error;
use crate::error::Outcome;
use crate::look::{Look, is_in_doubles};
use crate::rug::Float;
use crate::scan::{LEAST_HEIGHT, Saddle, Scan, saddle};
use crate::settings::{Method, Settings};
use crate::survey::{LINES, Region, has_delays, height_from_afar, known_height, survey};
use recwalk_precision::Magnitude;

/// From the next line on, the bits that a line costs outweigh the samples of a scan.
const NEAR_LINES: usize = 4;

/// The greatest height, times t, that a scan is made for. It then takes half a million samples.
const MAX_HEIGHT: f64 = 1.3e5;

pub enum Route {
    /// The transform continues to the left, so a short sum will do.
    Contour(Region),
    Window(Scan),
    /// f has not begun, and t|f| is below this.
    Nothing(Magnitude),
}

impl Route {
    /// Whether an f(t) that cannot be told from 0 is worth looking for at any depth. On a contour that
    /// is cheap. Otherwise f may be 0 for good, unless it was seen to fade.
    pub fn may_be_tiny(&self) -> bool {
        match self {
            Self::Window(scan) => scan.is_at_saddle || scan.fades(),
            _ => true,
        }
    }
}

pub fn first_choice(look: Look, t: &Float, settings: &Settings) -> Outcome<Route> {
    if settings.method != Method::Line {
        return survey(look, t, settings, &LINES).map(Route::Contour);
    }
    let mut near = survey(look, t, settings, &LINES[..1]);
    if near.is_err() && !has_delays(look, LINES[0]) && matches!(saddle(look), Saddle::None) {
        near = survey(look, t, settings, &LINES[1..NEAR_LINES]);
    }
    match near {
        Ok(region) => Ok(Route::Contour(region)),
        Err(error @ Error::Invalid(_)) => Err(error),
        Err(_) => match by_window(look, t, settings) {
            Err(Error::Unresolved) => {
                survey(look, t, settings, &LINES[NEAR_LINES..]).map(Route::Contour)
            }
            other => other,
        },
    }
}

/// The window, if there is a saddle point to gain from.
pub fn by_front(look: Look, t: &Float, settings: &Settings) -> Outcome<Route> {
    if matches!(saddle(look), Saddle::None) {
        Err(Error::Unresolved)
    } else {
        by_window(look, t, settings)
    }
}

/// The route that presumes least.
pub fn by_window(look: Look, t: &Float, settings: &Settings) -> Outcome<Route> {
    let saddle = match saddle(look) {
        Saddle::None => None,
        Saddle::At(line) => Some(line),
        Saddle::Beyond(bound) => return Ok(Route::Nothing(bound)),
    };
    // Any scan covers this much.
    let covered = LEAST_HEIGHT / 8.0;
    let seen = if settings.has_both_hints() { None } else { height_from_afar(look, covered) };
    // Without a delay or a front, only a singularity can have turned the transform away from a contour.
    let is_plain = saddle.is_none() && !has_delays(look, LINES[0]);
    let height = match seen {
        Some(afar) if afar.height <= 2.0 * covered && !is_plain => 0.0,
        Some(afar) if afar.height <= MAX_HEIGHT => afar.height,
        Some(afar) if !afar.may_be_delay => {
            return Err(Error::TooHigh { height: afar.height / 2.0 / t.to_f64() });
        }
        None if is_plain && !settings.has_both_hints() && !is_in_doubles(look) => {
            return Err(Error::Unresolved);
        }
        _ => 0.0,
    };
    let height = height.max(known_height(settings, t)?);
    let scan = Scan::new(look, saddle, height)?;
    Ok(Route::Window(if is_plain { scan.up_to_last_bump() } else { scan }))
}
