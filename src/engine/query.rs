//! An XPath expression put to a pipeline's result from outside.

use super::syntax::Setting;
use super::{Pipeline, Step};
use crate::diagnostic::{Code, Diagnostic};
use crate::engine::tree::{Name, NodeId, Sink, Stream, Target, XML_NAMESPACE};
use crate::engine::xpath::{self, CORE_FUNCTIONS, Compiler, Expr, Fault, Focus, Prefixes, Scope};
use crate::limits::Limits;

/// A compiled query. It may use the prefixes that the styles declare on their roots.
pub(crate) struct Query(Expr<()>);

struct Outside<'a>(Vec<&'a Setting>);

impl Prefixes for Outside<'_> {
    fn uri(&self, prefix: &str) -> Option<&'static str> {
        self.0
            .iter()
            .rev()
            .find_map(|setting| setting.uri(prefix))
            .or((prefix == "xml").then_some(XML_NAMESPACE))
    }
}

impl Scope<()> for Outside<'_> {
    fn variable(&mut self, name: Name) -> Result<Expr<()>, Fault> {
        Err(Diagnostic::error(
            Code::NbstUnknownVariable,
            format!("no variable `${name}` is in scope outside a style"),
        ))
    }

    fn function(&mut self, name: Name, _: Vec<Expr<()>>) -> Result<Expr<()>, Fault> {
        let fault = Diagnostic::error(Code::NbstUnknownFunction, format!("XPath has no function `{name}()`"));
        Err(fault.with_nearest(name.local(), CORE_FUNCTIONS.map(|function| function.0)))
    }
}

impl Query {
    pub(crate) fn new(text: &str, steps: &[Step], limits: &Limits) -> Result<Self, Diagnostic> {
        let mut scope =
            Outside(steps.iter().filter_map(Step::stylesheet).map(|style| &*style.root.setting).collect());
        Compiler { scope: &mut scope }.expression(&xpath::parse(text, limits)?).map(Query)
    }

    /// Sends what the query finds in the result to `sink`, with a line end after each node or after the one value.
    pub(crate) fn write_matches(
        self,
        pipeline: &mut Pipeline,
        sink: &mut dyn Sink,
    ) -> Result<(), Diagnostic> {
        let (focus, line_end) = (Focus::on(pipeline.root()), "\n".into());
        let mut stream = Stream::new(sink);
        match self.0 {
            Expr::Nodes(nodes) => {
                nodes.each(&mut pipeline.forest, &(), focus, &mut |forest, node: NodeId| {
                    if forest.is_attached(node) {
                        let value = forest.string_value(node);
                        stream.text(forest, &value, true);
                    } else {
                        forest.copy(node, &mut stream);
                    }
                    stream.text(forest, &line_end, true);
                    stream.is_closed()
                });
            }
            value => {
                let text = value.string()(&mut pipeline.forest, &(), focus);
                pipeline.checked(())?;
                [text, line_end].iter().for_each(|text| stream.text(&mut pipeline.forest, text, true));
            }
        }
        pipeline.checked(())
    }
}
