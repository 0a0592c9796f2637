//! `names`: a `role` for each of its variables, and what stands in for them.

use super::compiler::Compiler;
use super::elements::{fields_of, plural_of, text_of};
use super::prune::UNLESS_NAMED;
use crate::backend::csl::style::NAME_OPTIONS;
use crate::engine::xml::XmlElement;
use crate::limits::with_stack;

impl Compiler<'_, '_> {
    /// `model` has the `name`, `et-al` and `label` to use. It is another element for the short form in a substitute.
    pub(super) fn names(&mut self, element: &XmlElement, model: &XmlElement) {
        let variables: Vec<&str> =
            element.attribute("variable").unwrap_or_default().split_ascii_whitespace().collect();
        self.open_like("names", &[], element);
        let may_be_same = variables.contains(&"editor") && variables.contains(&"translator");
        if may_be_same {
            let test = format!("{} = {}", text_of("editor"), text_of("translator"));
            self.out.empty("nbst:variable", &[("name", "editors-translated"), ("select", &test)]);
        }
        for &variable in &variables {
            let fields = fields_of(variable);
            if may_be_same && matches!(variable, "editor" | "translator") {
                if variable == "editor" {
                    self.role(&format!("{fields}[$editors-translated]"), "editor translator", model);
                }
                self.role(&format!("{fields}[not($editors-translated)]"), variable, model);
            } else {
                self.role(&fields, variable, model);
            }
        }
        if let Some(substitute) = element.first("substitute") {
            self.substitute(substitute, model, variables.contains(&"author"));
        }
        self.out.close();
    }

    fn role(&mut self, fields: &str, variable: &str, model: &XmlElement) {
        let (absent, position) =
            (XmlElement::default(), |name| model.children.iter().position(|it| it.name == name));
        let (name, label) = (model.first("name").unwrap_or(&absent), model.first("label"));
        let is_label_first =
            position("label").zip(position("name")).is_some_and(|(label, name)| label < name);
        self.out.open("nbst:for-each", &[("select", fields)]);
        self.out.open("role", &[]);
        self.out.fixed_attribute("variable", variable);
        self.role_label(label.filter(|_| is_label_first), variable);
        self.open_like("name-list", &[], name);
        self.copy_attributes(name, &["form"]);
        self.copy_attributes(name, NAME_OPTIONS);
        for part in name.all("name-part") {
            self.open_like("name-part", &[("name", part.attribute("name").unwrap_or_default())], part);
            self.out.close();
        }
        if let Some(et_al) = model.first("et-al") {
            self.open_like("et-al", &[], et_al);
            self.copy_attributes(et_al, &["term"]);
            self.out.close();
        }
        self.out.empty("nbst:apply-templates", &[("mode", "csl.names")]);
        self.out.close();
        self.role_label(label.filter(|_| !is_label_first), variable);
        self.out.close();
        self.out.close();
    }

    fn role_label(&mut self, label: Option<&XmlElement>, variable: &str) {
        let Some(label) = label else { return };
        self.open_like("text", &[], label);
        self.call_term(&variable.replace(' ', ""), label, plural_of(label, "boolean(*[2])"));
        self.out.close();
    }

    /// Other variables may have stood in for earlier names, which only the layout knows. Authors never have, so
    /// their substitute need not be built when they are there.
    fn substitute(&mut self, substitute: &XmlElement, model: &XmlElement, is_for_authors: bool) {
        self.out.mark(&substitute.span);
        if is_for_authors {
            self.out.open("nbst:if", &[("test", &format!("not({})", fields_of("author")))]);
        }
        self.out.open("substitute", &[]);
        self.candidates(substitute, model);
        self.out.close();
        if is_for_authors {
            self.out.close();
        }
    }

    fn candidates(&mut self, parent: &XmlElement, model: &XmlElement) {
        for child in &parent.children {
            match child.name {
                // The branch of a `choose` is one candidate, however many elements it has.
                "choose" => {
                    self.out.open("text", &[]);
                    self.candidate(child, model);
                    self.out.close();
                }
                UNLESS_NAMED => {
                    let fields = fields_of(child.attribute("variable").unwrap_or_default());
                    self.out
                        .open("nbst:if", &[("test", &format!("not({fields}/*[1]/personname/last/text())"))]);
                    self.candidates(child, model);
                    self.out.close();
                }
                _ => self.candidate(child, model),
            }
        }
    }

    fn candidate(&mut self, element: &XmlElement, model: &XmlElement) {
        self.out.mark(&element.span);
        with_stack(|| match element.name {
            "names" if element.children.is_empty() => self.names(element, model),
            "choose" => self.choose(&element.children, &|this, branch| {
                branch.children.iter().for_each(|child| this.candidate(child, model));
            }),
            _ => self.element(element),
        });
    }
}
