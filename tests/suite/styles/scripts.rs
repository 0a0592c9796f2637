//! One database in ten scripts and languages, typeset in papers in each of them, under the three engines and with
//! babel and polyglossia. No LaTeX error and no missing character may come of it.

use super::assert_in_order;
use crate::common::Folder;

/// A language with its script, as polyglossia names it, and a font for that.
const FONTS: [(&str, &str, &str); 7] = [
    ("russian", "Cyrillic", "CMU Serif"),
    ("greek", "Greek", "CMU Serif"),
    ("arabic", "Arabic", "Amiri"),
    ("hebrew", "Hebrew", "DejaVu Sans"),
    ("hindi", "Devanagari", "Lohit Devanagari"),
    ("thai", "Thai", "Norasi"),
    ("korean", "Hangul", "UnBatang"),
];

/// The entries that Latin fonts can set, those that TeX's own fonts can set too, and all.
const LATIN: &str = "english,part,typed,czech,vietnamese";
const EUROPEAN: &str = "english,part,typed,czech,vietnamese,russian,greek,unmarked-greek";
const ALL: &str = "english,part,typed,czech,vietnamese,russian,greek,unmarked-greek,\
                   arabic,unmarked-arabic,hebrew,hindi,thai,korean";

fn others(main: &str) -> impl Iterator<Item = &str> {
    ["english", "czech", "vietnamese"].into_iter().chain(FONTS.map(|row| row.0)).filter(move |&it| it != main)
}

fn polyglossia_font((language, script, font): (&str, &str, &str)) -> String {
    format!(r"\newfontfamily\{language}font[Script={script}]{{{font}}}")
}

fn polyglossia(main: &str) -> String {
    let (others, fonts) = (others(main).collect::<Vec<_>>().join(","), FONTS.map(polyglossia_font).concat());
    format!(r"\usepackage{{polyglossia}}\setmainlanguage{{{main}}}\setotherlanguages{{{others}}}{fonts}")
}

fn babel(main: &str, engine: &str) -> String {
    let bidi = if engine == "lualatex" { "basic" } else { "default" };
    let others: String = others(main).map(|it| format!(r"\babelprovide[import]{{{it}}}")).collect();
    let fonts = FONTS.map(|(language, _, font)| format!(r"\babelfont[{language}]{{rm}}{{{font}}}")).concat();
    format!(
        r"\usepackage[bidi={bidi}]{{babel}}\babelprovide[import,main]{{{main}}}{others}
          \babelfont{{rm}}{{Latin Modern Roman}}{fonts}"
    )
}

/// Typesets citations of `keys` and their list, and gives the words of each line as they stand from the left.
fn typeset(engine: &str, preamble: &str, keys: &str, mode: &str) -> String {
    let folder = Folder::new();
    folder.write("refs.bib", include_str!("scripts.bib")).write(
        "job.tex",
        format!(
            r"\documentclass{{article}}\usepackage[paperwidth=90cm]{{geometry}}\usepackage{{natbib}}{preamble}
              \begin{{document}}\citet{{{keys}}}\bibliographystyle{{mlplainnat}}\bibliography{{refs}}
              \end{{document}}"
        ),
    );
    let tex = || {
        let status = folder.run(engine, &["-halt-on-error", "-interaction=batchmode", "job"]).status;
        let log = String::from_utf8_lossy(&folder.bytes("job.log")).into_owned();
        let is_fault = |line: &&str| {
            ["! ", "Missing character", "LaTeX Warning: No font"].iter().any(|it| line.starts_with(it))
        };
        let faults: Vec<_> = log.lines().filter(is_fault).collect();
        assert!(status == 0 && faults.is_empty(), "{engine} {preamble}\n{faults:#?}");
    };
    tex();
    folder.polybib(&["job", "--language-mode", mode]).success();
    tex();
    tex();
    from_the_left(&folder.run("pdftotext", &["-bbox", "job.pdf", "-"]).success())
}

/// The words of `pdftotext -bbox`, line by line and from left to right.
fn from_the_left(boxes: &str) -> String {
    /// Words whose feet are closer than this many points are on one line.
    const SAME_LINE: f32 = 6.0;
    let word = |line: &str| {
        let number = |name: &str| line.split_once(name)?.1.split('"').nth(1)?.parse::<f32>().ok();
        Some((number("yMax")?, number("xMin")?, line.split(['>', '<']).nth(2)?.to_owned()))
    };
    let mut words: Vec<_> = boxes.lines().filter_map(word).collect();
    words.sort_by(|one, other| one.0.total_cmp(&other.0));
    let mut text = String::new();
    for line in words.chunk_by_mut(|one, next| next.0 - one.0 < SAME_LINE) {
        line.sort_by(|one, other| one.1.total_cmp(&other.1));
        text.extend(line.iter().flat_map(|word| [&word.2, " "]).chain(["\n"]));
    }
    text
}

/// An English entry keeps its letters and its order in a paper of any language.
fn assert_english_is_legible(page: &str) {
    assert_in_order(page, &["Dahl", "\n", "Ada Berg", "Optics (Second Course)", "Oxford University Press"]);
    assert!(page.contains("https://some-site.org/a_b?c=1"), "{page}");
}

#[test]
#[ignore = "needs TeX Live"]
fn with_polyglossia() {
    for (engine, main, mode) in [
        ("xelatex", "english", "reference"),
        ("xelatex", "arabic", "document"),
        ("xelatex", "hindi", "document"),
        ("xelatex", "korean", "document"),
        ("lualatex", "hebrew", "document"),
        ("lualatex", "greek", "reference"),
    ] {
        let page = typeset(engine, &polyglossia(main), ALL, mode);
        assert_english_is_legible(&page);
        assert_in_order(&page, &["Петров", "\n", "Москва — Петушки", "Библиотека физика", "Учебное пособие"]);
    }
}

#[test]
#[ignore = "needs TeX Live"]
fn with_babel() {
    for (engine, main, mode) in [
        ("xelatex", "hebrew", "reference"),
        ("xelatex", "thai", "document"),
        ("lualatex", "arabic", "document"),
        ("lualatex", "vietnamese", "document"),
    ] {
        let page = typeset(engine, &babel(main, engine), ALL, mode);
        assert_english_is_legible(&page);
        assert!(page.contains("Truyện Kiều") && page.contains("Δεύτερο μέρος"), "{page}");
    }
}

#[test]
#[ignore = "needs TeX Live"]
fn with_babel_under_pdflatex() {
    for main in ["english", "greek", "russian", "vietnamese", "czech"] {
        let preamble = format!(
            r"\usepackage[T5,T2A,LGR,T1]{{fontenc}}\usepackage{{lmodern}}
              \usepackage[english,greek,russian,vietnamese,czech,main={main}]{{babel}}"
        );
        let page = typeset("pdflatex", &preamble, EUROPEAN, "document");
        assert_english_is_legible(&page);
        assert!(page.contains("Nguyễn"), "{page}");
    }
}

#[test]
#[ignore = "needs TeX Live"]
fn where_english_is_not_loaded() {
    for font @ (main, ..) in FONTS {
        let preamble =
            format!(r"\usepackage{{polyglossia}}\setmainlanguage{{{main}}}{}", polyglossia_font(font));
        let page = typeset("xelatex", &preamble, &format!("{LATIN},{main}"), "document");
        assert_english_is_legible(&page);
        assert!(main != "russian" || page.contains("Москва — Петушки"), "{page}");
    }
}

#[test]
#[ignore = "needs TeX Live"]
fn with_no_font_but_the_default_or_t1() {
    for engine in ["pdflatex", "xelatex", "lualatex"] {
        typeset(engine, "", EUROPEAN, "reference");
        let t1 = r"\usepackage[T1]{fontenc}\usepackage{lmodern}\usepackage[czech]{babel}";
        let page = typeset(engine, t1, EUROPEAN, "document");
        assert_in_order(&page, &["Dvořák", "Šťastný", "\n", "Dvořák", "Gauß", "Wąs", "březen"]);
    }
}
