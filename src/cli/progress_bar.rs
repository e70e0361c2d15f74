//! Progress on standard error, when that is a terminal.

use std::io::IsTerminal;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

use crate::Progress;

const REDRAW: Duration = Duration::from_millis(100);

/// Shows `progress` for as long as `work` runs.
pub fn during<T>(progress: &Progress, work: impl FnOnce() -> T) -> T {
    if !std::io::stderr().is_terminal() {
        return work();
    }
    std::thread::scope(|scope| {
        // Dropping the sender, on return or on a panic, ends the watcher.
        let (_working, finished) = mpsc::channel::<()>();
        scope.spawn(move || {
            let style = ProgressStyle::with_template("{bar:30} {pos:>3}% {msg}")
                .unwrap_or_else(|_| ProgressStyle::default_bar());
            let bar = ProgressBar::new(100).with_style(style);
            while finished.recv_timeout(REDRAW) == Err(RecvTimeoutError::Timeout) {
                let status = progress.status();
                bar.set_message(status.stage);
                bar.set_position((100.0 * status.fraction) as u64);
            }
            bar.finish_and_clear();
        });
        work()
    })
}
