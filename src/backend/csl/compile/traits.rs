//! What follows from a style as a whole, and must not change when parts of it are pruned.

use crate::backend::csl::data::Inventory;
use crate::backend::csl::style::Style;
use crate::engine::xml::XmlElement;

pub(super) struct StyleTraits {
    /// Whether no other style can change what its macros hold.
    pub(super) is_final: bool,
    /// What LaTeX's citations are to show: `number`, `label` or `author-date`.
    pub(super) labels: &'static str,
    /// The means of telling citations apart, as `disambiguate()` takes them.
    pub(super) disambiguation: String,
    /// Whether the style says where a year's suffix goes. If not, it follows the first year.
    pub(super) places_year_suffix: bool,
    /// A list that is sorted by the numbers does not also hand them out.
    pub(super) is_sorted_by_number: bool,
}

impl StyleTraits {
    pub(super) fn of(style: &Style<'_>, inventory: Option<&Inventory<'_>>) -> Self {
        let (mut labels, mut disambiguation) = (kind_of_labels(style), disambiguation(style));
        if labels == "author-date" && inventory.is_some_and(|it| !it.needs_labels()) {
            labels = "number";
        }
        if labels != "author-date" && inventory.is_some() && !disambiguation.is_empty() {
            disambiguation += " without-labels";
        }
        let first_key = style.bibliography.first("sort").and_then(|sort| sort.first("key"));
        StyleTraits {
            is_final: inventory.is_some(),
            labels,
            disambiguation,
            places_year_suffix: style.has(|it| prints(it, "year-suffix")),
            is_sorted_by_number: first_key.is_some_and(|key| {
                key.attribute("variable") == Some("citation-number")
                    || style.reaches(key, |it| prints(it, "citation-number"))
            }),
        }
    }
}

fn prints(element: &XmlElement, variable: &str) -> bool {
    matches!(element.name, "text" | "number") && element.attribute("variable") == Some(variable)
}

fn kind_of_labels(style: &Style<'_>) -> &'static str {
    let Some(layout) = style.citation.and_then(|citation| citation.first("layout")) else {
        return "number";
    };
    let categories = style.root.first("info").into_iter().flat_map(|info| info.all("category"));
    let declared = categories.filter_map(|category| category.attribute("citation-format")).next();
    let cites_by = |variable| style.reaches(layout, |it| prints(it, variable));
    if style.root.attribute("class") == Some("note") {
        "number"
    } else if matches!(declared, Some("author-date" | "author"))
        && style.reaches(layout, |it| it.name == "names")
    {
        "author-date"
    } else if cites_by("citation-number") {
        "number"
    } else if cites_by("citation-label") {
        "label"
    } else {
        "author-date"
    }
}

fn disambiguation(style: &Style<'_>) -> String {
    let Some(citation) = style.citation else { return String::new() };
    let allows = |means: &str| citation.attribute(&format!("disambiguate-add-{means}")) == Some("true");
    let rule = citation.attribute("givenname-disambiguation-rule").unwrap_or("by-cite");
    let has_condition = style.reaches(style.bibliography, |it| it.attribute("disambiguate").is_some());
    let means = [
        (allows("names"), "names"),
        (allows("givenname"), rule),
        (has_condition, "condition"),
        (allows("year-suffix"), "year-suffix"),
    ];
    means.iter().filter(|means| means.0).map(|means| means.1).collect::<Vec<_>>().join(" ")
}
