//! Data annotations: `author+an = {1=corresponding; 2:family=student}`.

use crate::backend::biblatex::control::{DataModel, FieldId};
use crate::backend::biblatex::settings::Syntax;

/// What an annotation is about. Annotations are written in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum AnnotationScope {
    Field,
    Item,
    Part,
}

#[derive(Clone, Debug)]
pub(crate) struct Annotation {
    pub(crate) scope: AnnotationScope,
    pub(crate) field: FieldId,
    /// `default`, or the name after `+an:`.
    pub(crate) name: String,
    /// The number of the item, as it was typed.
    pub(crate) item: String,
    /// The part of a name.
    pub(crate) part: String,
    /// Whether it is one text in quotation marks, rather than a list of keywords.
    pub(crate) is_literal: bool,
    pub(crate) value: String,
}

impl Annotation {
    /// What tells it from the entry's other annotations, and orders them.
    pub(crate) fn subject(&self) -> (AnnotationScope, FieldId, &str, &str, &str) {
        (self.scope, self.field, &self.name, &self.item, &self.part)
    }
}

/// The field that a field called `name` annotates, and the annotation's name.
pub(in crate::backend::biblatex) fn annotated_field<'a>(
    name: &'a str,
    model: &DataModel,
    syntax: &Syntax,
) -> Option<(FieldId, &'a str)> {
    // Few names have the marker, and looking for one of its letters is the quickest way to tell.
    name.find(syntax.annotation.chars().next()?)?;
    let (field, rest) = name.rsplit_once(&syntax.annotation)?;
    let name = if rest.is_empty() { "default" } else { rest.strip_prefix(&syntax.before_annotation_name)? };
    Some((model.field(field)?, name))
}

/// The annotations of a value. `None` stands for a piece that is not one.
pub(super) fn parse<'a>(
    field: FieldId,
    name: &'a str,
    value: &'a str,
) -> impl Iterator<Item = Option<Annotation>> + 'a {
    value.split(';').map(str::trim).filter(|piece| !piece.is_empty()).map(move |piece| {
        let (target, value) = piece.split_once('=').filter(|(_, value)| !value.is_empty())?;
        let (item, part) = target.split_at(target.bytes().take_while(u8::is_ascii_digit).count());
        let part = part.strip_prefix(':').unwrap_or(part);
        let literal =
            value.trim().strip_prefix('"').and_then(|it| it.strip_suffix('"')).filter(|it| !it.is_empty());
        let scope = match (item, part) {
            ("" | "0", "") => AnnotationScope::Field,
            (_, "") => AnnotationScope::Item,
            _ => AnnotationScope::Part,
        };
        Some(Annotation {
            scope,
            field,
            name: name.to_owned(),
            item: if scope == AnnotationScope::Field { String::new() } else { item.to_owned() },
            part: part.to_owned(),
            is_literal: literal.is_some(),
            value: literal.unwrap_or(value).to_owned(),
        })
    })
}
