//! The instructions of control flow: calls, loops, conditions and messages.

use std::rc::Rc;

use super::grammar::not_one_of;
use super::sizes::asks_size;
use super::unit::{Unit, split_leading};
use crate::diagnostic::Code;
use crate::engine::program::{LanguageChoice, Message, Mode, Op, Remark, Selection, SortKey, SortOrder};
use crate::engine::syntax::Element;
use crate::engine::vm::{Capturing, Env};
use crate::engine::xpath::syntax::Axis;
use crate::engine::xpath::{Expr, Fun, Nodes, fun};
use crate::lang::Language;

impl Unit<'_> {
    pub(super) fn conditional(&mut self, element: &Rc<Element>) {
        let (branches, mut exits) = (self.shared.branches(element), Vec::new());
        for (index, &branch) in branches.iter().enumerate() {
            let test = self.optional(branch, "test").map(Expr::condition);
            let skip = test.map(|test| self.emit(branch, Op::JumpUnless { test, to: 0 }));
            self.probe(branch);
            self.sequence(branch, &branch.children);
            if index + 1 < branches.len() {
                exits.push(self.emit(branch, Op::Jump(0)));
            }
            skip.into_iter().for_each(|skip| self.jump_here_from(skip));
        }
        exits.into_iter().for_each(|exit| self.jump_here_from(exit));
    }

    pub(super) fn call_template(&mut self, element: &Rc<Element>) {
        self.shared.check_parts(element, &["with-param"]);
        let (arguments, language) = (self.arguments(element), self.language_choice(element, "use-language"));
        if let Some(name) = self.shared.name(element, "name") {
            self.shared.calls.borrow_mut().push((name, Rc::clone(element)));
            self.emit(element, Op::Call { name, arguments, language });
        }
    }

    pub(super) fn apply_templates(&mut self, element: &Rc<Element>) {
        self.shared.check_parts(element, &["with-param", "sort"]);
        let selection = self.selection(element, element.elements().filter(|child| child.is("sort")));
        let (mode, arguments) = (self.shared.name(element, "mode"), self.arguments(element));
        let is_simple = arguments.is_empty() && !self.shared.sizes.is_asked_in(mode);
        let fast_path = selection.fast_path().filter(|_| is_simple).map(Box::new);
        self.emit(element, Op::Apply { selection, mode: Mode::Given(mode), arguments, fast_path });
    }

    pub(super) fn for_each(&mut self, element: &Rc<Element>) {
        let (sorts, body) = split_leading(element, "sort");
        sorts.iter().for_each(|sort| self.shared.check_attributes(sort));
        let selection = self.selection(element, sorts.into_iter());
        let needs_size = asks_size(body, self.shared.callees_need_size, &self.shared.limits);
        let address = self.emit(element, Op::ForEach { selection, slots: 0, needs_size, end: 0 });
        self.loop_body(address, element, body);
    }

    fn selection<'e>(
        &mut self,
        element: &Rc<Element>,
        sorts: impl Iterator<Item = &'e Rc<Element>>,
    ) -> Box<Selection<Env>> {
        let nodes = match element.get("select") {
            Some(_) => self.nodes(element, "select"),
            None => Nodes::along(Axis::Child),
        };
        let sort = sorts.map(|sort| self.sort_key(sort)).collect();
        Box::new(Selection { nodes, sort, language: self.language_choice(element, "use-language") })
    }

    fn sort_key(&mut self, element: &Rc<Element>) -> SortKey<Env> {
        self.needs_frame = true;
        self.frames.push(0);
        let value = self.expression(element, "select").value();
        self.frames.pop();
        let [is_numeric, is_descending, is_upper_first, is_by_code_point] = [
            self.switch(element, "data-type", ["text", "number"]),
            self.switch(element, "order", ["ascending", "descending"]),
            self.switch(element, "case-order", ["lower-first", "upper-first"]),
            self.switch(element, "collation", ["cldr", "codepoint"]),
        ];
        let order = fun(move |forest, env, focus| SortOrder {
            is_numeric: is_numeric(forest, env, focus),
            is_descending: is_descending(forest, env, focus),
            is_upper_first: is_upper_first(forest, env, focus),
            is_by_code_point: is_by_code_point(forest, env, focus),
        });
        let language = match self.value_template(element, "lang") {
            // XSLT lets a processor pass over a language that it does not know.
            Some(Expr::Literal(tag)) => {
                Language::find(&tag).map_or(LanguageChoice::Inherited, LanguageChoice::Constant)
            }
            Some(computed) => LanguageChoice::Computed(computed.string()),
            None => self.language_choice(element, "language"),
        };
        SortKey { value, order, language }
    }

    /// Compiles an attribute that may be one of two words, by default the first. The result is true for the second.
    pub(super) fn switch(
        &mut self,
        element: &Rc<Element>,
        attribute: &'static str,
        words: [&'static str; 2],
    ) -> Fun<Env, bool> {
        self.converted(element, attribute, false, move |value| {
            match words.iter().position(|&word| word == value.trim()) {
                Some(index) => Ok(index == 1),
                // A prefixed name is some other processor's extension.
                None if value.contains(':') => Ok(false),
                None => Err(not_one_of(attribute, value, &words)),
            }
        })
    }

    pub(super) fn message(&mut self, element: &Rc<Element>) {
        let remark = if element.is("warning") {
            let code = element.get("code").map_or(Code::StyleWarning, |code| Code::named(code.trim()));
            Remark::Warning(code, self.nodes(element, "select"))
        } else if self.shared.flag(element, "terminate") == Some(true) {
            Remark::Terminate
        } else {
            Remark::Note
        };
        let text = self.content_text(element, Capturing::AllText);
        self.emit(element, Op::Message(Box::new(Message { text, remark })));
    }
}
