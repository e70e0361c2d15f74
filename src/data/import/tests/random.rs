//! Seeded round trips through random forms.

use rand::seq::{IndexedRandom, SliceRandom};

use super::containers::{gzip, ods, ods_content, xls, xls_records, zip};
use super::*;
use crate::stats::random::Generator;

const DATE_FORMATS: &[&str] = &[
    "%Y-%m-%d",
    "%Y/%m/%d",
    "%d.%m.%Y",
    "%d/%m/%Y",
    "%-m/%-d/%Y",
    "%m/%d/%y",
    "%d-%b-%y",
    "%b %-d, %Y",
    "%-d %B %Y",
    "%Y%m%d",
    "%y%m%d",
    "%Y-%m-%dT00:00:00Z",
    "%Y-%m-%d 16:00",
];

/// A random panel of prices, as a clean file and in a random form.
fn twins(random: &mut Generator) -> (String, Vec<u8>) {
    let separator = *[",", ";", "\t", "|", "   "].choose(random).unwrap();
    let format = *DATE_FORMATS.choose(random).unwrap();
    let (mark, group) = *[(".", ""), (".", ","), (",", ""), (",", "."), (".", "'")].choose(random).unwrap();
    let currency = *["", "", "$", "€"].choose(random).unwrap();
    let gap = *["NA", "null", ".", "#N/A", if separator == "   " { "-" } else { "" }].choose(random).unwrap();
    let (quotes_all, date_last) = (random.random_bool(0.2), random.random_bool(0.2));
    let line = |mut cells: Vec<String>| {
        cells.rotate_left(usize::from(date_last));
        let quote =
            |cell: &String| if quotes_all || cell.contains(separator) { format!("\"{cell}\"") } else { cell.clone() };
        cells.iter().map(quote).collect::<Vec<_>>().join(separator)
    };

    let names = &["Zürich Re", "Gold", "S&P 500", "Öl", "B2"][..random.random_range(2..=5)];
    let mut cents: Vec<i64> = names.iter().map(|_| random.random_range(20_000..900_000)).collect();
    let mut day = date(random.random_range(1960..2040), random.random_range(1..=12), 1);
    let (mut clean, mut rows) = (format!("date,{}\n", names.join(",")), Vec::new());
    for row in 0..random.random_range(45..90) {
        day += if row % 5 == 4 { 3.days() } else { 1.day() };
        let mut cells = vec![day.strftime(format).to_string()];
        clean += &day.to_string();
        for (series, price) in cents.iter_mut().enumerate() {
            *price += random.random_range(1..200) * if random.random() { 1 } else { -1 };
            let is_gap = series == 1 && row % 10 == 3;
            let whole = *price / 100;
            let whole =
                if whole < 1000 { whole.to_string() } else { format!("{}{group}{:03}", whole / 1000, whole % 1000) };
            cells.push(if is_gap { gap.into() } else { format!("{currency}{whole}{mark}{:02}", *price % 100) });
            clean += &format!(",{}", if is_gap { f64::NAN } else { *price as f64 / 100.0 });
        }
        clean.push('\n');
        rows.push(cells);
    }
    match random.random_range(0..3) {
        0 => rows.reverse(),
        1 if !format.contains("%y") => rows.shuffle(random),
        _ => {}
    }
    rows.insert(0, ["Date"].iter().chain(names).map(|&name| name.to_owned()).collect());
    if !date_last && separator != "   " && !format.contains("%y%") && random.random_bool(0.2) {
        rows = (0..=names.len()).map(|column| rows.iter().map(|row| row[column].clone()).collect()).collect();
    } else if random.random_bool(0.1) {
        rows.push(rows[rows.len() - 1].clone());
    }
    let rows: Vec<String> = rows.into_iter().map(line).collect();
    let title = *["", "Closing prices\n\n", "Prices, as of 2024\nSource: a test\n"].choose(random).unwrap();
    let footer = *["", "\n", "\n\nAll rights reserved, 2024\n"].choose(random).unwrap();
    let text =
        format!("{title}{}{footer}", rows.join("\n")).replace('\n', ["\n", "\r\n", "\r"].choose(random).unwrap());
    let bytes = match random.random_range(0..4) {
        0 => utf16(&text, u16::to_le_bytes),
        1 => utf16(&format!("\u{FEFF}{text}"), u16::to_be_bytes),
        _ => text.into_bytes(),
    };
    (clean, wrapped(bytes, random))
}

/// The file as it is, or now and then packed.
fn wrapped(bytes: Vec<u8>, random: &mut Generator) -> Vec<u8> {
    match random.random_range(0..8) {
        0 => gzip(bytes),
        1 => zip(&[("prices.csv", &bytes)]),
        _ => bytes,
    }
}

#[test]
fn random_panels_in_random_workbooks_read_back_exactly() {
    for case in 0..150 {
        let random = &mut stream(8, case);
        let (rows, is_percent) = (random.random_range(12..40), random.random());
        let column =
            |place| if is_percent { changes(&walk(rows + 1, 3 * case + place)) } else { walk(rows, 3 * case + place) };
        let columns = [column(0), column(1)];
        let mut cells = vec![vec!["date".to_owned(), "Öl".into(), "B 2".into()]];
        for (row, day) in weekdays(rows).into_iter().enumerate() {
            let values = columns.iter().map(|column| format!("{}{}", if is_percent { "%" } else { "" }, column[row]));
            cells.push([format!("@{}", (day - date(1899, 12, 30)).get_days())].into_iter().chain(values).collect());
        }
        if rows < 25 && random.random() {
            cells = (0..3).map(|column| cells.iter().map(|row| row[column].clone()).collect()).collect();
        }
        let sheet = cells.iter().map(|row| row.join("|")).collect::<Vec<_>>().join("\n");
        let book = match case % 3 {
            0 => workbooks::packed(&workbooks::parts(&[("One", &sheet)])),
            1 => xls(&xls_records(&sheet)),
            _ => ods(ods_content(&sheet)),
        };
        assert_reads_as(wrapped(book, random), &table("date,Öl,B 2", &[&columns[0], &columns[1]]));
    }
}

#[test]
fn random_panels_in_random_forms_read_back_exactly() {
    for case in 0..600 {
        let (clean, bytes) = twins(&mut stream(3, case));
        assert_reads_as(bytes, &clean);
    }
}

#[test]
fn the_short_cut_for_plain_numbers_rounds_like_the_standard_library() {
    let random = &mut stream(7, 0);
    for _ in 0..100_000 {
        let value = random.random_range(-1.0..1.0) * 10_f64.powi(random.random_range(-3..14));
        let text = format!("{value:.*}", random.random_range(0..17));
        assert_eq!(number::parse(&text, DecimalMark::Point), text.parse().ok(), "{text}");
        assert_eq!(number::parse(&text.replace('.', ","), DecimalMark::Comma), text.parse().ok(), "{text}");
    }
}
