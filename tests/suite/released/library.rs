//! Every public item of the library, used as a program would use it.

use std::borrow::Cow;
use std::fmt::Debug;

use clap::ValueEnum;
use polybib::{
    Database, Diagnostic, Entry, Format, Job, LanguageMode, Level, Node, NodeKind, Outcome, Status, Style,
    Transform, Tree,
};

use crate::common::Folder;

const BIB: &str =
    "@book{nana, author = {{\\'E}mile Zola}, title = {Nana}, publisher = {Charpentier}, year = 1880,
  language = {french}}";

fn stylesheet(body: &str) -> Style {
    let namespace = "http://lifc.univ-fcomte.fr/~hufflen/mlbibtex";
    Style::parse(&format!("<nbst:bst version='1.3' xmlns:nbst='{namespace}'>{body}</nbst:bst>")).unwrap()
}

#[test]
fn types_keep_their_traits() {
    fn plain<T: Copy + Debug + Eq + Send + Sync>(values: &[T]) {
        assert!(values[0] != values[1]);
    }
    fn shared<T: Debug + Send + Sync>() {}
    fn cloned<T: Clone>() {}
    fn error<T: std::error::Error + Clone + Eq + Send + Sync + 'static>() {}
    plain(&[Format::Latex, Format::Html, Format::Markdown, Format::Text, Format::HtmlList]);
    plain(&[LanguageMode::Document, LanguageMode::Reference]);
    plain(&[
        NodeKind::Root,
        NodeKind::Element,
        NodeKind::Text,
        NodeKind::Comment,
        NodeKind::ProcessingInstruction,
    ]);
    assert!([Level::Note, Level::Warning, Level::Error, Level::Fatal].is_sorted());
    let statuses = [Status::Success, Status::NotStarted, Status::Errors, Status::Fatal];
    assert!(statuses.is_sorted() && statuses.map(|status| status as u8) == [0, 1, 2, 3]);
    shared::<(Job, Outcome, Database, Entry)>();
    cloned::<(Job, Style, Transform, Entry, Node)>();
    error::<Diagnostic>();

    // These two are not `non_exhaustive`, so a new variant would break a `match`.
    let (LanguageMode::Document | LanguageMode::Reference) = LanguageMode::default();
    let (Status::Success | Status::NotStarted | Status::Errors | Status::Fatal) = statuses[0];

    assert_eq!(Format::from_str("markdown", false), Ok(Format::Markdown));
    assert_eq!(LanguageMode::from_str("reference", false), Ok(LanguageMode::Reference));
    assert_eq!(serde_json::from_str::<LanguageMode>("\"reference\"").unwrap(), LanguageMode::Reference);
}

#[test]
fn a_job() {
    let folder = Folder::new();
    folder.write("refs.bib", BIB).aux("nana,none", "mlplain");
    let job = Job::new(folder.path().join("job")).style("mlunsrt").min_crossrefs(1).classic(false);
    let job = job.language("german").unwrap().language_mode(LanguageMode::Reference).format(Format::Text);

    let outcome: Outcome = job.clone().output_to_memory().run();
    assert_eq!(outcome.status(), Status::Success);
    assert!(str::from_utf8(outcome.text().unwrap()).unwrap().contains("Émile Zola. Nana."));
    let missing = outcome.messages().next().unwrap();
    assert_eq!(
        (missing.level(), missing.code(), missing.key()),
        (Level::Warning, "bib-missing-entry", Some("none"))
    );
    assert_eq!((missing.line(), missing.column()), (Some(1), Some(16)));
    assert!(missing.file().unwrap().ends_with("job.aux") && missing.to_string().contains(missing.message()));

    assert!(job.output(folder.path().join("list.txt")).run().text().is_none());
    assert!(folder.read("list.txt").contains("Nana"));
    assert!(Job::new("job").language("frensh").unwrap_err().hint().unwrap().contains("french"));
}

#[test]
fn a_database() {
    let folder = Folder::new();
    folder.write("refs.bib", BIB);
    for database in [Database::read([folder.path().join("refs.bib")]), Database::parse("refs.bib", BIB)] {
        let database = database.unwrap();
        assert_eq!((database.entries().len(), database.messages().count()), (1, 0));
        let entry: Entry = database.get("NANA").unwrap();
        let (key, kind): (Cow<str>, &str) = (entry.key(), entry.kind());
        assert_eq!((&*key, kind), ("nana", "book"));
        assert_eq!(entry.field("Author"), Some(Cow::from("{\\'E}mile Zola")));
        assert_eq!(entry.text("author"), Some("Émile Zola".to_owned()));
        assert_eq!(entry.fields().nth(1), Some(("title", Cow::from("Nana"))));
    }
}

#[test]
fn a_transform() {
    let first = stylesheet(
        "<nbst:param name='mark'/><nbst:template match='/'><nbst:message>begun</nbst:message>
           <list mark='{$mark}' in='{$document-language} {$language-mode}'>
             <a><nbst:value-of select='call(\"twice\", //title)'/></a><b/></list></nbst:template>",
    );
    let copy = stylesheet("<nbst:template match='/'><nbst:copy-of select='*'/></nbst:template>");
    let transform =
        Transform::new(&first).then(&copy).language("fr").unwrap().language_mode(LanguageMode::Reference);
    let transform =
        transform.parameter("mark", "!").function("twice", |words| Ok(words[0].repeat(2))).eager();

    let tree: Tree = transform.apply_to_xml("<title>Na</title>");
    let list: Node = tree.root().first_child().unwrap().unwrap();
    assert_eq!((list.kind(), list.name()), (NodeKind::Element, Some("list")));
    assert_eq!(list.attribute("in").unwrap().as_deref(), Some("french reference"));
    assert_eq!(list.attribute("mark").unwrap().as_deref(), Some("!"));
    assert_eq!(list.parent().unwrap().kind(), NodeKind::Root);
    let children: Vec<Node> = list.children().collect::<Result<_, Diagnostic>>().unwrap();
    assert_eq!(children[0].text().unwrap(), "NaNa");
    assert_eq!(children[0].next_sibling().unwrap().unwrap().name(), Some("b"));
    assert_eq!(tree.take_messages()[0].message(), "begun");

    let folder = Folder::new();
    folder.write("refs.bib", BIB);
    let mut bbl = Vec::new();
    let tree = Transform::new(&Style::load("mlplain").unwrap()).apply_to_file(folder.path().join("refs.bib"));
    tree.unwrap().write_to(&mut bbl).unwrap();
    assert!(String::from_utf8(bbl).unwrap().contains("\\bibitem{nana}"));
    assert_eq!(Style::parse("<").err().unwrap()[0].code(), "xml-syntax");
}
