//! From sources to the files in them, each read by itself and then joined.

use super::container::{self, Member};
use super::join;
use super::notes::Note;
use super::options::ImportOptions;
use super::pieces::File;
use super::preview::Preview;
use super::reading::Reading;
use super::source::Source;
use super::table::NO_NUMBERS;
use crate::data::Dataset;
use crate::setting::Setting::Sheet;
use crate::words::listed;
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
pub struct Import {
    #[cfg_attr(not(any(feature = "gui", test)), expect(dead_code))]
    pub previews: Vec<Preview>,
    pub dataset: Result<Dataset>,
}

/// Like [`read`], with options for each source. A source past the end of `options` has everything guessed.
pub fn import(sources: &[Source], options: &[ImportOptions], progress: &Progress) -> Import {
    let guessed = ImportOptions::default();
    let (mut previews, mut files) = (Vec::new(), Vec::new());
    for (source, options) in sources.iter().zip(options.iter().chain(std::iter::repeat(&guessed))) {
        let mut preview = Preview { guesses: options.clone(), ..Preview::default() };
        let name = source.name();
        files.push(files_in(source, options, &mut preview, progress).map_err(|error| match error {
            Error::UnsuitableData(cause) => Error::file(&name, cause),
            Error::Limit(cause) => Error::Limit(format!("{name}: {cause}")),
            other => other,
        }));
        previews.push(Preview { name, ..preview });
    }
    let files = files.into_iter().collect::<Result<Vec<_>>>();
    let dataset = files.and_then(|files| join::dataset(sources, files.into_iter().flatten().collect(), progress));
    Import { previews, dataset }
}

fn files_in(source: &Source, options: &ImportOptions, preview: &mut Preview, progress: &Progress) -> Result<Vec<File>> {
    progress.begin("Reading the file", 1)?;
    let mut members = container::unpacked(source.name(), source.bytes()?, progress)?;
    if members.len() == 1 {
        return file(members.remove(0), options, preview, progress).map(|file| vec![file]);
    }
    // The files of an archive are chosen among like the sheets of a workbook.
    let names: Vec<String> = members.iter().map(|member| member.name.clone()).collect();
    let chosen =
        options.sheet.as_ref().and_then(|wanted| names.iter().position(|name| name.eq_ignore_ascii_case(wanted)));
    let files = match chosen {
        Some(place) => {
            let options = ImportOptions { sheet: None, ..options.clone() };
            file(members.remove(place), &options, preview, progress).map(|file| vec![file])
        }
        None => all_of_archive(members, options, preview, progress),
    };
    (preview.sheets, preview.guesses.sheet) = (names, options.sheet.clone());
    files
}

/// Every table in an archive. Its read-me and its lists of codes are left out, but no table that has a fault.
fn all_of_archive(
    members: Vec<Member>,
    options: &ImportOptions,
    preview: &mut Preview,
    progress: &Progress,
) -> Result<Vec<File>> {
    let (mut files, mut others) = (Vec::<File>::new(), Vec::new());
    for member in members {
        let (name, mut own) = (member.name.clone(), Preview::default());
        let outcome = file(member, options, &mut own, progress);
        let is_table = !matches!(&outcome, Err(Error::UnsuitableData(cause)) if cause.starts_with(NO_NUMBERS));
        if is_table && (files.is_empty() || outcome.is_err()) {
            *preview = own;
        }
        match outcome {
            Ok(file) => files.push(file),
            Err(_) if !is_table => others.push(name),
            Err(Error::UnsuitableData(cause)) => {
                return Err(Error::UnsuitableData(format!(
                    "{name}: {cause} Or choose one file of the archive {Sheet}."
                )));
            }
            Err(error) => return Err(error),
        }
    }
    if files.iter().any(|file| file.frame.has_dates()) {
        others.extend(files.extract_if(.., |file| !file.frame.has_dates()).map(|file| file.name));
    }
    let why = format!("of the archive without dated numbers {Sheet}: {}", listed(&others, 5));
    let Some(first) = files.first_mut() else {
        return Err(Error::UnsuitableData(format!("No file in it has a table of numbers: {}.", listed(&others, 5))));
    };
    first.notes.extend((!others.is_empty()).then_some(Note::LeftOut { count: others.len(), noun: "file", why }));
    Ok(files)
}

fn file(member: Member, options: &ImportOptions, preview: &mut Preview, progress: &Progress) -> Result<File> {
    let mut reading = Reading::new(&member.name, options, progress);
    let frame = reading.read(member.bytes);
    *preview = reading.preview;
    Ok(File { name: member.name, stem: reading.stem, frame: frame?, notes: reading.notes })
}
