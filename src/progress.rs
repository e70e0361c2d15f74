//! Progress and cancellation, shared between the thread that computes and the one that watches.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};

use crate::{Error, Result};

/// Follows a computation from another thread, and can stop it. Clones share one state.
///
/// Pass `&Progress::default()` if you need neither.
#[derive(Clone, Debug, Default)]
pub struct Progress(Arc<State>);

#[derive(Debug, Default)]
struct State {
    cancelled: Arc<AtomicBool>,
    done: AtomicUsize,
    total: AtomicUsize,
    stage: Mutex<&'static str>,
}

/// What a computation is doing now.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Status {
    /// The current stage in a few words; empty before the first.
    pub stage: &'static str,
    /// The share of that stage that is done, from 0 to 1.
    pub fraction: f64,
}

impl Progress {
    /// Makes the computation return [`Error::Cancelled`] at its next step.
    pub fn cancel(&self) {
        self.0.cancelled.store(true, Relaxed);
    }

    /// The current stage, and how far it has come.
    pub fn status(&self) -> Status {
        let stage = *self.0.stage.lock().unwrap_or_else(PoisonError::into_inner);
        let fraction = self.0.done.load(Relaxed) as f64 / self.0.total.load(Relaxed).max(1) as f64;
        Status { stage, fraction: fraction.min(1.0) }
    }

    /// Starts a stage of `steps` steps.
    pub(crate) fn begin(&self, stage: &'static str, steps: usize) -> Result<()> {
        *self.0.stage.lock().unwrap_or_else(PoisonError::into_inner) = stage;
        self.0.done.store(0, Relaxed);
        self.0.total.store(steps, Relaxed);
        self.check()
    }

    /// Counts finished steps, and fails once cancelled.
    pub(crate) fn advance(&self, steps: usize) -> Result<()> {
        self.0.done.fetch_add(steps, Relaxed);
        self.check()
    }

    /// Fails once cancelled.
    pub(crate) fn check(&self) -> Result<()> {
        if self.0.cancelled.load(Relaxed) { Err(Error::Cancelled) } else { Ok(()) }
    }

    /// For work inside a step: it is cancelled with this one, but its own stages stay out of sight.
    pub(crate) fn nested(&self) -> Self {
        Self(Arc::new(State { cancelled: Arc::clone(&self.0.cancelled), ..State::default() }))
    }
}
