//! The program for style developers.

fn main() -> std::process::ExitCode {
    polybib::cli::nbst()
}
