//! .bst styles.

mod beside_bibtex;
mod generate;
mod golden;
mod japanese;
mod limits;
mod modern;
mod unicode;

use fastrand::Rng;

use crate::common::{Folder, POLYBIB};

/// All that a run leaves behind.
#[derive(Debug, PartialEq)]
struct Results {
    status: i32,
    bbl: String,
    log: String,
}

/// A folder in which job.aux cites everything in refs.bib, for style.bst.
fn job(style: impl AsRef<[u8]>, database: impl AsRef<[u8]>) -> Folder {
    let folder = Folder::new();
    folder.write("style.bst", style).write("refs.bib", database).aux("*", "style");
    folder
}

fn results(folder: &Folder, program: &str, flags: &[&str]) -> Results {
    let status = folder.run(program, &[flags, &["-terse", "job"]].concat()).status;
    let bbl = std::fs::read(folder.path().join("job.bbl")).unwrap_or_default();
    let shown = |chunk: std::str::Utf8Chunk| format!("{}{}", chunk.valid(), chunk.invalid().escape_ascii());
    Results { status, bbl: bbl.utf8_chunks().map(shown).collect(), log: folder.log() }
}

/// Writes the string that `code` leaves.
fn evaluate(code: &str, flags: &[&str]) -> Results {
    let style = format!(
        "ENTRY {{title}} {{}} {{}} FUNCTION {{misc}} {{{code} write$ newline$}} READ ITERATE {{misc}}"
    );
    results(&job(style, "@misc{a}"), POLYBIB, flags)
}

/// Fixed seeds. `POLYBIB_TEST_ROUNDS` asks for a longer search.
fn rounds(usual: u64) -> impl Iterator<Item = Rng> {
    let count = std::env::var("POLYBIB_TEST_ROUNDS").map_or(usual, |count| count.parse().unwrap());
    (0..count).map(Rng::with_seed)
}
