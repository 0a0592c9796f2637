//! A list of names in the .bbl.

use smallvec::SmallVec;

use super::lines::Lines;
use crate::backend::biblatex::control::{Control, FieldId, LocalOptions, NamePartId};
use crate::backend::biblatex::entry::{Name, NameList, NamePart};
use crate::backend::biblatex::labels::{Detail, Labels, NameHasher, Rung, UniqueList, UniqueName, Work};
use crate::field::ranges::is_hyphen_or_dash;

pub(super) struct NameWriter<'a, 'h> {
    pub(super) lines: &'a mut Lines,
    pub(super) hasher: &'a mut NameHasher<'h>,
    pub(super) work: &'a Work<'a>,
    pub(super) labels: &'a Labels<'a>,
    pub(super) control: &'a Control,
}

impl NameWriter<'_, '_> {
    pub(super) fn write(&mut self, field: FieldId, list: &NameList) {
        let (work, name) = (self.work, &*self.control.model[field].name);
        let is_label_name = work.label_name.is_some_and(|(label, _)| label == field);
        // The options of the label name hold for the entry's other lists too.
        let option =
            |name, of_entry| work.label_name.and_then(|(_, list)| list.options.get(name)).unwrap_or(of_entry);
        self.lines.flag(["more", name], list.has_more);
        self.lines.flag(["morelabelname"], list.has_more && is_label_name);

        let mut options = Vec::new();
        if is_label_name {
            let has_unique_list =
                UniqueList::parse(option("uniquelist", &work.rules.unique_list)) != UniqueList::Off;
            let length = self.labels.names.uniqueness[list.id].length.filter(|_| has_unique_list);
            options.extend(
                length.map(|length| format!("ul={length}")).into_iter().chain(written(&list.options)),
            );
        }
        self.lines.push([
            "      \\name{",
            name,
            "}{",
            &list.names.len().to_string(),
            "}{",
            &options.join(","),
            "}{%\n",
        ]);
        let has_unique_names = UniqueName::parse(option("uniquename", &work.rules.unique_name)).is_some();
        for (at, name) in list.names.iter().enumerate() {
            let rung = self.labels.names.uniqueness[list.id].shown.get(at).copied().flatten();
            self.write_name(list, at, name, rung.filter(|_| has_unique_names));
        }
        self.lines.push(["      }\n"]);
    }

    fn write_name(&mut self, list: &NameList, at: usize, name: &Name, rung: Option<Rung>) {
        let part_names = &self.control.model.name_parts;
        self.lines.push(["        {{"]);
        match rung {
            Some(Rung::Base) => self.lines.push(["un=0,uniquepart=base,"]),
            Some(Rung::Part(part, detail)) => {
                self.lines.push(["un=", level(detail), ",uniquepart=", &part_names[part], ","])
            }
            None => {}
        }
        written(&name.options).for_each(|option| self.lines.push([&option, ","]));
        self.lines.push(["hash=", self.hasher.of_name(self.work, list, name).as_str(), "}{%\n"]);
        for (count, part) in name.parts.iter().enumerate() {
            let key = &*part_names[part.id];
            self.lines.push([if count > 0 { ",\n" } else { "" }, "           ", key, "={"]);
            self.lines.prose(&with_delimiters(part));
            self.lines.push(["},\n           ", key, "i={"]);
            self.lines.prose(&initials(part));
            self.lines.push(["}"]);
            let ladder = rung.map(|rung| (rung, &self.labels.names.uniqueness[list.id].ladders[at]));
            if let Some((rung, ladder)) = ladder.filter(|(_, ladder)| !ladder.base_parts.contains(&part.id)) {
                self.lines.push([",\n           ", key, "un=", level_of_part(part.id, rung, &ladder.rungs)]);
            }
        }
        self.lines.push(["}}%\n"]);
    }
}

fn written(options: &LocalOptions) -> impl Iterator<Item = String> {
    options.written().map(|(name, value)| [name, "=", value].concat())
}

fn level(detail: Detail) -> &'static str {
    if detail == Detail::Initials { "1" } else { "2" }
}

/// How much of a part is shown at `rung`. The parts that it has passed keep their initials, where they may have any.
fn level_of_part(part: NamePartId, rung: Rung, ladder: &[Rung]) -> &'static str {
    let passed = ladder
        .iter()
        .take_while(|&&other| other != rung)
        .filter(|other| !matches!(other, Rung::Part(_, Detail::Full)));
    let shown = [&rung].into_iter().chain(passed).find_map(|&rung| match rung {
        Rung::Part(other, detail) if other == part => Some(detail),
        _ => None,
    });
    shown.filter(|_| rung != Rung::Base).map_or("0", level)
}

/// A part with biblatex's commands for the spaces and ties between its words.
fn with_delimiters(part: &NamePart) -> String {
    if part.is_braced {
        return ["{", &part.text, "}"].concat();
    }
    let mut out = String::with_capacity(part.text.len());
    let (mut last, mut before_last) = (' ', ' ');
    for sign in part.text.chars() {
        // The space of `\c c` and the tilde of `\~n` belong to accents.
        let delimiter = match sign {
            '~' if last != '\\' => Some("\\bibnamedelima "),
            _ if sign.is_whitespace() && before_last != '\\' => Some("\\bibnamedelimb "),
            _ => None,
        };
        match delimiter {
            Some(_) if last == '.' => out.push_str("\\bibnamedelimi "),
            Some(delimiter) => out.push_str(delimiter),
            None => out.push(sign),
        }
        (before_last, last) = (last, sign);
    }
    out
}

fn initials(part: &NamePart) -> String {
    let joined = part.initials.iter().collect::<SmallVec<[_; 4]>>().join("\\bibinitperiod\\bibinitdelim ")
        + "\\bibinitperiod";
    if joined.contains(is_hyphen_or_dash) {
        joined.replace(is_hyphen_or_dash, "\\bibinithyphendelim ")
    } else {
        joined
    }
}
