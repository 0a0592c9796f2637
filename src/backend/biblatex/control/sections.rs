//! The document's reference sections: their data sources, citations and lists.

use std::collections::BTreeMap;
use std::ops::Range;

use ahash::AHashMap;

use super::xml::{choice, comma_list, flag, number};
use crate::backend::biblatex::settings;
use crate::backend::biblatex::text::{compose, decompose};
use crate::backend::biblatex::version::Version;
use crate::diagnostic::{Code, Diagnostic, Place};
use crate::engine::xml::{XmlElement, XmlFile};
use crate::source::encoding::Encoding;

#[derive(Clone, Default)]
pub(crate) struct Section {
    pub(crate) number: usize,
    pub(crate) sources: Vec<DataSource>,
    /// The keys that are cited or are dynamic sets, each once, in the order of first use.
    pub(in crate::backend::biblatex) keys: Vec<String>,
    pub(in crate::backend::biblatex) citations: AHashMap<String, Citation>,
    /// The citation of `*`, if there is one.
    pub(in crate::backend::biblatex) everything: Option<Citation>,
    /// The members of each `\defbibentryset`.
    pub(in crate::backend::biblatex) sets: BTreeMap<String, Vec<String>>,
    /// How often each key is cited, if the document counts.
    pub(in crate::backend::biblatex) counts: AHashMap<String, usize>,
    pub(in crate::backend::biblatex) lists: Vec<DataList>,
}

/// An `\addbibresource`.
#[derive(Clone)]
pub(crate) struct DataSource {
    pub(crate) name: String,
    pub(crate) encoding: Option<Encoding>,
    /// Whether the name is a pattern. `None` leaves it to `--glob-datasources`.
    pub(crate) is_glob: Option<bool>,
    pub(crate) place: Option<Place>,
}

#[derive(Clone, Default)]
pub(crate) struct Citation {
    /// Whether it is only by `\nocite`.
    pub(crate) is_nocite: bool,
    /// The number of its first citation command, from 1.
    pub(crate) order: Option<usize>,
    /// Its position within that command.
    pub(crate) inner_order: Option<usize>,
    /// Where it is in the control file.
    pub(crate) span: Range<usize>,
}

/// The names of the templates that a reference context uses.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct TemplateNames {
    pub(crate) sorting: String,
    pub(crate) name_key: String,
    pub(crate) unique_name: String,
    pub(crate) alpha_name: String,
    pub(crate) name_hash: String,
}

/// One order and choice of a section's entries: a reference context, or a list such as that of shorthands.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct DataList {
    pub(crate) name: String,
    /// `entry` or `list`.
    pub(crate) kind: String,
    pub(crate) templates: TemplateNames,
    pub(crate) label_prefix: String,
    /// An entry is in the list if it passes one filter of each group.
    pub(crate) filters: Vec<Vec<Filter>>,
}

#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Filter {
    /// `type`, `subtype`, `keyword` or `field`.
    pub(crate) subject: String,
    pub(crate) is_negated: bool,
    pub(crate) value: String,
}

impl DataList {
    /// The list that every section has, sorted by the document's own template.
    pub(in crate::backend::biblatex) fn standard(sorting: &str, version: Version) -> Self {
        let global = || "global".to_owned();
        let hash_template = if version >= Version::V3_11 { "/global" } else { "" };
        DataList {
            name: format!("{sorting}/global//global/global{hash_template}"),
            kind: "entry".to_owned(),
            templates: TemplateNames {
                sorting: sorting.to_owned(),
                name_key: global(),
                unique_name: global(),
                alpha_name: global(),
                name_hash: global(),
            },
            label_prefix: String::new(),
            filters: Vec::new(),
        }
    }

    fn read(element: &XmlElement) -> Self {
        let attribute = |name, default: &str| element.attribute(name).unwrap_or(default).to_owned();
        let filter = |filter: &XmlElement| {
            let subject = filter.attribute("type").unwrap_or_default();
            Filter {
                subject: subject.trim_start_matches("not").to_owned(),
                is_negated: subject.starts_with("not"),
                value: decompose(&filter.text).into_owned(),
            }
        };
        let group = |child: &XmlElement| match child.name {
            "filteror" => child.all("filter").map(filter).collect(),
            _ => vec![filter(child)],
        };
        DataList {
            name: attribute("name", ""),
            kind: attribute("type", "entry"),
            templates: TemplateNames {
                sorting: attribute("sortingtemplatename", ""),
                name_key: attribute("sortingnamekeytemplatename", "global"),
                unique_name: attribute("uniquenametemplatename", "global"),
                alpha_name: attribute("labelalphanametemplatename", "global"),
                name_hash: attribute("namehashtemplatename", "global"),
            },
            label_prefix: attribute("labelprefix", ""),
            filters: element.children.iter().map(group).collect(),
        }
    }
}

impl Section {
    pub(crate) fn cites_anything(&self) -> bool {
        self.everything.is_some() || !self.keys.is_empty()
    }

    /// How often a key is cited, if the document counts and it is.
    pub(in crate::backend::biblatex) fn count_of(&self, key: &str) -> Option<usize> {
        self.counts.get(key).copied().filter(|&count| count > 0)
    }

    /// A section that has all the entries of `sources`.
    pub(super) fn whole(sources: Vec<DataSource>) -> Self {
        Section { sources, everything: Some(Citation::default()), ..Section::default() }
    }

    /// Adds the sources and citations of `other`.
    pub(super) fn absorb(&mut self, other: Section) {
        other.sources.into_iter().for_each(|source| self.add_source(source));
        self.keys.extend(
            other
                .keys
                .into_iter()
                .filter(|key| other.citations.contains_key(key) && !self.citations.contains_key(key)),
        );
        for (key, citation) in other.citations {
            self.citations.entry(key).or_insert(citation);
        }
        self.everything = self.everything.take().or(other.everything);
    }

    fn add_source(&mut self, source: DataSource) {
        if self.sources.iter().all(|other| other.name != source.name) {
            self.sources.push(source);
        }
    }

    fn add_list(&mut self, list: DataList) {
        if !self
            .lists
            .iter()
            .any(|it| it.name == list.name && it.kind == list.kind && it.templates == list.templates)
        {
            self.lists.push(list);
        }
    }

    fn add_citation(&mut self, element: &XmlElement, version: Version) {
        let key = compose(&element.text).into_owned();
        let citation = Citation {
            is_nocite: flag(element, "nocite"),
            order: number(element, "order"),
            inner_order: number(element, "intorder"),
            span: element.span.clone(),
        };
        let earlier = if key == "*" { self.everything.as_mut() } else { self.citations.get_mut(&key) };
        if let Some(earlier) = earlier {
            earlier.is_nocite &= citation.is_nocite;
        } else if key == "*" {
            self.everything = Some(citation);
        } else if element.attribute("type") == Some("set") {
            let members = comma_list(element.attribute("members").unwrap_or_default());
            if self.sets.insert(key.clone(), members.map(|it| compose(it).into_owned()).collect()).is_none() {
                self.keys.push(key);
            }
        } else if !self.sets.contains_key(&key) {
            self.keys.push(key.clone());
            self.citations.insert(key, citation);
        } else if version >= Version::V3_11 {
            // Earlier versions of biber take no notice of where a dynamic set is cited.
            self.citations.insert(key, citation);
        }
    }
}

/// The sections of a control file, in the order of their numbers. `sorting` names the document's own template.
pub(super) fn read(file: &XmlFile, version: Version, sorting: &str) -> Result<Vec<Section>, Diagnostic> {
    let mut sections = BTreeMap::new();
    for element in &file.root.children {
        let attribute = if element.name == "section" { "number" } else { "section" };
        let Some(number) = number(element, attribute) else { continue };
        let section = sections.entry(number).or_insert_with(|| Section { number, ..Section::default() });
        match element.name {
            "bibdata" => {
                for source in element.all("datasource") {
                    section.add_source(data_source(source, file)?);
                }
            }
            "section" => {
                element.all("citekey").for_each(|citation| section.add_citation(citation, version));
                let count = |it: &XmlElement| {
                    Some((compose(&it.text).into_owned(), super::xml::number(it, "count")?))
                };
                section.counts.extend(element.all("citekeycount").filter_map(count));
            }
            "datalist" => section.add_list(DataList::read(element)),
            _ => {}
        }
    }
    sections.values_mut().for_each(|section| section.add_list(DataList::standard(sorting, version)));
    Ok(sections.into_values().collect())
}

fn data_source(element: &XmlElement, file: &XmlFile) -> Result<DataSource, Diagnostic> {
    let (name, place) = (element.text.clone(), file.place(element));
    let refusal = |message: String, hint| {
        Err(Diagnostic::fatal(Code::BcfUnsupported, message).with_hint(hint).at(place.clone()))
    };
    if ["http://", "https://", "ftp://", "ftps://"].iter().any(|scheme| name.starts_with(scheme)) {
        let hint = "download the file, and give its name to \\addbibresource";
        return refusal(format!("`{name}` is on the network, which polybib does not use"), hint);
    }
    if let Some(format) = element.attribute("datatype").filter(|&format| format != "bibtex") {
        let hint = "convert it to a .bib file with `biber --tool`";
        return refusal(format!("`{name}` is in the format {format}, which polybib does not read"), hint);
    }
    let encoding = element.attribute("encoding").and_then(settings::encoding);
    Ok(DataSource { name, encoding, is_glob: choice(element, "glob"), place: Some(place) })
}
