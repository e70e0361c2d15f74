//! Settings with a few named values, which the window lists and the command line parses.

/// Declares a public enum with `ALL`, its values in order, and a `label` for each.
macro_rules! choice {
    ($(#[$about:meta])* $name:ident { $($(#[$doc:meta])* $value:ident => $label:literal,)+ }) => {
        $(#[$about])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
        #[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
        #[serde(rename_all = "snake_case")]
        #[non_exhaustive]
        pub enum $name {
            $($(#[$doc])* $value,)+
        }

        #[allow(dead_code, reason = "the window lists every choice, and the library only some")]
        impl $name {
            pub(crate) const ALL: &[Self] = &[$(Self::$value,)+];

            pub(crate) fn label(self) -> &'static str {
                match self {
                    $(Self::$value => $label,)+
                }
            }
        }
    };
}

pub(super) use choice;
