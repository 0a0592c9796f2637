//! The namespaces in scope on an element. Trees keep only declarations; XPath's namespace nodes are made on request.

use ahash::AHashSet;

use super::{Forest, Name, NodeId, NodeKind, Text, XML_NAMESPACE};

impl Forest {
    /// The declarations on `element` itself, as prefix and URI.
    pub(super) fn declared_namespaces(&self, element: NodeId) -> impl Iterator<Item = (Name, Text)> {
        let declarations = self.chain(self.node(element).first_attribute);
        declarations
            .filter(|&node| self.kind(node) == NodeKind::Namespace)
            .filter_map(|node| Some((self.name(node)?, self.text(node).clone())))
    }

    /// The declarations in force on `element`, outermost first.
    pub(super) fn namespaces_in_scope(&mut self, element: NodeId) -> Vec<(Name, Text)> {
        self.build_attributes(element);
        let mut found = Vec::new();
        for ancestor in self.ancestors_or_self(element).filter(|&it| self.node(it).first_attribute.is_some())
        {
            let start = found.len();
            found.extend(self.declared_namespaces(ancestor));
            found[start..].reverse();
        }
        if found.len() > 1 {
            let mut prefixes = AHashSet::with_capacity(found.len());
            found.retain(|&(prefix, _)| prefixes.insert(prefix));
        }
        found.retain(|(_, uri)| !uri.is_empty());
        found.reverse();
        found
    }

    pub(crate) fn first_namespace(&mut self, element: NodeId) -> Option<NodeId> {
        let name = self.name(element).filter(|_| self.kind(element) == NodeKind::Element)?.spelling();
        if let Some(&first) = self.namespace_axes.get(&element) {
            return first;
        }
        let mut bindings = self.namespaces_in_scope(element);
        // A constructed element need not have declared the prefix of its own name.
        let own_prefix = self.names.intern("", &name.prefix);
        bindings.retain(|(prefix, uri)| *prefix != own_prefix || **uri == *name.uri);
        if !name.uri.is_empty() && bindings.iter().all(|(prefix, _)| *prefix != own_prefix) {
            bindings.push((own_prefix, Text::from(&*name.uri)));
        }
        bindings.retain(|(prefix, _)| &*prefix.spelling().local != "xml");
        bindings.insert(0, (Name::new("xml"), XML_NAMESPACE.into()));
        let nodes: Vec<NodeId> = bindings
            .into_iter()
            .map(|(prefix, uri)| self.new_leaf(element, NodeKind::Namespace, Some(prefix), uri))
            .collect();
        for pair in nodes.windows(2) {
            self.node_mut(pair[0]).next = Some(pair[1]);
        }
        self.keep_scratch();
        self.namespace_axes.insert(element, nodes.first().copied());
        nodes.first().copied()
    }

    pub(crate) fn next_namespace(&self, namespace: NodeId) -> Option<NodeId> {
        self.node(namespace).next
    }
}
