//! The flag of each setting that a message can name.

use crate::setting::{self, Mention, Setting};

/// `message` with its settings as flags in brackets.
pub fn with_flags(message: &str) -> String {
    let written = |&Mention { setting, value }: &Mention| match value {
        Some(value) => format!("{} {value}", flags(setting)),
        None => flags(setting),
    };
    setting::rewritten(message, |run| format!(" ({})", run.iter().map(written).collect::<Vec<_>>().join(", ")))
}

/// A setting's name in lower case with dashes, as clap derives flags from fields.
fn flags(setting: Setting) -> String {
    if setting == Setting::Dates {
        return "--from, --to".to_owned();
    }
    let mut flag = "-".to_owned();
    for letter in format!("{setting:?}").chars() {
        flag.extend(letter.is_uppercase().then_some('-'));
        flag.push(letter.to_ascii_lowercase());
    }
    flag
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::setting::Setting::{BadPrices, Dates, MinSize};

    #[test]
    fn settings_become_flags() {
        let message = format!("Do less {MinSize} {Dates}, or skip them {}.", BadPrices.to("skip"));
        assert_eq!(with_flags(&message), "Do less (--min-size, --from, --to), or skip them (--bad-prices skip).");
    }
}
