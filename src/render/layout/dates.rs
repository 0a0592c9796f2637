//! A date's parts. In a range, those that both ends share are written once: 2–5 May 2004.

use smallvec::SmallVec;

use super::decoration::{Decoration, LineWriter};
use super::line::{RunKind, Style};
use super::tree::{Key, Node, Tag};

/// From the largest to the smallest.
const PARTS: [&str; 3] = ["year", "month", "day"];

/// Added to a year in a sort key, so that those before the common era are positive too.
const YEAR_OFFSET: i64 = 50_000;

type Parts<'t> = SmallVec<[Node<'t>; 3]>;

/// The parts of the date's start, and those of its end if it is a range.
fn ends(date: Node<'_>) -> (Parts<'_>, Option<Parts<'_>>) {
    let mut points = date.children().filter(|child| child.tag() == Tag::DatePoint);
    let mut next =
        || Some(points.next()?.children().filter(|it| it.tag() == Tag::DatePart && !it.is_empty()).collect());
    (next().unwrap_or_default(), next())
}

fn find<'t>(parts: &[Node<'t>], name: &str) -> Option<Node<'t>> {
    parts.iter().copied().find(|part| part.get(Key::Name) == Some(name))
}

/// Digits that sort as the date does, as far as its parts are shown.
pub(super) fn sort_text(date: Node<'_>) -> String {
    let (start, end) = ends(date);
    if let Some(words) = start.first().filter(|part| part.get(Key::Value) == Some("")) {
        return words.texts().collect();
    }
    let mut digits = String::new();
    for parts in std::iter::once(&start).chain(&end).filter(|_| !start.is_empty()) {
        let [year, month, day] = PARTS.map(|name| {
            find(parts, name).and_then(|it| it.get(Key::Value)?.parse::<i32>().ok()).map_or(0, i64::from)
        });
        // Seasons are numbered beyond the months, and do not count.
        let month = if month > 12 { 0 } else { month };
        digits += &((year + YEAR_OFFSET) * 10_000 + month * 100 + day).to_string();
        digits.push(' ');
    }
    digits
}

/// `year_suffix` is taken if it could be put after a year.
pub(super) fn write<'t>(
    out: &mut impl LineWriter<'t>,
    date: Node<'t>,
    style: Style,
    year_suffix: &mut Option<&str>,
) {
    let (start, end) = ends(date);
    let mut writer = DateWriter { start: out.line().len(), out, date, style, year_suffix };
    let Some(end) = end else { return writer.parts(&start, Cut::Nothing) };
    let value = |parts, name| find(parts, name).and_then(|part| part.get(Key::Value));
    let Some(largest) = PARTS.iter().position(|name| value(&start, name) != value(&end, name)) else {
        return writer.parts(&start, Cut::Nothing);
    };
    let differs = |part: &Node<'_>| part.get(Key::Name).is_some_and(|name| PARTS[largest..].contains(&name));
    let first = start.iter().position(differs).unwrap_or(start.len());
    let after_last = start.iter().rposition(differs).map_or(first, |last| last + 1);
    let range_part = find(&start, PARTS[largest]);
    writer.parts(&start[..after_last], Cut::LastSuffix);
    let delimiter =
        range_part.and_then(|part| part.get(Key::RangeDelimiter)).filter(|it| !it.is_empty()).unwrap_or("–");
    writer.out.line().push(RunKind::Affix, style, delimiter);
    writer.start = writer.out.line().len();
    writer.parts(&end.into_iter().filter(differs).collect::<Parts<'_>>(), Cut::FirstPrefix);
    writer.parts(&start[after_last..], Cut::Nothing);
}

/// The affix that gives way to the dash of a range.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Cut {
    Nothing,
    LastSuffix,
    FirstPrefix,
}

struct DateWriter<'a, 't, 's, W> {
    out: &'a mut W,
    date: Node<'t>,
    style: Style,
    /// No delimiter is needed at this place in the line.
    start: usize,
    year_suffix: &'a mut Option<&'s str>,
}

impl<'t, W: LineWriter<'t>> DateWriter<'_, 't, '_, W> {
    fn parts(&mut self, parts: &[Node<'t>], cut: Cut) {
        let (delimiter, style) = (self.date.get(Key::Delimiter).unwrap_or_default(), self.style);
        for (index, &part) in parts.iter().enumerate() {
            let mut decoration = Decoration::of(part);
            if part.get(Key::Value) == Some("") {
                // Words in place of a date get none of its punctuation.
                decoration = decoration.without_affixes();
            }
            // The 年 of a Chinese date is a word, and stays.
            let is_word = |affix: &str| affix.starts_with(char::is_alphabetic);
            if cut == Cut::LastSuffix && index + 1 == parts.len() && !is_word(decoration.suffix) {
                decoration.suffix = "";
            } else if cut == Cut::FirstPrefix && index == 0 {
                decoration.prefix = "";
            }
            let ends_with_year = part.get(Key::Name) == Some("year") && cut != Cut::LastSuffix;
            let year_suffix = self.year_suffix.take_if(|_| ends_with_year).unwrap_or_default();
            self.out.delimited(self.start, delimiter, style, |out| {
                out.decorated(&decoration, style, |out, style| {
                    out.content(part, style);
                    out.line().push(RunKind::YearSuffix, style, year_suffix);
                });
            });
        }
    }
}
