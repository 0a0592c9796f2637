//! Files as they were really saved give what clean ones give.

use super::{LIST_BST, assert_holds, job};
use crate::common::Folder;

const BIB: &str = "% mine\n@misc{müller,\n  title = {Été à\n  Århus}}\n";
const BBL: &str = "\\bibitem{müller}\nÉté à Århus\n";
const LATIN1_DOCUMENT: &str =
    "\\documentclass{article}\\usepackage[latin1]{inputenc}\\usepackage[T1]{fontenc}";

fn latin1(text: &str) -> Vec<u8> {
    text.chars().map(|character| u8::try_from(character).unwrap()).collect()
}

fn decomposed(text: &str) -> String {
    text.replace('ü', "u\u{308}").replace('É', "E\u{301}").replace('Å', "A\u{30A}")
}

/// `text` in every form that needs no guess.
fn forms(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{FEFF}{text}");
    let utf16 =
        [u16::to_le_bytes, u16::to_be_bytes].map(|bytes| marked.encode_utf16().flat_map(bytes).collect());
    let utf32 = marked.chars().flat_map(|character| u32::from(character).to_le_bytes()).collect();
    let utf8 =
        [marked.clone(), text.replace('\n', "\r\n"), text.replace('\n', "\r"), text.trim_end().to_owned()];
    utf8.map(String::into_bytes).into_iter().chain(utf16).chain([utf32]).collect()
}

#[test]
fn marks_and_line_ends_change_nothing() {
    let aux = "\\citation{müller}\n\\bibstyle{list}\n\\bibdata{refs}\n";
    for (name, text) in [("refs.bib", BIB), ("job.aux", aux), ("list.bst", &format!("% é\n{LIST_BST}"))] {
        for form in forms(text) {
            let folder = job("müller");
            folder.write("refs.bib", BIB).write(name, &form).polybib(&["--strict", "job"]).success();
            assert_eq!(folder.read("job.bbl"), BBL, "{name}: {form:?}");
        }
    }
}

#[test]
fn only_a_guess_is_warned_of() {
    let folder = job("müller");
    folder.write("refs.bib", latin1(BIB));
    assert_holds(&folder.polybib(&["job"]).stderr, "refs.bib:2:8");
    assert_eq!(folder.read("job.bbl"), BBL);
    folder.polybib(&["--strict", "--check", "--encoding", "latin1", "job"]).success();
    folder.write("refs.bib", latin1(&format!("% Encoding: ISO8859_1\n{BIB}")));
    folder.polybib(&["--strict", "--check", "job"]).success();
}

#[test]
fn classic_runs_pass_bytes_through() {
    let folder = job("*");
    folder.write("refs.bib", latin1(BIB)).polybib(&["--classic", "--strict", "job"]).success();
    assert_eq!(folder.bytes("job.bbl"), latin1(BBL));
}

#[test]
fn keys_are_written_as_the_aux_has_them() {
    let folder = job("müller");
    folder.write("refs.bib", decomposed(BIB)).polybib(&["--strict", "job"]).success();
    assert_eq!(folder.read("job.bbl"), BBL);

    folder.aux(&decomposed("müller"), "list").write("refs.bib", BIB).polybib(&["--strict", "job"]).success();
    assert_eq!(folder.read("job.bbl"), "\\bibitem{mu\u{308}ller}\nÉté à Århus\n");

    folder.write("job.aux", latin1("\\citation{müller}\n\\bibstyle{list}\n\\bibdata{refs}\n"));
    folder.polybib(&["--strict", "job"]).success();
    assert_eq!(folder.bytes("job.bbl"), [latin1("\\bibitem{müller}\n"), "Été à Århus\n".into()].concat());
}

#[test]
fn a_legacy_document_gets_its_encoding_and_tex_for_the_rest() {
    let folder = job("*");
    folder
        .write("job.tex", LATIN1_DOCUMENT)
        .write("refs.bib", latin1(BIB))
        .polybib(&["--strict", "job"])
        .success();
    assert_eq!(folder.bytes("job.bbl"), latin1(BBL));

    folder.write("refs.bib", "@misc{a, title = {Łódź, Erdős, 日}}\n");
    assert_holds(&folder.polybib(&["job"]).stderr, "can spell `日`");
    assert_eq!(folder.bytes("job.bbl"), latin1("\\bibitem{a}\n{\\L}ód{\\'z}, Erd{\\H{o}}s, ?\n"));
}

#[test]
fn bytes_pass_through_where_the_encoding_is_in_doubt() {
    let documents = [
        r"\usepackage[latin1]{inputenc}\begin{document}\input{end}",
        r"\UseRawInputEncoding",
        r"\usepackage{selinput}",
        r"\usepackage{CJK}",
        r"\usepackage[mazovia]{inputenc}",
        r"\ifpdf\usepackage[latin2]{inputenc}\else\usepackage[utf8]{inputenc}\fi",
    ];
    let titles: [&[u8]; 3] =
        ["Łódź".as_bytes(), b"\x9C\xA2d\xA6 \x96\xA0", b"\xB5\xE7\xB4\xC5\xB3\xA1\xD3\xEB"];
    for (document, title) in documents.into_iter().flat_map(|it| titles.map(|title| (it, title))) {
        let folder = job("*");
        folder
            .write("job.tex", format!("\\documentclass{{article}}{document}"))
            .write("end.tex", r"\inputencoding{cp852}");
        folder.write("refs.bib", [b"@misc{a, title = {{", title, b"}}}"].concat());
        for style in ["list", "mlplain"] {
            folder.polybib(&["--style", style, "job"]).success();
            assert!(
                folder.bytes("job.bbl").windows(title.len()).any(|part| part == title),
                "{document} {style}"
            );
        }
    }
}

#[test]
fn a_styles_own_words_are_spelt_where_the_encoding_is_in_doubt() {
    let folder = job("*");
    folder.write("job.tex", r"\documentclass{article}\usepackage[mazovia]{inputenc}");
    folder.write("refs.bib", "@misc{a, key = {a}, year = 2000, month = mar}");
    folder.polybib(&["--style", "mlplain", "--language", "german", "job"]).success();
    assert_holds(&folder.read("job.bbl"), r#"M{\"a}rz"#);
}

#[test]
fn the_log_outranks_the_source() {
    let folder = job("*");
    let log = "This is pdfTeX\n**job\n(./job.tex (/t/house.cls (/t/inputenc.sty (/t/latin1.def)))\n\\openout1 = `job.aux'.\n";
    folder
        .write("job.tex", r"\documentclass{house}")
        .write("job.log", log)
        .write("refs.bib", "@misc{a, title = {é}}");
    folder.polybib(&["job"]).success();
    assert_eq!(folder.bytes("job.bbl"), latin1("\\bibitem{a}\né\n"));
    folder.write("job.log", format!("{log}(/t/cp850.def)\n")).polybib(&["job"]).success();
    assert_eq!(folder.read("job.bbl"), "\\bibitem{a}\né\n");
}

#[test]
fn the_kanji_switch_sets_both_encodings() {
    let folder = job("*");
    folder
        .write("refs.bib", b"@misc{a, title = {\x93\xFA\x96\x7B}}")
        .polybib(&["-kanji=sjis", "job"])
        .success();
    assert_eq!(folder.bytes("job.bbl"), b"\\bibitem{a}\n\x93\xFA\x96\x7B\n");
}

#[test]
#[ignore = "needs TeX Live"]
fn keys_beyond_ascii_cause_no_error_under_a_legacy_inputenc() {
    let bib = "@misc{Dvořák, key = {a}} @misc{straße, key = {b}} @misc{日本, key = {c}} @misc{müller, crossref = {straße}}";
    let documents = [(r"\usepackage[T1]{fontenc}\usepackage{lmodern}", &b"\\cite{m\xFCller}"[..]), ("", b"")];
    for (style, (fonts, cite)) in
        ["plain", "mlplain"].into_iter().flat_map(|style| documents.map(|it| (style, it)))
    {
        let folder = Folder::new();
        let start =
            format!(r"\documentclass{{article}}\usepackage[latin2]{{inputenc}}{fonts}\begin{{document}}");
        let end = format!(r"\nocite{{*}}\bibliographystyle{{{style}}}\bibliography{{refs}}\end{{document}}");
        folder.write("refs.bib", bib).write("job.tex", [start.as_bytes(), cite, end.as_bytes()].concat());
        for _ in 0..2 {
            folder.run("pdflatex", &["-interaction=nonstopmode", "job"]).success();
            assert!(!folder.polybib(&["job"]).stderr.contains("bib-missing-entry"));
        }
        assert!(
            !folder.run("pdflatex", &["-interaction=nonstopmode", "job"]).success().contains("undefined")
        );
    }
}

/// `inputenc`'s own files are the authority: each letter that one declares must be read as that letter.
#[test]
#[ignore = "needs TeX Live"]
fn code_pages_agree_with_inputenc() {
    let names = "latin1 latin2 latin3 latin4 latin5 latin9 latin10 decmulti cp850 cp852 cp858 cp437 cp437de cp865 \
        applemac macce next cp1250 cp1252 cp1257 ansinew cp855 cp866 cp1251 koi8-r koi8-u koi8-ru iso88595 isoir111 \
        maccyr macukr mik";
    for name in names.split_whitespace() {
        let folder = Folder::new();
        let file = folder.run("kpsewhich", &[&format!("{name}.def")]).success();
        let definitions = std::fs::read_to_string(file.trim()).unwrap().replace("@tabacckludge", "");
        let mut bib = Vec::new();
        for line in definitions.lines().filter_map(|line| line.strip_prefix("\\DeclareInputText{")) {
            let (byte, command) = line.split_once('}').unwrap();
            let (byte, command) = (byte.parse::<u8>().unwrap(), command.split('%').next().unwrap());
            bib.extend(
                [format!("@misc{{{byte}, tex = {command}, byte = {{").as_bytes(), &[byte], b"}}\n"].concat(),
            );
        }
        let database =
            polybib::Database::parse(name, [format!("% Encoding: {name}\n").into_bytes(), bib].concat())
                .unwrap();
        let texts = database
            .entries()
            .map(|entry| ["tex", "byte"].map(|field| entry.text(field).unwrap_or_default()));
        let is_letter =
            |text: &str| text.chars().count() == 1 && text.chars().all(|it| it > 'À' && it.is_lowercase());
        let letters: Vec<_> = texts.filter(|[tex, _]| is_letter(tex)).collect();
        assert!(letters.len() > 10, "{name}");
        let wrong: Vec<_> = letters.iter().filter(|[tex, byte]| tex != byte).collect();
        assert!(wrong.is_empty(), "{name}: {wrong:?}");
    }
}

#[test]
fn a_guess_that_does_not_show_in_the_result_is_not_warned_of() {
    let folder = job("a");
    folder.write("refs.bib", latin1("By Jürgen.\n@misc{a, title = {T}}\n@misc{b, title = {Été}}\n"));
    assert_eq!(folder.polybib(&["--strict", "job"]).stderr, "");
    assert_holds(&folder.aux("b", "list").polybib(&["job"]).stderr, "encoding-guessed");
}
