//! The whole analysis of a dataset, gathered for the report.

use serde_json::{Value, json};

use crate::chart::format;
use crate::pages::{Context, Figure, QUESTIONS};
use crate::session::{Page, View};
use crate::{Error, Result};

pub struct Report {
    pub title: String,
    pub description: String,
    pub notes: Vec<String>,
    /// The faults in the data that could fake any of the findings.
    pub warnings: Vec<String>,
    pub sections: Vec<Section>,
    pub seed: u64,
    /// By the name of their view.
    pub settings: Vec<(&'static str, Value)>,
}

pub struct Section {
    pub page: Page,
    /// The question that the page answers, if it is one of the overview's.
    pub question: Option<&'static str>,
    /// An analysis that the data does not allow stays in the report, with its reason.
    pub outcome: Result<Figure>,
}

impl Report {
    pub fn compute(title: &str, context: &Context) -> Result<Self> {
        let (data, settings) = (context.data()?, context.settings);
        let panel = &data.residuals;
        let pages: Vec<Page> =
            Page::all().filter(|page| page.view() != View::Lab && page.builder().is_some()).collect();
        context.progress.begin("Computing the report", pages.len())?;
        let inner = Context { progress: &context.progress.nested(), early: None, ..*context };
        // The overview's questions are about all series, whichever are selected. The date stays: it is the one that the
        // user has drilled down at, and the ranking is the report's only list of what changed there.
        let mut of_all = settings.clone();
        of_all.selection.series.clear();
        let whole = Context { settings: &of_all, ..inner };
        let mut sections = Vec::new();
        for page in pages {
            let question = QUESTIONS.iter().find(|question| question.page == page).map(|question| question.text);
            sections.push(Section {
                page,
                question,
                outcome: page.figure(if question.is_some() { &whole } else { &inner }),
            });
            context.progress.advance(1)?;
        }

        let (Some(first), Some(last)) = (panel.stamps().first(), panel.stamps().last()) else {
            return Err(Error::UnsuitableData(format!(
                "There are no rows to report on. {}",
                crate::setting::WIDEN_DATES
            )));
        };
        let rows = format::counted(panel.rows(), "row");
        let description =
            format!("{rows} from {} to {}, of {}.", first.readable(), last.readable(), format::list(panel.names(), 40));
        let selected: Vec<&str> = context.selected()?.into_iter().map(|series| panel.name(series)).collect();
        let shared = json!({
            "values": data.kind,
            "standardising": data.standardizing,
            "estimator": settings.estimator,
            "selected date": settings.selection.date,
            "selected series": selected,
        });
        let all = json!(settings);
        // Each view keeps its settings under its own name.
        let of_view = |view: &View| Some((view.title(), all.get(format!("{view:?}").to_lowercase())?.clone()));
        let own = View::ALL.iter().filter_map(of_view);
        Ok(Self {
            title: title.to_owned(),
            description,
            notes: data.notes.clone(),
            warnings: data.warnings.iter().map(|warning| warning.text.clone()).collect(),
            sections,
            seed: settings.seed,
            settings: [("All views", shared)].into_iter().chain(own).collect(),
        })
    }
}
