//! Transducers, loaded from short texts and run over short documents.

mod exercises;
mod faults;
mod features;

use std::rc::Rc;

use super::{Run, Transducer};
use crate::diagnostic::Diagnostic;
use crate::engine::xml::tests::{Trace, brief, reader, trace};
use crate::limits::Limits;
use crate::source::Source;

/// Copies whatever no other rule takes, in the modes `down` and `up`.
const IDENTITY: &str = r#"
<s:rule match="*" mode="down" pos="not-leaf"><s:copy><s:down mode="down"/></s:copy></s:rule>
<s:rule match="node()" mode="down" pos="leaf"><s:copy/><s:self mode="up-next"/></s:rule>
<s:rule match="*" mode="up"><s:close/><s:self mode="up-next"/></s:rule>
<s:rule match="node()" mode="up-next" pos="not-last"><s:right mode="down"/></s:rule>
<s:rule match="node()" mode="up-next" pos="last"><s:up mode="up"/></s:rule>"#;

/// `rules` start on the first line; `attributes` are the root's.
fn load_with(attributes: &str, rules: &str) -> Result<Transducer, Vec<Diagnostic>> {
    let text = format!("<s:sxt xmlns:s='{}' {attributes}>{rules}</s:sxt>", super::file::NAMESPACE);
    Transducer::load(&Source::new("t.sxt", text), Limits::default())
}

fn start(rules: &str) -> Run {
    Run::new(Rc::new(load_with("start-mode='down'", rules).unwrap()))
}

fn result(mut run: Run, document: &str) -> Result<String, Diagnostic> {
    let (mut reader, mut result) = (reader(document), Trace::default());
    while run.read(&mut reader, &mut result)? {}
    Ok(result.0)
}

#[track_caller]
fn assert_gives(run: Run, document: &str, expected: &str) {
    assert_eq!(result(run, document), trace(reader(expected)));
}
