//! The window's part of the benchmark: the real app, with its frames made into triangles but not sent to a screen.

use std::sync::Arc;
use std::time::{Duration, Instant};

use eframe::egui::{self, Event, Pos2, RawInput, Rect, pos2, vec2};

use super::App;
use super::dialog::Dialog;
use super::job::{Answer, Slot};
use super::worker::Worker;
use crate::data::{self, Dataset, Panel, Series, ValueKind};
use crate::pages::{Context, QUESTIONS};
use crate::session::{Cache, Page};
use crate::{Error, Progress, Result};

/// The pause between frames, as on a screen of 60 Hz.
const PAUSE: Duration = Duration::from_millis(16);

struct Bench {
    window: egui::Context,
    app: App,
    pointer: Pos2,
}

/// The times of one frame, in milliseconds.
struct Frame {
    elapsed: f64,
    /// The part of that in which the thread had a core.
    work: f64,
}

impl Bench {
    /// Runs one frame of 1920×1080 with the pointer moving over the charts, and returns the time that it took.
    fn frame(&mut self) -> Frame {
        self.pointer.x = 400.0 + (self.pointer.x + 37.0) % 1000.0;
        let screen_rect = Some(Rect::from_min_size(Pos2::ZERO, vec2(1920.0, 1080.0)));
        let input = RawInput { screen_rect, events: vec![Event::PointerMoved(self.pointer)], ..Default::default() };
        let (start, worked) = (Instant::now(), thread_time());
        let mut output = self.window.run_ui(input, |ui| {
            self.app.tend(ui.ctx());
            self.app.show(ui)
        });
        output.textures_delta.clear();
        std::hint::black_box(self.window.tessellate(output.shapes, output.pixels_per_point));
        let elapsed = start.elapsed();
        let work = thread_time().zip(worked).map_or(elapsed, |(now, before)| now - before);
        Frame { elapsed: milliseconds(elapsed), work: milliseconds(work) }
    }

    /// Runs frames until each slot has an answer, or a complete one. Returns how long each frame took.
    fn wait_for(&mut self, slots: &[Slot], complete: bool, pause: Duration) -> Vec<Frame> {
        let mut frames = vec![self.frame()];
        let is_there = |app: &App| {
            let is_enough = |answer: &Answer| answer.is_current(&app.document.settings) && answer.complete >= complete;
            slots.iter().all(|&slot| app.worker.answer(slot).is_some_and(is_enough))
        };
        while !is_there(&self.app) {
            std::thread::sleep(pause);
            frames.push(self.frame());
        }
        frames
    }

    /// One line of the table. The page starts from an empty cache.
    fn page(&mut self, page: Page) -> String {
        self.app.worker = Worker::new(Arc::clone(&self.app.document.dataset));
        self.app.document.page = page;
        let cards = QUESTIONS.iter().map(|question| Slot::Card(question.page));
        let slots = &if page == Page::Overview { cards.collect() } else { vec![Slot::Page(page)] };
        let start = Instant::now();
        let mut frames = self.wait_for(slots, false, PAUSE / 4);
        let first = start.elapsed();
        frames.extend(self.wait_for(slots, true, PAUSE));
        let complete = start.elapsed();
        if let Some(error) = slots.iter().find_map(|&slot| self.app.worker.answer(slot)?.outcome.as_ref().err()) {
            return format!("| {} | Refused: {error} | | | | | | |\n", page.full_title());
        }
        // A new seed starts the job again, under the finished picture.
        self.app.document.settings.seed += 1;
        frames.extend((0..20).map(|_| (self.frame(), std::thread::sleep(PAUSE)).0));
        self.app.document.settings.seed -= 1;
        self.wait_for(slots, true, PAUSE);
        frames.sort_by(|a, b| a.elapsed.total_cmp(&b.elapsed));
        let most_work = frames.iter().map(|frame| frame.work).fold(0.0, f64::max);
        let stop = self.time_to_stop(page, complete);
        let [median, ninth, longest] = [5, 9, 10].map(|tenths| frames[(frames.len() - 1) * tenths / 10].elapsed);
        let [first, complete] = [first, complete].map(milliseconds);
        format!(
            "| {} | {first:.0} | {complete:.0} | {median:.1} | {ninth:.1} | {longest:.1} | {most_work:.1} | {:.1} |\n",
            page.full_title(),
            milliseconds(stop)
        )
    }

    /// The median time from moving a period to the matrices of the new periods.
    fn drag_in_matrix(&mut self) -> Option<Duration> {
        self.app.document.page = Page::Matrix;
        let stamps = self.app.worker.prepared()?.as_ref().ok()?.residuals.stamps().to_vec();
        let third = stamps.len() / 3;
        let mut move_by = |step: usize| {
            let periods = [0..third, third + step..2 * third + step].map(|rows| data::Period::of_rows(&stamps, rows));
            self.app.document.settings.selection.set_periods(periods.into());
            let start = Instant::now();
            self.wait_for(&[Slot::Page(Page::Matrix)], step == 0, PAUSE / 16);
            start.elapsed()
        };
        let mut times: Vec<Duration> = (0..third.min(21)).map(&mut move_by).collect();
        times.sort();
        times.get(times.len() / 2).copied()
    }

    /// The longest that the page's job takes to end after being cancelled, at eight moments of its run.
    fn time_to_stop(&self, page: Page, run_time: Duration) -> Duration {
        let (document, Some(build)) = (&self.app.document, page.builder().or(QUESTIONS[0].page.builder())) else {
            return Duration::ZERO;
        };
        let settings = &document.settings;
        let prepared = &data::prepare(&document.dataset, &settings.preparation, &Progress::default()).map(Arc::new);
        let stop_after = |share: f64| {
            let progress = &Progress::default();
            std::thread::scope(|scope| {
                let job = scope.spawn(|| {
                    drop(build(&Context {
                        prepared,
                        settings,
                        progress: &progress.remembering(Cache::shared()),
                        early: Some(&drop),
                    }))
                });
                std::thread::sleep(run_time.min(Duration::from_secs(2)).mul_f64(share));
                let cancelled = Instant::now();
                progress.cancel();
                job.join().map_or(Duration::MAX, |()| cancelled.elapsed())
            })
        };
        [0.01, 0.03, 0.06, 0.1, 0.2, 0.4, 0.6, 0.8].into_iter().map(stop_after).max().unwrap_or_default()
    }
}

/// The processor time of this thread so far, where the system tells.
fn thread_time() -> Option<Duration> {
    #[cfg(target_os = "linux")]
    return rustix::time::clock_gettime(rustix::time::ClockId::ThreadCPUTime).try_into().ok();
    #[cfg(not(target_os = "linux"))]
    None
}

fn milliseconds(time: Duration) -> f64 {
    1e3 * time.as_secs_f64()
}

/// Times the overview, or every page, on these returns, or else on the FX sample, and gives the figures as Markdown.
pub fn time_window(returns: Option<&Panel>, every_page: bool) -> Result<String> {
    let home = tempfile::tempdir().map_err(|error| Error::file("a temporary folder", error))?;
    let (start, window) = (Instant::now(), egui::Context::default());
    let app = App::new(&window, Vec::new(), home.path().to_owned(), Dialog::new(None))?;
    let mut bench = Bench { window, app, pointer: pos2(0.0, 400.0) };
    let mut text = String::new();
    if let Some(panel) = returns {
        let series =
            panel.names().zip(panel.columns()).map(|(name, values)| Series::new(name, values.to_vec())).collect();
        bench.app.document.dataset = Arc::new(Dataset::generated(
            "Wide",
            panel.stamps().to_vec(),
            series,
            ValueKind::Returns,
            Vec::new(),
            None,
        )?);
        bench.app.worker = Worker::new(Arc::clone(&bench.app.document.dataset));
    } else {
        bench.wait_for(&[Slot::Card(QUESTIONS[0].page)], false, PAUSE / 4);
        text += &format!("From creating the app to its first finding: {:.0} ms.\n\n", milliseconds(start.elapsed()));
    }
    text += "| Page | First picture, ms | Complete, ms | Median frame, ms | 9 in 10 frames, ms | Longest frame, ms | Most work, ms | Stops within, ms |\n|---|--:|--:|--:|--:|--:|--:|--:|\n";
    text.extend(
        Page::all()
            .filter(|&page| page == Page::Overview || every_page && page.builder().is_some())
            .map(|page| bench.page(page)),
    );
    text.extend(
        bench.drag_in_matrix().map(|time| format!("\nThe matrix follows a drag in {:.1} ms.\n", milliseconds(time))),
    );
    Ok(text)
}

/// The same `progress` with an empty cache, through which methods share their work as they do in the program.
pub fn with_cache(progress: &Progress) -> Progress {
    progress.remembering(Cache::shared())
}
