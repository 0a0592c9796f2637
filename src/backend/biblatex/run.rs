//! A whole job: every section, from the databases to the finished text.

use ahash::AHashMap;

use super::bbl::{BblWriter, write_header};
use super::context::Context;
use super::control::{Control, Section};
use super::entry::{Entries, Entry, Reading};
use super::gather::gather;
use super::labels::{Labels, Work};
use super::library::{DatabaseFiles, Library};
use super::sort::{Collators, sorted};
use super::{relations, tool, validate};
use crate::bib::{BibIndex, IndexedEntry};
use crate::diagnostic::{Code, Diagnostic, Report, Seen};
use crate::field::MONTH_MACROS;
use crate::lang::Language;

const MONTH_NUMBERS: [&str; 12] = ["1", "2", "3", "4", "5", "6", "7", "8", "9", "10", "11", "12"];

pub(crate) struct BiblatexOptions<'a> {
    /// Whether biber's faults are kept.
    pub(crate) classic: bool,
    /// Gives the document's language. It is called only if a field has language groups.
    pub(crate) language: &'a dyn Fn() -> Language,
    /// Whether a database of the entries that were used is wanted too.
    pub(crate) extracts: bool,
    /// Whether the process ends after this job, so that freeing memory would only cost time.
    pub(crate) ends_process: bool,
}

/// The .bbl, or in tool mode the .bib file, and the extract. Messages go to `report`; the error ended the run.
pub(crate) fn run(
    control: &Control,
    files: &DatabaseFiles,
    options: &BiblatexOptions,
    report: &mut Report,
) -> Result<(Vec<u8>, Vec<u8>), Diagnostic> {
    let months: Vec<_> =
        MONTH_MACROS.into_iter().zip(MONTH_NUMBERS).filter(|_| control.settings.defines_months).collect();
    let mut scanning = Report::default();
    let index = BibIndex::build(&files.sources, &months, control.limits, &mut scanning)?;
    let mut job = Job {
        library: Library::new(&index, files),
        used: Vec::new(),
        context: Context {
            control,
            index: &index,
            classic: options.classic,
            language: options.language,
            report: Report::default(),
            said: Seen::default(),
        },
    };
    let text =
        if control.settings.files.writes_database { job.database() } else { job.bbl(options.ends_process) };
    scanning.for_each_message(|message| {
        if message.file().is_none_or(|file| job.library.has_opened(file)) {
            report.push(message.clone());
        }
    });
    report.append(job.context.report);
    Ok((text?, if options.extracts { index.extract(&job.used) } else { Vec::new() }))
}

struct Job<'a> {
    library: Library<'a>,
    /// The entries that have been taken from the databases.
    used: Vec<IndexedEntry<'a>>,
    context: Context<'a>,
}

impl Job<'_> {
    /// The entries of a section, with their relations resolved.
    fn entries(&mut self, section: &Section) -> Result<Entries, Diagnostic> {
        let mut entries =
            gather(section, Reading::Typed, &mut self.library, &mut self.used, &mut self.context)?;
        relations::resolve_all(&mut entries, section, &mut self.context);
        if self.context.control.settings.validates {
            validate::validate(&mut entries, &mut self.context)?;
        }
        Ok(entries)
    }

    fn bbl(&mut self, ends_process: bool) -> Result<Vec<u8>, Diagnostic> {
        let mut sections =
            self.context.control.sections.iter().filter(|section| section.cites_anything()).peekable();
        let mut texts = Vec::new();
        let mut writer = BblWriter::default();
        while let Some(section) = sections.next() {
            let (start, entries) = (writer.out.len(), self.entries(section)?);
            writer.add_section(section, &entries, &mut self.context)?;
            texts.push((section.number.to_string(), start..writer.out.len()));
            if ends_process && sections.peek().is_none() {
                std::mem::forget(entries);
            }
        }
        if texts.is_empty() {
            self.context.report.push(Diagnostic::warning(Code::BcfNoCitations, "the document cites nothing"));
        }
        let mut out = writer.out;
        // biber writes section 10 before section 2.
        if !texts.is_sorted_by_key(|(number, _)| number) {
            texts.sort_by(|one, other| one.0.cmp(&other.0));
            out = texts.into_iter().map(|(_, range)| &out[range]).collect::<Vec<_>>().concat();
        }
        out.splice(..0, write_header(&self.library.preambles(), &mut self.context));
        out.extend_from_slice(b"\\endinput\n\n");
        Ok(out)
    }

    fn database(&mut self) -> Result<Vec<u8>, Diagnostic> {
        let control = self.context.control;
        let (section, list) = (&control.sections[0], &control.sections[0].lists[0]);
        let typed = self.entries(section)?;
        let works = Work::all(&typed, section, control);
        let labels = Labels::new(&works, typed.name_lists, &list.templates, control)?;
        let order = sorted(&labels, list, section, &typed.part_widths, control, &mut Collators::default())?;
        let positions: AHashMap<&str, usize> =
            order.iter().map(|it| &*works[it.work].entry.key).zip(0..).collect();

        // The first reading has reported every fault.
        let said = std::mem::take(&mut self.context.report);
        let mut entries =
            gather(section, Reading::AsText, &mut self.library, &mut Vec::new(), &mut self.context)?;
        relations::resolve_for_database(&mut entries, &mut self.context);
        self.context.report = said;

        let is_from_file = |entry: &&Entry| !section.sets.contains_key(&entry.key);
        let mut written: Vec<&Entry> =
            entries.listed().iter().map(|&id| &entries[id]).filter(is_from_file).collect();
        if control.sorting.templates.contains_key(control.sorting_template()) {
            written.sort_by_key(|entry| positions.get(&*entry.key).copied().unwrap_or(usize::MAX));
        }
        tool::write_database(&written, &self.library.preambles(), &mut self.context)
    }
}
