//! Page ranges, with any of the dashes that people type.

use std::ops::Range;

use smallvec::SmallVec;

use super::markup::Markup;
use super::vocabulary::NAMES;
use crate::tex;

const DASH_COMMANDS: [&str; 5] =
    ["{\\textendash}", "\\textendash{}", "\\textendash", "{\\textemdash}", "{--}"];

pub(super) fn is_dash(sign: char) -> bool {
    matches!(sign, '-' | '\u{2010}'..='\u{2015}' | '−' | '﹣' | '－' | '～' | '〜')
}

/// The runs of dashes outside braces, each with the spaces around it.
fn dashes(text: &str) -> SmallVec<[Range<usize>; 4]> {
    let mut runs = SmallVec::<[Range<usize>; 4]>::new();
    let mut at = 0;
    while let Some(first) = text[at..].chars().next() {
        let rest = &text[at..];
        let after = match first {
            '{' | '\\' => DASH_COMMANDS.iter().find_map(|command| rest.strip_prefix(command)),
            _ => rest.strip_prefix(is_dash),
        };
        let Some(after) = after else {
            at += match first {
                '{' => tex::group_end(rest).unwrap_or(1),
                '$' => tex::math_end(rest).unwrap_or(1),
                '\\' => tex::command_end(rest),
                _ => first.len_utf8(),
            };
            continue;
        };
        let end = text.len() - after.trim_ascii_start().len();
        match runs.last_mut() {
            Some(run) if run.end == at => run.end = end,
            _ => runs.push(text[..at].trim_ascii_end().len()..end),
        }
        at = end;
    }
    runs
}

pub(super) fn write(out: &mut Markup<'_>) {
    let text = out.value.text;
    let is_number = |page: &[u8]| !page.is_empty() && page.iter().all(u8::is_ascii_digit);
    let digits = text.bytes().take_while(u8::is_ascii_digit).count();
    if digits > 0 && text.as_bytes()[digits..].strip_prefix(b"--").is_some_and(is_number) {
        out.element(NAMES.firstpage, 0..digits);
        return out.element(NAMES.lastpage, digits + 2..text.len());
    }
    if out.value.first_group_in(0..text.len()).is_some() {
        return out.write(0..text.len());
    }
    let mut dashes = dashes(text);
    // In `M-1--M-5` the hyphens belong to the pages' names.
    let is_hyphen = |dash: &Range<usize>| &text[dash.clone()] == "-";
    let is_list = text.contains([',', '+', ';']);
    if !is_list && !dashes.iter().all(is_hyphen) {
        dashes.retain(|dash| !is_hyphen(dash));
    }
    match &dashes[..] {
        [] if !is_list => out.element(NAMES.firstpage, 0..text.len()),
        [dash] if !is_list && dash.start > 0 && dash.end < text.len() => {
            out.element(NAMES.firstpage, 0..dash.start);
            out.element(NAMES.lastpage, dash.end..text.len());
        }
        _ => {
            let mut done = 0;
            for dash in dashes {
                out.write(done..dash.start);
                out.text("–");
                done = dash.end;
            }
            out.write(done..text.len());
        }
    }
}
