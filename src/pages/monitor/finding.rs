//! The monitor's result in words.

use crate::analysis::monitor::{Break, Monitoring, Options, Outcome};
use crate::analysis::rho::Measure;
use crate::chart::format::{self, counted, fixed};
use crate::data::Panel;
use crate::pages::words::movement;
use crate::stats::summary::mean;

/// Beyond this many series, the multivariate rho is near zero.
pub const WIDE: usize = 15;

/// What can be said from the curve alone.
pub fn level(pairwise: &[f64], window: usize) -> String {
    let latest = pairwise.last().copied().unwrap_or(f64::NAN);
    format!(
        "Average rho is {} over the last {window} rows, against a mean of {}.",
        fixed(latest, 2),
        fixed(mean(pairwise), 2)
    )
}

pub fn headline(found: &Monitoring, options: &Options) -> String {
    let Some(largest) = found.largest_break(Measure::Pairwise) else {
        return "Nothing found: average rho is the same in every window.".to_owned();
    };
    let describe = |found: &Break| format!("{} around {}", movement(found.before, found.after), found.date.readable());
    let often = share_of_shuffles(largest.chance_p);
    if largest.beats_chance {
        let others =
            found.breaks.iter().filter(|other| other.measure == Measure::Pairwise && other.beats_chance).count() - 1;
        let more = match others {
            0 => String::new(),
            1 => " One other break beats chance too.".to_owned(),
            _ => format!(" {} other breaks beat chance too.", format::count(others)),
        };
        return format!("Average rho {}; shuffled data does that {often} of the time.{more}", describe(largest));
    }
    let rival = found.largest_break(Measure::Multivariate).filter(|rival| rival.beats_chance);
    match rival {
        Some(rival) => format!(
            "No change in average rho beats chance. The multivariate rho, which reacts to days on which everything falls, {}; shuffled data does that {} of the time.",
            describe(rival),
            share_of_shuffles(rival.chance_p)
        ),
        None => format!(
            "Nothing found: no change in average rho beats chance at the {} level. At most it {}, and shuffled data does that {often} of the time.",
            format::level(options.alpha),
            describe(largest)
        ),
    }
}

/// A chance p-value, to go before "of the time".
pub fn share_of_shuffles(p: f64) -> String {
    match p {
        ..0.01 => "less than 1%".to_owned(),
        ..0.1 => format::level((p * 1000.0).round() / 1000.0),
        _ => format::percent(p, 0),
    }
}

pub fn wide_panel_note(panel: &Panel, advice: &str) -> Option<String> {
    let width = panel.width();
    (width > WIDE)
        .then(|| format!("With {width} series the multivariate rho is near zero and ruled by single days. {advice}"))
}

pub fn notes(panel: &Panel, found: &Monitoring, options: &Options) -> Vec<String> {
    let mut notes = Vec::new();
    if options.alpha * ((options.shuffles + 1) as f64) < 1.0 {
        notes.push(format!(
            "With {} nothing can beat chance at the {} level. Take more shuffles (--shuffles).",
            counted(options.shuffles, "shuffle"),
            format::level(options.alpha)
        ));
    }
    if options.measure == Measure::Multivariate {
        notes.extend(wide_panel_note(panel, "Put the control chart on the pairwise measure (--measure)."));
    }
    if found.chart.stretches.is_empty() {
        notes.push(format!(
            "The control chart has {}, and its limits take the first {}, so it watches nothing. Shorten the pre-sample (--presample) or the lag (--lag).",
            counted(found.chart.values.len(), "value"),
            format::count(options.presample)
        ));
    }
    if !found.signals.is_empty() {
        let sound = found.signals.iter().filter(|signal| signal.chance_p <= options.alpha).count();
        notes.push(format!(
            "The control chart gave {}, {} beating chance. Signals are common even where nothing changes, and come before the break that they find.",
            counted(found.signals.len(), "signal"),
            if sound == 0 { "none".to_owned() } else { format::count(sound) }
        ));
    }
    let pending = found.chart.alarms.iter().filter(|alarm| alarm.outcome == Outcome::Pending).count();
    if pending > 0 {
        notes.push(format!(
            "{} pending: confirming one takes the {} rows after it.",
            counted(pending, "alarm"),
            options.side()
        ));
    }
    notes
}
