//! `nbst explain --code`: the rule table and the bytecode.

use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::fmt::Write;

use crate::engine::program::{NameOf, Op, Program, Rank, Template};
use crate::engine::syntax::Element;
use crate::engine::tree::NodeKind;
use crate::engine::vm::Env;
use crate::engine::xpath::Test;
use crate::lang::Language;
use crate::workbench::outline::{Alternative, alternatives, label, mode_in_words, on_one_line, templates};

/// Lists the rules and the bytecode. Given a `language`, it lists only those in force in that language.
pub(super) fn listing(program: &Program<Env>, language: Option<Language>) -> String {
    let rank = |template: &Template<Env>, priority| {
        Rank::of(template, priority, language.or(template.language).unwrap_or(Language::ENGLISH))
    };
    let mut table: BTreeMap<(String, String), Vec<(Rank, Alternative)>> = BTreeMap::new();
    for rule in alternatives(program) {
        if let Some(rank) = rank(rule.template(), rule.rule.priority) {
            table.entry((filed_under(&rule), mode_in_words(rule.rule.mode))).or_default().push((rank, rule));
        }
    }
    let mut text =
        "Rules by element and mode, the strongest first. Those for any name compete in each list.\n"
            .to_owned();
    for ((element, mode), mut rules) in table {
        let _ = writeln!(text, "\n{element}, in {mode}");
        rules.sort_by(|a, b| b.0.partial_cmp(&a.0).unwrap_or(Ordering::Equal));
        for (Rank { precedence, priority, .. }, rule) in rules {
            let (location, label) = (rule.element().location(), rule.label());
            let _ = writeln!(text, "  precedence {precedence}  priority {priority:<5} {location}  {label}");
        }
    }
    text += "\nBytecode: address, line, instruction\n";
    for template in templates(program).filter(|template| rank(template, 0.0).is_some()) {
        write_code(template, &mut text);
    }
    text
}

fn filed_under(rule: &Alternative) -> String {
    match rule.rule.pattern.test {
        Test::Named(NodeKind::Attribute, name) => format!("@{name}"),
        Test::Named(_, name) => name.to_string(),
        Test::Kind(NodeKind::Root) => "/".to_owned(),
        _ => "(any name)".to_owned(),
    }
}

fn write_code(template: &Template<Env>, text: &mut String) {
    let procedure = &*template.procedure;
    let location = template.declaration.element.location();
    let _ = writeln!(text, "\n{location}  {}  slots: {}", label(template), procedure.slots);
    for (address, (op, source)) in procedure.body.ops.iter().zip(&procedure.body.sources).enumerate() {
        let line = format!("  {address:>3} {:>5}  {}", source.place().line, instruction(op, source));
        let _ = writeln!(text, "{}", line.trim_end());
    }
}

/// Shows one instruction. A compiled expression cannot be printed, so its source text stands in for it.
fn instruction(op: &Op<Env>, source: &Element) -> String {
    let typed = |names: &[&str]| {
        let attributes =
            names.iter().filter_map(|name| Some(format!("{name}=\"{}\"", on_one_line(source.get(name)?))));
        attributes.collect::<Vec<_>>().join(" ")
    };
    let (mnemonic, operands) = match op {
        Op::Text { text, .. } => ("text", format!("{:?}", &**text)),
        Op::ValueOf { .. } => ("value-of", typed(&["select", "value", "count"])),
        Op::Element { end, .. } if source.instruction().is_none() => {
            ("element", format!("{} until {end}", source.name))
        }
        Op::Element { end, .. } => ("element", format!("{} until {end}", typed(&["name"]))),
        Op::EndElement => ("end-element", String::new()),
        Op::Copy { end } => ("copy", format!("until {end}")),
        Op::EndCopy => ("end-copy", String::new()),
        Op::CopyOf(_) => ("copy-of", typed(&["select"])),
        Op::CopyNodes(_) => ("copy-nodes", typed(&["select"])),
        Op::Attribute { name: NameOf::Constant(name), .. } => ("attribute", name.to_string()),
        Op::Attribute { .. } => ("attribute", typed(&["name"])),
        Op::CopyNamespaces => ("namespaces", String::new()),
        Op::EndAttributes => ("end-attributes", String::new()),
        Op::AttributeSet(name) => ("attribute-set", name.to_string()),
        Op::Comment(_) => ("comment", String::new()),
        Op::ProcessingInstruction { .. } => ("instruction", typed(&["name"])),
        Op::Jump(to) => ("jump", format!("to {to}")),
        Op::JumpUnless { to, .. } => ("jump-unless", format!("{} to {to}", typed(&["test"]))),
        Op::Call { .. } => ("call", typed(&["name", "use-language"])),
        Op::Apply { .. } => ("apply", typed(&["select", "mode", "use-language"])),
        Op::ApplyImports => ("apply-imports", String::new()),
        Op::ForEach { end, .. } => {
            ("for-each", format!("{} until {end}", typed(&["select", "use-language"])))
        }
        Op::Message(_) => ("message", typed(&["code", "terminate"])),
        Op::Fail(fault) => ("fail", fault.message().to_owned()),
        Op::Probe => ("probe", String::new()),
        Op::Return => ("return", String::new()),
    };
    format!("{mnemonic:<15}{operands}")
}
