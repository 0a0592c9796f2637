//! The source is in layers: a folder imports only those below it in docs/development/architecture.md, and no files or folders
//! import each other in a circle. A name counts as an import of the file that defines it, whoever re-exports it.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use syn::visit::{self, Visit};

/// A path from the crate's root, such as `["bib", "scan"]`.
type ItemPath = Vec<String>;

/// What one source file names, outside its tests.
#[derive(Default)]
struct Module {
    /// The names that its `use` lines bring in, each with the path as written.
    aliases: BTreeMap<String, Vec<String>>,
    /// Every path that its own code uses, as written. Re-exports are left out.
    uses: Vec<Vec<String>>,
    children: Vec<String>,
}

fn is_for_tests(attributes: &[syn::Attribute]) -> bool {
    attributes
        .iter()
        .any(|it| it.path().is_ident("cfg") && it.parse_args::<syn::Ident>().is_ok_and(|it| it == "test"))
}

impl Module {
    fn add_use(&mut self, tree: &syn::UseTree, mut path: Vec<String>, is_reexport: bool) {
        let alias = match tree {
            syn::UseTree::Path(step) => {
                path.push(step.ident.to_string());
                return self.add_use(&step.tree, path, is_reexport);
            }
            syn::UseTree::Group(group) => {
                return group.items.iter().for_each(|item| self.add_use(item, path.clone(), is_reexport));
            }
            syn::UseTree::Name(name) => {
                path.extend((name.ident != "self").then(|| name.ident.to_string()));
                path.last().cloned()
            }
            syn::UseTree::Rename(rename) => {
                path.extend((rename.ident != "self").then(|| rename.ident.to_string()));
                Some(rename.rename.to_string())
            }
            syn::UseTree::Glob(_) => None,
        };
        self.aliases.extend(alias.map(|alias| (alias, path.clone())));
        if !is_reexport {
            self.uses.push(path);
        }
    }
}

impl Visit<'_> for Module {
    fn visit_item_mod(&mut self, item: &syn::ItemMod) {
        if item.content.is_none() && !is_for_tests(&item.attrs) {
            self.children.push(item.ident.to_string());
        }
    }

    fn visit_item_use(&mut self, item: &syn::ItemUse) {
        if !is_for_tests(&item.attrs) {
            self.add_use(&item.tree, Vec::new(), !matches!(item.vis, syn::Visibility::Inherited));
        }
    }

    fn visit_visibility(&mut self, _: &syn::Visibility) {}

    fn visit_path(&mut self, path: &syn::Path) {
        let names: Vec<String> = path.segments.iter().map(|segment| segment.ident.to_string()).collect();
        // A lone name in lower case is a variable, even where a module has the same name.
        if names.len() > 1 || names[0].starts_with(char::is_uppercase) {
            self.uses.push(names);
        }
        visit::visit_path(self, path);
    }
}

struct Crate(BTreeMap<ItemPath, Module>);

impl Crate {
    fn read() -> Self {
        let mut modules = BTreeMap::new();
        let mut waiting = vec![ItemPath::new()];
        while let Some(path) = waiting.pop() {
            let stem = Path::new("src").join(path.join("/"));
            let files = [stem.with_extension("rs"), stem.join("mod.rs"), stem.join("lib.rs")];
            let text = files.iter().find_map(|file| fs::read_to_string(file).ok()).unwrap();
            let mut module = Module::default();
            module.visit_file(&syn::parse_file(&text).unwrap());
            waiting.extend(
                module.children.iter().map(|child| [&path[..], std::slice::from_ref(child)].concat()),
            );
            modules.insert(path, module);
        }
        Crate(modules)
    }

    /// The module that defines what `path` names when it is written in the module `from`.
    fn definer(&self, from: &[String], path: &[String]) -> ItemPath {
        let mut at = from.to_vec();
        for (index, name) in path.iter().enumerate() {
            let module = &self.0[&at];
            let is_last = index + 1 == path.len();
            let alias = module.aliases.get(name).filter(|target| target[0] != *name);
            match name.as_str() {
                "crate" => at.clear(),
                "super" => drop(at.pop()),
                "self" => {}
                _ if module.children.contains(name) && !(is_last && alias.is_some()) => at.push(name.clone()),
                _ => {
                    let Some(target) = alias else { break };
                    return self.definer(&at, &[target, &path[index + 1..]].concat());
                }
            }
        }
        at
    }

    /// For each folder, which of its files and subfolders imports which, with one example.
    fn imports_by_folder(&self) -> BTreeMap<String, Imports> {
        let mut folders: BTreeMap<String, Imports> = BTreeMap::new();
        for (from, module) in &self.0 {
            for path in &module.uses {
                let to = self.definer(from, path);
                let is_whole_folder = !self.0[&to].children.is_empty() && path.last() == to.last();
                if to == *from || is_whole_folder {
                    continue;
                }
                let depth = from.iter().zip(&to).take_while(|(one, other)| one == other).count();
                let part = |path: &[String]| path.get(depth).cloned().unwrap_or_else(|| "mod.rs".to_owned());
                let example = || format!("{} uses {}", from.join("/"), path.join("::"));
                let imports = folders.entry(from[..depth].join("/")).or_default();
                imports.entry((part(from), part(&to))).or_insert_with(example);
            }
        }
        folders
    }
}

type Imports = BTreeMap<(String, String), String>;

fn leads_to(imports: &Imports, start: &str, goal: &str) -> bool {
    let mut seen = BTreeSet::new();
    let mut waiting = vec![start];
    while let Some(part) = waiting.pop() {
        if seen.insert(part) {
            waiting.extend(imports.keys().filter(|(from, _)| from == part).map(|(_, to)| to.as_str()));
        }
    }
    seen.contains(goal)
}

#[test]
fn imports_go_down_the_table_of_folders() {
    let page = fs::read_to_string("docs/development/architecture.md").unwrap();
    let table = page.split("## ").find(|section| section.starts_with("Folders")).unwrap();
    let cells = table.lines().filter_map(|line| line.strip_prefix("| `")?.split_once("` |"));
    let layers: Vec<&str> = cells.flat_map(|(names, _)| names.split("`, `")).collect();
    let rank = |name: &str| {
        layers.iter().position(|it| *it == name).unwrap_or_else(|| panic!("{name} is not listed"))
    };
    let imports = Crate::read().imports_by_folder().remove("").unwrap();
    let upward = imports.iter().filter(|((from, to), _)| from != "mod.rs" && rank(to) < rank(from));
    let examples: Vec<&str> = upward.map(|(_, example)| example.as_str()).collect();
    assert!(examples.is_empty(), "imports from a higher layer:\n{}", examples.join("\n"));
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    let mut circles = Vec::new();
    for (folder, imports) in Crate::read().imports_by_folder() {
        let in_circle = imports.iter().filter(|((from, to), _)| leads_to(&imports, to, from));
        circles.extend(
            in_circle.map(|((from, to), example)| format!("src/{folder}: {from} -> {to} ({example})")),
        );
    }
    assert!(circles.is_empty(), "imports that are part of a circle:\n{}", circles.join("\n"));
}
