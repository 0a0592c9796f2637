//! Patterns, attributes, parameters and white space.

use super::*;

fn with_identity(rules: &str) -> Run {
    start(&format!("{rules}{IDENTITY}"))
}

fn skipping(pattern: &str) -> Run {
    with_identity(&format!(
        r#"<s:param name="list" default="a, c"/>
        <s:rule match="{pattern}" mode="down" pos="leaf" xmlns:p="u"><s:skip mode="up-next"/></s:rule>"#
    ))
}

#[test]
fn patterns_choose_nodes() {
    let nodes = ["<a/>", "<b k='one'/>", "<c k='two'/>", "<d xmlns='u'/>", "t", "<!--c-->", "<?p?>", "<?q?>"];
    let document = |left_out: &[usize]| {
        let kept = (0..nodes.len()).filter(|index| !left_out.contains(index));
        format!("<r>{}</r>", kept.map(|index| nodes[index]).collect::<String>())
    };
    let cases: &[(&str, &[usize])] = &[
        ("*", &[0, 1, 2, 3]),
        ("a | p:d | text()", &[0, 3, 4]),
        ("d", &[]),
        ("p:*", &[3]),
        ("$list", &[0, 2]),
        ("*[@k]", &[1, 2]),
        ("*[not(@k)]", &[0, 3]),
        ("*[@k = 'one']", &[1]),
        ("*[@k != 'one']", &[2]),
        ("*[starts-with(@k, 't')][contains($list, name())]", &[2]),
        ("comment()", &[5]),
        ("processing-instruction()", &[6, 7]),
        ("processing-instruction('q')", &[7]),
    ];
    for (pattern, skipped) in cases {
        assert_gives(skipping(pattern), &document(&[]), &document(skipped));
    }
    let mut run = skipping("$list");
    run.set_parameter("list", "b");
    assert_gives(run, &document(&[]), &document(&[1]));
}

#[test]
fn rules_write_attributes_and_text() {
    let rules = r#"<s:rule match="a" mode="down"><!--note-->
        <n id="{{{name()}-{@k}}}"><s:value-of select="@k"/><s:text> </s:text>!</n>
        <s:copy attributes="j"><s:attribute name="l" value="{@none}"/></s:copy><s:skip mode="up-next"/></s:rule>"#;
    let expected = "<r><!--note--><n id='{a-1}'>1 !</n><a j='2' l=''/></r>";
    assert_gives(with_identity(rules), "<r><a k='1' j='2'><b>gone</b></a></r>", expected);
}

#[test]
fn attributes_are_still_there_going_up() {
    let rules = r#"<s:rule match="a[@k]" mode="up"><s:value-of select="@k"/><s:close/><s:self mode="up-next"/></s:rule>"#;
    assert_gives(with_identity(rules), "<a k='1'><a k='2'>t</a></a>", "<a k='1'><a k='2'>t2</a>1</a>");
}

#[test]
fn white_space_is_stripped_where_asked() {
    let run = Run::new(Rc::new(load_with("start-mode='down' strip-space='r'", IDENTITY).unwrap()));
    assert_gives(run, "<r> <p> <i/> </p> <p/> &amp; </r>", "<r><p> <i/> </p><p/> &amp; </r>");
}

#[test]
fn stop_closes_the_result_and_reads_no_further() {
    let run = with_identity(r#"<s:rule match="end" mode="down"><s:stop/></s:rule>"#);
    assert_gives(run, "<r><a>t<end/></broken>", "<r><a>t</a></r>");
}
