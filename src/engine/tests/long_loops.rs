//! Loops that free each turn's nodes, beside loops that keep them all.

use std::rc::Rc;

use fastrand::Rng;

use super::{ToyHost, load};
use crate::diagnostic::{Diagnostic, Place, Report};
use crate::engine::host::HostDocument;
use crate::engine::serialize::Serializer;
use crate::engine::settings::LongLoop;
use crate::engine::syntax::NBST_NAMESPACE;
use crate::engine::tree::{Forest, Name, NodeId, Outline, Parts};
use crate::engine::{Input, LanguageMode, Origin, Pipeline, Settings};
use crate::lang::Language;
use crate::limits::Limits;

/// So many records. Each is built when it is read, and so is its last field.
struct Records(u64);

impl Parts for Records {
    fn write(&self, token: Option<u64>, out: &mut dyn Outline) -> Result<(), Diagnostic> {
        match token {
            None => {
                out.start_element(Name::new("list"));
                for number in 0..self.0 {
                    out.start_element(Name::new("record"));
                    out.attribute(Name::new("id"), &format!("r{number}"));
                    out.end_element_later(number);
                }
                out.end_element();
            }
            Some(number) if number < self.0 => {
                for (field, name) in (0..4 + number % 4).zip("abcadef".chars()) {
                    out.start_element(Name::new(&name.to_string()));
                    out.text(&"x".repeat(((number * 7 + field * 5) % 17) as usize));
                    out.end_element();
                }
                out.start_element(Name::new("late"));
                out.end_element_later(self.0 + number);
            }
            Some(token) => out.text(&format!("late {token}")),
        }
        Ok(())
    }
}

impl HostDocument for Records {
    fn place_of(&self, _: &mut Forest, _: NodeId) -> Option<Place> {
        None
    }

    fn report_messages(&self, _: &mut Report) {}

    fn statistics(&self) -> String {
        String::new()
    }
}

/// From the second turn on: the first would be that of the rule for the root.
const ALWAYS: LongLoop = LongLoop { turns: 1, nodes: 0 };
const NEVER: LongLoop = LongLoop { turns: u32::MAX, nodes: 0 };

/// The result, and the number of nodes that the forest has at the end.
fn run(templates: &str, records: u64, long_loop: LongLoop) -> (String, usize) {
    let style = format!("<n:bst xmlns:n='{NBST_NAMESPACE}'>{templates}</n:bst>");
    let style =
        load(Origin::Text(style.into()), &ToyHost::default(), &mut Report::default()).expect(templates);
    let settings =
        Settings { long_loop, ..Settings::new(Language::ENGLISH, LanguageMode::Document, Limits::default()) };
    let mut pipeline =
        Pipeline::new(&[style.clone().into()], Input::Host(Rc::new(Records(records))), settings);
    let mut bytes = Vec::new();
    let mut serializer = Serializer::new(style.output.clone(), &mut bytes);
    pipeline.write(&mut serializer).expect(templates);
    serializer.finish().unwrap();
    (String::from_utf8(bytes).unwrap(), pipeline.forest.node_count())
}

/// Each of these stores nodes in another place, or reads those that an earlier turn has left.
const INSTRUCTIONS: &[&str] = &[
    "text",
    "<n:copy-of select='.'/>",
    "<n:value-of select='concat(a[2], count(e), late)'/>",
    "<n:copy-of select='preceding-sibling::*[1]/a/text()'/>",
    "<n:copy-of select='following-sibling::*[2]/late'/>",
    "<n:apply-templates select='*' mode='field'/>",
    "<n:variable name='v'><t n='{@id}'><n:copy-of select='b'/></t><u/></n:variable><n:copy-of select='$v/t'/>",
    "<n:if test='f'><n:copy-of select='$global'/></n:if>",
    "<n:copy-of select='$path[count(current()/preceding-sibling::*) + 1]'/>",
    "<n:copy-of select='$tree/*[@id = current()/@id]'/>",
    "<n:if test='e'><n:value-of select='count($term/node() | $term/node())'/><n:copy-of select='$term/node()'/></n:if>",
    "<n:if test='f'><n:value-of select='count(key(\"text\", a))'/></n:if>",
    "<n:value-of select='generate-id(c)'/>",
    "<n:for-each select='a'><n:number level='any' count='a'/></n:for-each>",
    "<n:value-of select='count(b/namespace::*)'/>",
];

const DECLARATIONS: &str = "
    <n:key name='text' match='a' use='.'/>
    <n:variable name='global' select='/*/*[last()]/b'/>
    <n:variable name='path' select='/*/*/c'/>
    <n:variable name='tree'><n:for-each select='/*/*'><t id='{@id}'><n:copy-of select='d'/></t></n:for-each></n:variable>
    <n:variable name='term'><n:call-template name='term'/></n:variable>
    <n:template name='term'>term</n:template>
    <n:template match='a[2]' mode='field'>second</n:template>";

/// A loop over the records, with its template if it needs one.
fn random_loop(random: &mut Rng, mode: &str) -> (String, String) {
    let instruction = |_| format!("<n:if test='1'>{}</n:if>", random.choice(INSTRUCTIONS).unwrap());
    let body: String = (0..2).map(instruction).collect();
    let body = if random.bool() { format!("<o id='{{@id}}'>{body}</o>") } else { body };
    let sort = if random.bool() { "<n:sort select='@id' order='descending'/>" } else { "" };
    let call = match random.u8(..3) {
        0 => format!("<n:for-each select='*/*'>{sort}{body}</n:for-each>"),
        1 => format!(
            "<n:if test='1'><n:variable name='outer' select='*/*[5]/c'/>
             <n:for-each select='*/*'>{sort}{body}<n:if test='f'><n:copy-of select='$outer'/></n:if></n:for-each></n:if>"
        ),
        _ => format!("<n:apply-templates select='*/*' mode='{mode}'>{sort}</n:apply-templates>"),
    };
    (call, format!("<n:template match='record' mode='{mode}'>{body}</n:template>"))
}

#[test]
fn freeing_each_turns_nodes_changes_no_result() {
    let mut freed = 0;
    for seed in 0..400 {
        let random = &mut Rng::with_seed(seed);
        let [(first, one), (second, other)] = ["one", "other"].map(|mode| random_loop(random, mode));
        // The string makes the first loop build its whole tree at once.
        let templates = format!(
            "{DECLARATIONS}{one}{other}<n:template match='/'><n:variable name='first'>{first}</n:variable>
             <r><n:value-of select='$first'/><n:copy-of select='$first'/>{second}</r></n:template>"
        );
        let ((result, nodes), (expected, all_nodes)) =
            (run(&templates, 9, ALWAYS), run(&templates, 9, NEVER));
        assert_eq!(result, expected, "{templates}");
        freed += usize::from(nodes < all_nodes);
    }
    assert!(freed > 200, "{freed}");
}

#[test]
fn only_the_records_themselves_and_their_cards_stay_in_memory() {
    let templates = "
        <n:variable name='cards'><n:for-each select='*/*'><card><n:value-of select='a'/></card></n:for-each></n:variable>
        <n:template match='/'><n:value-of select='$cards'/><n:apply-templates select='*/*'/></n:template>
        <n:template match='record'><n:variable name='v'><n:copy-of select='*'/></n:variable><n:copy-of select='$v'/></n:template>";
    let [few, many] = [100, 200].map(|records| run(templates, records, ALWAYS).1);
    assert_eq!(many - few, 100 * ["record", "its id", "its card"].len());
}

#[test]
fn a_turn_that_searches_the_whole_input_keeps_it_for_the_next() {
    let templates = "<n:template match='/'><n:for-each select='*/*'>
        <n:if test='position() > 5'><n:value-of select='count(../*/a)'/></n:if></n:for-each></n:template>";
    assert_eq!(run(templates, 300, ALWAYS), run(templates, 300, NEVER));
}
