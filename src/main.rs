//! The `comove` program: the window, or a subcommand.

// A double-click on Windows then opens no console beside the window.
#![cfg_attr(all(windows, feature = "gui"), windows_subsystem = "windows")]

// The system's allocator hands large blocks back at once, and fetching their pages again costs more than filling them.
#[cfg(not(windows))]
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() {
    // Subcommands print to the console that started them. After a double-click there is none, and this fails.
    #[cfg(all(windows, feature = "gui"))]
    winsafe::AttachConsole(winsafe::PidParent::Parent).ok();
    let outcome = comove::run_program();
    if let Err(cause) = &outcome {
        eprintln!("comove: {cause}");
    }
    // On an ordinary exit the allocator hands its pages back one by one, which can take longer than a subcommand's work.
    signal_hook::low_level::exit(outcome.is_err().into())
}
