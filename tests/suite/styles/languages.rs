//! The fifty languages: terms, customs and orders.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use super::{TYPES, assert_in_order, text};
use crate::common::{Folder, project};

/// The files that hold only what differs from another language's.
const REGIONAL: [&str; 8] = [
    "arabic-algeria",
    "arabic-morocco",
    "arabic-syria",
    "brazilian",
    "british",
    "mexican",
    "naustrian",
    "nswissgerman",
];

/// The names of the files in styles/languages.
fn languages() -> BTreeSet<String> {
    let files = fs::read_dir(project("styles/languages")).unwrap();
    files.map(|file| file.unwrap().path().file_stem().unwrap().to_str().unwrap().into()).collect()
}

fn all_types(language: &str) -> String {
    text(TYPES, &["--style", "mlunsrt", "--language", language, "--strict"])
}

#[test]
fn every_type_in_every_language() {
    assert!(languages().len() >= 50);
    for language in languages() {
        insta::assert_snapshot!(language.clone(), all_types(&language));
    }
}

fn words(text: &str) -> BTreeSet<String> {
    let words = text.split(|it: char| !it.is_alphabetic()).filter(|word| word.len() > 1);
    words.map(str::to_lowercase).collect()
}

#[test]
fn no_english_term_is_left() {
    let fields: String = TYPES
        .split(" = ")
        .skip(1)
        .flat_map(|value| value.strip_prefix('{')?.split_once('}'))
        .map(|it| format!("{} ", it.0))
        .collect();
    let data = words(&fields.replace(" and ", " ").replace(" with ", " "));
    let terms = &(&words(&all_types("english")) - &data) - &words("doi URL");
    // The words that a language really shares with English.
    let shared = [
        ("afrikaans", "april in november patent september volume volumes"),
        ("basque", "in master"),
        ("brazilian", "al et software volume volumes"),
        ("catalan", "al et patent"),
        ("croatian", "patent"),
        ("czech", "in patent software"),
        ("danish", "april august december november patent september software version"),
        ("dutch", "april december in november patent september software"),
        ("estonian", "august november number patent september"),
        ("french", "al et master page pages version volume volumes"),
        ("galician", "al et volume volumes"),
        ("german", "april august in november patent september software version"),
        ("hungarian", "december in november"),
        ("icelandic", "september"),
        ("indonesian", "april data november september volume"),
        ("italian", "al et in software volume"),
        ("latin", "al december et in november october september"),
        ("mexican", "al et"),
        ("naustrian", "april august in november patent september software version"),
        ("norwegian", "april august november patent september"),
        ("nswissgerman", "april august in november patent september software version"),
        ("nynorsk", "april august november patent september"),
        ("polish", "in patent"),
        ("portuguese", "al et volume volumes"),
        ("romanian", "al august et master set"),
        ("serbian", "april master patent"),
        ("slovak", "august december in november patent september"),
        ("slovene", "april december in november patent september"),
        ("spanish", "al et"),
        ("swedish", "april december november patent september version"),
        ("turkish", "patent"),
        ("vietnamese", "in"),
        ("welsh", "patent set"),
    ];
    let left = |language: &String| Vec::from_iter(&words(&all_types(language)) & &terms).join(" ");
    let others = languages().into_iter().filter(|it| !matches!(it.as_str(), "english" | "british"));
    let found: Vec<_> = others.map(|it| (left(&it), it)).filter(|(words, _)| !words.is_empty()).collect();
    assert_eq!(Vec::from_iter(found.iter().map(|(words, language)| (&**language, &**words))), shared);
}

#[test]
fn each_language_has_each_term() {
    let terms = |language: &str| -> BTreeSet<String> {
        let file = fs::read_to_string(project(&format!("styles/languages/{language}.nbst"))).unwrap();
        file.split("<nbst:template name=\"")
            .skip(1)
            .map(|rest| rest.split('"').next().unwrap().into())
            .collect()
    };
    let english = terms("english");
    let wordless =
        ["term.colon", "term.comma", "term.days", "term.months.after.day", "term.name", "term.particle"];
    for language in languages() {
        assert!(terms(&language).is_subset(&english), "{language}");
        if !REGIONAL.contains(&language.as_str()) {
            let missing = &english - &terms(&language);
            assert!(missing.iter().all(|term| wordless.contains(&term.as_str())), "{language}: {missing:?}");
        }
    }
}

#[test]
fn the_order_of_a_name_depends_on_whose_it_is() {
    let bib = "@misc{a, author = {Pál Erdős}, language = magyar} @misc{b, author = {Alan Turing}}
               @misc{c, author = {华, 罗庚}} @misc{d, author = {Alan Turing and [Alfréd Rényi] : magyar}}";
    let hungarian = text(bib, &["--style", "mlunsrt", "--language", "magyar"]);
    assert_in_order(&hungarian, &["Erdős Pál", "Alan Turing", "华罗庚", "Alan Turing és Rényi Alfréd"]);
    assert_in_order(&text(bib, &["--style", "mlabbrv"]), &["P. Erdős", "A. Turing", "华罗庚"]);
}

#[test]
fn entries_are_sorted_in_the_documents_language() {
    let names = ["Müller", "Muff", "Öst", "Zorn", "Яшин"];
    let bib: String =
        names.iter().enumerate().map(|(at, name)| format!("@misc{{k{at}, author = {{{name}}}}}\n")).collect();
    for (language, order) in [
        ("german", ["Muff", "Müller", "Öst", "Zorn", "Яшин"]),
        ("de-u-co-phonebk", ["Müller", "Muff", "Öst", "Zorn", "Яшин"]),
        ("swedish", ["Muff", "Müller", "Zorn", "Öst", "Яшин"]),
        ("russian", ["Яшин", "Muff", "Müller", "Öst", "Zorn"]),
    ] {
        for style in ["mlplain", "mlalpha", "mlplainnat"] {
            assert_in_order(&text(&bib, &["--language", language, "--style", style]), &order);
        }
    }
}

#[test]
fn a_language_without_terms_gets_english_ones_and_one_warning() {
    let entry = |key: &str| format!("@misc{{{key}, author = {{A and B}}, language = swahili}}\n");
    let folder = Folder::new();
    folder.write("refs.bib", entry("a") + &entry("b")).aux("*", "mlplain");
    for option in [["--language", "swahili"], ["--language-mode", "reference"]] {
        folder.polybib(&[option[0], option[1], "job"]).success();
        assert!(folder.read("job.bbl").contains(" and B"));
        assert_eq!(folder.read("job.blg").matches("Warning--").count(), 1);
    }
}

#[test]
fn spanish_y_becomes_e_before_the_sound_of_i() {
    let bib =
        "@misc{a, author = {A and Inés}} @misc{b, author = {A and Hilda}} @misc{c, author = {A and Hierro}}";
    let list = text(bib, &["--style", "mlunsrt", "--language", "es"]);
    assert_in_order(&list, &["A e Inés", "A e Hilda", "A y Hierro"]);
}

/// The folder of babel's .ini files, whose dates are CLDR's.
fn babel_locales() -> PathBuf {
    let found = Command::new("kpsewhich").arg("babel-de.ini").output().expect("kpsewhich is installed");
    Path::new(String::from_utf8(found.stdout).unwrap().trim()).ancestors().nth(2).unwrap().into()
}

#[test]
#[ignore = "needs TeX Live"]
fn every_name_that_babel_loads_is_a_language() {
    let folders = fs::read_dir(babel_locales()).unwrap().flat_map(|it| fs::read_dir(it.unwrap().path()));
    let files = folders.flatten().map(|file| file.unwrap().file_name().into_string().unwrap());
    let names: Vec<String> =
        files.filter_map(|file| Some(file.strip_prefix("babel-")?.strip_suffix(".tex")?.into())).collect();
    assert!(names.len() > 300);
    let bib: String = names
        .iter()
        .map(|name| format!("@misc{{{name}, key = {{k}}, note = {{n}}, langid = {{{name}}}}}\n"))
        .collect();
    text(&bib, &["--strict"]);
}

#[test]
#[ignore = "needs TeX Live"]
fn months_are_cldrs() {
    // Chinese and Mongolian number their months in a bibliography, and Latvian's stay in the nominative.
    let tags = "af ar ar-DZ ar-MA ar-SY bg ca cs cy da de de-AT el en eo es et eu fa fi fr gl he hi hr hu id is it ja km \
                ko la lt mr nb nl nn pl pt ro ru sk sl sr-Cyrl sr-Latn sv th tr uk vi zh-Hant";
    let entries = |month| {
        format!(
            "@misc{{m{month}, date = {{2019-{month:02}}}}} @misc{{d{month}, date = {{2019-{month:02}-02}}}}"
        )
    };
    let bib: String = (1..=12).map(entries).collect();
    let (locales, mut wrong) = (babel_locales(), Vec::new());
    for tag in tags.split_whitespace() {
        let folder = locales.join(tag.split('-').next().unwrap());
        let ini = fs::read_to_string(folder.join(format!("babel-{tag}.ini"))).unwrap();
        let calendar = ini.split_once("[date.gregorian]").unwrap().1;
        let list =
            text(&bib, &["--style", "mlunsrt", "--language", tag]).to_lowercase().replace('\u{A0}', " ");
        for (lines, month) in list.lines().collect::<Vec<_>>().chunks(2).zip(1..) {
            let key = format!("months.wide.{month} ");
            let line = calendar.lines().find(|line| line.starts_with(&key)).unwrap();
            // Older releases of babel give Persian months the sign that links them to the year.
            let name = line.split_once('=').unwrap().1.trim().trim_end_matches('\u{654}').to_lowercase();
            if !lines.concat().contains(&name) {
                wrong.push(format!("{tag}: {name}"));
            }
        }
    }
    assert_eq!(wrong, [""; 0]);
}
