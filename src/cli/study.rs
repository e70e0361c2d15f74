//! `comove study`.

use clap::ValueEnum;
use serde::Serialize;
use serde_json::{Value, json};

use super::option::name_of;
use super::output::print_bytes;
use super::{Common, Output, input, set};
use crate::analysis::study::Size;
use crate::chart::{Cell, Table};
use crate::pages::study::{self, Study};
use crate::pages::{Context, Figure};
use crate::session::Settings;
use crate::session::workspace::Workspace;
use crate::{Progress, Result};

#[derive(clap::Args)]
pub struct Args {
    /// The studies to run [default: all, or the one that the workspace has chosen]
    #[arg(value_enum, value_name = "STUDY")]
    studies: Vec<Study>,
    #[arg(long, value_enum)]
    #[arg(help = format!("How many replicates to draw [default: {}]", name_of(Size::default())))]
    size: Option<Size>,
    /// A workspace whose study, size and seed to start from
    #[arg(long, value_name = "FILE")]
    workspace: Option<std::path::PathBuf>,
    /// Print the comparison with the papers as a Markdown page
    #[arg(long, conflicts_with = "json")]
    markdown: bool,
    #[command(flatten)]
    common: Common,
}

#[derive(Serialize)]
struct Fields<'a> {
    size: Size,
    seed: u64,
    studies: Vec<Outcome<'a>>,
}

#[derive(Serialize)]
struct Outcome<'a> {
    study: Study,
    finding: String,
    notes: &'a [String],
    tables: Vec<Value>,
}

impl Args {
    pub fn run(&self) -> Result<()> {
        let saved = self.workspace.as_deref().map(Workspace::open).transpose()?.map(|workspace| workspace.settings);
        let studies = match &saved {
            _ if !self.studies.is_empty() => self.studies.clone(),
            Some(settings) => vec![settings.study.study],
            None => Study::value_variants().to_vec(),
        };
        let mut settings = saved.unwrap_or_default();
        set(&mut settings.study.size, self.size);
        self.common.configure(&mut settings);
        let figures = self.common.working(|progress| {
            studies.iter().map(|&study| compute(study, &settings, progress)).collect::<Result<Vec<_>>>()
        })?;

        let results = studies.into_iter().zip(&figures);
        if self.markdown {
            return print_bytes(manual_page(results, &settings).as_bytes());
        }
        let mut output = Output::new(self.common.json, "", None);
        if output.wants_json() {
            let studies = results.map(|(study, figure)| Outcome {
                study,
                finding: figure.finding.text(),
                notes: &figure.notes,
                tables: figure.tables().map(table_json).collect(),
            });
            output
                .object(&Fields { size: settings.study.size, seed: settings.seed, studies: studies.collect() }, [])?;
        } else {
            for (study, figure) in results {
                output.line(&format!("== {} ==", study.title()));
                output.figure(figure);
                output.flush_notes();
            }
        }
        output.print()
    }
}

fn compute(study: Study, settings: &Settings, progress: &Progress) -> Result<Figure> {
    let mut settings = settings.clone();
    settings.study.study = study;
    study::figure(&Context { prepared: &Err(input::nothing_named()), settings: &settings, progress, early: None })
}

fn cells(table: &Table) -> impl Iterator<Item = impl Iterator<Item = Cell>> {
    (0..table.rows.count()).map(move |row| (0..table.columns.len()).map(move |column| table.rows.cell(row, column)))
}

fn headings(table: &Table) -> Vec<String> {
    table.columns.iter().map(|column| column.heading.clone()).collect()
}

fn table_json(table: &Table) -> Value {
    let value = |cell: Cell| if let Cell::Text(text) = cell { json!(text) } else { json!(cell.value()) };
    let rows: Vec<Vec<Value>> = cells(table).map(|row| row.map(value).collect()).collect();
    json!({ "title": table.title, "columns": headings(table), "rows": rows })
}

fn manual_page<'a>(results: impl Iterator<Item = (Study, &'a Figure)>, settings: &Settings) -> String {
    let size = name_of(settings.study.size);
    let mut page = format!(
        "# The studies beside the papers\n\nThe Lab reruns the papers' simulation studies. *Ours* is computed by comove, with its Monte Carlo \
         standard error. *The paper's* is\nas printed, and has a Monte Carlo error of its own. *Reference* comes from theory, or from a separate NumPy and \
         SciPy\nimplementation of the same procedure. This command writes the page:\n\n    comove study --size {size} --seed {} --markdown\n",
        settings.seed
    );
    let line = |cells: Vec<String>| {
        format!("| {} |\n", cells.iter().map(|cell| cell.replace('|', "\\|")).collect::<Vec<_>>().join(" | "))
    };
    for (study, figure) in results {
        page += &format!("\n## {}\n\n{}\n", study.title(), figure.finding.text());
        for table in figure.tables() {
            let alignments =
                (0..table.columns.len()).map(|column| if table.is_text(column) { "---" } else { "--:" }.to_owned());
            page += &format!("\n{}:\n\n{}{}", table.title, line(headings(table)), line(alignments.collect()));
            page.extend(cells(table).map(|row| line(row.map(|cell| cell.shown()).collect())));
        }
        page.extend(figure.notes.iter().map(|note| format!("\n{note}\n")));
    }
    page
}
