//! The exercises of Sperberg-McQueen's "SXT emulator", with the results that it asks for.

use proptest::prelude::*;

use super::*;
use crate::engine::xml::tests::seeded;

/// Copies the root, and goes on to its children in the mode `down-out`.
const ROOT: &str = r#"
<s:rule match="*" mode="down" pos="not-leaf"><s:copy><s:down mode="down-out"/></s:copy></s:rule>
<s:rule match="*" mode="up-out" pos="not-last"><s:right mode="down-out"/></s:rule>
<s:rule match="*" mode="up-in" pos="not-last"><s:right mode="down-in"/></s:rule>
<s:rule match="*" mode="up-out" pos="last"><s:up mode="up"/></s:rule>
<s:rule match="*" mode="up" pos="last"><s:close/><s:stop/></s:rule>"#;

#[test]
fn div_wrapping() {
    let rules = ROOT.to_owned()
        + r#"<s:rule match="p" mode="down-out"><s:deep-copy mode="up-out"/></s:rule>
        <s:rule match="p" mode="down-in"><s:deep-copy mode="up-in"/></s:rule>
        <s:rule match="h1" mode="down-out"><div><s:deep-copy mode="up-in"/></div></s:rule>
        <s:rule match="h1" mode="down-in"><s:close name="div"/><s:self mode="down-out"/></s:rule>
        <s:rule match="*" mode="up-in" pos="last"><s:close name="div"/><s:up mode="up"/></s:rule>"#;
    assert_gives(
        start(&rules),
        "<body><p>0</p><h1>A</h1><p>1</p><p/><h1/><h1/><p/></body>",
        "<body><p>0</p><div><h1>A</h1><p>1</p><p/></div><div><h1/></div><div><h1/><p/></div></body>",
    );
}

#[test]
fn item_wrapping() {
    let rules = ROOT.to_owned()
        + r#"<s:rule match="p" mode="down-out"><s:deep-copy mode="up-out"/></s:rule>
        <s:rule match="p" mode="down-in"><s:close name="list"/><s:self mode="down-out"/></s:rule>
        <s:rule match="item" mode="down-out"><s:open name="list"/><s:self mode="down-in"/></s:rule>
        <s:rule match="item" mode="down-in"><s:deep-copy mode="up-in"/></s:rule>
        <s:rule match="*" mode="up-in" pos="last"><s:close name="list"/><s:up mode="up"/></s:rule>"#;
    assert_gives(
        start(&rules),
        "<doc><p/><p/><item/><item/><p/><item/></doc>",
        "<doc><p/><p/><list><item/><item/></list><p/><list><item/></list></doc>",
    );
}

/// With nothing but the instructions of the paper.
#[test]
fn employee_wrapping() {
    let rules = r#"
        <s:rule match="doc" mode="down" pos="not-leaf"><doc><s:down mode="down"/></doc></s:rule>
        <s:rule match="d" mode="down" pos="leaf"><d/><s:self mode="up"/></s:rule>
        <s:rule match="d" mode="down" pos="not-leaf"><d><ol><s:down mode="down"/></ol></d></s:rule>
        <s:rule match="emp" mode="down" pos="leaf"><emp/><s:self mode="up"/></s:rule>
        <s:rule match="emp" mode="up" pos="not-last"><s:right mode="down"/></s:rule>
        <s:rule match="emp" mode="up" pos="last"><s:close name="ol"/><s:close name="d"/><s:up mode="up"/></s:rule>
        <s:rule match="d" mode="up" pos="not-last"><s:right mode="down"/></s:rule>
        <s:rule match="d" mode="up" pos="last"><s:up mode="up"/></s:rule>
        <s:rule match="doc" mode="up" pos="last"><s:close name="doc"/><s:stop/></s:rule>"#;
    let expected = "<doc><d/><d/><d><ol><emp/><emp/><emp/></ol></d></doc>";
    assert_gives(start(rules), "<doc><d/><d/><d><emp/><emp/><emp/></d></doc>", expected);
    assert_gives(
        start(rules),
        "<doc>\n <d/> <!--c--> <d> </d>\n <d><emp/> <emp/><?p?><emp/> </d>\n</doc>",
        expected,
    );
}

fn element() -> impl Strategy<Value = String> {
    let leaf = prop::sample::select(&["<a/>", "t", " ", "&amp;", "<!--c-->", "<?p d?>", "<![CDATA[ ]]>"][..]);
    let content = leaf.prop_map(String::from).prop_recursive(4, 30, 5, |inner| {
        prop::collection::vec(inner, 0..5)
            .prop_map(|nodes| format!("<b xmlns='u' x='1'>{}</b>", nodes.concat()))
    });
    content.prop_map(|content| format!("<r xml:id='i'>{content}</r>"))
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn the_identity_changes_nothing(document in element()) {
        assert_gives(start(IDENTITY), &document, &document);
    }

    #[test]
    fn nor_does_a_deep_copy_after_it(document in element()) {
        let mut first = start(IDENTITY);
        let mut second = start(r#"<s:rule match="*" mode="down"><s:deep-copy mode="up"/></s:rule>
            <s:rule match="*" mode="up"><s:stop/></s:rule>"#);
        let (mut input, mut result) = (reader(&document), Trace::default());
        while first.read(&mut input, &mut second.feed(&mut result)).unwrap() {}
        second.finish(&mut result).unwrap();
        prop_assert_eq!(Ok(result.0), trace(reader(&document)));
    }
}
