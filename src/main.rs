//! The `comove` program: the window, or a subcommand.

// The system's allocator hands large blocks back at once, and fetching their pages again costs more than filling them.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    comove::run_program()
}
