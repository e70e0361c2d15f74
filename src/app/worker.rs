//! Computes what is in sight in the background, and keeps the last result of each page until a newer one arrives.

use std::collections::HashMap;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::task::Poll;
use std::time::Duration;

use eframe::egui;

use super::task::{Task, guarded};
use crate::data::{self, Dataset, Preparation, Prepared};
use crate::pages::stress;
use crate::pages::stress::Fitted;
use crate::pages::{Context, Figure, QUESTIONS};
use crate::session::{Cache, Page, Settings, View};
use crate::{Progress, Result, Status};

/// A job that has shown nothing yet may run this long before a newer one replaces it. Without that, a slider that
/// moves on every frame would cancel each job just before its answer.
const GRACE: Duration = Duration::from_millis(60);

/// Where a figure is shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Slot {
    Page(Page),
    /// On the overview, which is about all series whatever is selected.
    Card(Page),
}

pub struct Answer {
    pub outcome: Result<Arc<Figure>>,
    /// Differs for every answer, so that widgets can tell when to redo their own work.
    pub serial: u64,
    /// False for the cheap part, while the rest is computed.
    pub complete: bool,
    settings: Arc<Settings>,
}

/// The inputs of a job.
#[derive(Clone, PartialEq)]
struct Job {
    page: Page,
    settings: Arc<Settings>,
}

enum Message {
    Prepared(Preparation, Result<Arc<Prepared>>),
    Fitted(Option<Fitted>),
    Answer(Slot, Answer),
}

enum State {
    Idle,
    Running {
        job: Job,
        task: Task<Message>,
        has_answered: bool,
    },
    /// The user stopped this job, so it does not start again by itself.
    Stopped(Job),
}

/// The worker of one dataset.
pub struct Worker {
    dataset: Arc<Dataset>,
    cache: Arc<Cache>,
    state: State,
    answers: HashMap<Slot, Answer>,
    prepared: Option<(Preparation, Result<Arc<Prepared>>)>,
    fitted: Option<Fitted>,
}

impl Answer {
    fn new(outcome: Result<Figure>, complete: bool, settings: &Arc<Settings>) -> Self {
        static SERIAL: AtomicU64 = AtomicU64::new(0);
        let serial = SERIAL.fetch_add(1, Ordering::Relaxed);
        Self { outcome: outcome.map(Arc::new), serial, complete, settings: Arc::clone(settings) }
    }

    /// Whether it was computed from these settings.
    pub fn is_current(&self, settings: &Settings) -> bool {
        *self.settings == *settings
    }
}

impl Worker {
    pub fn new(dataset: Arc<Dataset>) -> Self {
        Self {
            dataset,
            cache: Arc::default(),
            state: State::Idle,
            answers: HashMap::new(),
            prepared: None,
            fitted: None,
        }
    }

    pub fn answer(&self, slot: Slot) -> Option<&Answer> {
        self.answers.get(&slot)
    }

    /// The panels of the latest job, or why there are none.
    pub fn prepared(&self) -> Option<&Result<Arc<Prepared>>> {
        self.prepared.as_ref().map(|(_, prepared)| prepared)
    }

    /// The ν and correlation that the stress calculators start from.
    pub fn fitted(&self) -> Option<&Fitted> {
        self.fitted.as_ref()
    }

    pub fn cache(&self) -> &Arc<Cache> {
        &self.cache
    }

    /// What is being computed, and for how long it has been.
    pub fn running(&self) -> Option<(Status, Duration)> {
        if let State::Running { task, .. } = &self.state { Some((task.status(), task.age())) } else { None }
    }

    pub fn is_stopped(&self) -> bool {
        matches!(self.state, State::Stopped(_))
    }

    pub fn stop(&mut self) {
        if let State::Running { job, .. } = &self.state {
            self.state = State::Stopped(job.clone());
        }
    }

    pub fn resume(&mut self) {
        if self.is_stopped() {
            self.state = State::Idle;
        }
    }

    /// Takes in whatever has arrived.
    pub fn receive(&mut self) {
        while let State::Running { task, has_answered, .. } = &mut self.state {
            match task.poll() {
                Poll::Pending => break,
                Poll::Ready(None) => self.state = State::Idle,
                Poll::Ready(Some(Message::Prepared(preparation, prepared))) => {
                    self.prepared = Some((preparation, prepared))
                }
                Poll::Ready(Some(Message::Fitted(fitted))) => self.fitted = fitted,
                Poll::Ready(Some(Message::Answer(slot, answer))) => {
                    *has_answered = true;
                    self.answers.insert(slot, answer);
                }
            }
        }
    }

    /// Sees to it that `page` is, or will be, up to date. Call it on every frame.
    pub fn request(&mut self, window: &egui::Context, page: Page, settings: &Settings) {
        match &self.state {
            State::Running { job, .. } | State::Stopped(job) if job.page == page && *job.settings == *settings => {
                return;
            }
            State::Running { job, task, has_answered: false } if job.page == page && task.age() < GRACE => {
                return window.request_repaint_after(GRACE.saturating_sub(task.age()));
            }
            _ => self.state = State::Idle,
        }
        let is_done =
            |slot: &Slot| self.answer(*slot).is_some_and(|answer| answer.complete && answer.is_current(settings));
        let slots: Vec<Slot> = slots_of(page).into_iter().filter(|slot| !is_done(slot)).collect();
        let prepared =
            self.prepared.as_ref().filter(|(of, _)| *of == settings.preparation).map(|(_, prepared)| prepared.clone());
        if slots.is_empty() && prepared.is_some() {
            return;
        }
        let job = Job { page, settings: Arc::new(settings.clone()) };
        let work = Work { dataset: Arc::clone(&self.dataset), cache: Arc::clone(&self.cache), job: job.clone(), slots };
        let task = Task::stream(window, move |progress, send| work.run(prepared, progress, send));
        self.state = State::Running { job, task, has_answered: false };
    }
}

fn slots_of(page: Page) -> Vec<Slot> {
    match page {
        Page::Overview => QUESTIONS.iter().map(|question| Slot::Card(question.page)).collect(),
        _ => page.builder().map(|_| Slot::Page(page)).into_iter().collect(),
    }
}

/// What a job takes with it to its thread.
struct Work {
    dataset: Arc<Dataset>,
    cache: Arc<Cache>,
    job: Job,
    slots: Vec<Slot>,
}

impl Work {
    fn run(&self, prepared: Option<Result<Arc<Prepared>>>, progress: &Progress, send: &(dyn Fn(Message) + Sync)) {
        let settings = &self.job.settings;
        let prepared = prepared.unwrap_or_else(|| {
            let prepared = guarded(|| data::prepare(&self.dataset, &settings.preparation, progress)).map(Arc::new);
            send(Message::Prepared(settings.preparation.clone(), prepared.clone()));
            prepared
        });
        let unselected = Settings { selection: Default::default(), ..Settings::clone(settings) };
        let progress = &progress.remembering(self.cache.clone());
        let context = Context { prepared: &prepared, settings, progress, early: None };
        if self.job.page.view() == View::Stress {
            send(Message::Fitted(guarded(|| stress::fitted(&context)).ok()));
        }
        for &slot in self.slots.iter().take_while(|_| progress.check().is_ok()) {
            let (build, inputs) = match slot {
                Slot::Page(page) => (page.builder(), &**settings),
                Slot::Card(page) => (page.card_builder(), &unselected),
            };
            let Some(build) = build else { continue };
            let early = |figure| send(Message::Answer(slot, Answer::new(Ok(figure), false, settings)));
            let outcome = guarded(|| build(&Context { settings: inputs, early: Some(&early), ..context }));
            send(Message::Answer(slot, Answer::new(outcome, true, settings)));
        }
    }
}
