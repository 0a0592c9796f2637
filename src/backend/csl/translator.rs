//! Gives the nbst host the text of CSL styles and of their locales.

use std::cell::RefCell;
use std::ffi::OsString;
use std::path::Path;
use std::rc::Rc;

use ahash::AHashMap;

use super::compile::{DEFAULT_LOCALE, compile, compile_dependent};
use super::data::Inventory;
use super::find::{locale_files, styles_named};
use super::locale::{BundledLanguage, LOCALE_SCHEME, Locales};
use super::style::{Style, parent_link, parse};
use super::writer::NbstWriter;
use crate::diagnostic::{Code, Diagnostic, Report};
use crate::engine::Stylesheet;
use crate::engine::host::{Origin, ReadLater, SourceMap, StyleText};
use crate::engine::syntax::Element;
use crate::engine::xml::XmlElement;
use crate::lang::Language;
use crate::limits::Limits;
use crate::source::paths::has_extension;
use crate::source::{Inputs, Source};

pub(crate) fn is_style(path: &Path) -> bool {
    has_extension(path, "csl")
}

/// Whether `style` is a CSL style, or imports one.
pub(crate) fn is_compiled(style: &Stylesheet) -> bool {
    style.files.iter().any(|file| is_style(file))
}

/// Whether `origin` stands for the terms of a compiled style in one language.
pub(crate) fn is_locale(origin: &Origin) -> bool {
    matches!(origin, Origin::Text(text) if text.starts_with(LOCALE_SCHEME))
}

/// The language that a CSL style asks for, or one that imports it.
pub(crate) fn default_language(style: &Stylesheet) -> Option<Language> {
    let is_it =
        |it: &&Rc<Element>| it.is("variable") && it.get("name").is_some_and(|name| &**name == DEFAULT_LOCALE);
    Language::find(style.declarations.iter().rfind(is_it)?.get("select")?.trim().trim_matches('\''))
}

pub(crate) struct Translator<'a> {
    inputs: &'a Inputs<'a>,
    pub(crate) limits: Limits,
    /// The entries that the styles are to be compiled for. Only set if no nbst style imports them.
    pub(crate) inventory: Option<&'a Inventory<'a>>,
    bundled: BundledLanguage,
    /// Those of each style that has been compiled, by the style's name in messages.
    locales: RefCell<AHashMap<String, Rc<Locales>>>,
    /// Those names by the styles' paths. A style includes some sixty locales, and its name is slow to work out.
    names: RefCell<AHashMap<OsString, String>>,
}

impl<'a> Translator<'a> {
    pub(crate) fn new(inputs: &'a Inputs<'a>, bundled: BundledLanguage) -> Self {
        Translator {
            inputs,
            limits: Limits::default(),
            inventory: None,
            bundled,
            locales: RefCell::default(),
            names: RefCell::default(),
        }
    }

    /// What `href` names in `importer`, if it is a CSL style or a compiled style's locale.
    pub(crate) fn find_import(&self, href: &str, importer: &Origin) -> Option<Origin> {
        if href.starts_with(LOCALE_SCHEME) {
            // A locale has no file of its own, so its origin is a text that names it.
            let names = self.names.borrow();
            return Some(Origin::Text([href, " ", names.get(importer.path()?.as_os_str())?].concat().into()));
        }
        let name = Some(Path::new(href)).filter(|name| is_style(name))?;
        let folder = importer.path().and_then(Path::parent).unwrap_or(Path::new(""));
        // CSL's own collection keeps the dependent styles in a folder below their parents.
        let above = folder.ends_with("dependent").then(|| folder.with_file_name(name));
        let near = std::iter::once(folder.join(name)).chain(above).filter(|path| path.is_file());
        let mut itself = None;
        for file in near.chain(styles_named(name, self.inputs)).map(Origin::File) {
            if !file.is_same_file(importer) {
                return Some(file);
            }
            itself = Some(file);
        }
        itself
    }

    /// A way to make the module, if `origin` is a locale.
    pub(crate) fn read_later(&self, origin: &Origin) -> Option<ReadLater> {
        let read = self.locale_reader(origin)?;
        Some(Box::new(move || Ok(read().unwrap_or_else(|fault| stopping_module(&fault)))))
    }

    fn locale_reader(&self, origin: &Origin) -> Option<ReadLater> {
        let Origin::Text(text) = origin else { return None };
        let (tag, style) = text.strip_prefix(LOCALE_SCHEME)?.split_once(' ')?;
        let (locales, tag) = (Rc::clone(self.locales.borrow().get(style)?), tag.to_owned());
        Some(Box::new(move || locales.module(&tag)))
    }

    /// The text of any file, in nbst or XSLT.
    pub(crate) fn read(&self, origin: &Origin, report: &mut Report) -> Result<StyleText, Diagnostic> {
        if let Some(read) = self.locale_reader(origin) {
            return read();
        }
        let text = StyleText::read(origin, report)?;
        if !origin.path().is_some_and(is_style) {
            return Ok(text);
        }
        let (nbst, marks) = self.translate(origin, &text.source, report)?.finish();
        let mut source_map = SourceMap::new(text.source);
        marks.into_iter().for_each(|(start, original)| source_map.mark(start, original));
        Ok(StyleText {
            source: Source::new(origin.name(), nbst),
            source_map: Some(source_map),
            is_trusted: true,
        })
    }

    fn translate(
        &self,
        origin: &Origin,
        source: &Source,
        report: &mut Report,
    ) -> Result<NbstWriter, Diagnostic> {
        let name = origin.name();
        let file = parse(source, self.limits)?;
        if file.root.name != "style" {
            let message = format!("`{}` is not the root of a CSL style", file.root.name);
            let fault = Diagnostic::error(Code::CslStructure, message).at(file.place(&file.root));
            return Err(fault.with_hint("if this is a saved web page, download the style itself"));
        }
        if let Some(link) = parent_link(&file.root) {
            let parent = self.parent(link, origin).map_err(|fault| fault.at(file.place(link)))?;
            return Ok(compile_dependent(&name, &file.root, link, &parent));
        }
        let style = Style::read(&file, self.limits, report)?;
        let files = locale_files(origin.path(), self.inputs);
        let mut locales = Locales::new(&name, &file.root, files, self.bundled, self.limits);
        let writer = compile(&name, &style, self.inventory, &mut locales);
        self.names.borrow_mut().extend(origin.path().map(|path| (path.into(), name.clone())));
        self.locales.borrow_mut().insert(name, Rc::new(locales));
        Ok(writer)
    }

    /// The name of the file that `link` stands for. Its address is only a name, and is never fetched.
    fn parent(&self, link: &XmlElement, dependent: &Origin) -> Result<String, Diagnostic> {
        let address = link.attribute("href").unwrap_or_default().trim().trim_end_matches('/');
        let name = format!("{}.csl", address.rsplit('/').next().unwrap_or_default().trim_end_matches(".csl"));
        if self.find_import(&name, dependent).is_some() {
            return Ok(name);
        }
        Err(Diagnostic::error(Code::CslNoParent, format!("cannot find {name}, which this style depends on"))
            .with_hint(format!("download {address} and save it as {name} beside this style")))
    }
}

/// Stands for a locale that cannot be read. The engine takes no faults from a module that it reads late, so this one
/// stops the run at the line of the `fault`, from a template that every entry calls.
fn stopping_module(fault: &Diagnostic) -> StyleText {
    let mut out = NbstWriter::new("The locale cannot be read.");
    out.open("nbst:template", &[("name", "locale.quotes")]);
    out.open("nbst:message", &[("terminate", "yes")]);
    out.only_text(&format!("a locale file is broken: {}", fault.message()));
    out.close();
    out.close();
    let name = fault.file().unwrap_or_default();
    let original = std::fs::read(name).unwrap_or_default();
    let lines = original.split_inclusive(|&byte| byte == b'\n');
    let start = lines.take(fault.line().unwrap_or(1).saturating_sub(1)).map(<[u8]>::len).sum();
    let mut source_map = SourceMap::new(Source::new(name, original));
    source_map.mark(0, start..start + 1);
    StyleText { source: Source::new(name, out.finish().0), source_map: Some(source_map), is_trusted: true }
}
