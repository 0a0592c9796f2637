//! What holds for any bytes.

use proptest::prelude::*;
use proptest::sample::{Index, select};

use super::*;

const SAMPLE: &str = "<?xml version='1.0'?>\r\n<!DOCTYPE a [<!-- ']> --><?p ]>?><!ENTITY % p '<!ENTITY f \"é\">'>%p;\r\n\
    <!ENTITY e '<b x=\"&f;>\">&f;</b>'><!ATTLIST b i ID 'j'>]>\r\n<a xmlns:p='u' p:x='>\r\n&#233;'>é]]😀&e;\r\r\n\
    <![CDATA[<]]]><!-- > --><?p > ?>&amp;<p:c/></a >\r\n";

#[rustfmt::skip]
const PIECES: &[&str] = &[
    "<", ">", "/", "&", ";", "%", "'", "\"", "[", "]", "]]>", "<!", "<?", "?>", "--", "<!--", "-->", "<![", "\r", "\n",
    " ", ":", "=", "é", "\0", "\u{FFFF}", "<a>", "</a>", "&e;", "%p;", "&#", "xmlns", "<!DOCTYPE a [", "<![IGNORE[",
];

/// The sample, with some stretches replaced by bits of markup or by any byte.
fn damaged() -> impl Strategy<Value = Vec<u8>> {
    let piece =
        prop_oneof![5 => select(PIECES).prop_map(Vec::from), 1 => any::<u8>().prop_map(|byte| vec![byte])];
    prop::collection::vec((any::<Index>(), 0..4_usize, piece), 0..3).prop_map(|edits| {
        let mut bytes = Vec::from(SAMPLE);
        for (index, length, piece) in edits {
            let start = index.index(bytes.len());
            bytes.splice(start..bytes.len().min(start + length), piece);
        }
        bytes
    })
}

fn outcome(bytes: &[u8], chunk: usize) -> Result<String, String> {
    trace(trickling(bytes, chunk, Path::new("no such folder"), Limits::default()))
        .map_err(|fault| brief(&fault))
}

#[test]
fn the_sample_is_well_formed() {
    assert_eq!(read(SAMPLE), "a(@{u}x=> é;é]]😀b(@x=é>;#i=j;é)\n\n<]<! > ><?p > >&{u}c())");
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn the_size_of_reads_changes_nothing(bytes in damaged(), chunk in 1..20_usize) {
        prop_assert_eq!(outcome(&bytes, chunk), outcome(&bytes, usize::MAX), "{:?}", String::from_utf8_lossy(&bytes));
    }

    #[test]
    fn text_in_memory_is_read_as_a_stream_is(bytes in damaged()) {
        prop_assume!(!bytes[..2].contains(&0), "that is UTF-16");
        let text = String::from_utf8_lossy(&bytes);
        let whole = trace(XmlReader::from_text("in.xml", &*text, "no such folder", Limits::default()));
        prop_assert_eq!(whole.map_err(|fault| brief(&fault)), outcome(text.as_bytes(), usize::MAX));
    }

    #[test]
    fn any_bytes_give_a_document_or_a_placed_fault(bytes in prop::collection::vec(any::<u8>(), 0..40)) {
        prop_assert!(outcome(&bytes, 7).map_or_else(|fault| fault.starts_with("in.xml:"), |tree| tree.contains('(')));
    }
}
