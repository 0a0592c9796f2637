//! A CommonMark list.

use std::ops::Range;

use icu_properties::CodePointMapData;
use icu_properties::props::{GeneralCategory, GeneralCategoryGroup};

use super::list::{EntryLabel, Part, ReadableEntry, ReadableList};
use crate::tex::{Font, Piece, Span, is_mark};

pub(super) fn list(bibliography: &ReadableList) -> String {
    let mut out = String::new();
    for part in &bibliography.parts {
        if out.ends_with('\n') && !out.ends_with("\n\n") {
            out.push('\n');
        }
        out += &match part {
            Part::Text(text) => inline(text) + "\n\n",
            Part::Heading(text) => format!("## {}\n\n", inline(text)),
            Part::Entries(entries) => items(entries),
        };
    }
    out
}

fn items(entries: &[ReadableEntry]) -> String {
    let mut out = String::new();
    for entry in entries {
        let body = inline(&entry.body);
        out += &match &entry.label {
            EntryLabel::Number(number) => format!("{number}. {}\n", escape_list_marker(body)),
            EntryLabel::Given(label) => format!("- \\[{}\\] {body}\n", inline(label)),
            EntryLabel::Marker(marker) => format!("- {} {body}\n", escape_list_marker(inline(marker))),
            EntryLabel::None => format!("- {}\n", escape_list_marker(body)),
        };
    }
    out
}

/// Escapes the start of a line such as `1984. A title`, which Markdown would take for a nested list.
fn escape_list_marker(mut line: String) -> String {
    let digits = line.bytes().take_while(u8::is_ascii_digit).count();
    if line[digits..].starts_with(if digits == 0 { ['-', '+'] } else { ['.', ')'] }) {
        line.insert(digits, '\\');
    }
    line
}

/// The delimiters of the fonts that Markdown has, in the order in which they nest.
const DELIMITERS: [&str; 2] = ["*", "**"];

/// A character with its markup.
struct Cell<'a> {
    character: char,
    link: Option<&'a str>,
    /// Whether it is in each of the fonts of [`DELIMITERS`].
    fonts: [bool; 2],
}

fn inline(pieces: &[Piece]) -> String {
    let mut cells = cells(pieces);
    let mut out = String::new();
    // Fonts go inside links, whose brackets count as punctuation beside a delimiter.
    for stretch in cells.chunk_by_mut(|one, next| one.link == next.link) {
        let is_space = |cell: &&Cell| cell.character.is_whitespace();
        let start = stretch.iter().take_while(is_space).count();
        let end = stretch.len() - stretch[start..].iter().rev().take_while(is_space).count();
        let Some(address) = stretch[0].link.filter(|_| start < end) else {
            write_fonts(stretch, &mut out);
            continue;
        };
        write_fonts(&mut stretch[..start], &mut out);
        // `![` would make an image of a link.
        if out.ends_with('!') {
            out.insert(out.len() - 1, '\\');
        }
        out.push('[');
        write_fonts(&mut stretch[start..end], &mut out);
        out += &format!("]({})", address.replace('(', "%28").replace(')', "%29"));
        write_fonts(&mut stretch[end..], &mut out);
    }
    out
}

fn cells(pieces: &[Piece]) -> Vec<Cell<'_>> {
    let (mut cells, mut open) = (Vec::new(), Vec::new());
    for piece in pieces {
        match piece {
            Piece::Open(span) => open.push(span),
            Piece::Close(_) => drop(open.pop()),
            Piece::Text(text) => {
                let link =
                    open.iter().find_map(|span| if let Span::Link(it) = span { Some(&**it) } else { None });
                let fonts = [Font::Emphasis, Font::Bold].map(|font| open.contains(&&Span::Font(font)));
                cells.extend(text.chars().map(|character| Cell { character, link, fonts }));
            }
        }
    }
    cells
}

fn write_fonts(cells: &mut [Cell], out: &mut String) {
    while narrow_fonts(cells) {}
    // The open fonts, each with its end.
    let mut open: Vec<(usize, usize)> = Vec::new();
    for (at, cell) in cells.iter().enumerate() {
        let is_new = |&font: &usize| cell.fonts[font] && !open.iter().any(|it| it.0 == font);
        let end = |font: usize| at + cells[at..].iter().take_while(|it| it.fonts[font]).count();
        let mut opening: Vec<_> =
            (0..DELIMITERS.len()).filter(is_new).map(|font| (font, end(font))).collect();
        opening.sort_by_key(|&(_, end)| std::cmp::Reverse(end));
        out.extend(opening.iter().map(|&(font, _)| DELIMITERS[font]));
        open.extend(opening);
        escape(cell.character, cells.get(at + 1).map(|next| next.character), out);
        while let Some((font, _)) = open.pop_if(|&mut (_, end)| end == at + 1) {
            out.push_str(DELIMITERS[font]);
        }
    }
}

/// Takes a font off the characters at which CommonMark would not read its delimiter, and says whether there were
/// any. A delimiter needs a letter on its inner side, or else punctuation there and no letter on the outer one.
fn narrow_fonts(cells: &mut [Cell]) -> bool {
    let mut has_changed = false;
    for font in 0..DELIMITERS.len() {
        let emphases = runs(cells, 0);
        for Range { mut start, mut end } in runs(cells, font) {
            let whole = start..end;
            while start < end && !can_delimit(cells, start, start.checked_sub(1), font) {
                cells[start].fonts[font] = false;
                start += 1;
            }
            while start < end && !can_delimit(cells, end - 1, Some(end), font) {
                cells[end - 1].fonts[font] = false;
                end -= 1;
            }
            // Markup must nest, so bold type gives way where it lies across one end of an emphasis.
            let crosses = |it: &Range<usize>| {
                (it.start < start && start < it.end && it.end < end)
                    || (start < it.start && it.start < end && end < it.end)
            };
            if font == 1 && emphases.iter().any(crosses) {
                cells[start..end].iter_mut().for_each(|cell| cell.fonts[font] = false);
                end = start;
            }
            has_changed |= whole != (start..end);
        }
    }
    has_changed
}

/// Whether a delimiter of `font` can stand between the cell `inner`, which has that font, and the cell `outer`.
fn can_delimit(cells: &[Cell], inner: usize, outer: Option<usize>, font: usize) -> bool {
    let (inner, outer) = (&cells[inner], outer.and_then(|at| cells.get(at)));
    // Where one font ends as the other begins, their asterisks are read as one run that must face both ways.
    let meets_other_font = outer.is_some_and(|outer| outer.fonts[1 - font] && !inner.fonts[1 - font]);
    let is_sure_gap = |it: &Cell| {
        it.character.is_whitespace() || it.character.is_ascii_punctuation() || is_punctuation(it.character)
    };
    if inner.character.is_whitespace() || (meets_other_font && font == 1) {
        return false;
    }
    inner.character.is_alphanumeric() || is_mark(inner.character) || outer.is_none_or(is_sure_gap)
}

fn is_punctuation(character: char) -> bool {
    GeneralCategoryGroup::Punctuation.contains(CodePointMapData::<GeneralCategory>::new().get(character))
}

/// The longest stretches of cells that have `font`.
fn runs(cells: &[Cell], font: usize) -> Vec<Range<usize>> {
    let (mut runs, mut start) = (Vec::new(), 0);
    for stretch in cells.chunk_by(|one, next| one.fonts[font] == next.fonts[font]) {
        runs.extend(stretch[0].fonts[font].then_some(start..start + stretch.len()));
        start += stretch.len();
    }
    runs
}

fn escape(character: char, next: Option<char>, out: &mut String) {
    match character {
        '<' => out.push_str("&lt;"),
        '>' => out.push_str("&gt;"),
        '&' if next != Some(' ') => out.push_str("&amp;"),
        '\\' | '`' | '*' | '_' | '[' | ']' | '~' | '$' | '#' => out.extend(['\\', character]),
        _ => out.push(character),
    }
}
