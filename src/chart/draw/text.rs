//! Text measured without a font at hand. The estimate errs wide, since an SVG may be shown in another typeface.

use crate::chart::format;

const WORD_ENDS: [char; 5] = [' ', '_', '.', '-', '/'];

pub fn width(text: &str, size: f32) -> f32 {
    let em = |letter: char| match letter {
        ' ' | 'i' | 'j' | 'l' | 'I' | '.' | ',' | ':' | ';' | '\'' | '’' | '|' | '!' => 0.29,
        'f' | 'r' | 't' | '(' | ')' | '/' | '₀'..='₉' => 0.39,
        'm' | 'w' | 'M' | 'W' | '%' | '…' | '→' => 0.9,
        'a'..='z' => 0.59,
        '0'..='9' => 0.65,
        '\u{2E80}'.. => 1.0,
        _ if letter.is_uppercase() => 0.72,
        _ => 0.64,
    };
    text.chars().map(em).sum::<f32>() * size
}

/// The text, shortened in its middle if it is wider than `room`.
pub fn fitted(text: &str, size: f32, room: f32) -> String {
    // No letter is narrower than a quarter of the size, which bounds the search for very long names.
    let most = text.chars().count().min((4.0 * room / size) as usize + 1);
    let mut candidates = (1..=most).rev().map(|letters| format::shortened(text, letters));
    candidates.find(|shorter| width(shorter, size) <= room).unwrap_or_default()
}

/// The text broken at spaces into lines no wider than `room`.
pub fn wrapped(text: &str, size: f32, room: f32) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split_whitespace() {
        match lines.last_mut() {
            Some(line) if width(line, size) + width(" ", size) + width(word, size) <= room => {
                *line += &format!(" {word}")
            }
            _ => lines.push(fitted(word, size, room)),
        }
    }
    lines
}

/// Names that stand together, each no wider than `room`. If any is too wide, the words that all share at their start
/// and at their end give way first, so that what tells them apart is kept.
pub fn fitted_together(names: &[&str], size: f32, room: f32) -> Vec<String> {
    let words: Vec<Vec<&str>> = names.iter().map(|name| name.split_inclusive(WORD_ENDS).collect()).collect();
    let must_give_way = names.len() > 1 && names.iter().any(|name| width(name, size) > room);
    let spare = words.iter().map(Vec::len).min().filter(|_| must_give_way).unwrap_or(0).saturating_sub(1);
    let start = (0..spare).take_while(|&place| words.iter().all(|name| name[place] == words[0][place])).count();
    let from_end = |name: &[&str], place: usize| name[name.len() - 1 - place].to_owned();
    let end = (0..spare - start)
        .take_while(|&place| words.iter().all(|name| from_end(name, place) == from_end(&words[0], place)))
        .count();
    let cut = |left_out: usize| if left_out > 0 { "…" } else { "" };
    let label = |name: &Vec<&str>| {
        let kept = name[start..name.len() - end].concat();
        let kept = if end > 0 { kept.trim_end_matches(WORD_ENDS) } else { &kept };
        let marked = format!("{}{kept}{}", cut(start), cut(end));
        if width(&marked, size) <= room { marked } else { fitted(kept, size, room) }
    };
    words.iter().map(label).collect()
}
