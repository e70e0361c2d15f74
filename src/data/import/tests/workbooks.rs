//! Workbooks, built here from their XML.

use std::io::{Cursor, Write};

use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

use super::*;

const RELATIONS: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
pub const PRICES: &str = "Prices\n\ndate|Gold|Oil\n@43860|1578.25|58.29\n@43861|1584.2|58.16\n@43864|1574.75|54.45";

/// Cells are parted by bars. One that starts with @ is a serial formatted as a date, one with % is shown in percent,
/// one with = is a formula without a value, and one with ' is text.
pub fn parts(sheets: &[(&str, &str)]) -> Vec<(String, String)> {
    let (mut parts, mut listed, mut related) = (Vec::new(), String::new(), String::new());
    for (number, (name, rows)) in (1..).zip(sheets) {
        listed += &format!(r#"<sheet name="{name}" sheetId="{number}" r:id="s{number}"/>"#);
        related += &format!(
            r#"<Relationship Id="s{number}" Type="{RELATIONS}/worksheet" Target="worksheets/s{number}.xml"/>"#
        );
        let row = |(row, cells): (u32, &str)| {
            let cells = ('A'..).zip(cells.split('|')).map(|(column, cell)| match cell.strip_prefix('@') {
                Some(serial) => format!(r#"<c r="{column}{row}" s="1"><v>{serial}</v></c>"#),
                None if cell.starts_with('%') => format!(r#"<c r="{column}{row}" s="2"><v>{}</v></c>"#, &cell[1..]),
                None if cell.starts_with('=') => format!(r#"<c r="{column}{row}"><f>{}</f><v/></c>"#, &cell[1..]),
                None if cell.parse::<f64>().is_ok() => format!(r#"<c r="{column}{row}"><v>{cell}</v></c>"#),
                None => format!(
                    r#"<c r="{column}{row}" t="inlineStr"><is><t>{}</t></is></c>"#,
                    cell.trim_start_matches('\'')
                ),
            });
            format!(r#"<row r="{row}">{}</row>"#, cells.collect::<String>())
        };
        let rows: String = (1..).zip(rows.lines()).map(row).collect();
        parts.push((
            format!("xl/worksheets/s{number}.xml"),
            format!("<worksheet><sheetData>{rows}</sheetData></worksheet>"),
        ));
    }
    let root = format!(r#"<Relationship Id="w" Type="{RELATIONS}/officeDocument" Target="xl/workbook.xml"/>"#);
    let styles =
        r#"<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="10"/></cellXfs></styleSheet>"#;
    parts.extend([
        ("_rels/.rels".into(), format!("<Relationships>{root}</Relationships>")),
        ("xl/workbook.xml".into(), format!(r#"<workbook xmlns:r="{RELATIONS}"><sheets>{listed}</sheets></workbook>"#)),
        ("xl/_rels/workbook.xml.rels".into(), format!("<Relationships>{related}</Relationships>")),
        ("xl/styles.xml".into(), styles.into()),
    ]);
    parts
}

pub fn packed(parts: &[(String, impl AsRef<[u8]>)]) -> Vec<u8> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in parts {
        archive.start_file(name, SimpleFileOptions::default().compression_method(CompressionMethod::Stored)).unwrap();
        archive.write_all(content.as_ref()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

#[test]
fn the_first_sheet_with_a_table_is_read_unless_another_is_chosen() {
    let book =
        packed(&parts(&[("Cover", "Made in|2020"), ("Daily", PRICES), ("Other", &PRICES.replace("Oil", "Gas"))]));
    assert_reads_as(&book, CLEAN);
    assert_noted(&opened(&book), "2 other sheets");
    for sheet in ["other", "3"] {
        let dataset = read_with(&book, |options| options.sheet = Some(sheet.into())).unwrap();
        assert_eq!(written(&dataset), CLEAN.replace("Oil", "Gas"));
    }
    let unknown = read_with(&book, |options| options.sheet = Some("Weekly".into())).unwrap_err();
    assert!(unknown.to_string().contains("“Daily”"), "{unknown}");
}

#[test]
fn numbers_stored_as_text_do_not_change_those_stored_as_numbers() {
    let sheet = PRICES.replace("58.16", "'58,16").replace("58.29", "1.234").replace('@', "");
    assert_reads_as(packed(&parts(&[("Mixed", &sheet)])), &CLEAN.replace("58.29", "1.234"));
}

#[test]
fn a_workbook_that_unpacks_past_the_limit_is_refused() {
    let mut book = packed(&parts(&[("Daily", PRICES)]));
    // The unpacked size stands 24 bytes into an entry of the archive's directory.
    let entry = book.windows(4).position(|bytes| bytes == b"PK\x01\x02").unwrap();
    book[entry + 24..entry + 28].copy_from_slice(&(300_u32 << 20).to_le_bytes());
    assert_refused(book, &["256 MB"]);
}

/// A workbook of one sheet, with one change in its XML.
fn edited(rows: &str, old: &str, new: &str) -> Vec<u8> {
    packed(&parts(&[("One", rows)]).into_iter().map(|(name, xml)| (name, xml.replace(old, new))).collect::<Vec<_>>())
}

#[test]
fn a_merged_name_holds_for_all_its_cells_and_a_merged_title_stays_one() {
    let rows = "Prices\nname|date|value\nGold|@43860|1578.25\n|@43861|1584.2\n|@43864|1574.75\nOil|@43860|58.29\n|@43861|58.16\n|@43864|54.45";
    let regions = r#"</sheetData><mergeCells><mergeCell ref="A1:C1"/><mergeCell ref="A3:A5"/><mergeCell ref="A6:A8"/></mergeCells>"#;
    assert_reads_as(edited(rows, "</sheetData>", regions), CLEAN);
}

#[test]
fn times_are_rounded_and_serials_may_count_from_1904() {
    let stamps = |rows: &str| {
        opened(packed(&parts(&[("One", rows)]))).stamps().iter().map(ToString::to_string).collect::<Vec<_>>()
    };
    assert_eq!(
        stamps("t|A\n@43860.395833|1.5\n@43860.9999999|1.6\n@43861.5|1.7")[..2],
        ["2020-01-30T09:30:00", "2020-01-31"]
    );
    assert_eq!(
        stamps("t|A\n@43860.5000028935|1.5\n@43860.500005787|1.6"),
        ["2020-01-30T12:00:00.25", "2020-01-30T12:00:00.5"]
    );
    let earlier = PRICES.replace("43860", "42398").replace("43861", "42399").replace("43864", "42402");
    for rows in [earlier.replace('@', ""), earlier] {
        assert_reads_as(edited(&rows, "<sheets>", r#"<workbookPr date1904="1"/><sheets>"#), CLEAN);
    }
}

#[test]
fn formulas_without_a_value_are_named_unless_they_are_totals() {
    let computed = PRICES.replace("58.29", "=B4/27").replace("58.16", "=B5/27").replace("54.45", "=B6/27");
    for book in [packed(&parts(&[("One", &computed)])), edited(&computed, "<v/>", "<v>0</v>")] {
        assert_refused(book, &["3 formulas with no stored value", "row 4, column 3"]);
    }
    let totals = opened(packed(&parts(&[("One", &format!("{PRICES}\nTotal|=SUM(B4:B6)|=SUM(C4:C6)"))])));
    assert_eq!(written(&totals), CLEAN);
    assert_noted(&totals, "2 formulas");
}
