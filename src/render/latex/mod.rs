//! Writes a .bbl file.
//!
//! [`LatexRenderer`] turns marks into LaTeX commands and passes each finished entry through `escape`. Meanwhile
//! a `Prologue` notes what the entries use, and at the end of the list it supplies the definitions that the
//! document may lack. Among them are the `stand_ins` for characters that its fonts may not have.

mod escape;
mod prologue;
mod stand_ins;

use percent_encoding::{CONTROLS, utf8_percent_encode};

use super::address;
use super::format::RenderSettings;
use super::renderer::Renderer;
use super::vocabulary::{LabelPart, Mark};
use crate::source::encoding::Encoding;
use escape::escape;
use prologue::Prologue;

pub(super) struct LatexRenderer {
    out: String,
    /// Text that is still to be escaped. That waits for a whole entry, since a formula or a command's
    /// argument may come in pieces.
    pending: String,
    /// Where each open mark's content starts, in `out` and in `pending`.
    starts: Vec<(usize, usize)>,
    prologue: Prologue,
    encoding: Encoding,
    list: Option<OpenList>,
    /// The item whose `\bibitem` waits for its label.
    waiting_item: Option<ItemStart>,
    /// Where `waiting_item` is kept while a part of its label is written, so that the label's text does not end it.
    set_aside: Vec<Option<ItemStart>>,
    in_preamble: bool,
}

/// The open `thebibliography`. Its start is written last, because it depends on all the entries.
#[derive(Default)]
struct OpenList {
    start: usize,
    preamble: String,
    count: usize,
    widest_label: String,
}

struct ItemStart {
    key: String,
    /// Indexed by `LabelPart`.
    label: [String; 4],
    /// The change to the item's language, if that is not the document's.
    switch: Option<Mark>,
}

impl LatexRenderer {
    pub(super) fn new(settings: RenderSettings) -> Self {
        LatexRenderer {
            out: String::new(),
            pending: String::new(),
            starts: Vec::new(),
            prologue: Prologue::new(settings),
            encoding: settings.encoding,
            list: None,
            waiting_item: None,
            set_aside: Vec::new(),
            in_preamble: false,
        }
    }

    fn flush(&mut self) {
        escape(&self.pending, self.encoding, &mut self.out);
        self.pending.clear();
    }

    fn push(&mut self, parts: &[&str]) {
        self.pending.extend(parts.iter().copied());
    }

    /// Writes the `\bibitem` that waits, if one does.
    #[inline]
    fn write_waiting_item(&mut self) {
        if self.waiting_item.is_some()
            && let Some(item) = self.waiting_item.take()
        {
            self.write_item(item);
        }
    }

    fn write_item(&mut self, ItemStart { key, label, switch }: ItemStart) {
        let optional = optional_argument(&label);
        self.prologue.note_label(&optional);
        self.push(&["\n\\bibitem", &optional, "{", &key, "}\n"]);
        if let Some(list) = &mut self.list {
            let [whole, ..] = label;
            list.count += 1;
            if !whole.is_empty() && width(&whole) > width(&list.widest_label) {
                list.widest_label = whole;
            }
        }
        if let Some(switch) = &switch {
            self.begin(switch);
        }
    }

    fn begin(&mut self, mark: &Mark) {
        match mark {
            Mark::AsIs => self.push(&["{"]),
            Mark::Font(font) => self.push(&["\\", font.command(), "{"]),
            // A label is also set where it is cited, and the language switch is not defined there.
            Mark::Foreign(language) if self.set_aside.is_empty() => {
                self.prologue.note_language(*language);
                self.push(&["\\begin{polybiblanguage}{", language.name(), "}"]);
            }
            Mark::Link(address) => {
                self.prologue.note_link();
                let address = address::encode(address);
                let address = utf8_percent_encode(&address, CONTROLS).to_string();
                let address = address.replace('%', "\\%").replace('#', "\\#");
                self.push(&["\\polybiblink{", &address, "}{"]);
            }
            Mark::Suffix => self.push(&["{\\natexlab{"]),
            _ => {}
        }
    }

    /// Moves the text from `start` on into the label of the item that waits for it.
    fn end_label(&mut self, part: LabelPart, start: usize) {
        self.waiting_item = self.set_aside.pop().flatten();
        if let Some(item) = &mut self.waiting_item {
            item.label[part as usize] = self.pending.split_off(start);
        }
    }

    fn end_url(&mut self, start: usize) {
        let address = self.pending.split_off(start);
        if address.is_ascii() {
            return self.push(&["\\url{", &address::encode(&address), "}"]);
        }
        // Under pdfLaTeX, `\url` would set each byte of a letter as a sign of its own.
        self.begin(&Mark::Link(address.clone()));
        escape::typewritten(&address, &mut self.pending);
        self.pending.push('}');
    }

    fn end_cite(&mut self, textual: bool, start: usize) {
        let key = self.pending.split_off(start);
        // babel shields the keys of `\cite` from its active characters, but not always those of `\citet`.
        if textual && key.contains([':', ';', '!', '?', '=', '"', '<', '>']) {
            self.push(&["{\\csname @safe@activestrue\\endcsname\\citet{", &key, "}}"]);
        } else {
            self.push(&[if textual { "\\citet{" } else { "\\cite{" }, &key, "}"]);
        }
    }

    /// Takes away the braces of an `asitis` that starts at `start`, unless TeX could tell the difference.
    fn end_as_is(&mut self, start: usize) {
        let (before, content) = self.pending.split_at(start);
        let before = before.strip_suffix('{').unwrap_or(before).trim_end_matches(' ');
        let follows_command = before.trim_end_matches(|c: char| c.is_ascii_alphabetic()).ends_with('\\');
        if start == 0
            || follows_command
            || before.ends_with(['}', ']', '^', '_', '-'])
            || content.is_empty()
            || content.contains('\\')
        {
            self.pending.push('}');
        } else {
            self.pending.remove(start - 1);
        }
    }

    fn end_list(&mut self) {
        self.flush();
        let Some(OpenList { start, mut preamble, count, widest_label }) = self.list.take() else { return };
        if !preamble.is_empty() {
            preamble.push('\n');
        }
        let widest = if widest_label.is_empty() { count.to_string() } else { widest_label };
        let opening = format!("\\begin{{thebibliography}}{{{}}}\n", stand_ins::measurable(&widest));
        escape(&opening, self.encoding, &mut preamble);
        preamble += &self.prologue.take_all(&self.out[start..]);
        self.out.insert_str(start, &preamble);
        self.out.push_str("\n\\end{thebibliography}\n");
    }
}

/// `[label]`, or natbib's `[names(year)all names]`, or nothing.
fn optional_argument([whole, names, year, all_names]: &[String; 4]) -> String {
    let guarded =
        |part: &str, ends: &[char]| if part.contains(ends) { format!("{{{part}}}") } else { part.into() };
    if !whole.is_empty() {
        return format!("[{}]", guarded(whole, &[']']));
    } else if names.is_empty() {
        return String::new();
    }
    let all_names = if all_names == names { "" } else { all_names };
    let [names, year, all_names] = [names, year, all_names].map(|part| guarded(part, &['(', ')', ']']));
    format!("[{names}({year}){all_names}]")
}

/// Roughly how wide a label is set, in ninths of a wide letter.
fn width(label: &str) -> usize {
    let width_of = |letter: char| match letter {
        'f' | 'i' | 'j' | 'l' | 'r' | 't' | 'I' => 3,
        'm' | 'M' | 'W' | '\u{2E80}'.. => 9,
        _ if letter.is_uppercase() || letter == 'w' => 7,
        _ => 5,
    };
    crate::tex::plain_text(label).chars().map(width_of).sum()
}

impl Renderer for LatexRenderer {
    fn open(&mut self, mark: &Mark) {
        match mark {
            Mark::Trace(_) => return,
            Mark::Bibliography { .. } if self.list.is_none() => {
                self.flush();
                self.list = Some(OpenList { start: self.out.len(), ..OpenList::default() });
            }
            Mark::Preamble => self.in_preamble = true,
            Mark::Item { key, language } => {
                self.write_waiting_item();
                self.flush();
                let switch = self.prologue.is_foreign(*language).then_some(Mark::Foreign(*language));
                self.waiting_item = Some(ItemStart { key: key.clone(), label: Default::default(), switch });
            }
            Mark::Label(_) => self.set_aside.push(self.waiting_item.take()),
            _ => {
                self.write_waiting_item();
                self.begin(mark);
            }
        }
        self.starts.push((self.out.len(), self.pending.len()));
    }

    fn text(&mut self, tex: &str) {
        if self.in_preamble {
            return self.raw(tex);
        }
        self.write_waiting_item();
        self.pending.push_str(tex);
    }

    fn new_block(&mut self) {
        self.text("\n\\newblock ");
    }

    fn raw(&mut self, tex: &str) {
        match &mut self.list {
            Some(list) if self.in_preamble => list.preamble.push_str(tex),
            _ if !self.set_aside.is_empty() => self.pending.push_str(tex),
            _ => {
                self.write_waiting_item();
                self.flush();
                self.out.push_str(tex);
            }
        }
    }

    fn close(&mut self, mark: &Mark) {
        if matches!(mark, Mark::Trace(_)) {
            return;
        }
        // After a flush, all that is pending belongs to the mark.
        let start = self.starts.pop().filter(|start| start.0 == self.out.len()).map_or(0, |start| start.1);
        match mark {
            Mark::Bibliography { .. } => self.end_list(),
            Mark::Preamble => self.in_preamble = false,
            Mark::Item { language, .. } => {
                self.write_waiting_item();
                if self.prologue.is_foreign(*language) {
                    self.push(&["\\end{polybiblanguage}"]);
                }
                self.push(&["\n"]);
                self.flush();
            }
            Mark::Label(part) => self.end_label(*part, start),
            Mark::Marker => self.pending.truncate(start),
            Mark::AsIs => self.end_as_is(start),
            Mark::Foreign(_) if !self.set_aside.is_empty() => {}
            Mark::Foreign(_) => self.push(&["\\end{polybiblanguage}"]),
            Mark::Url => self.end_url(start),
            Mark::Cite { textual } => self.end_cite(*textual, start),
            Mark::Verbatim => {
                let text = self.pending.split_off(start);
                escape::typewritten(&text, &mut self.pending);
            }
            Mark::Suffix => self.push(&["}}"]),
            _ => self.push(&["}"]),
        }
    }

    fn finish(mut self: Box<Self>) -> String {
        self.flush();
        let macros = self.prologue.take_own_macros();
        self.out.insert_str(0, &macros);
        self.out
    }
}
