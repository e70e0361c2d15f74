//! A period, or the change between two, in words.

use super::words::{noun, two_places};
use crate::analysis::matrix::{Comparison, Matrix, Move, Summary};
use crate::chart::format;
use crate::data::{Panel, Prepared, ValueKind};
use crate::pages::{Figure, Verdict};

pub fn figure(data: &Prepared, matrix: &Matrix) -> Figure {
    let (panel, measure) = (&data.residuals, noun(matrix.correlation));
    let [first, second] = match &matrix.periods[..] {
        [first, second] => [first, second],
        periods => return described(data, &periods[0], measure),
    };
    let cost = cost(data, matrix);
    let Some(test) = &matrix.comparison else {
        let [before, after] = [first.average, second.average].map(two_places);
        let headline = format!("They correlate at {before} in the first period, and {after} in the second");
        return Figure::new(Verdict::Described, headline).evidence(format!("Not yet tested against chance. {cost}"));
    };
    let start = panel.row_from(second.from);
    let when = match start == panel.row_from(first.to) + 1 {
        true => format!("from {}", second.from.readable()),
        false => "in the second period".to_owned(),
    };
    let average = format!("{}{measure}", if panel.width() > 2 { "Average " } else { "Their " });
    let of_all = format!("{average} {}", arrow(first.average, second.average));
    let (headline, change) = match &test.moved[..] {
        [] if panel.width() == 2 => ("The two periods differ by no more than chance explains".to_owned(), of_all),
        [] => ("No pair differs between the periods by more than chance explains".to_owned(), of_all),
        [main, rest @ ..] => {
            let label = match main {
                _ if main.group.len() == panel.width() => average,
                _ if main.against.is_empty() => format!("Their {measure}"),
                _ => format!("Their {measure} with those"),
            };
            let also = |moved: &Move| {
                format!(", while {} ({})", clause(panel, moved, "the"), arrow(moved.before, moved.after))
            };
            let change =
                format!("{label} {}{}", arrow(main.before, main.after), rest.iter().map(also).collect::<String>());
            (format!("{} {when}", clause(panel, main, "The")), change)
        }
    };
    Figure::new(Verdict::of_test(test.found()), headline).evidence(format!("{change}; {}. {cost}", beyond_chance(test)))
}

fn arrow(before: f64, after: f64) -> String {
    format!("{} → {}", two_places(before), two_places(after))
}

fn names(panel: &Panel, places: &[usize], most: usize) -> String {
    let list = format::list(places.iter().map(|&series| format::shortened(panel.name(series), 20)), most);
    // "3 more moved more closely" would be hard to read.
    match list.strip_suffix(" more").filter(|_| places.len() > most) {
        Some(start) => format!("{start} others"),
        None => list,
    }
}

fn clause(panel: &Panel, Move { group, against, before, after }: &Move, article: &str) -> String {
    let who = match group.len() {
        size if size == panel.width() && size > 3 => format!("{article} {} series", format::count(size)),
        _ => names(panel, group, if against.is_empty() { 5 } else { 3 }),
    };
    let others = match against.len() {
        size if size > 2 && size + group.len() == panel.width() => format!("the other {} series", format::count(size)),
        _ => names(panel, against, 3),
    };
    // Below zero, a rise is no drawing together and a fall no drifting apart.
    match (against.is_empty(), after > before, before + after < 0.0) {
        (true, true, false) => format!("{who} moved more closely together"),
        (true, false, false) => format!("{who} moved less closely together"),
        (false, true, false) => format!("{who} moved more closely with {others}"),
        (false, false, false) => format!("{who} moved less closely with {others}"),
        (is_within, rose, true) => {
            let other_side = if is_within { "each other" } else { &others };
            format!("{who} moved {} against {other_side}", if rose { "less" } else { "more" })
        }
    }
}

fn beyond_chance(test: &Comparison) -> String {
    let (marked, all) = (test.pairs.iter().filter(|pair| pair.significant).count(), test.pairs.len());
    let chance = format::percent(test.chance_p, if test.chance_p < 0.095 { 1 } else { 0 });
    match marked {
        _ if !test.found() && all == 1 => format!("chance gives as large a change {chance} of the time"),
        _ if !test.found() => format!("chance matches the clearest change of any pair {chance} of the time"),
        _ if all == 1 => "that beats chance".to_owned(),
        0 => "that beats chance, though no single pair does".to_owned(),
        1 => format!("1 of {} pairs beats chance", format::count(all)),
        _ => format!("{} of {} pairs beat chance", format::count(marked), format::count(all)),
    }
}

/// What the change did to diversification and to the equal portfolio.
fn cost(data: &Prepared, matrix: &Matrix) -> String {
    let (first, second) = (&matrix.periods[0], &matrix.periods[1]);
    let [before, after] = [first, second].map(|period| format::fixed(period.effective_series, 1));
    let alone = matrix.volatility_change.map(|change| volatility(data, first.volatility + change.from_correlation));
    format!(
        "Effective series {before} → {after}. Volatility {} → {} a {}{}.",
        volatility(data, first.volatility),
        volatility(data, second.volatility),
        data.residuals.step().noun(),
        alone.map(|alone| format!(", or {alone} by correlation alone")).unwrap_or_default()
    )
}

fn volatility(data: &Prepared, value: f64) -> String {
    match data.kind {
        ValueKind::Pnl => format::significant(value, 3),
        _ => format!("{}%", format::significant(100.0 * value, if value < 0.01 { 2 } else { 3 })),
    }
}

fn described(data: &Prepared, period: &Summary, measure: &str) -> Figure {
    let panel = &data.residuals;
    let step = panel.step();
    let span = format!("over {} from {}", step.counted(period.rows), period.period().readable());
    let risk = format!("Volatility {} a {}", volatility(data, period.volatility), step.noun());
    if panel.width() == 2 {
        let how = match period.average {
            0.7.. => "moved closely together",
            0.3.. => "tended to move together",
            0.1.. => "moved only loosely together",
            -0.1.. => "were all but unrelated",
            -0.3.. => "moved loosely against each other",
            _ => "tended to move against each other",
        };
        let evidence = format!("Their {measure} is {} {span}. {risk}.", two_places(period.average));
        return Figure::new(Verdict::Described, format!("{} {how} in this period", names(panel, &[0, 1], 2)))
            .evidence(evidence);
    }
    let effective = match format::fixed(period.effective_series, usize::from(period.effective_series < 10.0)) {
        count if count == "1.0" => "a single one".to_owned(),
        count => format!("about {count} independent ones"),
    };
    let closest = period.matrix.values().max_by(|a, b| a.1.total_cmp(&b.1));
    let closest =
        closest.map(|(pair, value)| format!("; closest are {} ({})", names(panel, &pair, 2), two_places(value)));
    let average = two_places(period.average);
    Figure::new(Verdict::Described, format!("The {} series moved like {effective}", format::count(panel.width())))
        .evidence(format!("Average {measure} {average} {span}{}. {risk}.", closest.unwrap_or_default()))
}
