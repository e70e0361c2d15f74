//! Opening data, on a background thread. Nothing here touches the document that is open.

use std::path::{Path, PathBuf};

use super::document::{Document, Origin};
use super::import::{FailedImport, Import};
use crate::data::{self, Dataset, ImportOptions, Source};
use crate::session::workspace::{self, Workspace};
use crate::session::{Page, Settings, View};
use crate::{Progress, Result, Sample};

pub enum Request {
    Reopen(Origin),
    /// Tables, each with its overrides.
    Tables(Vec<Source>, Vec<ImportOptions>),
    /// The panel of the Lab's scenario.
    Scenario,
}

pub enum Opened {
    Document(Box<Document>),
    Failed(FailedImport),
}

/// What new data takes over from the document before it.
pub struct Inheritance {
    pub page: Page,
    pub settings: Settings,
}

impl Request {
    pub fn files(paths: Vec<PathBuf>) -> Self {
        // Recent files must open from any folder.
        Self::Reopen(Origin::Files(paths.into_iter().map(|path| std::path::absolute(&path).unwrap_or(path)).collect()))
    }

    pub fn pasted(cells: String) -> Self {
        let source = Source::Bytes { name: "Pasted cells".into(), bytes: cells.into_bytes().into() };
        Self::Tables(vec![source], vec![ImportOptions::default()])
    }

    pub fn open(self, before: &Inheritance, progress: &Progress) -> Result<Opened> {
        let document = match self {
            Self::Tables(sources, options) => return Ok(tables(sources, options, before, progress)),
            Self::Scenario => {
                let dataset = before.settings.scenario.simulate(before.settings.seed, progress)?;
                Document::unsaved(Workspace { page: Page::Overview, ..before.workspace(dataset) })
            }
            Self::Reopen(Origin::Sample(sample)) => before.sample(sample)?,
            Self::Reopen(Origin::Draft { file, of }) => {
                let mut document = Document::unsaved(Workspace::open(&file)?);
                (document.draft, document.home) = (Some(file), of);
                document
            }
            Self::Reopen(Origin::Files(paths)) => match workspace::among(&paths)? {
                Some(path) => saved_workspace(path)?,
                None => {
                    let options = vec![ImportOptions::default(); paths.len()];
                    return Ok(tables(paths.into_iter().map(Source::Path).collect(), options, before, progress));
                }
            },
        };
        Ok(Opened::Document(Box::new(document)))
    }
}

impl Inheritance {
    pub fn sample(&self, sample: Sample) -> Result<Document> {
        Ok(Document::reopenable(
            self.on_page(Workspace::of_sample(sample, self.fresh_settings())?),
            Origin::Sample(sample),
        ))
    }

    fn workspace(&self, dataset: Dataset) -> Workspace {
        self.on_page(Workspace::new(dataset, self.fresh_settings()))
    }

    /// The Lab belongs to no data, so it carries over. Every other setting starts from its default.
    fn fresh_settings(&self) -> Settings {
        let Settings { seed, playground, scenario, study, .. } = self.settings.clone();
        Settings { seed, playground, scenario, study, ..Settings::default() }
    }

    fn on_page(&self, workspace: Workspace) -> Workspace {
        let page = match self.page {
            Page::Import => Page::Import,
            _ if workspace.settings.preparation.ticked(&workspace.dataset).len() < 2 => Page::Series,
            page if matches!(page.view(), View::Lab | View::Story) => Page::Overview,
            page => page,
        };
        Workspace { page, ..workspace }
    }
}

fn saved_workspace(path: &Path) -> Result<Document> {
    let mut document = Document::unsaved(Workspace::open(path)?);
    document.mark_saved(path.to_owned(), document.workspace());
    Ok(document)
}

fn tables(sources: Vec<Source>, options: Vec<ImportOptions>, before: &Inheritance, progress: &Progress) -> Opened {
    let data::Import { previews, dataset } = data::import(&sources, &options, progress);
    let import = Import { sources, options, previews };
    let workspace = match dataset {
        Ok(dataset) => Workspace { sources: import.paths(), ..before.workspace(dataset) },
        Err(error) => return Opened::Failed(FailedImport { import, error }),
    };
    let paths = import.paths();
    // Overrides and pasted cells would be lost if only the names of the files were kept.
    let is_plain = paths.len() == import.sources.len()
        && import.options.iter().all(|options| *options == ImportOptions::default());
    let mut document =
        if is_plain { Document::reopenable(workspace, Origin::Files(paths)) } else { Document::unsaved(workspace) };
    document.import = Some(import);
    Opened::Document(Box::new(document))
}
