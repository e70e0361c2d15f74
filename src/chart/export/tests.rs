use super::{csv, svg};
use crate::chart::theme::LIGHT;
use crate::chart::{Axis, Cell, Chart, Dash, Ink, Layer};
use crate::data::Stamp;

pub const MARKUP: &str = "<b>A&B";

pub fn pictured<T>(charts: &[&Chart], write: impl FnOnce(&svg::Picture) -> T) -> T {
    let charts: Vec<svg::Shown> = charts.iter().map(|&chart| svg::Shown::whole(chart.clone().into())).collect();
    write(&svg::Picture { charts: &charts, palette: &LIGHT, size: svg::SLIDE, headline: MARKUP, evidence: "" })
}

pub fn fields(bytes: &[u8]) -> Vec<Vec<String>> {
    let mut reader = ::csv::ReaderBuilder::new().has_headers(false).from_reader(bytes);
    reader.records().map(|record| record.unwrap().iter().map(str::to_owned).collect()).collect()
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
    assert_eq!(fields(&csv::of_chart(&line_chart(), csv::Dialect::of_file(false)).unwrap()), expected);
}

#[test]
fn a_decimal_comma_changes_numbers_and_leaves_text_alone() {
    let columns = ["Name", "Rho"].map(|heading| crate::chart::Column::new(heading, "")).into();
    let table = crate::chart::Table::new("", columns, [vec![Cell::text("1.5"), Cell::Number(-0.25, 2)]]);
    let written =
        |dialect| String::from_utf8(csv::of_table(&table, 0..1, dialect, &Default::default()).unwrap()).unwrap();
    assert_eq!(written(csv::Dialect::of_file(true)), "\u{FEFF}Name;Rho\n1.5;-0,25\n");
    assert_eq!(written(csv::Dialect::of_clipboard(true)), "Name\tRho\n1.5\t-0,25\n");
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

#[test]
fn a_png_has_slide_size_and_draws_its_text() {
    let pixels =
        |chart: &Chart| pictured(&[chart], |picture| super::png::pixels(picture, super::png::SLIDE_WIDTH)).unwrap();
    let (titled, untitled) = (pixels(&line_chart()), pixels(&Chart { title: String::new(), ..line_chart() }));
    assert_eq!((titled.width(), titled.height()), (1920, 1080));
    assert!(titled != untitled);
}
