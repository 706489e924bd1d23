//! The claims of the paper, each with two values that come by independent routes.

mod asymptotic;
mod beyond;
mod census;
mod claim;
mod conjectures;
mod finite;
mod integrals;
mod misprints;
mod printed;
mod routes;

pub use claim::Verdict;

use claim::Claims;

type Group = fn() -> Claims;

pub const GROUPS: [(&str, Group); 6] = [
    ("integrals", integrals::claims),
    ("finite", finite::claims),
    ("asymptotic", asymptotic::claims),
    ("conjectures", conjectures::claims),
    ("beyond", beyond::claims),
    ("misprints", misprints::claims),
];
