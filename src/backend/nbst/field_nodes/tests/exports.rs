//! What reference managers and publishers' sites put in values.

use super::{assert_plain, assert_trees};

#[test]
fn entities_are_read() {
    assert_trees(
        "title",
        &[
            (r"A &amp; B \&amp; C {\&}amp; D", "A & B & C & D"),
            (r"&Eacute;t&#233; \&\#xE9; {\&}{\#}233;", "Été é é"),
            ("a &lt; b", r"a <tex>{\textless}</> b"),
            ("R&D; AT&T; &#123;", r"R&D; AT&T; <tex>{\textbraceleft}</>"),
        ],
    );
}

#[test]
fn paired_tags_are_read() {
    for value in [
        "<i>E</i>",
        "<EM>E</EM>",
        "&lt;i&gt;E&lt;/i&gt;",
        r"{\textless}i{\textgreater}E{\textless}/i{\textgreater}",
        r"$\less$i$\greater$E$\less$/i$\greater$",
    ] {
        assert_trees("title", &[(value, "<emph emf=yes>E</>")]);
    }
    assert_trees(
        "title",
        &[
            ("CO<sub>2</sub>", r"CO<tex>\textsubscript{2}</>"),
            (r#"<span class="nocase">pH</span>"#, "<asitis>pH</>"),
            ("the <i> tag, a/b", "the <i> tag, a/b"),
            ("<script>x</script>", "<script>x</script>"),
            ("{<i>}a</i>", "<asitis><i></>a</i>"),
        ],
    );
}

#[test]
fn odd_spaces_become_ordinary() {
    let value = "\u{FEFF}a\u{200B}b\u{A0}c\u{2009} d\u{2010}e\u{A0}";
    assert_trees("title", &[(value, "ab⎵c d-e"), ("می\u{200C}شود", "می\u{200C}شود")]);
    assert_plain("title", &[(value, "ab~c d-e"), ("A &amp; <i>B</i>", "A &amp; <i>B</i>")]);
}

#[test]
fn links_lose_only_their_escapes() {
    assert_trees(
        "url",
        &[
            ("https://a.org/~b_c--d%20e#f", "https://a.org/~b_c--d%20e#f"),
            (r"\url{https://a.org/b\_c?d=1\&e=2&amp;f}", "https://a.org/b_c?d=1&e=2&f"),
            (r"https://a.org/{~}b{\_}c{\%}20\textasciitilde{}", "https://a.org/~b_c%20~"),
            (r"{10.1007/978-3\\_2}", "10.1007/978-3_2"),
        ],
    );
    assert_trees("file", &[(r":C\:\users\ss\_a{b}.pdf:PDF", r":C\:\users\ss\_a{b}.pdf:PDF")]);
}

#[test]
fn text_that_was_encoded_twice_is_named() {
    for (value, meant) in [("MÃ¼ller", "`ü`"), ("donâ€™t", "`’`"), ("DvoÅ™ak", "`ř`")] {
        let (_, messages) = super::read("title", value);
        assert!(messages.len() == 1 && messages[0].message().contains(meant), "{value}");
    }
    assert_trees("title", &[("“IRMÃ” SÃO Åse pâté", "“IRMÃ” SÃO Åse pâté"), ("ﬁrst ﬂow", "first flow")]);
}
