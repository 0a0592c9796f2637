//! `nbst check`: reports the compiler's errors, and likely mistakes that the compiler has to accept.
//!
//! A `Survey` gives the checks the style's elements and parsed expressions. Each other file is one family of
//! warnings, except `schema`, which knows the tree of a database, and `patterns`, which compares two rules.

mod cycles;
mod languages;
mod names;
mod patterns;
mod results;
mod rivals;
mod schema;
mod survey;
mod unused;

use std::path::{Path, PathBuf};

use super::Console;
use super::console::counted;
use super::workspace::Workspace;
use crate::backend::LoadedStyle;
use crate::backend::bst;
use crate::backend::nbst::NbstHost;
use crate::diagnostic::{Code, Diagnostic, Level, Report};
use crate::engine::{Detail, Step, Stylesheet};
use crate::job::FoundStyle;
use crate::limits::Limits;
use crate::source::InputCache;
use crate::source::paths::{has_extension, is_database};
use schema::Schema;
use survey::Survey;

/// Checks the styles among `files`. Any databases among them add to the known entry types and fields.
pub(crate) fn check(files: &[PathBuf], limits: Limits, console: &mut Console) -> Result<(), Diagnostic> {
    let (databases, styles): (Vec<PathBuf>, Vec<PathBuf>) =
        files.iter().cloned().partition(|file| is_database(file));
    if styles.is_empty() {
        return Err(Diagnostic::fatal(Code::Usage, "name a style to check")
            .with_hint("to check a database, run polybib --strict on it"));
    }
    let mut shared = InputCache::new(false);
    let mut workspace = Workspace::new(&mut shared, Path::new(""), limits);
    // Only the styles are being checked, so messages about the databases are dropped.
    let sources = workspace.databases(&databases, &mut Report::default())?;
    let schema = Schema::with(&workspace.entries(&sources, &mut Report::default())?);
    for name in &styles {
        let mut report = Report::default();
        let outcome = examine(name, &mut workspace, &schema, &mut report);
        report.extend(outcome.err());
        workspace.inputs.relocate(&mut report);
        console.say_all(&report);
        console.print(&format!("{}: {}\n", name.display(), summary(&report)));
    }
    Ok(())
}

fn examine(
    name: &Path,
    workspace: &mut Workspace,
    schema: &Schema,
    report: &mut Report,
) -> Result<(), Diagnostic> {
    if has_extension(name, "sxt") {
        let host = NbstHost::new(&workspace.inputs);
        Step::load(host.find_named(name)?, &host, workspace.limits, report);
        return Ok(());
    }
    let FoundStyle::Nbst(origin) = workspace.find_style(name)? else {
        if let LoadedStyle::Bst(source, _) = workspace.style(name, Detail::Whole, report)? {
            report.extend(bst::CheckedStyle::read(&source, false, workspace.limits)?.faults().cloned());
        }
        return Ok(());
    };
    let (host, mut faults) = (NbstHost::new(&workspace.inputs).within(workspace.limits), Report::default());
    let style = Stylesheet::load_despite_errors(origin, &host, workspace.limits, Detail::Whole, &mut faults);
    let mut found: Vec<Diagnostic> = faults.messages().cloned().collect();
    if let Some(style) = &style {
        let survey = Survey::new(style, workspace.limits);
        found.extend(names::check(&survey, schema));
        found.extend(results::check(&survey));
        found.extend(languages::check(&survey));
        found.extend(rivals::check(&survey));
        found.extend(cycles::check(&survey));
        // A missing file, a broken expression or an instruction without its prefix might have used anything.
        let is_partly_read =
            faults.messages().any(|fault| fault.is(Code::NbstUnreadable) || fault.is(Code::XpathSyntax));
        if !is_partly_read && !results::lacks_a_prefix(&survey) {
            found.extend(unused::check(&survey));
        }
    }
    found.sort_by_cached_key(|it| (it.file().map(str::to_owned), it.line(), it.column(), it.to_string()));
    found.dedup();
    report.extend(found);
    Ok(())
}

fn summary(report: &Report) -> String {
    let count = |levels: &[Level]| report.messages().filter(|it| levels.contains(&it.level())).count();
    let counts = [(count(&[Level::Error, Level::Fatal]), "error"), (count(&[Level::Warning]), "warning")];
    let parts: Vec<String> = counts.into_iter().filter(|it| it.0 > 0).map(|it| counted(it.0, it.1)).collect();
    if parts.is_empty() { "no faults".to_owned() } else { parts.join(", ") }
}
