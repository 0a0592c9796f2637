//! One entry in the .bbl, in the order of biber's lines.

use smallvec::SmallVec;

use super::fields::FieldWriter;
use super::lines::Lines;
use super::names::NameWriter;
use crate::backend::biblatex::control::{Control, DataList, Section, UniquenessTests};
use crate::backend::biblatex::entry::{Entries, NameList};
use crate::backend::biblatex::labels::{Counters, Hash, LabelDate, Labels, NameHasher, Work};
use crate::backend::biblatex::sort::Sorted;
use crate::backend::biblatex::version::Version;
use crate::diagnostic::Diagnostic;

/// Writes the entries of one list.
pub(super) struct EntryWriter<'a> {
    pub(super) lines: Lines,
    pub(super) hasher: NameHasher<'a>,
    pub(super) labels: &'a Labels<'a>,
    pub(super) counters: &'a [Counters<'a>],
    /// For each entry, its position in the list. It is filled only if sets are sorted.
    pub(super) positions: &'a [Option<usize>],
    pub(super) list: &'a DataList,
    pub(super) section: &'a Section,
    pub(super) entries: &'a Entries,
    pub(super) control: &'a Control,
}

impl<'a> EntryWriter<'a> {
    /// Writes nothing for an entry of a type such as `xdata`.
    pub(super) fn write(&mut self, sorted: &Sorted) -> Result<(), Diagnostic> {
        let work = &self.labels.works[sorted.work];
        let Some(entry_type) = self.control.model.written_type(&work.entry.entry_type) else { return Ok(()) };
        let option = |(name, value): (&str, &str)| {
            if matches!(value, "" | "0") { name.to_owned() } else { [name, "=", value].concat() }
        };
        let options: Vec<_> = work.entry.options.written().map(option).collect();
        self.lines.push(["    \\entry{", &work.entry.key, "}{", entry_type, "}{"]);
        self.lines.prose(&options.join(","));
        if self.control.version >= Version::V3_11 {
            self.lines.push([
                "}{",
                &self.section.count_of(&work.entry.key).map(|count| count.to_string()).unwrap_or_default(),
            ]);
        }
        self.lines.push(["}\n"]);
        if work.entry.is_set() {
            self.write_set(work, sorted);
        } else {
            self.write_work(work, sorted)?;
        }
        self.lines.push(["    \\endentry\n"]);
        Ok(())
    }

    fn fields(&mut self, work: &Work<'a>) -> FieldWriter<'_> {
        FieldWriter {
            lines: &mut self.lines,
            entry: work.entry,
            entries: self.entries,
            control: self.control,
        }
    }

    /// A set has only what it is labelled and sorted by.
    fn write_set(&mut self, work: &Work<'a>, sorted: &Sorted) {
        let (known, version) = (&self.control.model.known, self.control.version);
        let mut members = work.entry.items(known.entryset).to_vec();
        members.sort_by_key(|key| self.entries.find(key).and_then(|id| self.positions.get(id)));
        self.lines.push(["      \\set{", &members.join(","), "}\n"]);
        self.write_alpha(sorted);
        self.lines.counter("extraalpha", self.counters[sorted.work].alpha);
        self.write_initial(sorted);
        self.write_prefix();
        for field in [known.label, known.annotation]
            .into_iter()
            .chain((version >= Version::V3_11).then_some(known.shorthand))
        {
            work.entry
                .filled(field)
                .into_iter()
                .for_each(|text| self.lines.field(&self.control.model[field].name, text));
        }
        if version >= Version::V3_10 {
            self.fields(work).write_keywords();
        }
    }

    fn write_work(&mut self, work: &'a Work<'a>, sorted: &Sorted) -> Result<(), Diagnostic> {
        let (entry, model) = (work.entry, &self.control.model);
        if entry.has(model.known.entryset) {
            self.lines.push(["      \\inset{", &entry.items(model.known.entryset).join(","), "}\n"]);
        }
        let name_lists = entry.name_lists().filter(|&(field, _)| model[field].is_written);
        let mut names = NameWriter {
            lines: &mut self.lines,
            hasher: &mut self.hasher,
            work,
            labels: self.labels,
            control: self.control,
        };
        name_lists.for_each(|(field, list)| names.write(field, list));
        self.fields(work).write_lists();

        self.write_hashes(work)?;
        self.write_labels(work, sorted);
        self.fields(work).write_values(work.is_nocited);
        Ok(())
    }

    fn write_hashes(&mut self, work: &Work) -> Result<(), Diagnostic> {
        let lists =
            work.entry.name_lists().map(|(field, list)| Ok((field, list, self.hasher.of_list(work, list)?)));
        let lists: SmallVec<[_; 2]> = lists.collect::<Result<_, Diagnostic>>()?;
        let of = |wanted: &NameList| lists.iter().find(|(_, list, _)| list.id == wanted.id).map(|it| it.2);
        let mut write = |field: &str, name: &str, hash: Option<Hash>| {
            hash.iter().for_each(|hash| {
                self.lines.push(["      \\strng{", field, name, "}{", hash.as_str(), "}\n"])
            });
        };
        let (label, full) = (work.label_name.and_then(|(_, list)| of(list)), work.full_name.and_then(of));
        write("", "namehash", label.map(|it| it.citation));
        write("", "fullhash", full.map(|it| it.full));
        write("", "fullhashraw", full.and_then(|it| it.raw));
        write("", "bibnamehash", label.map(|it| it.bibliography));
        for (field, _, hashes) in &lists {
            let spec = &self.control.model[*field];
            if spec.is_written {
                write(&spec.name, "bibnamehash", Some(hashes.bibliography));
                write(&spec.name, "namehash", Some(hashes.citation));
                write(&spec.name, "fullhash", Some(hashes.full));
                write(&spec.name, "fullhashraw", hashes.raw);
            }
        }
        Ok(())
    }

    fn write_labels(&mut self, work: &Work, sorted: &Sorted) {
        let (entry, model, counters) = (work.entry, &self.control.model, &self.counters[sorted.work]);
        self.lines.counter("extraname", counters.name);
        self.write_alpha(sorted);
        self.write_initial(sorted);
        self.lines.counter("extradate", counters.date);
        let date_source = work.label_date.map(|date| match date {
            LabelDate::Date(date) => &date.prefix,
            LabelDate::Field(field) => &model[field].name,
            LabelDate::String(name) => name,
        });
        self.write_sources([("extradatescope", counters.date_scope), ("labeldatesource", date_source)]);
        if entry.filled(model.known.shorthand).is_none() {
            self.write_prefix();
        }
        self.lines.counter("extratitle", counters.title);
        self.lines.counter("extratitleyear", counters.title_year);
        self.lines.counter("extraalpha", counters.alpha);
        self.lines.flag(["crossrefsource"], entry.is_crossref_source);
        self.lines.flag(["xrefsource"], entry.is_xref_source);
        UniquenessTests::NAMES
            .into_iter()
            .zip(counters.passes)
            .for_each(|(name, passes)| self.lines.flag([name], passes));
        self.lines.flag(["uniqueprimaryauthor"], counters.has_unique_primary_author);
        self.write_sources([
            ("labelnamesource", work.label_name.map(|(field, _)| &*model[field].name)),
            ("labeltitlesource", work.label_title.map(|field| &*model[field].name)),
            ("clonesourcekey", entry.copy_of.as_deref()),
        ]);
    }

    /// Writes the fields that have values. These are names of fields or keys, and stay as they are.
    fn write_sources<const N: usize>(&mut self, fields: [(&str, Option<&str>); N]) {
        for (name, value) in fields {
            value.into_iter().for_each(|value| self.lines.push(["      \\field{", name, "}{", value, "}\n"]));
        }
    }

    fn write_alpha(&mut self, sorted: &Sorted) {
        if let Some(label) = &self.labels.alpha[sorted.work] {
            self.lines.field("labelalpha", &label.printed);
        }
    }

    fn write_initial(&mut self, sorted: &Sorted) {
        if let Some(initial) = &sorted.initial {
            self.lines.field("sortinit", &initial.letter);
            self.lines.push([
                "      \\field{sortinithash}{",
                self.hasher.of_text(&initial.class).as_str(),
                "}\n",
            ]);
        }
    }

    fn write_prefix(&mut self) {
        if !self.list.label_prefix.is_empty() {
            self.lines.push(["      \\field{labelprefix}{", &self.list.label_prefix, "}\n"]);
        }
    }
}
