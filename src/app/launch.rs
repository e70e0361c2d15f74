//! Opening the native window.

use std::io::IsTerminal;
use std::path::{Path, PathBuf};

use eframe::Renderer;
use eframe::egui::{self, IconData};

use super::dialog::Dialog;
use super::keeper::Preferences;
use super::{App, desktop};
use crate::chart::export::png;

/// Windows without a graphics driver has no usable OpenGL, but Direct3D draws in software there.
const RENDERERS: &[Renderer] = &[
    Renderer::Glow,
    #[cfg(windows)]
    Renderer::Wgpu,
];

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
    let home = dirs::data_local_dir().unwrap_or_else(std::env::temp_dir).join("comove");
    let mut faults = Vec::new();
    for &renderer in RENDERERS {
        let Err(fault) = run(renderer, &paths, &home) else { return Ok(()) };
        faults.push(fault);
    }
    let failure =
        NoWindow { cause: format!("The display or its graphics driver could not be used ({})", faults.join("; ")) };
    // After a double-click there is no terminal in which to read the cause.
    if !std::io::stderr().is_terminal() {
        let message = rfd::MessageDialog::new().set_title("comove").set_level(rfd::MessageLevel::Error);
        message.set_description(failure.to_string()).show();
    }
    Err(failure)
}

fn run(renderer: Renderer, paths: &[PathBuf], home: &Path) -> Result<(), String> {
    let viewport = Preferences::stored(home).geometry.viewport().with_title("comove").with_app_id("comove");
    let viewport = viewport.with_drag_and_drop(true).with_icon(icon().unwrap_or_default());
    let options = eframe::NativeOptions { viewport, renderer, ..Default::default() };
    let create: eframe::AppCreator = Box::new(|creation| {
        desktop::note_whether_dropping_works(creation);
        Ok(Box::new(App::new(&creation.egui_ctx, paths.to_vec(), home.to_owned(), Dialog::of_system(creation))?))
    });
    // The X11 and OpenGL bindings panic, rather than fail, when a system library is missing.
    let outcome = super::task::guarded(|| Ok(eframe::run_native("comove", options, create)));
    outcome.map_err(|error| error.to_string())?.map_err(|error| error.to_string())
}

fn icon() -> Option<IconData> {
    let pixels = png::rasterise(include_str!("../../assets/icon.svg"), 128, &Default::default()).ok()?;
    Some(IconData { width: pixels.width(), height: pixels.height(), rgba: pixels.take_demultiplied() })
}

impl eframe::App for App {
    /// While the window is minimised, this alone is called.
    fn logic(&mut self, window: &egui::Context, _frame: &mut eframe::Frame) {
        self.tend(window);
    }

    fn ui(&mut self, ui: &mut egui::Ui, _frame: &mut eframe::Frame) {
        self.show(ui);
    }

    fn raw_input_hook(&mut self, _window: &egui::Context, input: &mut egui::RawInput) {
        self.abandoned_drag.remove_from(input);
    }

    /// Cmd+Q on macOS comes here with no request to close, and the process ends without dropping the app.
    fn on_exit(&mut self, _gl: Option<&eframe::glow::Context>) {
        self.finish();
    }
}
