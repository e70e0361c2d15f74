//! From bytes to text.

use std::borrow::Cow;
use std::str::FromStr;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs as known;

use super::fault::refusal;
use crate::setting::Setting;
use crate::{Error, Result};

/// A text encoding. It parses from its usual names, such as `utf-8`, `latin1` or `shift_jis`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding(&'static known::Encoding);

impl Encoding {
    /// The encodings that the window offers.
    #[cfg(feature = "gui")]
    pub(crate) const ALL: &[Self] = &[
        Self(known::UTF_8),
        Self(known::UTF_16LE),
        Self(known::UTF_16BE),
        Self(known::WINDOWS_1252),
        Self(known::WINDOWS_1250),
        Self(known::WINDOWS_1251),
        Self(known::WINDOWS_1253),
        Self(known::WINDOWS_1254),
        Self(known::WINDOWS_1255),
        Self(known::WINDOWS_1256),
        Self(known::WINDOWS_1257),
        Self(known::MACINTOSH),
        Self(known::SHIFT_JIS),
        Self(known::GBK),
        Self(known::BIG5),
        Self(known::EUC_KR),
    ];

    pub(crate) fn label(self) -> &'static str {
        self.0.name()
    }

    pub(super) fn guess(bytes: &[u8]) -> Self {
        let marked = known::Encoding::for_bom(bytes).map(|(encoding, _)| encoding);
        let unicode = || (known::Encoding::utf8_valid_up_to(bytes) == bytes.len()).then_some(known::UTF_8);
        Self(marked.or_else(|| unmarked_utf16(bytes)).or_else(unicode).unwrap_or_else(|| code_page(bytes)))
    }

    /// The text without its byte-order mark, and with every line ended by `\n`.
    pub(super) fn decode(self, bytes: &[u8]) -> Result<Cow<'_, str>> {
        let (text, _) = self.0.decode_with_bom_removal(bytes);
        if has_byte(&text, 0) {
            let name = self.label();
            return Err(refusal(format!("It is neither a workbook nor text in {name} {}.", Setting::Encoding)));
        }
        Ok(if has_byte(&text, b'\r') { text.replace("\r\n", "\n").replace('\r', "\n").into() } else { text })
    }
}

/// Several times faster than `contains`.
pub fn has_byte(text: &str, wanted: u8) -> bool {
    memchr::memchr(wanted, text.as_bytes()).is_some()
}

/// Digits and separators have a zero byte in UTF-16, and its side tells the byte order.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static known::Encoding> {
    let start = &bytes[..bytes.len().min(4096)];
    let zeros = |side: usize| start.iter().skip(side).step_by(2).filter(|&&byte| byte == 0).count();
    [(1, known::UTF_16LE), (0, known::UTF_16BE)]
        .into_iter()
        .find(|&(side, _)| zeros(side) > start.len() / 5 && zeros(side) > 4 * zeros(1 - side))
        .map(|(_, encoding)| encoding)
}

fn code_page(bytes: &[u8]) -> &'static known::Encoding {
    // €, the en dash, the no-break space, £ and ¥. Alone they are no language, and would mislead the detector.
    const WESTERN_SIGNS: [u8; 5] = [0x80, 0x96, 0xA0, 0xA3, 0xA5];
    let is_telling = |line: &&[u8]| line.iter().any(|byte| !byte.is_ascii() && !WESTERN_SIGNS.contains(byte));
    let mut telling = bytes.split_inclusive(|byte| b"\r\n".contains(byte)).filter(is_telling).take(200).peekable();
    if telling.peek().is_none() {
        return known::WINDOWS_1252;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    for line in telling {
        detector.feed(&line[..line.len().min(1 << 16)], false);
    }
    detector.feed(b"", true);
    detector.guess(None, Utf8Detection::Deny)
}

impl FromStr for Encoding {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        known::Encoding::for_label_no_replacement(name.as_bytes()).map(Self).ok_or_else(|| {
            Error::InvalidOption(format!("“{name}” is not a known encoding, such as utf-8 or windows-1252."))
        })
    }
}
