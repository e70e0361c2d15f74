//! Pinning slides, and entering, stepping through and leaving present mode.

use eframe::egui::{self, ViewportCommand};

use super::App;
use super::job::Slot;
use super::overlays::{Message, Presenting, Talk};
use super::widgets::with_zooms;
use crate::session::{Page, Slide};

impl App {
    /// Adds the view in sight to the story, or puts it in place of the slide at `place`.
    pub fn pin(&mut self, window: &egui::Context, place: Option<usize>) {
        let (page, document) = (self.document.page, &mut self.document);
        if !page.can_be_pinned() || self.overlays.talk().is_some() {
            return;
        }
        let figure = self.worker.answer(Slot::Page(page)).and_then(|answer| answer.outcome.as_ref().ok());
        let zooms = with_zooms(window, |zooms| zooms.of(figure.iter().flat_map(|figure| figure.charts())));
        let mut slide = Slide::new(page, &document.settings, zooms);
        self.overlays.edited_slide = None;
        if let Some(old) = place.and_then(|place| document.story.get_mut(place)) {
            (slide.title, slide.note) = (std::mem::take(&mut old.title), std::mem::take(&mut old.note));
            (*old, document.page) = (slide, Page::Story);
        } else {
            document.story.push(slide);
            let news = format!("Pinned as slide {}. Give it a title and a note under Story.", document.story.len());
            self.overlays.message = Some(Message::done(news));
        }
    }

    /// Presents the story from the slide at `start`, or else the views from the one in sight.
    pub fn present(&mut self, window: &egui::Context, start: Option<usize>, shows_notes: bool) {
        self.leave_presenting(window);
        self.keep();
        let document = &mut self.document;
        let talk = start.filter(|&start| start < document.story.len()).map(|slide| Talk {
            slide,
            page: document.page,
            settings: document.settings.clone(),
            zooms: with_zooms(window, |zooms| zooms.clone()),
        });
        document.page = match document.page {
            Page::Import => Page::Series,
            Page::Story => Page::Overview,
            page => page,
        };
        let slide = talk.as_ref().map(|talk| talk.slide);
        self.overlays.presenting = Some(Presenting::new(window.zoom_factor(), talk, shows_notes));
        slide.into_iter().for_each(|slide| self.show_slide(window, slide));
        window.send_viewport_cmd(ViewportCommand::Fullscreen(true));
    }

    pub fn leave_presenting(&mut self, window: &egui::Context) {
        let Some(presenting) = self.overlays.presenting.take() else { return };
        // What was moved during a talk is no change to the work.
        if let Some(Talk { page, settings, zooms, .. }) = presenting.talk {
            (self.document.page, self.document.settings) = (page, settings);
            with_zooms(window, |shown| *shown = zooms);
        }
        window.set_zoom_factor(presenting.zoom_before);
        window.send_viewport_cmd(ViewportCommand::Fullscreen(false));
    }

    /// Puts the views as they stood when the slide was pinned.
    pub fn show_slide(&mut self, window: &egui::Context, place: usize) {
        let document = &mut self.document;
        let Some(slide) = document.story.get(place) else { return };
        (document.page, document.settings) = (slide.page, slide.settings(&document.settings.events));
        with_zooms(window, |zooms| zooms.clone_from(&slide.zooms));
        self.overlays.is_playing = false;
        if let Some(talk) = self.overlays.presenting.as_mut().and_then(|presenting| presenting.talk.as_mut()) {
            talk.slide = place;
        }
    }
}
