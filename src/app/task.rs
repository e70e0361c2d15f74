//! Work on a thread of its own, so that the interface never waits.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{self, Receiver, TryRecvError};
use std::task::Poll;
use std::time::{Duration, Instant};

use eframe::egui;

use super::priority::Priority;
use crate::{Error, Progress, Result, Status};

/// A running thread that sends messages. Dropping it cancels the work and discards whatever it still sends.
pub struct Task<T> {
    messages: Receiver<T>,
    progress: Progress,
    started: Instant,
}

impl<T: Send + 'static> Task<T> {
    /// Runs `work`, which may send any number of messages. Each wakes the window, and so does the end.
    pub fn stream(window: &egui::Context, work: impl FnOnce(&Progress, &(dyn Fn(T) + Sync)) + Send + 'static) -> Self {
        let (sender, messages) = mpsc::channel();
        let task = Self { messages, progress: Progress::default(), started: Instant::now() };
        let (window, progress) = (window.clone(), task.progress.clone());
        std::thread::spawn(move || {
            Priority::Task.take();
            work(&progress, &|message| {
                if sender.send(message).is_ok() {
                    window.request_repaint();
                }
            });
            drop(sender);
            window.request_repaint();
        });
        task
    }

    /// The next message, or `Ready(None)` once the work has ended and all are taken.
    pub fn poll(&self) -> Poll<Option<T>> {
        match self.messages.try_recv() {
            Ok(message) => Poll::Ready(Some(message)),
            Err(TryRecvError::Disconnected) => Poll::Ready(None),
            Err(TryRecvError::Empty) => Poll::Pending,
        }
    }

    pub fn status(&self) -> Status {
        self.progress.status()
    }

    pub fn age(&self) -> Duration {
        self.started.elapsed()
    }
}

impl<T: Send + 'static> Task<Result<T>> {
    /// Runs `work` for one result.
    pub fn once(window: &egui::Context, work: impl FnOnce(&Progress) -> Result<T> + Send + 'static) -> Self {
        Self::stream(window, |progress, send| send(guarded(|| work(progress))))
    }

    /// Takes the result of the task in `slot` if it has one, and then empties the slot.
    pub fn finish(slot: &mut Option<Self>) -> Option<Result<T>> {
        let Poll::Ready(result) = slot.as_ref()?.poll() else { return None };
        *slot = None;
        result
    }
}

impl<T> Drop for Task<T> {
    fn drop(&mut self) {
        self.progress.cancel();
    }
}

/// Turns a panic into an error that can be shown.
pub fn guarded<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| {
        let cause = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
        Err(Error::Internal(cause.unwrap_or("no cause was given").to_owned()))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_arrives_as_an_error() {
        let task = Task::<Result<()>>::once(&egui::Context::default(), |_| panic!("on purpose"));
        assert_eq!(task.messages.recv(), Ok(Err(Error::Internal("on purpose".into()))));
    }

    #[test]
    fn dropping_a_task_cancels_its_work() {
        let task = Task::<Result<()>>::once(&egui::Context::default(), |_| Ok(()));
        let progress = task.progress.clone();
        assert_eq!(progress.check(), Ok(()));
        drop(task);
        assert_eq!(progress.check(), Err(Error::Cancelled));
    }
}
