//! From files to a dataset.
//!
//! `file` takes a source to its chosen table, `assemble` and `block` take the table to series on sorted dates, and
//! this module joins the files. Each other module makes one guess or reads one kind of thing.

mod aligned;
mod assemble;
mod block;
mod cell;
mod columns;
mod date;
mod dated;
mod decimal;
mod encoding;
mod file;
mod frame;
mod header;
mod keys;
mod kind;
mod layout;
mod long;
mod number;
mod options;
mod preview;
mod row;
mod separator;
mod source;
mod table;
#[cfg(test)]
mod tests;
mod vocabulary;
mod workbook;

use std::collections::{HashMap, HashSet};

pub use self::encoding::Encoding;
use self::file::Reading;
use self::frame::Frame;
use self::kind::Survey;
pub use self::options::{DateColumn, DateOrder, DecimalMark, ImportOptions, Layout, RepeatedDates, Separator};
pub(crate) use self::preview::Preview;
pub(crate) use self::source::READABLE_EXTENSIONS;
pub use self::source::Source;
use super::dataset::MOST_SERIES;
use super::{Dataset, Series};
use crate::words::counted;
use crate::{Error, Progress, Result};

/// Reads one or more files and joins them on date. Every guess is listed in [`Dataset::notes`].
///
/// ```
/// use comove::data::{ImportOptions, Source, read};
///
/// let text = "Datum;Gold;Öl\n30.01.2020;1.578,25;58,29\n31.01.2020;1.584,20;58,16\n";
/// let dataset = read(&[Source::text("prices", text)], &ImportOptions::default(), &Default::default())?;
/// assert_eq!(dataset.names().collect::<Vec<_>>(), ["Gold", "Öl"]);
/// # Ok::<(), comove::Error>(())
/// ```
///
/// # Errors
/// If a file cannot be read, is past a limit, or is ambiguous. The message names the option that resolves it.
pub fn read(sources: &[Source], options: &ImportOptions, progress: &Progress) -> Result<Dataset> {
    import(sources, &vec![options.clone(); sources.len()], progress).dataset
}

/// The outcome of reading, with a preview of each source however that went.
pub(crate) struct Import {
    pub previews: Vec<Preview>,
    pub dataset: Result<Dataset>,
}

/// Like [`read`], with options for each source. A source past the end of `options` has everything guessed.
pub(crate) fn import(sources: &[Source], options: &[ImportOptions], progress: &Progress) -> Import {
    let guessed = ImportOptions::default();
    let (mut previews, mut frames, mut notes) = (Vec::new(), Vec::new(), Vec::new());
    for (source, options) in sources.iter().zip(options.iter().chain(std::iter::repeat(&guessed))) {
        let mut reading = Reading::new(source, options, progress);
        let name = source.name();
        frames.push(reading.read().map_err(|error| match error {
            Error::UnsuitableData(cause) => Error::file(&name, cause),
            Error::Limit(cause) => Error::Limit(format!("{name}: {cause}")),
            other => other,
        }));
        notes.extend(
            reading.notes.into_iter().map(|note| if sources.len() > 1 { format!("{name}: {note}") } else { note }),
        );
        previews.push(reading.preview);
    }
    let dataset = frames.into_iter().collect::<Result<_>>().and_then(|frames| joined(sources, frames, notes, progress));
    Import { previews, dataset }
}

/// Why a file cannot be read. [`import`] adds its name.
fn refusal(cause: impl Into<String>) -> Error {
    Error::UnsuitableData(cause.into())
}

fn joined(sources: &[Source], mut frames: Vec<Frame>, mut notes: Vec<String>, progress: &Progress) -> Result<Dataset> {
    let name = match sources {
        [] => return Err(Error::InvalidOption("There is no file to read.".into())),
        [only] => only.stem(),
        [first, second] => format!("{} and {}", first.stem(), second.stem()),
        [first, rest @ ..] => format!("{} and {} more", first.stem(), rest.len()),
    };
    if frames.len() > 1 {
        let is_undated = |frame: &Frame| frame.stamps.first().is_some_and(|stamp| stamp.calendar().is_none());
        if let Some(place) = frames.iter().position(is_undated)
            && frames.iter().any(|frame| frame.stamps.last() != frames[place].stamps.last())
        {
            let cause = "It has no dates (--date-column), so it joins only files without dates and of the same length.";
            return Err(Error::file(sources[place].name(), cause));
        }
        tell_files_apart(sources, &mut frames);
        notes.push(format!(
            "Joined {} on {}.",
            counted(frames.len(), "file"),
            if is_undated(&frames[0]) { "row number" } else { "date" }
        ));
    }
    let count = |frames: &[Frame]| frames.iter().map(|frame| frame.series.len()).sum::<usize>();
    let all = count(&frames);
    if all > MOST_SERIES {
        frames.iter_mut().for_each(|frame| frame.series.retain(|series| series.selected));
        notes.push(format!(
            "Left out {} beside the main ones, to stay within 1,000 series.",
            counted(all - count(&frames), "column")
        ));
    }
    let Frame { stamps, mut series } = Frame::join(frames, progress)?;
    number_namesakes(&mut series);
    let survey = Survey::of(&series);
    survey.unselect(&mut series, &mut notes);
    // The series in use come first, so that they get the most distinct colours and head the list.
    series.sort_by_key(|one| !one.selected);
    Dataset::generated(name, stamps, series, survey.kind, notes, None)
}

/// Puts the name of its file before a name that several files use.
fn tell_files_apart(sources: &[Source], frames: &mut [Frame]) {
    let mut uses: HashMap<String, usize> = HashMap::new();
    frames.iter().flat_map(|frame| &frame.series).for_each(|series| *uses.entry(series.name.clone()).or_default() += 1);
    for (source, frame) in sources.iter().zip(frames) {
        let stem = source.stem();
        for series in frame.series.iter_mut().filter(|series| uses[&series.name] > 1 && series.name != stem) {
            series.name = format!("{stem} {}", series.name);
        }
    }
}

fn number_namesakes(series: &mut [Series]) {
    let mut taken = HashSet::new();
    for one in series {
        let (name, mut number) = (one.name.clone(), 1);
        while !taken.insert(one.name.clone()) {
            number += 1;
            one.name = format!("{name} ({number})");
        }
    }
}
