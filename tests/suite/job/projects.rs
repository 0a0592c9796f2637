//! Whole projects, built once with BibTeX and once with polybib: the PDFs must read the same.

use std::path::{Path, PathBuf};

use crate::common::{Folder, POLYBIB};

struct Package {
    preamble: &'static str,
    body: &'static str,
}

struct Language {
    inputenc: &'static str,
    /// The name of that encoding on the web.
    charset: &'static str,
    babel: &'static str,
    fontenc: &'static str,
    author: &'static str,
    /// How the bundled styles write the month of the entries.
    march: &'static str,
}

const LANGUAGES: [Language; 3] = [
    Language {
        inputenc: "utf8",
        charset: "utf-8",
        babel: "french",
        fontenc: "T1",
        author: "Hélène Noël",
        march: "mars",
    },
    Language {
        inputenc: "latin1",
        charset: "latin1",
        babel: "ngerman",
        fontenc: "T1",
        author: "Jörg Bühler",
        march: "März",
    },
    Language {
        inputenc: "cp1251",
        charset: "cp1251",
        babel: "russian",
        fontenc: "T2A",
        author: "Иван Петров",
        march: "март",
    },
];

/// The plain way, and the way of build tools. The names of the main .aux file and of the folder differ from the source's.
const LAYOUTS: [(&str, &str); 4] = [(".", "doc"), ("build", "doc"), (".", "renamed"), ("build", "renamed")];

fn aux_files(folder: &Path) -> Vec<PathBuf> {
    let paths = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let files = paths.flat_map(|path| if path.is_dir() { aux_files(&path) } else { vec![path] });
    files.filter(|path| path.extension().is_some_and(|it| it == "aux")).collect()
}

fn text_of_pdf(
    package: &Package,
    language: &Language,
    (output, job): (&str, &str),
    program: &str,
    style: &str,
) -> String {
    let Language { inputenc, babel, fontenc, author, .. } = language;
    let encoding = encoding_rs::Encoding::for_label(language.charset.as_bytes()).unwrap();
    let folder = Folder::new();
    let write = |name, text: &str| folder.write(name, encoding.encode(&text.replace("STYLE", style)).0);
    let entry = |key| {
        format!(
            "@book{{{key}, author = {{{author}}}, title = {{T{key}}}, publisher = {{P}}, year = 2001, month = mar,
            doi = {{10.1000/a_b}}, url = {{http://a.org/b_c%20d#e}}}}\n"
        )
    };
    write("refs.bib", &(entry("a") + &entry("b")));
    write("ch/one.tex", r"\cite{a}\bibliographystyle{STYLE}\bibliography{refs}");
    write("ch/two.tex", r"\cite{b}\bibliographystyle{STYLE}\bibliography{refs}");
    write(
        "doc.tex",
        &format!(
            r"\documentclass{{article}}\usepackage[{fontenc}]{{fontenc}}\usepackage[{inputenc}]{{inputenc}}
            \usepackage[{babel}]{{babel}}{}\begin{{document}}{}\end{{document}}",
            package.preamble, package.body
        ),
    );
    std::fs::create_dir_all(folder.path().join(output).join("ch")).unwrap();
    let (directory, jobname) = (format!("-output-directory={output}"), format!("-jobname={job}"));
    let latex =
        || folder.run("pdflatex", &["-interaction=nonstopmode", &directory, &jobname, "doc"]).success();
    latex();
    let mut jobs = aux_files(&folder.path().join(output));
    jobs.retain(|aux| String::from_utf8_lossy(&std::fs::read(aux).unwrap()).contains("\\bibdata"));
    for aux in jobs {
        let name = aux.strip_prefix(folder.path()).unwrap().with_extension("");
        folder.run(program, &[name.to_str().unwrap()]).success();
    }
    latex();
    let text = folder.run("pdftotext", &[&format!("{output}/{job}.pdf"), "-"]).success();
    // Without the cm-super fonts, a PDF has only the letters' places in the font, which are those of the code page.
    let letter = |it: char| match u8::try_from(it) {
        Ok(place @ 0xC0..) if *fontenc == "T2A" => encoding.decode(&[place]).0.into_owned(),
        _ => it.to_string(),
    };
    text.chars().map(letter).collect()
}

fn assert_no_worse(package: &Package) {
    for language in &LANGUAGES {
        for layout in LAYOUTS {
            let expected = text_of_pdf(package, language, layout, "bibtex", "plain");
            assert!(expected.contains(language.author), "{expected}");
            assert_eq!(text_of_pdf(package, language, layout, POLYBIB, "plain"), expected, "{layout:?}");
        }
    }
}

/// As [`assert_no_worse`], and a bundled style must write in the document's language too.
fn assert_no_worse_and_translated(package: Package) {
    assert_no_worse(&package);
    for language in &LANGUAGES {
        let translated = text_of_pdf(&package, language, LAYOUTS[3], POLYBIB, "mlplain");
        assert!(translated.contains(language.author) && translated.contains(language.march), "{translated}");
        assert!(!translated.contains("March"), "{translated}");
    }
}

#[test]
#[ignore = "needs TeX Live"]
fn multibib() {
    assert_no_worse_and_translated(Package {
        preamble: r"\usepackage{multibib}\newcites{own}{Own}",
        body: r"\cite{a}\citeown{b}\bibliographystyle{STYLE}\bibliography{refs}\bibliographystyleown{STYLE}\bibliographyown{refs}",
    });
}

#[test]
#[ignore = "needs TeX Live"]
fn bibunits() {
    assert_no_worse_and_translated(Package {
        preamble: r"\usepackage{bibunits}\defaultbibliography{refs}\defaultbibliographystyle{STYLE}",
        body: r"\begin{bibunit}\cite{a}\putbib\end{bibunit}\begin{bibunit}\cite{b}\putbib\end{bibunit}",
    });
}

#[test]
#[ignore = "needs TeX Live"]
fn bibtopic() {
    assert_no_worse_and_translated(Package {
        preamble: r"\usepackage{bibtopic}",
        body: r"\bibliographystyle{STYLE}\begin{btSect}{refs}\btPrintAll\end{btSect}",
    });
}

#[test]
#[ignore = "needs TeX Live"]
fn chapterbib() {
    assert_no_worse_and_translated(Package {
        preamble: r"\usepackage{chapterbib}",
        body: r"\include{ch/one}\include{ch/two}",
    });
}

#[test]
#[ignore = "needs TeX Live"]
fn bibentry() {
    assert_no_worse_and_translated(Package {
        preamble: r"\usepackage{bibentry}",
        body: r"\bibliographystyle{STYLE}\nobibliography{refs}See \bibentry{a}.",
    });
}
