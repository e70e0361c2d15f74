//! Numbers as people write them.

use super::DecimalMark;

const CURRENCY_SIGNS: &[char] = &['$', '€', '£', '¥', '￥', '₹', '₩', '₽', '₺', '₪', '₫', '฿', '₿', '¢', '円', '元'];
const CURRENCY_NAMES: &[&str] = &[
    "US$", "HK$", "NZ$", "R$", "A$", "C$", "S$", "USD", "EUR", "GBP", "JPY", "CHF", "CAD", "AUD", "NZD", "SEK", "NOK",
    "DKK", "PLN", "CZK", "HUF", "CNY", "HKD", "INR", "BRL", "ZAR", "kr.", "kr", "zł", "Kč", "Fr.",
];
const MINUS_SIGNS: &[char] = &['-', '−', '–'];
const GROUP_MARKS: &[char] = &[' ', '\u{A0}', '\u{202F}', '\u{2009}', '\'', '’'];
const GAPS: &[&str] = &[
    "", ".", "..", "...", "…", "-", "--", "---", "–", "—", "−", ":", "?", "na", "n/a", "n.a.", "n.a", "<na>", "nan",
    "-nan", "null", "none", "nil", "nd", "n.d.", "nc", "missing", "\\n",
];

/// Whether the cell says that there is no value. Spreadsheet errors start with `#` in every language, as in `#N/A`,
/// `#¡VALOR!` and `#値!`, or are numbered as in `Err:502`.
pub fn is_gap(cell: &str) -> bool {
    let starts_error = |sign: char| "¡¿".contains(sign) || (sign.is_alphabetic() && !sign.is_lowercase());
    let is_numbered = |(word, number): (&str, &str)| {
        word.chars().all(char::is_alphabetic) && number.len() == 3 && number.starts_with('5')
    };
    let is_error = cell.strip_prefix('#').is_some_and(|rest| rest.starts_with(starts_error))
        || cell.split_once(':').is_some_and(is_numbered);
    is_error || (cell.len() < 8 && GAPS.iter().any(|gap| gap.eq_ignore_ascii_case(cell)))
}

/// Whether the cell is a number with either decimal mark.
pub fn is_number(cell: &str) -> bool {
    parse(cell, DecimalMark::Point).or_else(|| parse(cell, DecimalMark::Comma)).is_some()
}

/// The finite number in a trimmed cell. One with a `%` sign is divided by 100.
#[inline]
pub fn parse(cell: &str, mark: DecimalMark) -> Option<f64> {
    plain(cell.as_bytes(), mark.sign() as u8).or_else(|| dressed(cell, mark))
}

#[inline]
fn plain(cell: &[u8], mark: u8) -> Option<f64> {
    leading(cell, mark).filter(|&(_, length)| length == cell.len()).map(|(value, _)| value)
}

/// The number that `text` starts with and its length, if it is a few digits and a mark, as most are.
/// Its value is then a quotient of two exact numbers, so it rounds correctly.
#[inline]
pub fn leading(text: &[u8], mark: u8) -> Option<(f64, usize)> {
    const POWERS: [f64; 16] = [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];
    let mut whole = 0_i64;
    let mut end_of_digits = |mut end: usize| {
        while let Some(digit @ 0..=9) = text.get(end).map(|byte| byte.wrapping_sub(b'0')) {
            (whole, end) = (whole.wrapping_mul(10).wrapping_add(digit.into()), end + 1);
        }
        end
    };
    let (sign, start) = if text.first() == Some(&b'-') { (-1.0, 1) } else { (1.0, 0) };
    let point = end_of_digits(start);
    let end = if text.get(point) == Some(&mark) { end_of_digits(point + 1) } else { point };
    let is_short_number = end > start && end != point + 1 && end - start < POWERS.len();
    is_short_number.then(|| (sign * whole as f64 / POWERS[(end - point).saturating_sub(1)], end))
}

fn dressed(cell: &str, mark: DecimalMark) -> Option<f64> {
    if !cell.bytes().any(|byte| byte.is_ascii_digit()) {
        return None;
    }
    let finite = |value: &f64| value.is_finite();
    if let (DecimalMark::Point, Ok(value)) = (mark, cell.parse()) {
        return Some(value).filter(finite);
    }
    let Undressed { digits, negative, percent } = undress(cell)?;
    let (mantissa, exponent) = match digits.bytes().position(|byte| byte.eq_ignore_ascii_case(&b'e')) {
        Some(at) => (&digits[..at], digits[at + 1..].replace('−', "-").parse::<i16>().ok()?.into()),
        None => (digits, 0_i32),
    };
    let mut bare = without_groups(mantissa, mark)?;
    // Moving the exponent, unlike dividing, gives 1.23% the same bits as 0.0123.
    if exponent != 0 || percent {
        bare += &format!("e{}", exponent - 2 * i32::from(percent));
    }
    let size: f64 = plain(bare.as_bytes(), b'.').or_else(|| bare.parse().ok())?;
    Some(if negative { -size } else { size }).filter(finite)
}

struct Undressed<'a> {
    digits: &'a str,
    negative: bool,
    percent: bool,
}

/// Takes signs, brackets, a currency and a percent sign off both ends, in any order but each once.
fn undress(mut cell: &str) -> Option<Undressed<'_>> {
    let (mut minus, mut plus, mut percent, mut currencies) = (0, 0, 0, 0);
    let is_digit = |sign: char| sign.is_ascii_digit();
    while !(cell.starts_with(is_digit) && cell.ends_with(is_digit)) {
        let (rest, count) = if let Some(rest) = cell.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')) {
            (rest, &mut minus)
        } else if let Some(rest) = cell.strip_prefix(MINUS_SIGNS).or_else(|| cell.strip_suffix(MINUS_SIGNS)) {
            (rest, &mut minus)
        } else if let Some(rest) = cell.strip_prefix('+') {
            (rest, &mut plus)
        } else if let Some(rest) = cell.strip_suffix('%').or_else(|| cell.strip_prefix('%')) {
            (rest, &mut percent)
        } else if let Some(rest) = without_currency(cell) {
            (rest, &mut currencies)
        } else {
            break;
        };
        *count += 1;
        if minus + plus > 1 || percent + currencies > 1 {
            return None;
        }
        cell = rest.trim();
    }
    Some(Undressed { digits: cell, negative: minus == 1, percent: percent == 1 })
}

fn without_currency(cell: &str) -> Option<&str> {
    // A code that touches the digits after it is more likely a name, such as EUR10.
    let leading =
        |name: &str| cell.strip_prefix(name).filter(|rest| name.ends_with('$') || rest.starts_with(GROUP_MARKS));
    let named = || CURRENCY_NAMES.iter().find_map(|name| leading(name).or_else(|| cell.strip_suffix(name)));
    let signed = cell.strip_prefix(CURRENCY_SIGNS).or_else(|| cell.strip_suffix(CURRENCY_SIGNS));
    if cell.contains(char::is_alphabetic) { named().or(signed) } else { signed }
}

/// The digits with a decimal point, if any other marks among them stand where thousands (or lakhs) do.
fn without_groups(mantissa: &str, mark: DecimalMark) -> Option<String> {
    let mut bare = String::with_capacity(mantissa.len());
    let (mut run, mut is_grouped, mut signs) = (0, false, mantissa.chars());
    for sign in signs.by_ref().take_while(|&sign| sign != mark.sign()) {
        if sign.is_ascii_digit() {
            bare.push(sign);
            run += 1;
            continue;
        }
        let is_mark = sign == mark.other().sign() || GROUP_MARKS.contains(&sign);
        if !is_mark || !(1 + usize::from(is_grouped)..=3).contains(&run) || bare.starts_with('0') {
            return None;
        }
        (run, is_grouped) = (0, true);
    }
    bare.extend([".", signs.as_str()]);
    (is_digits(signs.as_str()) && (run == 3 || !is_grouped)).then_some(bare)
}

pub fn is_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

impl DecimalMark {
    pub(super) fn sign(self) -> char {
        match self {
            Self::Point => '.',
            Self::Comma => ',',
        }
    }

    pub(super) fn other(self) -> Self {
        match self {
            Self::Point => Self::Comma,
            Self::Comma => Self::Point,
        }
    }
}
