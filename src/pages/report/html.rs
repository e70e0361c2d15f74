//! The report as one HTML file that loads nothing from outside.

use serde_json::Value;

use super::{Report, Section};
use crate::Error;
use crate::chart::export::{escaped, svg};
use crate::chart::theme::LIGHT;
use crate::chart::{Cell, Table, format};
use crate::pages::{Block, Figure, Prominence, Row};
use crate::setting;

/// The width of the text, in points.
const WIDTH: f32 = 760.0;
/// A report is for reading; every row is in a table's CSV export.
const MOST_ROWS: usize = 30;

pub fn write(report: &Report) -> String {
    let title = escaped(&report.title);
    let colours = [
        ("text", LIGHT.text),
        ("weak", LIGHT.weak_text),
        ("accent", LIGHT.accent),
        ("alert", LIGHT.alert),
        ("border", LIGHT.border),
        ("panel", LIGHT.panel),
    ];
    let colours: String = colours.iter().map(|(role, colour)| format!("--{role}: {};", colour.css())).collect();
    let summary: String =
        report.sections.iter().enumerate().filter_map(|(place, section)| summary_entry(place, section)).collect();
    let sections: String = report.sections.iter().enumerate().map(|(place, part)| section(place, part)).collect();
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n<title>{title} · comove report</title>\n\
         <style>\n:root {{ {colours} --width: {WIDTH}px; }}\n{style}</style>\n</head>\n<body>\n\
         <h1>{title}</h1>\n<p class=\"weak\">{description}</p>\n<h2>Findings</h2>\n{warnings}<dl>\n{summary}</dl>\n{notes}{sections}\
         <section>\n<h2>Settings</h2>\n<p>Seed {seed}. The same data, settings and seed give the same numbers in comove {version}.</p>\n\
         <table class=\"settings\">\n{settings}</table>\n</section>\n</body>\n</html>\n",
        style = include_str!("report.css"),
        description = escaped(&report.description),
        notes = notes(&report.notes),
        warnings = report.warnings.iter().map(|text| warning(text)).collect::<String>(),
        seed = report.seed,
        version = env!("CARGO_PKG_VERSION"),
        settings = report.settings.iter().map(|(name, value)| setting(name, value)).collect::<String>(),
    )
}

fn warning(text: &str) -> String {
    format!("<p class=\"warning\"><strong>Warning</strong> {}</p>\n", escaped(&crate::setting::plain(text)))
}

fn summary_entry(place: usize, section: &Section) -> Option<String> {
    let answer = section.outcome.as_ref().map_or_else(|error| escaped(&unavailable(error)), finding);
    Some(format!("<dt><a href=\"#part-{place}\">{}</a></dt><dd>{answer}</dd>\n", escaped(section.question?),))
}

fn unavailable(error: &Error) -> String {
    setting::plain(&format!("Not available. {error}"))
}

fn section(place: usize, section: &Section) -> String {
    let body = match &section.outcome {
        Ok(shown) => figure(shown),
        Err(error) => format!("<p class=\"finding missing\">{}</p>\n", escaped(&unavailable(error))),
    };
    format!("<section id=\"part-{place}\">\n<h2>{}</h2>\n{body}</section>\n", escaped(&section.page.full_title()))
}

fn figure(figure: &Figure) -> String {
    let rows: String = figure.rows.iter().map(row).collect();
    format!("<p class=\"finding\">{}</p>\n{rows}{}", finding(figure), notes(&figure.notes))
}

fn finding(Figure { finding, .. }: &Figure) -> String {
    format!("<strong>{}</strong><br>{}", escaped(&finding.headline), escaped(&setting::plain(&finding.evidence)))
}

fn row(row: &Row) -> String {
    let charts: Vec<svg::Shown> = row.charts().cloned().map(svg::Shown::whole).collect();
    // A tree is for exploring, and the ranking that follows it holds the same rows.
    let tables =
        row.blocks.iter().filter_map(|block| if let Block::Table(shown) = block { Some(table(shown)) } else { None });
    let tables: String = tables.collect();
    let width = (WIDTH / charts.len().max(1) as f32).floor();
    let height = match row.prominence {
        _ if charts.iter().all(|shown| shown.chart.square) => (width + 50.0).min(520.0),
        Prominence::Main => 330.0,
        Prominence::Support | Prominence::Detail => 250.0,
    };
    if charts.is_empty() {
        return tables;
    }
    let picture = svg::write(&svg::Picture {
        charts: &charts,
        palette: &LIGHT,
        size: [WIDTH, height],
        headline: "",
        evidence: "",
    });
    format!("<figure>\n{picture}</figure>\n{tables}")
}

fn table(table: &Table) -> String {
    let (count, title) = (table.rows.count(), escaped(&table.title));
    if count == 0 {
        return format!("<p class=\"weak\">{title}: none.</p>\n");
    }
    let class = |column: usize| if table.is_text(column) { " class=\"text\"" } else { "" };
    let headings = table.columns.iter().enumerate();
    let headings: String = headings
        .map(|(place, column)| {
            format!("<th{} title=\"{}\">{}</th>", class(place), escaped(column.tooltip), escaped(&column.heading))
        })
        .collect();
    let line = |row: usize| {
        let cell =
            |column| format!("<td{}>{}</td>", class(column), escaped(&Cell::shown(&table.rows.cell(row, column))));
        let weight = if table.rows.stands_out(row) { " class=\"strong\"" } else { "" };
        format!("<tr{weight}>{}</tr>\n", (0..table.columns.len()).map(cell).collect::<String>())
    };
    let extent = if count > MOST_ROWS {
        format!(" <span class=\"weak\">(the first {MOST_ROWS} of {})</span>", format::count(count))
    } else {
        String::new()
    };
    let lines: String = (0..count.min(MOST_ROWS)).map(line).collect();
    format!(
        "<table>\n<caption>{title}{extent}</caption>\n<thead><tr>{headings}</tr></thead>\n<tbody>\n{lines}</tbody>\n</table>\n"
    )
}

fn notes(notes: &[String]) -> String {
    let items: String = notes.iter().map(|note| format!("<li>{}</li>\n", escaped(&setting::plain(note)))).collect();
    if items.is_empty() { items } else { format!("<ul class=\"weak\">\n{items}</ul>\n") }
}

fn setting(name: &str, value: &Value) -> String {
    format!("<tr><th class=\"text\">{}</th><td class=\"text\">{}</td></tr>\n", escaped(name), escaped(&in_words(value)))
}

fn in_words(value: &Value) -> String {
    match value {
        Value::Null => "automatic".to_owned(),
        Value::Bool(on) => if *on { "yes" } else { "no" }.to_owned(),
        Value::Number(number) => number.to_string(),
        Value::String(text) => text.clone(),
        Value::Array(items) if !items.is_empty() => items.iter().map(in_words).collect::<Vec<_>>().join(", "),
        Value::Object(fields) if !fields.is_empty() => {
            let field = |(name, value): (&String, &Value)| match value {
                Value::Object(inner) if !inner.is_empty() && name == "options" => in_words(value),
                Value::Object(inner) if !inner.is_empty() => {
                    format!("{} ({})", name.replace('_', " "), in_words(value))
                }
                _ => format!("{}: {}", name.replace('_', " "), in_words(value)),
            };
            fields.iter().map(field).collect::<Vec<_>>().join("; ")
        }
        Value::Array(_) | Value::Object(_) => "none".to_owned(),
    }
}
