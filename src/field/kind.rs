//! What a field holds, told by its name.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Text,
    Names,
    Year,
    Month,
    Date,
    Pages,
    /// An address or identifier: no TeX is read in it, but exporters escape it as if it were.
    Link,
    Verbatim,
}

impl Kind {
    /// `field` is in lower case.
    pub(crate) fn of(field: &str) -> Self {
        match field {
            "author" | "editor" | "translator" | "bookauthor" | "editora" | "editorb" | "editorc"
            | "annotator" | "commentator" | "introduction" | "foreword" | "afterword" | "holder"
            | "shortauthor" | "shorteditor" | "sortname" => Kind::Names,
            "year" => Kind::Year,
            "month" => Kind::Month,
            "date" | "urldate" | "eventdate" | "origdate" => Kind::Date,
            "pages" => Kind::Pages,
            "url" | "doi" | "eprint" => Kind::Link,
            "file" | "pdf" | "crossref" => Kind::Verbatim,
            _ => Kind::Text,
        }
    }
}
