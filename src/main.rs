//! The `hhcert` command. It uses only the library's public interface.
#![forbid(unsafe_code)]

mod cli;

fn main() -> std::process::ExitCode {
    cli::main()
}
