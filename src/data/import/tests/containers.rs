//! Archives, the older and the open workbook, and formats that are refused by name.

use std::io::{Cursor, Write};

use flate2::Compression;
use flate2::write::GzEncoder;

use super::workbooks::{PRICES, packed, parts};
use super::*;

pub fn gzip(bytes: impl AsRef<[u8]>) -> Vec<u8> {
    let mut packer = GzEncoder::new(Vec::new(), Compression::fast());
    packer.write_all(bytes.as_ref()).unwrap();
    packer.finish().unwrap()
}

pub fn zip(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in files {
        let options = zip::write::SimpleFileOptions::default().compression_method(zip::CompressionMethod::Deflated);
        archive.start_file(*name, options).unwrap();
        archive.write_all(content).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// The content of an ods workbook. Cells are written as for [`parts`], and one that starts with < is XML.
pub fn ods_content(rows: &str) -> String {
    let cell = |cell: &str| {
        let typed = |kind: &str, key: &str, value: &str| {
            format!(r#"<table:table-cell office:value-type="{kind}" office:{key}="{value}"/>"#)
        };
        match cell.split_at_checked(1) {
            Some(("<", _)) => cell.to_owned(),
            Some(("%", fraction)) => typed("percentage", "value", fraction),
            Some(("@", serial)) => {
                let day = jiff::civil::date(1899, 12, 30) + jiff::Span::new().days(serial.parse::<i64>().unwrap());
                typed("date", "date-value", &day.to_string())
            }
            _ if cell.parse::<f64>().is_ok() => typed("float", "value", cell),
            _ => format!("<table:table-cell><text:p>{cell}</text:p></table:table-cell>"),
        }
    };
    let row =
        |row: &str| format!("<table:table-row>{}</table:table-row>", row.split('|').map(cell).collect::<String>());
    let rows: String = rows.lines().map(row).collect();
    format!(r#"<office:spreadsheet><table:table table:name="One">{rows}</table:table></office:spreadsheet>"#)
}

pub fn ods(content: impl AsRef<[u8]>) -> Vec<u8> {
    packed(&[
        ("mimetype".into(), &b"application/vnd.oasis.opendocument.spreadsheet"[..]),
        ("content.xml".into(), content.as_ref()),
    ])
}

/// The records of an xls workbook with one sheet. Cells are written as for [`parts`].
pub fn xls_records(rows: &str) -> Vec<u8> {
    let words = |words: &[u16]| words.iter().flat_map(|word| word.to_le_bytes()).collect::<Vec<u8>>();
    let record = |kind: u16, body: &[u8]| [&words(&[kind, body.len() as u16]), body].concat();
    let start = |part: u16| record(0x0809, &words(&[0x0600, part, 0, 0, 0, 0, 0, 0]));
    // The styles are general, a date and percent.
    let styles = [0, 14, 10].map(|format| record(0x00E0, &words(&[0, format, 0, 0, 0, 0, 0, 0, 0, 0]))).concat();
    let globals = |sheet_at: u16| {
        let sheet = record(0x0085, &[&words(&[sheet_at, 0, 0])[..], b"\x03\0One"].concat());
        [start(5), styles.clone(), sheet, record(0x000A, &[])].concat()
    };
    let mut stream = [globals(globals(0).len() as u16), start(0x10)].concat();
    for (row, cells) in (0..).zip(rows.lines()) {
        for (column, cell) in (0..).zip(cells.split('|')).filter(|(_, cell)| !cell.is_empty()) {
            let style = ["@", "%"].iter().position(|mark| cell.starts_with(mark)).map_or(0, |place| place as u16 + 1);
            let (place, letters) = (words(&[row, column, style]), cell.encode_utf16().collect::<Vec<_>>());
            stream.extend(match cell.trim_start_matches(['@', '%']).parse::<f64>() {
                Ok(number) => record(0x0203, &[&place[..], &number.to_le_bytes()].concat()),
                Err(_) => record(0x0204, &[place, words(&[letters.len() as u16]), vec![1], words(&letters)].concat()),
            });
        }
    }
    [stream, record(0x000A, &[])].concat()
}

pub fn xls(records: &[u8]) -> Vec<u8> {
    let mut file = cfb::CompoundFile::create_with_version(cfb::Version::V3, Cursor::new(Vec::new())).unwrap();
    file.create_stream("Workbook").unwrap().write_all(records).unwrap();
    file.into_inner().into_inner()
}

fn workbooks(rows: &str) -> [Vec<u8>; 3] {
    [packed(&parts(&[("One", rows)])), xls(&xls_records(rows)), ods(ods_content(rows))]
}

#[test]
fn every_container_gives_the_same_data() {
    for file in workbooks(PRICES).into_iter().chain([CLEAN.into()]) {
        assert_reads_as(&file, CLEAN);
        assert_reads_as(gzip(&file), CLEAN);
        assert_reads_as(
            zip(&[("__MACOSX/._a.csv", b"\0\x05"), ("folder/a.dat", &file), ("licence.pdf", b"%PDF-1")]),
            CLEAN,
        );
    }
    assert_reads_as([gzip(&CLEAN[..30]), gzip(&CLEAN[30..])].concat(), CLEAN);
}

#[test]
fn the_tables_of_an_archive_are_joined_unless_one_is_chosen() {
    let [gold, oil] = [walk(5, 1), walk(5, 2)];
    let files = [table("date,Close", &[&gold]), table("date,Close", &[&oil]), "Prices from a test.".into()];
    let archive = |second: &str| {
        zip(&[("Gold.csv", files[0].as_bytes()), ("Oil.csv", second.as_bytes()), ("About.txt", files[2].as_bytes())])
    };
    assert_reads_as(archive(&files[1]), &table("date,Gold,Oil", &[&gold, &oil]));
    assert_noted(&opened(archive(&files[1])), "“About.txt”");
    let chosen = read_with(archive(&files[1]), |options| options.sheet = Some("oil.csv".into())).unwrap();
    assert_eq!(written(&chosen), table("date,Oil", &[&oil]));
    assert_refused(archive("date,A\n01/02/2020,1.5\n01/03/2020,1.6\n"), &["Oil.csv", "‹DateOrder", "‹Sheet›"]);
}

#[test]
fn cells_shown_in_percent_are_not_divided_again() {
    // These are so large that, as plain numbers under such a header, they would be taken for percent.
    for book in workbooks("date|A %\n@43860|%0.123\n@43861|%-0.4\n@43864|%1.05\n@43865|%-0.0007") {
        assert_eq!(returns_of(&opened(book)).column(0), [0.123, -0.4, 1.05, -0.0007]);
    }
}

#[test]
fn an_open_workbook_has_merged_repeated_and_faulty_cells() {
    let merged = |name: &str| {
        format!(
            r#"<table:table-cell table:number-rows-spanned="3"><text:p>{name}</text:p><office:annotation><text:p>x</text:p></office:annotation></table:table-cell>"#
        )
    };
    let (covered, padding) =
        ("<table:covered-table-cell/>", r#"<table:table-cell table:number-columns-repeated="16000"/>"#);
    let rows = format!(
        "name|date|value|{padding}\n{}|@43860|1578.25\n{covered}|@43861|1584.2\n{covered}|@43864|1574.75\n\
         {}|@43860|58.29\n{covered}|@43861|58.16\n{covered}|@43864|54.45",
        merged("Gold"),
        merged("O&amp;G")
    );
    assert_reads_as(ods(ods_content(&rows)), &CLEAN.replace("Oil", "O&G"));
    let error = r#"<table:table-cell office:value-type="float" office:value="0" calcext:value-type="error"/>"#;
    assert!(opened(ods(ods_content(&PRICES.replace("58.16", error)))).series()[1].values.0[1].is_nan());
}

#[test]
fn the_limit_on_size_holds_while_unpacking() {
    let is_over =
        |bytes: Vec<u8>| matches!(read_with(bytes, |_| {}), Err(Error::Limit(message)) if message.contains("256 MB"));
    let piece = gzip(vec![b'1'; 1 << 20]);
    assert!(is_over(piece.repeat(257)));
    // Each is within the limit, but not both.
    assert!(is_over(zip(&[("a.gz", &piece.repeat(129)), ("b.gz", &piece.repeat(129))])));
    let cell = r#"<table:table-cell office:value="1" table:number-columns-repeated="16000"/>"#;
    assert!(is_over(ods(
        ods_content(cell).replace("<table:table-row>", r#"<table:table-row table:number-rows-repeated="900000">"#)
    )));
    assert_refused(gzip(gzip(gzip(gzip(CLEAN)))), &["too many times"]);
}

#[test]
fn other_formats_are_refused_by_name() {
    let formats: [(&[u8], &str); 6] = [
        (b"PAR1\x15\x04\x15", "Parquet"),
        (b"%PDF-1.7\n1,2\n3,4", "PDF"),
        (b"7z\xBC\xAF\x27\x1C", "7z"),
        (b"[{\"a\": 1.5,\n\"b\": 2.5}]", "JSON"),
        (b"\n<!DOCTYPE html><p>1,2</p>", "web page"),
        (&packed(&[("[Content_Types].xml".into(), ""), ("xl/workbook.bin".into(), "")]), "xlsb"),
    ];
    for (bytes, name) in formats {
        assert_refused(bytes, &[name]);
        assert_refused(zip(&[("inside", bytes)]), &[name]);
    }
}
