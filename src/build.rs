//! The build script, which only chooses how the two programs are linked.

use std::env;

fn main() {
    println!("cargo::rerun-if-changed=src/build.rs");
    println!("cargo::rerun-if-env-changed=POLYBIB_PIE");
    let is_set =
        |name: &str, value: &str| env::var(name).is_ok_and(|set| set.split(',').any(|it| it == value));
    // A position-independent program has 20,000 addresses in its tables corrected at every start, which is a
    // tenth of a short run. Packagers who must have one build with POLYBIB_PIE=1.
    if is_set("TARGET", "x86_64-unknown-linux-gnu")
        && !is_set("CARGO_CFG_TARGET_FEATURE", "crt-static")
        && !is_set("POLYBIB_PIE", "1")
    {
        println!("cargo::rustc-link-arg-bins=-no-pie");
    }
    // Windows gives the main thread 1 or 2 MB of stack. The limits on nesting are set for the 8 MB of other systems.
    if is_set("CARGO_CFG_TARGET_OS", "windows") {
        let option = if is_set("CARGO_CFG_TARGET_ENV", "msvc") { "/STACK:" } else { "-Wl,--stack," };
        println!("cargo::rustc-link-arg-bins={option}{}", 8 << 20);
    }
}
