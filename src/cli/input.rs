//! The options that say which data to read, and how.

use std::path::PathBuf;

use super::set;
use crate::data::{
    self, BadPrices, Dataset, Frequency, ImportOptions, Preparation, ReturnKind, Source, Split, Stamp, Standardizing,
    ValueKind,
};
use crate::session::workspace::{self, Workspace};
use crate::session::{Defaults, Settings};
use crate::{Error, Progress, Result, Sample};

#[derive(clap::Args)]
#[group(skip)]
#[command(next_help_heading = "Data")]
pub struct Args {
    /// CSV, text, xlsx, xls or ods files, also in a zip or gzip; several are joined on date. Or one workspace, which brings its settings
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Built-in data, in place of files
    #[arg(long, value_enum, conflicts_with = "files")]
    sample: Option<Sample>,
    /// The series to use, in this order [default: all that are complete enough]
    #[arg(long, value_name = "A,B")]
    columns: Option<String>,
    /// What the numbers are [default: guessed]
    #[arg(long, value_enum)]
    input: Option<ValueKind>,
    /// How returns in a file are defined [default: simple, unless the header says log or a value is below -1]
    #[arg(long, value_enum)]
    returns: Option<ReturnKind>,
    /// How long a row is [default: as read]
    #[arg(long, value_enum)]
    frequency: Option<Frequency>,
    /// How to take out changing volatility [default: var for P&L with VaR, else ewma]
    #[arg(long, value_enum)]
    standardize: Option<Standardizing>,
    /// The first date to use, such as 2020-01-31, or a row number
    #[arg(long, value_name = "DATE")]
    from: Option<Stamp>,
    /// The last date to use
    #[arg(long, value_name = "DATE")]
    to: Option<Stamp>,
    /// Series whose sign to reverse, as for a rate quoted the other way
    #[arg(long, value_name = "A,B")]
    flip: Option<String>,
    /// Give a series another name, which the other options then use; may be repeated
    #[arg(long, value_name = "OLD=NEW")]
    rename: Vec<String>,
    /// Move a series this many rows later, or earlier if negative; may be repeated
    #[arg(long, value_name = "NAME=ROWS")]
    shift: Vec<String>,
    /// Multiply a series' prices before a date by a ratio such as 1/2, to undo a split; may be repeated
    #[arg(long, value_name = "NAME@DATE=RATIO")]
    adjust: Vec<String>,
    /// Leave out the returns of these dates, in all series
    #[arg(long, value_name = "DATE,DATE", value_delimiter = ',')]
    drop: Vec<Stamp>,
    #[arg(long, value_enum, help = format!(
        "What to do with a price at or below zero [default: {}]",
        format!("{:?}", BadPrices::default()).to_lowercase()
    ))]
    bad_prices: Option<BadPrices>,
    #[command(flatten, next_help_heading = "Reading a file (guessed unless given)")]
    import: ImportOptions,
}

/// What loading gives when the command line names no data.
pub fn nothing_named() -> Error {
    Error::InvalidOption("Name a data file, or a sample such as --sample fx.".into())
}

impl Args {
    pub fn files(&self) -> &[PathBuf] {
        &self.files
    }

    /// The data with its settings, and the data options laid over those; `None` if no data was named.
    pub fn load(&self, defaults: Defaults, progress: &Progress) -> Result<Option<Workspace>> {
        let settings = Settings { defaults, ..Settings::default() };
        let sources: Vec<Source> = self.files.iter().cloned().map(Source::Path).collect();
        let mut loaded = match (self.sample, workspace::among(&self.files)?) {
            (Some(sample), _) => Workspace::of_sample(sample, settings)?,
            (None, Some(path)) => Workspace::open(path)?,
            (None, None) if sources.is_empty() => return Ok(None),
            (None, None) => Workspace::new(data::read(&sources, &self.import, progress)?, settings),
        };
        self.configure(&loaded.dataset, &mut loaded.settings.preparation)?;
        Ok(Some(loaded))
    }

    /// Lays the options that were given over `preparation`.
    fn configure(&self, dataset: &Dataset, preparation: &mut Preparation) -> Result<()> {
        for renaming in &self.rename {
            let (old, new) = renaming
                .rsplit_once('=')
                .ok_or_else(|| Error::InvalidOption(format!("--rename takes OLD=NEW, not “{renaming}”.")))?;
            preparation.rename(dataset, preparation.find(dataset, old)?, new);
        }
        if let Some(list) = &self.columns {
            preparation.select(dataset, &names_in(list, dataset, preparation))?;
        }
        if let Some(list) = &self.flip {
            for name in names_in(list, dataset, preparation) {
                preparation.set_flipped(preparation.find(dataset, name)?, true);
            }
        }
        self.correct(dataset, preparation)?;
        set(&mut preparation.frequency, self.frequency.map(Some));
        set(&mut preparation.returns, self.returns.map(Some));
        set(&mut preparation.kind, self.input.map(Some));
        set(&mut preparation.standardizing, self.standardize.map(Some));
        set(&mut preparation.from, self.from.map(Some));
        set(&mut preparation.to, self.to.map(Some));
        set(&mut preparation.bad_prices, self.bad_prices);
        Ok(())
    }

    /// Applies the remedies that warnings offer.
    fn correct(&self, dataset: &Dataset, preparation: &mut Preparation) -> Result<()> {
        let require_inside = |option: &str, date: Stamp| {
            let (first, last) = (dataset.stamps()[0], dataset.stamps()[dataset.stamps().len() - 1]);
            let outside =
                || Error::InvalidOption(format!("{option}: {date} is outside the data, from {first} to {last}."));
            (first..=last).contains(&date).then_some(date).ok_or_else(outside)
        };
        for text in &self.shift {
            let parts = text.rsplit_once('=').and_then(|(name, rows)| Some((name, rows.trim().parse().ok()?)));
            let (name, rows) = parts.ok_or_else(|| {
                Error::InvalidOption(format!("--shift takes NAME=ROWS, such as Gold=-1, not “{text}”."))
            })?;
            preparation.set_shift(preparation.find(dataset, name)?, rows);
        }
        for text in &self.adjust {
            let (name, date, ratio) = adjustment(text).ok_or_else(|| {
                Error::InvalidOption(format!(
                    "--adjust takes NAME@DATE=RATIO, such as Gold@2020-08-31=1/4, not “{text}”."
                ))
            })?;
            if self.input.unwrap_or(preparation.kind_for(dataset)) != ValueKind::Prices {
                return Err(Error::InvalidOption(
                    "--adjust applies to prices. Use --drop to leave out a return.".into(),
                ));
            }
            let (series, date) = (preparation.find(dataset, name)?, require_inside("--adjust", date)?);
            preparation.add_split(Split { series, date, ratio });
        }
        self.drop.iter().try_for_each(|&date| require_inside("--drop", date).map(|date| preparation.drop_date(date)))
    }
}

/// The parts of `NAME@DATE=RATIO`, if the ratio is a number or a fraction above zero.
fn adjustment(text: &str) -> Option<(&str, Stamp, f64)> {
    let (rest, ratio) = text.rsplit_once('=')?;
    let (name, date) = rest.rsplit_once('@')?;
    let (above, below) = ratio.split_once('/').unwrap_or((ratio, "1"));
    let ratio = above.trim().parse::<f64>().ok()? / below.trim().parse::<f64>().ok()?;
    (ratio.is_normal() && ratio > 0.0).then_some((name, date.parse().ok()?, ratio))
}

/// Splits a list at its commas, except those inside the name of a series.
fn names_in<'a>(mut list: &'a str, dataset: &Dataset, preparation: &Preparation) -> Vec<&'a str> {
    let mut names = Vec::new();
    while !list.is_empty() {
        let mut ends = list.match_indices(',').map(|(end, _)| end).chain([list.len()]);
        let first = list.find(',').unwrap_or(list.len());
        let end = ends.find(|&end| preparation.find(dataset, &list[..end]).is_ok()).unwrap_or(first);
        names.push(&list[..end]);
        list = list.get(end + 1..).unwrap_or("");
    }
    names
}
