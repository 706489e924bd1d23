//! The operators that bind a variable, as they are written.

use crate::place::Place;
use crate::program::{Binder, Formula};

/// The most operators that may lie inside one another.
pub const MAX_DEPTH: usize = 6;

/// How each is written.
const USAGES: [&str; 8] = [
    "sum(f, k, a, b)",
    "product(f, k, a, b)",
    "integral(f, x, a, b)",
    "derivative(f, x) or derivative(f, x, n)",
    "solve(f, x, a, b)",
    "coefficient(f, z, n)",
    "limit(f, x, a)",
    "inverse(f, s, t)",
];

/// How the operator of this `name` is written, if there is one.
pub fn usage(name: &str) -> Option<&'static str> {
    USAGES.into_iter().find(|usage| usage.split('(').next() == Some(&name.to_lowercase()))
}

pub fn names() -> impl Iterator<Item = &'static str> {
    USAGES.into_iter().filter_map(|usage| usage.split('(').next())
}

/// How the operator is written that other systems call `name`.
pub fn meant(name: &str) -> Option<&'static str> {
    usage(match name.to_lowercase().as_str() {
        "integrate" | "int" | "quad" | "intnum" => "integral",
        "prod" | "nprod" => "product",
        "nsum" | "summation" => "sum",
        "diff" => "derivative",
        "lim" => "limit",
        "root" | "findroot" => "solve",
        _ => return None,
    })
}

impl Binder {
    pub fn name(self) -> &'static str {
        match self {
            Self::Integral(_) => "integral",
            Self::Sum(_) => "sum",
            Self::Product(_) => "product",
            Self::Inverse => "inverse",
            Self::Zero => "solve",
            Self::Derivative => "derivative",
            Self::Coefficient => "coefficient",
            Self::Limit(_) => "limit",
        }
    }
}

/// The operator `name` on a `body`, or why there is none.
pub fn bound(
    name: &str,
    body: &Formula,
    variable: &str,
    places: &[Place],
) -> Result<Formula, String> {
    if body.depth() >= MAX_DEPTH {
        return Err(format!("at most {MAX_DEPTH} operators may lie inside one another"));
    }
    Ok(match (name.to_lowercase().as_str(), places) {
        ("sum", [from, to]) => body.sum(variable, from.clone(), to.clone()),
        ("product", [from, to]) => body.product(variable, from.clone(), to.clone()),
        ("integral", [from, to]) => body.integral(variable, from.clone(), to.clone()),
        ("derivative", []) => body.derivative(variable, 1),
        ("derivative", [Place::At(order)]) => body.derivative(variable, order),
        ("derivative", [Place::At(order), Place::At(point)]) => {
            body.derivative(variable, order).with_point(point)
        }
        ("solve", [Place::At(low), Place::At(high)]) => body.solve(variable, low, high),
        ("coefficient", [Place::At(power)]) => body.coefficient(variable, power),
        ("limit", [place]) => body.limit(variable, place.clone()),
        ("inverse", [Place::At(t)]) => body.inverse(variable, t),
        _ if places.iter().any(|place| place.as_formula().is_none())
            && !["sum", "product", "integral", "limit"].contains(&name) =>
        {
            return Err(format!("{name} takes finite numbers"));
        }
        _ => return Err(format!("write {}", usage(name).unwrap_or(name))),
    })
}

impl Formula {
    /// A derivative, taken at this `point` in the place of its own variable.
    fn with_point(&self, point: &Self) -> Self {
        let mut opened = self.opened(self.root()).expect("it is a derivative");
        opened.places[0] = point.into();
        opened.closed()
    }
}
