//! Events on a time axis: a faint line each, and its words above the plotting area, where they hide no data.

use super::{Anchor, Area, Primitive, Projection, Text, text};
use crate::chart::Chart;
use crate::chart::theme::{Palette, size};

const LINE_HEIGHT: f32 = 15.0;
const LONGEST_LABEL: f32 = 190.0;
const MARGIN: f32 = 3.0;

/// The lines of words above a chart that fills `outer`. A small chart has few or none, so that they never take it over.
fn lines(chart: &Chart, outer: Area) -> u8 {
    match (chart.events.len(), outer.height()) {
        (0, _) | (_, ..110.0) => 0,
        (..=4, _) | (_, ..330.0) => 1,
        _ => 2,
    }
}

/// The height to leave above the plotting area, of which the usual gap there gives a part.
pub fn room(chart: &Chart, outer: Area) -> f32 {
    (f32::from(lines(chart, outer)) * LINE_HEIGHT - size::GAP / 2.0).max(0.0)
}

pub fn events(projection: &Projection, outer: Area, palette: &Palette) -> Vec<Primitive> {
    let area = projection.area;
    // Words would cover the first of several lanes.
    let lines = lines(projection.chart, outer);
    let (mut rules, mut words, mut taken) = (Vec::new(), Vec::new(), Vec::<Area>::new());
    for event in &projection.chart.events {
        let x = projection.x(event.date.position());
        if !(area.left..=area.right).contains(&x) {
            continue;
        }
        let label = text::fitted(&event.label, size::SMALL_TEXT, LONGEST_LABEL);
        let width = text::width(&label, size::SMALL_TEXT) + 2.0 * MARGIN;
        let places = (0..lines).flat_map(|line| {
            let top = area.top - f32::from(line + 1) * LINE_HEIGHT;
            [width, -width].map(|reach| Area::between([x, top], [x + reach, top + LINE_HEIGHT]))
        });
        let is_free = |place: &Area| {
            let is_apart =
                |other: &Area| other.top != place.top || other.right <= place.left || place.right <= other.left;
            area.left <= place.left && place.right <= area.right && taken.iter().all(is_apart)
        };
        // Words that cross the line of another event could be taken for its name.
        let crosses = |place: &Area| {
            let mut others = projection.chart.events.iter().map(|other| projection.x(other.date.position()));
            others.any(|other| place.left < other && other < place.right)
        };
        let place = places.filter(is_free).min_by_key(crosses);
        let points = vec![[x, place.map_or(area.top, |place| place.top + MARGIN)], [x, area.bottom]];
        rules.push(Primitive::Path {
            points,
            colour: palette.weak_text.faded(if place.is_some() { 0.5 } else { 0.25 }),
            width: 1.0,
            dashes: None,
        });
        let Some(place) = place else { continue };
        let (side, anchor) = if place.left == x { (1.0, Anchor::Start) } else { (-1.0, Anchor::End) };
        let at = [x + side * MARGIN, place.top.midpoint(place.bottom)];
        words.push(Text::new(label, at, anchor, size::SMALL_TEXT, palette.weak_text).into());
        taken.push(place);
    }
    rules.extend(words);
    rules
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::chart::draw::Bounds;
    use crate::chart::theme::LIGHT;
    use crate::chart::{Axis, Event};
    use crate::data::Stamp;

    #[test]
    fn crowded_events_keep_their_lines_and_their_words_never_overlap() {
        let mut chart = Chart::new("", Axis::time(&[Stamp::row(1), Stamp::row(1_000)]), Axis::linear(""));
        chart.events =
            (500..510).chain([2_000]).map(|row| Event { date: Stamp::row(row), label: "Crash".into() }).collect();
        let area = Area::between([0.0, 0.0], [600.0, 200.0]);
        let drawn = events(&Projection { chart: &chart, bounds: Bounds::fitted(&chart), area }, area, &LIGHT);
        assert_eq!(drawn.iter().filter(|shown| matches!(shown, Primitive::Path { .. })).count(), 10);
        // There is room for one label to the left of the crowd, and one to its right.
        let anchors = drawn.iter().filter_map(|shown| match shown {
            Primitive::Text(text) => Some((text.anchor, text.at[1] < area.top)),
            _ => None,
        });
        assert_eq!(anchors.collect::<Vec<_>>(), [(Anchor::End, true), (Anchor::Start, true)]);
    }
}
