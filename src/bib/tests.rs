//! Tests of the index, of converted databases, and of the fast ways of reading against the plain ones.

use std::fmt::Write;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::convert::converted_source;
use super::editable::{EditableEntry, EditableField};
use super::scan::{BibIndex, IndexedEntry, ScanPath};
use super::span::Span;
use super::*;
use crate::diagnostic::Report;
use crate::limits::Limits;
use crate::source::encoding::{Encoding, Hints, decode};
use crate::source::{Pieces, Source};

const CONVENTIONS: Conventions = Conventions {
    own_fields: &[],
    is_language: |_| false,
    month_string: |_| None,
    is_biblatex_type: |_| false,
};

fn sources(texts: &[&str]) -> Vec<Arc<Source>> {
    texts
        .iter()
        .zip(1..)
        .map(|(text, number)| Arc::new(Source::new(format!("{number}.bib"), *text)))
        .collect()
}

fn index_of(texts: &[&str]) -> (BibIndex, Report) {
    let mut report = Report::default();
    (BibIndex::build(&sources(texts), &[("jan", "1")], Limits::default(), &mut report).unwrap(), report)
}

fn keys<'a>(entries: impl IntoIterator<Item = IndexedEntry<'a>>) -> Vec<String> {
    entries.into_iter().map(|entry| entry.key().into_owned()).collect()
}

fn fields(entry: &EditableEntry) -> Vec<(&str, &str)> {
    entry.fields.iter().map(|field| (&*field.name, &*field.value)).collect()
}

fn message_lines(report: &Report) -> Vec<usize> {
    report.messages().map(|message| message.line().unwrap()).collect()
}

#[test]
fn an_indexed_entry_is_parsed_with_its_strings_and_lines() {
    let (index, mut report) = index_of(&[
        "@string{tug = {TUG}}\n@preamble{\"\\def\\x{}\"}\n",
        "@Book(Key,\n Title = { A\n b } # tug, % why\n month = jan, note = {1}, note = nowhere,\n)\n@misc{key}\n",
    ]);
    assert_eq!(keys(index.entries_of(1)), ["Key", "key"]);
    assert_eq!(keys(index.with_key("Key")), ["Key"]);
    assert_eq!((index.entries_of(0).len(), index.with_key("KEY").count()), (0, 0));
    assert_eq!(index.preambles().collect::<Vec<_>>(), [(0, r"\def\x{}".to_owned())]);
    assert_eq!(index.strings().collect::<Vec<_>>(), [("tug", "TUG".into())]);

    let entry = index.entry(0).parse(|_| true, &mut report).unwrap();
    assert_eq!(entry.entry_type, "book");
    assert_eq!(fields(&entry), [("title", "A b TUG"), ("month", "1"), ("note", "")]);
    assert_eq!(index.place(entry.field("month").unwrap().span).line, 4);
    assert_eq!(index.entry(0).parse(|_| true, &mut report).unwrap(), entry);
    assert_eq!(message_lines(&report), [4], "the undefined string is reported once");
}

#[test]
fn the_index_leaves_out_commented_commands() {
    let (index, report) =
        index_of(&["% @misc{a, note = {x}}\n@comment{\n@misc{b, note = {x}}\n}\n@misc{c}\n"]);
    assert_eq!(keys(index.entries_of(0)), ["c"]);
    assert_eq!(report.messages().count(), 0);
}

#[test]
fn a_slip_costs_only_the_rest_of_its_entry() {
    let (index, mut report) = index_of(&[
        "@misc{a, year = 1 title = {x}}\n@misc{b, year = 2,\n title = {open,\n}\n@misc{c, year = 3}\n@misc{d,\n note = {\n@misc{e}\n",
    ]);
    assert_eq!(message_lines(&report), [1, 5, 7]);
    assert_eq!(keys(index.entries_of(0)), ["a", "b", "c", "d", "e"]);
    let mut parse = |number| index.entry(number).parse(|_| true, &mut report).unwrap();
    assert_eq!(fields(&parse(0)), [("year", "1")]);
    assert_eq!(fields(&parse(2)), [("year", "3")]);
    assert_eq!(fields(&parse(3)), []);
}

#[test]
fn entries_are_found_by_a_field_name_but_not_by_a_word_in_a_value() {
    let (index, _) =
        index_of(&["@misc{a, title = {Kids, ids = 1}}\n@misc{b, IDs = {x}}\n@misc{ids}\n@misc{c,ids=1}"]);
    assert_eq!(keys(index.with_field("ids")), ["b", "c"]);
}

#[test]
fn strings_that_multiply_meet_the_limit_when_entries_are_parsed() {
    let mut text = format!("@string{{s = {{{}}}}}\n", "x".repeat(1 << 20));
    writeln!(text, "@misc{{a, note = s{}}}", " # s".repeat(10_000)).unwrap();
    let (index, mut report) = index_of(&[&text]);
    assert!(index.entry(0).parse(|_| true, &mut report).is_err());
}

#[test]
fn a_converted_database_is_read_like_a_bib_file_and_points_to_its_original() {
    let original = Arc::new(Source::new("refs.json", "[\n{\n\"title\": 1}]"));
    let title = EditableField { name: "title".into(), value: r"} {a} \{".into(), span: Span::new(0, 4..11) };
    let entry = EditableEntry {
        key: "a, b".into(),
        entry_type: "string".into(),
        fields: vec![title],
        span: Span::new(0, 2..3),
    };
    let sources = [Arc::new(converted_source(original, &[entry]))];
    let mut report = Report::default();
    let database =
        Database::read(&sources, &Request::all(Limits::default(), &CONVENTIONS), &mut report).unwrap();
    assert_eq!(report.messages().count(), 0);
    let (entry, title) = (database.entry(0), database.entry(0).field("title").unwrap());
    assert_eq!((&*entry.key(), &*title.value()), ("a__b", r"{\textbraceright} {a} {\textbraceleft}"));
    assert_eq!((&*entry.place().file, entry.place().line, title.place().line), ("refs.json", 2, 3));
}

/// All that the two ways of reading give for `text`, with their messages.
fn everything_read(text: &str, citations: &[&[u8]], classic: bool, path: ScanPath) -> String {
    let (sources, mut report, mut out) = (sources(&[text]), Report::default(), String::new());
    let request = Request { citations, classic, ..Request::all(Limits::default(), &CONVENTIONS) };
    let database = Database::read_by(path, &sources, &request, &mut report).unwrap();
    for entry in database.entries() {
        let fields: Vec<_> = entry.fields().map(|field| (field.name(), field.value())).collect();
        writeln!(out, "{} {} {fields:?}", entry.kind(), entry.key()).unwrap();
    }
    out.push_str(&String::from_utf8_lossy(&database.extract()));
    let index = BibIndex::build_by(path, &sources, &[], Limits::default(), &mut report).unwrap();
    for entry in index.entries_of(0) {
        writeln!(out, "{:?}", entry.parse(|_| true, &mut report)).unwrap();
    }
    report.for_each_message(|message| writeln!(out, "{message:?}").unwrap());
    out
}

fn database_with_slips(entries: usize, slips: usize, random: &mut fastrand::Rng) -> String {
    let mut text = String::from("@string{s = {S}}\n");
    for number in 0..entries {
        let parent = random.usize(..entries);
        let fields =
            format!("Title = {{A {{b}}  c}},\n  note = \"x\" # s, month = jan,\n  crossref = {{k{parent}}}");
        writeln!(text, "@Book{{k{number},\n  {fields},\n  year = {number}\n}}").unwrap();
    }
    for _ in 0..slips {
        let slip = random.choice(["", "{", "}", "\"", ",", "=", "#", "%", "@", "(", " ", "\n", "x"]).unwrap();
        let at = random.usize(..text.len());
        text.replace_range(at..at + random.usize(..2), slip);
    }
    text
}

#[test]
fn the_fast_and_the_slow_path_read_the_same() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..500 {
        let text = database_with_slips(6, random.usize(..4), &mut random);
        let citations: &[&[u8]] = if random.bool() { &[b"K1", b"k4"] } else { &[b"*"] };
        let classic = random.bool();
        let [fast, slow] =
            [ScanPath::Fast, ScanPath::Slow].map(|path| everything_read(&text, citations, classic, path));
        assert_eq!(fast, slow, "{text}");
    }
}

#[test]
fn the_two_paths_read_the_same_in_a_large_file() {
    let text = database_with_slips(11_000, 30, &mut fastrand::Rng::with_seed(2));
    assert!(text.len() > 1 << 20);
    let [fast, slow] =
        [ScanPath::Fast, ScanPath::Slow].map(|path| everything_read(&text, &[b"k7", b"k9000"], false, path));
    assert!(fast == slow);
}

/// Entries with parents, repeated keys, comments, accents and slips, in one of the ways that files are saved.
fn untidy_database(random: &mut fastrand::Rng) -> Vec<u8> {
    let mut text = String::from(
        random.choice(["", "", "", "\u{FEFF}", "% Encoding: latin2\n", "%encoding=x\n"]).unwrap(),
    );
    for number in 0..30 {
        let other = random.usize(..40);
        let key = if random.u8(..20) == 0 { other } else { number };
        let field = match random.u8(..16) {
            0 => format!("crossref = {{ K{other}}}"),
            1 => "crossref = parent".to_owned(),
            2 => "note = {E\u{301}té}".to_owned(),
            3 => format!("note = {{a@b.c\n@misc{{k{other}, year = 1}}\n}}"),
            4 => "note = nowhere, note = 2".to_owned(),
            5 => "a+b = {{{deep}}}".to_owned(),
            _ => "month = jan # \"~1\"".to_owned(),
        };
        let before = match random.u8(..40) {
            0 => format!("@string{{parent = \"k{other}\"}}\n"),
            1 => "@preamble{\"p\"} ".to_owned(),
            2 => "% me@home\n".to_owned(),
            3 => "% ".to_owned(),
            4 => "@comment{\n".to_owned(),
            5 => "}\n\n".to_owned(),
            _ => String::new(),
        };
        writeln!(text, "{before}@Book{{k{key},\n  Title = {{T {{{number}}}}},\n  {field}\n}}").unwrap();
    }
    let mut bytes = text.replace('\n', random.choice(["\n", "\n", "\r\n"]).unwrap()).into_bytes();
    for _ in 0..random.usize(..3) {
        let slip = random.choice(b"{}\",=#%@( \n\rx\xE9").unwrap();
        let at = random.usize(..bytes.len());
        bytes.splice(at..at + random.usize(..2), random.bool().then_some(*slip));
    }
    bytes
}

/// The entries with their places, the extract, and the messages with their lines for the log.
fn bibliography(sources: &[Arc<Source>], request: &Request, mut report: Report) -> String {
    let mut out = String::new();
    match Database::read(sources, request, &mut report) {
        Ok(database) => {
            for entry in database.entries() {
                let fields: Vec<_> = entry.fields().map(|field| (field.value(), field.place())).collect();
                writeln!(out, "{} {:?} {fields:?}", entry.key(), entry.place()).unwrap();
            }
            writeln!(out, "{}", database.extract().escape_ascii()).unwrap();
        }
        Err(refusal) => report.push(refusal),
    }
    report.for_each_record(|record| writeln!(out, "{record:?}").unwrap());
    out
}

#[test]
fn abridged_files_read_as_the_whole_ones_do() {
    let (mut random, mut kept_abridged, mut read_again) = (fastrand::Rng::with_seed(3), 0, 0);
    for _ in 0..2000 {
        let files: Vec<_> = (0..random.usize(1..3)).map(|_| untidy_database(&mut random)).collect();
        let keys: Vec<_> = (0..random.usize(..5)).map(|_| format!("k{}", random.usize(..35))).collect();
        let citations: Vec<_> = keys.iter().map(String::as_bytes).collect();
        let (classic, limits) = (random.u8(..4) == 0, Limits::default());
        let request = Request { citations: &citations, classic, ..Request::all(limits, &CONVENTIONS) };
        let forced = Encoding::find(random.choice(["", "", "", "", "utf8", "latin1", "utf-16le"]).unwrap());
        let hints =
            (!classic).then_some(Hints { forced, keeps_bytes: random.u8(..8) == 0, ..Hints::default() });
        let read_whole = move |bytes: &[u8], report: &mut Report| match hints {
            Some(hints) => decode("refs.bib", bytes.to_vec(), hints, report),
            None => Source::new("refs.bib", bytes),
        };

        let mut report = Report::default();
        let whole: Vec<_> = files.iter().map(|bytes| Arc::new(read_whole(bytes, &mut report))).collect();
        let expected = bibliography(&whole, &request, report);

        let (mut report, mut cited_only) = (Report::default(), CitedOnly::new(&citations).unwrap());
        let (is_read_again, mut abridged) = (Arc::new(AtomicBool::new(false)), Vec::new());
        for bytes in files.clone() {
            let pieces = Pieces::new(&bytes[..], hints, random.usize(30..500));
            let Some(text) = pieces.and_then(|pieces| cited_only.abridge(pieces, limits)) else {
                abridged.push(Arc::new(read_whole(&bytes, &mut report)));
                continue;
            };
            let is_read_again = Arc::clone(&is_read_again);
            let again = move |report: &mut Report| {
                is_read_again.store(true, Ordering::Relaxed);
                Ok(read_whole(&bytes, report))
            };
            abridged.push(Arc::new(Source::abridged("refs.bib", text, Box::new(again))));
        }
        assert_eq!(
            bibliography(&abridged, &request, report),
            expected,
            "{keys:?} {}",
            files.concat().escape_ascii()
        );
        assert!(abridged.iter().map(|it| it.whole_length()).eq(whole.iter().map(|it| it.bytes().len())));
        if is_read_again.load(Ordering::Relaxed) {
            read_again += 1;
        } else if abridged.iter().any(|source| !source.omissions().is_empty()) {
            kept_abridged += 1;
        }
    }
    assert!(kept_abridged > 330 && read_again > 100, "{kept_abridged} {read_again}");
}
