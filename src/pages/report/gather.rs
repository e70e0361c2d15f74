//! The whole analysis of a dataset, gathered for the report.

use serde_json::{Value, json};

use crate::analysis::is_wide;
use crate::chart::format;
use crate::data::Panel;
use crate::pages::{Context, Figure, QUESTIONS};
use crate::session::{Page, Settings, View};
use crate::stats::pair_count;
use crate::{Error, Result};

/// The most pairs times rows of a [wide](is_wide) panel. Each analysis keeps to seconds on one, but a report runs all.
const MOST_WORK_IF_WIDE: usize = 40_000_000;

pub struct Report {
    pub title: String,
    pub description: String,
    pub notes: Vec<String>,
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
        require_affordable(panel, settings)?;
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
        for (page, build) in pages.into_iter().filter_map(|page| Some((page, page.builder()?))) {
            let question = QUESTIONS.iter().find(|question| question.page == page).map(|question| question.text);
            sections.push(Section { page, question, outcome: build(if question.is_some() { &whole } else { &inner }) });
            context.progress.advance(1)?;
        }

        let (Some(first), Some(last)) = (panel.stamps().first(), panel.stamps().last()) else {
            return Err(Error::UnsuitableData(
                "There are no rows to report on. Widen the dates (--from, --to).".into(),
            ));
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
        Ok(Self {
            title: title.to_owned(),
            description,
            notes: data.notes.clone(),
            sections,
            seed: settings.seed,
            settings: vec![
                ("All views", shared),
                (View::Monitor.title(), json!(settings.monitor)),
                (View::Drill.title(), json!(settings.drill)),
                (View::Lcp.title(), json!(settings.lcp)),
                (View::Var.title(), json!(settings.var)),
                (View::Tails.title(), json!(settings.tails)),
                (View::Scatter.title(), json!(settings.scatter)),
                (View::BearBull.title(), json!(settings.bearbull)),
                (View::Stress.title(), json!(settings.stress)),
            ],
        })
    }
}

fn require_affordable(panel: &Panel, settings: &Settings) -> Result<()> {
    let (width, rows) = (panel.width(), panel.rows());
    // The monitor and the drill-down about double the work, but only where there are rows enough for them.
    let passes = if rows >= 2 * settings.monitor.options.side() { 2 } else { 1 };
    if !is_wide(width, rows) || passes * rows * pair_count(width) <= MOST_WORK_IF_WIDE {
        return Ok(());
    }
    Err(Error::Limit(format!(
        "A report on {width} series of {rows} rows would take longer than is allowed with more series than rows. \
         Select fewer series (--columns) or dates (--from, --to), or run the analyses one by one."
    )))
}
