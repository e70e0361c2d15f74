//! From the frames of one or more files to a dataset.

use std::collections::{HashMap, HashSet};

use super::frame::Frame;
use super::kind::Survey;
use super::notes;
use super::pieces::{self, File};
use super::source::{Source, stem};
use crate::data::dataset::MOST_SERIES;
use crate::data::{Dataset, Series};
use crate::setting::Setting::DateColumn;
use crate::words::counted;
use crate::{Error, Progress, Result};

pub fn dataset(sources: &[Source], mut files: Vec<File>, progress: &Progress) -> Result<Dataset> {
    let stems: Vec<String> = sources.iter().map(|source| stem(&source.name())).collect();
    let name = match &stems[..] {
        [] => return Err(Error::InvalidOption("There is no file to read.".into())),
        [only] => only.clone(),
        [first, second] => format!("{first} and {second}"),
        [first, rest @ ..] => format!("{first} and {} more", rest.len()),
    };
    let mut notes = notes::merged(&files.iter().map(|file| (&*file.name, &*file.notes)).collect::<Vec<_>>());
    let count = files.len();
    if count > 1 {
        require_joinable(&files)?;
        files = pieces::put_together(files, &mut notes, progress)?;
    }
    if files.len() > 1 {
        tell_apart(&mut files);
        let key = if files[0].frame.has_dates() { "date" } else { "row number" };
        notes.push(format!("Joined {} on {key}.", counted(count, "file")));
    }
    let mut frames: Vec<Frame> = files.into_iter().map(|file| file.frame).collect();
    let width = |frames: &[Frame]| frames.iter().map(|frame| frame.series.len()).sum::<usize>();
    let all = width(&frames);
    if all > MOST_SERIES {
        frames.iter_mut().for_each(|frame| frame.series.retain(|series| series.selected));
        let left_out = counted(all - width(&frames), "column");
        notes.push(format!("Left out {left_out} beside the main ones, to stay within 1,000 series."));
    }
    let mut frame = Frame::join(frames, progress)?;
    number_namesakes(&mut frame.series);
    let survey = Survey::of(&frame.series);
    survey.unselect(&mut frame, &mut notes);
    // The series in use come first, so that they get the most distinct colours and head the list.
    frame.series.sort_by_key(|one| !one.selected);
    Dataset::generated(name, frame.stamps, frame.series, survey.kind, notes, None)
}

fn require_joinable(files: &[File]) -> Result<()> {
    match files.iter().find(|file| !file.frame.has_dates()) {
        Some(undated) if files.iter().any(|file| file.frame.stamps.last() != undated.frame.stamps.last()) => {
            let cause =
                format!("It has no dates {DateColumn}, so it joins only files without dates and of the same length.");
            Err(Error::file(&undated.name, cause))
        }
        _ => Ok(()),
    }
}

/// Puts the name of its file before a name that several files use.
fn tell_apart(files: &mut [File]) {
    let mut uses: HashMap<String, usize> = HashMap::new();
    files
        .iter()
        .flat_map(|file| &file.frame.series)
        .for_each(|series| *uses.entry(series.name.clone()).or_default() += 1);
    for File { stem, frame, .. } in files {
        for series in frame.series.iter_mut().filter(|series| uses[&series.name] > 1 && series.name != *stem) {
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
