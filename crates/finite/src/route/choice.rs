//! The one choice of a route.

use super::statements::{Case, MAX_DOUBLE_DIGITS, Route};

/// A short cut that is asked for clearly more than its usual digits comes after all other routes.
const LAST_RESORT: f64 = 1e6;

/// The cheapest route that can answer for n `steps`, apart from those that have `failed`. The integral over
/// wave numbers serves so many `sharers` at once.
pub fn choose(case: &Case, steps: u32, sharers: usize, failed: &[Route]) -> Option<Route> {
    let price = |&route: &Route| {
        let reach = route
            .reach_of(case)
            .filter(|reach| reach.serves(case) && reach.steps.contains(&steps))?;
        let share = if route == Route::Fourier { sharers.max(1) as f64 } else { 1.0 };
        // With no digits asked for, as many as doubles have are wanted.
        let beyond_usual =
            case.digits.unwrap_or(MAX_DOUBLE_DIGITS).saturating_sub(reach.usual_digits + 1);
        let risk = if route.is_a_short_cut() && beyond_usual > 0 { LAST_RESORT } else { 1.0 };
        Some((route, route.cost(case, steps) / share * risk))
    };
    let able = Route::ALL.iter().filter(|route| !failed.contains(route)).filter_map(price);
    able.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(route, _)| route)
}
