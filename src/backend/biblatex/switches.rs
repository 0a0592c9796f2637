//! The names of biber's options, and what each takes.

/// One of biber's options as it was given, under its own name.
#[derive(Clone, Debug)]
pub(crate) struct Switch {
    pub(crate) name: &'static str,
    /// `1` for an option that takes no value.
    pub(crate) value: String,
}

#[derive(Clone, Copy)]
pub(crate) struct SwitchKind {
    pub(crate) name: &'static str,
    pub(crate) takes_value: bool,
    /// Why the option changes nothing, if it does not.
    pub(crate) ignored_because: Option<&'static str>,
}

// In these lists, an option that takes a value ends with `=`.

const USED: &str = "
    annotation-marker= collate-options= configfile= decodecharsset= dieondatamodel fixinits glob-datasources
    input-directory= input-encoding= input-format= isbn10 isbn13 isbn-normalise listsep= logfile= mincrossrefs=
    minxrefs= named-annotation-marker= namesep= no-default-datamodel noconf nodieonerror nolog nostdmacros noxname
    onlylog others-string= output-align output-all-macrodefs output-directory= output-encoding= output-field-order=
    output-field-replace= output-fieldcase= output-file= output-format= output-indent= output-legacy-dates
    output-listsep= output-namesep= output-no-macrodefs output-resolve output-resolve-crossrefs output-resolve-sets
    output-resolve-xdata output-safechars output-safecharsset= output-xname output-xnamesep= quiet sortcase=
    sortlocale= sortupper= strip-comments tool tool-noremove-missing-dependants validate-datamodel xdatamarker=
    xdatasep= xnamesep= xsvsep=";

const IGNORED: [(&str, &str); 7] = [
    ("cache noremove-tmp-dir show-tmp-dir", "polybib keeps no cache and no temporary folder"),
    ("debug trace sortdebug convert-control tool-config", "polybib has no such report"),
    ("ssl-nointernalca ssl-noverify-host", "polybib does not use the network"),
    (
        "dot-include= no-bblxml-schema no-bltxml-schema validate-bblxml validate-bltxml",
        "polybib reads only .bib files, and writes only .bbl and .bib files",
    ),
    ("validate-config validate-control", "these files are always checked as they are read"),
    (
        "output-annotation-marker= output-named-annotation-marker= output-xdatamarker= output-xdatasep= \
         output-macro-fields= wraplines",
        "values are written as they were read, each on one line",
    ),
    ("clrmacros fastsort noskipduplicates recodedata= winunicode", "polybib has no such setting"),
];

/// Older names, each with the name that replaced it.
const FORMER_NAMES: [(&str, &str); 10] = [
    ("bibencoding", "input-encoding"),
    ("bblencoding", "output-encoding"),
    ("bblsafechars", "output-safechars"),
    ("bblsafecharsset", "output-safecharsset"),
    ("outfile", "output-file"),
    ("outformat", "output-format"),
    ("tool-align", "output-align"),
    ("tool-fieldcase", "output-fieldcase"),
    ("tool-indent", "output-indent"),
    ("tool-resolve", "output-resolve"),
];

impl SwitchKind {
    fn all() -> impl Iterator<Item = SwitchKind> {
        let lists = IGNORED.into_iter().map(|(names, why)| (names, Some(why)));
        [(USED, None)].into_iter().chain(lists).flat_map(|(names, ignored_because)| {
            names.split_ascii_whitespace().map(move |word| SwitchKind {
                name: word.trim_end_matches('='),
                takes_value: word.ends_with('='),
                ignored_because,
            })
        })
    }

    /// The option of this name, which may have underscores for hyphens.
    pub(crate) fn named(name: &str) -> Option<Self> {
        let name = name.replace('_', "-");
        let name = FORMER_NAMES.iter().find(|row| row.0 == name).map_or(&*name, |row| row.1);
        Self::all().find(|kind| kind.name == name)
    }

    /// The one option whose name begins so.
    pub(crate) fn abbreviated(start: &str) -> Option<Self> {
        let start = start.replace('_', "-");
        let mut found = Self::all().filter(|kind| kind.name.starts_with(&start));
        found.next().filter(|_| found.next().is_none())
    }
}
