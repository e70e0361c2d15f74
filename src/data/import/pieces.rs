//! Series that come in several files, such as one a year.

use std::collections::HashMap;

use super::frame::Frame;
use super::notes::Note;
use super::vocabulary::common_start;
use crate::data::{Series, Stamp};
use crate::words::{counted, listed};
use crate::{Progress, Result};

/// A holiday at the turn of the year lasts up to this many days.
const LONGEST_BREAK: f64 = 12.0;
/// A price that goes on in another file does so within this ratio.
const LARGEST_STEP: f64 = 1.3;

/// A file that has been read.
pub struct File {
    pub name: String,
    pub stem: String,
    pub frame: Frame,
    pub notes: Vec<Note>,
}

/// Makes one file of each run of files with the same columns and following dates. The others keep their order.
pub fn put_together(files: Vec<File>, notes: &mut Vec<String>, progress: &Progress) -> Result<Vec<File>> {
    let mut files: Vec<(usize, File)> = files.into_iter().enumerate().collect();
    files.sort_by_key(|(_, file)| file.frame.stamps.first().copied());
    let mut runs: Vec<(usize, Vec<File>)> = Vec::new();
    for (place, file) in files {
        progress.check()?;
        // Of several tickers in pieces, each goes on in the file with the most similar name.
        let likeness = |run: &[File]| {
            let (earlier, later) = (|| run[run.len() - 1].stem.chars(), || file.stem.chars());
            let from_start = earlier().zip(later()).take_while(|(a, b)| a == b).count();
            from_start + earlier().rev().zip(later().rev()).take_while(|(a, b)| a == b).count()
        };
        let continued = runs.iter_mut().filter(|(_, run)| file.follows(&run[run.len() - 1]));
        match continued.max_by_key(|(_, run)| likeness(run)) {
            Some((first, run)) => {
                *first = place.min(*first);
                run.push(file);
            }
            None => runs.push((place, vec![file])),
        }
    }
    runs.sort_by_key(|(place, _)| *place);
    let pieces: Vec<&str> =
        runs.iter().filter(|(_, run)| run.len() > 1).flat_map(|(_, run)| run).map(|file| &*file.name).collect();
    if !pieces.is_empty() {
        let (count, names) = (counted(pieces.len(), "file"), listed(&pieces, 4));
        notes.push(format!("Put {count} end to end, having the same columns and following dates: {names}."));
    }
    runs.into_iter().map(|(_, run)| end_to_end(run, progress)).collect()
}

impl File {
    fn main(&self) -> impl Iterator<Item = &Series> {
        self.frame.series.iter().filter(|series| series.selected)
    }

    /// Whether this goes on where `earlier` ends. They may share some dates, if they agree on them.
    fn follows(&self, earlier: &Self) -> bool {
        let (own, other) = (&self.frame.stamps, &earlier.frame.stamps);
        if !self.frame.has_dates() || own.first() <= other.first() || own.last() <= other.last() {
            return false;
        }
        let by_name: HashMap<&str, &Series> = earlier.main().map(|series| (series.name.as_str(), series)).collect();
        let mut pairs: Vec<[&Series; 2]> =
            self.main().filter_map(|series| Some([*by_name.get(series.name.as_str())?, series])).collect();
        if pairs.is_empty() {
            pairs.extend(
                by_name
                    .get(earlier.stem.as_str())
                    .zip(self.main().find(|one| one.name == self.stem))
                    .map(|(a, b)| [*a, b]),
            );
        }
        let shared = own
            .iter()
            .enumerate()
            .map_while(|(row, stamp)| (Some(stamp) <= other.last()).then(|| (row, other.binary_search(stamp))));
        let agrees = |(row, place): (usize, Result<usize, usize>)| {
            let is_equal = |[a, b]: [f64; 2]| a == b || a.is_nan() || b.is_nan();
            place.is_ok_and(|place| {
                pairs.iter().all(|[before, after]| is_equal([before.values.0[place], after.values.0[row]]))
            })
        };
        2 * pairs.len() >= by_name.len().max(self.main().count()).max(1)
            && shared.into_iter().all(agrees)
            && (pairs.len() > 1 || is_unbroken(other, own, pairs[0]))
    }
}

/// Whether the dates and the values run on. A lone series may be headed by a mere word for price, so only
/// this tells one stock from two.
fn is_unbroken(earlier: &[Stamp], later: &[Stamp], [before, after]: [&Series; 2]) -> bool {
    let (end, start) = (earlier[earlier.len() - 1].position(), later[0].position());
    let step = (end - earlier[0].position()) / (earlier.len() - 1).max(1) as f64;
    let is_present = |value: &&f64| !value.is_nan();
    let ratio =
        before.values.0.iter().rfind(is_present).zip(after.values.0.iter().find(is_present)).map(|(a, b)| b / a);
    let is_price = |series: &Series| !series.values.0.iter().any(|&value| value <= 0.0);
    let runs_on = ratio.is_some_and(|ratio| (1.0 / LARGEST_STEP..=LARGEST_STEP).contains(&ratio));
    start <= end || (start - end <= LONGEST_BREAK.max(1.5 * step) && (runs_on || !is_price(before) || !is_price(after)))
}

fn end_to_end(mut run: Vec<File>, progress: &Progress) -> Result<File> {
    if run.len() == 1 {
        return Ok(run.remove(0));
    }
    let stem = common_start(run.iter().map(|file| file.stem.as_str())).unwrap_or(&run[0].stem).to_owned();
    // A series that has the name of its file has it for want of another, unless a second file calls it so too.
    let is_nameless = |place: usize| !run[usize::from(place == 0)].main().any(|series| series.name == run[place].stem);
    let is_nameless: Vec<bool> = (0..run.len()).map(is_nameless).collect();
    let mut stamps: Vec<Stamp> = run.iter().flat_map(|file| &file.frame.stamps).copied().collect();
    stamps.sort();
    stamps.dedup();
    let (name, mut whole) = (run[0].name.clone(), Frame { stamps, series: Vec::new() });
    let mut places: HashMap<String, usize> = HashMap::new();
    for (file, is_nameless) in run.into_iter().zip(is_nameless) {
        let rows: Vec<usize> =
            file.frame.stamps.iter().map(|own| whole.stamps.partition_point(|stamp| stamp < own)).collect();
        for mut piece in file.frame.series {
            progress.check()?;
            if is_nameless && piece.name == file.stem {
                piece.name.clone_from(&stem);
            }
            let place = *places.entry(piece.name.clone()).or_insert(whole.series.len());
            whole.fill(place, &rows, piece)?;
        }
    }
    whole.mark_steps();
    Ok(File { name, stem, frame: whole, notes: Vec::new() })
}
