//! Writes a .bbl file.
//!
//! [`LatexRenderer`] turns marks into LaTeX commands. If a finished entry has more than one script, `runs` switches
//! the language around each run of text in its `outline`. The entry then passes through `escape`, which also gives
//! letters back the spelling that was `typed` for them. Meanwhile a `Prologue` notes what the entries use, and at the
//! end of the list it supplies the definitions that the document may lack. Among them are the `stand_ins` for
//! characters that its fonts may not have.

mod escape;
mod outline;
mod prologue;
mod runs;
mod stand_ins;
mod typed;

use std::cell::OnceCell;

use percent_encoding::{CONTROLS, utf8_percent_encode};

use super::address;
use super::format::RenderSettings;
use super::renderer::Renderer;
use super::vocabulary::{LabelPart, Mark};
use super::writing::{Writing, beyond_ascii, is_all_latin};
use crate::lang::Language;
use crate::source::encoding::Encoding;
use crate::tex::ByteSet;
use escape::{Spelling, escape};
use outline::{BEGIN_SWITCH, END_SWITCH};
use prologue::Prologue;
use runs::RunSetter;
use typed::{Sources, TypedSpellings};

pub(super) struct LatexRenderer {
    out: String,
    /// Text that is still to be escaped. That waits for a whole entry, since a formula or a command's
    /// argument may come in pieces.
    pending: String,
    /// Where each open mark's content starts, in `out` and in `pending`.
    starts: Vec<(usize, usize)>,
    prologue: Prologue,
    settings: RenderSettings,
    /// Made when an entry first needs it.
    sources: OnceCell<Option<Sources>>,
    /// The key of the open item.
    key: Option<String>,
    /// Where that item's text starts in `pending`, after its `\bibitem`.
    body_start: usize,
    /// Whether the document, or a language that the item switches to, has another script than Latin.
    has_other_script: bool,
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
    /// Indexed by `LabelPart`.
    label: [String; 4],
    /// The change to the item's language, if that is not the document's.
    switch: Option<Language>,
}

impl LatexRenderer {
    pub(super) fn new(settings: RenderSettings) -> Self {
        /// The length of a usual entry. Making room at once saves copying the text as it grows.
        const BYTES_PER_ENTRY: usize = 240;
        let entries = settings.database.as_ref().map_or(0, |database| database.len());
        LatexRenderer {
            out: String::with_capacity(entries * BYTES_PER_ENTRY),
            pending: String::new(),
            starts: Vec::new(),
            prologue: Prologue::new(&settings),
            sources: OnceCell::new(),
            key: None,
            body_start: 0,
            has_other_script: false,
            settings,
            list: None,
            waiting_item: None,
            set_aside: Vec::new(),
            in_preamble: false,
        }
    }

    fn sources(&self) -> Option<&Sources> {
        self.sources.get_or_init(|| self.settings.database.clone().map(Sources::new)).as_ref()
    }

    fn flush(&mut self) {
        if !self.pending.is_empty() {
            self.escape_pending(has_unusual_characters(&self.pending));
        }
    }

    /// Moves the pending text to the result. `is_unusual` says whether it [`has_unusual_characters`].
    fn escape_pending(&mut self, is_unusual: bool) {
        let key = self.key.as_deref().filter(|_| is_unusual);
        let typed =
            key.and_then(|key| Some(self.sources()?.spellings(key, &self.pending))).unwrap_or_default();
        let spelling = self.spelling(&typed);
        escape(&self.pending, spelling, &mut self.out);
        self.pending.clear();
        self.body_start = 0;
    }

    /// A font that is loaded for another script often lacks TeX's ligatures, whatever is known of the document.
    fn spelling<'a>(&self, typed: &'a TypedSpellings) -> Spelling<'a> {
        let has_ligatures = !self.settings.fonts.are_open_type && !self.has_other_script;
        Spelling { encoding: self.settings.encoding, has_ligatures, typed }
    }

    /// What sets the scripts of a text of the open item. `None` if that and all around it is Latin.
    fn run_setter(&mut self, is_latin: bool) -> Option<RunSetter<'_>> {
        self.has_other_script |= !is_latin;
        // Bytes in an unknown encoding have no script, and a switch could split a character.
        if !self.has_other_script || self.settings.encoding == Encoding::Opaque {
            return None;
        }
        let entry = self.key.as_deref().and_then(|key| self.sources()?.language(key));
        Some(RunSetter::new(&mut self.prologue, self.settings.language, entry))
    }

    #[inline(always)]
    fn push(&mut self, parts: &[&str]) {
        for part in parts {
            self.pending.push_str(part);
        }
    }

    /// Writes the `\bibitem` that waits, if one does.
    #[inline]
    fn write_waiting_item(&mut self) {
        if self.waiting_item.is_some() {
            self.write_item();
        }
    }

    #[inline(never)]
    fn write_item(&mut self) {
        let Some(ItemStart { label, switch }) = self.waiting_item.take() else { return };
        let optional = optional_argument(&label, |part| match self.run_setter(is_all_latin(part)) {
            Some(setter) => setter.label(part),
            None => part.into(),
        });
        self.push(&["\n\\bibitem"]);
        if !optional.is_empty() {
            self.prologue.note_label(&optional);
            self.push(&[&optional]);
        }
        self.pending.push('{');
        self.pending.push_str(self.key.as_deref().unwrap_or_default());
        self.push(&["}\n"]);
        self.body_start = self.pending.len();
        if let Some(list) = &mut self.list {
            let [whole, ..] = label;
            list.count += 1;
            if !whole.is_empty() && width(&whole) > width(&list.widest_label) {
                list.widest_label = whole;
            }
        }
        if let Some(language) = switch {
            self.begin(Mark::Foreign(language), "");
        }
    }

    fn begin(&mut self, mark: Mark, value: &str) {
        match mark {
            Mark::AsIs => self.push(&["{"]),
            Mark::Font(font) => self.push(&["\\", font.command(), "{"]),
            // A label is set in the language of the text that cites it, and only its script may need a switch.
            Mark::Foreign(language) if self.set_aside.is_empty() => {
                self.prologue.note_language(language);
                self.has_other_script |= Writing::of_language(language) != Writing::LATIN;
                self.push(&[BEGIN_SWITCH, "{", language.name(), "}"]);
            }
            Mark::Link => {
                self.prologue.note_link();
                let address = address::encode(value);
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
        const TEX_SIGNS: ByteSet = ByteSet::new(b"_#%&$~", &[]);
        let address = &self.pending[start..];
        // A `\url` that a database defines for itself, perhaps in a file that it loads, seldom takes TeX's own signs.
        let may_define = |preamble: &str| preamble.contains("\\url") || preamble.contains("\\input");
        let is_doubtful =
            TEX_SIGNS.occurs_in(address) && self.list.as_ref().is_some_and(|list| may_define(&list.preamble));
        if address.is_ascii() && !is_doubtful {
            if address::has_delimiter(address) {
                let typed = self.pending.split_off(start);
                self.pending += &address::encode(&typed);
            }
            self.pending.insert_str(start, "\\url{");
            return self.pending.push('}');
        }
        let address = self.pending.split_off(start);
        // Under pdfLaTeX, `\url` would set each byte of a letter as a sign of its own.
        self.begin(Mark::Link, &address);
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

    /// English has none of babel's shorthands. So a text with one is not English, as an entry that names no language
    /// is taken to be, and stays in the document's language.
    fn end_foreign(&mut self, language: Language, start: usize) {
        let opening = start.checked_sub(BEGIN_SWITCH.len() + "{english}".len());
        match opening.filter(|_| language == Language::ENGLISH && has_shorthand(&self.pending[start..])) {
            Some(opening) => self.pending.replace_range(opening..start, ""),
            None => self.push(&[END_SWITCH]),
        }
    }

    fn end_item(&mut self, language: Language) {
        self.write_waiting_item();
        if language != self.settings.language {
            self.push(&[END_SWITCH]);
        }
        let is_unusual = has_unusual_characters(&self.pending);
        if is_unusual || self.has_other_script {
            self.set_scripts(self.body_start.min(self.pending.len()));
        }
        self.push(&["\n"]);
        self.escape_pending(is_unusual);
        self.key = None;
    }

    /// Gives each run of the text from `start` on a language that has its script.
    fn set_scripts(&mut self, start: usize) {
        let is_latin = is_all_latin(&self.pending[start..]);
        if !is_latin || self.has_other_script {
            let body = self.pending.split_off(start);
            let body = self.run_setter(is_latin).map(|setter| setter.entry(&body)).unwrap_or(body);
            self.pending += &body;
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
        escape(&opening, self.spelling(&TypedSpellings::default()), &mut preamble);
        preamble += &self.prologue.take_all(&self.out[start..]);
        self.out.insert_str(start, &preamble);
        self.out.push_str("\n\\end{thebibliography}\n");
    }
}

/// Whether `text` has more beyond ASCII than the ties and dashes that styles put there. Most entries do not.
fn has_unusual_characters(text: &str) -> bool {
    beyond_ascii(text).any(|it| !matches!(it, '\u{A0}' | '–' | '—'))
}

/// `[label]`, or natbib's `[names(year)all names]`, or nothing. Each part passes through `set_scripts`.
fn optional_argument(
    [whole, names, year, all_names]: &[String; 4],
    mut set_scripts: impl FnMut(&str) -> String,
) -> String {
    let guarded =
        |part: String, ends: &[char]| if part.contains(ends) { format!("{{{part}}}") } else { part };
    if !whole.is_empty() {
        return format!("[{}]", guarded(set_scripts(whole), &[']']));
    } else if names.is_empty() {
        return String::new();
    }
    let all_names = if all_names == names { "" } else { all_names };
    // natbib takes the first four characters of a year one by one, so no command can go around them.
    let (year, suffix) = year.split_at(year.find("{\\natexlab").unwrap_or(year.len()));
    let parts = [set_scripts(names), format!("{year}{}", set_scripts(suffix)), set_scripts(all_names)];
    let [names, year, all_names] = parts.map(|part| guarded(part, &['(', ')', ']']));
    format!("[{names}({year}){all_names}]")
}

/// Whether `text` has a `"` that can be no quotation mark: ``"` ``, `"=`, or the umlaut of `M"uller`.
fn has_shorthand(text: &str) -> bool {
    text.match_indices('"').any(|(at, _)| {
        let (before, after) = (&text[..at], &text[at + 1..]);
        let is_in_word = before.ends_with(char::is_alphabetic) && after.starts_with(char::is_alphabetic);
        !before.ends_with('\\') && (is_in_word || after.starts_with(['`', '<', '=', '~', '|']))
    })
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
    fn open(&mut self, mark: Mark, value: &str) {
        match mark {
            Mark::Trace => return,
            Mark::Bibliography if self.list.is_none() => {
                self.flush();
                self.list = Some(OpenList { start: self.out.len(), ..OpenList::default() });
            }
            Mark::Preamble => self.in_preamble = true,
            Mark::Item { language } => {
                self.write_waiting_item();
                self.flush();
                let switch = (language != self.settings.language).then_some(language);
                self.key = Some(value.into());
                self.has_other_script = Writing::of_language(self.settings.language) != Writing::LATIN;
                self.waiting_item = Some(ItemStart { label: Default::default(), switch });
            }
            Mark::Label(_) => self.set_aside.push(self.waiting_item.take()),
            Mark::Heading => {
                self.write_waiting_item();
                self.has_other_script |= Writing::of_language(self.settings.language) != Writing::LATIN;
                self.push(&["\n\\polybibheading{"]);
            }
            _ => {
                self.write_waiting_item();
                self.begin(mark, value);
            }
        }
        self.starts.push((self.out.len(), self.pending.len()));
    }

    #[inline(always)]
    fn text(&mut self, tex: &str) {
        if self.in_preamble {
            return self.raw(tex);
        }
        self.write_waiting_item();
        self.pending.push_str(tex);
    }

    /// To TeX the end of a line is a space. It keeps two fields from being set as one right-to-left run.
    fn comma(&mut self) {
        let parts_runs =
            self.has_other_script && Writing::of_language(self.settings.language).is_right_to_left();
        if parts_runs { self.text(",\n") } else { self.text(", ") }
    }

    fn new_block(&mut self) {
        self.text("\n\\newblock ");
    }

    #[inline(never)]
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

    fn close(&mut self, mark: Mark) {
        if mark == Mark::Trace {
            return;
        }
        // After a flush, all that is pending belongs to the mark.
        let start = self.starts.pop().filter(|start| start.0 == self.out.len()).map_or(0, |start| start.1);
        match mark {
            Mark::Bibliography => self.end_list(),
            Mark::Preamble => self.in_preamble = false,
            Mark::Item { language } => self.end_item(language),
            Mark::Label(part) => self.end_label(part, start),
            Mark::Marker => self.pending.truncate(start),
            Mark::Heading => {
                self.set_scripts(start);
                self.push(&["}\n"]);
            }
            Mark::AsIs => self.end_as_is(start),
            Mark::Foreign(_) if !self.set_aside.is_empty() => {}
            Mark::Foreign(language) => self.end_foreign(language, start),
            Mark::Url => self.end_url(start),
            Mark::Cite { textual } => self.end_cite(textual, start),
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
        let macros = self.prologue.take_own_macros(&self.out);
        if macros.is_empty() { self.out } else { macros + &self.out }
    }
}
