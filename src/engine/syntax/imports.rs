//! Follows `import` and `include`, and ranks what they bring.

use std::path::PathBuf;
use std::rc::Rc;

use super::attributes::language_named;
use super::read::read;
use super::{Child, Element};
use crate::diagnostic::{Code, Diagnostic, Report};
use crate::engine::host::{Host, Origin, ReadLater};
use crate::engine::tree::is_space;
use crate::lang::Language;
use crate::limits::{Limit, Limits, with_stack};

/// A top-level element with its rank.
#[derive(Clone)]
pub(crate) struct Declaration {
    pub(crate) element: Rc<Element>,
    /// Its import precedence. The higher one wins.
    pub(crate) precedence: u32,
    /// What its module imports has a precedence from this up to its own.
    pub(crate) lowest_import: u32,
    /// Its position in the style. Among equal precedences, the later one wins.
    pub(crate) position: u32,
    /// The language of the `include` that brought it.
    pub(crate) language: Option<Language>,
}

/// A module of one language's templates, which is read only if a run reaches that language.
pub(crate) struct Deferred {
    origin: Origin,
    read: ReadLater,
    pub(crate) language: Language,
    /// The `include` itself.
    rank: Declaration,
}

/// All that a style's files declare, in order of rising precedence.
pub(crate) struct Modules {
    pub(crate) root: Rc<Element>,
    pub(crate) declarations: Vec<Declaration>,
    pub(crate) deferred: Vec<Deferred>,
    pub(crate) files: Vec<PathBuf>,
}

/// A top-level element of a module, or of one that it includes, before it is given its rank.
struct Member {
    element: Rc<Element>,
    /// The language that its file was included for.
    language: Option<Language>,
    /// For an `include` whose file is left for later.
    unread: Option<(Origin, ReadLater)>,
}

struct Loader<'a> {
    host: &'a dyn Host,
    limits: &'a Limits,
    report: &'a mut Report,
    defers: bool,
    /// The files being read, outermost first.
    trail: Vec<Origin>,
    precedence: u32,
    /// Of all modules read. Each of a few files may import the next twice, and so ask for millions.
    bytes: usize,
    modules: Modules,
}

impl Modules {
    /// `defers` lets the host leave the modules of single languages unread.
    pub(crate) fn load(
        origin: Origin,
        host: &dyn Host,
        limits: &Limits,
        defers: bool,
        report: &mut Report,
    ) -> Result<Self, Diagnostic> {
        let root = read(origin.clone(), host.read(&origin, report)?, limits, report)?;
        let files = origin.path().map(PathBuf::from).into_iter().collect();
        let modules =
            Modules { root: Rc::clone(&root), declarations: Vec::new(), deferred: Vec::new(), files };
        let mut loader =
            Loader { host, limits, report, defers, trail: vec![origin], precedence: 0, bytes: 0, modules };
        loader.module(&root);
        Ok(loader.modules)
    }
}

impl Deferred {
    pub(crate) fn load(self, limits: &Limits) -> Result<Vec<Declaration>, Diagnostic> {
        let root = read(self.origin, (self.read)()?, limits, &mut Report::default())?;
        Ok(root
            .elements()
            .map(|element| Declaration { element: Rc::clone(element), ..self.rank.clone() })
            .collect())
    }
}

impl Loader<'_> {
    fn module(&mut self, root: &Rc<Element>) {
        let (lowest_import, mut content) = (self.precedence, Vec::new());
        self.gather(root, None, &mut content);
        for (position, Member { element, language, unread }) in (0..).zip(content) {
            let rank =
                Declaration { element, precedence: self.precedence, lowest_import, position, language };
            match unread.zip(language) {
                Some(((origin, read), language)) => {
                    self.modules.deferred.push(Deferred { origin, read, language, rank })
                }
                None => self.modules.declarations.push(rank),
            }
        }
        self.precedence += 1;
    }

    fn gather(&mut self, root: &Rc<Element>, language: Option<Language>, content: &mut Vec<Member>) {
        if !self.is_module(root) {
            // A literal result element as a whole style is its own one template.
            return content.extend(root.control("version").map(|_| Member {
                element: Rc::clone(root),
                language,
                unread: None,
            }));
        }
        for child in root.children.iter() {
            let outcome = match child {
                Child::Element(element) if element.is("import") || element.is("include") => self
                    .follow(element, language, content)
                    .map_err(|fault| fault.or_at(|| element.place_of("href"))),
                Child::Element(element)
                    if language.is_some() && element.instruction().is_some_and(|name| name != "template") =>
                {
                    Err(structure("a module that is included for a language may hold only templates")
                        .at(element.place()))
                }
                Child::Element(element) if element.instruction().is_some() => {
                    content.push(Member { element: Rc::clone(element), language, unread: None });
                    Ok(())
                }
                Child::Element(element) if element.name.uri().is_empty() && !element.setting.is_forwards => {
                    Err(structure(format!("`{}` cannot stand outside a template", element.name))
                        .at(element.place()))
                }
                Child::Text(text) if !text.chars().all(is_space) => {
                    Err(structure(format!("the text `{}` stands outside any template", text.trim()))
                        .at(root.place()))
                }
                _ => Ok(()),
            };
            self.report.extend(outcome.err());
        }
    }

    fn is_module(&mut self, root: &Element) -> bool {
        let is_module = matches!(root.instruction(), Some("stylesheet" | "transform" | "bst"));
        if !is_module && (root.instruction().is_some() || root.control("version").is_none()) {
            let hint = format!(
                "a style's root is `nbst:bst`, with xmlns:nbst=\"{}\", or `xsl:stylesheet`",
                super::NBST_NAMESPACE
            );
            self.report.push(
                structure(format!("`{}` is not the root of a style", root.name))
                    .with_hint(hint)
                    .at(root.place()),
            );
        }
        is_module
    }

    fn follow(
        &mut self,
        link: &Rc<Element>,
        language: Option<Language>,
        content: &mut Vec<Member>,
    ) -> Result<(), Diagnostic> {
        let href = link
            .get("href")
            .ok_or_else(|| structure(format!("`{}` needs the attribute `href`", link.name)))?;
        let origin = self.host.find_import(href.trim(), link.origin())?;
        let own = link.get("language").map(|name| language_named(name)).transpose();
        let language = own.map_err(|fault| fault.at(link.place_of("language")))?.or(language);
        if link.is("import") && language.is_some() {
            return Err(structure("only an `include` can have a language"));
        }
        if self.defers
            && language.is_some()
            && let Some(read) = self.host.read_later(&origin)
        {
            self.modules.files.extend(origin.path().map(PathBuf::from));
            content.push(Member { element: Rc::clone(link), language, unread: Some((origin, read)) });
            return Ok(());
        }
        self.admit(&origin)?;
        let text = self.host.read(&origin, self.report)?;
        let root = read(origin.clone(), text, self.limits, self.report)?;
        self.bytes += root.setting.file.text.source.bytes().len().max(4096);
        self.modules.files.extend(origin.path().map(PathBuf::from));
        self.trail.push(origin);
        with_stack(|| {
            if link.is("import") { self.module(&root) } else { self.gather(&root, language, content) }
        });
        self.trail.pop();
        Ok(())
    }

    fn admit(&self, origin: &Origin) -> Result<(), Diagnostic> {
        if let Some(start) = self.trail.iter().position(|earlier| earlier.is_same_file(origin)) {
            let cycle: Vec<String> = self.trail[start..].iter().chain([origin]).map(Origin::name).collect();
            return Err(Diagnostic::error(
                Code::NbstImportCycle,
                format!("these files import each other in a cycle: {}", cycle.join(" -> ")),
            ));
        }
        if self.bytes > self.limits.get(Limit::Expansion) {
            return Err(self.limits.refusal(Limit::Expansion, "the imports add up to too much"));
        }
        Ok(())
    }
}

fn structure(message: impl Into<String>) -> Diagnostic {
    Diagnostic::error(Code::NbstStructure, message)
}
