//! What nbst adds to XSLT.

use polybib::{LanguageMode, Transform};

use super::{compiled, nbst, written};

fn in_language(language: &str, declarations: &str, entries: &str) -> String {
    let transform = Transform::new(&compiled(&nbst(declarations))).language(language).unwrap();
    written(&transform, &format!("<mlbiblio>{entries}</mlbiblio>")).unwrap()
}

/// Figure 1 of the paper.
const DATES: &str = "<nbst:template match='book'>(<nbst:call-template name='date'/>)</nbst:template>
    <nbst:template name='date' language='magyar'>year month</nbst:template>
    <nbst:template name='date'>month year</nbst:template>";

#[test]
fn named_templates_follow_the_document_or_each_entry() {
    let entries = "<book language='english'/><book language='hungarian'/>";
    let with = |choice: &str| {
        format!(
            "{DATES}<nbst:template match='mlbiblio'><nbst:apply-templates use-language='{choice}'/></nbst:template>"
        )
    };
    assert_eq!(in_language("hu", &with("$document-language"), entries), "(year month)(year month)");
    assert_eq!(in_language("hu", &with("*self*"), entries), "(month year)(year month)");
    assert_eq!(in_language("hu", &with("french"), entries), "(month year)(month year)");
    assert_eq!(in_language("en", &with("{*[2]/@language}"), entries), "(year month)(year month)");
}

#[test]
fn language_outranks_priority_and_falls_back_but_modes_do_not() {
    let rules = "<nbst:template match='t' priority='9'>any</nbst:template>
        <nbst:template match='t' language='german' priority='-9'>german</nbst:template>
        <nbst:template match='t[@x]' language='naustrian'>austrian</nbst:template>
        <nbst:template match='t' language='french' mode='other'>other</nbst:template>";
    assert_eq!(in_language("de-AT", rules, "<t x=''/>,<t/>"), "austrian,german");
    assert_eq!(in_language("ngerman", rules, "<t x=''/>"), "german");
    assert_eq!(in_language("french", rules, "<t/>"), "any");
}

#[test]
fn the_current_language_is_inherited_by_calls_loops_and_variables() {
    let rules = "<nbst:template match='mlbiblio'>
          <nbst:variable name='outer' select='current-language()'/>
          <nbst:for-each select='*/t' use-language='*self*'><nbst:value-of select='$outer'/>><nbst:call-template name='show'/></nbst:for-each>
        </nbst:template>
        <nbst:template name='show'><nbst:value-of select='current-language()'/></nbst:template>";
    assert_eq!(in_language("fr", rules, "<book language='polish'><t/></book>"), "french>polish");
}

#[test]
fn built_in_rules_choose_among_alternatives() {
    let groups = "<group language='spanish'>es</group><group language='german'>de</group><group language='english'>en</group>";
    let entry = |own: &str| {
        format!(
            "<book language='{own}'><note><nonemptyinformation>{groups}</nonemptyinformation>/{groups}</note></book>"
        )
    };
    assert_eq!(in_language("naustrian", "", &entry("spanish")), "de/de");
    assert_eq!(in_language("french", "", &entry("german")), "de/");
    assert_eq!(in_language("french", "", &entry("polish")), "en/");
}

#[test]
fn sorting_follows_the_document_unless_it_names_a_language() {
    let sorted = |language: &str, attribute: &str| {
        let rule = format!(
            "<nbst:template match='mlbiblio'><nbst:apply-templates><nbst:sort {attribute}/></nbst:apply-templates></nbst:template>"
        );
        in_language(language, &rule, "<n>z</n><n>öb</n><n>of</n><n>oc</n>")
    };
    assert_eq!(sorted("german", ""), "öbocofz");
    assert_eq!(sorted("de-u-co-phonebk", "language='$document-language'"), "ocöbofz");
    assert_eq!(sorted("german", "language='swedish'"), "ocofzöb");
}

#[test]
fn predefined_variables_and_language_tests() {
    let rules = "<nbst:template match='/' language='german'><nbst:value-of select=\"concat($document-language, ' ', $language-mode, ' ',
        has-language('de-CH'), ' ', has-language('fr'), ' ', language-is('naustrian', 'de'), ' ', language-is('de', 'naustrian'))\"/></nbst:template>";
    let transform = Transform::new(&compiled(&nbst(rules)))
        .language("de")
        .unwrap()
        .language_mode(LanguageMode::Reference);
    assert_eq!(written(&transform, "<r/>").unwrap(), "german reference true false true false");
}

#[test]
fn a_warning_names_its_entry_once() {
    let rules = "<nbst:template match='t'><nbst:warning code='odd'>strange</nbst:warning></nbst:template>";
    let result = Transform::new(&compiled(&nbst(rules)))
        .apply_to_xml("<mlbiblio><e id='a'><t/><t/></e><e id='b'><t/></e></mlbiblio>");
    result.write_to(Vec::new()).unwrap();
    let messages = result.take_messages();
    let seen: Vec<_> = messages.iter().map(|message| (message.code(), message.key().unwrap())).collect();
    assert_eq!(seen, [("odd", "a"), ("odd", "b")]);
}

#[test]
fn a_host_function_may_fail_or_be_missing() {
    let transform = Transform::new(&compiled(&nbst(
        "<nbst:template match='/'><nbst:value-of select=\"call('f', 1)\"/></nbst:template>",
    )));
    assert_eq!(written(&transform, "<r/>").unwrap_err().code(), "nbst-unknown-function");
    assert_eq!(
        written(&transform.function("f", |_| Err("no".into())), "<r/>").unwrap_err().message(),
        "`f` failed: no"
    );
}
