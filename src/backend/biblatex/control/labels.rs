//! Which fields an entry is cited by, and the template of its alphabetic label.

use std::ops::RangeInclusive;

use super::model::{DataModel, DataType, FieldId, TextSource};
use super::xml::{PerType, flag, in_order, number, side, text, width};
use crate::backend::biblatex::text::{Side, decompose};
use crate::engine::xml::XmlElement;
use crate::field::ranges::is_hyphen_or_dash;

#[derive(Default)]
pub(crate) struct LabelTemplates {
    /// The candidates of `\DeclareLabelname`. The first that an entry has is taken.
    pub(crate) name: PerType<Vec<FieldId>>,
    pub(crate) title: PerType<Vec<FieldId>>,
    /// A literal is the name of a string such as `nodate`.
    pub(crate) date: PerType<Vec<LabelSource>>,
    /// The candidates for what entries must share, beside their date, to be told apart by `extradate`.
    pub(crate) extra_date_context: Vec<TextSource>,
    /// For each scope of `\DeclareExtradate`, its candidates with their names.
    pub(crate) extra_date_scopes: Vec<Vec<(String, TextSource)>>,
    /// For each element of the label, its candidates.
    pub(crate) alpha: PerType<Vec<Vec<LabelPart>>>,
}

pub(crate) enum LabelSource {
    Text(TextSource),
    EntryKey,
    Literal(String),
}

#[derive(Clone, Copy)]
pub(crate) enum LabelWidth {
    Fixed(usize),
    /// As much as tells the value from all others. With a `threshold`, all values get the greatest such width that
    /// so many of them need.
    Varying {
        most: Option<usize>,
        threshold: Option<usize>,
    },
    /// As much of each name as tells the whole list from all others.
    ByList,
}

/// The last name of a list that goes into a label.
#[derive(Clone, Copy)]
pub(crate) enum LastName {
    /// As `maxalphanames` and `minalphanames` say.
    Visible,
    Number(usize),
}

pub(crate) struct LabelPart {
    pub(crate) source: LabelSource,
    /// Whether the label ends with it.
    pub(crate) is_final: bool,
    pub(crate) width: Option<LabelWidth>,
    pub(crate) side: Side,
    pub(crate) padding: Option<(String, Side)>,
    /// `Some(true)` for capitals, `Some(false)` for small letters.
    pub(crate) is_upper_case: Option<bool>,
    /// How many visible names the list must have.
    pub(crate) if_names: Option<RangeInclusive<usize>>,
    /// Counted from 1.
    pub(crate) first_name: usize,
    pub(crate) last_name: LastName,
    pub(crate) between_names: String,
    /// Whether a list with more names ends with `+`.
    pub(crate) marks_others: bool,
}

impl LabelTemplates {
    /// Adds `element` if it is one of these templates.
    pub(super) fn add(&mut self, element: &XmlElement, model: &DataModel) {
        match element.name {
            "labelalphatemplate" => {
                let candidates =
                    |it: &XmlElement| it.all("labelpart").map(|part| label_part(part, model)).collect();
                self.alpha.set(
                    element.attribute("type"),
                    in_order(element, "labelelement").map(candidates).collect(),
                );
            }
            "extradatespec" => {
                let candidate =
                    |field: &XmlElement| Some((field.text.clone(), model.text_source(&field.text)?));
                let scope = |scope| in_order(scope, "field").filter_map(candidate).collect();
                self.extra_date_scopes = element.all("scope").map(scope).collect();
            }
            _ => {}
        }
    }

    /// Sets one of the options that have a list of fields for their value.
    pub(super) fn set_option(
        &mut self,
        entry_type: Option<&str>,
        name: &str,
        option: &XmlElement,
        model: &DataModel,
    ) {
        let values = || in_order(option, "value");
        let fields = || values().filter_map(|value| model.field(value.text.trim()));
        let date = |value: &XmlElement| match value.attribute("type") {
            Some("string") => Some(LabelSource::Literal(value.text.clone())),
            _ => model.text_source(&value.text).map(LabelSource::Text),
        };
        match name {
            "labelnamespec" => {
                self.name
                    .set(entry_type, fields().filter(|&it| model[it].data_type == DataType::Name).collect());
            }
            "labeltitlespec" => self.title.set(entry_type, fields().collect()),
            "labeldatespec" => self.date.set(entry_type, values().filter_map(date).collect()),
            // biber reads no type's own context.
            "extradatecontext" if entry_type.is_none() => {
                self.extra_date_context =
                    values().filter_map(|value| model.text_source(&value.text)).collect();
            }
            _ => {}
        }
    }
}

fn label_part(element: &XmlElement, model: &DataModel) -> LabelPart {
    let source = match &*element.text {
        "citekey" | "entrykey" => LabelSource::EntryKey,
        name if let Some(source) = model.text_source(name) => LabelSource::Text(source),
        literal => LabelSource::Literal(decompose(literal).into_owned()),
    };
    let label_width = |value: &str| match value {
        _ if value.contains('v') => LabelWidth::Varying {
            most: width(element, "substring_width_max"),
            threshold: value.contains('f').then(|| number(element, "substring_fixed_threshold").unwrap_or(1)),
        },
        _ if value.contains('l') => LabelWidth::ByList,
        _ => LabelWidth::Fixed(width(element, "substring_width").unwrap_or(1)),
    };
    let (first_name, last_name) = element.attribute("names").map_or((1, LastName::Visible), |range| {
        let (first, last) = range.split_once(is_hyphen_or_dash).unwrap_or(("", range));
        let last = if last.contains('+') {
            LastName::Visible
        } else {
            LastName::Number(bound(last).unwrap_or(usize::MAX))
        };
        (bound(first).unwrap_or(1).max(1), last)
    });
    let counts = |range: &str| {
        let (least, most) = range.split_once(is_hyphen_or_dash).unwrap_or((range, range));
        bound(least).unwrap_or(0)..=bound(most).unwrap_or(usize::MAX)
    };
    let (is_upper, is_lower) = (flag(element, "uppercase"), flag(element, "lowercase"));
    let pad = text(element, "pad_char").filter(|pad| !matches!(&**pad, "" | "0"));
    LabelPart {
        source,
        is_final: flag(element, "final"),
        width: element.attribute("substring_width").map(label_width),
        side: side(element, "substring_side").unwrap_or(Side::Left),
        padding: pad.map(|pad| (pad, side(element, "pad_side").unwrap_or(Side::Right))),
        is_upper_case: (is_upper != is_lower).then_some(is_upper),
        if_names: element.attribute("ifnames").map(counts),
        first_name,
        last_name,
        between_names: text(element, "namessep").unwrap_or_default(),
        marks_others: !flag(element, "noalphaothers"),
    }
}

/// One end of a range of names, such as `2-4`.
fn bound(text: &str) -> Option<usize> {
    text.trim_matches(|sign| sign == ' ' || is_hyphen_or_dash(sign)).parse().ok()
}
