//! What a piece of work consists of: its settings, its selection, its story, its cache and its file.

mod cache;
mod page;
mod samples;
mod selection;
pub mod settings;
mod story;
pub mod workspace;

pub use cache::Cache;
pub use page::{Page, View};
pub use selection::Selection;
pub use settings::{Defaults, Settings};
pub use story::Slide;
