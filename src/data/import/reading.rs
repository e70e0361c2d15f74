//! The state of reading one file. The steps are its methods, in `file`, `assemble`, `block` and `dated`.

use super::notes::Note;
use super::options::ImportOptions;
use super::preview::Preview;
use super::source::stem;
use super::vocabulary::says_log_returns;
use crate::Progress;

pub struct Reading<'a> {
    /// The name of the file without its extension, for a series that has no other.
    pub stem: String,
    pub options: &'a ImportOptions,
    pub progress: &'a Progress,
    /// Its guesses start as the options, and are filled in step by step.
    pub preview: Preview,
    /// The guesses, as phrases for the first note.
    pub guessed: Vec<String>,
    pub notes: Vec<Note>,
    /// Whether the name of the file or a title in it speaks of log returns.
    pub says_log: bool,
    /// Whether it is a workbook that counts its days from 1904.
    pub is_1904: bool,
}

impl<'a> Reading<'a> {
    pub fn new(name: &str, options: &'a ImportOptions, progress: &'a Progress) -> Self {
        Self {
            stem: stem(name),
            options,
            progress,
            preview: Preview { name: name.to_owned(), guesses: options.clone(), ..Preview::default() },
            guessed: Vec::new(),
            notes: Vec::new(),
            says_log: says_log_returns(name),
            is_1904: false,
        }
    }

    /// Adds a phrase to the first note, unless another block of the table has led to the same.
    pub fn guess(&mut self, phrase: String) {
        if !self.guessed.contains(&phrase) {
            self.guessed.push(phrase);
        }
    }

    pub fn note(&mut self, sentence: String) {
        self.notes.push(Note::Sentence(sentence));
    }

    pub fn left_out(&mut self, count: usize, noun: &'static str, why: &str) {
        self.notes.extend((count > 0).then(|| Note::LeftOut { count, noun, why: why.to_owned() }));
    }
}
