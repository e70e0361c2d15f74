//! Tests that start the real app, and use it by the accessible names of its controls.

mod dialogs;
mod driver;
mod files;
mod journeys;
mod keyboard;
mod matrix;
mod messages;
mod random;
mod story;
mod views;
mod warnings;
