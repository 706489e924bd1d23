//! Our own timings. `cargo xtask bench --peers` sets the same work beside other libraries.
#![allow(missing_docs)]

use criterion::{Criterion, criterion_group, criterion_main};
use recwalk::constants::{Constant, rounded};

fn constants(c: &mut Criterion) {
    for digits in [100, 1000] {
        c.bench_function(&format!("constants/{digits}"), |b| {
            b.iter(|| rounded(Constant::ALL, digits, &|_| {}))
        });
    }
}

criterion_group! { name = benches; config = Criterion::default().sample_size(10); targets = constants }
criterion_main!(benches);
