//! biber's own options. The control file, biber.conf and the command line set them, each overriding the one before.

use std::path::PathBuf;

use super::switches::Switch;
use super::text::CharacterSet;
use crate::diagnostic::{Code, Diagnostic};
use crate::source::encoding::Encoding;

#[derive(Clone)]
pub(crate) struct Settings {
    pub(crate) files: FileSettings,
    pub(super) syntax: Syntax,
    pub(super) sorting: SortSettings,
    pub(super) layout: Layout,
    pub(crate) input_encoding: Encoding,
    pub(super) output_encoding: Encoding,
    /// Which commands become characters.
    pub(super) decoded_set: CharacterSet,
    /// Which characters become commands, where the output asks for that.
    pub(super) spelt_set: CharacterSet,
    pub(super) spells_all: bool,
    pub(crate) min_crossrefs: usize,
    pub(super) min_xrefs: usize,
    /// Whether `A.B.` is read as `A. B.`.
    pub(super) separates_initials: bool,
    pub(super) defines_months: bool,
    /// The length to convert ISBNs to: 10 or 13.
    pub(super) isbn_length: Option<usize>,
    pub(super) hyphenates_isbn: bool,
    pub(super) validates: bool,
    /// Whether what the validation finds are errors rather than warnings.
    pub(super) fails_on_data_model: bool,
    /// Whether tool mode starts from biblatex's standard data model.
    pub(super) has_standard_model: bool,
}

/// Which files are read and written, and how much is said.
#[derive(Clone, Default)]
pub(crate) struct FileSettings {
    pub(crate) is_tool_mode: bool,
    /// Whether the result is a .bib file rather than a .bbl.
    pub(crate) writes_database: bool,
    pub(crate) config: Option<PathBuf>,
    pub(crate) skips_config: bool,
    pub(crate) input_folder: Option<PathBuf>,
    pub(crate) output_folder: Option<PathBuf>,
    pub(crate) output: Option<PathBuf>,
    pub(crate) log: Option<PathBuf>,
    pub(crate) skips_log: bool,
    /// Whether data sources are patterns unless the control file says otherwise.
    pub(crate) globs: bool,
}

/// The words and signs that have a meaning inside values.
#[derive(Clone)]
pub(super) struct Syntax {
    pub(super) between_names: String,
    pub(super) between_items: String,
    pub(super) others: String,
    /// What follows a key in a name or a reference to xdata: the `=` of `family=Berg`.
    pub(super) after_key: String,
    pub(super) has_keyed_names: bool,
    pub(super) xdata: String,
    pub(super) within_xdata: String,
    /// What makes a field's name that of an annotation: the `+an` of `author+an:role`.
    pub(super) annotation: String,
    pub(super) before_annotation_name: String,
    /// The pattern between keywords, keys and options, if it is not a comma.
    pub(super) between_values: Option<String>,
}

#[derive(Clone)]
pub(super) struct SortSettings {
    /// It overrides the locales of the templates.
    pub(super) locale: Option<String>,
    pub(super) heeds_case: bool,
    pub(super) has_upper_first: bool,
    /// How many of the collation's levels count: 1 for letters, 2 for accents, 3 or more for case.
    pub(super) levels: u8,
    pub(super) ignores_punctuation: bool,
}

/// How a .bib file is written.
#[derive(Clone)]
pub(super) struct Layout {
    pub(super) case: NameCase,
    pub(super) indent: String,
    pub(super) aligns: bool,
    /// The fields that come first. `names`, `lists` and `dates` stand for all of their kind.
    pub(super) order: Vec<String>,
    /// Names of fields and types, each with the name to write for it.
    pub(super) renamed: Vec<(String, String)>,
    pub(super) has_legacy_dates: bool,
    pub(super) has_keyed_names: bool,
    pub(super) after_key: String,
    pub(super) between_names: String,
    pub(super) between_items: String,
    pub(super) strings: StringsWritten,
    pub(super) keeps_comments: bool,
    pub(super) resolves_crossrefs: bool,
    pub(super) resolves_xdata: bool,
    pub(super) resolves_sets: bool,
}

#[derive(Clone, Copy)]
pub(super) enum NameCase {
    Upper,
    Lower,
    Title,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum StringsWritten {
    None,
    Used,
    All,
}

impl Default for Settings {
    fn default() -> Self {
        Settings {
            files: FileSettings::default(),
            syntax: Syntax {
                between_names: "and".into(),
                between_items: "and".into(),
                others: "others".into(),
                after_key: "=".into(),
                has_keyed_names: true,
                xdata: "xdata".into(),
                within_xdata: "-".into(),
                annotation: "+an".into(),
                before_annotation_name: ":".into(),
                between_values: None,
            },
            sorting: SortSettings {
                locale: None,
                heeds_case: true,
                has_upper_first: true,
                levels: 4,
                ignores_punctuation: false,
            },
            layout: Layout {
                case: NameCase::Upper,
                indent: "  ".into(),
                aligns: false,
                order: words("options,abstract,names,lists,dates").collect(),
                renamed: Vec::new(),
                has_legacy_dates: false,
                has_keyed_names: false,
                after_key: "=".into(),
                between_names: "and".into(),
                between_items: "and".into(),
                strings: StringsWritten::Used,
                keeps_comments: true,
                resolves_crossrefs: false,
                resolves_xdata: false,
                resolves_sets: false,
            },
            input_encoding: Encoding::UTF_8,
            output_encoding: Encoding::UTF_8,
            decoded_set: CharacterSet::Base,
            spelt_set: CharacterSet::Base,
            spells_all: false,
            min_crossrefs: 2,
            min_xrefs: 2,
            separates_initials: false,
            defines_months: true,
            isbn_length: None,
            hyphenates_isbn: false,
            validates: false,
            fails_on_data_model: false,
            has_standard_model: true,
        }
    }
}

impl FileSettings {
    /// What the command line alone says.
    pub(crate) fn of_switches(switches: &[Switch]) -> Result<Self, Diagnostic> {
        if switches.is_empty() {
            return Ok(FileSettings::default());
        }
        let mut settings = Settings::default();
        switches.iter().try_for_each(|switch| settings.apply(switch))?;
        Ok(settings.files)
    }
}

impl Settings {
    /// The error says what is wrong with the value. It has no place yet.
    pub(crate) fn apply(&mut self, switch: &Switch) -> Result<(), Diagnostic> {
        let Switch { name, value } = switch;
        let is_xml =
            matches!(*name, "input-format" | "output-format") && !matches!(&**value, "bibtex" | "bbl");
        if is_xml {
            let message = format!(
                "polybib reads .bib files, and writes .bbl and .bib files; it has no format `{value}`"
            );
            return Err(Diagnostic::fatal(Code::BcfUnsupported, message).with_hint("use biber for this job"));
        }
        let outcome = match name.strip_prefix("output-") {
            Some(name) => self.set_output(name, value),
            None => self.set(name, value),
        };
        outcome.ok_or_else(|| {
            Diagnostic::fatal(Code::BcfOption, format!("the option {name} cannot be `{value}`"))
        })
    }

    /// `None` if the value makes no sense.
    fn set(&mut self, name: &str, value: &str) -> Option<()> {
        let (files, syntax) = (&mut self.files, &mut self.syntax);
        let word = || Some(value.to_owned()).filter(|word| !word.is_empty());
        match name {
            "tool" if boolean(value)? => (files.is_tool_mode, files.writes_database) = (true, true),
            "configfile" => files.config = Some(value.into()),
            "noconf" => files.skips_config = boolean(value)?,
            "input-directory" => files.input_folder = Some(value.into()),
            "logfile" => files.log = Some(value.into()),
            "nolog" => files.skips_log = boolean(value)?,
            "glob-datasources" => files.globs = boolean(value)?,

            "namesep" => syntax.between_names = word()?,
            "listsep" => syntax.between_items = word()?,
            "others-string" => syntax.others = word()?,
            "xnamesep" => syntax.after_key = word()?,
            "noxname" => syntax.has_keyed_names = !boolean(value)?,
            "xdatamarker" => syntax.xdata = word()?,
            "xdatasep" => syntax.within_xdata = word()?,
            "annotation-marker" => syntax.annotation = word()?,
            "named-annotation-marker" => syntax.before_annotation_name = word()?,
            "xsvsep" => syntax.between_values = Some(word()?),

            "sortlocale" => self.sorting.locale = word(),
            "sortcase" => self.sorting.heeds_case = boolean(value)?,
            "sortupper" => self.sorting.has_upper_first = boolean(value)?,
            "collate-options" => self.set_collation(value)?,

            "input-encoding" => self.input_encoding = encoding(value)?,
            "decodecharsset" => self.decoded_set = character_set(value)?,
            "mincrossrefs" => self.min_crossrefs = value.parse().ok()?,
            "minxrefs" => self.min_xrefs = value.parse().ok()?,
            "fixinits" => self.separates_initials = boolean(value)?,
            "nostdmacros" => self.defines_months = !boolean(value)?,
            "isbn10" if boolean(value)? => self.isbn_length = Some(10),
            "isbn13" if boolean(value)? => self.isbn_length = Some(13),
            "isbn-normalise" => self.hyphenates_isbn = boolean(value)?,
            "validate-datamodel" => self.validates = boolean(value)?,
            "dieondatamodel" => self.fails_on_data_model = boolean(value)?,
            "no-default-datamodel" => self.has_standard_model = !boolean(value)?,
            "strip-comments" => self.layout.keeps_comments = !boolean(value)?,
            _ => {}
        }
        Some(())
    }

    /// As `set`, for the options whose names begin with `output-`.
    fn set_output(&mut self, name: &str, value: &str) -> Option<()> {
        const WIDEST_INDENT: usize = 100;
        let layout = &mut self.layout;
        match name {
            "directory" => self.files.output_folder = Some(value.into()),
            "file" => self.files.output = Some(value.into()),
            "format" => self.files.writes_database = value == "bibtex" || self.files.is_tool_mode,
            "encoding" => self.output_encoding = encoding(value)?,
            "safechars" => self.spells_all = boolean(value)?,
            "safecharsset" => self.spelt_set = character_set(value)?,

            "align" => layout.aligns = boolean(value)?,
            "fieldcase" => {
                let cases =
                    [("upper", NameCase::Upper), ("lower", NameCase::Lower), ("title", NameCase::Title)];
                layout.case = cases.into_iter().find(|case| case.0 == value)?.1;
            }
            "indent" => {
                let (count, unit) = value.strip_suffix('t').map_or((value, " "), |count| (count, "\t"));
                layout.indent = unit.repeat(count.parse().ok().filter(|&count| count <= WIDEST_INDENT)?);
            }
            "field-order" => layout.order = words(value).collect(),
            "field-replace" => {
                let pair =
                    |word: String| word.split_once(':').map(|(old, new)| (old.to_owned(), new.to_owned()));
                layout.renamed = words(value).map(pair).collect::<Option<_>>()?;
            }
            "legacy-dates" => layout.has_legacy_dates = boolean(value)?,
            "xname" => layout.has_keyed_names = boolean(value)?,
            "xnamesep" => layout.after_key = value.into(),
            "namesep" => layout.between_names = value.into(),
            "listsep" => layout.between_items = value.into(),
            "all-macrodefs" if boolean(value)? => layout.strings = StringsWritten::All,
            "no-macrodefs" if boolean(value)? => layout.strings = StringsWritten::None,
            "resolve-crossrefs" => layout.resolves_crossrefs = boolean(value)?,
            "resolve-xdata" => layout.resolves_xdata = boolean(value)?,
            "resolve-sets" => layout.resolves_sets = boolean(value)?,
            "resolve" if boolean(value)? => {
                (layout.resolves_crossrefs, layout.resolves_xdata, layout.resolves_sets) = (true, true, true);
            }
            _ => {}
        }
        Some(())
    }

    /// Reads `level=2`, and the older form `level => 2, variable => 'shifted'`.
    fn set_collation(&mut self, options: &str) -> Option<()> {
        for option in words(options) {
            let (key, value) = option.split_once('=')?;
            let value = value.trim_matches(['>', ' ', '\'', '"']);
            match key.trim() {
                "level" => self.sorting.levels = value.parse().ok()?,
                "variable" | "alternate" => self.sorting.ignores_punctuation = value != "non-ignorable",
                "upper_before_lower" => self.sorting.has_upper_first = boolean(value)?,
                "locale" => self.sorting.locale = Some(value.to_owned()),
                _ => {}
            }
        }
        Some(())
    }
}

fn words(list: &str) -> impl Iterator<Item = String> {
    list.split(',').map(|word| word.trim().to_lowercase()).filter(|word| !word.is_empty())
}

fn boolean(value: &str) -> Option<bool> {
    match &*value.to_ascii_lowercase() {
        "1" | "true" => Some(true),
        "0" | "false" => Some(false),
        _ => None,
    }
}

/// The encoding that biber or `inputenc` calls `name`.
pub(super) fn encoding(name: &str) -> Option<Encoding> {
    Encoding::of_inputenc(name).or_else(|| Encoding::find(name.strip_prefix("x-").unwrap_or(name)))
}

fn character_set(name: &str) -> Option<CharacterSet> {
    let sets = [("null", CharacterSet::None), ("base", CharacterSet::Base), ("full", CharacterSet::Full)];
    sets.into_iter().find(|set| set.0 == name).map(|set| set.1)
}
