//! Times one job for `xtask/peers`: `ours GROUP CASE SIZE THREADS` prints the seconds, then the answer.

mod work;

use std::time::Instant;

fn main() {
    let args: Vec<String> = std::env::args().skip(1).collect();
    let [group, case, size, threads] = &args[..] else { return };
    let job = work::prepare(group, case, size.parse().unwrap());
    rayon::ThreadPoolBuilder::new().num_threads(threads.parse().unwrap()).build().unwrap().install(
        || {
            // The best of as many runs as start within this many seconds, as for the peers.
            let window = if group.starts_with("special") { 0.1 } else { 1.0 };
            if window < 1.0 {
                // Arb's tables are filled by the search for its precision.
                drop(job());
            }
            let (start, mut best) = (Instant::now(), f64::INFINITY);
            loop {
                let lap = Instant::now();
                let answer = job();
                best = best.min(lap.elapsed().as_secs_f64());
                if start.elapsed().as_secs_f64() > window {
                    return println!("{best}\n{}", answer().join("\n"));
                }
            }
        },
    );
}
