//! One run of the worker, on its own thread: from settings to the figures in sight.

use std::collections::HashSet;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use super::task::guarded;
use crate::data::{self, Dataset, Preparation, Prepared};
use crate::pages::stress::{self, Fitted};
use crate::pages::{Context, Figure};
use crate::session::{Cache, Page, Settings, View};
use crate::work::Work;
use crate::{Progress, Result};

pub type PreparedData = Result<Arc<Prepared>>;

/// Where a figure is shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Slot {
    Page(Page),
    /// On the overview, which is about all series whatever is selected.
    Card(Page),
    /// In the list of the story's slides, at this place.
    Slide(usize),
}

/// All the inputs of one figure.
#[derive(Clone, PartialEq)]
pub struct Errand {
    pub slot: Slot,
    pub page: Page,
    pub settings: Arc<Settings>,
}

pub struct Answer {
    pub outcome: Result<Arc<Figure>>,
    /// Differs for every answer, so that widgets can tell when to redo their own work.
    pub serial: u64,
    /// False for the cheap part, while the rest is computed.
    pub complete: bool,
    errand: Errand,
}

pub enum Message {
    Prepared(Preparation, PreparedData),
    Fitted(Option<Fitted>),
    Answer(Slot, Answer),
}

pub struct Job {
    pub dataset: Arc<Dataset>,
    pub cache: Arc<Cache>,
    /// The document's. Slides may have others.
    pub preparation: Preparation,
    pub errands: Vec<Errand>,
    pub forced: HashSet<Page>,
}

type Send<'a> = &'a (dyn Fn(Message) + Sync);

impl Answer {
    pub fn page(&self) -> Page {
        self.errand.page
    }

    /// Whether it was computed from these settings.
    pub fn is_current(&self, settings: &Settings) -> bool {
        *self.errand.settings == *settings
    }

    pub fn settles(&self, errand: &Errand) -> bool {
        self.complete && self.errand == *errand
    }
}

impl Errand {
    fn answer(&self, outcome: Result<Figure>, complete: bool) -> Message {
        static SERIAL: AtomicU64 = AtomicU64::new(0);
        let serial = SERIAL.fetch_add(1, Ordering::Relaxed);
        let outcome = outcome.map(Arc::new);
        Message::Answer(self.slot, Answer { outcome, serial, complete, errand: self.clone() })
    }
}

impl Job {
    pub fn run(&self, prepared: Option<PreparedData>, progress: &Progress, send: Send) {
        let progress = &progress.remembering(self.cache.clone());
        let prepared = prepared.unwrap_or_else(|| {
            let prepared = self.prepare(&self.preparation, progress);
            send(Message::Prepared(self.preparation.clone(), prepared.clone()));
            prepared
        });
        let (slides, in_sight) = self.errands.iter().partition(|errand| matches!(errand.slot, Slot::Slide(_)));
        self.run_together(in_sight, &prepared, progress, send);
        self.run_together(slides, &prepared, progress, send);
    }

    fn run_together(&self, mut errands: Vec<&Errand>, prepared: &PreparedData, progress: &Progress, send: Send) {
        if errands.len() > 1 {
            // Every chart comes before any verdict. What a page has computed by then stays in the cache.
            errands.retain(|errand| {
                let glance = progress.branch();
                let early = |figure| {
                    send(errand.answer(Ok(figure), false));
                    glance.cancel();
                };
                let outcome = self.build(errand, prepared, &glance, &early, send);
                let is_cut_short = glance.check().is_err();
                if !is_cut_short {
                    send(errand.answer(outcome, true));
                }
                is_cut_short
            });
        }
        for errand in errands {
            let outcome =
                self.build(errand, prepared, progress, &|figure| send(errand.answer(Ok(figure), false)), send);
            send(errand.answer(outcome, true));
        }
    }

    fn prepare(&self, preparation: &Preparation, progress: &Progress) -> PreparedData {
        guarded(|| data::prepare(&self.dataset, preparation, progress)).map(Arc::new)
    }

    fn build(
        &self,
        Errand { slot, page, settings }: &Errand,
        prepared: &PreparedData,
        progress: &Progress,
        early: &(dyn Fn(Figure) + Sync),
        send: Send,
    ) -> Result<Figure> {
        progress.check()?;
        let progress = &match slot {
            _ if self.forced.contains(page) => progress.forced(),
            Slot::Card(_) => progress.with_budget(Work::AT_A_GLANCE),
            Slot::Page(_) | Slot::Slide(_) => progress.clone(),
        };
        let own = (settings.preparation != self.preparation).then(|| self.prepare(&settings.preparation, progress));
        let context = Context { prepared: own.as_ref().unwrap_or(prepared), settings, progress, early: Some(early) };
        if *slot == Slot::Page(*page) && page.view() == View::Stress {
            send(Message::Fitted(guarded(|| stress::fitted(&Context { early: None, ..context })).ok()));
        }
        guarded(|| if let Slot::Card(_) = slot { page.card(&context) } else { page.figure(&context) })
    }
}
