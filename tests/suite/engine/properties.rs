//! Confluence: any order of evaluation gives one result. And no text makes the compiler panic.

use std::collections::BTreeMap;

use polybib::{Node, Style, Transform, Tree};
use proptest::prelude::*;
use proptest::sample::select;

use super::{compiled, written, xsl};
use crate::common::seeded;

fn document() -> impl Strategy<Value = String> {
    let leaf = select(&["x", "y ", "<a/>", "<b k='1'/>", "<!--c-->"][..]).prop_map(String::from);
    let element = leaf.prop_recursive(3, 14, 4, |inner| {
        (select(&["a", "b"][..]), 0..3, prop::collection::vec(inner, 0..4))
            .prop_map(|(name, k, content)| format!("<{name} k='{k}'>{}</{name}>", content.concat()))
    });
    prop::collection::vec(element, 1..4).prop_map(|content| format!("<r>{}</r>", content.concat()))
}

/// Instructions that always end, since they apply templates only downwards. `$v` is in scope.
fn instructions() -> impl Strategy<Value = String> {
    let leaves = &[
        "t",
        "<xsl:value-of select='concat(name(), position(), $p)'/>",
        "<xsl:value-of select='count($v//node()) + last()'/>",
        "<xsl:value-of select='count(key(\"k\", @k)) + count(preceding::*)'/>",
        "<xsl:attribute name='k'><xsl:number level='any' count='a|b'/></xsl:attribute>",
        "<xsl:copy-of select='@*|b'/>",
        "<xsl:copy-of select='$v'/>",
        "<xsl:comment><xsl:value-of select='.'/></xsl:comment>",
        "<xsl:message><xsl:value-of select='name()'/></xsl:message>",
        "<xsl:apply-templates/>",
        "<xsl:apply-templates select='*'><xsl:sort select='@k' order='descending'/><xsl:with-param name='p' select='@k'/></xsl:apply-templates>",
    ];
    let wrappers = &[
        ("<a k='{position()}'>", "</a>"),
        ("<xsl:element name='b'>", "</xsl:element>"),
        ("<xsl:copy>", "</xsl:copy>"),
        ("<xsl:if test='@k = 1 or b'>", "</xsl:if>"),
        ("<xsl:for-each select='*[position() &lt; 3]'>", "</xsl:for-each>"),
    ];
    select(&leaves[..]).prop_map(String::from).prop_recursive(3, 8, 3, move |inner| {
        (select(&wrappers[..]), prop::collection::vec(inner, 0..3))
            .prop_map(|((open, close), content)| format!("{open}{}{close}", content.concat()))
    })
}

fn style() -> impl Strategy<Value = String> {
    let rule = |pattern: &'static str| {
        prop::collection::vec(instructions(), 1..3).prop_map(move |body| {
            format!("<xsl:template match='{pattern}'><xsl:param name='p'/>
                <xsl:variable name='v'><b><xsl:copy-of select='@k'/>v<xsl:copy-of select='a[1]'/></b></xsl:variable>{}</xsl:template>", body.concat())
        })
    };
    let top = "<xsl:key name='k' match='*' use='@k'/><xsl:template match='/'><r><xsl:apply-templates select='*/node()'/></r></xsl:template>";
    (rule("a"), rule("b"), rule("b[2]")).prop_map(move |(a, b, second)| xsl(&format!("{top}{a}{b}{second}")))
}

/// What each node is, by its path, with the tree explored in the order that `choices` gives.
fn explored(tree: &Tree, choices: &[usize]) -> BTreeMap<Vec<usize>, String> {
    enum Question {
        Child,
        Sibling,
        Attribute,
        Text,
    }
    let (mut facts, mut choices) = (BTreeMap::<Vec<usize>, String>::new(), choices.iter().cycle());
    let mut open: Vec<(Vec<usize>, Node<'_>, Question)> = vec![(vec![], tree.root(), Question::Child)];
    while !open.is_empty() {
        let (path, node, question) = open.swap_remove(choices.next().unwrap() % open.len());
        let (found, path) = match question {
            Question::Child => (node.first_child().unwrap(), [&path[..], &[0]].concat()),
            Question::Sibling => (
                node.next_sibling().unwrap(),
                [&path[..path.len() - 1], &[path[path.len() - 1] + 1]].concat(),
            ),
            Question::Attribute => {
                facts.insert(
                    [&path[..], &[usize::MAX]].concat(),
                    format!("{:?}", node.attribute("k").unwrap()),
                );
                continue;
            }
            Question::Text => {
                facts.insert(path, format!("{:?} {:?} {}", node.kind(), node.name(), node.text().unwrap()));
                continue;
            }
        };
        let questions = [Question::Child, Question::Sibling, Question::Attribute, Question::Text];
        open.extend(
            found.into_iter().cycle().zip(questions).map(|(node, question)| (path.clone(), node, question)),
        );
    }
    facts
}

fn sorted_messages(tree: &Tree) -> Vec<String> {
    let mut messages: Vec<String> =
        tree.take_messages().iter().map(|message| message.message().to_owned()).collect();
    messages.sort();
    messages
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn lazy_access_in_random_order_gives_the_eager_result(
        styles in prop::collection::vec(style(), 1..3),
        input in document(),
        choices in prop::collection::vec(any::<usize>(), 1..40),
    ) {
        let first = Transform::new(&compiled(&styles[0]));
        let transform = styles[1..].iter().fold(first, |transform, style| transform.then(&compiled(style)));
        let (lazy, eager) = (transform.apply_to_xml(&input), transform.clone().eager().apply_to_xml(&input));
        prop_assert_eq!(explored(&lazy, &choices), explored(&eager, &[0]));
        // A second stage need not read all of the first one's result, nor so hear all its messages.
        if styles.len() == 1 {
            prop_assert_eq!(sorted_messages(&lazy), sorted_messages(&eager));
        }
        let mut from_tree = Vec::new();
        lazy.write_to(&mut from_tree).unwrap();
        prop_assert_eq!(String::from_utf8(from_tree).unwrap().trim_end().to_owned(), written(&transform, &input).unwrap());
    }
}

fn pattern() -> impl Strategy<Value = String> {
    let step = (
        select(&["/", "//"][..]),
        select(&["a", "b", "*", "node()"][..]),
        select(&["", "", "[1]", "[@k = 1]", "[last()]", "[b][2]"][..]),
    );
    let steps = prop::collection::vec(
        step.prop_map(|(slash, test, predicate)| [slash, test, predicate].concat()),
        0..4,
    );
    (select(&["a", "*[2]", "/r", "//b"][..]), steps, select(&["", "", "/@k"][..]))
        .prop_map(|(first, steps, last)| format!("{first}{}{last}", steps.concat()))
}

proptest! {
    #![proptest_config(seeded(300))]

    /// XSLT §5.2: a node matches if the pattern, as an expression, selects it from somewhere.
    #[test]
    fn a_pattern_matches_what_it_selects(pattern in pattern(), input in document()) {
        let path = if pattern.starts_with('/') { pattern.clone() } else { format!("//{pattern}") };
        let result = |style: String| written(&Transform::new(&compiled(&xsl(&style))), &input).unwrap();
        let id = "<xsl:value-of select='generate-id()'/>,";
        prop_assert_eq!(
            result(format!("<xsl:template match='/'><xsl:apply-templates select='//node()|//@*'/></xsl:template>
                <xsl:template match='node()|@*' priority='-9'/><xsl:template match='{pattern}'>{id}</xsl:template>")),
            result(format!("<xsl:template match='/'><xsl:for-each select='{path}'>{id}</xsl:for-each></xsl:template>"))
        );
    }
}

const TOKENS: &[&str] = &[
    "a",
    "b",
    "*",
    "@",
    "k",
    "/",
    "//",
    "..",
    ".",
    "[",
    "]",
    "(",
    ")",
    "|",
    ",",
    "1",
    "0.5",
    "-",
    "+",
    " div ",
    " or ",
    "=",
    "&lt;",
    "'x'",
    "'",
    "$v",
    "$",
    "last()",
    "count(",
    "substring(",
    "id(",
    "key('k',",
    "text()",
    "ancestor::",
    "following::",
    "preceding::",
    "namespace::",
    "::",
    "é",
    "{",
    "}",
];

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn any_expression_gives_a_result_or_a_fault_with_its_line(tokens in prop::collection::vec(select(TOKENS), 1..7), place in 0..3_usize) {
        let text = tokens.concat();
        let used = [
            format!("<xsl:template match='*'><xsl:copy-of select=\"{text}\"/></xsl:template>"),
            format!("<xsl:template match=\"{text}\"/>"),
            format!("<xsl:template match='*'><e a=\"{text}\"/></xsl:template>"),
        ];
        let style = xsl(&format!("<xsl:variable name='v' select='//b'/><xsl:key name='k' match='b' use='@k'/>{}", used[place]));
        match Style::parse(&style).map(|style| written(&Transform::new(&style), "<a k='1'><b k='x'>t</b><b/></a>")) {
            Err(faults) => prop_assert!(!faults.is_empty() && faults.iter().all(|fault| fault.line() == Some(2))),
            Ok(Err(fault)) => prop_assert_eq!(fault.code(), "xpath-type"),
            Ok(Ok(_)) => {}
        }
    }

    #[test]
    fn a_number_survives_being_written_and_read(number in any::<f64>().prop_filter("finite", |number| number.is_finite())) {
        let style = compiled(&xsl("<xsl:template match='/'><xsl:value-of select='number()'/></xsl:template>"));
        let text = written(&Transform::new(&style), &format!("<n>{number}</n>")).unwrap();
        prop_assert!(!text.contains('e'));
        prop_assert_eq!(text.parse::<f64>().unwrap(), number);
    }
}
