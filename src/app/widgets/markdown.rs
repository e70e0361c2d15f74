//! A page of the manual, in the window.

use eframe::egui::text::LayoutJob;
use eframe::egui::{self, TextFormat, Ui};
use pulldown_cmark::{Event, HeadingLevel, Options, Parser, Tag, TagEnd};

use crate::app::style::{self, colour};
use crate::chart::theme::size;

/// The section that is of no use in the window.
const LEFT_OUT: &str = "Command line";

#[derive(Default)]
struct Reader {
    /// The text of the block being read.
    text: LayoutJob,
    bold: bool,
    italic: bool,
    heading: Option<HeadingLevel>,
    /// The next number of each list that is open, if it is numbered.
    lists: Vec<Option<u64>>,
    bullet: Option<String>,
    table: Vec<Vec<LayoutJob>>,
    skipping: bool,
}

pub fn show(ui: &mut Ui, source: &str) {
    let mut reader = Reader::default();
    Parser::new_ext(source, Options::ENABLE_TABLES).for_each(|event| reader.read(ui, event));
}

impl Reader {
    fn read(&mut self, ui: &mut Ui, event: Event) {
        match event {
            Event::Text(text) => self.append(ui, &text, false),
            Event::Code(text) => self.append(ui, &text, true),
            Event::SoftBreak | Event::HardBreak => self.append(ui, " ", false),
            Event::Start(Tag::Strong) | Event::End(TagEnd::Strong) => self.bold = !self.bold,
            Event::Start(Tag::Emphasis) | Event::End(TagEnd::Emphasis) => self.italic = !self.italic,
            Event::Start(Tag::Heading { level, .. }) => self.heading = Some(level),
            Event::End(TagEnd::Heading(level)) => {
                if level <= HeadingLevel::H2 {
                    self.skipping = self.text.text == LEFT_OUT;
                }
                ui.add_space(if self.skipping || level == HeadingLevel::H1 { 0.0 } else { size::GAP });
                self.heading = None;
                self.paragraph(ui);
            }
            Event::Start(Tag::List(first)) => {
                self.paragraph(ui);
                self.lists.push(first);
            }
            Event::End(TagEnd::List(_)) => drop(self.lists.pop()),
            Event::Start(Tag::Item) => {
                let number =
                    self.lists.last_mut().and_then(Option::as_mut).map(|next| std::mem::replace(next, *next + 1));
                self.bullet = Some(number.map_or("•".to_owned(), |number| format!("{number}.")));
            }
            Event::End(TagEnd::Paragraph | TagEnd::Item) => self.paragraph(ui),
            Event::End(TagEnd::CodeBlock) => self.formula(ui),
            Event::Start(Tag::TableHead) => (self.bold, self.table) = (true, vec![Vec::new()]),
            Event::End(TagEnd::TableHead) => self.bold = false,
            Event::Start(Tag::TableRow) => self.table.push(Vec::new()),
            Event::End(TagEnd::TableCell) => {
                self.table.last_mut().into_iter().for_each(|row| row.push(std::mem::take(&mut self.text)))
            }
            Event::End(TagEnd::Table) => self.grid(ui),
            _ => {}
        }
    }

    fn append(&mut self, ui: &Ui, text: &str, is_code: bool) {
        let palette = style::palette(ui);
        let size = match self.heading {
            Some(HeadingLevel::H1) => size::LARGE_TEXT + 2.0,
            Some(HeadingLevel::H2) => size::TEXT + 2.0,
            _ => size::TEXT,
        };
        let format = TextFormat {
            italics: self.italic,
            line_height: Some(1.45 * size),
            background: colour(palette.panel.faded(f32::from(is_code))),
            ..TextFormat::simple(style::font(size, self.bold || self.heading.is_some()), colour(palette.text))
        };
        self.text.append(text, 0.0, format);
    }

    fn paragraph(&mut self, ui: &mut Ui) {
        let (text, bullet) = (std::mem::take(&mut self.text), self.bullet.take());
        if self.skipping || text.is_empty() {
            return;
        }
        ui.horizontal_top(|ui| {
            if !self.lists.is_empty() {
                ui.add_space(2.0 * size::GAP * (self.lists.len() - 1) as f32);
                ui.add_sized([size::PADDING, 1.2 * size::TEXT], egui::Label::new(bullet.unwrap_or_default()));
            }
            ui.add(egui::Label::new(text).wrap().selectable(true));
        });
    }

    fn formula(&mut self, ui: &mut Ui) {
        let text = std::mem::take(&mut self.text).text;
        if !self.skipping {
            style::surface(style::palette(ui).panel).inner_margin(size::GAP).corner_radius(size::CORNER).show(
                ui,
                |ui| {
                    ui.set_width(ui.available_width());
                    ui.add(egui::Label::new(text.trim_end()).selectable(true));
                },
            );
        }
    }

    fn grid(&mut self, ui: &mut Ui) {
        let table = std::mem::take(&mut self.table);
        // Each column first gets the room of its longest word. What is left goes mostly to those with long text.
        let cells = |column: usize| table.iter().filter_map(move |row| row.get(column)).map(|cell| cell.text.as_str());
        let columns = 0..table.iter().map(Vec::len).max().unwrap_or(0);
        let width = |text: &str| 1.03 * crate::chart::draw::text_width(text, size::TEXT);
        let word = |column| cells(column).flat_map(|cell| cell.split(' ')).map(width).fold(0.0, f32::max);
        let more = |column| (cells(column).map(width).fold(0.0, f32::max) - word(column) + 1.0).sqrt();
        let room = ui.available_width() - size::GAP * (columns.len() as f32 - 1.0);
        let (words, wishes): (f32, f32) = (columns.clone().map(word).sum(), columns.clone().map(more).sum());
        let (squeeze, spare) = ((room / words).min(1.0), (room - words).max(0.0));
        let widths: Vec<f32> = columns.map(|column| squeeze * word(column) + spare * more(column) / wishes).collect();
        for row in table.into_iter().filter(|row| !self.skipping && !row.is_empty()) {
            ui.horizontal_top(|ui| {
                for (cell, width) in row.into_iter().zip(&widths) {
                    ui.vertical(|ui| {
                        ui.set_width(width.floor());
                        ui.add(egui::Label::new(cell).wrap());
                    });
                }
            });
            ui.add(egui::Separator::default().spacing(0.0));
        }
    }
}
