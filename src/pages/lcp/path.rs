//! θ through time: the steady path, beside the moving window's and the paper's.

use std::sync::Arc;

use super::{charts, finding, options, tables};
use crate::Result;
use crate::analysis::lcp::{self, Course, LARGEST_THETA, Options, Path};
use crate::chart::{Link, format};
use crate::data::Panel;
use crate::pages::{Context, Figure, Prominence};
use crate::session::Page;
use crate::setting::Setting::Window;

/// The steady path, which needs no calibration.
struct Steady {
    focus: Panel,
    options: Options,
    course: Arc<Course>,
}

pub fn card(context: &Context) -> Result<Figure> {
    let sketched = |context: &Context| {
        let focus = context.focus()?;
        let sketch = lcp::sketch(&focus, &options(context.settings, focus.rows()), context.progress)?;
        Ok(finding::before_test().row(Prominence::Main, [charts::sketch(context, &focus, &sketch).into()]))
    };
    context.in_stages(&[&sketched], &|context| Steady::new(context)?.tested(context, None))
}

pub fn path(context: &Context) -> Result<Figure> {
    let steady = Steady::new(context)?;
    let Steady { focus, options, .. } = &steady;
    let complete = |context: &Context| {
        let path = lcp::run(focus, options, context.progress)?;
        Ok(steady
            .tested(context, Some(&path).filter(|_| context.settings.lcp.paper_path))?
            .lead("What it means for Value-at-Risk", Link::to(Page::Backtest))
            .row(Prominence::Detail, [tables::paths(focus, &path, options.window).into()])
            .row(Prominence::Detail, [tables::critical_values(&path).into()])
            .notes([why_two_paths(focus, &path)])
            .notes(caveats(focus, &path))
            .notes(fitted_note(context, focus, options)))
    };
    context.in_stages(&[&|context| steady.tested(context, None)], &complete)
}

impl Steady {
    fn new(context: &Context) -> Result<Self> {
        let focus = context.focus()?;
        let options = options(context.settings, focus.rows());
        Ok(Self { course: lcp::steady(&focus, &options, context.progress)?, focus, options })
    }

    fn tested(&self, context: &Context, paper: Option<&Path>) -> Result<Figure> {
        let Self { focus, course, options } = self;
        let change = lcp::test_change(focus, options.seed, context.progress)?;
        Ok(finding::of(context, focus, course, &change)
            .row(Prominence::Main, [charts::with_change(charts::theta(context, focus, course, paper), &change).into()])
            .row(Prominence::Support, [charts::lengths(context, focus, course, paper).into()]))
    }
}

fn why_two_paths(focus: &Panel, path: &Path) -> String {
    let scores = path.scores.map_or_else(String::new, |scores| {
        let [steady, paper, window] = [scores.steady, scores.paper, scores.window].map(|score| format::fixed(score, 3));
        format!(" Forecast scores, higher being better: steady {steady}, the paper's {paper}, moving window {window}.")
    });
    format!(
        "The paper's path expects exactly Clayton data and can take an odd {} for a change; the steady one allows for \
         the data's own. Their median intervals are {} and {}.{scores}",
        focus.step().noun(),
        format::count(tables::median(&path.length)),
        focus.step().counted(tables::median(&path.steady_length))
    )
}

fn caveats(focus: &Panel, path: &Path) -> impl Iterator<Item = String> {
    let share_at = |end: f64| {
        let days = path.steady_theta.iter().filter(|&&theta| theta == end).count();
        (days > 0).then(|| format!("{} of {}", format::count(days), focus.step().counted(path.dates.len())))
    };
    let at_zero = share_at(0.0).map(|share| {
        format!("θ is 0 on {share}. That is independence, and also where series that move against each other end up.")
    });
    let at_limit = share_at(LARGEST_THETA).map(|share| {
        format!("θ is at its limit of {LARGEST_THETA} on {share}: the series are all but identical or tied there.")
    });
    let no_window = (path.window_theta.iter().all(Option::is_none))
        .then(|| format!("The moving window is longer than the data. Shorten it {Window} to see its θ."));
    [at_zero, at_limit, no_window].into_iter().flatten()
}

fn fitted_note(context: &Context, focus: &Panel, options: &Options) -> Option<String> {
    (*options != context.settings.lcp.options.over_paper(options.seed)).then(|| {
        format!(
            "The settings are fitted to {}: intervals of {} to {}, and a moving window of {}.",
            focus.step().counted(focus.rows()),
            options.shortest,
            options.reach(),
            options.window
        )
    })
}
