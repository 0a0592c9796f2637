//! Each parser on damaged samples and on any bytes. tests/fuzz runs the same checks under a fuzzer.

mod checks;

use std::fs;

use proptest::prelude::*;
use proptest::sample::{Index, select};

use crate::common::{project, seeded};

fn seeds(parser: &str) -> Vec<Vec<u8>> {
    let files = fs::read_dir(project("tests/suite/parsers/seeds").join(parser)).unwrap();
    let mut seeds: Vec<Vec<u8>> = files.map(|file| fs::read(file.unwrap().path()).unwrap()).collect();
    seeds.sort();
    seeds
}

/// A seed in which some stretches are replaced by others of it, or by any byte; now and then, mere noise.
fn damaged(parser: &str) -> impl Strategy<Value = Vec<u8>> + use<> {
    let stretch = || (any::<Index>(), 0..6_usize);
    let edits = prop::collection::vec((stretch(), stretch(), prop::option::weighted(0.2, any::<u8>())), 0..4);
    let edited = (select(seeds(parser)), edits).prop_map(|(mut bytes, edits)| {
        for (place, source, byte) in edits {
            let [place, source] = [place, source].map(|(start, length)| {
                let start = start.index(bytes.len() + 1);
                start..bytes.len().min(start + length)
            });
            let piece = byte.map_or_else(|| bytes[source].to_vec(), |byte| vec![byte]);
            bytes.splice(place, piece);
        }
        bytes
    });
    prop_oneof![9 => edited, 1 => any::<Vec<u8>>()]
}

macro_rules! for_any_bytes {
    ($($parser:ident: $cases:literal),*) => {$(
        #[test]
        fn $parser() {
            seeds(stringify!($parser)).iter().for_each(|seed| checks::$parser(seed));
            proptest!(seeded($cases), |(bytes in damaged(stringify!($parser)))| checks::$parser(&bytes));
        }
    )*};
}

for_any_bytes!(bib: 300, auxfile: 50, bst: 50, xml: 500, xpath: 300, style: 300, tex: 150, control: 400, biblatex: 200, pattern: 200);
for_any_bytes!(csl: 150, json: 200);
