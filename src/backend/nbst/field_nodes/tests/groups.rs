//! Language groups, in the tree and for .bst styles.

use super::{assert_plain, assert_trees, read};
use crate::field::entry_language;

#[test]
fn each_operator_has_its_element() {
    assert_trees(
        "note",
        &[
            ("[Danse macabre] : french", "<foreigngroup language=french>Danse macabre</>"),
            (
                "[a] :fr, [b] : DE-at.",
                "<foreigngroup language=french>a</>, <foreigngroup language=naustrian>b</>.",
            ),
            (
                "[a] : fren [b] : hu",
                "<foreigngroup language=french>a</> <foreigngroup language=hungarian>b</>",
            ),
            ("x[a] ! en [b] ! de y", "x<group language=english>a</><group language=german>b</> y"),
            (
                "[a] * en [b] * fr c",
                "<nonemptyinformation><group language=english>a</><group language=french>b</></> c",
            ),
        ],
    );
}

#[test]
fn groups_nest_and_sets_part() {
    assert_trees(
        "note",
        &[
            ("[a [b] : la [c]] ! en", "<group language=english>a <foreigngroup language=latin>b</> [c]</>"),
            ("[a] ! en {} [b] ! en", "<group language=english>a</> <group language=english>b</>"),
            ("[a] ! en{}[b] ! en", "<group language=english>a</><asitis></><group language=english>b</>"),
            ("[a] : latin--b", "<foreigngroup language=latin>a</>–b"),
            (r"\mbox{[a] : la}", r"<tex>\mbox</><asitis><foreigngroup language=latin>a</></>"),
            (r"[$[0,1)$] : la", "<foreigngroup language=latin><tex>$[0,1)$</></>"),
        ],
    );
}

#[test]
fn other_brackets_are_text() {
    for text in [
        "Sermons [microform] : in seventeen books",
        "[Texte imprimé] : de l'origine",
        "[Texte imprimé] : la guerre",
        "[sound recording] : it's a start",
        "[microform] : poems",
        "[a]: french",
        "[a] french",
        "[a] * 2",
        "[a] : frenchman",
        "a] : french",
        "[a] :",
    ] {
        assert_trees("title", &[(text, text)]);
        assert_plain("title", &[(text, text)]);
    }
    for text in ["$[a] * en$", r"\url{[a] : french}", "{[a}] : french", r"[a] : de \'Emile"] {
        assert_plain("title", &[(text, text)]);
    }
}

#[test]
fn a_bst_gets_the_documents_choice() {
    assert_plain(
        "note",
        &[
            ("[Speech] * english [Discours] * french [live] : english", "Discours live"),
            ("[a] * en [b] * de", "b"),
            ("[a] * es [b] * en", "b"),
            ("[a] * es [b] * it", "a"),
            ("x [a] ! en [b] ! de y [c] ! en", "x y"),
            ("[a] ! fr-CA [b] * it", "a b"),
            ("[a] * en [b] * fr {} [c] * en [d] * fr", "b d"),
            ("[a [b] ! fr [c] ! en] : en", "a b"),
        ],
    );
    assert_plain("url", &[("[a] : french", "[a] : french")]);
}

#[test]
fn a_misspelt_language_gets_the_nearest_name() {
    let (tree, messages) = read("title", "[a] * frnch");
    assert_eq!(tree, "[a] * frnch");
    assert_eq!(messages[0].0.hint.as_deref(), Some("did you mean `french`?"));
    assert_eq!(entry_language("Germna").unwrap_err().0.hint.as_deref(), Some("did you mean `german`?"));
}

#[test]
fn the_language_field_takes_what_catalogues_write() {
    for value in [
        "FRENCH",
        "fr_FR.UTF-8",
        "fre",
        r"Fran{\c c}ais",
        "{french}",
        "langfrench",
        "French and Latin",
        "fr, en",
    ] {
        assert_eq!(entry_language(value).map(|language| language.name()), Ok("french"), "{value}");
    }
}

#[test]
fn deep_nesting_meets_the_limit() {
    for (open, close) in [("[", "] : fr"), (r"\emph{", "}"), ("{a", "}"), (r"\em ", "")] {
        let nested = |levels| format!("{}x{}", open.repeat(levels), close.repeat(levels));
        assert!(read("title", &nested(200)).1.is_empty());
        let (_, messages) = read("title", &nested(5000));
        assert!(messages.len() == 1 && messages[0].message().contains("group-depth"), "{open}");
    }
}

#[test]
fn many_brackets_are_only_text() {
    for text in ["[".repeat(100_000) + "]", "[".repeat(50_000) + &"]".repeat(50_000)] {
        assert_trees("title", &[(&text, &text)]);
    }
}
