//! What mends a fault. Each remedy is a change of the preparation, so it is saved and undone like any setting.

#[cfg(any(feature = "gui", test))]
use crate::data::Dataset;
#[cfg(any(feature = "gui", test))]
use crate::data::Preparation;
use crate::data::preparation::Split;
use crate::data::{Frequency, SeriesId, Stamp};
use crate::setting::Setting;
use crate::words::{counted, quoted};

#[derive(Clone, Debug, PartialEq)]
pub enum Remedy {
    Coarsen(Frequency),
    /// Moves a series one row, later or earlier, to a shift of `rows` in all.
    Shift {
        id: SeriesId,
        name: String,
        later: bool,
        rows: i32,
    },
    Adjust {
        name: String,
        splits: Vec<Split>,
    },
    /// Drops the returns of these dates.
    Drop(Vec<Stamp>),
    LeaveOut(Vec<SeriesId>),
    /// An end that is absent stays as it is.
    Narrow {
        from: Option<Stamp>,
        to: Option<Stamp>,
    },
}

impl Remedy {
    /// For a button, and to start a sentence.
    pub fn label(&self) -> String {
        match self {
            Self::Coarsen(frequency) => format!("Use {} returns", frequency.label().to_lowercase()),
            Self::Shift { name, later, .. } => {
                format!("Move {} one row {}", quoted(name), if *later { "later" } else { "earlier" })
            }
            Self::Adjust { splits, .. } => match &splits[..] {
                [split] => format!("Multiply earlier prices by {}", split.factor()),
                splits => format!("Adjust for {}", counted(splits.len(), "round ratio")),
            },
            Self::Drop(dates) if dates.len() == 1 => "Drop that row".into(),
            Self::Drop(dates) => format!("Drop these {}", counted(dates.len(), "row")),
            Self::LeaveOut(ids) if ids.len() == 1 => "Leave it out".into(),
            Self::LeaveOut(ids) => format!("Leave out all {} that stand still", ids.len()),
            Self::Narrow { from: Some(from), to: Some(to) } => format!("Keep {} to {}", from.readable(), to.readable()),
            Self::Narrow { from: Some(from), .. } => format!("Start at {}", from.readable()),
            Self::Narrow { to, .. } => format!("End at {}", to.map(Stamp::readable).unwrap_or_default()),
        }
    }

    /// The settings that it changes, as a message names them.
    pub fn settings(&self) -> String {
        // A name can hold spaces, which would end the value on a command line.
        let word = |value: String| {
            let is_plain = value.chars().all(|sign| sign.is_alphanumeric() || "@=/.:_-".contains(sign));
            if is_plain { value } else { format!("\"{value}\"") }
        };
        match self {
            Self::Coarsen(frequency) => Setting::Frequency.to(frequency.label().to_lowercase()),
            Self::Shift { name, rows, .. } => Setting::Shift.to(word(format!("{name}={rows}"))),
            Self::Adjust { name, splits } => {
                let one = |split: &Split| Setting::Adjust.to(word(format!("{name}@{}={}", split.date, split.factor())));
                splits.iter().map(one).collect::<Vec<_>>().join(" ")
            }
            Self::Drop(dates) => Setting::Drop.to(dates.iter().map(Stamp::to_string).collect::<Vec<_>>().join(",")),
            Self::LeaveOut(_) => Setting::Columns.to_string(),
            Self::Narrow { .. } => Setting::Dates.to_string(),
        }
    }

    #[cfg(any(feature = "gui", test))]
    pub fn apply(&self, dataset: &Dataset, preparation: &mut Preparation) {
        match self {
            Self::Coarsen(frequency) => preparation.frequency = Some(*frequency),
            Self::Shift { id, rows, .. } => preparation.set_shift(*id, *rows),
            Self::Adjust { splits, .. } => splits.iter().for_each(|&split| preparation.add_split(split)),
            Self::Drop(dates) => dates.iter().for_each(|&date| preparation.drop_date(date)),
            Self::LeaveOut(ids) => ids.iter().for_each(|&id| preparation.set_ticked(dataset, id, false)),
            Self::Narrow { from, to } => {
                (preparation.from, preparation.to) = (from.or(preparation.from), to.or(preparation.to));
            }
        }
    }
}
