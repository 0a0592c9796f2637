//! Accents, braces, fonts and commands.

use super::assert_trees;
use crate::backend::nbst::field_nodes::write_content;
use crate::engine::tree::{Name, Sink};
use crate::field::FieldKind;
use crate::limits::Limits;

#[test]
fn accents_and_ligatures_become_unicode() {
    assert_trees(
        "title",
        &[
            (r#"\"u \"{u} {\"u} {\"{u}} \AA{} \v c {\'\i} {\ss}e"#, "ü ü ü ü Å č í ße"),
            (r#"{\"U}ber {\"Uber}"#, "Über Über"),
            (r"R\&D, 5\% {\#}1 a\_b R&D", "R&D, 5% #1 a_b R&D"),
            ("a~b--c---d-e ``f'' `g' !`h", "a⎵b–c—d-e “f” ‘g' ¡h"),
        ],
    );
}

#[test]
fn braces_protect() {
    assert_trees(
        "title",
        &[
            ("The {NASA} way", "The <asitis>NASA</> way"),
            ("{{{Two}}}", "<asitis>Two</>"),
            ("{{A} {B}}", "<asitis><asitis>A</> <asitis>B</></>"),
            (r#"{{\"U}}ber"#, "<asitis>Ü</>ber"),
            ("shelf{}ful", "shelf<asitis></>ful"),
            (r"{{\TeX}}", r"<asitis><tex>{\TeX}</></>"),
        ],
    );
}

#[test]
fn fonts_say_whether_bibtex_keeps_their_case() {
    assert_trees(
        "title",
        &[
            (r"\emph{A} \textbf{B} \textsc {C}", "<emph emf=yes>A</> <emph bff=yes>B</> <emph scf=yes>C</>"),
            (r"{\em A} b", "<emph emf=yes asitis=no>A</> b"),
            (r"{\textit{A}}", "<emph emf=yes shape=italic asitis=no>A</>"),
            (r"{{\sl A}}", "<asitis><emph emf=yes shape=slanted>A</></>"),
            (r"{a \bf B} c", "<asitis>a <emph bff=yes>B</></> c"),
        ],
    );
}

#[test]
fn mathematics_and_unknown_commands_keep_their_source() {
    assert_trees(
        "title",
        &[
            (r"{$\alpha_i^2$} $a--b$ \(c\)", r"<asitis><tex>$\alpha_i^2$</></> <tex>$a--b$</> <tex>\(c\)</>"),
            (
                r"{\TeX} \cite[p.~3]{a_b} \LaTeX\ x",
                r"<tex>{\TeX}</> <tex>\cite[p.~3]{a_b}</> <tex>\LaTeX</><tex>\ </>x",
            ),
            (r"\url{a.org/~b} \verb|--|", r"<tex>\url{a.org/~b}</> <tex>\verb|--|</>"),
            (r"{\'e \tt x}", r"<tex>{\'e \tt x}</>"),
            (r"\relax\ss", r"<tex>\relax </>ß"),
            (r"$5 \{a\}", r"<tex>\$</>5 <tex>\{a\}</>"),
        ],
    );
}

#[test]
fn unchanged_text_reaches_the_sink_as_one_slice_of_the_value() {
    struct Pieces<'a>(&'a str, Vec<(String, bool)>);
    impl Sink for Pieces<'_> {
        fn start_element(&mut self, _: Name) {}
        fn attribute(&mut self, _: Name, _: &str) {}
        fn end_element(&mut self) {}
        fn text(&mut self, text: &str) {
            self.1.push((text.into(), self.0.as_bytes().as_ptr_range().contains(&text.as_ptr())));
        }
    }
    let value = r"It's a well-known {B} or \'e--f";
    let mut pieces = Pieces(value, Vec::new());
    write_content(FieldKind::Text, value, &mut pieces, &Limits::default(), &mut String::new());
    let expected = [("It's a well-known ", true), ("B", true), (" or é–f", false)];
    assert_eq!(pieces.1, expected.map(|(text, is_slice)| (text.to_owned(), is_slice)));
}
