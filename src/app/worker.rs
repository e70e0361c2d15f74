//! Computes what is in sight in the background, and keeps the last result of each page until a newer one arrives.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;
use std::task::Poll;
use std::time::Duration;

use eframe::egui;

use super::job::{Answer, Errand, Job, Message, PreparedData, Slot};
use super::task::Task;
use crate::Status;
use crate::data::{Dataset, Preparation};
use crate::pages::QUESTIONS;
use crate::pages::stress::Fitted;
use crate::session::{Cache, Page, Settings, Slide};

/// A job that has shown nothing yet may run this long before a newer one replaces it. Without that, a slider that
/// moves on every frame would cancel each job just before its answer.
const GRACE: Duration = Duration::from_millis(60);

/// What is in sight.
#[derive(PartialEq)]
struct Wanted {
    page: Page,
    preparation: Preparation,
    errands: Vec<Errand>,
}

enum State {
    Idle,
    Running {
        wanted: Wanted,
        task: Task<Message>,
        has_answered: bool,
    },
    /// The user stopped this job, so it does not start again by itself.
    Stopped(Wanted),
}

/// The worker of one dataset.
pub struct Worker {
    dataset: Arc<Dataset>,
    cache: Arc<Cache>,
    state: State,
    answers: HashMap<Slot, Answer>,
    prepared: Option<(Preparation, PreparedData)>,
    fitted: Option<Fitted>,
    /// The pages on which the user chose to go on with heavy work, for as long as the data stays as it is.
    forced: HashSet<Page>,
}

impl Worker {
    pub fn new(dataset: Arc<Dataset>) -> Self {
        let (answers, forced) = Default::default();
        Self { dataset, cache: Cache::shared(), state: State::Idle, answers, prepared: None, fitted: None, forced }
    }

    pub fn answer(&self, slot: Slot) -> Option<&Answer> {
        self.answers.get(&slot)
    }

    /// The panels of the latest job, or why there are none.
    pub fn prepared(&self) -> Option<&PreparedData> {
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
        if let State::Running { wanted, .. } | State::Stopped(wanted) = std::mem::replace(&mut self.state, State::Idle)
        {
            self.state = State::Stopped(wanted);
        }
    }

    pub fn resume(&mut self) {
        if self.is_stopped() {
            self.state = State::Idle;
        }
    }

    /// Computes `page` again, however long that takes.
    pub fn force(&mut self, page: Page) {
        self.forced.insert(page);
        self.answers.values_mut().filter(|answer| answer.page() == page).for_each(|answer| answer.complete = false);
        self.state = State::Idle;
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

    /// Sees to it that `page` is, or will be, up to date, and after it these slides. Call it on every frame.
    pub fn request(&mut self, window: &egui::Context, page: Page, settings: &Settings, story: &[Slide]) {
        let wanted =
            Wanted { page, preparation: settings.preparation.clone(), errands: errands(page, settings, story) };
        match &self.state {
            State::Running { wanted: running, .. } | State::Stopped(running) if *running == wanted => return,
            State::Running { wanted, task, has_answered: false } if wanted.page == page && task.age() < GRACE => {
                return window.request_repaint_after(GRACE.saturating_sub(task.age()));
            }
            _ => self.state = State::Idle,
        }
        let is_done = |errand: &Errand| self.answer(errand.slot).is_some_and(|answer| answer.settles(errand));
        let errands: Vec<Errand> = wanted.errands.iter().filter(|errand| !is_done(errand)).cloned().collect();
        let prepared = self.prepared.clone().filter(|(of, _)| *of == wanted.preparation).map(|(_, prepared)| prepared);
        if prepared.is_none() {
            self.forced.clear();
        } else if errands.is_empty() {
            return;
        }
        let job = Job {
            dataset: Arc::clone(&self.dataset),
            cache: Arc::clone(&self.cache),
            preparation: wanted.preparation.clone(),
            errands,
            forced: self.forced.clone(),
        };
        let task = Task::stream(window, move |progress, send| job.run(prepared, progress, send));
        self.state = State::Running { wanted, task, has_answered: false };
    }
}

fn errands(page: Page, settings: &Settings, story: &[Slide]) -> Vec<Errand> {
    let shared = Arc::new(settings.clone());
    let errand = |slot, page| Errand { slot, page, settings: Arc::clone(&shared) };
    let of_slide = |(place, slide): (usize, &Slide)| {
        // The overview's first card stands for it.
        let page = if slide.page == Page::Overview { QUESTIONS[0].page } else { slide.page };
        Errand { slot: Slot::Slide(place), page, settings: Arc::new(slide.settings(&settings.events)) }
    };
    let in_sight: Vec<Errand> = match page {
        Page::Overview => QUESTIONS.iter().map(|question| errand(Slot::Card(question.page), question.page)).collect(),
        _ => page.builder().map(|_| errand(Slot::Page(page), page)).into_iter().collect(),
    };
    in_sight.into_iter().chain(story.iter().enumerate().map(of_slide)).collect()
}
