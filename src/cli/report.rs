//! `comove report`.

use std::path::PathBuf;

use super::{Analysis, Output};
use crate::Result;
use crate::pages::Context;
use crate::pages::report::{Report, html};
use crate::session::workspace::atomic;
use crate::session::{Defaults, Settings};

#[derive(clap::Args)]
pub struct Args {
    /// The file to write
    #[arg(short, long, value_name = "FILE", default_value = "report.html")]
    output: PathBuf,
}

#[derive(serde::Serialize)]
struct Fields {
    file: String,
    sections: Vec<Section>,
}

/// An analysis has a finding, or else an error that says why it has none.
#[derive(serde::Serialize)]
struct Section {
    title: String,
    finding: Option<String>,
    error: Option<String>,
}

impl Analysis for Args {
    fn configure(&self, _settings: &mut Settings) -> Result<()> {
        Ok(())
    }

    fn defaults(&self) -> Defaults {
        Defaults::Fitted
    }

    fn writes_to(&self) -> Option<&std::path::Path> {
        Some(&self.output)
    }

    fn run(&self, context: &Context, output: &mut Output) -> Result<()> {
        let report = Report::compute(output.data_name(), context)?;
        atomic::write(&self.output, html::write(&report).as_bytes())?;
        let sections = report.sections.into_iter().map(|section| Section {
            title: section.page.full_title(),
            error: section.outcome.as_ref().err().map(ToString::to_string),
            finding: section.outcome.ok().map(|figure| figure.finding.text()),
        });
        let fields = Fields { file: self.output.display().to_string(), sections: sections.collect() };
        if output.wants_json() {
            return output.object(&fields, []);
        }
        output.line(&format!("Wrote {}.", fields.file));
        for Section { title, error, .. } in &fields.sections {
            error.iter().for_each(|error| output.line(&format!("Not available: {title}. {error}")));
        }
        Ok(())
    }
}
