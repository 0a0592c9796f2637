//! Everything that the engine learns about bibliographies: where styles are found, the bibliographic functions,
//! and which entry and field a node belongs to.

use std::path::Path;
use std::rc::Rc;

use super::bundled::Bundled;
use super::entry_tree::EntryTree;
use super::functions::FUNCTIONS;
use crate::backend::csl::{BundledLanguage, Inventory, Translator};
use crate::diagnostic::{Code, Diagnostic, Place, Report};
use crate::engine::host::{Extensions, Host, HostDocument, Origin, ReadLater, StyleText, local_path};
use crate::engine::tree::{Forest, Name, NodeId, Text};
use crate::lang::Language;
use crate::limits::Limits;
use crate::source::Inputs;
use crate::source::search::Wanted;

/// The depths in `/mlbiblio/book/title`, where the root has depth 0.
pub(crate) const ENTRY_DEPTH: u32 = 2;
pub(crate) const FIELD_DEPTH: u32 = 3;

static EXTENSIONS: Extensions =
    Extensions { functions: FUNCTIONS, language_owner: entry_or_above, complete_warning };

const BUNDLED_LANGUAGES: BundledLanguage = BundledLanguage {
    all: || {
        let names =
            Bundled::all().filter_map(|file| file.path.strip_prefix("languages/")?.strip_suffix(".nbst"));
        names.filter_map(Language::by_name).collect()
    },
    text: |language| Some(Bundled::find(&format!("languages/{}", language.name()))?.bytes),
};

/// Finds a style's files on a job's search path and among the bundled styles.
pub(crate) struct NbstHost<'a> {
    inputs: &'a Inputs<'a>,
    csl: Translator<'a>,
}

impl<'a> NbstHost<'a> {
    pub(crate) fn new(inputs: &'a Inputs<'a>) -> Self {
        NbstHost { inputs, csl: Translator::new(inputs, BUNDLED_LANGUAGES) }
    }

    /// Sets the limits on the CSL styles that it compiles.
    pub(crate) fn within(mut self, limits: Limits) -> Self {
        self.csl.limits = limits;
        self
    }

    /// Has a CSL style compiled only for these entries. It must be the main style.
    pub(crate) fn for_entries(mut self, inventory: Option<&'a Inventory<'a>>) -> Self {
        self.csl.inventory = inventory;
        self
    }

    /// What a command line means by `name`: that file, else NAME.nbst here or on the search path, else a bundled one.
    pub(crate) fn find_named(&self, name: &Path) -> Result<Origin, Diagnostic> {
        // A pipe counts as a file. A folder does not, because `nbst new` makes one with the name of its style.
        if name.exists() && !name.is_dir() {
            return Ok(Origin::File(name.to_owned()));
        }
        self.find_import(&name.to_string_lossy(), &Origin::Text(Rc::default()))
    }

    /// A file beside `importer`, else one on the search path, else a bundled one.
    fn search(&self, href: &str, importer: &Origin) -> Result<Option<Origin>, Diagnostic> {
        let beside = local_path(href, importer.path())?;
        let has_extension = Path::new(href).extension().is_some();
        let file_name = if has_extension { href.to_owned() } else { format!("{href}.nbst") };
        let near =
            [beside.clone(), beside.with_added_extension("nbst")].into_iter().filter(|path| path.is_file());
        let far = std::iter::once_with(|| self.inputs.find(Wanted::Style, Path::new(&file_name))).flatten();
        let bundled = Bundled::find(href).map(Bundled::origin);
        // A local mlplain.nbst that imports `mlplain` means the bundled one.
        let mut files = near.chain(far).map(Origin::File);
        let found = files.find(|file| bundled.is_none() || !file.is_same_file(importer)).or(bundled);
        let in_miktex = || self.inputs.search().find_in_miktex(Wanted::Style, &[Path::new(&file_name)]);
        Ok(found.or_else(|| in_miktex().map(Origin::File)))
    }
}

impl Host for NbstHost<'_> {
    fn extensions(&self) -> &'static Extensions {
        &EXTENSIONS
    }

    fn find_import(&self, href: &str, importer: &Origin) -> Result<Origin, Diagnostic> {
        let found = match importer {
            // No local file can replace a part of a bundled style.
            Origin::Embedded(file) => Bundled::find_relative(href, file.path).map(Bundled::origin),
            _ if let Some(path) = href.strip_prefix("bundled:") => Bundled::find(path).map(Bundled::origin),
            _ if let Some(csl) = self.csl.find_import(href, importer) => Some(csl),
            _ => self
                .search(href, importer)?
                .or_else(|| self.csl.find_import(&format!("{href}.csl"), importer)),
        };
        found.ok_or_else(|| {
            Diagnostic::error(Code::NbstUnreadable, format!("cannot find `{href}`"))
                .with_nearest(href.trim_end_matches(".nbst"), Bundled::style_names())
        })
    }

    fn read(&self, origin: &Origin, report: &mut Report) -> Result<StyleText, Diagnostic> {
        self.csl.read(origin, report)
    }

    fn read_later(&self, origin: &Origin) -> Option<ReadLater> {
        if !origin.is_embedded() {
            return self.csl.read_later(origin);
        }
        let origin = origin.clone();
        Some(Box::new(move || StyleText::read(&origin, &mut Report::default())))
    }
}

impl HostDocument for EntryTree {
    fn place_of(&self, forest: &mut Forest, node: NodeId) -> Option<Place> {
        let key = entry_key(forest, node)?;
        let field = ancestor_at(forest, node, FIELD_DEPTH).and_then(|field| forest.name(field));
        self.place(&key, field.map(Name::spelling).as_ref().map(|name| &*name.local))
    }

    fn report_messages(&self, report: &mut Report) {
        self.take_messages(report);
    }

    fn statistics(&self) -> String {
        let (entries, fields) = self.parsed();
        format!("entries parsed: {entries}, fields parsed: {fields}")
    }
}

fn ancestor_at(forest: &Forest, node: NodeId, depth: u32) -> Option<NodeId> {
    forest.ancestors_or_self(node).find(|&ancestor| forest.depth(ancestor) == depth)
}

/// The entry that holds `node`. In a tree that is not so deep, `node` itself.
fn entry_or_above(forest: &Forest, node: NodeId) -> Option<NodeId> {
    forest.ancestors_or_self(node).find(|&ancestor| forest.depth(ancestor) <= ENTRY_DEPTH)
}

/// The key of the entry that holds `node`.
pub(crate) fn entry_key(forest: &mut Forest, node: NodeId) -> Option<Text> {
    let entry = ancestor_at(forest, node, ENTRY_DEPTH)?;
    forest.attribute(entry, Name::new("id")).cloned()
}

/// Adds the entry's key, and the line that BibTeX would write to its log.
fn complete_warning(forest: &mut Forest, node: NodeId, warning: Diagnostic) -> Diagnostic {
    let line = format!("Warning--{}\n", warning.message());
    let warning = warning.with_log(line);
    match entry_key(forest, node) {
        Some(key) => warning.with_key(&*key),
        None => warning,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::syntax::{Child, Element};
    use crate::engine::{Detail, Stylesheet, asks_size};
    use crate::source::InputCache;

    /// All that the engine keeps of an element and of those below it.
    fn described(element: &Element) -> String {
        let Element { name, attributes, children, setting, .. } = element;
        let attributes = attributes.iter().map(|it| {
            let place = element.place_of(it.name.qualified());
            (it.name.uri(), it.name, &it.value, place.line, place.column)
        });
        let children = children.iter().map(|child| match child {
            Child::Element(child) => described(child),
            Child::Text(text) => format!("{text:?}"),
        });
        let setting = (&setting.bindings, &setting.excluded, setting.is_nbst, setting.is_forwards);
        let tag = (name.uri(), name, Vec::from_iter(attributes), setting, element.source_text().len());
        format!("{tag:?}[{}]", children.collect::<String>())
    }

    #[test]
    fn the_fast_reader_reads_each_bundled_file_as_the_checking_one_does() {
        let mut cache = InputCache::new(false);
        let inputs = cache.inputs(Path::new(""));
        for file in Bundled::all().filter(|file| !file.path.ends_with(".sxt")) {
            let [trusted, checked] =
                [file.origin(), Origin::Text(str::from_utf8(file.bytes).unwrap().into())]
                    .map(|origin| {
                        let (host, report) = (NbstHost::new(&inputs), &mut Report::default());
                        Stylesheet::load_despite_errors(
                            origin,
                            &host,
                            Limits::default(),
                            Detail::Needed,
                            report,
                        )
                    })
                    .map(|style| described(&style.unwrap().root));
            assert_eq!(trusted, checked, "{}", file.path);
        }
    }

    /// [`Host::read_later`] requires this.
    #[test]
    fn no_bundled_language_asks_the_size_of_its_callers_list() {
        let mut cache = InputCache::new(false);
        let (inputs, limits) = (cache.inputs(Path::new("")), Limits::default());
        for file in Bundled::all().filter(|file| file.path.starts_with("languages/")) {
            let (host, report) = (NbstHost::new(&inputs), &mut Report::default());
            let module =
                Stylesheet::load_despite_errors(file.origin(), &host, limits, Detail::Needed, report)
                    .unwrap();
            assert!(!asks_size(&module.root.children, false, &limits), "{}", file.path);
        }
    }
}
