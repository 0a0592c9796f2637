//! The kinds of field.

/// What a field holds, which decides how it is parsed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FieldKind {
    Text,
    Names,
    Year,
    Month,
    Date,
    Pages,
    /// An address or identifier. It is not TeX, but exporters escape it as if it were.
    Link,
    /// Text that is used exactly as typed.
    Verbatim,
}

impl FieldKind {
    /// The kind of the field called `field`, a name in lower case.
    pub(crate) fn of(field: &str) -> Self {
        match field {
            "author" | "editor" | "translator" | "bookauthor" | "editora" | "editorb" | "editorc"
            | "annotator" | "commentator" | "introduction" | "foreword" | "afterword" | "holder"
            | "shortauthor" | "shorteditor" | "sortname" => FieldKind::Names,
            "year" => FieldKind::Year,
            "month" => FieldKind::Month,
            "date" | "urldate" | "eventdate" | "origdate" => FieldKind::Date,
            "pages" => FieldKind::Pages,
            "url" | "doi" | "eprint" => FieldKind::Link,
            "file" | "pdf" | "crossref" => FieldKind::Verbatim,
            _ => field.strip_prefix("csl-").map_or(FieldKind::Text, FieldKind::of_csl_variable),
        }
    }

    /// The kind of the field `csl-NAME`, which holds CSL's variable of that name.
    fn of_csl_variable(name: &str) -> Self {
        const ROLES: &str = "author chair compiler composer contributor creator curator director editor guest host \
            illustrator interviewer narrator organizer performer producer recipient translator writer";
        match name.rsplit('-').next().unwrap_or_default() {
            "date" | "accessed" | "issued" | "submitted" | "container" => FieldKind::Date,
            "doi" | "url" => FieldKind::Link,
            last if ROLES.split(' ').any(|role| role == last) => FieldKind::Names,
            _ => FieldKind::Text,
        }
    }
}
