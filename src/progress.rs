//! Progress and cancellation, shared between the thread that computes and the one that watches.

use std::any::TypeId;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};

use crate::memory::{Inputs, Memory};
use crate::work::Work;
use crate::{Error, Result};

/// Follows a computation from another thread, and can stop it. Clones share one state.
///
/// Pass `&Progress::default()` if you need neither.
#[derive(Clone, Debug)]
pub struct Progress {
    state: Arc<State>,
    /// Set on a branch, which stops without its trunk.
    branch: Option<Arc<AtomicBool>>,
    budget: Work,
    memory: Option<Arc<dyn Memory>>,
}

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

impl Default for Progress {
    fn default() -> Self {
        Self { state: Arc::default(), branch: None, budget: Work::BUDGET, memory: None }
    }
}

impl Progress {
    /// The same, but going on with work that would be refused for taking too long. Limits on memory still hold.
    pub fn forced(&self) -> Self {
        self.with_budget(Work::UNLIMITED)
    }

    /// Makes the computation return [`Error::Cancelled`] at its next step.
    pub fn cancel(&self) {
        self.branch.as_ref().unwrap_or(&self.state.cancelled).store(true, Relaxed);
    }

    /// The current stage, and how far it has come.
    pub fn status(&self) -> Status {
        let stage = *self.state.stage.lock().unwrap_or_else(PoisonError::into_inner);
        let fraction = self.state.done.load(Relaxed) as f64 / self.state.total.load(Relaxed).max(1) as f64;
        Status { stage, fraction: fraction.min(1.0) }
    }

    /// Starts a stage of `steps` steps.
    pub(crate) fn begin(&self, stage: &'static str, steps: usize) -> Result<()> {
        *self.state.stage.lock().unwrap_or_else(PoisonError::into_inner) = stage;
        self.state.done.store(0, Relaxed);
        self.state.total.store(steps, Relaxed);
        self.check()
    }

    /// Counts finished steps, and fails once cancelled.
    pub(crate) fn advance(&self, steps: usize) -> Result<()> {
        self.state.done.fetch_add(steps, Relaxed);
        self.check()
    }

    /// Fails once cancelled.
    pub(crate) fn check(&self) -> Result<()> {
        let is_set = |flag: &Arc<AtomicBool>| flag.load(Relaxed);
        if is_set(&self.state.cancelled) || self.branch.as_ref().is_some_and(is_set) {
            Err(Error::Cancelled)
        } else {
            Ok(())
        }
    }

    /// For work inside a step: it is cancelled with this one, but its own stages stay out of sight.
    pub(crate) fn nested(&self) -> Self {
        let state = Arc::new(State { cancelled: Arc::clone(&self.state.cancelled), ..State::default() });
        Self { state, ..self.clone() }
    }

    /// As [`nested`](Self::nested), for replicates on simulated data, whose results nobody asks for twice.
    #[cfg(feature = "cli")]
    pub(crate) fn for_replicates(&self) -> Self {
        Self { memory: None, ..self.nested().forced() }
    }

    /// For work that is cancelled with this one, and can also be cancelled alone.
    #[cfg(feature = "gui")]
    pub(crate) fn branch(&self) -> Self {
        Self { branch: Some(Arc::default()), ..self.clone() }
    }

    /// For work that nobody asked for by name, such as other settings to compare with: a small budget, unless forced.
    #[cfg(feature = "cli")]
    pub(crate) fn for_extras(&self) -> Self {
        if self.budget == Work::UNLIMITED { self.clone() } else { self.with_budget(Work::AT_A_GLANCE) }
    }

    /// Gives the [`kept`](Self::kept) results that are there already, and cancels any other work at its first step.
    #[cfg(feature = "cli")]
    pub(crate) fn recalling(&self) -> Self {
        let recalling = Self { state: Arc::default(), branch: None, ..self.clone() };
        recalling.cancel();
        recalling
    }

    pub(crate) fn with_budget(&self, budget: Work) -> Self {
        Self { budget, ..self.clone() }
    }

    /// Refuses `work` beyond the budget. `task` starts a sentence, and `reduce` is one without its full stop.
    pub(crate) fn afford(&self, work: Work, task: &str, reduce: &str) -> Result<()> {
        work.require_within(self.budget, task, reduce)
    }

    /// The same, but with [`kept`](Self::kept) results shared through `memory`.
    #[cfg(feature = "cli")]
    pub(crate) fn remembering(&self, memory: Arc<dyn Memory>) -> Self {
        Self { memory: Some(memory), ..self.clone() }
    }

    /// The result of `compute`, which runs once for the same `data` and `options` if there is a memory.
    ///
    /// A closure that captures anything does not compile, so no input can be missing from the key. Errors are not kept.
    pub(crate) fn kept<D, O, T, F>(
        &self,
        data: &D,
        options: O,
        bytes: impl FnOnce(&T) -> usize,
        compute: F,
    ) -> Result<Arc<T>>
    where
        D: Inputs,
        O: PartialEq + Send + 'static,
        T: Send + Sync + 'static,
        F: FnOnce(&D, &O, &Self) -> Result<T> + 'static,
    {
        const { assert!(size_of::<F>() == 0, "pass every input as data or options") };
        let Some(memory) = &self.memory else { return compute(data, &options, self).map(Arc::new) };
        let key = (TypeId::of::<F>(), data.key(), options);
        if let Some(result) = memory.recall(&key).and_then(|kept| kept.downcast().ok()) {
            return Ok(result);
        }
        let result = Arc::new(compute(data, &key.2, self)?);
        memory.keep(Box::new(key), result.clone(), bytes(&result));
        Ok(result)
    }
}
