//! Slides as a PowerPoint file: editable text, pictures and speaker's notes.

mod parts;
mod shapes;

use std::io::{Cursor, Write};

use zip::write::SimpleFileOptions;

use self::parts::{Package, Relation};
pub use self::shapes::{BODY, Item, Paragraph};
use crate::{Error, Result};

pub struct Slide {
    pub title: String,
    pub items: Vec<Item>,
    pub note: String,
}

pub fn write(slides: &[Slide]) -> Result<Vec<u8>> {
    let mut package = Package::with_masters(slides.len());
    for (number, slide) in (1..).zip(slides) {
        let mut relations = vec![
            Relation::new("slideLayout", "../slideLayouts/slideLayout1.xml"),
            Relation::new("notesSlide", format!("../notesSlides/notesSlide{number}.xml")),
        ];
        let mut tree = shapes::title(&slide.title);
        for (id, item) in (3..).zip(&slide.items) {
            if let Item::Picture { png, .. } = item {
                package.add_picture(format!("ppt/media/slide{number}-{id}.png"), png.clone());
                relations.push(Relation::new("image", format!("../media/slide{number}-{id}.png")));
            }
            tree += &item.xml(id, relations.len());
        }
        package.add("slide", &format!("slides/slide{number}"), parts::sheet("sld", &tree, ""), &relations);
        let relations = [
            Relation::new("notesMaster", "../notesMasters/notesMaster1.xml"),
            Relation::new("slide", format!("../slides/slide{number}.xml")),
        ];
        let notes = parts::sheet("notes", &shapes::notes(&slide.note), "");
        package.add("notesSlide", &format!("notesSlides/notesSlide{number}"), notes, &relations);
    }
    zipped(package.into_files()).map_err(|error| Error::Internal(error.to_string()))
}

fn zipped(files: Vec<(String, Vec<u8>)>) -> zip::result::ZipResult<Vec<u8>> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    // The pictures are compressed already, and the rest is small.
    let stored = SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
    for (name, bytes) in files {
        archive.start_file(name, stored)?;
        archive.write_all(&bytes)?;
    }
    Ok(archive.finish()?.into_inner())
}
