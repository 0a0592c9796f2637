//! The program for authors and builds.

#[global_allocator]
static ALLOCATOR: polybib::cli::SmallBlocks = polybib::cli::SmallBlocks;

fn main() -> std::process::ExitCode {
    polybib::cli::polybib()
}
