//! The window. Views edit the settings and queue commands; the worker turns settings into figures.

mod apply;
mod command;
mod controls;
mod desktop;
mod dialog;
mod document;
mod file_events;
mod files;
mod frame;
mod history;
mod hover;
mod import;
mod job;
mod keeper;
mod launch;
mod opening;
mod overlays;
mod path_prompt;
mod presenting;
mod priority;
mod saving;
mod shell;
mod state;
mod style;
mod task;
#[cfg(test)]
mod tests;
#[cfg(feature = "bench")]
mod timing;
mod views;
mod widgets;
mod worker;

pub use self::launch::launch;
use self::state::App;
#[cfg(feature = "bench")]
pub use self::timing::{time_window, with_cache};
