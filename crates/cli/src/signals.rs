//! A signal ends the program as usual, but leaves no hidden file. A command that has finished rows to show
//! may put that off until it has shown them.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicI32, Ordering::SeqCst};

#[derive(Default)]
pub struct Signals {
    is_deferring: AtomicBool,
    /// The signal that was put off, or 0.
    pending: AtomicI32,
}

impl Signals {
    pub fn watch() -> Arc<Self> {
        let signals = Arc::new(Self::default());
        let shared = signals.clone();
        system::on_each(move |signal| {
            // A second signal does not wait.
            if !shared.is_deferring.swap(false, SeqCst) {
                system::end_by(signal);
            }
            shared.pending.store(signal, SeqCst);
        });
        signals
    }

    /// From now on the first signal only asks the work to stop.
    pub fn defer(&self) {
        self.is_deferring.store(true, SeqCst);
    }

    pub fn stop_deferring(&self) {
        self.is_deferring.store(false, SeqCst);
    }

    pub fn check(&self) -> ControlFlow<()> {
        if self.pending.load(SeqCst) == 0 {
            ControlFlow::Continue(())
        } else {
            ControlFlow::Break(())
        }
    }

    /// Ends the program by the signal that was put off, so that a shell's loop ends too.
    pub fn pass_on(&self) {
        if self.check().is_break() {
            system::end_by(self.pending.load(SeqCst));
        }
    }
}

#[cfg(unix)]
mod system {
    use recwalk::front::report::files::abandon_unfinished;
    use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};
    use signal_hook::{iterator::Signals, low_level::emulate_default_handler};

    pub fn on_each(handle: impl Fn(i32) + Send + 'static) {
        let fatal = [SIGHUP, SIGINT, SIGTERM].into_iter().filter(|&signal| !is_ignored(signal));
        let Ok(mut signals) = Signals::new(fatal) else { return };
        std::thread::spawn(move || signals.forever().for_each(handle));
    }

    pub fn end_by(signal: i32) {
        abandon_unfinished(|| _ = emulate_default_handler(signal));
    }

    /// A job under `nohup` must outlive its terminal. Where the system does not say, that is presumed.
    fn is_ignored(signal: i32) -> bool {
        let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
        let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
        match mask.and_then(|mask| u64::from_str_radix(mask.trim(), 16).ok()) {
            Some(mask) => (mask >> (signal - 1)) & 1 == 1,
            None => signal == SIGHUP,
        }
    }
}

#[cfg(not(unix))]
mod system {
    pub fn on_each(_: impl Fn(i32)) {}

    pub fn end_by(_: i32) {}
}
