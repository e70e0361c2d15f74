//! The `comove` program: the window, or a subcommand.

// The system's allocator hands large blocks back at once, and fetching their pages again costs more than filling them.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() {
    let outcome = comove::run_program();
    if let Err(cause) = &outcome {
        eprintln!("comove: {cause}");
    }
    // On an ordinary exit the allocator hands its pages back one by one, which can take longer than a subcommand's work.
    signal_hook::low_level::exit(outcome.is_err().into())
}
