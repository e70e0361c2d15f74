//! What the reading says about a file, in a form that lets the notes of many files become one.

use crate::words::{counted, listed};

#[derive(Clone)]
pub enum Note {
    Sentence(String),
    /// `why` follows the counted noun, and has no full stop.
    LeftOut {
        count: usize,
        noun: &'static str,
        why: String,
    },
}

impl Note {
    pub fn text(&self) -> String {
        match self {
            Self::Sentence(text) => text.clone(),
            Self::LeftOut { count, noun, why } => format!("Left out {} {why}.", counted(*count, noun)),
        }
    }

    /// What notes of one kind share: all but the count, and the names or the row at the end.
    fn kind(&self) -> (&str, &str) {
        let (noun, text) = match self {
            Self::Sentence(text) => ("", text),
            Self::LeftOut { noun, why, .. } => (*noun, why),
        };
        (noun, &text[..text.find(": ").or(text.find(", from row")).unwrap_or(text.len())])
    }
}

/// The notes of several files, each after its files' names. Those of one kind become one, with their counts added.
pub fn merged<'a>(notes: impl Iterator<Item = (&'a str, &'a Note)>) -> Vec<String> {
    let mut groups: Vec<Vec<(&str, &Note)>> = Vec::new();
    for (file, note) in notes {
        match groups.iter_mut().find(|group| group[0].1.kind() == note.kind()) {
            Some(group) => group.push((file, note)),
            None => groups.push(vec![(file, note)]),
        }
    }
    let text = |group: Vec<(&str, &Note)>| {
        let (files, first) = (listed(group.iter().map(|(file, _)| file), 2), group[0].1);
        let count = |note: &Note| if let Note::LeftOut { count, .. } = note { *count } else { 0 };
        let note = match first {
            _ if group.len() == 1 => return format!("{}: {}", group[0].0, first.text()),
            Note::Sentence(_) if group.iter().all(|(_, note)| note.text() == first.text()) => first.clone(),
            Note::Sentence(_) => Note::Sentence(format!("{}: some of their columns.", first.kind().1)),
            Note::LeftOut { noun, .. } => {
                let count = group.iter().map(|(_, note)| count(note)).sum();
                Note::LeftOut { count, noun, why: first.kind().1.to_owned() }
            }
        };
        format!("{files}: {}", note.text())
    };
    groups.into_iter().map(text).collect()
}
