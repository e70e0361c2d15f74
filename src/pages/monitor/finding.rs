//! The monitor's result in words.

use super::words::{by_chance, closeness, shift, they, wide_panel_note};
use crate::analysis::monitor::{Break, Monitoring, Options, Outcome};
use crate::analysis::rho::Measure;
use crate::chart::format::{self, counted};
use crate::data::Panel;
use crate::pages::{Figure, Verdict};
use crate::setting::Setting::{self, Lag, Presample, Shuffles};

pub fn of(panel: &Panel, found: &Monitoring, options: &Options) -> Figure {
    let figure = |headline: &str| Figure::new(Verdict::of_test(found.found()), headline);
    let nothing = figure("The scan finds no break in their average correlation");
    let Some(largest) = found.largest_break(Measure::Pairwise) else {
        return nothing.evidence("Average rho is the same in every window.");
    };
    let (date, sides) = (largest.date.readable(), panel.step().counted(options.side()));
    let size = |found: &Break| format!("{}; {}", shift(found.before, found.after), by_chance(found.chance_p));
    if found.found() {
        let sound = found.breaks.iter().filter(|other| other.measure == Measure::Pairwise && other.beats_chance);
        let more = match sound.count() - 1 {
            0 => String::new(),
            1 => " One other break beats chance too.".to_owned(),
            others => format!(" {} other breaks beat chance too.", format::count(others)),
        };
        return figure(&format!(
            "{} began to move {} around {date}",
            they(panel),
            closeness(largest.before, largest.after)
        ))
        .evidence(format!(
            "Average rho {} with {sides} on either side; {}.{more}",
            shift(largest.before, largest.after),
            by_chance(largest.chance_p)
        ));
    }
    nothing.evidence(match found.largest_break(Measure::Multivariate).filter(|rival| rival.beats_chance) {
        Some(rival) => format!(
            "Only the multivariate rho, which reacts to days on which everything falls, breaks: around {}, {}.",
            rival.date.readable(),
            size(rival)
        ),
        None => format!("Its largest change between {sides} on either side is around {date}: {}.", size(largest)),
    })
}

pub fn notes(panel: &Panel, found: &Monitoring, options: &Options) -> Vec<String> {
    let mut notes = Vec::new();
    if options.alpha * ((options.shuffles + 1) as f64) < 1.0 {
        notes.push(format!(
            "With {} nothing can beat chance at the {} level. Take more shuffles {Shuffles}.",
            counted(options.shuffles, "shuffle"),
            format::level(options.alpha)
        ));
    }
    if options.measure == Measure::Multivariate {
        notes.extend(wide_panel_note(
            panel,
            &format!("Put the control chart on the pairwise measure {}.", Setting::Measure),
        ));
    }
    if found.chart.stretches.is_empty() {
        notes.push(format!(
            "The control chart has {}, and its limits take the first {}, so it watches nothing. Shorten the pre-sample {Presample} or the lag {Lag}.",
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
            "{} pending: confirming one takes the {} after it.",
            counted(pending, "alarm"),
            panel.step().counted(options.side())
        ));
    }
    notes
}
