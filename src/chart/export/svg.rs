//! Charts as SVG.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;

use super::escaped;
use crate::chart::Chart;
use crate::chart::draw::{self, Anchor, Area, Bounds, Detail, Frame, Point, Primitive, Projection, Text};
use crate::chart::theme::{Colour, Palette, size};

/// 16:9, and small enough that the window's type sizes can be read from the back of a room.
pub const SLIDE: [f32; 2] = [800.0, 450.0];

/// A chart, and the part of it to show.
#[derive(Clone)]
pub struct Shown {
    pub chart: Arc<Chart>,
    pub bounds: Bounds,
}

impl Shown {
    pub fn whole(chart: Arc<Chart>) -> Self {
        Self { bounds: Bounds::fitted(&chart), chart }
    }
}

/// Charts side by side, as they are to be pictured.
pub struct Picture<'a> {
    pub charts: &'a [Shown],
    pub palette: &'a Palette,
    /// In points.
    pub size: [f32; 2],
    /// Above the charts; may be empty.
    pub headline: &'a str,
    /// Under the headline; may be empty.
    pub evidence: &'a str,
}

impl Picture<'_> {
    pub fn title(&self) -> String {
        self.charts.iter().map(|shown| shown.chart.title.as_str()).collect::<Vec<_>>().join("; ")
    }
}

pub fn write(picture: &Picture) -> String {
    const HEADLINE_SIZE: f32 = 19.0;
    /// How much taller than wide a square chart is, with its title and legend.
    const SQUARE_SURROUND: f32 = 55.0;

    let Picture { charts, palette, size: [width, height], headline, evidence } = *picture;
    let whole = Area::between([0.0, 0.0], [width, height]);
    let margin = if headline.is_empty() { 2.0 } else { 2.0 * size::PADDING };
    let mut around = vec![Primitive::Rectangle { area: whole, colour: palette.canvas }];
    let mut top = margin;
    for (words, size, colour) in [(headline, HEADLINE_SIZE, palette.text), (evidence, size::TEXT, palette.weak_text)] {
        for line in draw::wrapped(words, size, (width - 2.0 * margin) / 1.04) {
            let text = Text::new(line, [margin, top + 0.45 * size], Anchor::Start, size, colour);
            around.push(Text { bold: size == HEADLINE_SIZE, ..text }.into());
            top += 1.35 * size;
        }
    }
    let pitch = (width - 2.0 * margin + size::PADDING) / charts.len() as f32;
    let legends = charts.iter().map(|shown| Frame::legend_height(&shown.chart, pitch - size::PADDING, palette));
    let tallest_legend = legends.fold(0.0, f32::max);
    let drawn = charts.iter().zip(0_u8..).map(|(shown, place)| {
        let left = margin + f32::from(place) * pitch;
        let outer = Area::between([left, top + margin / 4.0], [left + pitch - size::PADDING, height - margin / 2.0]);
        // Narrow square charts leave height over, which is shared above and below.
        let spare = if shown.chart.square { (outer.height() - outer.width() - SQUARE_SURROUND).max(0.0) } else { 0.0 };
        let outer = Area { top: outer.top + spare / 2.0, ..outer };
        chart_elements(shown, outer, tallest_legend, palette)
    });
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" role=\"img\" \
         font-family=\"Inter, 'Helvetica Neue', Arial, sans-serif\" stroke-linejoin=\"round\">\n<title>{}</title>\n{}{}</svg>\n",
        escaped(&picture.title()),
        elements(&around),
        drawn.collect::<String>(),
    )
}

fn chart_elements(&Shown { ref chart, bounds }: &Shown, outer: Area, least_legend: f32, palette: &Palette) -> String {
    let Frame { plot, primitives } = Frame::new(chart, bounds, outer, Detail::Full, least_legend, palette);
    let marks = draw::marks(&Projection { chart, bounds, area: plot }, palette);
    // Charts in one HTML page share their ids, so the id of a clip stands for its shape.
    let (clip, mut hasher) = (placed(plot), DefaultHasher::new());
    clip.hash(&mut hasher);
    let id = format!("plot-{:x}", hasher.finish());
    let (around, marks) = (elements(&primitives), elements(&marks));
    format!("<clipPath id=\"{id}\"><rect {clip}/></clipPath>\n{around}<g clip-path=\"url(#{id})\">\n{marks}</g>\n")
}

fn elements(primitives: &[Primitive]) -> String {
    primitives.iter().map(|primitive| element(primitive) + "\n").collect()
}

fn element(primitive: &Primitive) -> String {
    match primitive {
        Primitive::Path { points, colour, width, dashes } => {
            let dashes =
                dashes.map(|[drawn, skipped]| format!(" stroke-dasharray=\"{drawn} {skipped}\"")).unwrap_or_default();
            format!("<polyline points=\"{}\" {}{dashes}/>", listed(points.iter().copied()), outlined(*colour, *width))
        }
        Primitive::Polygon { points, colour } => polygon(points.iter().copied(), *colour),
        Primitive::Ribbon { rungs, colour } => {
            let there = rungs.iter().map(|rung| [rung[0], rung[1]]);
            polygon(there.chain(rungs.iter().rev().map(|rung| [rung[0], rung[2]])), *colour)
        }
        Primitive::Circle { centre: [x, y], radius, colour, outline } => {
            let paint = outline.map_or_else(|| painted("fill", *colour), |width| outlined(*colour, width));
            format!("<circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"{radius}\" {paint}/>")
        }
        Primitive::Rectangle { area, colour } => format!("<rect {} {}/>", placed(*area), painted("fill", *colour)),
        Primitive::Text(text) => text_element(text),
    }
}

fn text_element(text: &Text) -> String {
    let [x, y] = text.at;
    let anchor = match text.anchor {
        Anchor::Start => "start",
        Anchor::Middle => "middle",
        Anchor::End => "end",
    };
    let weight = if text.bold { " font-weight=\"600\"" } else { "" };
    let turn = if text.upright { format!(" transform=\"rotate(-90 {x:.1} {y:.1})\"") } else { String::new() };
    // Slide programs ignore dominant-baseline, so the baseline is placed by hand.
    let baseline = y + 0.36 * text.size;
    format!(
        "<text x=\"{x:.1}\" y=\"{baseline:.1}\" font-size=\"{:.1}\" text-anchor=\"{anchor}\" {}{weight}{turn}>{}</text>",
        text.size,
        painted("fill", text.colour),
        escaped(&text.text)
    )
}

fn polygon(points: impl Iterator<Item = Point>, colour: Colour) -> String {
    format!("<polygon points=\"{}\" {}/>", listed(points), painted("fill", colour))
}

fn listed(points: impl Iterator<Item = Point>) -> String {
    points.map(|[x, y]| format!("{x:.1},{y:.1}")).collect::<Vec<_>>().join(" ")
}

fn placed(area: Area) -> String {
    format!(
        "x=\"{:.1}\" y=\"{:.1}\" width=\"{:.1}\" height=\"{:.1}\"",
        area.left,
        area.top,
        area.width(),
        area.height()
    )
}

fn outlined(colour: Colour, width: f32) -> String {
    format!("fill=\"none\" {} stroke-width=\"{width:.2}\"", painted("stroke", colour))
}

fn painted(part: &str, colour: Colour) -> String {
    let opacity =
        if colour.opacity < 1.0 { format!(" {part}-opacity=\"{:.2}\"", colour.opacity) } else { String::new() };
    format!("{part}=\"{}\"{opacity}", colour.css())
}
