//! The writers, on trees of neutral elements.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::format::{Format, RenderSettings};
use super::render_thread::Writer;
use crate::engine::tree::{Method, Name, Sink};
use crate::lang::Language;

/// Sends `tree` to a writer. It is XML cut down to what these tests need: `<a b='c'>`, `</>`, `<a/>`, and
/// `‹` for a `<` in text.
fn write(format: Format, method: Method, tree: &str) -> String {
    write_with(format, RenderSettings::new(Language::ENGLISH, method), tree)
}

fn write_with(format: Format, settings: RenderSettings, tree: &str) -> String {
    let mut writer = Writer::new(format, settings);
    for piece in format!(">{tree}").split('<') {
        let (tag, text) = piece.split_once('>').unwrap();
        let (name, attributes) =
            tag.trim_end_matches('/').split_once(' ').unwrap_or((tag.trim_end_matches('/'), ""));
        if !name.is_empty() {
            writer.start_element(Name::new(name));
        }
        for (name, value) in attributes.split_terminator("' ").filter_map(|pair| pair.split_once("='")) {
            writer.attribute(Name::new(name), value.trim_end_matches('\''));
        }
        if tag.ends_with('/') {
            writer.end_element();
        }
        writer.text(&text.replace('‹', "<"));
    }
    writer.finish().text
}

fn item(format: Format, content: &str) -> String {
    write(format, Method::Latex, &format!("<bibliography><item key='k'>{content}</></>"))
}

/// A .bbl's one item in a document in `language`, with each switch of language shortened to `⟨name|text⟩`.
fn item_in(language: &str, content: &str) -> String {
    let settings = RenderSettings::new(Language::find(language).unwrap(), Method::Latex);
    let whole = write_with(Format::Latex, settings, &format!("<bibliography><item key='k'>{content}</></>"));
    let item = whole.rsplit_once("\\bibitem").unwrap().1.rsplit_once("\n\n\\end").unwrap().0;
    let item = item.replace("\\end{polybiblanguage}", "⟩").replace("{k}\n", "");
    let mut parts = item.split("\\begin{polybiblanguage}{");
    let first = parts.next().unwrap().to_owned();
    parts.fold(first, |all, part| all + "⟨" + &part.replacen('}', "|", 1))
}

/// Checks what is written between the start of an item and its end.
#[track_caller]
fn renders(format: Format, pairs: &[(&str, &str)]) {
    let (start, end) = match format {
        Format::Latex => ("{k}\n", "\n\n\\end"),
        Format::Html | Format::HtmlList => ("\"entry\">", "</span></li>"),
        Format::Markdown => ("1. ", "\n"),
        Format::Text => ("[1] ", "\n"),
    };
    for (content, expected) in pairs {
        let whole = item(format, content);
        assert_eq!(whole.split_once(start).unwrap().1.rsplit_once(end).unwrap().0, *expected, "{content}");
    }
}

#[test]
fn separators_stand_only_between_things() {
    renders(
        Format::Latex,
        &[
            ("<comma/>a<comma/><comma/>b<comma/>", "a, b."),
            ("a<space/><comma/><period/>b", "a. b."),
            (
                "<block>a?</><block><emphasis/></><block><emphasis>b</><comma/></>",
                "a?\n\\newblock \\emph{b}.",
            ),
            ("a<block/>b<separator text=': '/><bold>c.</>", "a.\n\\newblock b: \\textbf{c.}"),
            ("volume<tie/>1<comma/>pages<tie/>100", "volume~1, pages 100."),
            ("<capital/>one<comma/><capital/>two<period/><capital/>été", "One, two. Été."),
        ],
    );
}

#[test]
fn a_list_of_many_batches_is_written_whole_and_in_order() {
    let items: String = (1..=5000).map(|at| format!("<item key='k'>é<comma/><bold>{at}</></>")).collect();
    let expected: String = (1..=5000).map(|at| format!("[{at}] é, {at}.\n")).collect();
    assert_eq!(write(Format::Text, Method::Latex, &format!("<bibliography>{items}</>")), expected);
}

#[test]
fn sentence_case_is_bibtexs_but_spares_what_it_would_break() {
    renders(
        Format::Latex,
        &[
            ("<sentence-case>On Élan: A <asitis>NASA</> View:B</>", "On élan: A NASA view:b."),
            (
                r"<sentence-case>A {\tt Big} \Foo{Bar} $N$ Иван</>",
                r"A {\tt big} \Foo{Bar} $N$ \begin{polybiblanguage}{russian}Иван\end{polybiblanguage}.",
            ),
            ("<sentence-case><asitis>x</>Y:<emphasis> Z Z</></>", r"xy:\emph{ Z z}."),
            ("<lower-case>Big One</><comma/><lower-case>Big One</>", "Big one, big one."),
        ],
    );
}

#[test]
fn latex_escapes_only_what_is_text() {
    renders(
        Format::Latex,
        &[
            (r"R&D 5% #1 a_b \& $x_1^2$ \(y_2\) $5", r"R\&D 5\% \#1 a\_b \& $x_1^2$ \(y_2\) \$5."),
            (r"\cite[5%]{a_b} \url{a%20_#} \verb|_|", r"\cite[5\%]{a_b} \url{a%20_#} \verb|_|."),
            ("<link href='http://a/b_c%20 {'/>", r"\url{http://a/b_c%20%20%7B}."),
            ("<link href='http://a/#b'>c_d</>", r"\polybiblink{http://a/\#b}{c\_d}."),
            ("1–2\u{A0}— P\u{304}", r"1--2~--- {\=P}."),
            (r"\foo<asitis>a</> <asitis>\bf b</> -<asitis/>-", r"\foo{a} {\bf b} -{}-."),
        ],
    );
}

#[test]
fn a_style_may_write_its_own_tex() {
    let own = "\\def\\a#1{#1}% b\n\\begin{thebibliography}{1}\n\\bibitem[A&B]{a_1} \\textbf{R&D} $5\n\\bibitem{b} $_$";
    assert_eq!(write(Format::Latex, Method::Latex, own), own.replace('&', "\\&").replace("$5", "\\$5"));
    assert_eq!(
        write(Format::Markdown, Method::Latex, own).lines().nth(2),
        Some(r"- \[A&amp;B\] **R&amp;D** \$5")
    );
    assert_eq!(write(Format::Text, Method::Text, own), own);
}

#[test]
fn labels_are_latexs_and_natbibs() {
    let natbib = "<label-names>A (B)</><label-year>1999<suffix>a</></><label-all-names>A, C</>x";
    assert!(item(Format::Latex, natbib).contains(r"\bibitem[{A (B)}(1999{\natexlab{a}})A, C]{k}"));
    assert_eq!(item(Format::Text, &format!("{natbib} <cite form='textual'>k</>")), "x A (B) (1999a).\n");
    let alpha = item(Format::Latex, "<label>Knu73</>x");
    assert!(alpha.starts_with("\\begin{thebibliography}{Knu73}\n\n\\bibitem[Knu73]{k}\nx."), "{alpha}");
}

#[test]
fn tex_is_read_for_other_formats() {
    renders(
        Format::Text,
        &[
            (
                r"``a''~--- `b' O'Hare {\TeX}book \mycmd{X} \pdftex\ \$5",
                "“a” — ‘b’ O'Hare TeXbook X pdftex $5.",
            ),
            (r"$O(n^2 \log n) \leq \alpha_{ab} \frac{1}{x+y}$", "O(n² log n) ≤ α_(ab) 1/(x+y)."),
            (r"see \cite[p.~3]{k,gone} {\noopsort{z}}\v c", "see [1, gone, p. 3] č."),
            (r"<verbatim>a--b~{</> <quotation>c <quotation>d</></>", "a--b~{ “c ‘d’”."),
        ],
    );
    let macros =
        r"<preamble>\newcommand{\swap}[2]{#2#1} \def\on{\on\on}</><item key='k'>\swap{--90}{1968}</>";
    assert_eq!(write(Format::Text, Method::Latex, &format!("<bibliography>{macros}</>")), "[1] 1968–90.\n");
    assert!(write(Format::Text, Method::Latex, &format!(r"{macros}<item key='l'>\on</>")).len() < 1 << 16);
}

#[test]
fn text_stays_text() {
    renders(
        Format::Html,
        &[
            ("‹b>&", "&lt;b&gt;&amp;."),
            (r"<link href='javascript:a'/> \href{ data:b}{c}", "javascript:a c."),
            ("<link href='http://a/\"&'>b</>", "<a href=\"http://a/%22&amp;\">b</a>."),
            (r"\textbf{<foreign language='de'>a</>}", "<strong><span lang=\"de\">a</span></strong>."),
        ],
    );
    renders(
        Format::Markdown,
        &[
            ("1984. *a* [b](c) ‹d>", r"1984\. \*a\* \[b\](c) &lt;d&gt;."),
            ("a!<link href='http://b/(c)'><emphasis>d </></>", r"a\![*d*](http://b/%28c%29) ."),
        ],
    );
}

#[test]
fn no_sign_doubles_the_end_of_a_sentence() {
    renders(
        Format::Text,
        &[
            ("<block>لماذا؟</><block>क्यों।</><block>Γιατί;</><block>a;</>", "لماذا؟ क्यों। Γιατί; a;."),
            (
                "Why?<x>: </>So<period/>Quoi !<x>~: </>Ça<period/>何？<x>：</>是",
                "Why? So. Quoi ! Ça. 何？是.",
            ),
            ("Why?<separator text=': '/>Inc.<x>: </>So", "Why? Inc.: So."),
            ("II.<x>.~kötet</> 3<x>.~kötet</> a.<x>..</>", "II. kötet 3. kötet a..."),
            ("<quotation>Why?</><period/><quotation>So</>", "“Why?” “So”."),
            ("<verbatim>a.<x>.</></>", "a.."),
        ],
    );
}

#[test]
fn typed_quotation_marks_become_the_inner_ones() {
    renders(
        Format::Text,
        &[
            (
                "<quotation>„a“ «\u{A0}b\u{A0}» »c« \"d\" \"`e\"' \\enquote{f}</>",
                "“‘a’ ‘b’ ‘c’ ‘d’ ‘e’ ‘f’”.",
            ),
            ("<quotation>“<emphasis>a</>” b</> “c”", "“‘a’ b” “c”."),
            (r#"<quotation>3” disk, M\"uller’s ‘a’ $f"$</>"#, "“3” disk, Müller’s ‘a’ f\"”."),
        ],
    );
}

/// The expected texts follow CommonMark's rules for left- and right-flanking delimiters.
#[test]
fn markdown_has_delimiters_only_where_they_count() {
    renders(
        Format::Markdown,
        &[
            ("<emphasis>C.</>elegans <emphasis>C.</> b", "*C*.elegans *C.* b."),
            ("a<bold>(b)</>c<emphasis>?</>d", "a(**b**)c?d."),
            ("<emphasis>a</><emphasis>b</> <emphasis>c <bold>d</></>", "*ab* *c **d***."),
            ("<emphasis>a <link href='http://b'>c</></>d", "*a* [*c*](http://b)d."),
        ],
    );
}

#[test]
fn what_tex_does_not_print_is_left_out() {
    let boxes = r"\textcolor[rgb]{1,0,0}{a} {\color{red}b} \fcolorbox{x}{y}{c} \raisebox{1ex}[0pt]{d} \makebox[1cm][l]{e}";
    renders(Format::Text, &[(boxes, "a b c d e."), (r"\texorpdfstring{$\pi$}{pi} \rule{1em}{1pt}a", "π a.")]);
}

#[test]
fn html_gives_the_direction_wherever_it_changes() {
    let page = item(Format::Html, "אב <emphasis>c</> <link href='http://d'>1/2</> <emphasis>גד</>");
    let entry = r#"<span class="entry" dir="rtl">אב <em dir="ltr">c</em> <a href="http://d" dir="ltr">1/2</a> <em>גד</em>."#;
    assert!(page.contains(entry), "{page}");
    let arabic = RenderSettings::new(Language::find("ar").unwrap(), Method::Latex);
    let page = write_with(Format::Html, arabic, "<bibliography><item key='k'>a</></>");
    assert!(
        page.contains(r#"<html lang="ar" dir="rtl">"#) && page.contains(r#""entry" dir="ltr">a."#),
        "{page}"
    );
}

#[test]
fn each_run_is_in_a_language_of_its_script() {
    for (language, content, expected) in [
        ("en", "a Иван 2 (Пётр)<comma/>b", "a ⟨russian|Иван 2 (Пётр)⟩, b."),
        (
            "en",
            r"\textcolor{red}{Я} \emph{a Я} $Я$ \cite{Я}",
            r"⟨russian|\textcolor{red}{Я}⟩ \emph{a ⟨russian|Я⟩} $Я$ \cite{Я}.",
        ),
        ("en", "a <foreign language='ar'>Awlād</>", "a Awlād."),
        ("en", "a <foreign language='ru'>1–2 Я</>", r"a ⟨russian|1\textendash{}2 Я⟩."),
        ("uk", "Я Unix<comma/>Dvořák", "Я ⟨english|Unix, Dvořák⟩."),
        ("uk", "Я Unix", "Я Unix."),
        ("el", "Α C++ β", "Α ⟨english|C++⟩ β."),
        ("he", "Ada<comma/>כרך 1<comma/>8 מאי", "⟨english|Ada,\n⟨hebrew|כרך 1⟩,\n⟨hebrew|8 מאי⟩.⟩"),
        ("ar", "ب<comma/>3(2):4<comma/>1984", r"ب، ⟨english|3(2):4⟩، \polybibnumber{1984}."),
        (
            "el",
            "<label-names>Ada και Bo</><label-year>1984<suffix>a</></>Α",
            r"[\polybibtext{english}{Ada} και \polybibtext{english}{Bo}(1984{\natexlab{\polybibtext{english}{a}}})]Α.",
        ),
    ] {
        assert_eq!(item_in(language, content), expected);
    }
}

#[test]
fn a_trace_changes_no_text() {
    let traced = "<trace rule='s:1'><sentence-case>A<trace rule='s:2'><comma/></> B</></><trace rule='s:3'/>";
    for format in [Format::Latex, Format::Markdown, Format::Text] {
        assert_eq!(item(format, traced), item(format, "<sentence-case>A<comma/> B</>"));
    }
    renders(Format::HtmlList, &[("<trace rule='s:1'>a</>", "<span class=\"trace\" title=\"s:1\">a</span>.")]);
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn switches_of_language_nest_and_lose_no_text(
        content in r"([aЯבα1 ,()]|<emphasis>[aЯב ]{1,4}</>|<foreign language='(ru|he|de)'>[aЯב1]{1,3}</>){1,12}",
        language in "en|he|el|ru",
    ) {
        let item = item_in(&language, &format!("a{content}"));
        let mut open = Vec::new();
        for sign in item.chars() {
            match sign {
                '{' => open.push('}'),
                '⟨' => open.push('⟩'),
                '}' | '⟩' => prop_assert_eq!(open.pop(), Some(sign), "{}", item),
                _ => {}
            }
        }
        let kept = |text: &str| text.chars().filter(|it| "Яבα1,()".contains(*it)).collect::<String>();
        prop_assert!(open.is_empty());
        prop_assert_eq!(kept(&item), kept(&content));
    }

    #[test]
    fn any_tree_gives_a_page_without_markup_from_text(
        tree in concat!(
            r"(<(bibliography|preamble|item|label|label-names|block|asitis|emphasis|quotation|link|verbatim|cite",
            r"|sentence-case|suffix|trace|foreign language='ru')>|</>|</>|‹script>|\\(url|cite|def|frac|href|bibitem)",
            r"|[\\{}$^_\[\] aÉжב1“”\u{301}\n]){0,30}",
        )
    ) {
        for method in [Method::Latex, Method::Text] {
            prop_assert!(!write(Format::Html, method, &tree).contains("<script"));
            prop_assert!(!write(Format::Markdown, method, &tree).contains('<'));
            write(Format::Latex, method, &tree);
        }
    }
}
