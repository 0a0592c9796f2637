//! Entities and attribute lists, from the internal subset and from files.

use tempfile::TempDir;

use super::*;

fn folder(files: &[(&str, &str)]) -> TempDir {
    let folder = TempDir::new().unwrap();
    for (name, content) in files {
        let path = folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, content).unwrap();
    }
    folder
}

fn beside(folder: &TempDir, document: &str) -> XmlReader {
    trickling(document, usize::MAX, folder.path(), Limits::default())
}

/// `count` entities, each of which refers ten times to the one before.
fn laughs(count: usize, declared: &str, reference: &str) -> String {
    let entity =
        |n: usize| format!("<!ENTITY {declared}e{} '{}'>", n + 1, format!("{reference}e{n};").repeat(10));
    format!("<!ENTITY {declared}e0 ''>{}", (0..count).map(entity).collect::<String>())
}

#[test]
fn the_examples_of_the_standards_appendix_d() {
    let ampersands = r#"<!DOCTYPE a [<!ENTITY example "<p>(&#38;#38;) (&#38;#38;#38;) (&amp;amp;)</p>">]><a>&example;</a>"#;
    assert_eq!(read(ampersands), "a(p((&) (&#38;) (&amp;)))");
    let tricky = r#"<!DOCTYPE test [<!ELEMENT test (#PCDATA) > <!ENTITY % xx '&#37;zz;'>
        <!ENTITY % zz '&#60;!ENTITY tricky "error-prone" >' > %xx; ]><test>&tricky;</test>"#;
    assert_eq!(read(tricky), "test(error-prone)");
}

#[test]
fn the_examples_of_attribute_value_normalization() {
    let document = "<!DOCTYPE a [<!ENTITY d '&#xD;'><!ENTITY a '&#xA;'><!ENTITY da '&#xD;&#xA;'>\
        <!ATTLIST a t NMTOKENS #IMPLIED>]><a c='&d;&d;A&a;&#x20;&a;B&da;' t='&d;&d;A&a;&#x20;&a;B&da;'/>";
    assert_eq!(read(document), "a(@c=  A   B  ;@t=A B;)");
}

#[test]
fn attribute_lists_give_defaults_ids_and_namespaces() {
    let document = "<!DOCTYPE a [<!ATTLIST a xmlns CDATA #FIXED 'u'> <!-- it's ]> -->
        <!ATTLIST b i ID #REQUIRED k (x|y) 'x' n NOTATION (gif) #IMPLIED> <!ATTLIST b k CDATA 'late'>]>
        <a><b i=' one '/><b k='y' i='two'/></a>";
    assert_eq!(read(document), "{u}a({u}b(#i=one;@k=x;){u}b(@k=y;#i=two;))");
}

#[test]
fn a_local_dtd_is_read_after_the_internal_subset() {
    let main =
        "<?xml version='1.0' encoding='UTF-8'?><!ENTITY % draft 'IGNORE'><!ENTITY % common 'x CDATA \"1\"'>
        <!ENTITY % letters PUBLIC '-//letters' 'the%20letters.ent'> %letters;
        <![%draft;[<!ENTITY state 'draft'>]]> <![ IGNORE [<![INCLUDE[ it's ]]> <!ENTITY uuml 'no'>]]>
        <!ENTITY state 'final'><!ATTLIST a %common;>";
    let folder = folder(&[("dtd/main.dtd", main), ("dtd/the letters.ent", "<!ENTITY uuml '&#252;'>")]);
    let read = |subset| {
        trace(beside(&folder, &format!("<!DOCTYPE a SYSTEM 'dtd/main.dtd' {subset}><a>&uuml;&state;</a>")))
    };
    assert_eq!(read("").unwrap(), "a(@x=1;üfinal)");
    assert_eq!(read("[<!ENTITY % draft 'INCLUDE'>]").unwrap(), "a(@x=1;üdraft)");
}

#[test]
fn a_dtd_that_cannot_be_had_is_passed_over_and_blamed_for_unknown_entities() {
    assert_eq!(read("<!DOCTYPE a PUBLIC '-//a' 'urn:example:a.dtd'><a/>"), "a()");
    let fault = trace(reader("<!DOCTYPE a SYSTEM 'dblp.dtd'><a>&uuml;</a>")).unwrap_err();
    assert!(fault.0.hint.unwrap().contains("dblp.dtd"));
}

#[test]
fn a_fault_in_a_dtd_names_that_file() {
    let folder = folder(&[("a.dtd", "<!ENTITY a 'a'>\n<!ATTLIST a x TEXT #IMPLIED>")]);
    let fault = trace(beside(&folder, "<!DOCTYPE a SYSTEM 'a.dtd'><a/>")).unwrap_err();
    assert!(brief(&fault).ends_with("a.dtd:2:15: expected an attribute's type, such as CDATA"));
}

#[test]
fn an_input_cannot_show_another_file() {
    let folder = folder(&[("private.txt", "'PRIVATE'")]);
    for subset in [
        "<!ENTITY e SYSTEM 'private.txt'>",
        "<!ENTITY f SYSTEM 'private.txt'><!ENTITY e '&f;'>",
        "<!ENTITY % f SYSTEM 'private.txt'><!ENTITY e '%f;'>",
        "<!ENTITY % f SYSTEM 'private.txt'><!ENTITY e %f;>",
        "<!ENTITY % f SYSTEM 'private.txt'> %f;",
    ] {
        let fault = trace(beside(&folder, &format!("<!DOCTYPE a [{subset}]><a>&e;</a>"))).unwrap_err();
        assert!(!format!("{fault:?}").contains("PRIVATE"), "{fault:?}");
    }
}

#[test]
fn a_stylesheet_may_use_local_external_entities() {
    let folder = folder(&[("part.xml", "<?xml encoding='UTF-8'?><b/>text")]);
    let document = "<!DOCTYPE a [<!ENTITY e SYSTEM 'part.xml'>]><a>&e;&e;</a>";
    assert_eq!(trace(beside(&folder, document).with_external_entities()).unwrap(), "a(b()textb()text)");
    assert_eq!(trace(beside(&folder, document)).unwrap_err().code(), "xml-external-entity");
}

#[test]
fn unparsed_entities_are_listed() {
    let mut reader =
        reader("<!DOCTYPE a [<!NOTATION gif SYSTEM 'g'><!ENTITY e SYSTEM 'urn:e' NDATA gif>]><a/>");
    reader.advance(&mut Trace::default()).unwrap();
    assert_eq!(reader.unparsed_entities(), [("e".to_owned(), "urn:e".to_owned())]);
}

#[test]
fn an_entity_holds_whole_elements() {
    assert!(
        fault("<!DOCTYPE a [<!ENTITY e '<b>'>]>\n<a>&e;</b></a>")
            .ends_with("2:4: in the entity `e`: `<b>` is not closed")
    );
    assert!(fault("<!DOCTYPE a [<!ENTITY e '</a>'>]><a>&e;").ends_with("`</a>` closes nothing"));
    assert!(fault("<!DOCTYPE a [<!ENTITY e '<b/>'>]><a x='&e;'/>").ends_with("cannot hold `<`"));
}

#[test]
fn cycles_are_named() {
    let general = "<!DOCTYPE a [<!ENTITY e '&f;'><!ENTITY f '<b x=\"&g;\"/>'><!ENTITY g '&f;'>]><a>&e;</a>";
    assert!(fault(general).ends_with("cycle f -> g -> f"));
    assert!(
        fault("<!DOCTYPE a [<!ENTITY % p '&#37;q;'><!ENTITY % q '&#37;p;'>%p;]><a/>")
            .ends_with("cycle p -> q -> p")
    );
    assert_eq!(read("<!DOCTYPE a [<!ENTITY e '<![CDATA[&e;]]><!--&e;-->'>]><a>&e;</a>"), "a(&e;<!&e;>)");
}

#[test]
fn a_long_chain_of_entities_needs_no_stack() {
    let chain: String = (0..10_000).map(|n| format!("<!ENTITY e{} '&e{n};'>", n + 1)).collect();
    assert_eq!(
        read(format!("<!DOCTYPE a [<!ENTITY e0 'x'>{chain}]><a x='&e10000;'>&e10000;</a>")),
        "a(@x=x;x)"
    );
}

#[test]
fn expansion_is_limited_in_proportion_to_the_document() {
    let limits = Limits::with(&["expansion=100000".parse().unwrap()]);
    let read = |subset: &str, root: &str| {
        trace(trickling(format!("<!DOCTYPE a [{subset}]>{root}"), 4096, Path::new(""), limits))
    };
    let long = "x".repeat(10_000);
    let many = |what: &str| format!("<a>{}</a>", what.repeat(10_000));
    for (subset, root) in [
        (laughs(40, "", "&"), "<a>&e40;</a>"),
        (laughs(40, "", "&"), "<a x='&e40;'/>"),
        (laughs(40, "% ", "&#37;") + "%e40;", "<a/>"),
        (format!("<!ENTITY e '{long}'>"), &many("&e;")),
        (format!("<!ATTLIST b x CDATA '{long}'>"), &many("<b/>")),
    ] {
        assert!(read(&subset, root).unwrap_err().message().ends_with("the expansion limit is 100000"));
    }
    assert_eq!(read("<!ENTITY e 'twenty bytes of text'>", &many("&e;")).unwrap().len(), 200_003);
}
