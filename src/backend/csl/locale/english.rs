//! The English that serves where no locale file is found. The words are model-written.

use super::dates::{DateFormat, DatePart};
use super::terms::{Locale, Term, TermForm};

/// The terms that CSL lacks, for the keys of .bib files and the heading of a page.
const OWN_TERMS: &str = "heading=References; phdthesis=PhD thesis; mastersthesis=Master’s thesis; \
    bachelorsthesis=Bachelor’s thesis; techreport=technical report; researchreport=research report";

/// Each term is its name, and its text if that is not its name. A slash stands before a plural.
const TERMS: [(TermForm, &str); 5] = [
    (
        TermForm::Long,
        "accessed; and; and others; anonymous; at; available at; by; circa; cited; et-al=et al.; forthcoming; from; \
         ibid=ibid.; in; in press; internet; interview; letter; no date; on; online; presented at=presented at the; \
         retrieved; scale; version; advance-online-publication; album; audio-recording; film; henceforth; no-place; \
         no-publisher; original-work-published; personal-communication; podcast; podcast-episode; preprint; \
         radio-broadcast; special-issue; special-section; television-broadcast; television-series; video; \
         working-paper; review-of; ad=AD; bc=BC; bce=BCE; ce=CE; open-quote=“; close-quote=”; open-inner-quote=‘; \
         close-inner-quote=’; page-range-delimiter=–; colon=:; comma=,; semicolon=;; \
         ordinal=th; ordinal-01=st; ordinal-02=nd; ordinal-03=rd; ordinal-11=th; ordinal-12=th; ordinal-13=th; \
         article=preprint; article-journal=journal article; article-magazine=magazine article; \
         article-newspaper=newspaper article; bill; broadcast; dataset; document; entry; graphic; hearing; \
         legislation; manuscript; map; motion_picture=video recording; musical_score=musical score; pamphlet; \
         paper-conference=conference paper; patent; periodical; personal_communication=personal communication; post; \
         post-weblog=blog post; regulation; report; review; software; song=audio recording; speech=presentation; \
         standard; thesis; treaty; webpage; edition=edition/editions; reference=reference/references; \
         book=book/books; chapter=chapter/chapters; chapter-number=chapter/chapters; issue=issue/issues; \
         number=number/numbers; page=page/pages; number-of-pages=page/pages; paragraph=paragraph/paragraphs; \
         part=part/parts; section=section/sections; supplement=supplement/supplements; volume=volume/volumes; \
         number-of-volumes=volume/volumes; sub-verbo=sub verbo/sub verbis; editor=editor/editors; \
         collection-editor=editor/editors; editorial-director=editor/editors; translator=translator/translators; \
         editortranslator=editor & translator/editors & translators; director=director/directors; \
         compiler=compiler/compilers; illustrator=illustrator/illustrators; producer=producer/producers",
    ),
    (
        TermForm::Short,
        "anonymous=anon.; circa=c.; no date=n.d.; no-place=n.p.; no-publisher=n.p.; edition=ed./eds.; \
         reference=ref./refs.; book=bk./bks.; chapter=chap./chaps.; chapter-number=chap./chaps.; issue=no./nos.; \
         number=no./nos.; page=p./pp.; number-of-pages=p./pp.; paragraph=para./paras.; part=pt./pts.; \
         section=sec./secs.; supplement=supp./supps.; volume=vol./vols.; number-of-volumes=vol./vols.; \
         sub-verbo=s.v./s.vv.; editor=ed./eds.; collection-editor=ed./eds.; editorial-director=ed./eds.; \
         translator=trans.; editortranslator=ed. & trans./eds. & trans.; director=dir./dirs.; compiler=comp./comps.; \
         illustrator=ill./ills.; producer=prod./prods.",
    ),
    (
        TermForm::Verb,
        "container-author=by; editor=edited by; collection-editor=edited by; editorial-director=edited by; \
         translator=translated by; editortranslator=edited & translated by; director=directed by; \
         compiler=compiled by; illustrator=illustrated by; interviewer=interview by; recipient=to; reviewed-author=by",
    ),
    (
        TermForm::VerbShort,
        "editor=ed. by; editorial-director=ed. by; translator=trans. by; editortranslator=ed. & trans. by; \
         director=dir. by; compiler=comp. by; illustrator=illus. by",
    ),
    (TermForm::Symbol, "paragraph=¶/¶¶; section=§/§§"),
];

/// The terms that are numbered from 1.
const SERIES: [(&str, TermForm, &str); 4] = [
    (
        "month",
        TermForm::Long,
        "January February March April May June July August September October November December",
    ),
    ("month", TermForm::Short, "Jan. Feb. Mar. Apr. May Jun. Jul. Aug. Sep. Oct. Nov. Dec."),
    ("season", TermForm::Long, "Spring Summer Autumn Winter"),
    ("long-ordinal", TermForm::Long, "first second third fourth fifth sixth seventh eighth ninth tenth"),
];

fn terms_in(list: &str, form: TermForm) -> impl Iterator<Item = Term> {
    list.split("; ").map(move |term| {
        let (name, text) =
            term.split_once('=').map_or((term, term.replace('-', " ")), |(name, text)| (name, text.into()));
        let (single, multiple) = text.split_once('/').unwrap_or((&text, &text));
        Term::new(name, form, single, multiple)
    })
}

fn date(form: &'static str, month_and_day: &str, suffixes: [&str; 3]) -> DateFormat {
    let part = |(name, suffix): (&str, &str)| {
        DatePart::new(name, vec![("form", month_and_day.into()), ("suffix", suffix.into())])
    };
    let parts = ["month", "day", "year"].into_iter().zip(suffixes).filter_map(part).collect();
    DateFormat { form: Some(form), parts, ..DateFormat::default() }
}

/// With an English locale file, only the terms that CSL lacks are added, so that the result is other processors'.
pub(super) fn english(has_file: bool) -> Locale {
    let mut terms: Vec<Term> = terms_in(OWN_TERMS, TermForm::Long).collect();
    if !has_file {
        terms.extend(TERMS.into_iter().flat_map(|(form, list)| terms_in(list, form)));
        for (name, form, words) in SERIES {
            let term = |(word, number)| Term::new(&format!("{name}-{number:02}"), form, word, word);
            terms.extend(words.split(' ').zip(1..).map(term));
        }
    }
    let dates =
        vec![date("text", "long", [" ", ", ", ""]), date("numeric", "numeric-leading-zeros", ["/", "/", ""])];
    Locale { terms, dates, punctuation_in_quote: Some(true), ..Locale::default() }
}
