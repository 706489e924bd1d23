//! A progress bar that shows only on a terminal, and only once work has taken a second.

use crate::failure::Outcome;
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use rayon::prelude::*;
use recwalk::Progress;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

const STEPS: u64 = 1000;

pub fn with_progress<T>(label: &'static str, work: impl FnOnce(Progress) -> T) -> T {
    let style = ProgressStyle::with_template("{msg} [{bar:40}] {percent}% {elapsed}");
    let bar = ProgressBar::with_draw_target(Some(STEPS), ProgressDrawTarget::hidden())
        .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()).progress_chars("=> "))
        .with_message(label);
    let (running, ended) = channel::<()>();
    let result = std::thread::scope(|scope| {
        let bar = &bar;
        scope.spawn(move || {
            if ended.recv_timeout(Duration::from_secs(1)) == Err(RecvTimeoutError::Timeout) {
                bar.set_draw_target(ProgressDrawTarget::stderr());
                bar.enable_steady_tick(Duration::from_millis(200));
            }
        });
        let _running = running;
        work(&|share| bar.set_position((share * STEPS as f64) as u64))
    });
    bar.finish_and_clear();
    result
}

/// Does `work` on every item, on threads. The failure reported is that of the first item that fails.
pub fn for_each<T: Sync, R: Send>(
    label: &'static str,
    items: &[T],
    work: impl Fn(&T) -> Outcome<R> + Sync,
) -> Outcome<Vec<R>> {
    let done = AtomicUsize::new(0);
    with_progress(label, |progress| {
        let one = |item| {
            let result = work(item);
            let done = done.fetch_add(1, Relaxed) + 1;
            progress(done as f64 / items.len() as f64);
            result
        };
        items.par_iter().with_max_len(1).map(one).collect::<Vec<_>>().into_iter().collect()
    })
}
