//! Whether a file writes its decimals after a point or a comma.

use super::fault::refusal;
use super::number::parse;
use super::{DecimalMark, Separator};
use crate::Result;
use crate::setting::Setting::Decimal;
use crate::words::quoted;

/// This many cells that read only one way settle the matter. Any that disagree later are reported as unreadable.
const ENOUGH: usize = 100;

/// Decides by the cells that are a number with only one of the marks, such as `0,5` or `1,234.5`.
pub fn guess<'a>(cells: impl Iterator<Item = &'a str>, separator: Separator) -> Result<DecimalMark> {
    let (mut points, mut commas) = (0, 0);
    let (mut with_point, mut with_comma, mut has_whole) = (None, None, false);
    for cell in cells {
        if !cell.contains(['.', ',']) {
            has_whole = has_whole || parse(cell, DecimalMark::Point).is_some();
            continue;
        }
        match (parse(cell, DecimalMark::Point), parse(cell, DecimalMark::Comma)) {
            (Some(_), None) => points += 1,
            (None, Some(_)) => commas += 1,
            (Some(_), Some(_)) if cell.contains('.') => with_point = with_point.or(Some(cell)),
            (Some(_), Some(_)) => with_comma = with_comma.or(Some(cell)),
            (None, None) => {}
        }
        if points + commas >= ENOUGH {
            break;
        }
    }
    if points + commas > 0 {
        return Ok(if commas > points { DecimalMark::Comma } else { DecimalMark::Point });
    }
    // Only the likes of 1.234 are left. Beside whole numbers such as 987, the mark may well part thousands.
    match (with_point, with_comma, separator) {
        (None, None, _) | (_, None, Separator::Comma) | (None, _, Separator::Comma) => Ok(DecimalMark::Point),
        (Some(_), None, _) if !has_whole => Ok(DecimalMark::Point),
        (None, Some(_), Separator::Semicolon) if !has_whole => Ok(DecimalMark::Comma),
        (Some(cell), ..) | (_, Some(cell), _) => Err(refusal(format!(
            "In numbers such as {}, the mark could stand before decimals or between thousands. Choose the decimal \
             mark {} {}.",
            quoted(cell),
            Decimal.to("point"),
            Decimal.to("comma")
        ))),
    }
}
