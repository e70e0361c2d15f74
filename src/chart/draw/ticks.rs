//! Where an axis is marked, and with what: round numbers, powers of ten, calendar dates or names.

use jiff::civil::{DateTime, date};
use jiff::{Span, ToSpan};

use crate::chart::{Scale, format};
use crate::data::Stamp;

#[derive(Clone, Debug, PartialEq)]
pub struct Tick {
    pub value: f64,
    pub label: String,
}

/// At most about `most` ticks within `range`, which is given in the plane's units.
pub fn ticks(scale: &Scale, range: [f64; 2], most: usize) -> Vec<Tick> {
    let most = most.clamp(2, 200);
    // One tick gives no scale, so a finer step is taken then.
    Some(up_to(scale, range, most)).filter(|ticks| ticks.len() > 1).unwrap_or_else(|| up_to(scale, range, 2 * most))
}

fn up_to(scale: &Scale, range: [f64; 2], most: usize) -> Vec<Tick> {
    match scale {
        Scale::Linear => numbers(range, most, 0.0),
        Scale::Whole | Scale::Rows => numbers(range, most, 1.0),
        Scale::Percent => {
            let percentages = numbers(range.map(|end| 100.0 * end), most, 0.0).into_iter();
            percentages.map(|tick| Tick { value: tick.value / 100.0, label: tick.label + "%" }).collect()
        }
        Scale::Log => powers(range, most),
        Scale::Calendar => dates(range, most).unwrap_or_default(),
        Scale::Categories(names) => {
            let shown = names.iter().enumerate().filter(|(place, _)| (range[0]..=range[1]).contains(&(*place as f64)));
            let stride = shown.clone().count().div_ceil(most).max(1);
            shown.step_by(stride).map(|(place, name)| Tick { value: place as f64, label: name.clone() }).collect()
        }
    }
}

/// The least of 1, 2 or 5 times a power of ten that is at least `least`.
fn round_step(least: f64) -> f64 {
    let power = 10_f64.powf(least.log10().floor());
    [1.0, 2.0, 5.0].map(|digit| digit * power).into_iter().find(|&step| step >= least * 0.999).unwrap_or(10.0 * power)
}

fn multiples([low, high]: [f64; 2], step: f64, most: usize) -> impl Iterator<Item = f64> {
    let first = (low / step - 1e-9).ceil();
    (0..=most).map(move |count| (first + count as f64) * step).take_while(move |&value| value <= high + 1e-9 * step)
}

fn numbers(range: [f64; 2], most: usize, least_step: f64) -> Vec<Tick> {
    let step = round_step((range[1] - range[0]) / most as f64).max(least_step);
    let (unit, suffix) = match step {
        1e8..1e13 => (1e9, "bn"),
        1e5..1e8 => (1e6, "m"),
        _ => (1.0, ""),
    };
    let decimals = (-(step / unit).log10() - 1e-9).ceil().max(0.0) as usize;
    let label = |value: f64| match value {
        0.0 => "0".to_owned(),
        _ if decimals > 7 => format::significant(value, 3),
        _ => format::fixed(value / unit, decimals) + suffix,
    };
    multiples(range, step, most).map(|value| Tick { value, label: label(value) }).collect()
}

fn powers(range: [f64; 2], most: usize) -> Vec<Tick> {
    let decades = range[1] - range[0];
    if decades < 0.8 {
        return numbers(range.map(|end| 10_f64.powf(end)), most, 0.0);
    }
    let digits: &[f64] = match most as f64 / decades {
        3.0.. => &[1.0, 2.0, 5.0],
        2.0.. => &[1.0, 3.0],
        _ => &[1.0],
    };
    let stride = (decades / most as f64).ceil().max(1.0);
    multiples([range[0] - 1.0, range[1]], stride, most + 1)
        .flat_map(|exponent| digits.iter().map(move |digit| digit * 10_f64.powf(exponent)))
        .filter(|value| (range[0] - 1e-9..=range[1] + 1e-9).contains(&value.log10()))
        .map(|value| Tick { value, label: format::significant(value, 1) })
        .collect()
}

fn dates([low, high]: [f64; 2], most: usize) -> Option<Vec<Tick>> {
    const YEAR: f64 = 365.25;
    let start = Stamp::at_position(low)?.calendar()?;
    let least_days = (high - low) / most as f64;
    let choose =
        |steps: &[i64], unit_days: f64| steps.iter().copied().find(|&step| step as f64 * unit_days >= least_days);
    let new_year = |year: i16| date(year.max(-9999), 1, 1).at(0, 0, 0, 0);
    let (first, step, pattern): (DateTime, Span, &str) =
        if let Some(minutes) = choose(&[1, 5, 15, 30, 60, 180, 360, 720], 1.0 / 1440.0) {
            (start.start_of_day(), minutes.minutes(), "%H:%M")
        } else if let Some(days) = choose(&[1, 2, 7, 14], 1.0) {
            (new_year(start.year()), days.days(), "%-d %b")
        } else if let Some(months) = choose(&[1, 2, 3, 6], YEAR / 12.0) {
            (new_year(start.year()), months.months(), "%b %Y")
        } else {
            let years = round_step(least_days / YEAR).clamp(1.0, 5000.0) as i16;
            (new_year(start.year() - start.year().rem_euclid(years)), i64::from(years).years(), "%Y")
        };
    let places = first.series(step).map(|time| (time, Stamp::moment(time).position()));
    let shown = places.skip_while(|&(_, value)| value < low).take_while(|&(_, value)| value <= high);
    let tick = |(count, (time, value)): (usize, (DateTime, f64))| {
        // Days and hours need their year or day said once.
        let pattern = match pattern {
            "%H:%M" if time == time.start_of_day() => "%-d %b",
            "%-d %b" if count == 0 => "%-d %b %Y",
            _ => pattern,
        };
        Tick { value, label: time.strftime(pattern).to_string() }
    };
    Some(shown.enumerate().map(tick).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(scale: Scale, range: [f64; 2], most: usize) -> Vec<String> {
        ticks(&scale, range, most).into_iter().map(|tick| tick.label).collect()
    }

    #[test]
    fn ticks_fall_on_round_values() {
        assert_eq!(labels(Scale::Linear, [-0.25, 0.61], 5), ["−0.2", "0", "0.2", "0.4", "0.6"]);
        assert_eq!(labels(Scale::Percent, [0.0, 0.031], 4), ["0%", "1%", "2%", "3%"]);
        assert_eq!(labels(Scale::Log, [0.3, 5.0], 5), ["10", "100", "1,000", "10,000", "100,000"]);
    }

    #[test]
    fn dates_fall_on_the_calendar() {
        let between = |from: &str, to: &str| [from, to].map(|text| text.parse::<Stamp>().unwrap().position());
        assert_eq!(labels(Scale::Calendar, between("1999-01-04", "2012-05-01"), 4), ["2000", "2005", "2010"]);
        assert_eq!(
            labels(Scale::Calendar, between("2020-02-10", "2020-10-20"), 4),
            ["Apr 2020", "Jul 2020", "Oct 2020"]
        );
    }

    #[test]
    fn absurd_ranges_end_quickly() {
        for scale in [Scale::Linear, Scale::Log, Scale::Calendar] {
            for range in [[-1e300, 1e300], [1.0, 1.0], [0.0, 1e9], [f64::NAN, 1.0]] {
                assert!(ticks(&scale, range, 8).len() <= 60, "{scale:?} {range:?}");
            }
        }
    }
}
