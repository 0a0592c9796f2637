//! Compiling styles, and setting them to work.

use std::path::Path;
use std::rc::Rc;

use super::{Files, Tree};
use crate::diagnostic::{Diagnostic, Report};
use crate::engine::xml::XmlReader;
use crate::engine::{Input, LanguageMode, Origin, Pipeline, Settings, Step, language_named};
use crate::lang::Language;
use crate::limits::Limits;

/// A compiled nbst style, XSLT 1.0 stylesheet or streaming transducer. It can be applied any number of times.
#[derive(Clone)]
pub struct Style(Step);

impl Style {
    /// Compiles a `.nbst`, `.xsl` or `.sxt` file; or NAME.nbst on the search path; or a bundled style such as `mlplain`.
    ///
    /// # Errors
    /// Every fault in the style, each with its place.
    pub fn load(name: impl AsRef<Path>) -> Result<Style, Vec<Diagnostic>> {
        Style::compile(|files, report| files.named_step(name.as_ref(), report))
    }

    /// Compiles the text of an nbst style or an XSLT stylesheet. What it imports is found as by [`Style::load`].
    ///
    /// # Errors
    /// Every fault in the style, each with its place.
    pub fn parse(text: &str) -> Result<Style, Vec<Diagnostic>> {
        Style::compile(|files, report| files.step(Origin::Text(text.into()), report))
    }

    fn compile(load: impl FnOnce(&mut Files, &mut Report) -> Option<Step>) -> Result<Style, Vec<Diagnostic>> {
        let mut report = Report::default();
        load(&mut Files::new(Limits::default()), &mut report)
            .map(Style)
            .ok_or_else(|| report.messages().cloned().collect())
    }
}

/// One style or a chain of them, with what they are told from outside.
///
/// ```
/// use polybib::{Style, Transform};
///
/// let style = Style::parse(
///     r#"<nbst:bst version="1.3" xmlns:nbst="http://lifc.univ-fcomte.fr/~hufflen/mlbibtex">
///          <nbst:template match="month" language="french">août</nbst:template>
///          <nbst:template match="month">August</nbst:template>
///          <nbst:template match="year"><nbst:value-of select="call('roman', .)"/></nbst:template>
///        </nbst:bst>"#,
/// )
/// .unwrap();
/// let result = Transform::new(&style)
///     .language("fr-CA")?
///     .function("roman", |year| if year == ["1984"] { Ok("MCMLXXXIV".into()) } else { Err("too hard".into()) })
///     .apply_to_xml("<date><month/> <year>1984</year></date>");
/// assert_eq!(result.root().text()?, "août MCMLXXXIV");
/// # Ok::<(), polybib::Diagnostic>(())
/// ```
#[derive(Clone)]
pub struct Transform {
    steps: Vec<Step>,
    settings: Settings,
}

impl Transform {
    /// In English, in the mode [`LanguageMode::Document`].
    pub fn new(style: &Style) -> Self {
        Transform {
            steps: vec![style.0.clone()],
            settings: Settings::new(Language::ENGLISH, LanguageMode::Document, Limits::default()),
        }
    }

    /// Adds a stage, which reads the result of the one before.
    #[must_use]
    pub fn then(mut self, style: &Style) -> Self {
        self.steps.push(style.0.clone());
        self
    }

    /// Sets the document's language, by a babel name or a BCP 47 tag.
    ///
    /// # Errors
    /// If no language is called so.
    pub fn language(mut self, name: &str) -> Result<Self, Diagnostic> {
        self.settings.language = language_named(name)?;
        Ok(self)
    }

    /// Sets `$language-mode`.
    #[must_use]
    pub fn language_mode(mut self, mode: LanguageMode) -> Self {
        self.settings.mode = mode;
        self
    }

    /// Gives a top-level parameter a string, in every stage that has it.
    #[must_use]
    pub fn parameter(mut self, name: &str, value: &str) -> Self {
        self.settings.parameters.push((name.to_owned(), value.to_owned()));
        self
    }

    /// Registers what `call(name, …)` reaches. It gets the strings of the other arguments, and an `Err` ends
    /// the run. Evaluation is lazy, so it should not count on the order or the number of its calls.
    #[must_use]
    pub fn function(
        mut self,
        name: &str,
        function: impl Fn(&[&str]) -> Result<String, String> + 'static,
    ) -> Self {
        self.settings.functions.push((name.to_owned(), Rc::new(function)));
        self
    }

    /// Builds each stage's whole result before the next one reads it. A finite result stays the same.
    #[must_use]
    pub fn eager(mut self) -> Self {
        self.settings.is_eager = true;
        self
    }

    /// The result for an XML document.
    pub fn apply_to_xml(&self, xml: &str) -> Tree {
        let text = std::io::Cursor::new(xml.to_owned());
        let reader = XmlReader::new("input.xml", Box::new(text), "", self.settings.limits);
        self.apply(Input::Xml(Box::new(reader), None), Report::default())
    }

    /// The result for a `.bib` file, all of whose entries it takes, or else for an XML file.
    ///
    /// # Errors
    /// If the file cannot be read, or a database passes a limit. A broken entry is only among the
    /// [messages](Tree::take_messages).
    pub fn apply_to_file(&self, path: impl AsRef<Path>) -> Result<Tree, Diagnostic> {
        let mut report = Report::default();
        let input = Files::new(self.settings.limits).input(path.as_ref(), &mut report)?;
        Ok(self.apply(input, report))
    }

    fn apply(&self, input: Input, report: Report) -> Tree {
        Tree::new(Pipeline::new(&self.steps, input, self.settings.clone()), report)
    }
}
