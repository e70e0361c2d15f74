//! Opening the native window.

use std::path::PathBuf;

use eframe::egui::{self, IconData, ViewportBuilder};

use super::App;
use super::files::Dialogs;
use crate::chart::export::png;

/// Why there is no window.
#[derive(Debug, thiserror::Error)]
#[error(
    "{cause}, so the window cannot open. The subcommands need none: try `comove monitor --sample fx`, or see `comove --help`."
)]
pub struct NoWindow {
    cause: String,
}

/// Shows the window until the user closes it.
pub fn launch(paths: Vec<PathBuf>) -> Result<(), NoWindow> {
    let is_set = |name| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    if cfg!(all(unix, not(target_os = "macos")))
        && !["DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET"].into_iter().any(is_set)
    {
        return Err(NoWindow { cause: "There is no display".into() });
    }
    let viewport =
        ViewportBuilder::default().with_title("comove").with_app_id("comove").with_inner_size([1360.0, 860.0]);
    let viewport =
        viewport.with_min_inner_size([900.0, 600.0]).with_drag_and_drop(true).with_icon(icon().unwrap_or_default());
    let options = eframe::NativeOptions { viewport, ..Default::default() };
    let home = dirs::data_local_dir().unwrap_or_else(std::env::temp_dir).join("comove");
    let create: eframe::AppCreator =
        Box::new(|creation| Ok(Box::new(App::new(&creation.egui_ctx, paths, home, Dialogs::System)?)));
    // The X11 and OpenGL bindings panic, rather than fail, when a system library is missing.
    let run = super::task::guarded(|| Ok(eframe::run_native("comove", options, create)));
    match run {
        Ok(Ok(())) => Ok(()),
        Ok(Err(error)) => {
            Err(NoWindow { cause: format!("The display or its OpenGL driver could not be used ({error})") })
        }
        Err(error) => Err(NoWindow { cause: error.to_string() }),
    }
}

fn icon() -> Option<IconData> {
    let pixels = png::rasterise(include_str!("../../assets/icon.svg"), 128, &Default::default()).ok()?;
    Some(IconData { width: pixels.width(), height: pixels.height(), rgba: pixels.take_demultiplied() })
}

impl eframe::App for App {
    fn ui(&mut self, ui: &mut egui::Ui, _frame: &mut eframe::Frame) {
        self.show(ui);
    }

    fn raw_input_hook(&mut self, _window: &egui::Context, input: &mut egui::RawInput) {
        self.abandoned_drag.remove_from(input);
    }

    /// Some platforms end the process without dropping the app.
    fn on_exit(&mut self, _gl: Option<&eframe::glow::Context>) {
        self.keep();
        self.keeper.finish();
    }
}
