//! Alphabetic labels such as `Knu84`, by the templates of `\DeclareLabelalphaTemplate`.

use std::collections::BTreeMap;

use ahash::AHashMap;

use super::visible::Visible;
use super::widths::{first_letters, shortest_forms, widths_by_list};
use super::work::Work;
use crate::backend::biblatex::control::{
    AlphaNamePart, Control, LabelPart, LabelSource, LabelWidth, LastName, NamePartId, TemplateNames,
    TextSource,
};
use crate::backend::biblatex::entry::{Name, NameList};
use crate::backend::biblatex::text::{
    Side, clusters, cut, decompose, is_dash, single_spaced, without_commands, without_ties,
};
use crate::diagnostic::Diagnostic;

/// The signs that a label escapes, each with what LaTeX gets for it.
#[rustfmt::skip]
const ESCAPES: [(&str, &str); 9] = [
    ("_", r"\_"), ("^", r"\^"), ("$", r"\$"), ("#", r"\#"), ("%", r"\%"), ("&", r"\&"),
    ("~", r"{\textasciitilde}"), (">", r"{\textgreater}"), ("<", r"{\textless}"),
];

#[derive(Clone, Default)]
pub(crate) struct AlphaLabel {
    pub(crate) printed: String,
    /// Without escapes, and with `\sortalphaothers`.
    pub(crate) for_sorting: String,
}

/// A text that goes into a label, and where it is from. Widths that vary depend on that.
struct Piece<'a> {
    text: String,
    source: Option<TextSource>,
    /// For a part of a name: its rule, the name's position, and all the parts that the name gives.
    of_name: Option<(&'a AlphaNamePart, usize, &'a [NamePartId])>,
}

pub(super) struct Labeller<'a> {
    works: &'a [Work<'a>],
    visible: &'a [Visible],
    templates: &'a TemplateNames,
    control: &'a Control,
    /// For each source of varying width, the shortest form of each of its texts.
    short_forms: AHashMap<TextSource, AHashMap<String, String>>,
    /// For each source that is cut list by list, the names of each work as they are cut.
    cut_lists: AHashMap<TextSource, Vec<Vec<String>>>,
}

impl<'a> Labeller<'a> {
    pub(super) fn new(
        works: &'a [Work<'a>],
        visible: &'a [Visible],
        templates: &'a TemplateNames,
        control: &'a Control,
    ) -> Self {
        Labeller {
            works,
            visible,
            templates,
            control,
            short_forms: AHashMap::new(),
            cut_lists: AHashMap::new(),
        }
    }

    /// The label of the work at this position.
    pub(super) fn label(&mut self, at: usize) -> Result<AlphaLabel, Diagnostic> {
        let (work, mut label) = (&self.works[at], AlphaLabel::default());
        for candidates in self.control.labels.alpha.of(&work.entry.entry_type) {
            for part in candidates.iter().filter(|part| has_enough_names(work, part)) {
                let own = self.part(at, part)?;
                if matches!(&*own.printed, "" | "0") {
                    continue;
                }
                label.printed.push_str(&own.printed);
                label.for_sorting.push_str(&own.for_sorting);
                if part.is_final {
                    return Ok(label);
                }
                break;
            }
        }
        Ok(label)
    }

    fn part(&mut self, at: usize, part: &LabelPart) -> Result<AlphaLabel, Diagnostic> {
        let (work, known) = (&self.works[at], &self.control.model.known);
        let printed = match part.source {
            LabelSource::Literal(ref text) => escaped(&unescaped(text)),
            LabelSource::EntryKey => self.shortened(
                at,
                part,
                &Piece { text: decompose(&work.entry.key).into(), source: None, of_name: None },
            )?,
            LabelSource::Text(source) if let Some((field, list)) = work.names(source) => {
                let is_used = work.label_name.is_some() && work.rules.labels_by(field, self.control);
                return if is_used {
                    self.names(at, part, TextSource::Field(field), list)
                } else {
                    Ok(AlphaLabel::default())
                };
            }
            LabelSource::Text(source) => {
                let is_as_typed =
                    [known.label, known.shorthand, known.sortkey].map(TextSource::Field).contains(&source);
                let text = work.text(source).unwrap_or_default();
                let text = if is_as_typed { text.into_owned() } else { self.bare(&text)? };
                if text.is_empty() {
                    text
                } else {
                    self.shortened(at, part, &Piece { text, source: Some(source), of_name: None })?
                }
            }
        };
        let printed =
            if matches!(part.source, LabelSource::Literal(_)) { printed } else { in_case(printed, part) };
        Ok(AlphaLabel { for_sorting: unescaped(&printed), printed })
    }

    /// `text` without commands and what `\DeclareNolabel` names.
    fn bare(&self, text: &str) -> Result<String, Diagnostic> {
        let text = without_commands(text);
        let text = without_ties(&text);
        Ok(single_spaced(&self.control.removals.for_labels.apply(&text, None)?, char::is_whitespace)
            .into_owned())
    }

    fn names(
        &mut self,
        at: usize,
        part: &LabelPart,
        source: TextSource,
        list: &NameList,
    ) -> Result<AlphaLabel, Diagnostic> {
        const OPTION: &str = "labelalphanametemplatename";
        let work = &self.works[at];
        let last = match part.last_name {
            LastName::Visible => self.visible[list.id].alpha,
            LastName::Number(number) => number.min(list.names.len()),
        };
        let templates = list.with_option(OPTION, work.template(OPTION, &self.templates.alpha_name));
        let names = templates.zip(list.with_option("useprefix", &work.rules.use_prefix)).enumerate();
        let mut texts = Vec::new();
        for (position, ((name, template), (_, use_prefix))) in names.take(last).skip(part.first_name - 1) {
            let counts = |rule: &&AlphaNamePart| {
                name.part(rule.part).is_some()
                    && (!rule.needs_option || work.uses_part(rule.part, use_prefix))
            };
            let rules: Vec<_> = self.control.names.alpha.parts(template).iter().filter(counts).collect();
            texts.push(self.name(at, part, source, (position, name), &rules)?);
        }
        let printed = texts.join(&part.between_names);
        let has_others = part.marks_others && (list.names.len() > last || list.has_more);
        let others = |option| {
            self.control
                .options
                .of_type(&work.entry.entry_type, option)
                .filter(|_| has_others)
                .unwrap_or_default()
        };
        Ok(AlphaLabel {
            for_sorting: unescaped(&[&printed, others("sortalphaothers")].concat()),
            printed: printed + others("alphaothers"),
        })
    }

    fn name(
        &mut self,
        at: usize,
        part: &LabelPart,
        source: TextSource,
        (position, name): (usize, &Name),
        rules: &[&AlphaNamePart],
    ) -> Result<String, Diagnostic> {
        let main_parts: Vec<_> = rules.iter().filter(|rule| !rule.is_leading).map(|rule| rule.part).collect();
        let (mut leading, mut main) = (String::new(), String::new());
        for &rule in rules {
            let text = self.bare(name.part(rule.part).map_or("", |part| &part.text))?;
            if rule.is_leading {
                leading.extend(
                    words(&text, rule.is_compound).map(|word| first_letters(word, rule.width.unwrap_or(1))),
                );
            } else {
                main.push_str(&self.shortened(
                    at,
                    part,
                    &Piece { text, source: Some(source), of_name: Some((rule, position, &main_parts)) },
                )?);
            }
        }
        Ok(leading + &in_case(main, part))
    }

    fn shortened(&mut self, at: usize, part: &LabelPart, piece: &Piece) -> Result<String, Diagnostic> {
        let (position, parts) = piece.of_name.map_or((0, &[][..]), |(_, position, parts)| (position, parts));
        Ok(match (part.width, piece.source) {
            (None, _) => piece.text.clone(),
            (Some(LabelWidth::Fixed(width)), _) => self.with_fixed_width(part, piece, width)?,
            (Some(_), None) => self.with_fixed_width(part, piece, 0)?,
            (Some(LabelWidth::Varying { most, threshold }), Some(source)) => {
                if !self.short_forms.contains_key(&source) {
                    let mut texts = BTreeMap::new();
                    for (position, text) in
                        self.texts(source, parts).into_iter().flat_map(|list| list.into_iter().enumerate())
                    {
                        texts.insert(if parts.is_empty() { text } else { self.bare(&text)? }, position);
                    }
                    self.short_forms.insert(source, shortest_forms(&texts, most, threshold));
                }
                self.short_forms[&source].get(&piece.text).cloned().unwrap_or_default()
            }
            (Some(LabelWidth::ByList), Some(source)) => {
                if !self.cut_lists.contains_key(&source) {
                    let mut lists = self.texts(source, parts);
                    let widths = widths_by_list(&lists);
                    for (text, width) in lists.iter_mut().flatten().zip(widths.into_iter().flatten()) {
                        text.truncate(first_letters(text, width).len());
                    }
                    self.cut_lists.insert(source, lists);
                }
                self.cut_lists[&source][at].get(position).cloned().unwrap_or_default()
            }
        })
    }

    /// For each work, the text of `source`, or those `parts` of each of its visible names.
    fn texts(&self, source: TextSource, parts: &[NamePartId]) -> Vec<Vec<String>> {
        let joined =
            |name: &Name| parts.iter().filter_map(|&part| name.part(part)).map(|part| &*part.text).collect();
        let texts = |work: &Work| match work.names(source) {
            Some((_, list)) => list.names.iter().take(self.visible[list.id].alpha).map(joined).collect(),
            None => Vec::from_iter(work.text(source).map(String::from)),
        };
        self.works.iter().map(texts).collect()
    }

    fn with_fixed_width(&self, part: &LabelPart, piece: &Piece, width: usize) -> Result<String, Diagnostic> {
        let rule = piece.of_name.map(|(rule, ..)| rule);
        let width = rule.and_then(|rule| rule.width).unwrap_or(width);
        let side = rule.and_then(|rule| rule.side).unwrap_or(part.side);
        let uncounted = &self.control.removals.for_label_widths;
        let counted = uncounted.apply(&piece.text, None)?;
        let mut label: String = words(&counted, rule.is_some_and(|rule| rule.is_compound))
            .map(|word| cut(word, width, side))
            .collect();
        if let Some((pad, side)) = &part.padding {
            let padding = unescaped(pad).repeat(width.saturating_sub(clusters(&label).count()));
            label = escaped(&if *side == Side::Left { padding + &label } else { label + &padding });
        }
        // What did not count goes back in, where it stood within the letters that are kept.
        let mut removed = Vec::new();
        for pattern in uncounted.patterns() {
            removed.extend(pattern.find_all(&piece.text)?);
        }
        removed.sort_by_key(|range| range.start);
        for range in removed {
            let before = first_letters(&label, clusters(&piece.text[..range.start]).count()).len();
            if before < label.len() {
                label.insert_str(before, &piece.text[range]);
            }
        }
        Ok(label)
    }
}

fn has_enough_names(work: &Work, part: &LabelPart) -> bool {
    let (Some(wanted), LabelSource::Text(source)) = (&part.if_names, &part.source) else { return true };
    let cut = work.rules.alpha;
    work.names(*source).is_none_or(|(_, list)| {
        wanted.contains(&if list.names.len() > cut.most { cut.least } else { list.names.len() })
    })
}

/// The words of a compound name, or else the whole text.
fn words(text: &str, is_compound: bool) -> impl Iterator<Item = &str> {
    text.split(move |sign: char| is_compound && (sign.is_whitespace() || is_dash(sign) || sign == '~'))
}

fn in_case(text: String, part: &LabelPart) -> String {
    match part.is_upper_case {
        Some(true) => text.to_uppercase(),
        Some(false) => text.to_lowercase(),
        None => text,
    }
}

fn escaped(text: &str) -> String {
    ESCAPES.iter().fold(text.to_owned(), |text, (sign, escape)| text.replace(sign, escape))
}

fn unescaped(text: &str) -> String {
    if !text.contains('\\') {
        return text.to_owned();
    }
    ESCAPES.iter().fold(text.replace(r"\~", "~"), |text, (sign, escape)| text.replace(escape, sign))
}
