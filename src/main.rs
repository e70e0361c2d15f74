//! The `comove` program: the window, or a subcommand.

fn main() -> std::process::ExitCode {
    comove::run_program()
}
