//! The attributes that govern an element's whole subtree.

use std::rc::Rc;

use super::element::{Element, NBST_NAMESPACE, XSLT_NAMESPACE};
use crate::diagnostic::{Code, Diagnostic};
use crate::engine::tree::XML_NAMESPACE;
use crate::engine::xpath::Prefixes;

/// The latest version of nbst that this engine knows.
const NBST_VERSION: f64 = 1.3;

impl Element {
    /// Changes the element's setting as its start tag says.
    pub(super) fn adopt_controls(&mut self, is_root: bool, faults: &mut impl Extend<Diagnostic>) {
        let declares_nbst = || self.setting.bindings.iter().any(|binding| binding.1 == NBST_NAMESPACE);
        if is_root && self.name.uri() != XSLT_NAMESPACE && declares_nbst() {
            Rc::make_mut(&mut self.setting).is_nbst = true;
        }
        let space =
            self.attributes.iter().find(|it| it.name.uri() == XML_NAMESPACE && it.name.local() == "space");
        if let Some(space) = space {
            Rc::make_mut(&mut self.setting).keeps_space = &*space.value == "preserve";
        }
        if self.instruction().is_none_or(|name| matches!(name, "stylesheet" | "transform" | "bst")) {
            self.adopt_version_and_prefixes(faults);
        }
    }

    fn adopt_version_and_prefixes(&mut self, faults: &mut impl Extend<Diagnostic>) {
        if let Some(version) = self.control("version") {
            let version: f64 = version.value.trim().parse().unwrap_or(f64::NAN);
            let setting = Rc::make_mut(&mut self.setting);
            setting.is_forwards = if setting.is_nbst { version > NBST_VERSION } else { version != 1.0 };
        }
        for (control, are_extensions) in
            [("exclude-result-prefixes", false), ("extension-element-prefixes", true)]
        {
            let Some((name, list)) = self.control(control).map(|found| (found.name, found.value.clone()))
            else {
                continue;
            };
            for prefix in list.split_ascii_whitespace() {
                let Some(uri) = self.setting.uri(if prefix == "#default" { "" } else { prefix }) else {
                    if !self.setting.is_forwards {
                        let message = format!("the prefix `{prefix}` is not declared");
                        let fault = Diagnostic::error(Code::XpathPrefix, message);
                        faults.extend([fault.at(self.place_of(name.qualified()))]);
                    }
                    continue;
                };
                let setting = Rc::make_mut(&mut self.setting);
                setting.excluded.push(uri);
                setting.extensions.extend(are_extensions.then_some(uri));
            }
        }
    }
}
