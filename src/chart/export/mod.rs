//! Charts and tables as files: SVG, PNG, CSV and PowerPoint.

#[cfg(any(feature = "gui", test))]
pub mod csv;
pub mod png;
pub mod pptx;
pub mod svg;

#[cfg(test)]
pub mod tests;

/// Text made safe for XML and HTML, in content and in attributes.
pub fn escaped(text: &str) -> String {
    let mut safe = String::with_capacity(text.len());
    for letter in text.chars() {
        match letter {
            '&' => safe.push_str("&amp;"),
            '<' => safe.push_str("&lt;"),
            '>' => safe.push_str("&gt;"),
            '"' => safe.push_str("&quot;"),
            // XML has no way to write these at all.
            '\0'..' ' | '\u{FFFE}' | '\u{FFFF}' => safe.push(' '),
            _ => safe.push(letter),
        }
    }
    safe
}
