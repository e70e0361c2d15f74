//! Events on a time axis: a faint line each, and its words along the top where they fit.

use super::{Anchor, Area, Primitive, Projection, Text, text};
use crate::chart::theme::{Palette, size};

const LINE_HEIGHT: f32 = 15.0;
const LONGEST_LABEL: f32 = 190.0;
/// Each line of labels needs this much of the chart's width and height, so that words never take over a small one.
const ROOM_PER_LINE: [f32; 2] = [200.0, 70.0];
const MARGIN: f32 = 3.0;

pub fn events(projection: &Projection, palette: &Palette) -> Vec<Primitive> {
    let area = projection.area;
    // Words would cover the first of several lanes.
    let lines = if projection.chart.y.scale.has_categories() {
        0
    } else {
        ((area.width() / ROOM_PER_LINE[0]).min(area.height() / ROOM_PER_LINE[1]) as u8).min(3)
    };
    let (mut rules, mut words, mut taken) = (Vec::new(), Vec::new(), Vec::<Area>::new());
    for event in &projection.chart.events {
        let x = projection.x(event.date.position());
        if !(area.left..=area.right).contains(&x) {
            continue;
        }
        let label = text::fitted(&event.label, size::SMALL_TEXT, LONGEST_LABEL);
        let width = text::width(&label, size::SMALL_TEXT) + 2.0 * MARGIN;
        let places = (0..lines).flat_map(|line| {
            let top = area.top + f32::from(line) * LINE_HEIGHT;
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
        let points = vec![[x, place.map_or(area.top, |place| place.top)], [x, area.bottom]];
        rules.push(Primitive::Path {
            points,
            colour: palette.weak_text.faded(if place.is_some() { 0.5 } else { 0.25 }),
            width: 1.0,
            dashes: None,
        });
        let Some(place) = place else { continue };
        let (side, anchor) = if place.left == x { (1.0, Anchor::Start) } else { (-1.0, Anchor::End) };
        let backing = Area::between([x + side, place.top], [x + side * width, place.bottom]);
        let at = [x + side * MARGIN, place.top.midpoint(place.bottom)];
        words.push(Primitive::Rectangle { area: backing, colour: palette.canvas.faded(0.8) });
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
    use crate::chart::{Axis, Chart, Event};
    use crate::data::Stamp;

    #[test]
    fn crowded_events_keep_their_lines_and_their_words_never_overlap() {
        let mut chart = Chart::new("", Axis::time(&[Stamp::row(1), Stamp::row(1_000)]), Axis::linear(""));
        chart.events =
            (500..510).chain([2_000]).map(|row| Event { date: Stamp::row(row), label: "Crash".into() }).collect();
        let area = Area::between([0.0, 0.0], [600.0, 200.0]);
        let drawn = events(&Projection { chart: &chart, bounds: Bounds::fitted(&chart), area }, &LIGHT);
        assert_eq!(drawn.iter().filter(|shown| matches!(shown, Primitive::Path { .. })).count(), 10);
        let backings: Vec<Area> = drawn
            .iter()
            .filter_map(|shown| if let Primitive::Rectangle { area, .. } = shown { Some(*area) } else { None })
            .collect();
        let middle = |area: &Area| [area.left.midpoint(area.right), area.top.midpoint(area.bottom)];
        assert!(backings.len() >= 2);
        assert!(backings.iter().all(|one| backings.iter().filter(|other| other.contains(middle(one))).count() == 1));
    }
}
