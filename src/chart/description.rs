//! A chart, described once. Coordinates are in the data's own units on every scale.

use std::ops::Range;
use std::sync::Arc;

use super::{Destination, Event, Link};
use crate::data::{SeriesId, Stamp};

#[derive(Clone, Debug)]
pub struct Chart {
    pub title: String,
    pub x: Axis,
    pub y: Axis,
    /// From back to front.
    pub layers: Vec<Layer>,
    /// Whether the plotting area is kept square, as for a scatter or a matrix.
    pub square: bool,
    #[cfg_attr(not(any(feature = "gui", test)), expect(dead_code))]
    pub gesture: Option<Gesture>,
    /// Marked if the horizontal axis is one of time.
    pub events: Vec<Event>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Axis {
    pub label: String,
    pub scale: Scale,
    /// The values shown at first; fitted to the layers if absent. Time axes with equal ranges zoom together.
    pub range: Option<[f64; 2]>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Scale {
    Linear,
    /// Linear, with ticks on whole numbers only.
    Whole,
    /// Fractions, labelled as percentages.
    Percent,
    Log,
    /// Days since 1970, as [`Stamp::position`] gives them.
    Calendar,
    /// Row numbers, for data without dates.
    Rows,
    /// One name at each of 0, 1, 2 and so on. On a vertical axis the first is at the top.
    Categories(Vec<String>),
}

/// What clicking or dragging does, away from any dot, bar or cell with a link of its own.
#[derive(Clone, Copy, Debug)]
pub enum Gesture {
    /// A click selects the date under the pointer and opens this page.
    #[cfg_attr(not(feature = "gui"), expect(dead_code))]
    PickDate(Destination),
    /// A drag narrows the dates that all views use.
    PickDates,
    /// A click or a drag passes the horizontal value to the page. The hint reads like "Drag to set ν₀".
    #[cfg_attr(not(feature = "gui"), expect(dead_code))]
    Drag { hint: &'static str },
    /// A drag moves or resizes one of the [brushes](Mark::Brush), and selects their periods, of so many rows or more.
    #[cfg_attr(not(feature = "gui"), expect(dead_code))]
    DragPeriods { shortest: usize },
}

#[derive(Clone, Debug)]
pub struct Layer {
    /// For the legend, the hover read-out and the CSV. Layers with one name share a legend entry.
    pub name: String,
    pub ink: Ink,
    pub mark: Mark,
    pub in_legend: bool,
    /// Whether it stays in the small version of its chart, on a card.
    pub on_card: bool,
}

/// A colour by role. The palette decides how it looks in light and dark.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ink {
    /// The estimate that the page is about.
    Primary,
    /// A second estimate beside it.
    Secondary,
    /// A third.
    Tertiary,
    /// Context, references, and whatever does not beat chance.
    Muted,
    /// Thresholds, and whatever crosses them.
    Alert,
    /// The selected date or value, and the truth of a simulation: the colour of text.
    Strong,
    Bear,
    Bull,
    Series(SeriesId),
}

#[derive(Clone, Debug)]
pub enum Mark {
    /// Joined points; a NaN leaves a gap. Long lines are thinned when drawn, so pass every point.
    Line {
        points: Vec<[f64; 2]>,
        dash: Dash,
    },
    Dots {
        dots: Vec<Dot>,
        shape: Shape,
        radius: f32,
    },
    /// A shaded range, as `[x, low, high]` with x rising.
    Band(Vec<[f64; 3]>),
    /// Bars from zero, `width` wide in axis units. They lie flat if the vertical axis has categories.
    Bars {
        bars: Vec<Bar>,
        width: f64,
    },
    /// Lines of full height at these x.
    Verticals {
        at: Vec<f64>,
        dash: Dash,
    },
    /// Lines of full width at these y.
    Horizontals {
        at: Vec<f64>,
        dash: Dash,
    },
    /// Shading of full height, each `[from, to]` in x.
    Spans(Vec<[f64; 2]>),
    /// A matrix or a density, as coloured cells.
    Grid(Grid),
    /// A dot on each cell of a square matrix that stands out, row after row.
    Flags(Vec<bool>),
    /// Frames around blocks of a matrix, each `[columns, rows]`.
    Outlines(Vec<[Range<usize>; 2]>),
    /// The tree of a clustered matrix, closest join first. It stands in the margin, and a branch selects its series.
    Dendrogram(Arc<[Fork]>),
    /// Levels that each hold for a stretch of time.
    Stretches(Vec<Stretch>),
    /// A period, `[from, to]` in x, with grips to drag it by.
    Brush([f64; 2]),
}

/// The join of two clusters of categories that stand side by side.
#[derive(Clone, Debug)]
pub struct Fork {
    pub places: Range<usize>,
    /// The first place of the second cluster.
    pub split: usize,
    pub height: f64,
}

#[derive(Clone, Debug)]
pub struct Stretch {
    /// From and to, in x.
    pub span: [f64; 2],
    pub value: f64,
    /// What a click anywhere above or below it does.
    #[cfg_attr(not(any(feature = "gui", test)), expect(dead_code))]
    pub link: Link,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dash {
    Solid,
    /// Solid, but finer: for noisy series and context.
    Thin,
    Dashed,
    Dotted,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    Circle,
    Ring,
    Diamond,
    Up,
    Down,
    Cross,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Dot {
    pub at: [f64; 2],
    /// The row that it stands for, shown on hover.
    pub stamp: Option<Stamp>,
    pub link: Option<Box<Link>>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Bar {
    /// The place of its middle, along the axis that it stands on.
    pub at: f64,
    pub value: f64,
    pub link: Option<Link>,
}

/// Equal cells that fill the ranges of both axes, or one cell for each pair of categories.
#[derive(Clone, Debug)]
pub struct Grid {
    pub columns: usize,
    /// Row after row, from the lowest y or the first category. A NaN leaves its cell empty.
    pub values: Vec<f64>,
    pub ramp: Ramp,
    /// The values at the two ends of the ramp; those beyond take the end's colour.
    pub ends: [f64; 2],
    /// Writes a value for its cell, the hover read-out and the colour key.
    pub label: fn(f64) -> String,
    /// For a matrix of pairs: the series of each row and column, and where a click leads with the pair selected.
    #[cfg_attr(not(any(feature = "gui", test)), expect(dead_code))]
    pub pairs: Option<(Vec<SeriesId>, Link)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ramp {
    /// From faint at the first end to the layer's ink at the second. The first may be the larger.
    Sequential,
    /// From the bull colour at the first end, through faint, to the bear colour at the second.
    Diverging,
}

impl Chart {
    pub fn new(title: impl Into<String>, x: Axis, y: Axis) -> Self {
        Self { title: title.into(), x, y, layers: Vec::new(), square: false, gesture: None, events: Vec::new() }
    }

    pub fn layer(self, layer: Layer) -> Self {
        self.layers([layer])
    }

    /// Adds layers, leaving out those with nothing to draw, so that the legend names only what is there.
    pub fn layers(mut self, layers: impl IntoIterator<Item = Layer>) -> Self {
        self.layers.extend(layers.into_iter().filter(|layer| !layer.mark.is_empty()));
        self
    }

    pub fn square(self) -> Self {
        Self { square: true, ..self }
    }

    pub fn gesture(self, gesture: Gesture) -> Self {
        Self { gesture: Some(gesture), ..self }
    }

    /// The span of each period that can be dragged.
    #[cfg(any(feature = "gui", test))]
    pub fn brushes(&self) -> impl Iterator<Item = [f64; 2]> {
        self.layers.iter().filter_map(|layer| if let Mark::Brush(span) = layer.mark { Some(span) } else { None })
    }

    /// Without its minor layers and its title. The legend then names a layer that the title named.
    pub fn for_card(&self) -> Self {
        let layers = self.layers.iter().filter(|layer| layer.on_card).cloned().collect();
        Self {
            title: String::new(),
            x: self.x.clone(),
            y: self.y.clone(),
            layers,
            events: self.events.clone(),
            ..*self
        }
    }
}

impl Axis {
    pub fn new(label: impl Into<String>, scale: Scale) -> Self {
        Self { label: label.into(), scale, range: None }
    }

    pub fn linear(label: impl Into<String>) -> Self {
        Self::new(label, Scale::Linear)
    }

    /// A time axis from the first of these stamps to the last.
    pub fn time(stamps: &[Stamp]) -> Self {
        let dated = stamps.first().is_some_and(|stamp| stamp.calendar().is_some());
        let axis = if dated { Self::new("Date", Scale::Calendar) } else { Self::new("Row", Scale::Rows) };
        match stamps {
            [first, .., last] => axis.range(first.position(), last.position()),
            _ => axis,
        }
    }

    pub fn categories(label: impl Into<String>, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self::new(label, Scale::Categories(names.into_iter().map(Into::into).collect()))
    }

    pub fn range(self, low: f64, high: f64) -> Self {
        Self { range: Some([low, high]), ..self }
    }
}

impl Layer {
    pub fn new(name: impl Into<String>, ink: Ink, mark: Mark) -> Self {
        Self { name: name.into(), ink, mark, in_legend: true, on_card: true }
    }

    pub fn line(name: impl Into<String>, ink: Ink, dash: Dash, points: impl IntoIterator<Item = [f64; 2]>) -> Self {
        Self::new(name, ink, Mark::Line { points: points.into_iter().collect(), dash })
    }

    /// A line of values that run parallel to `stamps`; `None` leaves a gap.
    pub fn path<V: Into<Option<f64>>>(
        name: impl Into<String>,
        ink: Ink,
        dash: Dash,
        stamps: &[Stamp],
        values: impl IntoIterator<Item = V>,
    ) -> Self {
        let point = |(stamp, value): (&Stamp, V)| [stamp.position(), value.into().unwrap_or(f64::NAN)];
        Self::line(name, ink, dash, stamps.iter().zip(values).map(point))
    }

    /// A radius of 1.5 suits a cloud, and 4 a marker.
    pub fn dots<D: Into<Dot>>(
        name: impl Into<String>,
        ink: Ink,
        shape: Shape,
        radius: f32,
        dots: impl IntoIterator<Item = D>,
    ) -> Self {
        Self::new(name, ink, Mark::Dots { dots: dots.into_iter().map(Into::into).collect(), shape, radius })
    }

    pub fn verticals(name: impl Into<String>, ink: Ink, dash: Dash, at: impl IntoIterator<Item = f64>) -> Self {
        Self::new(name, ink, Mark::Verticals { at: at.into_iter().collect(), dash })
    }

    pub fn horizontals(name: impl Into<String>, ink: Ink, dash: Dash, at: impl IntoIterator<Item = f64>) -> Self {
        Self::new(name, ink, Mark::Horizontals { at: at.into_iter().collect(), dash })
    }

    /// The line that marks the selected date on a time axis.
    pub fn selected_date(date: Option<Stamp>) -> Self {
        Self::verticals("Selected date", Ink::Strong, Dash::Dotted, date.map(Stamp::position))
    }

    /// Keeps the layer out of the legend.
    pub fn unlisted(self) -> Self {
        Self { in_legend: false, ..self }
    }

    /// Leaves the layer off a card, where it would crowd what the finding is about.
    pub fn minor(self) -> Self {
        Self { on_card: false, ..self }
    }
}

impl Mark {
    fn is_empty(&self) -> bool {
        match self {
            Self::Line { points, .. } => points.iter().all(|point| point[1].is_nan()),
            Self::Dots { dots, .. } => dots.is_empty(),
            Self::Band(points) => points.is_empty(),
            Self::Bars { bars, .. } => bars.is_empty(),
            Self::Verticals { at, .. } | Self::Horizontals { at, .. } => at.is_empty(),
            Self::Spans(spans) => spans.is_empty(),
            Self::Grid(grid) => grid.values.is_empty(),
            Self::Flags(flags) => flags.is_empty(),
            Self::Outlines(blocks) => blocks.is_empty(),
            Self::Dendrogram(forks) => forks.is_empty(),
            Self::Stretches(stretches) => stretches.is_empty(),
            Self::Brush(_) => false,
        }
    }
}

impl From<[f64; 2]> for Dot {
    fn from(at: [f64; 2]) -> Self {
        Self { at, stamp: None, link: None }
    }
}
