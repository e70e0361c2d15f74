//! Times of day.

use jiff::SignedDuration;
use jiff::civil::Time;

/// A time such as `9:30`, `4:00 PM` or `09:30:00.5+01:00`, and how far it is ahead of UTC if it says so.
pub fn parse(text: &str) -> Option<(Time, Option<SignedDuration>)> {
    let length = text.find(|sign: char| !sign.is_ascii_digit() && !":.".contains(sign)).unwrap_or(text.len());
    let (clock, rest) = text.split_at(length);
    let (clock, fraction) = clock.split_once('.').unwrap_or((clock, ""));
    let mut numbers = clock.split(':').map(|digits| digits.parse::<i8>().ok());
    let (hour, minute, second) = (numbers.next()??, numbers.next()??, numbers.next().unwrap_or(Some(0))?);
    let nanoseconds = if fraction.is_empty() { 0 } else { format!("{fraction:0<9}")[..9].parse().ok()? };

    let rest = rest.trim_start().to_ascii_lowercase();
    let (hour, zone) = match rest.split_at_checked(2) {
        Some(("am", zone)) if hour <= 12 => (hour % 12, zone),
        Some(("pm", zone)) if hour <= 12 => (hour % 12 + 12, zone),
        _ => (hour, rest.as_str()),
    };
    let time = Time::new(hour, minute, second, nanoseconds).ok().filter(|_| numbers.next().is_none())?;
    Some((time, offset(zone.trim_start())?))
}

/// The name of a zone says nothing certain about its offset, unless it is UTC. `None` if this is no zone.
fn offset(zone: &str) -> Option<Option<SignedDuration>> {
    let digits = zone.trim_start_matches(|sign: char| sign.is_ascii_alphabetic());
    if digits.is_empty() {
        return (zone.len() <= 4).then_some(matches!(zone, "z" | "utc" | "gmt").then_some(SignedDuration::ZERO));
    }
    let sign = if digits.starts_with('-') { -1 } else { 1 };
    let digits = digits.strip_prefix(['+', '-'])?.replacen(':', "", 1);
    let number = i64::from(digits.parse::<u16>().ok()?);
    let (hours, minutes) = if digits.len() > 2 { (number / 100, number % 100) } else { (number, 0) };
    (hours <= 14 && minutes < 60).then(|| Some(SignedDuration::from_mins(sign * (60 * hours + minutes))))
}
