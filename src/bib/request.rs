//! What a caller wants from the databases, and the rules by which they are read for it.

use crate::limits::Limits;

#[derive(Clone, Copy)]
pub(crate) struct Request<'a> {
    /// The cited keys, in the order of their first citation. `*` stands for all the other entries.
    pub(crate) citations: &'a [&'a [u8]],
    /// How many entries must refer to an uncited entry for it to be listed.
    pub(crate) min_crossrefs: usize,
    /// Whether the user has asked for the old program's results even where they are wrong.
    pub(crate) classic: bool,
    pub(crate) limits: Limits,
    pub(crate) dialect: Dialect<'a>,
    pub(crate) conventions: &'static Conventions,
}

impl<'a> Request<'a> {
    /// A request for every field of every entry, with BibTeX's default settings.
    pub(crate) fn all(limits: Limits, conventions: &'static Conventions) -> Self {
        Request {
            citations: &[b"*"],
            min_crossrefs: 2,
            classic: false,
            limits,
            dialect: Dialect::Nbst(NbstDialect::EVERY_FIELD),
            conventions,
        }
    }

    /// Whether the style may read the field of this name. A .bst style may read all that it declares.
    pub(super) fn may_be_read(&self, field: &str) -> bool {
        match self.dialect {
            Dialect::Bst(_) => true,
            Dialect::Nbst(nbst) => {
                field == "crossref"
                    || self.conventions.own_fields.contains(&field)
                    || (nbst.may_be_read)(field)
            }
        }
    }
}

/// The kind of style that a database is read for. It decides which fields, types and strings exist.
#[derive(Clone, Copy)]
pub(crate) enum Dialect<'a> {
    /// Only the fields, types and strings that the style declares exist, as in BibTeX.
    Bst(BstDialect<'a>),
    /// Any name is a field or a type.
    Nbst(NbstDialect<'a>),
}

/// What a .bst style has declared before its `READ` command. All names are in lower case.
#[derive(Clone, Copy)]
pub(crate) struct BstDialect<'a> {
    /// The names of the fields, with `crossref` first. A field's number is its index here.
    pub(crate) fields: &'a [&'a [u8]],
    /// The name and the text of each `MACRO`.
    pub(crate) strings: &'a [(Vec<u8>, Vec<u8>)],
    /// Whether the style has a function for the entry type of this name.
    pub(crate) is_type: &'a dyn Fn(&[u8]) -> bool,
}

/// What the reader needs to know of an nbst style.
#[derive(Clone, Copy)]
pub(crate) struct NbstDialect<'a> {
    /// The name and the text of each string that is defined before the first file.
    pub(crate) strings: &'a [(&'a str, &'a str)],
    /// Whether the style may read the field of this name. Slips in other fields cause no warning.
    pub(crate) may_be_read: &'a dyn Fn(&str) -> bool,
    /// How many entries keep all their fields. Later entries keep only those that the style may read.
    /// Working out `may_be_read` takes time, so in a short list it is called only to decide on a warning.
    pub(crate) entries_kept_whole: usize,
}

impl NbstDialect<'_> {
    /// Keeps every field, and defines BibTeX's standard strings.
    pub(crate) const EVERY_FIELD: Self =
        NbstDialect { strings: &STANDARD_STRINGS, may_be_read: &|_| true, entries_kept_whole: usize::MAX };
}

/// The little that the reader must be told about what fields mean.
#[derive(Debug)]
pub(crate) struct Conventions {
    /// The fields that polybib itself may need. They are kept even if the style does not read them.
    pub(crate) own_fields: &'static [&'static str],
    /// Whether a word names a language, so that `language = french` needs no braces.
    pub(crate) is_language: fn(&str) -> bool,
    /// The standard string for the month that a word names, such as `jun` for `June`.
    pub(crate) month_string: fn(&str) -> Option<&'static str>,
    /// Whether an entry type is one of biblatex's that `--biblatex-fields` translates.
    pub(crate) is_biblatex_type: fn(&str) -> bool,
}

/// The strings that databases expect every style to define, with the texts that plain.bst gives them.
const STANDARD_STRINGS: [(&str, &str); 32] = [
    ("jan", "January"),
    ("feb", "February"),
    ("mar", "March"),
    ("apr", "April"),
    ("may", "May"),
    ("jun", "June"),
    ("jul", "July"),
    ("aug", "August"),
    ("sep", "September"),
    ("oct", "October"),
    ("nov", "November"),
    ("dec", "December"),
    ("acmcs", "ACM Computing Surveys"),
    ("acta", "Acta Informatica"),
    ("cacm", "Communications of the ACM"),
    ("ibmjrd", "IBM Journal of Research and Development"),
    ("ibmsj", "IBM Systems Journal"),
    ("ieeese", "IEEE Transactions on Software Engineering"),
    ("ieeetc", "IEEE Transactions on Computers"),
    ("ieeetcad", "IEEE Transactions on Computer-Aided Design of Integrated Circuits"),
    ("ipl", "Information Processing Letters"),
    ("jacm", "Journal of the ACM"),
    ("jcss", "Journal of Computer and System Sciences"),
    ("scp", "Science of Computer Programming"),
    ("sicomp", "SIAM Journal on Computing"),
    ("tocs", "ACM Transactions on Computer Systems"),
    ("tods", "ACM Transactions on Database Systems"),
    ("tog", "ACM Transactions on Graphics"),
    ("toms", "ACM Transactions on Mathematical Software"),
    ("toois", "ACM Transactions on Office Information Systems"),
    ("toplas", "ACM Transactions on Programming Languages and Systems"),
    ("tcs", "Theoretical Computer Science"),
];
