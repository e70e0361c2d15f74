//! Text measured without a font at hand. The estimate errs wide, since an SVG may be shown in another typeface.

use crate::figure::format;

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
