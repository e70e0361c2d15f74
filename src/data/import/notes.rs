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
    fn text(&self) -> String {
        match self {
            Self::Sentence(text) => text.clone(),
            Self::LeftOut { count, noun, why } => format!("Left out {} {why}.", counted(*count, noun)),
        }
    }

    /// The sentence without its count and its full stop, parted where the names or the row at its end begin.
    fn parts(&self) -> (&str, &str) {
        let (Self::Sentence(text) | Self::LeftOut { why: text, .. }) = self;
        let text = text.trim_end_matches('.');
        text.split_at(text.find(": ").or(text.find(", from row")).unwrap_or(text.len()))
    }

    fn is_like(&self, other: &Self) -> bool {
        let noun = |note: &Self| if let Self::LeftOut { noun, .. } = note { *noun } else { "" };
        noun(self) == noun(other) && self.parts().0 == other.parts().0
    }

    /// One note for several of a kind, with their counts added and the first few of their lists of names.
    fn combined(notes: &[&Self]) -> Self {
        const MOST_LISTS: usize = 3;
        let mut lists: Vec<&str> = Vec::new();
        for list in notes.iter().filter_map(|note| note.parts().1.strip_prefix(": ")) {
            lists.extend((lists.len() <= MOST_LISTS && !lists.contains(&list)).then_some(list));
        }
        lists.get_mut(MOST_LISTS).into_iter().for_each(|list| *list = "and others");
        let text = format!("{}{}{}", notes[0].parts().0, if lists.is_empty() { "" } else { ": " }, lists.join(", "));
        let count = |note: &&Self| if let Self::LeftOut { count, .. } = note { *count } else { 0 };
        match notes {
            [only] => (*only).clone(),
            [Self::LeftOut { noun, .. }, ..] => Self::LeftOut { count: notes.iter().map(count).sum(), noun, why: text },
            _ => Self::Sentence(text + "."),
        }
    }
}

/// The notes of each file as sentences, in which those of one kind are one. Of several files, each names its own.
pub fn merged(files: &[(&str, &[Note])]) -> Vec<String> {
    let mut groups: Vec<(Vec<&str>, Vec<&Note>)> = Vec::new();
    for (file, note) in files.iter().flat_map(|(file, notes)| notes.iter().map(|note| (*file, note))) {
        match groups.iter_mut().find(|(_, notes)| notes[0].is_like(note)) {
            Some((names, notes)) => {
                names.extend((names.last() != Some(&file)).then_some(file));
                notes.push(note);
            }
            None => groups.push((vec![file], vec![note])),
        }
    }
    let text = |(names, notes): (Vec<&str>, Vec<&Note>)| {
        let text = Note::combined(&notes).text();
        match names[..] {
            _ if files.len() == 1 => text,
            [name] => format!("{name}: {text}"),
            _ => format!("{}: {text}", listed(names, 2)),
        }
    };
    groups.into_iter().map(text).collect()
}
