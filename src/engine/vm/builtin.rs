//! The code that every style has without writing it: the built-in rules, and copying on demand.

use std::rc::Rc;

use smallvec::SmallVec;

use super::state::{Builtins, Env};
use crate::engine::program::{Body, Mode, Op, Program, Selection};
use crate::engine::tree::{Forest, Name, NodeId, NodeKind, XML_NAMESPACE};
use crate::engine::xpath::syntax::Axis;
use crate::engine::xpath::{Condition, NodeSet, Nodes, fun};
use crate::lang::{Language, choose, choose_or_default};

fn body<const N: usize>(ops: [Op<Env>; N]) -> Rc<Body<Env>> {
    Rc::new(Body { ops: ops.into_iter().chain([Op::Return]).collect(), sources: Vec::new() })
}

fn apply_to(nodes: Nodes<Env>) -> Op<Env> {
    Op::Apply { selection: nodes.into(), mode: Mode::Current, arguments: Box::default(), fast_path: None }
}

fn apply_to_children(program: &Program<Env>) -> Op<Env> {
    let selection: Box<Selection<Env>> = Nodes::along(Axis::Child).into();
    let fast_path = selection.fast_path().filter(|_| !program.sizes.is_asked_at_all()).map(Box::new);
    Op::Apply { selection, mode: Mode::Current, arguments: Box::default(), fast_path }
}

impl Builtins {
    pub(super) fn new(program: &Program<Env>) -> Self {
        let mut tests = program.templates.rules.iter().map(|rule| &rule.pattern.test);
        let minds_the_end = program.sizes.is_asked_in(None)
            || tests.any(|test| {
                test.may_admit(NodeKind::Comment) || test.may_admit(NodeKind::ProcessingInstruction)
            });
        let argument = fun(|forest, env: &Env, _| {
            env.slots[0].value.get().cloned().map_or(NodeSet::EMPTY, |value| value.nodes(forest))
        });
        Builtins {
            start: body([apply_to(Nodes::Context)]),
            copy: body([
                Op::Copy { end: 3 },
                Op::CopyNamespaces,
                Op::CopyNodes(Nodes::along(Axis::Content).into()),
                Op::EndCopy,
            ]),
            copy_argument: body([Op::CopyNodes(Nodes::Set(argument).into())]),
            children: body([apply_to_children(program)]),
            leading_children: (!minds_the_end).then(|| body([apply_to(up_to_document_element())])),
            alternatives: program.is_nbst.then(alternatives),
            language_attributes: [Name::new("language"), Name::in_namespace(XML_NAMESPACE, "xml:lang")],
        }
    }

    /// Whether the rule for `node` chooses among alternatives.
    #[inline]
    pub(super) fn chooses_in(&self, forest: &Forest, node: NodeId) -> bool {
        let name = forest.name(node);
        self.alternatives
            .as_ref()
            .is_some_and(|[first, second]| name == Some(first.0) || name == Some(second.0))
    }

    /// The code of the built-in rule for a root or an element.
    #[inline]
    pub(super) fn rule_for(&self, forest: &Forest, node: NodeId, mode: Option<Name>) -> &Rc<Body<Env>> {
        if let (NodeKind::Root, None, Some(leading)) = (forest.kind(node), mode, &self.leading_children)
            && forest.details(node).is_some_and(|details| details.is_well_formed)
        {
            return leading;
        }
        let special = self.alternatives.iter().flatten().find(|(name, _)| forest.name(node) == Some(*name));
        special.map_or(&self.children, |(_, body)| body)
    }
}

fn up_to_document_element() -> Nodes<Env> {
    let children = Nodes::along(Axis::Child);
    Nodes::Each(Box::new(move |forest, env, focus, visit| {
        children.each(forest, env, focus, &mut |forest, node| {
            visit(forest, node) || forest.is_document_element(node)
        })
    }))
}

fn alternatives() -> [(Name, Rc<Body<Env>>); 2] {
    let (set, group) = (Name::new("nonemptyinformation"), Name::new("group"));
    let chosen = fun(move |forest, env: &Env, focus| {
        let first = forest.first_child(focus.node);
        let (groups, languages) = groups_from(forest, env, first, group, true);
        let owner = (env.stage.program.extensions.language_owner)(forest, focus.node);
        let own = owner.and_then(|owner| env.stage.language_of(forest, owner)).unwrap_or(Language::ENGLISH);
        NodeSet::AtMostOne(groups.get(choose_or_default(&languages, env.language, own)).copied())
    });
    let is_printed = fun(move |forest, env: &Env, focus| {
        if forest.parent(focus.node).is_some_and(|parent| forest.is_element(parent, set))
            || env.stage.language_of(forest, focus.node).is_none()
        {
            return true;
        }
        let elders = std::iter::successors(Some(focus.node), |&node| forest.previous_sibling(node));
        let first = elders.take_while(|&node| forest.is_element(node, group)).last();
        let (groups, languages) = groups_from(forest, env, first, group, false);
        choose(&languages, env.language).is_some_and(|index| groups[index] == focus.node)
    });
    [
        (set, body([apply_to(Nodes::Set(chosen))])),
        (
            group,
            body([
                Op::JumpUnless { test: Condition::Other(is_printed), to: 2 },
                apply_to(Nodes::along(Axis::Child)),
            ]),
        ),
    ]
}

/// The groups in a row of siblings, with their languages. Any other node ends the row, unless it is a whole set.
fn groups_from(
    forest: &mut Forest,
    env: &Env,
    mut at: Option<NodeId>,
    group: Name,
    is_whole_set: bool,
) -> (SmallVec<[NodeId; 4]>, SmallVec<[Language; 4]>) {
    let mut found: (SmallVec<_>, SmallVec<_>) = Default::default();
    while let Some(node) = at.filter(|&node| is_whole_set || forest.is_element(node, group)) {
        if forest.is_element(node, group) {
            found.extend(env.stage.language_of(forest, node).map(|language| (node, language)));
        }
        at = forest.next_sibling(node);
    }
    found
}
