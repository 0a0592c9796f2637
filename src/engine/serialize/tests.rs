//! The output methods, against XSLT 1.0 §16.

use std::io;

use proptest::prelude::*;
use proptest::sample::select;

use super::{JsonWriter, Serializer};
use crate::engine::tree::{Method, Name, OutputOptions, Sink};
use crate::engine::xml::tests::{Trace, reader, seeded, trace};

fn options(method: Method) -> OutputOptions {
    OutputOptions {
        method: Some(method),
        omit_xml_declaration: Some(true),
        indent: Some(false),
        ..Default::default()
    }
}

fn encoded(method: Method, encoding: &str) -> OutputOptions {
    OutputOptions { encoding: Some(encoding.to_owned()), ..options(method) }
}

fn written(options: OutputOptions, events: impl FnOnce(&mut dyn Sink)) -> io::Result<Vec<u8>> {
    let mut serializer = Serializer::new(options, Vec::new());
    events(&mut serializer);
    serializer.finish()
}

fn copied(options: OutputOptions, document: &str) -> io::Result<Vec<u8>> {
    written(options, |sink| reader(document).read_to_end(sink).unwrap())
}

fn text(bytes: io::Result<Vec<u8>>) -> String {
    String::from_utf8(bytes.unwrap()).unwrap().trim_end().to_owned()
}

#[test]
fn the_first_element_chooses_the_method() {
    let copy = |document| text(copied(OutputOptions::default(), document));
    assert_eq!(copy("<?p d?><HTML><br/></HTML>"), "<?p d>\n<HTML><br></HTML>");
    assert_eq!(copy("<html xmlns='u'/>"), "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<html xmlns=\"u\"/>");
}

#[test]
fn the_prolog_follows_the_options() {
    let (doctype_public, doctype_system) = (Some("-//a".to_owned()), Some("a.dtd".to_owned()));
    let options =
        OutputOptions { standalone: Some(true), doctype_public, doctype_system, ..Default::default() };
    assert_eq!(
        text(copied(options, "<a/>")),
        "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"yes\"?>\n<!DOCTYPE a PUBLIC \"-//a\" \"a.dtd\">\n<a/>"
    );
}

#[test]
fn an_encoding_gets_references_for_what_it_lacks() {
    let copy = |encoding| copied(encoded(Method::Xml, encoding), "<a>é€</a>").unwrap();
    assert_eq!(copy("US-ASCII"), b"<a>&#233;&#8364;</a>\n");
    assert_eq!(copy("ISO-8859-1"), b"<a>\xE9&#8364;</a>\n");
    assert_eq!(copy("ISO-8859-9"), b"<a>\xE9&#8364;</a>\n");
    assert_eq!(copy("windows-1252"), b"<a>\xE9\x80</a>\n");
    assert_eq!(copy("UTF-16")[..4], *b"\xFF\xFE<\0");
    assert_eq!(copy("no such thing"), "<a>é€</a>\n".as_bytes());
    for (method, document) in [(Method::Xml, "<é/>"), (Method::Text, "<a>é</a>")] {
        assert_eq!(
            copied(encoded(method, "US-ASCII"), document).unwrap_err().kind(),
            io::ErrorKind::InvalidData
        );
    }
}

#[test]
fn cdata_sections_are_split_where_they_must_be() {
    let options =
        OutputOptions { cdata_section_elements: vec![Name::new("a")], ..encoded(Method::Xml, "US-ASCII") };
    let expected = "<a><![CDATA[]]]]><![CDATA[>]]>&#233;<b>&lt;</b></a>";
    assert_eq!(text(copied(options, "<a>]]&gt;é<b>&lt;</b></a>")), expected);
}

#[test]
fn indentation_leaves_running_text_alone() {
    let options = OutputOptions { indent: Some(true), ..options(Method::Xml) };
    let document = "<a><b><c/></b><t><i><j/></i> text</t><p xml:space='preserve'><c/></p></a>";
    let expected =
        "<a>\n  <b>\n    <c/>\n  </b>\n  <t><i><j/></i> text</t>\n  <p xml:space=\"preserve\"><c/></p>\n</a>";
    assert_eq!(text(copied(options.clone(), document)), expected);
    let long = text(copied(options, &format!("<a>{}</a>", "<t><i/>é</t>".repeat(20_000))));
    assert_eq!(long, format!("<a>{}\n</a>", "\n  <t><i/>é</t>".repeat(20_000)));
}

#[test]
fn html_has_its_own_forms() {
    let document = "<html><head><meta charset='x'/><script>a &lt; b</script></head><p/><BR/><x:y xmlns:x='u'/>\
        <option selected='selected' title='&lt;&amp;{x}&amp;'/><a href='é?a&amp;b'>&lt;</a></html>";
    let expected = "<html><head><meta http-equiv=\"Content-Type\" content=\"text/html; charset=UTF-8\">\
        <script>a < b</script></head><p></p><BR><x:y xmlns:x=\"u\"/>\
        <option selected title=\"<&{x}&amp;\"></option><a href=\"%C3%A9?a&amp;b\">&lt;</a></html>";
    assert_eq!(text(copied(options(Method::Html), document)), expected);
}

#[test]
fn html_is_indented_only_where_it_cannot_show() {
    let document = "<html><body><p><b>a</b><i>b</i></p><pre><div/></pre></body></html>";
    let expected = "<html>\n<body>\n<p><b>a</b><i>b</i></p>\n<pre><div></div></pre>\n</body>\n</html>";
    assert_eq!(text(copied(OutputOptions::default(), document)), expected);
}

#[test]
fn the_text_method_writes_text_alone() {
    assert_eq!(copied(options(Method::Text), "<a x='1'>&lt;<!--c--><b>b</b></a>").unwrap(), b"<b");
}

#[test]
fn tags_are_mended() {
    let bytes = written(options(Method::Xml), |sink| {
        sink.start_element(Name::in_namespace("u", "a"));
        sink.attribute(Name::new("x"), "early");
        sink.attribute(Name::in_namespace("u", "y"), "\n");
        sink.attribute(Name::new("x"), "late");
        sink.start_element(Name::new("b"));
        sink.namespace("ns1", "u");
        sink.raw_text("<&>");
        sink.comment("a--b-");
        sink.processing_instruction(Name::new("p"), "?>");
        sink.end_element();
        sink.end_element();
    });
    let expected =
        r#"<a xmlns="u" xmlns:ns1="u" x="late" ns1:y="&#10;"><b xmlns=""><&><!--a- -b- --><?p ? >?></b></a>"#;
    assert_eq!(text(bytes), expected);
}

#[test]
fn a_deep_result_grows_linearly() {
    let (name, depth) = (Name::new("a"), 100_000);
    let bytes = written(OutputOptions { indent: Some(true), ..options(Method::Xml) }, |sink| {
        (0..depth).for_each(|_| sink.start_element(name));
        (0..depth).for_each(|_| sink.end_element());
    });
    assert!((7 * depth..130 * depth).contains(&bytes.unwrap().len()));
}

#[test]
fn a_failed_write_closes_the_sink() {
    let mut room = [0; 10];
    let mut serializer = Serializer::new(options(Method::Xml), &mut room[..]);
    (0..2).for_each(|_| serializer.text(&"x".repeat(100_000)));
    assert!(serializer.is_closed());
    assert_eq!(serializer.finish().unwrap_err().kind(), io::ErrorKind::WriteZero);
}

#[test]
fn json_joins_text_and_nests_elements() {
    let mut writer = JsonWriter::new(Vec::new());
    reader("<a x='\"' y=''>1&amp;2<b/>\n</a>").read_to_end(&mut writer).unwrap();
    let b = serde_json::json!({"name": "b", "attributes": {}, "children": []});
    let a =
        serde_json::json!({"name": "a", "attributes": {"x": "\"", "y": ""}, "children": ["1&2", b, "\n"]});
    assert_eq!(serde_json::from_slice::<serde_json::Value>(&writer.finish().unwrap()).unwrap(), a);
}

const PREFIXES: &[&str] = &["", "p", "ns1", "xml", "xmlns"];
const URIS: &[&str] = &["", "u", "v"];

/// An element's prefix and namespace, its namespace nodes, its attributes' prefixes and namespaces, and text.
type Nesting = (
    (&'static str, &'static str),
    Vec<(&'static str, &'static str)>,
    Vec<(&'static str, &'static str)>,
    String,
);

fn levels() -> impl Strategy<Value = Vec<Nesting>> {
    let binding = || (select(PREFIXES), select(URIS));
    let bindings = || prop::collection::vec(binding(), 0..3);
    prop::collection::vec((binding(), bindings(), bindings(), "[\\]<>&\"'\r\n\t a¥é日😀\u{85}]{0,8}"), 1..4)
}

fn send(levels: &[Nesting], sink: &mut dyn Sink) {
    let name = |(prefix, uri), local: &str| {
        Name::in_namespace(uri, format!("{prefix}:{local}").trim_start_matches(':'))
    };
    for (element, namespaces, attributes, text) in levels {
        sink.start_element(name(*element, "e"));
        namespaces.iter().for_each(|(prefix, uri)| sink.namespace(prefix, uri));
        attributes
            .iter()
            .zip(["a", "b"])
            .for_each(|(binding, local)| sink.attribute(name(*binding, local), text));
        text.split_inclusive(']').for_each(|piece| sink.text(piece));
    }
    levels.iter().for_each(|_| sink.end_element());
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn what_is_written_reads_back_the_same(
        levels in levels(),
        encoding in select(&["UTF-8", "UTF-16", "UTF-16BE", "US-ASCII", "ISO-8859-1", "Shift_JIS", "ISO-2022-JP"][..]),
    ) {
        let cdata_section_elements = vec![Name::new("e")];
        let options = OutputOptions { omit_xml_declaration: None, cdata_section_elements, ..encoded(Method::Xml, encoding) };
        let mut expected = Trace::default();
        send(&levels, &mut expected);
        prop_assert_eq!(trace(reader(written(options, |sink| send(&levels, sink)).unwrap())), Ok(expected.0));
    }
}
