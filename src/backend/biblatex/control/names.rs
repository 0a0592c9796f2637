//! The templates that say which parts of a name count, and how: for uniqueness, hashes, labels and sorting.

use ahash::AHashMap;

use super::model::{DataModel, NamePartId};
use super::options::LocalOptions;
use super::xml::{choice, flag, in_order, side, width};
use crate::backend::biblatex::text::{Side, decompose};
use crate::engine::xml::XmlElement;

/// How much of a part may be shown to tell two people apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Disambiguation {
    None,
    Initials,
    InitialsOrFull,
    Full,
}

pub(crate) struct UniqueNamePart {
    pub(crate) part: NamePartId,
    /// Whether it is always shown.
    pub(crate) is_base: bool,
    /// Whether it counts only if the option such as `useprefix` is on.
    pub(crate) needs_option: bool,
    /// `None` leaves it to the `uniquename` option.
    pub(crate) disambiguation: Option<Disambiguation>,
}

pub(crate) struct HashedNamePart {
    pub(crate) part: NamePartId,
    pub(crate) has_only_initials: bool,
}

pub(crate) struct AlphaNamePart {
    pub(crate) part: NamePartId,
    /// Whether it counts only if the option such as `useprefix` is on.
    pub(crate) needs_option: bool,
    /// Whether it stands before the label proper, and is cut only by its own width.
    pub(crate) is_leading: bool,
    pub(crate) width: Option<usize>,
    pub(crate) side: Option<Side>,
    /// Whether each of its words is cut by itself.
    pub(crate) is_compound: bool,
}

pub(crate) enum NameKeyPart {
    Literal(String),
    Part {
        part: NamePartId,
        /// The value that the option such as `useprefix` must have.
        if_option: Option<bool>,
        has_only_initials: bool,
    },
}

pub(crate) struct NameKeyTemplate {
    /// Whether as many names count as a citation shows, rather than `maxsortnames`.
    pub(crate) follows_citations: bool,
    pub(crate) groups: Vec<Vec<NameKeyPart>>,
}

/// Templates of one kind, by name.
pub(crate) struct Named<T>(pub(super) AHashMap<String, T>);

impl<T> Default for Named<T> {
    fn default() -> Self {
        Named(AHashMap::new())
    }
}

impl<T> Named<T> {
    /// The template of this name, or failing that the global one.
    pub(crate) fn get(&self, name: &str) -> Option<&T> {
        self.0.get(name).or_else(|| self.0.get("global"))
    }
}

impl<T> Named<Vec<T>> {
    pub(crate) fn parts(&self, name: &str) -> &[T] {
        self.get(name).map_or(&[], Vec::as_slice)
    }
}

#[derive(Default)]
pub(crate) struct NameTemplates {
    pub(crate) unique: Named<Vec<UniqueNamePart>>,
    pub(crate) hash: Named<Vec<HashedNamePart>>,
    pub(crate) alpha: Named<Vec<AlphaNamePart>>,
    pub(crate) sort_key: Named<NameKeyTemplate>,
}

impl NameTemplates {
    /// The first template that `options` choose and the document does not declare.
    pub(crate) fn unknown_in<'a>(&self, options: &'a LocalOptions) -> Option<&'a str> {
        options.written().find_map(|(option, name)| {
            let is_known = match option {
                "uniquenametemplatename" => self.unique.0.contains_key(name),
                "labelalphanametemplatename" => self.alpha.0.contains_key(name),
                "sortingnamekeytemplatename" => self.sort_key.0.contains_key(name),
                _ => true,
            };
            (!is_known).then_some(name)
        })
    }

    /// Adds `element` if it is one of these templates.
    pub(super) fn add(&mut self, element: &XmlElement, model: &DataModel) {
        let name = || element.attribute("name").unwrap_or("global").to_owned();
        let parts =
            || in_order(element, "namepart").filter_map(|it| Some((model.name_part(it.text.trim())?, it)));
        match element.name {
            "uniquenametemplate" => _ = self.unique.0.insert(name(), parts().map(unique_part).collect()),
            "namehashtemplate" => {
                let hashed = |(part, it): (_, &XmlElement)| HashedNamePart {
                    part,
                    has_only_initials: it.attribute("hashscope") == Some("init"),
                };
                self.hash.0.insert(name(), parts().map(hashed).collect());
            }
            "labelalphanametemplate" => _ = self.alpha.0.insert(name(), parts().map(alpha_part).collect()),
            "sortingnamekeytemplate" => {
                let group =
                    |group| in_order(group, "part").filter_map(|part| key_part(part, model)).collect();
                let template = NameKeyTemplate {
                    follows_citations: element.attribute("visibility") == Some("cite"),
                    groups: in_order(element, "keypart").map(group).collect(),
                };
                self.sort_key.0.insert(name(), template);
            }
            _ => {}
        }
    }
}

fn unique_part((part, element): (NamePartId, &XmlElement)) -> UniqueNamePart {
    let disambiguation = element.attribute("disambiguation").map(|name| match name {
        "init" => Disambiguation::Initials,
        "initorfull" => Disambiguation::InitialsOrFull,
        "full" => Disambiguation::Full,
        _ => Disambiguation::None,
    });
    UniqueNamePart {
        part,
        is_base: flag(element, "base"),
        needs_option: flag(element, "use"),
        disambiguation,
    }
}

fn alpha_part((part, element): (NamePartId, &XmlElement)) -> AlphaNamePart {
    AlphaNamePart {
        part,
        needs_option: flag(element, "use"),
        is_leading: flag(element, "pre"),
        width: width(element, "substring_width"),
        side: side(element, "substring_side"),
        is_compound: flag(element, "substring_compound"),
    }
}

fn key_part(element: &XmlElement, model: &DataModel) -> Option<NameKeyPart> {
    if element.attribute("type") == Some("literal") {
        return Some(NameKeyPart::Literal(decompose(&element.text).into_owned()));
    }
    Some(NameKeyPart::Part {
        part: model.name_part(element.text.trim())?,
        if_option: choice(element, "use"),
        has_only_initials: flag(element, "inits"),
    })
}
