//! The program: a subcommand, or else the window.

use std::path::PathBuf;

use clap::Parser;

use crate::cli::{self, Program};

/// Runs the `comove` program on the arguments of this process. An error is the message for its user.
pub fn run_program() -> Result<(), String> {
    let program = Program::parse();
    match program.command {
        Some(command) => command.run().map_err(|error| cli::with_flags(&error.to_string())),
        None => open_window(program.files),
    }
}

#[cfg(feature = "gui")]
fn open_window(files: Vec<PathBuf>) -> Result<(), String> {
    crate::app::launch(files).map_err(|error| error.to_string())
}

#[cfg(not(feature = "gui"))]
fn open_window(_files: Vec<PathBuf>) -> Result<(), String> {
    Err("This build has no window. Use a subcommand: see `comove --help`.".into())
}
