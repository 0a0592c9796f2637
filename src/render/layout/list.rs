//! What a list of layouts asks of LaTeX's `thebibliography`: its own form of labels, indents and spacing.

use super::line::{Line, RunKind, Wrapper};
use super::tree::{Key, Node};

/// The indent of an entry's later lines, as natbib has it for lists without labels.
const HANGING_INDENT: &str = "1.5em";

/// The definitions for the list whose first entry is `layout`. `marker` is the line of its label, if it shows one.
/// They are made before the list begins, since it measures its widest label with them.
pub(super) fn definitions(layout: Node<'_>, marker: Option<&Line>) -> String {
    let label = marker.map(label_format).unwrap_or_default();
    let mut shape = String::new();
    if marker.is_none() {
        let indent = if layout.is_set(Key::HangingIndent) { HANGING_INDENT } else { "\\z@" };
        shape = format!("\\labelwidth\\z@\\labelsep\\z@\\leftmargin{indent}\\itemindent-\\leftmargin");
    }
    if layout.get(Key::EntrySpacing) == Some("0") {
        shape += "\\itemsep\\z@\\parsep\\z@";
    }
    // The standard classes call the hook `\@openbib@code` among the list's settings. natbib keeps its own.
    format!(
        "\\begingroup\\makeatletter\n\\def\\@biblabel#1{{{label}}}\n\\def\\@openbib@code{{{shape}}}\n\\makeatother"
    )
}

/// The marker as TeX, with `#1` in place of its number or label.
fn label_format(marker: &Line) -> String {
    let (mut format, mut has_label) = (String::new(), false);
    for (index, run) in marker.runs.iter().enumerate() {
        let text = match run.kind {
            RunKind::Data | RunKind::YearSuffix if std::mem::replace(&mut has_label, true) => continue,
            RunKind::Data | RunKind::YearSuffix => "#1".to_owned(),
            _ => marker.text(index).trim().chars().map(spelt).collect(),
        };
        let in_font = |text: String, wrapper: &Wrapper| match wrapper {
            Wrapper::Font(font) if !text.is_empty() => format!("\\{}{{{text}}}", font.command()),
            _ => text,
        };
        format += &marker.wrappers(run.style).iter().rev().fold(text, in_font);
    }
    format
}

/// Definitions are not escaped on their way, and the list's stand-ins for rare characters come after them.
fn spelt(character: char) -> String {
    match character {
        '%' | '&' | '#' | '_' => format!("\\{character}"),
        '^' => "\\textasciicircum{}".to_owned(),
        '［' | '【' | '〔' => "[".to_owned(),
        '］' | '】' | '〕' => "]".to_owned(),
        _ => character.to_string(),
    }
}
