//! One progress bar for the whole command. It shows only on a terminal, and only once work has taken a second.

use indicatif::{HumanDuration, ProgressBar, ProgressStyle};
use std::time::{Duration, Instant};

const STEPS: u64 = 1000;
const DELAY: Duration = Duration::from_secs(1);

pub struct Bar {
    label: &'static str,
    start: Instant,
    shown: Option<ProgressBar>,
}

impl Bar {
    pub fn new(label: &'static str) -> Self {
        Self { label, start: Instant::now(), shown: None }
    }

    pub fn show(&mut self, share: f64) {
        let elapsed = self.start.elapsed();
        if elapsed < DELAY {
            return;
        }
        let bar = self.shown.get_or_insert_with(|| {
            let style = ProgressStyle::with_template("{prefix} [{bar:30}] {percent}% {msg}");
            let style =
                style.unwrap_or_else(|_| ProgressStyle::default_bar()).progress_chars("=> ");
            ProgressBar::new(STEPS).with_style(style).with_prefix(self.label)
        });
        // With nothing done, or all of it and a part to repeat, the time left is unknown.
        let left = Duration::try_from_secs_f64(elapsed.as_secs_f64() * (1.0 - share) / share)
            .ok()
            .filter(|_| share < 1.0);
        let left =
            left.map_or(String::new(), |left| format!(", about {} left", HumanDuration(left)));
        bar.set_position((share * STEPS as f64) as u64);
        bar.set_message(format!("after {}{left}", HumanDuration(elapsed)));
    }
}

impl Drop for Bar {
    fn drop(&mut self) {
        self.shown.iter().for_each(ProgressBar::finish_and_clear);
    }
}
