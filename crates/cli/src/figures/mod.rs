//! The figures of the paper, drawn from their captions, and four of our own.

mod ages;
mod limits;
mod paths;
mod records;
mod sources;

pub use sources::Sampling;

use recwalk::Jumps;
use sources::Figure;

type Draw = fn(Sampling) -> Figure;

pub const FIGURES: [(&str, Draw); 15] = [
    ("exponential-bridge", |sampling| paths::example(Jumps::Exponential, 5, sampling)),
    ("lattice-bridge", |sampling| paths::example(Jumps::Lattice, 6, sampling)),
    ("lattice-mean-records", records::lattice_mean),
    ("lattice-record-law", records::lattice_law),
    ("lattice-last-longest", ages::lattice_last_longest),
    ("lattice-longest-age", ages::lattice_longest),
    ("continuous-mean-records", records::continuous_mean),
    ("continuous-record-law", records::continuous_law),
    ("continuous-last-longest", ages::continuous_last_longest),
    ("continuous-longest-age", ages::continuous_longest),
    ("longest-age-law", limits::finite_laws),
    ("levy-constants", limits::levy_constants),
    ("limit-densities", limits::densities),
    ("levy-record-laws", limits::levy_record_laws),
    ("levy-longest-age-laws", limits::levy_longest_age_laws),
];
