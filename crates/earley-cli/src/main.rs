//! The `earley` command.

fn main() -> std::process::ExitCode {
    earley_cli::run(std::env::args_os()).into()
}
