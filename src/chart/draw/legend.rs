//! The legend, in lines above the plotting area so that it never covers data.

use super::marks::{BAND_OPACITY, RULE_WEIGHT, SPAN_OPACITY, marker, stroke};
use super::timeline::{BRUSH_OPACITY, STRETCH_WIDTH};
use super::{Anchor, Area, Point, Primitive, Text, cells, text};
use crate::chart::theme::{Palette, size};
use crate::chart::{Chart, Grid, Layer, Mark, format};

const LINE_HEIGHT: f32 = 17.0;
const MOST_LINES: usize = 3;
const SWATCH: f32 = 16.0;
const KEY_WIDTH: f32 = 72.0;
const INNER_GAP: f32 = 5.0;
const OUTER_GAP: f32 = 13.0;

pub(super) struct Legend {
    pub primitives: Vec<Primitive>,
    pub height: f32,
}

/// The legend of `chart`, set from `corner` in lines `room` wide.
pub(super) fn legend(chart: &Chart, corner: Point, room: f32, palette: &Palette) -> Legend {
    let mut entries: Vec<&Layer> = Vec::new();
    for layer in chart.layers.iter().filter(|layer| layer.in_legend && !layer.name.is_empty()) {
        match entries.iter_mut().find(|entry| entry.name == layer.name) {
            // A line says more than the band around it.
            Some(entry) if matches!(entry.mark, Mark::Band(_)) => *entry = layer,
            Some(_) => {}
            None => entries.push(layer),
        }
    }
    let mut primitives = Vec::new();
    let (mut line, mut used) = (0, 0.0);
    for (place, layer) in entries.iter().enumerate() {
        let name = if layer.name == chart.title { "" } else { &layer.name };
        let name = text::fitted(name, size::SMALL_TEXT, (room - swatch_width(layer) - INNER_GAP).clamp(0.0, 260.0));
        let width = swatch_width(layer) + INNER_GAP + text::width(&name, size::SMALL_TEXT);
        let is_last_line = line + 1 == MOST_LINES;
        let kept_for_the_rest = if is_last_line && place + 1 < entries.len() { 64.0 } else { 0.0 };
        let fits = used == 0.0 || used + width + kept_for_the_rest <= room;
        if !fits && !is_last_line {
            (line, used) = (line + 1, 0.0);
        }
        let at = [corner[0] + used, corner[1] + LINE_HEIGHT * (line as f32 + 0.5)];
        if !fits && is_last_line {
            primitives.push(label(format!("+{} more", format::count(entries.len() - place)), at, palette));
            break;
        }
        primitives.extend(swatch(layer, at, palette));
        primitives.extend(marker_of(layer, chart, [at[0] + SWATCH / 2.0, at[1]], palette));
        primitives.push(label(name, [at[0] + swatch_width(layer) + INNER_GAP, at[1]], palette));
        used += width + OUTER_GAP;
    }
    Legend { height: if entries.is_empty() { 0.0 } else { LINE_HEIGHT * (line + 1) as f32 }, primitives }
}

/// Unlisted dots that are named after a line, as “VaR exceeded” is after “VaR”, show on that line's swatch.
fn marker_of(line: &Layer, chart: &Chart, at: Point, palette: &Palette) -> Option<Primitive> {
    let is_named_after =
        |layer: &&Layer| !layer.in_legend && layer.ink == line.ink && layer.name.starts_with(&line.name);
    chart.layers.iter().filter(is_named_after).find_map(|layer| match (&line.mark, &layer.mark) {
        (Mark::Line { .. }, &Mark::Dots { shape, .. }) => Some(marker(at, shape, 3.5, palette.ink(layer.ink))),
        _ => None,
    })
}

fn label(text: String, at: Point, palette: &Palette) -> Primitive {
    Text::new(text, at, Anchor::Start, size::SMALL_TEXT, palette.weak_text).into()
}

fn end_width(grid: &Grid, end: usize) -> f32 {
    text::width(&(grid.label)(grid.ends[end]), size::SMALL_TEXT) + INNER_GAP
}

fn swatch_width(layer: &Layer) -> f32 {
    match &layer.mark {
        Mark::Grid(grid) => end_width(grid, 0) + KEY_WIDTH + end_width(grid, 1) + INNER_GAP,
        Mark::Dots { .. } | Mark::Verticals { .. } | Mark::Flags(_) => SWATCH / 2.0,
        _ => SWATCH,
    }
}

fn swatch(layer: &Layer, [x, y]: Point, palette: &Palette) -> Vec<Primitive> {
    let colour = palette.ink(layer.ink);
    let block = |left: f32, width: f32, colour| Primitive::Rectangle {
        area: Area::between([left, y - 5.0], [left + width, y + 5.0]),
        colour,
    };
    let (across, middle) = (vec![[x, y], [x + SWATCH, y]], x + SWATCH / 4.0);
    match &layer.mark {
        Mark::Line { dash, .. } => vec![stroke(across, colour, *dash, 1.2)],
        Mark::Horizontals { dash, .. } => vec![stroke(across, colour, *dash, RULE_WEIGHT)],
        Mark::Verticals { dash, .. } => vec![stroke(vec![[middle, y - 6.0], [middle, y + 6.0]], colour, *dash, 1.0)],
        Mark::Dots { shape, radius, .. } => vec![marker([middle, y], *shape, radius.clamp(3.0, 4.0), colour)],
        Mark::Band(_) => vec![block(x, SWATCH, colour.faded(1.5 * BAND_OPACITY))],
        Mark::Spans(_) => vec![block(x, SWATCH, colour.faded(1.5 * SPAN_OPACITY))],
        Mark::Bars { .. } => vec![block(x, SWATCH, colour)],
        Mark::Flags(_) => vec![Primitive::Circle { centre: [middle, y], radius: 2.4, colour, outline: None }],
        Mark::Outlines(_) => vec![
            block(x, SWATCH, colour),
            Primitive::Rectangle {
                area: Area::between([x + 1.5, y - 3.5], [x + SWATCH - 1.5, y + 3.5]),
                colour: palette.canvas,
            },
        ],
        Mark::Dendrogram(_) => Vec::new(),
        Mark::Stretches(_) => vec![Primitive::Path { points: across, colour, width: STRETCH_WIDTH, dashes: None }],
        Mark::Brush(_) => vec![
            block(x, SWATCH, colour.faded(1.5 * BRUSH_OPACITY)),
            block(x, 2.0, colour),
            block(x + SWATCH - 2.0, 2.0, colour),
        ],
        Mark::Grid(grid) => {
            const STEPS: u8 = 12;
            let (left, step) = (x + end_width(grid, 0), KEY_WIDTH / f32::from(STEPS));
            let shade = |count: f32| cells::shade(grid.ramp, layer.ink, count / f32::from(STEPS - 1), palette);
            let key = (0..STEPS).map(f32::from).map(|count| block(left + count * step, step + 0.3, shade(count)));
            let ends = [(grid.ends[0], x), (grid.ends[1], left + KEY_WIDTH + INNER_GAP)];
            key.chain(ends.map(|(end, x)| label((grid.label)(end), [x, y], palette))).collect()
        }
    }
}
