//! Where the window has the control of each setting that a message can name.

use crate::session::Page;
use crate::setting::Setting;

pub struct Control {
    pub page: Page,
    pub label: &'static str,
}

/// The control of `setting`, for a message that stands on `page`; absent if the window has none.
pub fn of(setting: Setting, page: Page) -> Option<Control> {
    let (page, label) = match setting {
        Setting::Columns => (Page::Series, "Series"),
        Setting::Window => (page, "Window"),
        _ => return None,
    };
    Some(Control { page, label })
}
