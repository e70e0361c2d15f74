use super::{csv, html, svg};
use crate::Progress;
use crate::copula::Copula;
use crate::data::{Panel, Stamp};
use crate::figure::report::Report;
use crate::figure::theme::LIGHT;
use crate::figure::{Axis, Chart, Dash, Ink, Layer, Settings, with_panel};

const MARKUP: &str = "<b>A&B";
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

fn pictured<T>(charts: &[&Chart], write: impl FnOnce(&svg::Picture) -> T) -> T {
    let charts: Vec<svg::Shown> = charts.iter().map(|&chart| svg::Shown::whole(chart.clone().into())).collect();
    write(&svg::Picture { charts: &charts, palette: &LIGHT, size: svg::SLIDE, headline: MARKUP })
}

fn fields(bytes: &[u8]) -> Vec<Vec<String>> {
    let mut reader = ::csv::ReaderBuilder::new().has_headers(false).from_reader(bytes);
    reader.records().map(|record| record.unwrap().iter().map(str::to_owned).collect()).collect()
}

#[test]
fn a_report_on_hundreds_of_series_with_fewer_rows_is_refused_with_the_cause() {
    let names = (0..600).map(|series| format!("S{series}")).collect();
    let returns = Copula::clayton(600, 1.0).unwrap().sample(400, 3);
    let panel = Panel::new((1..=400).map(Stamp::row).collect(), names, returns).unwrap();
    let refusal = with_panel(&panel, &Settings::default(), |context| Report::compute("Wide", context).err());
    assert!(refusal.unwrap().to_string().contains("more series than rows"));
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
            #[cfg(feature = "gui")]
            resvg::usvg::Tree::from_str(&drawing, &Default::default(), &Default::default()).unwrap();
            sheets.push(csv::of_chart(chart).unwrap());
        }
        sheets.extend(
            figure
                .tables()
                .map(|table| csv::of_table(table, 0..table.rows.count(), b',', &Progress::default()).unwrap()),
        );
    }
    let all: Vec<String> = sheets.iter().flat_map(|sheet| fields(sheet)).flatten().collect();
    assert!(all.iter().any(|field| field == "'=1+1"));
    assert!(all.iter().all(|field| !field.starts_with('=')));
}

#[test]
fn the_report_stands_alone_and_names_what_the_data_is_too_short_for() {
    let page = html::write(&report(120));
    assert!(page.matches("<svg").count() >= 6 && page.contains("Seed 1."));
    assert!(page.contains("Not available. The backtest needs at least 251 rows, and the data has 120."));
    let outside = page.replace("xmlns=\"http://www.w3.org/2000/svg\"", "").replace("url(#", "").replace("href=\"#", "");
    for reference in ["http", "url(", "src=", "href=", "@import", "<script"] {
        assert!(!outside.contains(reference), "{reference}");
    }
}

fn line_chart() -> Chart {
    let stamps = ["2020-03-09", "2020-03-10", "2020-03-11"].map(|date| date.parse::<Stamp>().unwrap());
    Chart::new("Rolling rho", Axis::time(&stamps), Axis::linear("Rho"))
        .layer(Layer::path("Pairwise", Ink::Primary, Dash::Solid, &stamps, [None, Some(0.1 + 0.2), Some(-1e-9)]))
        .layer(Layer::horizontals("Mean", Ink::Muted, Dash::Dashed, [0.25]))
        .layer(Layer::selected_date(Some(stamps[0])))
}

#[test]
fn a_time_chart_is_written_like_a_panel_with_every_digit() {
    let expected = [
        ["Date", "Pairwise", "Mean", "Selected date"],
        ["2020-03-09", "", "0.25", "1"],
        ["2020-03-10", "0.30000000000000004", "0.25", ""],
        ["2020-03-11", "-1e-9", "0.25", ""],
    ];
    assert_eq!(fields(&csv::of_chart(&line_chart()).unwrap()), expected);
}

#[test]
fn a_picture_has_its_title_axes_and_legend() {
    let drawing = pictured(&[&line_chart()], svg::write);
    for text in ["Rolling rho", "Rho", "Date", "10 Mar", "0.20", "Pairwise", "Mean"] {
        assert!(drawing.contains(&format!(">{text}</text>")), "{text}");
    }
}

#[test]
fn charts_side_by_side_each_have_a_title_and_a_place_of_their_own() {
    let drawing = pictured(&[&line_chart(), &Chart { title: "After".into(), ..line_chart() }], svg::write);
    assert!(drawing.contains(">Rolling rho</text>") && drawing.contains(">After</text>"));
    let lefts =
        drawing.split("<clipPath").skip(1).map(|clip| clip.split("x=\"").nth(1).unwrap().split('"').next().unwrap());
    assert!(lefts.map(|left| left.parse::<f32>().unwrap() < svg::SLIDE[0] / 2.0).eq([true, false]));
}

#[test]
fn long_names_keep_the_part_in_which_they_differ() {
    let names =
        ["A", "B"].map(|book| format!("Emerging markets equity derivatives desk {book} of the London trading floor"));
    let axis = || Axis::categories("Series", &names);
    let drawing = pictured(&[&Chart::new("Pairs", axis(), axis()).square()], svg::write);
    assert_eq!([">…A…<", ">…B…<"].map(|label| drawing.matches(label).count()), [2, 2]);
}

#[cfg(feature = "gui")]
#[test]
fn a_png_has_slide_size_and_draws_its_text() {
    let pixels =
        |chart: &Chart| resvg::tiny_skia::Pixmap::decode_png(&pictured(&[chart], super::png::write).unwrap()).unwrap();
    let (titled, untitled) = (pixels(&line_chart()), pixels(&Chart { title: String::new(), ..line_chart() }));
    assert_eq!((titled.width(), titled.height()), (1920, 1080));
    assert!(titled != untitled);
}
