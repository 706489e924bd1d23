//! Our own timings. `cargo xtask bench --peers` sets the same work beside other libraries.

mod work;

use criterion::Criterion;

/// One case of each group, of a size that suits criterion.
const SMALL: [(&str, &str, u32); 10] = [
    ("constants", "", 1000),
    ("series", "product", 1000),
    ("series", "reversion", 300),
    ("bailey", "all", 100),
    ("bromwich", "9", 50),
    ("erfc", "", 100),
    ("ages", "", 200),
    ("walks", "gaussian", 10_000),
    ("walks", "lattice", 100_000),
    ("continuous", "", 100),
];

fn main() {
    let mut criterion = Criterion::default().sample_size(10).configure_from_args();
    for (group, case, size) in SMALL {
        let job = work::prepare(group, case, size);
        criterion
            .bench_function(format!("{group}/{case}/{size}").replace("//", "/").as_str(), |b| {
                b.iter(&job)
            });
    }
    criterion.final_summary();
}
