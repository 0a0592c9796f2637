//! The state of one compilation.

use ahash::{AHashMap, AHashSet};

use super::traits::StyleTraits;
use crate::backend::csl::locale::Locales;
use crate::backend::csl::markup::plain;
use crate::backend::csl::style::{AFFIXES, LOOKS, Style};
use crate::backend::csl::writer::{Attributes, NbstWriter, name_part};
use crate::engine::xml::XmlElement;

pub(super) struct Compiler<'a, 'f> {
    pub(super) style: &'a Style<'f>,
    pub(super) traits: StyleTraits,
    pub(super) locales: &'a mut Locales,
    pub(super) out: NbstWriter,
    /// The name of each macro's template.
    pub(super) templates: AHashMap<&'f str, String>,
}

impl<'a, 'f> Compiler<'a, 'f> {
    pub(super) fn new(
        style: &'a Style<'f>,
        traits: StyleTraits,
        locales: &'a mut Locales,
        out: NbstWriter,
    ) -> Self {
        let (mut templates, mut taken) = (AHashMap::new(), AHashSet::new());
        for (index, name) in style.root.all("macro").filter_map(|it| it.attribute("name")).enumerate() {
            templates.entry(name).or_insert_with(|| {
                let mut template = format!("macro.{}", name_part(name));
                // `a b` gives way to a macro that is really called `a-b`.
                let is_anothers = |it: &str| it != name && style.macros.contains_key(it);
                while is_anothers(&template["macro.".len()..]) || !taken.insert(template.clone()) {
                    template += &format!(".{index}");
                }
                template
            });
        }
        Compiler { style, traits, locales, out, templates }
    }

    /// Opens an element of the layout with the affixes and the looks of `source`.
    pub(super) fn open_like(&mut self, name: &'static str, own: &Attributes<'_>, source: &XmlElement) {
        self.out.open(name, &[]);
        own.iter().for_each(|(name, value)| self.out.fixed_attribute(name, value));
        self.copy_attributes(source, AFFIXES);
        self.copy_attributes(source, LOOKS);
    }

    pub(super) fn copy_attributes(&mut self, source: &XmlElement, names: &[&str]) {
        for (name, value) in source.attributes.iter().filter(|(name, _)| names.contains(name)) {
            self.out.fixed_attribute(name, &plain(value));
        }
    }

    pub(super) fn call_macro(&mut self, name: &str) {
        if let Some(template) = self.templates.get(name) {
            self.out.call(template);
        }
    }
}
