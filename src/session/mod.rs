//! What a piece of work consists of: its settings, its selection, its cache and its file.

mod cache;
mod page;
mod selection;
pub mod settings;
pub mod workspace;

pub use cache::Cache;
pub use page::{Page, View};
pub use selection::Selection;
pub use settings::{Defaults, Settings};
