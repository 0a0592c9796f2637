//! The frame of the .bbl: its header, and each section with its lists.

use super::entry::EntryWriter;
use super::lines::Lines;
use crate::backend::biblatex::context::Context;
use crate::backend::biblatex::control::{DataList, Section, is_true};
use crate::backend::biblatex::entry::Entries;
use crate::backend::biblatex::labels::{Labels, Work};
use crate::backend::biblatex::output::{self, append};
use crate::backend::biblatex::sort::{Collators, sorted};
use crate::backend::biblatex::text::{compose, decompose};
use crate::backend::biblatex::version::Version;
use crate::diagnostic::Diagnostic;
use crate::limits::Limit;

/// Makes a file that is read without biblatex end with one clear error.
const GUARD: &str = r"%
% polybib wrote this file for the biblatex package, and writes it anew on every run.
%
\expandafter\ifx\csname ver@biblatex.sty\endcsname\relax
  \errmessage{This bibliography needs the biblatex package}%
  \expandafter\endinput
\fi

";

#[derive(Default)]
pub(crate) struct BblWriter {
    /// The sections so far, in the output's encoding.
    pub(crate) out: Vec<u8>,
    collators: Collators,
}

/// What comes before the sections. biblatex checks the first two lines.
pub(in crate::backend::biblatex) fn write_header(preambles: &[String], context: &mut Context) -> Vec<u8> {
    let version = context.control.version;
    let mut text = format!(
        "% $ biblatex auxiliary file $\n% $ biblatex bbl format version {} $\n{GUARD}",
        version.bbl_format()
    );
    if !preambles.is_empty() {
        // Only biber 2.17 took the preambles for text.
        let decoded = |text: &String| {
            if version == Version::V3_8 { context.decoder().decode(text) } else { decompose(text) }
                .into_owned()
        };
        let code = preambles
            .iter()
            .map(|it| decoded(it).trim_matches(' ').to_owned())
            .collect::<Vec<_>>()
            .join("%\n");
        let spelt = output::speller_for(&compose(&code), context).map(|speller| speller.spell(&code));
        text.extend(["\\preamble{%\n", &compose(&spelt.unwrap_or(code)), "%\n}\n\n"]);
    }
    let mut out = Vec::new();
    append(&text, &mut out, context);
    out
}

impl BblWriter {
    pub(in crate::backend::biblatex) fn add_section(
        &mut self,
        section: &Section,
        entries: &Entries,
        context: &mut Context,
    ) -> Result<(), Diagnostic> {
        let control = context.control;
        let works = Work::all(entries, section, control);
        if context.classic
            && works.iter().all(|work| control.model.written_type(&work.entry.entry_type).is_none())
        {
            return Ok(());
        }
        append(&format!("\n\\refsection{{{}}}\n", section.number), &mut self.out, context);
        // biblatex takes the last list for the default one.
        let mut lists: Vec<&DataList> = section.lists.iter().collect();
        lists.sort_by_key(|list| {
            (
                list.kind == "entry" && list.templates.sorting == control.sorting_template(),
                &list.templates.sorting,
            )
        });
        for list in lists {
            self.add_list(list, &works, section, entries, context)?;
        }
        let aliases =
            entries.aliases.iter().map(|(alias, key)| format!("  \\keyalias{{{alias}}}{{{key}}}\n"));
        let missing = entries.missing.iter().map(|key| format!("  \\missing{{{key}}}\n"));
        append(&(aliases.chain(missing).collect::<String>() + "\\endrefsection\n"), &mut self.out, context);
        Ok(())
    }

    fn add_list(
        &mut self,
        list: &DataList,
        works: &[Work],
        section: &Section,
        entries: &Entries,
        context: &mut Context,
    ) -> Result<(), Diagnostic> {
        let control = context.control;
        let labels = Labels::new(works, entries.name_lists, &list.templates, control)?;
        let sorted = sorted(&labels, list, section, &entries.part_widths, control, &mut self.collators)?;
        if sorted.is_empty() {
            return Ok(());
        }
        let order: Vec<usize> = sorted.iter().map(|it| it.work).collect();
        let mut positions = Vec::new();
        if control.options.global("sortsets").is_some_and(is_true) {
            positions.resize(entries.ids().end, None);
            order
                .iter()
                .enumerate()
                .for_each(|(position, &work)| positions[entries.listed()[work]] = Some(position));
        }
        let counters = labels.counters(&order)?;
        let mut writer = EntryWriter {
            lines: Lines { text: String::new(), classic: context.classic, speller: None },
            hasher: labels.hasher(),
            labels: &labels,
            counters: &counters,
            positions: &positions,
            list,
            section,
            entries,
            control,
        };
        append(&format!("  \\datalist[{}]{{{}}}\n", list.kind, list.name), &mut self.out, context);
        for work in &sorted {
            writer.write(work)?;
            writer.lines.speller = output::speller_for(&writer.lines.text, context);
            if writer.lines.speller.is_some() {
                writer.lines.text.clear();
                writer.write(work)?;
                writer.lines.speller = None;
            }
            self.add_entry(&writer.lines.text, context)?;
            writer.lines.text.clear();
        }
        append("  \\enddatalist\n", &mut self.out, context);
        Ok(())
    }

    fn add_entry(&mut self, text: &str, context: &mut Context) -> Result<(), Diagnostic> {
        // biber tidies its own lists of options so, and takes commas from the database along.
        match context.classic && text.contains(",}}") {
            true => append(&text.replace(",}}", "}}"), &mut self.out, context),
            false => append(text, &mut self.out, context),
        }
        let limits = context.control.limits;
        if self.out.len() > limits.get(Limit::ResultSize) {
            return Err(limits.refusal(Limit::ResultSize, "the .bbl is too large"));
        }
        Ok(())
    }
}
