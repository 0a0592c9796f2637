//! Compiles an expression's syntax to closures.

use super::axis::{CompiledStep, MAX_COUNTERS, Predicate};
use super::names::uri_of;
use super::syntax::{self, ArithmeticOperator, Axis, Comparator, NodeTest, Start, Syntax};
use super::{Expr, Fault, Fun, Nodes, Prefixes, Test, Value, compare, fun, functions, resolve_name};
use crate::engine::tree::{Name, NodeKind};
use crate::limits::with_stack;

/// The variables and functions that the host adds to the language.
pub(crate) trait Scope<E>: Prefixes {
    fn variable(&mut self, name: Name) -> Result<Expr<E>, Fault>;

    /// Compiles a call of a function that is not XPath's own.
    fn function(&mut self, name: Name, arguments: Vec<Expr<E>>) -> Result<Expr<E>, Fault>;

    /// Called for a faulty call or variable. A host can note the fault and give a placeholder, so that compiling goes
    /// on and finds the later faults too.
    fn recover(&mut self, fault: Fault) -> Result<Expr<E>, Fault> {
        Err(fault)
    }
}

pub(crate) struct Compiler<'s, E> {
    pub(crate) scope: &'s mut dyn Scope<E>,
}

impl<E: 'static> Compiler<'_, E> {
    pub(crate) fn expression(&mut self, syntax: &Syntax<'_>) -> Result<Expr<E>, Fault> {
        Ok(match syntax {
            &Syntax::Number(number) => Expr::Number(fun(move |_, _, _| number)),
            &Syntax::Literal(text) => Expr::Literal(text.into()),
            Syntax::Variable(name) => self
                .scope
                .variable(resolve_name(name, self.scope)?)
                .or_else(|fault| self.scope.recover(fault))?,
            Syntax::Call(name, arguments) => {
                self.call(name, arguments).or_else(|fault| self.scope.recover(fault))?
            }
            Syntax::Or(parts) => self.connective(parts, true)?,
            Syntax::And(parts) => self.connective(parts, false)?,
            Syntax::Union(parts) => Expr::Nodes(self.union(parts)?),
            Syntax::Comparison(first, rest) => Expr::Boolean(self.comparison(first, rest)?),
            Syntax::Arithmetic(first, rest) => Expr::Number(self.arithmetic(first, rest)?),
            Syntax::Signed(negative, inner) => {
                let (inner, sign) = (self.inner(inner)?.number(), if *negative { -1.0 } else { 1.0 });
                Expr::Number(fun(move |forest, env, focus| sign * inner(forest, env, focus)))
            }
            Syntax::Filter(inner, predicates) => {
                let nodes = self.inner(inner)?.nodes()?;
                let predicates = self.predicates(predicates)?.into_iter().enumerate();
                Expr::Nodes(
                    predicates.fold(nodes, |nodes, (link, next)| nodes.with_stack_guard(link).filtered(next)),
                )
            }
            Syntax::Path(start, steps) => Expr::Nodes(self.path(start, steps)?),
        })
    }

    fn inner(&mut self, syntax: &Syntax<'_>) -> Result<Expr<E>, Fault> {
        with_stack(|| self.expression(syntax))
    }

    fn all(&mut self, parts: &[Syntax<'_>]) -> Result<Vec<Expr<E>>, Fault> {
        parts.iter().map(|part| self.inner(part)).collect()
    }

    fn call(&mut self, name: &str, arguments: &[Syntax<'_>]) -> Result<Expr<E>, Fault> {
        let arguments = self.all(arguments)?;
        match functions::arity(name) {
            Some(arity) => functions::compile(name, arity, arguments),
            None => self.scope.function(resolve_name(name, self.scope)?, arguments),
        }
    }

    /// `or` or `and`. The first part whose value is `deciding` decides the result: true for `or`, false for `and`.
    fn connective(&mut self, parts: &[Syntax<'_>], deciding: bool) -> Result<Expr<E>, Fault> {
        let parts: Vec<_> = self.all(parts)?.into_iter().map(Expr::condition).collect();
        Ok(Expr::Boolean(fun(move |forest, env, focus| {
            parts.iter().any(|part| part.holds(forest, env, focus) == deciding) == deciding
        })))
    }

    fn comparison(
        &mut self,
        first: &Syntax<'_>,
        rest: &[(Comparator, Syntax<'_>)],
    ) -> Result<Fun<E, bool>, Fault> {
        let ((relation, second), rest) = (&rest[0], &rest[1..]);
        let head = compare::compile(*relation, self.inner(first)?, self.inner(second)?);
        if rest.is_empty() {
            return Ok(head);
        }
        let rest = rest.iter().map(|(relation, operand)| Ok((*relation, self.inner(operand)?.value())));
        let rest: Vec<_> = rest.collect::<Result<_, Fault>>()?;
        Ok(fun(move |forest, env, focus| {
            rest.iter().fold(head(forest, env, focus), |truth, (relation, operand)| {
                let operand = operand(forest, env, focus);
                relation.of_values(forest, &Value::Boolean(truth), &operand)
            })
        }))
    }

    fn arithmetic(
        &mut self,
        first: &Syntax<'_>,
        rest: &[(ArithmeticOperator, Syntax<'_>)],
    ) -> Result<Fun<E, f64>, Fault> {
        let first = self.inner(first)?.number();
        let rest = rest.iter().map(|(operator, operand)| Ok((*operator, self.inner(operand)?.number())));
        let rest: Vec<_> = rest.collect::<Result<_, Fault>>()?;
        Ok(fun(move |forest, env, focus| {
            rest.iter().fold(first(forest, env, focus), |left, (operator, operand)| {
                let right = operand(forest, env, focus);
                match operator {
                    ArithmeticOperator::Add => left + right,
                    ArithmeticOperator::Subtract => left - right,
                    ArithmeticOperator::Multiply => left * right,
                    ArithmeticOperator::Divide => left / right,
                    ArithmeticOperator::Modulo => left % right,
                }
            })
        }))
    }

    /// A union of plain children and attributes is one step, which needs no sorting and can be suspended.
    fn union(&mut self, parts: &[Syntax<'_>]) -> Result<Nodes<E>, Fault> {
        let Some(steps) = parts.iter().map(plain_step).collect::<Option<Vec<_>>>() else {
            return Ok(Nodes::Union(
                self.all(parts)?.into_iter().map(Expr::nodes).collect::<Result<_, _>>()?,
            ));
        };
        let axis =
            if steps.iter().all(|step| step.axis == steps[0].axis) { steps[0].axis } else { Axis::Content };
        let tests = steps.iter().map(|step| self.exact_test(step)).collect::<Result<_, _>>()?;
        Ok(Nodes::Context.then(CompiledStep { axis, test: Test::Either(tests), predicates: Vec::new() }))
    }

    fn path(&mut self, start: &Start<'_>, steps: &[syntax::Step<'_>]) -> Result<Nodes<E>, Fault> {
        let mut nodes = match start {
            Start::Context => Nodes::Context,
            Start::Root => Nodes::Root,
            Start::Nodes(inner) => self.inner(inner)?.nodes()?,
        };
        let mut steps = steps.iter().filter(|step| !step.is_all_of(Axis::Itself)).peekable();
        for link in 0.. {
            let Some(written) = steps.next() else { break };
            nodes = nodes.with_stack_guard(link);
            let mut step = self.step(written)?;
            if written.is_all_of(Axis::DescendantOrSelf)
                && let Some(child) = steps.next_if(|next| next.axis == Axis::Child)
            {
                // `//a` is `/descendant::a`, which is in document order, unless positions count among siblings.
                let mut child = self.step(child)?;
                if child.predicates.iter().any(|predicate| predicate.needs_position) {
                    nodes = nodes.then(step);
                } else {
                    child.axis = Axis::Descendant;
                }
                step = child;
            }
            nodes = match walkable_predicates(&step.predicates) {
                all if all == step.predicates.len() => nodes.then(step),
                some => {
                    let others = step.predicates.split_off(some);
                    nodes.then_with_whole_axis(step, others)
                }
            };
        }
        Ok(nodes)
    }

    fn step(&mut self, step: &syntax::Step<'_>) -> Result<CompiledStep<E>, Fault> {
        Ok(CompiledStep {
            axis: step.axis,
            test: self.test(step)?,
            predicates: self.predicates(&step.predicates)?,
        })
    }

    fn test(&self, step: &syntax::Step<'_>) -> Result<Test, Fault> {
        let principal = match step.axis {
            Axis::Attribute => NodeKind::Attribute,
            Axis::Namespace => NodeKind::Namespace,
            _ => NodeKind::Element,
        };
        Ok(match step.test {
            NodeTest::Name(name) => Test::Named(principal, resolve_name(name, self.scope)?),
            NodeTest::Wildcard(Some(prefix)) => Test::InNamespace(principal, uri_of(prefix, self.scope)?),
            NodeTest::Wildcard(None) => Test::Kind(principal),
            NodeTest::Node => Test::Any,
            NodeTest::Text => Test::Kind(NodeKind::Text),
            NodeTest::Comment => Test::Kind(NodeKind::Comment),
            NodeTest::ProcessingInstruction(None) => Test::Kind(NodeKind::ProcessingInstruction),
            NodeTest::ProcessingInstruction(Some(target)) => {
                Test::Named(NodeKind::ProcessingInstruction, Name::new(target))
            }
        })
    }

    /// The test of a child or attribute step, narrowed so that it rejects nodes which cannot be on that axis.
    pub(super) fn exact_test(&self, step: &syntax::Step<'_>) -> Result<Test, Fault> {
        Ok(match (step.axis, step.test) {
            (Axis::Child, NodeTest::Node) => Test::AnyChild,
            (Axis::Attribute, NodeTest::Node) => Test::Kind(NodeKind::Attribute),
            (Axis::Child, _) | (_, NodeTest::Name(_) | NodeTest::Wildcard(_)) => self.test(step)?,
            _ => Test::Either(Vec::new()),
        })
    }

    pub(super) fn predicates(&mut self, predicates: &[Syntax<'_>]) -> Result<Vec<Predicate<E>>, Fault> {
        predicates.iter().map(|predicate| self.predicate(predicate)).collect()
    }

    fn predicate(&mut self, syntax: &Syntax<'_>) -> Result<Predicate<E>, Fault> {
        let expr = self.inner(syntax)?;
        let (is_index, needs_size) = (expr.may_be_number(), syntax.calls("last"));
        let needs_position = is_index || needs_size || syntax.calls("position");
        let picks_one = matches!(expr, Expr::Number(_)) && syntax.ignores_focus();
        let holds = match expr {
            Expr::Number(index) => {
                fun(move |forest, env, focus| index(forest, env, focus) == f64::from(focus.position))
            }
            Expr::Any(value) => fun(move |forest, env, focus| match value(forest, env, focus) {
                Value::Number(index) => index == f64::from(focus.position),
                other => other.boolean(),
            }),
            other => other.boolean(),
        };
        let is_index = is_index && syntax.ignores_focus();
        let last_position = match if is_index { Some(syntax) } else { upper_bound(syntax) } {
            Some(bound) => {
                let bound = self.expression(bound)?.value();
                Some(fun(move |forest, env, focus| match bound(forest, env, focus) {
                    Value::Number(last) => last,
                    _ => f64::INFINITY,
                }))
            }
            None => None,
        };
        Ok(Predicate { holds, needs_position, needs_size, last_position, is_index, picks_one })
    }
}

/// The step, if `syntax` is a single child or attribute step without predicates.
fn plain_step<'s, 'a>(syntax: &'s Syntax<'a>) -> Option<&'s syntax::Step<'a>> {
    let Syntax::Path(Start::Context, steps) = syntax else { return None };
    let [step] = &steps[..] else { return None };
    (matches!(step.axis, Axis::Child | Axis::Attribute) && step.predicates.is_empty()).then_some(step)
}

/// How many of the first predicates can be tested while the axis is walked.
fn walkable_predicates<E>(predicates: &[Predicate<E>]) -> usize {
    let mut counters = 0;
    let is_walkable = |predicate: &&Predicate<E>| {
        counters += usize::from(predicate.needs_position);
        !predicate.needs_size && counters <= MAX_COUNTERS
    };
    predicates.iter().take_while(is_walkable).count()
}

/// The `N` in `position() <= N`, `position() < N`, `position() = N` and their mirror images.
fn upper_bound<'s, 'a>(predicate: &'s Syntax<'a>) -> Option<&'s Syntax<'a>> {
    use Comparator::*;
    let is_position = |syntax: &Syntax<'_>| matches!(syntax, Syntax::Call("position", _));
    let bound = match predicate {
        Syntax::And(parts) => return parts.iter().find_map(upper_bound),
        Syntax::Comparison(left, rest) => match &rest[..] {
            [(Equal | Less | LessOrEqual, right)] if is_position(left) => right,
            [(Equal | Greater | GreaterOrEqual, right)] if is_position(right) => left,
            _ => return None,
        },
        _ => return None,
    };
    bound.ignores_focus().then_some(bound)
}
