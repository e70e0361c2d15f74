//! `comove story`.

use std::path::PathBuf;

use serde::Serialize;

use super::{Common, Output};
use crate::chart::export::pptx;
use crate::chart::format::counted;
use crate::pages::story::deck;
use crate::session::Settings;
use crate::session::workspace::{self, Workspace, atomic};
use crate::{Error, Result, Sample, data};

#[derive(clap::Args)]
pub struct Args {
    /// A workspace with a story, as the window saves it
    #[arg(value_name = "WORKSPACE", required_unless_present = "sample")]
    workspace: Option<PathBuf>,
    /// The story of built-in data, in place of a workspace
    #[arg(long, value_enum, conflicts_with = "workspace")]
    sample: Option<Sample>,
    /// The file to write
    #[arg(short, long, value_name = "FILE", default_value = "talk.pptx")]
    output: PathBuf,
    #[command(flatten)]
    common: Common,
}

#[derive(Serialize)]
struct Fields<'a> {
    file: String,
    slides: Vec<Slide<'a>>,
}

#[derive(Serialize)]
struct Slide<'a> {
    title: &'a str,
    note: &'a str,
}

impl Args {
    fn load(&self) -> Result<Workspace> {
        match (&self.workspace, self.sample) {
            (Some(path), _) if path.exists() && !workspace::is_workspace(path) => Err(Error::file(
                path.display(),
                "only a workspace holds a story. Open this file in the window, pin views, and save.",
            )),
            (Some(path), _) => Workspace::open(path),
            (None, sample) => Workspace::of_sample(sample.unwrap_or(Sample::Fx), Settings::default()),
        }
    }

    pub fn run(&self) -> Result<()> {
        let mut workspace = self.load()?;
        workspace.story.iter_mut().for_each(|slide| self.common.configure(slide.settings_mut()));
        atomic::spare_inputs(&self.output, &[self.workspace.as_slice(), &workspace.sources].concat())?;
        let (slides, prepared) = self.common.working(|progress| {
            Ok((
                deck(&workspace, progress)?,
                data::prepare(&workspace.dataset, &workspace.settings.preparation, progress).ok(),
            ))
        })?;
        atomic::write(&self.output, &pptx::write(&slides)?)?;

        let mut output = Output::new(self.common.json, workspace.dataset.name(), prepared.as_ref());
        let file = self.output.display().to_string();
        if output.wants_json() {
            let slides = slides.iter().map(|slide| Slide { title: &slide.title, note: &slide.note }).collect();
            output.object(&Fields { file, slides }, [])?;
        } else {
            output.line(&format!("Wrote {} to {file}.", counted(slides.len(), "slide")));
            (1..).zip(&slides).for_each(|(number, slide)| output.line(&format!("  {number}. {}", slide.title)));
        }
        output.print()
    }
}
