//! What long work is doing, for a person who is watching. Pipes and `--json` get none of it.

use std::fmt::Display;
use std::sync::LazyLock;
use std::time::Duration;

use indicatif::{MultiProgress, ProgressBar, ProgressDrawTarget, ProgressStyle};

const TICK: Duration = Duration::from_millis(100);

/// It draws on standard error, and only if that is a terminal.
static LINES: LazyLock<MultiProgress> = LazyLock::new(MultiProgress::new);

/// A line with a spinner and the time so far, until it is dropped.
#[must_use]
pub struct Progress(ProgressBar);

impl Progress {
    pub fn start(doing: impl Display) -> Self {
        let style = ProgressStyle::with_template("{spinner} {msg} ({elapsed})");
        let line = LINES.add(ProgressBar::new_spinner());
        line.set_style(style.unwrap_or_else(|_| ProgressStyle::default_spinner()));
        if is_shown() {
            line.enable_steady_tick(TICK);
        }
        let progress = Self(line);
        progress.now(doing);
        progress
    }

    pub fn now(&self, doing: impl Display) {
        self.0.set_message(super::harmless(doing));
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.0.finish_and_clear();
        LINES.remove(&self.0);
    }
}

pub fn hide() {
    LINES.set_draw_target(ProgressDrawTarget::hidden());
}

pub fn is_shown() -> bool {
    !LINES.is_hidden()
}

/// Takes the spinners off the screen while `write` uses it.
pub fn aside<T>(write: impl FnOnce() -> T) -> T {
    LINES.suspend(write)
}
