//! Faults found on loading, and faults that only an input brings out.

use proptest::prelude::*;

use super::*;
use crate::engine::xml::tests::seeded;

/// Each fault's line and message.
fn faults(rules: &str) -> Vec<(usize, String)> {
    let faults = load_with("start-mode='down'", rules).err().unwrap_or_default();
    faults.into_iter().map(|fault| (fault.0.place.unwrap().line, fault.0.message)).collect()
}

#[test]
fn every_fault_is_reported_at_its_line() {
    let lines = [
        ("mode='down' pos='leaf'><s:down mode='down'/>", "needs a down-mode rule with pos=\"not-leaf\""),
        ("mode='down' pos='not-leaf'><s:self mode='up'/>", "only in a rule with pos=\"leaf\""),
        ("mode='down' pos='not-leaf'><s:down mode='up'/>", "must name a down mode"),
        ("mode='up' pos='last'><s:right mode='down'/>", "needs an up-mode rule with pos=\"not-last\""),
        ("mode='up' pos='not-last'><s:up mode='up'/>", "needs an up-mode rule with pos=\"last\""),
        ("mode='up' pos='last'><s:up mode='down'/>", "must name an up mode"),
        ("mode='up'><s:self mode='down'/>", "cannot go from an up mode to a down mode"),
        ("mode='up'><s:skip mode='up'/>", "needs a down-mode rule"),
        ("mode='down' pos='last'><s:stop/>", "pos is `leaf` or `not-leaf`, not `last`"),
        ("mode='sideways'><s:stop/>", "must start with `d`"),
        ("mode='down'><s:self mode='donw'/>", "no rule has the mode `donw`"),
        ("mode='down'><s:self/>", "needs the attribute `mode`"),
        ("mode='down'><a/>", "has no movement"),
        ("mode='down'><s:stop/><s:stop/>", "nothing can follow"),
        ("mode='down'><s:stpo/>", "is not an instruction"),
        ("mode='down' post='leaf'><s:stop/>", "has no attribute `post`"),
        ("mode='down'><a><s:close/></a><s:stop/>", "cannot stand inside `a`"),
        ("mode='down'><a>t<s:attribute name='a' value=''/></a><s:stop/>", "must come first in an element"),
        ("mode='down'><a x='{$p}'/><s:stop/>", "the parameter `p` is not declared"),
        ("mode='down'><s:value-of select='@a/b'/><s:stop/>", "`/b` is not expected"),
    ];
    let rule = |(index, (line, _))| format!("<s:rule match='e{index}' {line}</s:rule>\n");
    let found = faults(&lines.iter().copied().enumerate().map(rule).collect::<String>());
    assert_eq!(found.len(), lines.len(), "{found:#?}");
    for (index, ((line, message), (_, expected))) in found.iter().zip(lines).enumerate() {
        assert!(*line == index + 1 && message.contains(expected), "{line}: {message}");
    }
}

#[test]
fn two_rules_cannot_claim_the_same_visits() {
    let rules = "<s:rule match='a|b' mode='down'><s:stop/></s:rule>\n<s:rule match='b' mode='down'><s:stop/></s:rule>";
    assert_eq!(faults(rules), [(2, "two rules have the same match, mode and pos".to_owned())]);
}

#[test]
fn a_loop_is_named_on_loading_if_it_is_certain_and_else_when_it_is_met() {
    let rules = |pattern| {
        format!(
            "<s:rule match='*' mode='down'><s:self mode='d2'/></s:rule>\n\
            <s:rule match='{pattern}' mode='d2'><s:self mode='down'/></s:rule>"
        )
    };
    let found = faults(&rules("a"));
    assert!(matches!(&found[..], [(2, message)] if message.ends_with("cycle d2 -> down -> d2")), "{found:?}");
    let fault = result(start(&rules("a[@k]")), "\n<a k=''/>").unwrap_err();
    assert_eq!(brief(&fault), "in.xml:2:1: `self` movements loop for ever, in the cycle down -> d2 -> down");
}

#[test]
fn a_fault_in_a_run_is_at_the_node_concerned() {
    let rules = "<s:rule match='r' mode='down' pos='not-leaf'><r><s:down mode='down'/></r></s:rule>
        <s:rule match='a' mode='down'><s:skip mode='up'/></s:rule>
        <s:rule match='a' mode='up'><s:close name='a'/><s:stop/></s:rule>";
    let fault = |document| brief(&result(start(rules), document).unwrap_err());
    assert_eq!(fault("<r>\n<b>\n\n</b></r>"), "in.xml:2:1: no rule of t.sxt matches /r/b in the mode `down`");
    assert_eq!(
        fault("<r>\n<a>\n</a>\n</r>"),
        "in.xml:3:1: at /r/a, a rule closes `a`, but the open element is `r`"
    );
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn any_pattern_loads_or_is_one_fault(pattern in r"(a|p:|\*|\||\[|\]|@|\$|=|'|\(|\)|,| |é|not\(|text\(\)){0,8}") {
        let found = faults(&format!("<s:rule match=\"{pattern}\" mode='down'><s:stop/></s:rule>"));
        prop_assert!(found.len() <= 1 && found.iter().all(|(_, message)| message.starts_with("cannot read match")));
    }
}
