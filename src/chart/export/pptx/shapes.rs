//! What stands on a slide. Places are in points, on a slide of [`SLIDE`] points.

use crate::chart::draw::Area;
use crate::chart::export::escaped;
use crate::chart::export::svg::SLIDE;
use crate::chart::theme::Colour;

/// PowerPoint's wide slide is 12,192,000 of its units across.
const UNITS_A_POINT: f32 = 12_192_000.0 / SLIDE[0];
/// It is 960 typographic points across, and sizes of type are given in hundredths of those.
const TYPE_UNITS_A_POINT: f32 = 96_000.0 / SLIDE[0];

const TITLE: Area = Area { left: 28.0, top: 12.0, right: SLIDE[0] - 28.0, bottom: 62.0 };
/// The room under the title.
pub const BODY: Area = Area { top: TITLE.bottom + 2.0, bottom: SLIDE[1] - 10.0, ..TITLE };

pub enum Item {
    Text {
        area: Area,
        paragraphs: Vec<Paragraph>,
    },
    /// The description is read out to those who cannot see it.
    Picture {
        area: Area,
        png: Vec<u8>,
        description: String,
    },
}

pub struct Paragraph {
    pub text: String,
    pub size: f32,
    pub bold: bool,
    pub colour: Colour,
}

impl Item {
    /// `relation` numbers a picture's file among the slide's relations.
    pub(super) fn xml(&self, id: usize, relation: usize) -> String {
        match self {
            Self::Text { area, paragraphs } => format!(
                r#"<p:sp><p:nvSpPr><p:cNvPr id="{id}" name="Text {id}"/><p:cNvSpPr txBox="1"/><p:nvPr/></p:nvSpPr>{}<p:txBody><a:bodyPr wrap="square" {NO_INSETS}><a:normAutofit/></a:bodyPr>{}</p:txBody></p:sp>"#,
                placed(*area),
                paragraphs.iter().map(Paragraph::xml).collect::<String>(),
            ),
            Self::Picture { area, description, .. } => format!(
                r#"<p:pic><p:nvPicPr><p:cNvPr id="{id}" name="Chart {id}" descr="{}"/><p:cNvPicPr><a:picLocks noChangeAspect="1"/></p:cNvPicPr><p:nvPr/></p:nvPicPr><p:blipFill><a:blip r:embed="rId{relation}"/><a:stretch><a:fillRect/></a:stretch></p:blipFill>{}</p:pic>"#,
                escaped(description),
                placed(*area),
            ),
        }
    }
}

impl Paragraph {
    fn xml(&self) -> String {
        let (size, bold) = ((self.size * TYPE_UNITS_A_POINT).round(), u8::from(self.bold));
        let (colour, text) = (hexadecimal(self.colour), escaped(&self.text));
        format!(
            r#"<a:p><a:r><a:rPr sz="{size}" b="{bold}"><a:solidFill><a:srgbClr val="{colour}"/></a:solidFill></a:rPr><a:t>{text}</a:t></a:r></a:p>"#
        )
    }
}

const NO_INSETS: &str = r#"lIns="0" tIns="0" rIns="0" bIns="0""#;

pub(super) fn hexadecimal(Colour { rgb: [red, green, blue], .. }: Colour) -> String {
    format!("{red:02X}{green:02X}{blue:02X}")
}

/// A placeholder, so that the title shows in the outline and follows a template.
pub(super) fn title(text: &str) -> String {
    placeholder(2, "Title", r#"type="title""#, TITLE, Some(text))
}

pub(super) fn notes(text: &str) -> String {
    // The page of notes stands upright, with its slide above them.
    let slide = Area::between([25.0, 45.0], [425.0, 270.0]);
    placeholder(2, "Slide", r#"type="sldImg""#, slide, None)
        + &placeholder(3, "Notes", r#"type="body" idx="1""#, Area { top: 290.0, bottom: 560.0, ..slide }, Some(text))
}

fn placeholder(id: usize, name: &str, kind: &str, area: Area, text: Option<&str>) -> String {
    let body = text.map(|text| {
        let anchor = if area == TITLE { "b" } else { "t" };
        let line = |line: &str| format!("<a:p><a:r><a:t>{}</a:t></a:r></a:p>", escaped(line.trim_end()));
        let lines: String = text.split('\n').map(line).collect();
        format!(r#"<p:txBody><a:bodyPr {NO_INSETS} anchor="{anchor}"><a:normAutofit/></a:bodyPr>{lines}</p:txBody>"#)
    });
    format!(
        r#"<p:sp><p:nvSpPr><p:cNvPr id="{id}" name="{name}"/><p:cNvSpPr><a:spLocks noGrp="1"/></p:cNvSpPr><p:nvPr><p:ph {kind}/></p:nvPr></p:nvSpPr>{}{}</p:sp>"#,
        placed(area),
        body.unwrap_or_default(),
    )
}

fn placed(area: Area) -> String {
    let [x, y, width, height] =
        [area.left, area.top, area.width(), area.height()].map(|points| (points * UNITS_A_POINT).round() as i64);
    format!(
        r#"<p:spPr><a:xfrm><a:off x="{x}" y="{y}"/><a:ext cx="{width}" cy="{height}"/></a:xfrm><a:prstGeom prst="rect"><a:avLst/></a:prstGeom></p:spPr>"#
    )
}
