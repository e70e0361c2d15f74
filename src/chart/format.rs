//! Numbers and lists as people read them.

use crate::words::grouped;
pub use crate::words::{count, counted};

/// Stands where a value does not exist.
pub const NO_VALUE: &str = "–";

/// With thousands marks and a true minus sign, and never as −0.
pub fn fixed(value: f64, decimals: usize) -> String {
    if value.is_nan() {
        return NO_VALUE.to_owned();
    }
    let size = value.abs();
    let digits = match size {
        f64::INFINITY => "∞".to_owned(),
        1e15.. => format!("{size:.2e}"),
        _ => grouped(&format!("{size:.decimals$}")),
    };
    let negative = value < 0.0 && digits.chars().any(|digit| !"0.".contains(digit));
    if negative { format!("−{digits}") } else { digits }
}

/// To about `digits` significant digits, for a value of any size.
pub fn significant(value: f64, digits: usize) -> String {
    if !value.is_normal() {
        return fixed(value, 0);
    }
    let magnitude = value.abs().log10().floor();
    if magnitude < -6.0 {
        return format!("{value:.*e}", digits.saturating_sub(1)).replace('-', "−");
    }
    fixed(value, (digits as f64 - 1.0 - magnitude).max(0.0) as usize)
}

pub fn percent(fraction: f64, decimals: usize) -> String {
    if fraction.is_nan() { NO_VALUE.to_owned() } else { format!("{}%", fixed(100.0 * fraction, decimals)) }
}

/// A level that the user chose, with only the decimals it has: `5%`, `2.5%`, `0.01%`.
pub fn level(fraction: f64) -> String {
    format!("{}%", fixed(100.0 * fraction, 6).trim_end_matches('0').trim_end_matches('.'))
}

/// Never 0: a test cannot show that much.
pub fn p_value(p: f64) -> String {
    match p {
        ..0.0001 => "< 0.0001".to_owned(),
        ..0.001 => fixed(p, 4),
        _ => fixed(p, 3),
    }
}

/// `p = 0.012` or `p < 0.0001`.
pub fn p_clause(p: f64) -> String {
    let value = p_value(p);
    if value.starts_with('<') { format!("p {value}") } else { format!("p = {value}") }
}

/// `A, B and C`, or `A, B and 7 more` past `most` names.
pub fn list(names: impl IntoIterator<Item = impl AsRef<str>>, most: usize) -> String {
    let mut names: Vec<String> = names.into_iter().map(|name| name.as_ref().to_owned()).collect();
    if names.len() > most {
        let rest = names.split_off(most.max(2) - 1);
        names.push(format!("{} more", count(rest.len())));
    }
    match names.as_slice() {
        [first @ .., last] if !first.is_empty() => format!("{} and {last}", first.join(", ")),
        _ => names.concat(),
    }
}

/// At most `most` characters, with the middle left out: long names tend to differ at their ends.
pub fn shortened(text: &str, most: usize) -> String {
    let length = text.chars().count();
    if length <= most {
        return text.to_owned();
    }
    let kept = most.saturating_sub(1);
    let (start, end): (String, String) =
        (text.chars().take(kept - kept / 3).collect(), text.chars().skip(length - kept / 3).collect());
    // A text that holds a shortened name may be cut right beside that name's gap.
    format!("{}…{}", start.trim_end_matches('…'), end.trim_start_matches('…'))
}

/// A sentence in which `p < 0.01`, `0.4 → 0.6` and `2 Dec 2002` are never broken across lines.
#[cfg(feature = "gui")]
pub fn unbroken(sentence: &str) -> String {
    const MONTHS: [&str; 12] = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
    let join = |text: String, middle| text.replace(&format!(" {middle} "), &format!("\u{A0}{middle}\u{A0}"));
    ["=", "<", "±", "→"].into_iter().chain(MONTHS).fold(sentence.to_owned(), join)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_read_as_people_write_them() {
        assert_eq!(fixed(-11_310.646, 1), "−11,310.6");
        assert_eq!(fixed(-0.0004, 2), "0.00");
        assert_eq!(fixed(f64::NAN, 2), NO_VALUE);
        assert_eq!(significant(0.000_859_3, 3), "0.000859");
        assert_eq!([level(0.05), level(0.0001), level(0.1)], ["5%", "0.01%", "10%"]);
        assert_eq!([p_clause(0.0), p_clause(0.0123)], ["p < 0.0001", "p = 0.012"]);
    }

    #[test]
    fn long_lists_and_names_are_cut() {
        assert_eq!(list(["A", "B", "C"], 3), "A, B and C");
        assert_eq!(list(["A", "B", "C", "D"], 3), "A, B and 2 more");
        assert_eq!(shortened("Emerging markets book 12", 10), "Emergi… 12");
        assert_eq!(shortened("Only Emerg…12 falls", 17), "Only Emerg…falls");
    }
}
