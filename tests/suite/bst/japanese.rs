//! Styles for upBibTeX, which are known by their use of `is.kanji.str$`.

use std::fs;

use super::generate::{DATABASE, japanese_text_style};
use super::{Results, evaluate, job, results, rounds};
use crate::common::{Folder, POLYBIB, project};

/// Makes a style one for upBibTeX.
const USE: &str = r#""" is.kanji.str$ pop$"#;

#[rustfmt::skip]
const INSTALLED_STYLES: [&str; 11] = [
    "jabbrv", "jalpha", "jipsj", "jname", "jorsj", "jplain", "junsrt", "tieice", "tipsj", "IEEJtran", "jIEEEtran",
];
#[rustfmt::skip]
const TYPES: [&str; 13] = [
    "article", "book", "booklet", "inbook", "incollection", "inproceedings", "manual", "mastersthesis", "misc",
    "phdthesis", "proceedings", "techreport", "unpublished",
];
#[rustfmt::skip]
const NAMES: &[&str] = &[
    "山田 太郎", "山田太郎", "佐藤　花子", "林, 一", "𠮷田 茂", "佐々木 希 and 森 鷗外", "鈴木 一郎、高橋 次郎，田中 三郎",
    "{日本語組版協会}", "アダ・ベルク", "Ada Berg", "Berg, Ada and 山田 太郎 and others", r"{\'E}va van Roy and Bo Dahl",
];
#[rustfmt::skip]
const TITLES: &[&str] = &[
    "日本語の組版", "「組版」とは何か？", r"{\LaTeX} 入門: Second Edition", "ＤＮＡ　解析の手引き。", "データベース・システム",
    "A Study of Fonts", "The Shape of 漢字 in Print", "春の 川と 夏の 山と 秋の 空と 冬の 海を 記録した とても 長い 題名の 本", "한글 조판",
];
#[rustfmt::skip]
const FIELDS: [(&str, &[&str]); 20] = [
    ("author", NAMES), ("editor", NAMES), ("title", TITLES), ("booktitle", TITLES), ("journal", TITLES),
    ("series", TITLES), ("note", TITLES), ("yomi", &["やまだ たろう", "Taro Yamada", "さとう はなこ"]),
    ("publisher", &["青空書房", "North Press"]), ("school", &["東都大学"]), ("institution", &["国語研究所"]),
    ("organization", &["組版学会", "The Font Society"]), ("address", &["東京", "Oslo"]), ("key", &["くみはん", "Key"]),
    ("year", &["1999", "2020", "2020"]), ("month", &["4", "Jan."]), ("volume", &["3", "上", "J82-D"]),
    ("number", &["2", "増刊1"]), ("pages", &["7", "12-34", "S1--S9"]), ("edition", &["2", "Second", "改訂"]),
];

fn golden(ending: &str) -> std::path::PathBuf {
    project("tests/suite/bst/golden/japanese").with_extension(ending)
}

fn golden_job() -> Folder {
    job(fs::read(golden("bst")).unwrap(), fs::read(golden("bib")).unwrap())
}

#[track_caller]
fn assert_golden(found: Results) {
    assert_eq!(found.bbl, fs::read_to_string(golden("bbl")).unwrap());
    assert_eq!(found.log, fs::read_to_string(golden("log")).unwrap());
    assert_eq!(found.status, 2);
}

#[track_caller]
fn assert_agreement(folder: &Folder, name: &str) {
    let (expected, found) = (results(folder, "upbibtex", &[]), results(folder, POLYBIB, &[]));
    for (expected, found) in [(&expected.bbl, &found.bbl), (&expected.log, &found.log)] {
        let difference = similar::TextDiff::from_lines(expected, found);
        assert!(expected == found, "{name}\n{}", difference.unified_diff().context_radius(1));
    }
    assert_eq!(found.status, expected.status, "{name}");
}

fn japanese(code: &str) -> String {
    evaluate(&format!("{USE} {code}"), &[]).bbl.trim_end().to_owned()
}

#[test]
fn the_result_and_the_log_are_upbibtexs() {
    assert_golden(results(&golden_job(), POLYBIB, &[]));
}

/// With `POLYBIB_BLESS` set, upBibTeX writes the files anew.
#[test]
#[ignore = "needs TeX Live"]
fn the_golden_files_are_upbibtexs() {
    let found = results(&golden_job(), "upbibtex", &[]);
    if std::env::var_os("POLYBIB_BLESS").is_some() {
        fs::write(golden("bbl"), &found.bbl).unwrap();
        fs::write(golden("log"), &found.log).unwrap();
    }
    assert_golden(found);
}

#[test]
#[ignore = "needs TeX Live"]
fn functions_on_text_agree_with_upbibtex() {
    for mut dice in rounds(20) {
        assert_agreement(&job(japanese_text_style(&mut dice), DATABASE), "a random style");
    }
}

#[test]
#[ignore = "needs TeX Live"]
fn the_installed_styles_agree_with_upbibtex() {
    for mut dice in rounds(2) {
        let mut database = String::new();
        for (key, entry_type) in TYPES.iter().cycle().take(130).enumerate() {
            database += &format!("@{entry_type}{{k{key}");
            for (name, values) in FIELDS {
                if dice.u8(..4) > 0 {
                    database += &format!(",\n  {name} = {{{}}}", values[dice.usize(..values.len())]);
                }
            }
            database += "}\n";
        }
        for name in INSTALLED_STYLES {
            let path =
                Folder::new().run("kpsewhich", &["-progname=upbibtex", &format!("{name}.bst")]).success();
            assert_agreement(&job(fs::read(path.trim_end()).unwrap(), &database), name);
        }
    }
}

#[test]
fn european_letters_act_as_their_tex_spelling() {
    for (call, expected) in [
        (r#""Émile Zola" #1 "{f.~}{ll}" format.name$"#, "É.~Zola"),
        (r#""Müller" #3 text.prefix$"#, "Mül"),
        (r#""Łoś、山田" purify$"#, "Los、山田"),
        (r#""ÉЖＡ" "l" change.case$"#, "éжＡ"),
        (r#""Émile" #1 #1 substring$"#, "É"),
    ] {
        assert_eq!(japanese(call), expected, "{call}");
    }
}

/// upBibTeX has these since TeX Live 2023.
#[test]
fn characters_have_their_unicode_numbers() {
    assert_eq!(japanese(r#""あ" chr.to.int$ int.to.str$"#), 0x3042.to_string());
    assert_eq!(japanese("#134071 int.to.chr$ #233 int.to.chr$ *"), "𠮷é");
    assert_eq!(evaluate(&format!("{USE} #55296 int.to.chr$"), &[]).status, 2);
}

#[test]
fn nothing_is_cut_or_joined_where_upbibtex_slips() {
    assert_eq!(japanese(r#""日本" "語" * #1 #1 substring$"#), "日");
    assert_eq!(japanese("\"山田\u{3000}and\u{3000}鈴木\" #2 \"{ll}\" format.name$"), "鈴木");
    assert_eq!(japanese("\"葛\u{E0100}城 一\" #1 \"{f}\" format.name$"), "葛\u{E0100}");
}

#[test]
fn a_sort_key_cut_to_its_size_draws_no_warning() {
    let code = format!("{USE} \"{}\" #1 entry.max$ substring$ 'sort.key$ := sort.key$", "あ".repeat(200));
    let results = evaluate(&code, &[]);
    assert_eq!(results.bbl, "あ".repeat(166) + "\n");
    assert!(!results.log.contains("Warning"), "{}", results.log);
}

#[test]
fn ideographic_commas_draw_no_advice() {
    let style = "ENTRY {author} {} {} FUNCTION {misc} {author is.kanji.str$ pop$} READ ITERATE {misc}";
    let outcome = job(style, "@misc{a, author = {山田 太郎、鈴木 一郎}}").polybib(&["job"]);
    assert_eq!((outcome.status, outcome.stderr.contains("bib-name-separator")), (0, false));
}

#[test]
fn files_in_iso_2022_jp_are_read() {
    // The bytes of `、あ〜` include a quotation mark.
    let (text, style) = ("\x1B$B!\"$\"!A\x1B(B", "ENTRY {title} {} {}\nFUNCTION {misc}");
    let folder = job(
        format!("{style} {{{USE} \"{text}\" title * write$ newline$}}\nREAD ITERATE {{misc}}\n"),
        format!("@misc{{a, title = \"{text}\"}}"),
    );
    assert_eq!(results(&folder, POLYBIB, &[]).bbl, "、あ〜、あ〜\n");
    folder.nbst(&["check", "style.bst"]).success();
    // Any other style gets the bytes, as it does from BibTeX.
    let other = evaluate("\"\x1B$B;3\x1B(B\"", &[]);
    assert_eq!(other.bbl, "\x1B$B;3\x1B(B\n");
}

#[test]
fn other_styles_and_classic_runs_keep_bibtexs_rules() {
    let period = r#"FUNCTION {misc} {"あ。" add.period$ write$ newline$} READ ITERATE {misc}"#;
    let (user, own) = (format!("FUNCTION {{user}} {{{USE}}}\n"), "FUNCTION {is.kanji.str$} {pop$ #0}\n");
    for (definitions, flags, status, expected) in [
        (user.clone(), &[][..], 0, "あ。\n"),
        (String::new(), &[], 0, "あ。.\n"),
        (format!("{own}{user}"), &[], 0, "あ。.\n"),
        (format!("{user}{own}"), &[], 2, "あ。.\n"),
        (user.clone(), &["--classic"], 2, "あ。.\n"),
    ] {
        let folder = job(format!("ENTRY {{title}} {{}} {{}}\n{definitions}{period}"), "@misc{a}");
        let found = results(&folder, POLYBIB, flags);
        assert_eq!((found.status, &*found.bbl), (status, expected), "{definitions} {flags:?}");
    }
}
