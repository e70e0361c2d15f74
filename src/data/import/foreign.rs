//! Formats that comove does not read, known by how they start so that the refusal can name them.

use super::fault::refusal;
use crate::{Error, Result};

const SAVE: &str = "Save the table as CSV or xlsx.";
const UNPACK: &str = "Unpack it first, or pack it as zip or gzip.";

/// Where the mark stands, the mark, the format and the way out.
const FORMATS: &[(usize, &[u8], &str, &str)] = &[
    (0, b"PAR1\x15", "a Parquet file", SAVE),
    (0, b"ARROW1", "an Arrow or Feather file", SAVE),
    (0, b"FEA1\0", "a Feather file", SAVE),
    (0, b"ORC\x08", "an ORC file", SAVE),
    (0, b"Obj\x01", "an Avro file", SAVE),
    (0, b"\x89HDF", "an HDF5 file", SAVE),
    (0, b"SQLite format 3\0", "an SQLite database", SAVE),
    (4, b"Standard Jet DB", "an Access database", SAVE),
    (4, b"Standard ACE DB", "an Access database", SAVE),
    (0, b"<stata_dta>", "a Stata file", SAVE),
    (12, b"\xC2\xEA\x81\x60", "a SAS file", SAVE),
    (0, b"$FL2", "an SPSS file", SAVE),
    (0, b"RDX2\n", "an R data file", SAVE),
    (0, b"RDX3\n", "an R data file", SAVE),
    (0, b"X\n\0\0\0", "an R data file", SAVE),
    (0, b"MATLAB 5.0 MAT", "a MATLAB file", SAVE),
    (0, b"MATLAB 7.3 MAT", "a MATLAB file", SAVE),
    (0, b"\x93NUMPY", "a NumPy file", SAVE),
    (0, b"\x80\x04\x95", "a Python pickle", SAVE),
    (0, b"\x80\x05\x95", "a Python pickle", SAVE),
    (0, b"%PDF-", "a PDF document", "Copy the table into a spreadsheet, and save that."),
    (0, b"\x89PNG", "a PNG picture", SAVE),
    (0, b"\xFF\xD8\xFF", "a JPEG picture", SAVE),
    (0, b"7z\xBC\xAF", "a 7z archive", UNPACK),
    (0, b"Rar!\x1A", "a RAR archive", UNPACK),
    (4, b"1AY&SY", "a bzip2 archive", UNPACK),
    (0, b"\xFD7zXZ", "an xz archive", UNPACK),
    (0, b"\x28\xB5\x2F\xFD", "a zstd archive", UNPACK),
    (257, b"ustar", "a tar archive", UNPACK),
];

pub fn unreadable(format: &str) -> Error {
    refusal(format!("It is {format}, which comove does not read. {SAVE}"))
}

pub fn require_no_binary_format(bytes: &[u8]) -> Result<()> {
    match FORMATS.iter().find(|(at, mark, ..)| bytes.get(*at..).is_some_and(|rest| rest.starts_with(mark))) {
        Some((.., format, advice)) => Err(refusal(format!("It is {format}, which comove does not read. {advice}"))),
        None => Ok(()),
    }
}

/// Web pages and JSON hold commas and numbers, so parts of them could pass for a table.
pub fn require_no_markup(text: &str) -> Result<()> {
    let start: String = text.chars().take(200).filter(|sign| !sign.is_whitespace()).take(16).collect();
    let starts = |marks: &[&str]| marks.iter().any(|mark| start.to_lowercase().starts_with(mark));
    if starts(&["<!doctypehtml", "<html", "<table", "<head", "<meta", "<style", "<div"]) {
        return Err(refusal(
            "It is a web page (HTML), whatever its name says. If a download failed, try it again; if the page has a \
             table, open it in a spreadsheet and save it as xlsx.",
        ));
    }
    match () {
        () if starts(&["<?xml"]) => Err(unreadable("an XML file")),
        () if starts(&["{\"", "[{", "[["]) => Err(unreadable("a JSON file")),
        () => Ok(()),
    }
}
