//! Counts and lists for notes and messages.

/// `1 row` or `12 rows`, for a noun whose plural takes an s.
pub fn counted(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// `“A”, “B”`, or `“A”, “B” and 7 more` past `most` names.
pub fn listed(names: impl IntoIterator<Item = impl AsRef<str>>, most: usize) -> String {
    let mut names = names.into_iter();
    let shown: Vec<String> = names.by_ref().take(most).map(|name| quoted(name.as_ref())).collect();
    match names.count() {
        0 => shown.join(", "),
        rest => format!("{} and {rest} more", shown.join(", ")),
    }
}

/// Text from a file in quotation marks, cut to a length that fits a message, without control characters.
pub fn quoted(text: &str) -> String {
    const LONGEST: usize = 60;
    let start: String = text.chars().take(LONGEST).map(|sign| if sign.is_control() { ' ' } else { sign }).collect();
    format!("“{start}{}”", if text.chars().nth(LONGEST).is_some() { "…" } else { "" })
}
