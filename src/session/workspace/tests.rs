use std::io::BufRead;
use std::process::{Command, Stdio};

use rand::seq::IteratorRandom;

use super::*;
use crate::Sample;
use crate::data::SeriesId;
use crate::pages::computed;
use crate::session::View;
use crate::stats::random::stream;

const VERSION_1: &[u8] = include_bytes!("../../../tests/workspaces/version-1.comove");

const VERSION_2: &[u8] = include_bytes!("../../../tests/workspaces/version-2.comove");

fn books(seed: u64) -> Workspace {
    let dataset = Arc::new(Sample::Books.load().unwrap());
    let mut settings = Settings { seed, ..Settings::default() };
    settings.preparation.select(&dataset, &["Book 4", "Book 2", "Book 9"]).unwrap();
    settings.preparation.rename(&dataset, SeriesId(1), "Rates “東京”");
    settings.selection.date = Some(dataset.stamps()[700]);
    settings.monitor.options.window = Some(90);
    Workspace { page: Page::DrillTree, settings, story: Vec::new(), sources: Vec::new(), dataset }
}

/// Every number in the charts of a page.
fn numbers(workspace: &Workspace, page: Page) -> Vec<Vec<u8>> {
    let figure = computed(page, &workspace.dataset, &workspace.settings).unwrap();
    figure
        .charts()
        .map(|chart| {
            crate::chart::export::csv::of_chart(chart, crate::chart::export::csv::Dialect::of_file(false)).unwrap()
        })
        .collect()
}

fn refusal(bytes: &[u8]) -> String {
    Workspace::from_bytes(bytes).map(drop).unwrap_err().to_string()
}

#[test]
fn a_workspace_reopens_to_the_same_numbers() {
    let (folder, saved) = (tempfile::tempdir().unwrap(), books(77));
    let path = folder.path().join("work");
    saved.save(&path).unwrap();
    assert!(is_workspace(&path));
    let opened = Workspace::open(&path).unwrap();
    assert_eq!((opened.page, &opened.settings), (saved.page, &saved.settings));
    for page in [Page::Series, Page::Monitor, Page::DrillRanking, Page::Corners] {
        assert_eq!(numbers(&opened, page), numbers(&saved, page), "{page:?}");
    }
    assert_ne!(numbers(&books(78), Page::Corners), numbers(&saved, Page::Corners));
}

/// Whether everything in `old` is in `new`, which may have gained fields.
fn is_kept(old: &serde_json::Value, new: &serde_json::Value) -> bool {
    use serde_json::Value::{Array, Object};
    match (old, new) {
        (Object(old), Object(new)) => old.iter().all(|(name, old)| new.get(name).is_some_and(|new| is_kept(old, new))),
        (Array(old), Array(new)) => old.len() == new.len() && old.iter().zip(new).all(|(old, new)| is_kept(old, new)),
        _ => old == new,
    }
}

#[test]
fn the_samples_of_version_1_open_whole() {
    for bytes in [VERSION_1, include_bytes!("../../../tests/workspaces/version-1-simulated.comove")] {
        let stored: serde_json::Value = serde_json::from_slice(bytes).unwrap();
        assert!(is_kept(&stored["content"], &serde_json::to_value(Workspace::from_bytes(bytes).unwrap()).unwrap()));
        assert!(!is_kept(&stored["content"]["settings"], &serde_json::to_value(Settings::default()).unwrap()));
    }
    let opened = Workspace::from_bytes(VERSION_1).unwrap();
    assert_eq!(
        (opened.page, opened.settings.seed, opened.settings.monitor.options.window),
        (Page::Monitor, 42, Some(20))
    );
    assert_eq!(numbers(&opened, Page::Monitor).len(), 2);
}

#[test]
fn the_sample_of_version_2_opens_whole_with_its_story() {
    let (stored, opened): (serde_json::Value, _) =
        (serde_json::from_slice(VERSION_2).unwrap(), Workspace::from_bytes(VERSION_2).unwrap());
    assert!(is_kept(&stored["content"], &serde_json::to_value(&opened).unwrap()));
    assert_eq!((opened.story[0].title.as_str(), opened.story[0].note.as_str()), ("A title", "A note"));
    assert_eq!((stored["version"].as_u64(), opened.settings.events[0].label.as_str()), (Some(2), "An event"));
}

#[test]
fn a_mutated_story_is_refused_or_exported_without_a_panic() {
    let opened: Vec<_> = (0..120).filter_map(|case| Workspace::from_bytes(&mutated(VERSION_2, case)).ok()).collect();
    assert!((10..110).contains(&opened.len()), "{} opened", opened.len());
    let original = Workspace::from_bytes(VERSION_2).unwrap();
    for workspace in opened.iter().filter(|workspace| workspace.story != original.story).take(12) {
        assert!(!matches!(crate::pages::story::deck(workspace, &Default::default()), Err(Error::Internal(_))));
    }
}

#[test]
fn a_newer_or_damaged_file_is_named_as_such() {
    let text = std::str::from_utf8(VERSION_1).unwrap();
    assert!(
        refusal(text.replacen("\"version\":1", "\"version\":3", 1).as_bytes()).contains("newer comove, in format 3")
    );
    assert!(refusal(text.replacen("\"seed\":42", "\"seed\":43", 1).as_bytes()).contains("checksum"));
    assert!(refusal(&VERSION_1[..VERSION_1.len() / 2]).contains("ends too early"));
    assert!(refusal(b"date,A\n2020-01-01,1\n").contains("not a workspace"));
}

/// A sample with one value replaced. The checksum is made anew, so that the damage reaches the readers.
fn mutated(sample: &[u8], case: u64) -> Vec<u8> {
    const VALUES: &str = r#"0 -1 1 3 0.5 1e308 -1e308 1e-320 18446744073709551615 null [] {} "" true"#;
    let (content, mut random) = (serde_json::from_slice::<Envelope>(sample).unwrap().content.get(), stream(5, case));
    // The settings are a small part of the text, but most of what can go wrong.
    let reach = if case.is_multiple_of(4) { content.len() } else { content.find("\"dataset\"").unwrap() };
    let start = content[..reach].match_indices([':', ',', '[']).choose(&mut random).unwrap().0 + 1;
    let end = start + content[start..].find([',', ']', '}']).unwrap_or(0);
    let content = [&content[..start], VALUES.split(' ').choose(&mut random).unwrap(), &content[end..]].concat();
    let checksum = crc32fast::hash(content.as_bytes());
    format!(r#"{{"format":"{FORMAT}","version":1,"checksum":{checksum},"content":{content}}}"#).into_bytes()
}

/// The settings of the page's own view.
fn own_settings(page: Page, settings: &Settings) -> serde_json::Value {
    let name = if page.view() == View::Lab { format!("{page:?}") } else { format!("{:?}", page.view()) };
    serde_json::to_value(settings).unwrap().get(name.to_lowercase()).unwrap().clone()
}

#[test]
fn mutated_content_is_refused_or_analysed_without_a_panic() {
    let original = Workspace::from_bytes(VERSION_1).unwrap().settings;
    let pages: Vec<Page> = Page::all().filter(|&page| page != Page::Studies && page.builder().is_some()).collect();
    let opened: Vec<(u64, Workspace)> =
        (0..600).filter_map(|case| Some((case, Workspace::from_bytes(&mutated(VERSION_1, case)).ok()?))).collect();
    assert!((50..550).contains(&opened.len()), "{} opened", opened.len());
    for (turn, (case, Workspace { settings, dataset, .. })) in opened.iter().enumerate() {
        // To keep this quick, a page whose own settings are whole is only tried in its turn.
        let is_tried = |&&page: &&Page| {
            page == pages[turn % pages.len()] || own_settings(page, settings) != own_settings(page, &original)
        };
        for &page in pages.iter().filter(is_tried) {
            assert!(!matches!(computed(page, dataset, settings), Err(Error::Internal(_))), "case {case}, {page:?}");
        }
    }
}

#[test]
fn a_failed_save_says_why_and_leaves_the_old_file() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("work.comove");
    books(1).save(&path).unwrap();
    let before = std::fs::read(&path).unwrap();

    let mut unreadable = books(2);
    unreadable.settings.tails.alpha = f64::NAN;
    assert!(unreadable.save(&path).is_err());
    let mut permissions = std::fs::metadata(&path).unwrap().permissions();
    permissions.set_readonly(true);
    std::fs::set_permissions(&path, permissions).unwrap();
    assert!(books(2).save(&path).unwrap_err().to_string().contains("read-only"));
    assert!(
        books(2)
            .save(&folder.path().join("nowhere/work.comove"))
            .unwrap_err()
            .to_string()
            .contains("folder does not exist")
    );
    assert_eq!(std::fs::read(&path).unwrap(), before);
    assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 1);
}

/// Runs itself as a child process that saves without end, and kills that at many different moments.
#[test]
fn a_kill_during_a_save_leaves_one_workspace_whole() {
    const TARGET: &str = "COMOVE_TEST_SAVES_TO";
    if let Some(path) = std::env::var_os(TARGET) {
        let versions = [1, 2].map(|seed| books(seed).to_bytes().unwrap());
        // Bounded, in case the parent is gone.
        for bytes in versions.iter().cycle().take(20_000) {
            atomic::write(path.as_ref(), bytes).unwrap();
            println!("saved");
        }
        return;
    }
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("work.comove");
    for round in 0..20 {
        let mut child = Command::new(std::env::current_exe().unwrap());
        let child = child.args(["--nocapture", "a_kill_during_a_save"]).env(TARGET, &path).stdout(Stdio::piped());
        let mut child = child.spawn().unwrap();
        let mut lines = std::io::BufReader::new(child.stdout.take().unwrap()).lines();
        assert!(lines.any(|line| line.unwrap().ends_with("saved")));
        std::thread::sleep(std::time::Duration::from_micros(170 * round));
        child.kill().unwrap();
        child.wait().unwrap();
        assert!([1, 2].contains(&Workspace::open(&path).unwrap().settings.seed));
    }
}
