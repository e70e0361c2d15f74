//! The drill-down's result in words.

use super::inputs::Examined;
use crate::analysis::drill::{self, Drilldown, Examination, Subject};
use crate::analysis::rho::Measure;
use crate::chart::format::{count, fixed, level, list, shortened};
use crate::data::{Panel, Period};
use crate::pages::monitor::{in_shuffles, shift, wide_panel_note};
use crate::pages::{Figure, Verdict};
use crate::setting::Setting::{self, Window};

pub fn of(panel: &Panel, Examined { found, subject, .. }: &Examined) -> Figure {
    let (tests, when) = (&found.tests, when(panel, &found.tests));
    let pair = &tests.leading_pair;
    let names = list(pair.series.map(|place| shortened(panel.name(place), 24)), 2);
    let moved = shift(pair.before, pair.after);
    let figure =
        |headline: &str, evidence: String| Figure::new(Verdict::of_test(found.found()), headline).evidence(evidence);
    let chance = in_shuffles(panel, found.chance_p.unwrap_or(1.0));
    match (found.verdict, subject) {
        (drill::Verdict::Unchecked, _) => {
            Figure::new(Verdict::Described, format!("Their correlation changes most {when}"))
                .evidence("That date was picked by looking, and has not been checked against chance.")
        }
        (drill::Verdict::WithinChance, Subject::LeadingChange(_)) => figure(
            "No series stands out, since no change was found",
            "Shown instead is the second half of the dates against the first.".to_owned(),
        ),
        (drill::Verdict::WithinChance, _) => figure(
            "No series stands out, since even the largest change could be chance",
            format!("The largest change is {when}, and {chance}."),
        ),
        (drill::Verdict::NothingSignificant, _) if panel.width() == 2 => figure(
            &format!("The correlation of {names} did not clearly change {when}"),
            format!("Rho {moved}, within chance."),
        ),
        (drill::Verdict::NothingSignificant, _) => figure(
            &format!("No series stands out {when}"),
            format!(
                "No series and no sub-portfolio changed beyond chance. Of all pairs, {names} moved most: rho {moved}."
            ),
        ),
        (drill::Verdict::Changed, _) if panel.width() == 2 => {
            let verb = if pair.after > pair.before { "rose" } else { "fell" };
            figure(&format!("The correlation of {names} {verb} {when}"), format!("Rho {moved}, beyond chance."))
        }
        (drill::Verdict::Changed, _) => drivers(panel, found, &when).unwrap_or_else(|| {
            figure(
                &format!("Groups changed {when}, but no single series drove it"),
                format!("Of all pairs, {names} moved most: rho {moved}; {}.", tally(tests)),
            )
        }),
    }
}

/// `around 10 Mar 2020`, unless rows lie between the two sides.
pub fn when(panel: &Panel, tests: &Drilldown) -> String {
    let is_adjacent = panel.row_from(tests.periods[0].to) + 1 == panel.row_from(tests.date);
    if is_adjacent { format!("around {}", tests.date.readable()) } else { "between the two periods".to_owned() }
}

fn drivers(panel: &Panel, found: &Examination, when: &str) -> Option<Figure> {
    let drivers = found.drivers()?;
    let names = |places: &[usize]| {
        let is_long = places.iter().any(|&place| panel.name(place).chars().count() > 8);
        list(places.iter().map(|&place| shortened(panel.name(place), 24)), if is_long { 3 } else { 4 })
    };
    let (rose, driving, width) = (drivers.after > drivers.before, drivers.places.len(), panel.width());
    let change = if rose { "the rise in correlation" } else { "the fall in correlation" };
    let others: Vec<usize> = (0..width).filter(|&place| !found.drives(place)).collect();
    let headline = match others.len() {
        _ if drivers.against > 0 => {
            format!("{} drew {} the rest {when}", names(&drivers.places), if rose { "closer to" } else { "away from" })
        }
        0 => format!("All {width} series took part in {change} {when}"),
        1 | 2 if driving > 4 => format!("All but {} took part in {change} {when}", names(&others)),
        _ if driving > 8 => format!("{} of the {} series drove {change} {when}", count(driving), count(width)),
        _ => format!("{} drove {change} {when}", names(&drivers.places)),
    };
    let rest = match drivers.against {
        0 if driving > 8 || driving > 4 && others.len() <= 2 => {
            format!(", most clearly for {}", names(&drivers.places[..2]))
        }
        0 => String::new(),
        against => format!(", while {} moved the other way", count(against)),
    };
    let (whose, moved) = (if driving == 1 { "Its" } else { "Their" }, shift(drivers.before, drivers.after));
    let evidence = format!("{whose} average rho with the other series {moved}{rest}; {}.", tally(&found.tests));
    Some(Figure::new(Verdict::Found, headline).evidence(evidence))
}

fn tally(tests: &Drilldown) -> String {
    match (tests.tested, tests.significant) {
        (1, 0) => "the portfolio as a whole stayed within chance".to_owned(),
        (1, _) => "the portfolio as a whole changed beyond chance".to_owned(),
        (tested, 0) => format!("none of {} sub-portfolios changed beyond chance", count(tested)),
        (tested, significant) if significant == tested => format!("all {} sub-portfolios changed", count(tested)),
        (tested, significant) => format!("{} of {} sub-portfolios changed", count(significant), count(tested)),
    }
}

pub fn notes(panel: &Panel, Examined { found, subject, options }: &Examined) -> Vec<String> {
    let (tests, step) = (&found.tests, panel.step());
    let length = |period: Period| period.rows(panel.stamps()).len();
    let [before, after] =
        tests.periods.map(|period| format!("{} ({})", period.readable(), step.counted(length(period))));
    let origin = match (subject, found.verdict) {
        (Subject::LeadingChange(_), drill::Verdict::WithinChance) => "",
        (Subject::LeadingChange(_), _) => {
            " Nothing is selected, so this is the leading change of regime. It was picked by looking, which makes the p-values optimistic."
        }
        (Subject::LargestBreak(_), _) => {
            " No date is selected, so this is the largest pairwise break. It was picked by looking, which makes the p-values optimistic."
        }
        _ => " If these were picked from a change, a signal or a chart, the p-values are optimistic.",
    };
    let mut notes = vec![
        format!("Before is {before}, and after is {after}.{origin}"),
        format!(
            "Q is a change of rho in standard errors, and its largest size is {}. At the overall level of {} the critical value is {} by Bonferroni's rule, which decides here, and {} by the bootstrap.",
            fixed(tests.max_statistic, 2),
            level(options.beta),
            fixed(tests.critical, 2),
            fixed(tests.bootstrap_critical, 2)
        ),
    ];
    if matches!(*subject, Subject::Date(date) if panel.row_from(date) != panel.row_from(tests.date)) {
        notes.push(format!(
            "The selected date lacks {} on one side, so this is the nearest that has them. A shorter window {Window} gets closer.",
            step.counted(options.window)
        ));
    }
    notes.extend(found.shortened_to.map(|rows| {
        format!("The resamples of more than {} would take too much memory, so a longer period keeps those nearest to the other.", step.counted(rows))
    }));
    notes.extend(found.refusal.as_ref().map(ToString::to_string));
    let advice = match options.measure {
        Measure::Multivariate => format!("Test the sub-portfolios on the pairwise measure {}.", Setting::Measure),
        Measure::Pairwise => "The sub-portfolios are tested on the pairwise measure instead.".to_owned(),
    };
    notes.extend(wide_panel_note(panel, &advice));
    notes
}
