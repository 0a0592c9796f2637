//! Documents without a DTD, against XML 1.0 and Namespaces in XML 1.0.

use super::*;

#[test]
fn every_kind_of_node_is_read() {
    let document = "<?xml version='1.0' standalone='yes'?>\n<!--c--><a x='1' y = \"'\">t<b /><![CDATA[<&]]]>\
        &lt;&#233;&#x1F600;<?p  d ?></a\n>\n<?q?>";
    assert_eq!(read(document), "<!c>a(@x=1;@y=';tb()<&]<é😀<?p d >)<?q >");
}

#[test]
fn line_ends_and_attribute_values_are_normalized() {
    assert_eq!(read("<a x='1\r\n2\t3&#10;4'>1\r\n2\r3&#13;</a>"), "a(@x=1 2 3\n4;1\n2\n3\r)");
}

#[test]
fn names_take_their_namespaces() {
    let document =
        "<a xmlns='u' x='' p:x='' xmlns:p='v'><p:b xmlns:p='w'/><p:b/><a xmlns='' xml:id=' i '/><a/></a>";
    assert_eq!(read(document), "{u}a(@x=;@{v}x=;{w}b(){v}b()a(#id=i;){u}a())");
}

#[test]
fn encodings_are_found() {
    let declared = |label: &str, byte: &[u8]| {
        read([format!("<?xml version='1.0' encoding='{label}'?><a>").as_bytes(), byte, b"</a>"].concat())
    };
    assert_eq!(declared("ISO-8859-1", b"\xE9\x80"), "a(é\u{80})");
    assert_eq!(declared("windows-1252", b"\xE9\x80"), "a(é€)");
    assert_eq!(declared("Shift_JIS", b"\x93\xFA"), "a(日)");
    assert_eq!(declared("utf-16", "é".as_bytes()), "a(é)");
    for document in ["\u{FEFF}<a>é😀</a>", "<?xml version='1.0'?><a>é😀</a>"] {
        assert_eq!(read(document), "a(é😀)");
        for unit in [u16::to_le_bytes, u16::to_be_bytes] {
            assert_eq!(read(document.encode_utf16().flat_map(unit).collect::<Vec<_>>()), "a(é😀)");
        }
    }
}

#[test]
fn faults_have_their_places() {
    let cases: &[(&[u8], &str)] = &[
        (b"", "1:1: the file has no root element"),
        (b"<a>\n<b></a>", "2:6: expected `</b>`, but found `</a>`"),
        (b"<a></ab>", "1:6: expected `</a>`, but found `</ab>`"),
        (b"<a>\n<b/>\n", "2:5: expected `</a>`, but the file ends"),
        (b"<a/></a>", "1:7: `</a>` closes nothing"),
        (b"<a/>\n<b/>", "2:1: a document has only one root element"),
        (b"<a/> x", "1:6: there is text outside the root element"),
        (b"<a>R&D</a>", "1:5: this `&` starts no reference"),
        (b"<a>1 < 2</a>", "1:7: expected a name"),
        (b"<a>&uuml;</a>", "1:5: the entity `uuml` is not declared"),
        (b"<a>&#0;</a>", "1:4: `&#0;` is no character that XML allows"),
        (b"<a>\n\x01</a>", "2:1: XML does not allow the character U+0001"),
        (b"<a>\n\xE9</a>", "2:1: the bytes here are not UTF-8"),
        (b"<a>]]></a>", "1:6: text cannot hold `]]>`"),
        (b"<a x=1/>", "1:6: expected a value in quotes"),
        (b"<a x='1'y='2'/>", "1:9: expected `>`, or a space and an attribute"),
        (b"<a x='<'/>", "1:6: this quote is not closed before the next `<`"),
        (b"<a x='' x=''/>", "1:9: the attribute `x` is given twice"),
        (b"<a xmlns:p='u' xmlns:q='u' p:x='' q:x=''/>", "1:35: the attribute `q:x` is given twice"),
        (b"<a xmlns='u' xmlns='u'/>", "1:14: the attribute `xmlns` is given twice"),
        (b"<p:a/>", "1:2: the prefix `p` is not declared"),
        (b"<a><b xmlns:p='u'><p:c/></b><p:c/></a>", "1:30: the prefix `p` is not declared"),
        (b"<a:b:c/>", "1:2: `a:b:c` is not a prefix, a colon and a name"),
        (b"<a xmlns:p=''/>", "1:4: `xmlns:p` cannot be empty"),
        (b"<a><!-- a -- b --></a>", "1:11: a comment cannot hold `--`"),
        (b"<a><!-- a ---></a>", "1:11: a comment cannot hold `--`"),
        (b"<a><![CDATA[x</a>", "1:13: this CDATA section is never closed with `]]>`"),
        (b"\n<?xml version='1.0'?><a/>", "2:3: the XML declaration must be the very first thing"),
        (b"<?xml version='1.0' encoding='x'?><a/>", "1:1: the encoding `x` is not supported"),
    ];
    for (document, expected) in cases {
        let found = fault(document);
        assert!(found.starts_with(&format!("in.xml:{expected}")), "{found}, not {expected}");
    }
}

#[test]
fn a_fault_far_into_a_stream_has_its_line_and_excerpt() {
    let document = format!("<a>\n{}{}<b>é</c>\n</a>", "<b>é</b>\n".repeat(10_000), "é".repeat(50_000));
    let place = trace(reader(document)).unwrap_err().0.place.unwrap();
    assert_eq!((place.line, place.column, &place.excerpt[place.marked]), (10_002, 50_007, "c"));
}

#[test]
fn spans_point_into_the_text() {
    let text = "<a>\n<b xmlns='u' x='1' y='&lt;'/></a>";
    let mut reader = XmlReader::from_text("in.xml", text, "", Limits::default());
    for _ in 0..3 {
        reader.advance(&mut Trace::default()).unwrap();
    }
    assert_eq!(&text[reader.span()], "<b xmlns='u' x='1' y='&lt;'/>");
    assert_eq!(&text[reader.attribute_span(1)], "y='&lt;'");
}

#[test]
fn depth_is_limited_and_width_is_not() {
    let nested = |depth: usize| "<a>".repeat(depth) + &"</a>".repeat(depth);
    assert_eq!(read(nested(20_000)).len(), 60_000);
    assert!(fault(nested(20_001)).ends_with("the element-depth limit is 20000"));
    let attributes: String = (0..20_000).map(|n| format!(" xmlns:p{n}='{n}' p{n}:a=''")).collect();
    assert_eq!(read(format!("<a{attributes}/>")).matches('@').count(), 20_000);
}
