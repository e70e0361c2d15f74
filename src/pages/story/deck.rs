//! Computes each slide of a story, and lays it out for PowerPoint.

use std::sync::Arc;

use crate::chart::draw::{self, Area, Bounds};
use crate::chart::export::pptx::{self, BODY, Item, Paragraph};
use crate::chart::export::{png, svg};
use crate::chart::format::counted;
use crate::chart::theme::{Colour, LIGHT, size};
use crate::chart::{Chart, Zooms};
use crate::pages::{Context, Figure, OVERVIEW_TITLE, QUESTIONS};
use crate::session::workspace::Workspace;
use crate::session::{Page, Slide, View};
use crate::{Error, Progress, Result, data, setting};

/// Enough for a 4K projector.
const PIXELS_A_POINT: f32 = 3_840.0 / svg::SLIDE[0];

pub fn deck(workspace: &Workspace, progress: &Progress) -> Result<Vec<pptx::Slide>> {
    if workspace.story.is_empty() {
        let advice = "In the window, pin the views that you want to show, and save the workspace.";
        return Err(Error::UnsuitableData(format!("“{}” has no story yet. {advice}", workspace.dataset.name())));
    }
    progress.begin("Making slides", workspace.story.len())?;
    let inner = &progress.nested();
    let laid_out = |(number, slide): (usize, &Slide)| {
        let settings = &slide.settings(&workspace.settings.events);
        let prepared = &data::prepare(&workspace.dataset, &settings.preparation, inner).map(Arc::new);
        let context = Context { prepared, settings, progress: inner, early: None };
        let sheet = if slide.page == Page::Overview { overview(slide, &context) } else { sheet(slide, &context) };
        progress.advance(1)?;
        sheet.map_err(|error| match error {
            Error::Limit(cause) => Error::Limit(format!("Slide {number}: {cause}")),
            _ => Error::UnsuitableData(format!("Slide {number}: {error}")),
        })
    };
    (1..).zip(&workspace.story).map(laid_out).collect()
}

fn sheet(slide: &Slide, context: &Context) -> Result<pptx::Slide> {
    let figure = slide.page.figure(context)?;
    let (title, line) = figure.finding.under(slide.own_title());
    let mut room = BODY;
    let lines = [paragraph(line, size::TEXT, LIGHT.weak_text)].into_iter().chain(warning(slide, context));
    let mut items = vec![text(&mut room, lines.collect())];
    let rows = figure.slide_rows();
    let height_a_share = room.height() / rows.iter().map(|row| row.shares()).sum::<f32>();
    for row in rows {
        let area = Area { bottom: room.top + row.shares() * height_a_share, ..room };
        items.push(picture(row.charts().cloned(), &slide.zooms, area)?);
        room.top = area.bottom;
    }
    Ok(pptx::Slide { title: title.to_owned(), items, note: slide.note.clone() })
}

/// The cards in a grid, as in the window.
fn overview(slide: &Slide, context: &Context) -> Result<pptx::Slide> {
    const COLUMNS: usize = 3;
    let mut body = BODY;
    let mut items: Vec<Item> = warning(slide, context).map(|line| text(&mut body, vec![line])).into_iter().collect();
    let width = (BODY.width() + size::PADDING) / COLUMNS as f32;
    let height = body.height() / QUESTIONS.len().div_ceil(COLUMNS) as f32;
    for (place, question) in QUESTIONS.iter().enumerate() {
        let corner = [BODY.left + (place % COLUMNS) as f32 * width, body.top + (place / COLUMNS) as f32 * height + 4.0];
        let mut room = Area::between(corner, [corner[0] + width - size::PADDING, corner[1] + height - 4.0]);
        let card = question.page.card(context);
        let answer = match &card {
            Ok(figure) => figure.finding.headline.clone(),
            Err(error) => setting::plain(&error.to_string()),
        };
        let asked = paragraph(question.text.to_owned(), 10.0, LIGHT.weak_text);
        items.push(text(&mut room, vec![asked, Paragraph { bold: true, ..paragraph(answer, 11.0, LIGHT.text) }]));
        if let Some(chart) = card.as_ref().ok().and_then(Figure::first_chart) {
            items.push(picture([Arc::new(chart.for_card())], &Zooms::default(), room)?);
        }
    }
    let title = slide.own_title().unwrap_or(OVERVIEW_TITLE).to_owned();
    Ok(pptx::Slide { title, items, note: slide.note.clone() })
}

/// A fault in the data goes wherever the finding that it could fake goes.
fn warning(slide: &Slide, context: &Context) -> Option<Paragraph> {
    let data = context.data().ok().filter(|_| slide.page.view() != View::Lab)?;
    let (first, others) = data.warnings.split_first()?;
    let rest = if others.is_empty() {
        String::new()
    } else {
        format!(" The data has {}.", counted(others.len(), "more warning"))
    };
    Some(paragraph(format!("Warning: {}{rest}", first.fault), size::SMALL_TEXT, LIGHT.alert))
}

fn paragraph(text: String, size: f32, colour: Colour) -> Paragraph {
    Paragraph { text, size, bold: false, colour }
}

/// Takes the height that it needs from the top of `room`.
fn text(room: &mut Area, paragraphs: Vec<Paragraph>) -> Item {
    let height =
        |shown: &Paragraph| 1.2 * shown.size * draw::wrapped(&shown.text, shown.size, room.width()).len() as f32;
    let area = Area { bottom: room.top + paragraphs.iter().map(height).sum::<f32>().min(room.height() / 2.0), ..*room };
    room.top = area.bottom + size::GAP / 2.0;
    Item::Text { area, paragraphs }
}

fn picture(charts: impl IntoIterator<Item = Arc<Chart>>, zooms: &Zooms, area: Area) -> Result<Item> {
    let shown = |chart: Arc<Chart>| svg::Shown { bounds: zooms.bounds(&chart, Bounds::fitted(&chart)), chart };
    let charts: Vec<svg::Shown> = charts.into_iter().map(shown).collect();
    // A narrow picture is drawn larger and shrunk, or its labels would leave no room for the data.
    let scale = if area.width() < BODY.width() { 1.5 } else { 1.15 };
    let size = [scale * area.width(), scale * area.height()];
    let picture = svg::Picture { charts: &charts, palette: &LIGHT, size, headline: "", evidence: "" };
    let png = png::encoded(&png::pixels(&picture, (area.width() * PIXELS_A_POINT) as u32)?)?;
    Ok(Item::Picture { area, png, description: picture.title() })
}
