//! The next day's Value-at-Risk, and which methods held their level, in words.

use super::words::{capitalised, names};
use crate::analysis::var::{Backtest, FEWEST_EXPECTED, Forecast, Record, SIGNIFICANCE};
use crate::chart::format;
use crate::data::Step;
use crate::pages::{Figure, Verdict};

/// `forecasts` are those of one level. The first gives the figure, and the others are set beside it.
pub fn figure(backtest: &Backtest, forecasts: &[&Forecast], step: Step) -> Figure {
    let (lead, others) = (forecasts[0], &forecasts[1..]);
    let (level, noun, days) = (format::level(lead.alpha), step.noun(), step.counted(backtest.dates.len()));
    let next = backtest.next.iter().find(|next| next.method == lead.method && next.alpha == lead.alpha);
    let (var, shortfall) = next.map_or((f64::NAN, f64::NAN), |next| (next.var, next.shortfall));
    let share = |value: f64| if backtest.is_pnl { amount(value) } else { share(value) };
    let outcome = match var {
        ..-1e-6 => format!("a loss above {}", share(-var)),
        1e-6.. => format!("a gain below {}", share(var)),
        _ => "any loss".to_owned(),
    };
    let a = if level.starts_with('8') || level.starts_with("11") || level.starts_with("18") { "an" } else { "a" };
    let headline = match lead.coverage.record {
        Record::TooOften => format!("The next {noun} may have more than the forecast {level} chance of {outcome}"),
        Record::TooSeldom => format!("The next {noun} may have less than the forecast {level} chance of {outcome}"),
        Record::Held | Record::TooShort if var.abs() < 1e-6 => {
            format!("The next {noun} has at most {a} {level} chance of {outcome}")
        }
        Record::TooShort => format!("The next {noun} has roughly {a} {level} chance of {outcome}"),
        Record::Held => format!("The next {noun} has {a} {level} chance of {outcome}"),
    };
    let base = if backtest.is_gross { " of the gross value, as the weights all but cancel" } else { "" };
    let whose = if backtest.is_pnl { " of their total P&L" } else { "" };
    let size = if shortfall < -1e-6 {
        format!("; such losses average {}{base}", share(-shortfall))
    } else {
        base.replacen(" of", ", in shares of", 1)
    };
    let eve = backtest.dates.last().map(|date| date.readable()).unwrap_or_default();
    let forecast = format!("By {}{whose} after {eve}{size}.", names([lead.method]));
    if lead.coverage.record == Record::TooShort {
        let needed = step.counted((FEWEST_EXPECTED / lead.alpha - 1e-9).ceil() as usize);
        let untested = format!("A backtest of {days} is too short to tell whether that holds; it takes {needed}.");
        return Figure::new(Verdict::NothingFound, headline).evidence(format!("{forecast} {untested}"));
    }
    let judgement = match lead.coverage.record {
        Record::TooOften => "too often",
        Record::TooSeldom => "too seldom",
        _ => "within chance of its level",
    };
    let record = format!("It was exceeded in {} of {days}, {judgement}.", ratios(&[lead]));
    let evidence = format!("{forecast} {record} {}", beside(lead, others));
    Figure::new(Verdict::of_test(backtest.found(lead.alpha)), headline).evidence(evidence.trim_end())
}

/// A share of the value, to two or three digits.
fn share(fraction: f64) -> String {
    format!("{}%", format::significant(100.0 * fraction, if fraction < 0.1 { 2 } else { 3 }))
}

/// To three digits, since 2,018,720 would claim more than a forecast knows.
fn amount(value: f64) -> String {
    format::significant(format!("{value:.2e}").parse().unwrap_or(value), 3)
}

/// How the other methods fared.
fn beside(lead: &Forecast, others: &[&Forecast]) -> String {
    let (missed, held): (Vec<&Forecast>, Vec<&Forecast>) =
        others.iter().partition(|other| other.coverage.record.is_missed());
    let listed = |forecasts: &[&Forecast]| capitalised(&names(forecasts.iter().map(|forecast| forecast.method)));
    match (lead.coverage.record.is_missed(), held.len(), missed.len()) {
        (_, 0, 0) => String::new(),
        (false, _, 0) => {
            format!("{} held too.", if held.len() > 1 { "The other methods".to_owned() } else { listed(&held) })
        }
        (true, 0, _) => "No other method held the level either.".to_owned(),
        (true, ..) => format!("{} held the level ({}).", listed(&held), ratios(&held)),
        (false, ..) => {
            let differs = missed.iter().any(|other| lead.difference_p(other) < SIGNIFICANCE);
            let doubt = if differs { "" } else { ", though the data cannot tell the methods apart" };
            format!("{} missed the level ({}){doubt}.", listed(&missed), ratios(&missed))
        }
    }
}

pub fn ratio(forecast: &Forecast) -> String {
    format::percent(forecast.coverage.exceedance_ratio, if forecast.alpha < 0.02 { 2 } else { 1 })
}

fn ratios(forecasts: &[&Forecast]) -> String {
    format::list(forecasts.iter().copied().map(ratio), 3)
}
