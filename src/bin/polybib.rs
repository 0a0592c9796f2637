//! The program for authors and builds.

fn main() -> std::process::ExitCode {
    polybib::cli::polybib()
}
