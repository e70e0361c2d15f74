//! Dates as files write them.

mod clock;
mod column;
mod local;
mod numeric;
mod written;

pub use self::column::{is_time_of_day, read};
pub use self::local::{Dating, Zone};
pub use self::numeric::Form;
pub use self::written::Written;
