//! The kinds of message. Each has a stable name, which `docs/reference/messages.md` explains.

use std::sync::Arc;

macro_rules! codes {
    ($($variant:ident = $name:literal,)*) => {
        #[derive(Clone, Debug, PartialEq, Eq, Hash)]
        pub(crate) enum Code {
            $($variant,)*
            /// A code that a style has made up for a warning of its own.
            Custom(Arc<str>),
        }

        impl Code {
            pub(crate) fn name(&self) -> &str {
                match self {
                    $(Code::$variant => $name,)*
                    Code::Custom(name) => name,
                }
            }

            pub(crate) fn named(name: &str) -> Self {
                match name {
                    $($name => Code::$variant,)*
                    _ => Code::Custom(name.into()),
                }
            }
        }
    };
}

codes! {
    // Databases
    BibMissingEntry = "bib-missing-entry",
    BibRepeatedKey = "bib-repeated-key",
    BibRepeatedField = "bib-repeated-field",
    BibSyntax = "bib-syntax",
    BibUnclosed = "bib-unclosed",
    BibCurlyQuote = "bib-curly-quote",
    BibUndefinedString = "bib-undefined-string",
    BibCircularString = "bib-circular-string",
    BibCrossrefMissing = "bib-crossref-missing",
    BibCrossrefNested = "bib-crossref-nested",
    BibCrossrefCycle = "bib-crossref-cycle",
    BibNameSeparator = "bib-name-separator",
    BibNoEntries = "bib-no-entries",
    BibTwiceEncoded = "bib-twice-encoded",
    BibNamePart = "bib-name-part",
    BibUnknownLanguage = "bib-unknown-language",
    BibUnknownType = "bib-unknown-type",
    BibTooLarge = "bib-too-large",

    // Databases under biblatex
    BibAlias = "bib-alias",
    BibDataModel = "bib-data-model",
    BibDate = "bib-date",
    BibName = "bib-name",
    BibReferenceCycle = "bib-reference-cycle",
    BibReferenceMissing = "bib-reference-missing",
    BibValue = "bib-value",
    BibXdata = "bib-xdata",

    // biblatex's control file, and biber.conf
    BcfNotFound = "bcf-not-found",
    BcfMalformed = "bcf-malformed",
    BcfVersion = "bcf-version",
    BcfUnsupported = "bcf-unsupported",
    BcfNoCitations = "bcf-no-citations",
    BcfNoDatabase = "bcf-no-database",
    BcfDatabaseNotFound = "bcf-database-not-found",
    BcfPattern = "bcf-pattern",
    BcfMap = "bcf-map",
    BcfTemplate = "bcf-template",
    BcfOption = "bcf-option",

    // Encodings
    EncodingGuessed = "encoding-guessed",
    EncodingDoubtful = "encoding-doubtful",
    EncodingInvalid = "encoding-invalid",
    EncodingUnknown = "encoding-unknown",
    EncodingUnspellable = "encoding-unspellable",

    // The document and its .aux file
    AuxNotFound = "aux-not-found",
    AuxNoCitations = "aux-no-citations",
    AuxNoDatabase = "aux-no-database",
    AuxNoStyle = "aux-no-style",
    AuxDatabaseNotFound = "aux-database-not-found",
    AuxStyleNotFound = "aux-style-not-found",
    AuxInputNotFound = "aux-input-not-found",
    AuxCaseMismatch = "aux-case-mismatch",
    AuxSpaceAfterKey = "aux-space-after-key",
    AuxRepeatedCommand = "aux-repeated-command",
    AuxRepeatedFile = "aux-repeated-file",
    AuxCycle = "aux-cycle",
    AuxTooDeep = "aux-too-deep",
    AuxWrongExtension = "aux-wrong-extension",
    AuxSyntax = "aux-syntax",
    DocumentLanguage = "document-language",
    DocumentMode = "document-mode",
    UnknownParameter = "unknown-parameter",
    ElementDropped = "element-dropped",

    // What styles say
    BstWarning = "bst-warning",
    StyleWarning = "style-warning",
    StyleMessage = "style-message",
    StyleStopped = "style-stopped",

    // Files and the command line
    Usage = "usage",
    Strict = "strict",
    CheckMissing = "check-missing",
    CheckStale = "check-stale",
    DepfileName = "depfile-name",
    StyleNotFound = "style-not-found",
    StyleBroken = "style-broken",
    FileUnreadable = "file-unreadable",
    FileUnwritable = "file-unwritable",
    FileIsInput = "file-is-input",
    FileForbidden = "file-forbidden",
    OptionIgnored = "option-ignored",
    FileExists = "file-exists",
    SetupIncomplete = "setup-incomplete",
    Limit = "limit",
    MessagesLeftOut = "messages-left-out",
    Stats = "stats",

    // Faults of .bst styles
    BstSyntax = "bst-syntax",
    BstCommandOrder = "bst-command-order",
    BstUnknownFunction = "bst-unknown-function",
    BstRepeatedName = "bst-repeated-name",
    BstRecursion = "bst-recursion",
    BstNoFields = "bst-no-fields",
    BstNoEntry = "bst-no-entry",
    BstWrongType = "bst-wrong-type",
    BstArgument = "bst-argument",
    BstStack = "bst-stack",
    BstStackShown = "bst-stack-shown",
    BstName = "bst-name",
    BstBraces = "bst-braces",
    BstStringSize = "bst-string-size",
    BstSplitLetter = "bst-split-letter",
    BstTooLarge = "bst-too-large",

    // Faults of nbst and XSLT styles
    NbstStructure = "nbst-structure",
    NbstValue = "nbst-value",
    NbstRepeated = "nbst-repeated",
    NbstUnknownElement = "nbst-unknown-element",
    NbstUnknownAttribute = "nbst-unknown-attribute",
    NbstUnknownTemplate = "nbst-unknown-template",
    NbstUnknownVariable = "nbst-unknown-variable",
    NbstUnknownFunction = "nbst-unknown-function",
    NbstUnknownKey = "nbst-unknown-key",
    NbstUnknownLanguage = "nbst-unknown-language",
    NbstUnreadable = "nbst-unreadable",
    NbstNetwork = "nbst-network",
    NbstImportCycle = "nbst-import-cycle",
    NbstVariableCycle = "nbst-variable-cycle",
    NbstCycle = "nbst-cycle",
    NbstHostFunction = "nbst-host-function",
    XpathSyntax = "xpath-syntax",
    XpathPattern = "xpath-pattern",
    XpathName = "xpath-name",
    XpathPrefix = "xpath-prefix",
    XpathArguments = "xpath-arguments",
    XpathType = "xpath-type",

    // CSL styles and CSL-JSON
    CslStructure = "csl-structure",
    CslUnknownMacro = "csl-unknown-macro",
    CslUnknownName = "csl-unknown-name",
    CslMacroCycle = "csl-macro-cycle",
    CslNoParent = "csl-no-parent",
    JsonSyntax = "json-syntax",
    JsonValue = "json-value",

    // The workbench
    LintUnknownName = "lint-unknown-name",
    LintResultElement = "lint-result-element",
    LintNeverWins = "lint-never-wins",
    LintTie = "lint-tie",
    LintHidden = "lint-hidden",
    LintNoFallback = "lint-no-fallback",
    LintNeverEqual = "lint-never-equal",
    LintUnused = "lint-unused",
    LintRunTogether = "lint-run-together",
    TestNone = "test-none",
    TestFile = "test-file",
    TestBroken = "test-broken",
    TestMismatch = "test-mismatch",
    TestLeftover = "test-leftover",
    TestUnreached = "test-unreached",
    PreviewCut = "preview-cut",

    // XML and transducers
    XmlSyntax = "xml-syntax",
    XmlCharacter = "xml-character",
    XmlNamespace = "xml-namespace",
    XmlEncoding = "xml-encoding",
    XmlEntity = "xml-entity",
    XmlEntityCycle = "xml-entity-cycle",
    XmlExternalEntity = "xml-external-entity",
    XmlRead = "xml-read",
    SxtStructure = "sxt-structure",
    SxtSyntax = "sxt-syntax",
    SxtMode = "sxt-mode",
    SxtMovement = "sxt-movement",
    SxtAmbiguous = "sxt-ambiguous",
    SxtNoRule = "sxt-no-rule",
    SxtLoop = "sxt-loop",
    SxtClose = "sxt-close",
}
