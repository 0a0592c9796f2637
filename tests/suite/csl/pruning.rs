//! A style that is compiled for the entries at hand gives what the whole style gives. An imported style is whole.

use fastrand::Rng;

use super::{listed, style};
use crate::common::Folder;

const IMPORTING: &str = "<nbst:bst version='1.3' xmlns:nbst='http://lifc.univ-fcomte.fr/~hufflen/mlbibtex'>\
    <nbst:import href='s.csl'/></nbst:bst>";

const MACROS: usize = 4;
const TYPES: [&str; 6] = ["article", "book", "incollection", "phdthesis", "unpublished", "online"];
const FIELDS: [&str; 14] = [
    "author = {Ada Berg and Bo Dahl}",
    "author = {Cy Berg}",
    "author = {others}",
    "editor = {Lia Park}",
    "translator = {Lia Park}",
    "editora = {Max Quinn}, editoratype = {director}",
    "title = {Tides: A Study}",
    "journal = {Letters}, entrysubtype = {magazine}",
    "volume = 2",
    "year = 2004",
    "date = {2004-05~}",
    "eprint = 1, eprinttype = {arxiv}",
    "venue = {Oslo}",
    "note = {See \\cite{e0}}",
];

const VARIABLES: &str =
    "title title-short container-title volume genre URL note medium year-suffix citation-number";
const ROLES: &str = "author editor translator director composer";
const CSL_TYPES: &str = "article-journal article-magazine book chapter thesis speech webpage song";
const LOOKS: [&str; 8] = [
    "",
    "",
    "",
    " delimiter='/'",
    " prefix='(' suffix=')'",
    " suffix='.'",
    " font-style='italic'",
    " display='left-margin'",
];

struct RandomStyle(Rng);

impl RandomStyle {
    fn word(&mut self, list: &'static str) -> &'static str {
        self.0.choice(list.split(' ').collect::<Vec<_>>()).unwrap()
    }

    fn words(&mut self, list: &'static str) -> String {
        (0..self.0.usize(1..3)).map(|_| self.word(list)).collect::<Vec<_>>().join(" ")
    }

    /// `macros` is how many of the macros they may call.
    fn elements(&mut self, depth: usize, macros: usize) -> String {
        (0..self.0.usize(1..4)).map(|_| self.element(depth, macros)).collect()
    }

    fn element(&mut self, depth: usize, macros: usize) -> String {
        let looks = self.0.choice(LOOKS).unwrap();
        match self.0.usize(..if depth == 0 { 7 } else { 12 }) {
            0 => format!("<text value='w{}'{looks}/>", self.0.u8(..)),
            1 => format!("<label variable='{}'{looks}/>", self.word("volume page")),
            2 => format!("<date variable='{}' form='text'{looks}/>", self.word("issued accessed")),
            3 => format!("<names variable='{}'{looks}/>", self.words(ROLES)),
            4 if macros > 0 => format!("<text macro='m{}'{looks}/>", self.0.usize(..macros)),
            ..7 => format!(
                "<text variable='{}' form='{}'{looks}/>",
                self.word(VARIABLES),
                self.word("long short")
            ),
            7 | 8 => format!("<group{looks}>{}</group>", self.elements(depth - 1, macros)),
            9 => {
                let name = ["", "<name form='short'/><label/>"][self.0.usize(..2)];
                let (roles, first) = (self.words(ROLES), self.word(ROLES));
                let others = self.elements(depth - 1, macros);
                let substitute = format!("<substitute><names variable='{first}'/>{others}</substitute>");
                format!("<names variable='{roles}'{looks}>{name}{substitute}</names>")
            }
            _ => {
                let mut branch = |name| {
                    let tests = if name == "else" { String::new() } else { self.tests() };
                    format!("<{name}{tests}>{}</{name}>", self.elements(depth - 1, macros))
                };
                let branches = ["if", "else-if", "else"].map(&mut branch);
                format!("<choose>{}</choose>", branches[..self.0.usize(1..4)].concat())
            }
        }
    }

    fn tests(&mut self) -> String {
        let tests = [
            format!(" type='{}'", self.words(CSL_TYPES)),
            format!(" variable='{}'", self.words(VARIABLES)),
            format!(" type='{}' variable='{}'", self.words(CSL_TYPES), self.words(ROLES)),
            format!(
                " is-numeric='{}' is-uncertain-date='{}'",
                self.word(VARIABLES),
                self.word("issued accessed")
            ),
            format!(" position='{}'", self.word("first subsequent")),
            " disambiguate='true'".to_owned(),
        ];
        format!("{} match='{}'", self.0.choice(tests).unwrap(), self.word("all any none"))
    }

    fn style(&mut self) -> String {
        let macros: String = (0..MACROS)
            .map(|index| format!("<macro name='m{index}'>{}</macro>", self.elements(2, index)))
            .collect();
        let [citation, entry] = [2, 3].map(|depth| self.elements(depth, MACROS));
        format!(
            "<style xmlns='http://purl.org/net/xbiblio/csl' class='in-text' version='1.0'>{macros}\
             <citation disambiguate-add-year-suffix='true'><layout>{citation}</layout></citation>\
             <bibliography et-al-min='2' et-al-use-first='{}'>\
             <sort><key macro='m0'/><key variable='volume'/><key macro='m3' sort='descending'/></sort>\
             <layout>{entry}<text macro='m2'/><text macro='m3'/></layout></bibliography></style>",
            self.word("0 1 1 1")
        )
    }
}

fn random_database(random: &mut Rng) -> String {
    let entry = |index| {
        let mut fields = random.choose_multiple(FIELDS, 4);
        // Of the fields with one name, an entry keeps one.
        fields.sort_unstable();
        fields.dedup_by_key(|field| field.split(' ').next());
        format!("@{}{{e{index}, {}}}\n", random.choice(TYPES).unwrap(), fields.join(", "))
    };
    (0..2).map(entry).collect()
}

#[test]
fn a_pruned_style_gives_what_the_whole_style_gives() {
    let folder = Folder::new();
    folder.write("whole.nbst", IMPORTING);
    for seed in 0..40 {
        let (style, database) =
            (RandomStyle(Rng::with_seed(seed)).style(), random_database(&mut Rng::with_seed(seed)));
        folder.write("s.csl", &style).write("refs.bib", &database);
        let format = ["latex", "html"][seed as usize % 2];
        let [pruned, whole] = ["s.csl", "whole.nbst"]
            .map(|name| folder.polybib(&["--style", name, "--format", format, "refs.bib"]).stdout);
        assert!(!whole.is_empty() && pruned == whole, "{style}\n{database}\n{pruned}\n{whole}");
    }
}

#[test]
fn a_field_cites_by_names_and_year_outside_latex_too() {
    let by_names = "<citation><layout><names variable='author'><name form='short'/></names>\
        <date variable='issued' prefix=' '><date-part name='year'/></date></layout></citation>";
    let style = style(by_names, "<bibliography><layout><text variable='note'/></layout></bibliography>");
    for (start, note) in [("", "{After \\citet{a}}"), ("@string{s = {After \\citet{a}}}", "s")] {
        let database = format!("{start} @misc{{a, author = {{Ada Berg}}, year = 2004, note = {note}}}");
        assert_eq!(listed(&style, &database, "text", &[]), "After Berg (2004)\n");
    }
}
