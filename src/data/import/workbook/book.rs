//! Which kind of workbook a file is, and which of its sheets to read.

use calamine::{SheetType, SheetVisible};

use super::ods;
use super::sheet::Sheet;
use super::xls::Xls;
use super::xlsx::Xlsx;
use crate::data::import::container::{self, has_part};
use crate::data::import::fault::refusal;
use crate::data::import::foreign::unreadable;
use crate::setting::Setting;
use crate::words::{listed, quoted};
use crate::{Progress, Result};

/// A sheet with fewer rows of numbers than this is a cover or a page of notes.
const FEWEST_ROWS: usize = 3;

pub enum Workbook<'a> {
    Xlsx(Box<Xlsx<'a>>),
    Xls(Box<Xls<'a>>),
    /// All its sheets are one part, and are read at once.
    Ods(Vec<Sheet>),
}

impl<'a> Workbook<'a> {
    /// `None` if the bytes are not a workbook at all.
    pub fn open(bytes: &'a [u8], progress: &Progress) -> Result<Option<Self>> {
        if bytes.starts_with(b"\xD0\xCF\x11\xE0") {
            return Ok(Some(Self::Xls(Box::new(Xls::open(bytes)?))));
        }
        let Some(mut archive) = container::archive(bytes)? else { return Ok(None) };
        let others = [
            ("xl/workbook.bin", "a binary xlsb workbook"),
            ("Index/Document.iwa", "a Numbers document"),
            ("word/document.xml", "a Word document"),
            ("ppt/presentation.xml", "a PowerPoint file"),
        ];
        if let Some((_, format)) = others.iter().find(|(part, _)| has_part(&archive, part)) {
            return Err(unreadable(format));
        }
        container::require_unpacked_size(&mut archive, progress)?;
        Ok(Some(if has_part(&archive, ods::CONTENT) {
            Self::Ods(ods::sheets(&mut archive, progress)?)
        } else {
            Self::Xlsx(Box::new(Xlsx::open(bytes)?))
        }))
    }

    /// The names of the sheets that hold cells, hidden ones last.
    pub fn sheets(&self) -> Vec<String> {
        let all = match self {
            Self::Xlsx(book) => book.sheets(),
            Self::Xls(book) => book.sheets(),
            Self::Ods(sheets) => return sheets.iter().map(|sheet| sheet.name.clone()).collect(),
        };
        let mut sheets: Vec<_> = all.iter().filter(|sheet| sheet.typ == SheetType::WorkSheet).collect();
        sheets.sort_by_key(|sheet| sheet.visible != SheetVisible::Visible);
        sheets.into_iter().map(|sheet| sheet.name.clone()).collect()
    }

    /// The sheet of this name or number, or else the first with a table of numbers.
    pub fn sheet(mut self, wanted: Option<&str>, progress: &Progress) -> Result<Sheet> {
        let names = self.sheets();
        if let Some(wanted) = wanted {
            let numbered = || names.get(wanted.parse::<usize>().ok()?.checked_sub(1)?);
            let name = names.iter().find(|name| name.eq_ignore_ascii_case(wanted)).or_else(numbered);
            let unknown = || {
                refusal(format!("It has no sheet {} {}, only {}.", quoted(wanted), Setting::Sheet, listed(&names, 20)))
            };
            return self.take(name.ok_or_else(unknown)?, progress);
        }
        let mut fullest: Option<(usize, Sheet)> = None;
        for name in &names {
            let sheet = self.take(name, progress)?;
            let rows = sheet.rows_of_numbers().take(FEWEST_ROWS).count();
            if rows == FEWEST_ROWS {
                return Ok(sheet);
            }
            fullest = fullest.filter(|(most, _)| *most >= rows).or(Some((rows, sheet)));
        }
        fullest.map(|(_, sheet)| sheet).ok_or_else(|| refusal("It has no sheet."))
    }

    fn take(&mut self, name: &str, progress: &Progress) -> Result<Sheet> {
        let sheet = match self {
            Self::Xlsx(book) => book.sheet(name, progress)?,
            Self::Xls(book) => book.sheet(name, progress)?,
            Self::Ods(sheets) => {
                let place = sheets.iter().position(|sheet| sheet.name == name);
                place.map(|place| sheets.remove(place)).unwrap_or_default()
            }
        };
        sheet.finished(progress)
    }
}
