//! Which style a name stands for, and loading it.

use std::path::{Path, PathBuf};

use crate::backend::nbst::{Bundled, NbstHost};
use crate::backend::{LoadedStyle, bst, csl};
use crate::diagnostic::{Code, Diagnostic, Report};
use crate::engine::{Detail, Origin, Stylesheet};
use crate::limits::Limits;
use crate::source::encoding::{FileKind, Hints};
use crate::source::paths::{completed, has_extension, shown};
use crate::source::search::{self, Wanted};
use crate::source::{InputCache, Inputs};

/// A misspelt name is compared with these and with the bundled styles.
const STANDARD_STYLES: [&str; 9] =
    ["plain", "unsrt", "abbrv", "alpha", "plainnat", "unsrtnat", "abbrvnat", "apalike", "ieeetr"];

/// A style that has been found.
#[derive(Clone, Debug)]
pub(crate) enum FoundStyle {
    Nbst(Origin),
    /// Its name in the log, and where it is.
    Bst(String, PathBuf),
}

impl FoundStyle {
    pub(super) const DEFAULT: &str = "mlplain";

    /// The style of `\bibstyle{name}`: NAME.nbst, else NAME.bst, else a bundled one, else NAME.csl.
    pub(super) fn find(name: &Path, inputs: &Inputs) -> Option<Self> {
        let compiled = |path: PathBuf| FoundStyle::Nbst(Origin::File(shown(&path).into()));
        if csl::is_style(name) && !inputs.is_classic() {
            let ask = || search::ask_kpsewhich(Wanted::Tex, &[name]);
            return csl::find_style(name, inputs).or_else(ask).map(compiled);
        }
        let may_be_nbst = !inputs.is_classic() && !has_extension(name, "bst");
        let nbst = may_be_nbst.then(|| completed(name, "nbst", false));
        let bst = (inputs.is_classic() || !has_extension(name, "nbst"))
            .then(|| completed(name, "bst", inputs.is_classic()));
        let files: Vec<PathBuf> = nbst.into_iter().chain(bst).collect();
        let style_in = |path: PathBuf| match may_be_nbst && has_extension(&path, "nbst") {
            true => compiled(path),
            // BibTeX's log has the ending twice where the document gives it.
            false => FoundStyle::Bst(format!("{}.bst", name.display()), path),
        };
        let bundled = || {
            Bundled::find(name.to_str().filter(|_| may_be_nbst)?).filter(|file| file.path.ends_with(".nbst"))
        };
        (files.iter().find_map(|file| inputs.find(Wanted::Style, file)).map(style_in))
            .or_else(|| bundled().map(|file| FoundStyle::Nbst(file.origin())))
            // kpathsea also accepts a style's file without the usual ending.
            .or_else(|| inputs.find(Wanted::Style, name).map(style_in))
            .or_else(|| search::ask_kpsewhich(Wanted::Style, &files).map(style_in))
            .or_else(|| {
                may_be_nbst.then(|| csl::find_style(&completed(name, "csl", false), inputs))?.map(compiled)
            })
    }

    /// The style that a command line names: a file, or else what `\bibstyle` would find.
    pub(crate) fn given(name: &Path, inputs: &Inputs) -> Result<Self, Diagnostic> {
        let text = name.to_string_lossy();
        let ending =
            name.extension().filter(|_| name.is_file()).map(|it| it.to_string_lossy().to_lowercase());
        match ending.as_deref() {
            Some("nbst" | "xsl" | "xslt" | "csl") if !inputs.is_classic() => {
                Ok(FoundStyle::Nbst(Origin::File(name.to_owned())))
            }
            Some("bst") => Ok(FoundStyle::Bst(text.into_owned(), name.to_owned())),
            _ => FoundStyle::find(name, inputs).ok_or_else(|| {
                let fault = Diagnostic::fatal(Code::StyleNotFound, format!("cannot find the style {text}"));
                fault.with_nearest(&text, FoundStyle::well_known())
            }),
        }
    }

    pub(super) fn well_known() -> Vec<&'static str> {
        Bundled::style_names().chain(STANDARD_STYLES).collect()
    }

    /// The style's name in the log.
    pub(super) fn name(&self) -> String {
        match self {
            FoundStyle::Nbst(Origin::File(path)) => {
                path.file_name().unwrap_or_default().to_string_lossy().into_owned()
            }
            FoundStyle::Nbst(Origin::Embedded(file)) => file.path.to_owned(),
            FoundStyle::Nbst(other) => other.name(),
            FoundStyle::Bst(name, _) => name.clone(),
        }
    }

    pub(super) fn is_bst(&self) -> bool {
        matches!(self, FoundStyle::Bst(..))
    }

    pub(super) fn is_csl(&self) -> bool {
        matches!(self, FoundStyle::Nbst(Origin::File(path)) if csl::is_style(path))
    }

    /// The files that the style is made of. A bundled style has none.
    pub(crate) fn files(name: &Path) -> Option<Vec<PathBuf>> {
        let mut cache = InputCache::new(false);
        let mut inputs = cache.inputs(Path::new(""));
        let style = FoundStyle::find(name, &inputs)?;
        // A style that does not compile still has a file to watch, and the run that needs it reports its faults.
        let _ = style.load(&mut inputs, Limits::default(), Detail::Needed, &mut Report::default());
        Some(inputs.paths())
    }

    /// The faults of an nbst style go to `report`; the error only says that there were some.
    pub(crate) fn load(
        &self,
        inputs: &mut Inputs,
        limits: Limits,
        detail: Detail,
        report: &mut Report,
    ) -> Result<LoadedStyle, Diagnostic> {
        self.load_for(None, inputs, limits, detail, report)
    }

    /// Only a CSL style may be given an `inventory`. It can then list no other entries.
    pub(super) fn load_for(
        &self,
        inventory: Option<&csl::Inventory<'_>>,
        inputs: &mut Inputs,
        limits: Limits,
        detail: Detail,
        report: &mut Report,
    ) -> Result<LoadedStyle, Diagnostic> {
        let origin = match self {
            FoundStyle::Nbst(origin) => origin,
            FoundStyle::Bst(name, path) => {
                let source = inputs.read(
                    name,
                    path,
                    Hints { kind: FileKind::Bst, forced: None, ..inputs.hints },
                    report,
                )?;
                return Ok(LoadedStyle::Bst(
                    source,
                    bst::Sizes::configured(|name| inputs.search().setting(name)),
                ));
            }
        };
        let host = NbstHost::new(inputs).within(limits).for_entries(inventory);
        let style = Stylesheet::load(origin.clone(), &host, limits, detail, report);
        let files = origin
            .path()
            .into_iter()
            .chain(style.iter().flat_map(|style| style.files.iter().map(PathBuf::as_path)));
        files.for_each(|path| inputs.note(path));
        let broken =
            || Diagnostic::fatal(Code::StyleBroken, format!("the style {} does not compile", self.name()));
        style.map(LoadedStyle::Nbst).ok_or_else(broken)
    }
}
