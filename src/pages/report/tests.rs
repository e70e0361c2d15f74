use super::{Report, html};
use crate::Progress;
use crate::chart::export::tests::{MARKUP, fields, pictured};
use crate::chart::export::{csv, svg};
use crate::copula::Copula;
use crate::data::{Panel, Stamp};
use crate::pages::with_panel;
use crate::session::Settings;

const FORMULA: &str = "=1+1";

fn report(rows: usize) -> Report {
    let names = [MARKUP, FORMULA, "\"C\"\u{1}"].map(str::to_owned).into();
    let columns = Copula::clayton(3, 1.0).unwrap().sample(rows, 3).into_iter();
    let returns = columns.map(|column| column.into_iter().map(|u| (u - 0.5) / 20.0).collect()).collect();
    let panel = Panel::new((1..=rows as u32).map(Stamp::row).collect(), names, returns).unwrap();
    let mut settings = Settings::default();
    settings.var.draws = 1_000;
    with_panel(&panel, &settings, |context| Report::compute("<i>Title", context)).unwrap()
}

#[test]
fn hostile_names_stay_text_in_every_export() {
    let report = report(420);
    let page = html::write(&report);
    assert!(page.contains("&lt;b&gt;A&amp;B") && !page.contains("<b>") && !page.contains("<i>"));

    let mut sheets = Vec::new();
    for figure in report.sections.iter().map(|section| section.outcome.as_ref().unwrap()) {
        for chart in figure.charts() {
            let drawing = pictured(&[chart], svg::write);
            assert!(
                drawing.contains("&lt;b&gt;A&amp;B") && !drawing.contains("<b>") && !drawing.contains("NaN"),
                "{}",
                chart.title
            );
            resvg::usvg::Tree::from_str(&drawing, &Default::default(), &Default::default()).unwrap();
            sheets.push(csv::of_chart(chart, csv::Dialect::of_file(false)).unwrap());
        }
        sheets.extend(figure.tables().map(|table| {
            csv::of_table(table, 0..table.rows.count(), csv::Dialect::of_file(false), &Progress::default()).unwrap()
        }));
    }
    let all: Vec<String> = sheets.iter().flat_map(|sheet| fields(sheet)).flatten().collect();
    assert!(all.iter().any(|field| field == "'=1+1"));
    assert!(all.iter().all(|field| !field.starts_with('=')));
}

#[test]
fn the_report_stands_alone_and_names_what_the_data_is_too_short_for() {
    let page = html::write(&report(120));
    assert!(page.matches("<svg").count() >= 6 && page.contains("Seed 1."));
    let short = html::write(&report(15));
    assert!(short.contains("Not available.") && short.contains("rows, and the data has 15.") && !short.contains('‹'));
    let outside = page.replace("xmlns=\"http://www.w3.org/2000/svg\"", "").replace("url(#", "").replace("href=\"#", "");
    for reference in ["http", "url(", "src=", "href=", "@import", "<script"] {
        assert!(!outside.contains(reference), "{reference}");
    }
}
