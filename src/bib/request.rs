//! What a run wants from its databases.

use crate::limits::Limits;

#[derive(Clone, Copy)]
pub(crate) struct Request<'a> {
    /// Keys in the order of their first citation; `*` stands for all the others.
    pub(crate) citations: &'a [&'a [u8]],
    /// How many entries must refer to an uncited one for it to be listed.
    pub(crate) min_crossrefs: usize,
    /// Whether to read as BibTeX does even where it is wrong.
    pub(crate) classic: bool,
    pub(crate) limits: Limits,
    /// A .bst style's words. Without them every field and type counts, and the standard strings are defined.
    pub(crate) vocabulary: Option<Vocabulary<'a>>,
    /// Whether an nbst style may read the field of this name. The others draw no warning.
    pub(crate) may_be_read: &'a dyn Fn(&str) -> bool,
    /// After this many entries the others are not even kept. Until then, only a warning is a reason to ask.
    pub(crate) entries_kept_whole: usize,
}

impl Request<'_> {
    /// For every entry, with BibTeX's default settings.
    pub(crate) fn all(limits: Limits) -> Self {
        Request {
            citations: &[b"*"],
            min_crossrefs: 2,
            classic: false,
            limits,
            vocabulary: None,
            may_be_read: &|_| true,
            entries_kept_whole: usize::MAX,
        }
    }
}

/// What a .bst style has declared when it reads. All names are in lower case.
#[derive(Clone, Copy)]
pub(crate) struct Vocabulary<'a> {
    /// `crossref` first. A field's number is its index here.
    pub(crate) fields: &'a [&'a [u8]],
    /// Further fields to keep, numbered after those. BibTeX ignores them, so they cause no warning.
    pub(crate) unheard_fields: &'a [&'a [u8]],
    pub(crate) macros: &'a [(Vec<u8>, Vec<u8>)],
    pub(crate) is_type: &'a dyn Fn(&[u8]) -> bool,
}

/// The strings that databases expect of any style, with the meanings that `plain` gives them.
pub(super) const STANDARD_MACROS: [(&str, &str); 32] = [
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
