//! biblatex's standard data model and inheritance, as chapter 2 and appendix B of its manual describe them.
//!
//! Tool mode uses them, since it has no control file to read them from.

use super::constraints::{Constraint, DataRule, TypeRule};
use super::inheritance::{FieldRule, Inheritance, TypePair};
use super::maps::{Action, Append, Map, NewValue, Step};
use super::model::{DataModel, DataType, DatePart, EntryType, FieldSpec, ModelDraft};
use super::options::{Options, Scope};

/// The templates that biber.conf may rely on or replace.
pub(super) const DECLARATIONS: &str = r#"<config>
    <datafieldset name="setnames"><member datatype="name"/></datafieldset>
    <datafieldset name="settitles">
        <member field="title"/><member field="booktitle"/><member field="eventtitle"/><member field="issuetitle"/>
        <member field="journaltitle"/><member field="maintitle"/><member field="origtitle"/>
    </datafieldset>
    <presort>mm</presort>
    <sortingnamekeytemplate name="global">
        <keypart><part use="1">prefix</part><part>family</part></keypart>
        <keypart><part>given</part></keypart>
        <keypart><part>suffix</part></keypart>
        <keypart><part use="0">prefix</part></keypart>
    </sortingnamekeytemplate>
</config>"#;

const FIELDS: [(DataType, &str); 9] = [
    (
        DataType::Literal,
        "abstract addendum annotation booksubtitle booktitle booktitleaddon chapter edition eid entrysubtype \
         eprintclass eprinttype eventtitle eventtitleaddon gender howpublished indexsorttitle indextitle isan isbn \
         ismn isrn issn issue issuesubtitle issuetitle issuetitleaddon iswc journalsubtitle journaltitle \
         journaltitleaddon label langid langidopts library mainsubtitle maintitle maintitleaddon nameaddon note \
         number origtitle pagetotal part presort relatedstring relatedtype reprinttitle series shorthand \
         shorthandintro shortjournal shortseries shorttitle sortkey sortshorthand sorttitle subtitle title \
         titleaddon usera userb userc userd usere userf venue version",
    ),
    (
        DataType::Name,
        "afterword annotator author bookauthor commentator editor editora editorb editorc foreword holder \
         introduction namea nameb namec shortauthor shorteditor sortname translator",
    ),
    (
        DataType::Key,
        "authortype bookpagination editortype editoratype editorbtype editorctype nameatype namebtype namectype \
         pagination pubstate type",
    ),
    (DataType::Integer, "sortyear volume volumes"),
    (DataType::Date, "date eventdate origdate urldate"),
    (DataType::Range, "pages"),
    (DataType::Verbatim, "doi eprint file verba verbb verbc"),
    (DataType::Uri, "url"),
    (DataType::Other, "crossref xref execute"),
];
const LISTS: &str = "institution language lista listb listc listd liste listf location organization origlanguage \
    origlocation origpublisher publisher";
const SEPARATED: &str = "entryset ids keywords options related relatedoptions xdata";

/// Types, and the fields that they need. Of fields with `/` between them, any one will do.
const REQUIRED: [(&str, &str); 13] = [
    ("article", "author title journaltitle year"),
    ("book mvbook unpublished", "author title year"),
    ("inbook bookinbook suppbook inproceedings", "author title booktitle year"),
    ("incollection suppcollection inreference", "author editor title booktitle year"),
    ("collection mvcollection reference mvreference periodical", "editor title year"),
    ("booklet", "author/editor title year"),
    ("dataset manual misc proceedings mvproceedings", "title year"),
    ("online", "title url/doi/eprint"),
    ("patent", "author title number year"),
    ("report thesis", "author title type institution year"),
    ("set", "entryset"),
    ("software suppperiodical review", "title"),
    (
        "artwork audio bibnote commentary image jurisdiction legal legislation letter movie music performance \
         standard video customa customb customc customd custome customf xdata",
        "",
    ),
];

/// The types of parents and of their children, and what the parent's title becomes.
const TITLES: [(&str, &str, &str); 7] = [
    ("mvbook", "book inbook bookinbook suppbook", "main"),
    ("mvcollection mvreference", "collection reference incollection inreference suppcollection", "main"),
    ("mvproceedings", "proceedings inproceedings", "main"),
    ("book", "inbook bookinbook suppbook", "book"),
    ("collection reference", "incollection inreference suppcollection", "book"),
    ("proceedings", "inproceedings", "book"),
    ("periodical", "article suppperiodical", "journal"),
];
const NEVER_INHERITED: &str = "ids crossref xref entryset entrysubtype execute label options presort related \
    relatedoptions relatedstring relatedtype shorthand shorthandintro sortkey";

/// BibTeX's types, each with biblatex's and the `type` field that it implies.
const TYPE_ALIASES: [(&str, &str, &str); 6] = [
    ("conference", "inproceedings", ""),
    ("electronic", "online", ""),
    ("www", "online", ""),
    ("mastersthesis", "thesis", "mathesis"),
    ("phdthesis", "thesis", "phdthesis"),
    ("techreport", "report", "techreport"),
];
const FIELD_ALIASES: &str = "address:location annote:annotation archiveprefix:eprinttype hyphenation:langid \
    journal:journaltitle key:sortkey pdf:file primaryclass:eprintclass school:institution";

fn words(list: &str) -> impl Iterator<Item = &str> {
    list.split_ascii_whitespace()
}

/// The standard model, or if it is not wanted only the parts of names.
pub(super) fn model(is_wanted: bool) -> ModelDraft {
    let name_parts = words("family given prefix suffix").map(str::to_owned).collect();
    let mut draft = ModelDraft { name_parts, ..ModelDraft::default() };
    if !is_wanted {
        return draft;
    }
    for (data_type, names) in FIELDS {
        words(names).for_each(|name| draft.add_field(FieldSpec::new(name, data_type)));
    }
    words(LISTS).for_each(|name| {
        draft.add_field(FieldSpec { is_list: true, ..FieldSpec::new(name, DataType::Literal) })
    });
    words(SEPARATED).for_each(|name| {
        draft.add_field(FieldSpec { is_separated: true, ..FieldSpec::new(name, DataType::Other) })
    });
    for (prefix, end) in
        ["", "event", "orig", "url"].into_iter().flat_map(|prefix| [(prefix, ""), (prefix, "end")])
    {
        for (part, name) in DatePart::ALL {
            let field = FieldSpec::new(&[prefix, end, name].concat(), DataType::DatePart);
            draft.add_field(FieldSpec { may_be_empty: part == DatePart::Year, ..field });
        }
    }
    // The manual calls the fields of each type only those that the standard styles print, so all are allowed.
    draft
        .allowed_fields
        .push(TypeRule { types: Vec::new(), content: draft.fields.keys().cloned().collect() });

    for (types, required) in REQUIRED {
        let types: Vec<String> = words(types).map(str::to_owned).collect();
        draft.types.extend(
            types.iter().map(|name| (name.clone(), EntryType { spelling: name.clone(), is_written: true })),
        );
        for choice in words(required) {
            let content = Constraint::Required {
                fields: choice.split('/').map(str::to_owned).collect(),
                is_exclusive: false,
            };
            draft.constraints.push(TypeRule { types: types.clone(), content });
        }
    }
    for (field, rule) in [("isbn", DataRule::Isbn), ("issn", DataRule::Issn), ("ismn", DataRule::Ismn)] {
        let content = Constraint::Data { fields: vec![field.to_owned()], rule };
        draft.constraints.push(TypeRule { types: Vec::new(), content });
    }
    draft
}

pub(super) fn inheritance(model: &DataModel) -> Inheritance {
    let mut inheritance = Inheritance::default();
    inheritance.defaults.inherits_all = true;
    let mut add = |parents: &str, children: &str, fields: &[(&str, &str)]| {
        let pairs = words(parents)
            .flat_map(|parent| words(children).map(|child| TypePair(parent.into(), child.into())));
        let rule = |&(source, target): &(&str, &str)| {
            Some(FieldRule {
                source: model.field(source)?,
                target: model.field(target),
                overrides: false,
                ignored_in: None,
            })
        };
        inheritance.rules.push((pairs.collect(), fields.iter().filter_map(rule).collect()));
    };
    add("mvbook book", "inbook bookinbook suppbook", &[("author", "author"), ("author", "bookauthor")]);
    for (parents, children, prefix) in TITLES {
        for title in words("title subtitle titleaddon") {
            add(parents, children, &[(title, &[prefix, title].concat())]);
        }
        add(
            parents,
            children,
            &["shorttitle", "sorttitle", "indextitle", "indexsorttitle"].map(|title| (title, "")),
        );
    }
    add("*", "*", &words(NEVER_INHERITED).map(|field| (field, "")).collect::<Vec<_>>());
    inheritance
}

/// The maps that give BibTeX's types and fields biblatex's names.
pub(super) fn maps() -> Vec<Map> {
    let step = |actions, is_final| Step { actions, is_final };
    let retyping = |(from, to, implied): (&str, &str, &str)| {
        let change = Action::ChangeType { from: from.into(), to: to.into() };
        let set =
            Action::Set { field: "type".into(), value: NewValue::Text(implied.into()), append: Append::No };
        let steps = [Some(step(vec![change], true)), (!implied.is_empty()).then(|| step(vec![set], false))];
        Map { steps: steps.into_iter().flatten().collect(), ..Map::default() }
    };
    let renaming = |(from, to): (&str, &str)| {
        step(vec![Action::Source { field: from.into() }, Action::Rename { to: to.into() }], false)
    };
    let renamings = words(FIELD_ALIASES).filter_map(|pair| pair.split_once(':')).map(renaming);
    TYPE_ALIASES
        .into_iter()
        .map(retyping)
        .chain([Map { steps: renamings.collect(), ..Map::default() }])
        .collect()
}

/// Lets every name count in sorting, and lets names have their usual options.
pub(super) fn set_options(options: &mut Options, model: &DataModel) {
    for (_, field) in model.fields().filter(|(_, field)| field.data_type == DataType::Name) {
        options.set(None, &format!("use{}", field.name), "1");
    }
    for name in words(
        "useprefix nametemplates sortingnamekeytemplatename uniquename uniquelist giveninits terseinits",
    ) {
        [Scope::Entry, Scope::NameList, Scope::Name]
            .into_iter()
            .for_each(|scope| options.declare_plain(scope, name));
    }
}
