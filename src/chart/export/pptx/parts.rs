//! The parts that every presentation needs, and the lists that tie them together (ECMA-376).

use super::shapes::{self, hexadecimal};
use crate::chart::Ink;
use crate::chart::theme::LIGHT;

const DECLARATION: &str = "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"yes\"?>\n";
const SCHEMAS: &str = "http://schemas.openxmlformats.org";
const COLOUR_MAP: &str = r#"<p:clrMap bg1="lt1" tx1="dk1" bg2="lt2" tx2="dk2" accent1="accent1" accent2="accent2" accent3="accent3" accent4="accent4" accent5="accent5" accent6="accent6" hlink="hlink" folHlink="folHlink"/>"#;

/// A reference from one part to another. Its number is its place in the part's list, from 1.
pub struct Relation {
    kind: &'static str,
    target: String,
}

impl Relation {
    pub fn new(kind: &'static str, target: impl Into<String>) -> Self {
        Self { kind, target: target.into() }
    }
}

#[derive(Default)]
pub struct Package {
    files: Vec<(String, Vec<u8>)>,
    content_types: String,
}

impl Package {
    /// All but the slides and their notes.
    pub fn with_masters(slides: usize) -> Self {
        let mut package = Self::default();
        package.relate("_rels/.rels".into(), &[Relation::new("officeDocument", "ppt/presentation.xml")]);
        let mut relations = vec![
            Relation::new("slideMaster", "slideMasters/slideMaster1.xml"),
            Relation::new("notesMaster", "notesMasters/notesMaster1.xml"),
            Relation::new("theme", "theme/theme1.xml"),
        ];
        let mut list = String::new();
        for number in 1..=slides {
            relations.push(Relation::new("slide", format!("slides/slide{number}.xml")));
            list += &format!(r#"<p:sldId id="{}" r:id="rId{}"/>"#, 255 + number, relations.len());
        }
        let presentation = format!(
            r#"<p:presentation {}><p:sldMasterIdLst><p:sldMasterId id="2147483648" r:id="rId1"/></p:sldMasterIdLst><p:notesMasterIdLst><p:notesMasterId r:id="rId2"/></p:notesMasterIdLst><p:sldIdLst>{list}</p:sldIdLst><p:sldSz cx="12192000" cy="6858000"/><p:notesSz cx="6858000" cy="9144000"/></p:presentation>"#,
            namespaces()
        );
        package.add("presentation.main", "presentation", presentation, &relations);

        let styles = format!(
            r#"{COLOUR_MAP}<p:sldLayoutIdLst><p:sldLayoutId id="2147483649" r:id="rId1"/></p:sldLayoutIdLst><p:txStyles><p:titleStyle><a:lvl1pPr algn="l"><a:defRPr sz="2400" b="1"><a:solidFill><a:schemeClr val="tx1"/></a:solidFill><a:latin typeface="+mj-lt"/></a:defRPr></a:lvl1pPr></p:titleStyle><p:bodyStyle/><p:otherStyle/></p:txStyles>"#
        );
        let theme_at = |number: u8| Relation::new("theme", format!("../theme/theme{number}.xml"));
        let title = shapes::title("Title");
        let relations = [Relation::new("slideLayout", "../slideLayouts/slideLayout1.xml"), theme_at(1)];
        package.add("slideMaster", "slideMasters/slideMaster1", sheet("sldMaster", &title, &styles), &relations);
        let relations = [Relation::new("slideMaster", "../slideMasters/slideMaster1.xml")];
        package.add("slideLayout", "slideLayouts/slideLayout1", sheet("sldLayout", &title, ""), &relations);
        let notes = sheet("notesMaster", &shapes::notes("Notes"), COLOUR_MAP);
        package.add("notesMaster", "notesMasters/notesMaster1", notes, &[theme_at(2)]);
        // PowerPoint wants each master to have a theme of its own.
        for name in ["theme/theme1", "theme/theme2"] {
            package.add("theme", name, theme(), &[]);
        }
        package
    }

    /// Adds `ppt/{name}.xml`.
    pub fn add(&mut self, kind: &str, name: &str, xml: String, relations: &[Relation]) {
        let family = if kind == "theme" { "" } else { "presentationml." };
        let path = format!("ppt/{name}.xml");
        self.content_types += &format!(
            r#"<Override PartName="/{path}" ContentType="application/vnd.openxmlformats-officedocument.{family}{kind}+xml"/>"#
        );
        if let Some((folder, file)) = path.rsplit_once('/').filter(|_| !relations.is_empty()) {
            self.relate(format!("{folder}/_rels/{file}.rels"), relations);
        }
        self.files.push((path, document(&xml)));
    }

    pub fn add_picture(&mut self, path: String, png: Vec<u8>) {
        self.files.push((path, png));
    }

    pub fn into_files(mut self) -> Vec<(String, Vec<u8>)> {
        let types = format!(
            r#"<Types xmlns="{SCHEMAS}/package/2006/content-types"><Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/><Default Extension="xml" ContentType="application/xml"/><Default Extension="png" ContentType="image/png"/>{}</Types>"#,
            self.content_types
        );
        self.files.insert(0, ("[Content_Types].xml".into(), document(&types)));
        self.files
    }

    fn relate(&mut self, path: String, relations: &[Relation]) {
        let entry = |(number, Relation { kind, target }): (usize, &Relation)| {
            format!(
                r#"<Relationship Id="rId{number}" Type="{SCHEMAS}/officeDocument/2006/relationships/{kind}" Target="{target}"/>"#
            )
        };
        let entries: String = (1..).zip(relations).map(entry).collect();
        let xml = format!(r#"<Relationships xmlns="{SCHEMAS}/package/2006/relationships">{entries}</Relationships>"#);
        self.files.push((path, document(&xml)));
    }
}

/// A slide, a page of notes, a layout or a master, by its `element`: its shapes, and what follows them.
pub fn sheet(element: &str, shapes: &str, rest: &str) -> String {
    format!(
        r#"<p:{element} {}><p:cSld><p:spTree><p:nvGrpSpPr><p:cNvPr id="1" name=""/><p:cNvGrpSpPr/><p:nvPr/></p:nvGrpSpPr><p:grpSpPr/>{shapes}</p:spTree></p:cSld>{rest}</p:{element}>"#,
        namespaces()
    )
}

fn document(xml: &str) -> Vec<u8> {
    [DECLARATION, xml].concat().into_bytes()
}

fn namespaces() -> String {
    format!(
        r#"xmlns:a="{SCHEMAS}/drawingml/2006/main" xmlns:r="{SCHEMAS}/officeDocument/2006/relationships" xmlns:p="{SCHEMAS}/presentationml/2006/main""#
    )
}

/// The colours of the charts, so that what the user adds to a slide matches them.
fn theme() -> String {
    let base = [("dk1", LIGHT.text), ("lt1", LIGHT.canvas), ("dk2", LIGHT.weak_text), ("lt2", LIGHT.panel)];
    let inks =
        [Ink::Primary, Ink::Secondary, Ink::Tertiary, Ink::Bear, Ink::Bull, Ink::Muted, Ink::Primary, Ink::Muted];
    let roles = ["accent1", "accent2", "accent3", "accent4", "accent5", "accent6", "hlink", "folHlink"];
    let colours: String = (base.into_iter().chain(roles.into_iter().zip(inks.map(|ink| LIGHT.ink(ink)))))
        .map(|(role, colour)| format!(r#"<a:{role}><a:srgbClr val="{}"/></a:{role}>"#, hexadecimal(colour)))
        .collect();
    let font = r#"<a:latin typeface="Arial"/><a:ea typeface=""/><a:cs typeface=""/>"#;
    let fill = r#"<a:solidFill><a:schemeClr val="phClr"/></a:solidFill>"#;
    // The standard asks for three of each style.
    let [fills, lines, effects] =
        [fill, &format!(r#"<a:ln w="9525">{fill}</a:ln>"#), "<a:effectStyle><a:effectLst/></a:effectStyle>"]
            .map(|style| style.repeat(3));
    format!(
        r#"<a:theme xmlns:a="{SCHEMAS}/drawingml/2006/main" name="comove"><a:themeElements><a:clrScheme name="comove">{colours}</a:clrScheme><a:fontScheme name="comove"><a:majorFont>{font}</a:majorFont><a:minorFont>{font}</a:minorFont></a:fontScheme><a:fmtScheme name="comove"><a:fillStyleLst>{fills}</a:fillStyleLst><a:lnStyleLst>{lines}</a:lnStyleLst><a:effectStyleLst>{effects}</a:effectStyleLst><a:bgFillStyleLst>{fills}</a:bgFillStyleLst></a:fmtScheme></a:themeElements></a:theme>"#
    )
}
