//! XPath, XSLT and nbst. Expected values are those of the W3C Recommendations and of Hufflen's paper.

#[cfg(target_os = "linux")]
mod capped;
mod faults;
mod fields;
mod files;
mod languages;
mod lazy;
mod limits;
mod properties;
mod reference;
mod termination;
mod xpath;
mod xslt;

use polybib::{Diagnostic, Style, Transform};

use crate::common::{Folder, Outcome};

/// A stylesheet whose declarations start on line 2.
pub fn xsl(declarations: &str) -> String {
    format!(
        "<xsl:stylesheet version='1.0' xmlns:xsl='http://www.w3.org/1999/XSL/Transform'><xsl:output omit-xml-declaration='yes'/>\n{declarations}</xsl:stylesheet>"
    )
}

/// A style that writes text, whose declarations start on line 2.
pub fn nbst(declarations: &str) -> String {
    format!(
        "<nbst:bst version='1.3' xmlns:nbst='http://lifc.univ-fcomte.fr/~hufflen/mlbibtex'><nbst:output method='text'/>\n{declarations}</nbst:bst>"
    )
}

#[track_caller]
fn compiled(style: &str) -> Style {
    Style::parse(style).unwrap_or_else(|faults| panic!("{faults:#?}"))
}

fn written(transform: &Transform, input: &str) -> Result<String, Diagnostic> {
    let mut bytes = Vec::new();
    transform.apply_to_xml(input).write_to(&mut bytes)?;
    Ok(String::from_utf8(bytes).unwrap().trim_end().to_owned())
}

/// The result, which must be the same whether it is streamed, built whole, or built node by node for a second stage.
#[track_caller]
fn transformed(declarations: &str, input: &str) -> String {
    let transform = Transform::new(&compiled(&xsl(declarations)));
    let copy = compiled(&xsl(
        "<xsl:template match='@*|node()'><xsl:copy><xsl:apply-templates select='@*|node()'/></xsl:copy></xsl:template>",
    ));
    let streamed = written(&transform, input).unwrap();
    assert_eq!(written(&transform.clone().eager(), input).unwrap(), streamed, "eager");
    assert_eq!(written(&transform.then(&copy), input).unwrap(), streamed, "lazy");
    streamed
}

/// `nbst run` on in.xml, with a stage 1.xsl, 2.xsl, … for each of `stages`.
fn run(stages: &[&str], input: &str, flags: &[&str]) -> Outcome {
    let folder = Folder::new();
    folder.write("in.xml", input);
    let mut command = folder.command(crate::common::NBST);
    command.args(["run", "in.xml"]).args(flags);
    for (number, declarations) in (1..).zip(stages) {
        folder.write(&format!("{number}.xsl"), xsl(declarations));
        command.args(["-s", &format!("{number}.xsl")]);
    }
    Outcome::of(&mut command)
}

#[track_caller]
fn assert_fails(outcome: &Outcome, words: &[&str]) {
    assert_eq!(outcome.status, 2, "{outcome:?}");
    for word in words {
        assert!(outcome.stderr.contains(word), "no `{word}` in {}", outcome.stderr);
    }
}
