//! The drill-down's result in words.

use super::{Examined, Origin};
use crate::analysis::drill::{Drilldown, SeriesChange};
use crate::analysis::rho::Measure;
use crate::chart::format::{count, fixed, level, list, shortened};
use crate::data::Panel;
use crate::pages::monitor::{share_of_shuffles, wide_panel_note};
use crate::pages::words::movement;
use crate::pages::{Figure, Verdict};
use crate::stats::summary::mean;

/// Whether any sub-portfolio or any series changed significantly.
pub fn is_any(found: &Drilldown) -> bool {
    found.significant > 0 || found.series.iter().any(|series| series.drives)
}

pub fn of(panel: &Panel, found: &Drilldown) -> Figure {
    let date = found.date.readable();
    let name = |place: usize| shortened(panel.name(place), 24);
    let pair = &found.leading_pair;
    let leading =
        format!("{} and {} {}", name(pair.series[0]), name(pair.series[1]), movement(pair.before, pair.after));
    let text = match (panel.width(), is_any(found), drivers(panel, found)) {
        (2, true, _) => format!("Around {date} the rho of {leading}, a significant change."),
        (2, false, _) => {
            format!("Nothing found around {date}: the rho of the two series did not change significantly.")
        }
        (_, false, _) => format!("Nothing found around {date}: no series and no sub-portfolio changed significantly."),
        (_, true, Some(drivers)) => format!("{drivers} {}.", tally(found)),
        (_, true, None) => {
            format!(
                "No single series drives the change around {date}; of all pairs, {leading}, the largest move. {}.",
                tally(found)
            )
        }
    };
    Figure::new(Verdict::of_test(is_any(found)), text)
}

/// While the shuffles run.
pub fn unjudged(found: &Drilldown) -> Figure {
    Figure::new(Verdict::Described, format!("Average rho changes most around {}.", found.date.readable()))
}

pub fn within_chance(found: &Drilldown, chance_p: f64) -> Figure {
    let text = format!(
        "Nothing found: the largest change, around {}, is one that shuffled data has {} of the time. What looks significant here comes from picking that date.",
        found.date.readable(),
        share_of_shuffles(chance_p)
    );
    Figure::new(Verdict::NothingFound, text)
}

/// The series that changed significantly in the direction of the clearest one; `None` if there are none.
fn drivers(panel: &Panel, found: &Drilldown) -> Option<String> {
    let mut driving: Vec<(&str, &SeriesChange)> =
        panel.names().zip(&found.series).filter(|(_, series)| series.drives).collect();
    let clearest = driving.iter().map(|(_, series)| series.statistic).max_by(|a, b| a.abs().total_cmp(&b.abs()))?;
    let all = driving.len();
    driving.retain(|(_, series)| series.statistic * clearest > 0.0);
    let average =
        |side: fn(&SeriesChange) -> f64| mean(&driving.iter().map(|(_, series)| side(series)).collect::<Vec<_>>());
    let (date, moved) =
        (found.date.readable(), movement(average(|series| series.before), average(|series| series.after)));
    let against = match all - driving.len() {
        0 => String::new(),
        others => format!(", while {} moved the other way", count(others)),
    };
    if driving.len() == panel.width() {
        return Some(format!(
            "All {} series take part in the change around {date}: their average rho {moved}.",
            panel.width()
        ));
    }
    // A list that must be cut short keeps the clearest.
    let longest = driving.iter().map(|(name, _)| name.chars().count()).max().unwrap_or(0);
    let most_names = if longest > 12 { 4 } else { 8 };
    if driving.len() > most_names {
        driving.sort_by(|a, b| b.1.statistic.abs().total_cmp(&a.1.statistic.abs()));
    }
    let names = list(driving.iter().map(|(name, _)| shortened(name, 24)), most_names);
    let (verb, whose) = if driving.len() == 1 { ("drives", "its") } else { ("drive", "their") };
    Some(format!(
        "{names} {verb} the change around {date}: {whose} average rho with all other series {moved}{against}."
    ))
}

fn tally(found: &Drilldown) -> String {
    let lattice = &found.evidence.lattice;
    let among =
        format!("{} sub-portfolios of {} or more series", count(found.tested), lattice.width - lattice.most_dropped());
    match (found.tested, found.significant) {
        (1, 0) => "The portfolio as a whole did not change significantly".to_owned(),
        (1, _) => "The portfolio as a whole changed significantly".to_owned(),
        (_, 0) => format!("None of the {among} changed significantly"),
        (tested, significant) if significant == tested => format!("All {among} changed significantly"),
        (_, significant) => format!("Of the {among}, {} changed significantly", count(significant)),
    }
}

impl Examined {
    pub fn notes(&self, panel: &Panel) -> Vec<String> {
        let Self { found, options, origin } = self;
        let mut notes = vec![format!(
            "Q is a change of rho in standard errors, and its largest size is {}. At the overall level of {} the critical value is {} by Bonferroni's rule, which decides here, and {} by the bootstrap.",
            fixed(found.max_statistic, 2),
            level(options.beta),
            fixed(found.critical, 2),
            fixed(found.bootstrap_critical, 2)
        )];
        notes.push(match origin {
            Origin::LargestBreak { .. } => {
                "No date is selected, so this is the largest pairwise break. It was picked by looking, which makes the p-values optimistic."
            }
            _ => "If this date was picked from a break, a signal or the chart, the p-values are optimistic.",
        }.to_owned());
        if *origin == Origin::Moved {
            notes.push(format!(
                "The selected date lacks {} rows on one side, so this is the nearest that has them. A shorter window (--window) gets closer.",
                options.window
            ));
        }
        let advice = match options.measure {
            Measure::Multivariate => "Test the sub-portfolios on the pairwise measure (--measure).",
            Measure::Pairwise => "The sub-portfolios are tested on the pairwise measure instead.",
        };
        notes.extend(wide_panel_note(panel, advice));
        notes
    }
}
