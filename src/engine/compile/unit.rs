//! The state in which one template, global variable or key is compiled.

use std::rc::Rc;

use ahash::AHashMap;

use super::context::Shared;
use super::grammar::{self, Role};
use crate::diagnostic::{Code, Diagnostic};
use crate::engine::program::{Body, Definition, Op, Procedure};
use crate::engine::syntax::{Child, Element};
use crate::engine::tree::Name;
use crate::engine::vm::Env;
use crate::limits::{Deep, with_stack};

/// A local variable or parameter that is in scope.
pub(super) struct Binding {
    pub(super) name: Name,
    /// The index of its frame, where 0 is the template's own.
    pub(super) frame: usize,
    pub(super) slot: usize,
    pub(super) definition: Rc<Deep<Definition<Env>>>,
    pub(super) source: Rc<Element>,
}

pub(super) struct Unit<'s> {
    pub(super) shared: &'s Shared,
    body: Body<Env>,
    /// The variables in scope, outermost first.
    pub(super) bindings: Vec<Binding>,
    /// Where in `bindings` each name was put last; it may have gone out of scope since.
    pub(super) latest_bindings: AHashMap<Name, usize>,
    /// How many slots each frame has so far: the template's, then one for each loop around this place.
    pub(super) frames: Vec<usize>,
    /// The global variables that it reads.
    pub(super) globals_read: Vec<usize>,
    /// Whether the code so far reads its frame's current node, rule or template, or makes frames below it.
    pub(super) needs_frame: bool,
}

impl<'s> Unit<'s> {
    pub(super) fn new(shared: &'s Shared) -> Self {
        Unit {
            shared,
            body: Body::default(),
            bindings: Vec::new(),
            latest_bindings: AHashMap::new(),
            frames: vec![0],
            globals_read: Vec::new(),
            needs_frame: false,
        }
    }

    /// Adds an instruction and gives its address.
    pub(super) fn emit(&mut self, source: &Rc<Element>, op: Op<Env>) -> usize {
        self.needs_frame |=
            matches!(op, Op::ForEach { .. } | Op::ApplyImports | Op::AttributeSet(_) | Op::CopyOf(_));
        self.body.ops.push(op);
        self.body.sources.push(Rc::clone(source));
        self.body.ops.len() - 1
    }

    pub(super) fn probe(&mut self, source: &Rc<Element>) {
        if self.shared.has_probes() {
            self.emit(source, Op::Probe);
        }
    }

    /// Makes the jump at `address`, or the end of the element or loop there, point to the next instruction added.
    pub(super) fn jump_here_from(&mut self, address: usize) {
        let here = self.body.ops.len();
        if let Op::Jump(to)
        | Op::JumpUnless { to, .. }
        | Op::Element { end: to, .. }
        | Op::Copy { end: to }
        | Op::ForEach { end: to, .. } = &mut self.body.ops[address]
        {
            *to = here;
        }
    }

    /// Compiles the body of the loop at `address`, which has a frame of its own.
    pub(super) fn loop_body(&mut self, address: usize, source: &Rc<Element>, children: &[Child]) {
        self.frames.push(0);
        self.sequence(source, children);
        self.emit(source, Op::Return);
        self.jump_here_from(address);
        if let (Op::ForEach { slots, .. }, Some(used)) = (&mut self.body.ops[address], self.frames.pop()) {
            *slots = used;
        }
    }

    /// Compiles what `write` emits into a body of its own, which runs in the current frame.
    pub(super) fn separately(
        &mut self,
        source: &Rc<Element>,
        write: impl FnOnce(&mut Self),
    ) -> Rc<Body<Env>> {
        let outer = std::mem::take(&mut self.body);
        write(self);
        self.emit(source, Op::Return);
        let mut body = std::mem::replace(&mut self.body, outer);
        // A call before a jump to the end is a tail call too. Jumps go forward, so one pass from the end will do.
        for address in (0..body.ops.len()).rev() {
            if matches!(body.ops[address], Op::Jump(to) if matches!(body.ops[to], Op::Return)) {
                body.ops[address] = Op::Return;
            }
        }
        Rc::new(body)
    }

    /// The procedure whose code, `body`, has been compiled in this unit.
    pub(super) fn procedure(&self, body: Rc<Body<Env>>, parameters: Box<[Name]>) -> Procedure<Env> {
        let slots = self.frames[0];
        Procedure { body, parameters, slots, needs_frame: self.needs_frame || slots > 0 }
    }

    /// Compiles content whose result is needed afterwards, so that no call in it may be a tail call.
    pub(super) fn content(&mut self, element: &Rc<Element>) -> Rc<Body<Env>> {
        self.needs_frame = true;
        self.separately(element, |unit| {
            unit.sequence(element, &element.children);
            unit.emit(element, Op::EndElement);
        })
    }

    /// Compiles some children of `parent`. Their variables go out of scope after them.
    pub(super) fn sequence(&mut self, parent: &Rc<Element>, children: &[Child]) {
        let scope = self.bindings.len();
        children.iter().for_each(|child| self.child(parent, child));
        self.bindings.truncate(scope);
    }

    pub(super) fn child(&mut self, parent: &Rc<Element>, child: &Child) {
        match child {
            Child::Text(text) => drop(self.emit(parent, Op::Text { text: text.clone(), raw: false })),
            Child::Element(element) => with_stack(|| self.element(element)),
        }
    }

    pub(super) fn element(&mut self, element: &Rc<Element>) {
        let name = match element.instruction() {
            Some(name) if grammar::may_be(name, Role::Instruction) => name,
            Some(_) if !element.setting.is_forwards => return self.shared.fault(grammar::misplaced(element)),
            None if !element.setting.extensions.contains(&element.name.uri()) => {
                return self.literal_element(element);
            }
            _ => return self.fallback(element),
        };
        self.shared.check_attributes(element);
        match name {
            "apply-templates" => self.apply_templates(element),
            "apply-imports" => drop(self.emit(element, Op::ApplyImports)),
            "call-template" => self.call_template(element),
            "for-each" => self.for_each(element),
            "if" | "choose" => self.conditional(element),
            "variable" => self.declare(element),
            "message" | "warning" => self.message(element),
            "text" | "value-of" | "number" => self.text(element),
            "element" => self.computed_element(element),
            "attribute" => self.attribute(element),
            "comment" => self.comment(element),
            "processing-instruction" => self.processing_instruction(element),
            "copy" => self.copy(element),
            "copy-of" => self.copy_of(element),
            _ => {}
        }
    }

    /// Compiles the `fallback` children of an instruction that this engine lacks.
    fn fallback(&mut self, element: &Rc<Element>) {
        let fallbacks: Vec<_> = element.elements().filter(|child| child.is("fallback")).collect();
        if fallbacks.is_empty() {
            let message = format!("`{}` is not available, and has no fallback", element.name);
            self.emit(element, Op::Fail(Diagnostic::error(Code::NbstUnknownElement, message)));
        }
        fallbacks.into_iter().for_each(|fallback| self.sequence(fallback, &fallback.children));
    }
}

/// Splits the children of `element` into the leading ones that are called `part`, such as a loop's `sort`s, and the
/// rest.
pub(super) fn split_leading<'e>(element: &'e Element, part: &str) -> (Vec<&'e Rc<Element>>, &'e [Child]) {
    let is_part = |child: &Child| matches!(child, Child::Element(element) if element.is(part));
    let is_leading =
        |child: &&Child| is_part(child) || matches!(child, Child::Text(text) if text.trim().is_empty());
    let leading = element.children.iter().take_while(is_leading).count();
    let end = element.children[..leading].iter().rposition(is_part).map_or(0, |last| last + 1);
    let parts = element.children[..end].iter().filter(|child| is_part(child)).count();
    (element.elements().take(parts).collect(), &element.children[end..])
}
