//! Everything around the data: title, legend, axes and grid, and the room they leave for the plotting area.

use super::dendrogram::Dendrogram;
use super::names::{self, Staggered};
use super::ticks::{Tick, ticks};
use super::{Anchor, Area, Bounds, Primitive, Projection, Text, events, legend, text};
use crate::chart::theme::{Palette, size};
use crate::chart::{Chart, Ink, Scale};

const TITLE_HEIGHT: f32 = 22.0;
const LABEL_HEIGHT: f32 = 17.0;
const TICK_GAP: f32 = 6.0;
/// Charts above one another start at one left edge as long as their tick labels are narrower than this.
const USUAL_TICK_WIDTH: f32 = 36.0;
/// The cells of a matrix of few series grow no larger than this.
const LARGEST_CELL: f32 = 90.0;
/// The window puts a chart's menu at the end of its title line.
const MENU_WIDTH: f32 = 30.0;

/// How much surrounds the data.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Detail {
    Full,
    /// For a card: without the title, and without the word “Date” under dates.
    #[cfg_attr(not(any(feature = "gui", test)), expect(dead_code))]
    Card,
}

pub struct Frame {
    /// Where the data goes.
    pub plot: Area,
    /// To be painted before the data.
    pub primitives: Vec<Primitive>,
}

/// The names along the bottom, and whether they must stand upright to fit.
struct BottomLabels {
    upright: bool,
    height: f32,
}

impl Detail {
    fn title_height(self) -> f32 {
        if self == Self::Full { TITLE_HEIGHT } else { 0.0 }
    }

    fn labels_bottom_of(self, chart: &Chart) -> bool {
        !chart.x.label.is_empty() && (self == Self::Full || chart.x.scale != Scale::Calendar)
    }
}

impl Frame {
    /// Lays out the chart within `outer`. Charts side by side pass the tallest [`legend_height`](Self::legend_height)
    /// among them as `least_legend`, so that their plotting areas line up.
    pub fn new(
        chart: &Chart,
        bounds: Bounds,
        outer: Area,
        detail: Detail,
        least_legend: f32,
        palette: &Palette,
    ) -> Self {
        let legend = legend::legend(chart, [outer.left, outer.top + detail.title_height()], outer.width(), palette);
        let plot = Self::plot(chart, bounds, outer, detail, legend.height.max(least_legend));

        let mut frame = Self { plot, primitives: legend.primitives };
        if detail == Detail::Full {
            let title = text::fitted(&chart.title, size::TEXT, (outer.width() - MENU_WIDTH) / 1.04);
            let at = [outer.left, outer.top + TITLE_HEIGHT / 2.0];
            frame
                .primitives
                .push(Text { bold: true, ..Text::new(title, at, Anchor::Start, size::TEXT, palette.text) }.into());
        }
        let projection = Projection { chart, bounds, area: plot };
        frame.add_left_axis(&projection, outer, palette);
        frame.primitives.extend(events::events(&projection, outer, palette));
        frame
            .primitives
            .extend(Dendrogram::of(chart, outer).iter().flat_map(|tree| tree.primitives(&projection, palette)));
        frame.add_bottom_axis(&projection, outer, detail.labels_bottom_of(chart), palette);
        frame
    }

    /// The plotting area alone, below a legend of this height.
    pub fn plot(chart: &Chart, bounds: Bounds, outer: Area, detail: Detail, legend_height: f32) -> Area {
        let top = outer.top + detail.title_height() + legend_height + size::GAP + events::room(chart, outer);
        plot_area(chart, bounds, outer, top, detail.labels_bottom_of(chart))
    }

    /// The height beyond which a square chart of this width gains nothing.
    #[cfg(feature = "gui")]
    pub fn square_height(chart: &Chart, width: f32) -> f32 {
        let is_clustered = Dendrogram::of(chart, Area::between([0.0; 2], [width; 2])).is_some();
        width.min(largest_side(chart) + 45.0) + if is_clustered { 125.0 } else { 55.0 }
    }

    pub fn legend_height(chart: &Chart, width: f32, palette: &Palette) -> f32 {
        legend::legend(chart, [0.0, 0.0], width, palette).height
    }

    fn add_left_axis(&mut self, projection: &Projection, outer: Area, palette: &Palette) {
        let (plot, axis) = (self.plot, &projection.chart.y);
        let has_room = |names: &Staggered| axis.label.is_empty() && outer.left + names.width() <= plot.left + 0.5;
        if let Some(names) = Staggered::new(&axis.scale, projection.bounds.y, plot.height()).filter(has_room) {
            return self.primitives.extend(names.primitives(projection, palette));
        }
        let mut widest: f32 = 0.0;
        let ticks = left_ticks(projection.chart, projection.bounds, plot.height(), outer.width());
        let text_size = size_for(&ticks, plot.height());
        let skips_names = ticks.len() < names::in_sight(&axis.scale, projection.bounds.y);
        for tick in ticks {
            let y = projection.y(tick.value);
            if skips_names {
                let pointer =
                    Primitive::hairline([plot.left - names::POINTER, y], [plot.left, y], palette.ink(Ink::Muted));
                self.primitives.push(pointer);
            }
            if !axis.scale.has_categories() {
                let colour = if tick.value == 0.0 { palette.border } else { palette.grid };
                self.primitives.push(Primitive::hairline([plot.left, y], [plot.right, y], colour));
            }
            widest = widest.max(text::width(&tick.label, size::SMALL_TEXT));
            let label = small(tick.label, [plot.left - TICK_GAP, y], Anchor::End, palette);
            self.primitives.push(Text { size: text_size, ..label }.into());
        }
        let x = plot.left - TICK_GAP - widest.max(least_tick_width(projection.chart)) - LABEL_HEIGHT / 2.0 - 2.0;
        let label = text::fitted(&axis.label, size::SMALL_TEXT, plot.height() + 2.0 * LABEL_HEIGHT);
        // A label longer than the plot hangs down beside the bottom ticks, since the legend is above.
        let half = text::width(&label, size::SMALL_TEXT) / 2.0;
        let y = plot.top.midpoint(plot.bottom).max((plot.top + half).min(outer.bottom - half));
        let at = [x.max(outer.left + LABEL_HEIGHT / 3.0), y];
        self.primitives.push(Text { upright: true, ..small(label, at, Anchor::Middle, palette) }.into());
    }

    fn add_bottom_axis(&mut self, projection: &Projection, outer: Area, has_label: bool, palette: &Palette) {
        let (plot, chart) = (self.plot, projection.chart);
        let labels = BottomLabels::new(chart, projection.bounds, plot.width(), outer.height());
        let mut free_from = f32::NEG_INFINITY;
        let ticks = bottom_ticks(chart, projection.bounds, plot.width());
        let (text_size, pitch) = (size_for(&ticks, plot.width()), plot.width() / ticks.len() as f32);
        let (ticks, hint) = names::under_columns(projection, ticks);
        let room = if labels.upright { labels.height - TICK_GAP } else { pitch - 3.0 };
        for tick in if chart.x.scale.has_categories() { fitted(ticks, room) } else { ticks } {
            let x = projection.x(tick.value);
            if !chart.x.scale.has_categories() {
                self.primitives.push(Primitive::hairline([x, plot.top], [x, plot.bottom], palette.grid));
            }
            if hint.is_some() {
                let end = [x, plot.bottom + names::POINTER];
                self.primitives.push(Primitive::hairline([x, plot.bottom], end, palette.ink(Ink::Muted)));
            }
            if labels.upright {
                self.primitives.push(
                    Text {
                        upright: true,
                        size: text_size,
                        ..small(tick.label, [x, plot.bottom + TICK_GAP], Anchor::End, palette)
                    }
                    .into(),
                );
                continue;
            }
            let label = tick.label;
            let half = text::width(&label, size::SMALL_TEXT) / 2.0;
            let x = x.min(outer.right - half);
            if x - half >= free_from {
                free_from = x + half + 2.0;
                self.primitives
                    .push(small(label, [x, plot.bottom + labels.height / 2.0 + 2.0], Anchor::Middle, palette).into());
            }
        }
        self.primitives.push(Primitive::hairline([plot.left, plot.bottom], [plot.right, plot.bottom], palette.border));
        if has_label {
            let room = plot.width() + 2.0 * (outer.right - plot.right).max(size::GAP);
            let label = text::fitted(hint.as_ref().unwrap_or(&chart.x.label), size::SMALL_TEXT, room);
            let at = [plot.left.midpoint(plot.right), plot.bottom + labels.height + LABEL_HEIGHT / 2.0];
            self.primitives.push(small(label, at, Anchor::Middle, palette).into());
        }
    }
}

impl BottomLabels {
    fn new(chart: &Chart, bounds: Bounds, width: f32, chart_height: f32) -> Self {
        let names = if chart.x.scale.has_categories() { bottom_ticks(chart, bounds, width) } else { Vec::new() };
        // Even a small chart has room for a ticker.
        let (widest, tallest) = (widest(&names), (0.18 * chart_height).max(44.0));
        // Names that have room for a few words are shortened rather than turned, as are those that would gain nothing.
        let upright = (widest + 3.0).min(90.0).min(tallest) * names.len() as f32 > width;
        Self { upright, height: if upright { widest.min(tallest) + TICK_GAP + 1.0 } else { LABEL_HEIGHT + 2.0 } }
    }
}

/// What is left of `outer` below `top` once the axes have their room.
fn plot_area(chart: &Chart, bounds: Bounds, outer: Area, top: f32, has_label: bool) -> Area {
    const SMALLEST: f32 = 20.0;
    let tree = Dendrogram::of(chart, outer);
    let [beside, above] = tree.map_or([0.0; 2], |tree| tree.room());
    let room = Area { top: top + above, right: outer.right - beside, ..outer };
    let tick_width = widest(&left_ticks(chart, bounds, room.height() - 2.0 * LABEL_HEIGHT, room.width()))
        .max(least_tick_width(chart));
    let label_width = if chart.y.label.is_empty() { 0.0 } else { LABEL_HEIGHT };
    let left = room.left + label_width + tick_width + TICK_GAP;
    let width = (room.right - size::GAP - left).max(SMALLEST);
    let label_height = if has_label { LABEL_HEIGHT } else { 0.0 };
    let height_at = |width| {
        (room.height() - BottomLabels::new(chart, bounds, width, outer.height()).height - label_height).max(SMALLEST)
    };
    if !chart.square {
        return Area::between([left, room.top], [left + width, room.top + height_at(width)]);
    }
    // A narrower square may turn its labels upright and so shrink again; twice is enough to settle.
    let side = (0..2).fold(width, |side, _| side.min(height_at(side)));
    let side = side.min(largest_side(chart));
    // Two columns of names may need more room than one did, which the square gives up.
    let narrowed =
        Staggered::new(&chart.y.scale, bounds.y, side).filter(|_| chart.y.label.is_empty()).and_then(|names| {
            let taken = (names.width() - tick_width - TICK_GAP).max(0.0);
            Staggered::new(&chart.y.scale, bounds.y, side.min(width - taken)).map(|_| taken)
        });
    let (left, width) = (left + narrowed.unwrap_or(0.0), width - narrowed.unwrap_or(0.0));
    let side = side.min(width);
    let left = left + (width - side) / 2.0;
    Area::between([left, room.top], [left + side, room.top + side])
}

fn largest_side(chart: &Chart) -> f32 {
    if let Scale::Categories(names) = &chart.x.scale { LARGEST_CELL * names.len() as f32 } else { f32::INFINITY }
}

fn least_tick_width(chart: &Chart) -> f32 {
    if chart.x.scale.is_time() { USUAL_TICK_WIDTH } else { 0.0 }
}

fn left_ticks(chart: &Chart, bounds: Bounds, height: f32, chart_width: f32) -> Vec<Tick> {
    let spacing = if chart.y.scale.has_categories() { names::SPACING } else { 16.0 + 0.07 * height };
    fitted(ticks(&chart.y.scale, bounds.y, (height / spacing) as usize), (0.28 * chart_width).max(60.0))
}

fn fitted(ticks: Vec<Tick>, room: f32) -> Vec<Tick> {
    let labels: Vec<&str> = ticks.iter().map(|tick| tick.label.as_str()).collect();
    let labels = text::fitted_together(&labels, size::SMALL_TEXT, room);
    ticks.iter().zip(labels).map(|(tick, label)| Tick { value: tick.value, label }).collect()
}

fn bottom_ticks(chart: &Chart, bounds: Bounds, width: f32) -> Vec<Tick> {
    let spacing = match chart.x.scale {
        Scale::Categories(_) => names::SPACING,
        Scale::Calendar => 70.0,
        _ => 30.0 + 0.05 * width,
    };
    ticks(&chart.x.scale, bounds.x, (width / spacing) as usize)
}

/// The size of labels that stand side by side along `length`.
fn size_for(ticks: &[Tick], length: f32) -> f32 {
    (0.95 * length / ticks.len().max(1) as f32).min(size::SMALL_TEXT)
}

fn widest(ticks: &[Tick]) -> f32 {
    ticks.iter().map(|tick| text::width(&tick.label, size::SMALL_TEXT)).fold(0.0, f32::max)
}

fn small(text: String, at: [f32; 2], anchor: Anchor, palette: &Palette) -> Text {
    Text::new(text, at, anchor, size::SMALL_TEXT, palette.weak_text)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::chart::Axis;
    use crate::chart::theme::LIGHT;

    #[test]
    fn short_names_stay_whole_under_a_small_matrix() {
        let axis = Axis::categories("Series", (1..=6).map(|number| format!("Sim {number}")));
        let chart = Chart::new("", axis.clone(), axis).square();
        let outer = Area::between([0.0, 0.0], [380.0, 150.0]);
        let frame = Frame::new(&chart, Bounds::fitted(&chart), outer, Detail::Card, 0.0, &LIGHT);
        let is_name = |shown: &&Primitive| matches!(shown, Primitive::Text(text) if text.text == "Sim 1");
        assert_eq!(frame.primitives.iter().filter(is_name).count(), 2);
    }

    #[test]
    fn long_upright_names_leave_room_for_the_label_of_their_axis() {
        let axis =
            Axis::categories("Series", (1..=100).map(|number| format!("{number} has a very long name {number}")));
        let chart = Chart::new("Title", axis.clone(), axis).square();
        let outer = Area::between([0.0, 0.0], [800.0, 460.0]);
        let frame = Frame::new(&chart, Bounds::fitted(&chart), outer, Detail::Full, 17.0, &LIGHT);
        let lowest = frame.primitives.iter().fold(0.0_f32, |lowest, shown| match shown {
            Primitive::Text(text) => lowest.max(text.at[1] + text.size / 2.0),
            _ => lowest,
        });
        assert!(lowest > frame.plot.bottom && lowest <= outer.bottom, "{lowest}");
    }
}
