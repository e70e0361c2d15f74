//! A chart as SVG.

use std::hash::{DefaultHasher, Hash, Hasher};

use super::escaped;
use crate::figure::Chart;
use crate::figure::draw::{self, Anchor, Area, Bounds, Detail, Frame, Point, Primitive, Projection, Text};
use crate::figure::theme::{Colour, Palette, size};

/// 16:9, and small enough that the window's type sizes can be read from the back of a room.
pub const SLIDE: [f32; 2] = [800.0, 450.0];

/// A chart as it is to be pictured.
pub struct Picture<'a> {
    pub chart: &'a Chart,
    pub bounds: Bounds,
    pub palette: &'a Palette,
    /// In points.
    pub size: [f32; 2],
    /// A sentence above the chart; may be empty.
    pub headline: &'a str,
}

pub fn write(picture: &Picture) -> String {
    const HEADLINE_SIZE: f32 = 15.0;
    const LINE_HEIGHT: f32 = 1.35 * HEADLINE_SIZE;

    let Picture { chart, bounds, palette, size: [width, height], headline } = *picture;
    let whole = Area::between([0.0, 0.0], [width, height]);
    let margin = if headline.is_empty() { 2.0 } else { 2.0 * size::PADDING };
    let mut around = vec![Primitive::Rectangle { area: whole, colour: palette.canvas }];
    let mut top = margin;
    for line in draw::wrapped(headline, HEADLINE_SIZE, (width - 2.0 * margin) / 1.04) {
        let text = Text::new(line, [margin, top + LINE_HEIGHT / 3.0], Anchor::Start, HEADLINE_SIZE, palette.text);
        around.push(Text { bold: true, ..text }.into());
        top += LINE_HEIGHT;
    }
    let outer = Area::between([margin, top + margin / 4.0], [width - margin, height - margin / 2.0]);
    let Frame { plot, primitives } = Frame::new(chart, bounds, outer, Detail::Full, 0.0, palette);
    around.extend(primitives);
    let marks = draw::marks(&Projection { chart, bounds, area: plot }, palette);

    let elements =
        |primitives: &[Primitive]| primitives.iter().map(|primitive| element(primitive) + "\n").collect::<String>();
    let (title, clip) = (escaped(&chart.title), placed(plot));
    // Charts in one HTML page share their ids, so the id of a clip stands for its shape.
    let mut hasher = DefaultHasher::new();
    clip.hash(&mut hasher);
    let id = format!("plot-{:x}", hasher.finish());
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" role=\"img\" \
         font-family=\"Inter, 'Helvetica Neue', Arial, sans-serif\" stroke-linejoin=\"round\">\n<title>{title}</title>\n\
         <clipPath id=\"{id}\"><rect {clip}/></clipPath>\n{}<g clip-path=\"url(#{id})\">\n{}</g>\n</svg>\n",
        elements(&around),
        elements(&marks),
    )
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
