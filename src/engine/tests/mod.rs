//! The engine under a host that knows nothing but a toy language, in which each line `NAME=EXPRESSION` defines
//! a template.

mod fast_paths;
mod long_loops;

use std::cell::Cell;
use std::rc::Rc;

use crate::diagnostic::{Code, Diagnostic, Report};
use crate::engine::host::{
    ExtensionFunction, Extensions, FunctionBody, Host, Origin, ReadLater, SourceMap, StyleText,
};
use crate::engine::syntax::NBST_NAMESPACE;
use crate::engine::xml::XmlReader;
use crate::engine::xpath::Value;
use crate::engine::{Detail, Input, LanguageMode, Pipeline, Settings, Stylesheet};
use crate::lang::Language;
use crate::limits::Limits;
use crate::source::Source;

static EXTENSIONS: Extensions = Extensions {
    functions: &[ExtensionFunction {
        name: "last-of",
        arity: 1..=1,
        body: FunctionBody::OfValues(|forest, arguments, _| {
            let last = arguments[0].clone().nodes(forest).last().copied();
            let last = last.ok_or_else(|| Diagnostic::error(Code::NbstValue, "no nodes"))?;
            Ok(Value::String(forest.string_value(last)))
        }),
    }],
    language_owner: |_, node| Some(node),
    complete_warning: |_, _, warning| warning,
};

#[derive(Default)]
struct ToyHost {
    /// How many of the files that were left for later have been read.
    late_reads: Rc<Cell<usize>>,
}

fn translate(origin: &Origin) -> StyleText {
    let original = match origin.name().as_str() {
        "terms.toy" => "greeting='hello'\nlast=last-of(//b)\nnone=last-of(//c)",
        "french.toy" => "greeting='bonjour'",
        _ => "fine=1\nbroken=nosuch()",
    };
    let mut map = SourceMap::new(Source::new(origin.name(), original));
    let (mut text, mut start) = (format!("<n:bst xmlns:n='{NBST_NAMESPACE}'>"), 0);
    for line in original.lines() {
        let (name, expression) = line.split_once('=').unwrap();
        map.mark(text.len(), start..start + line.len());
        text += &format!(r#"<n:template name="{name}"><n:value-of select="{expression}"/></n:template>"#);
        start += line.len() + 1;
    }
    StyleText {
        source: Source::new(origin.name(), text + "</n:bst>"),
        source_map: Some(map),
        is_trusted: false,
    }
}

impl Host for ToyHost {
    fn extensions(&self) -> &'static Extensions {
        &EXTENSIONS
    }

    fn find_import(&self, href: &str, _: &Origin) -> Result<Origin, Diagnostic> {
        Ok(Origin::File(href.into()))
    }

    fn read(&self, origin: &Origin, report: &mut Report) -> Result<StyleText, Diagnostic> {
        if origin.path().is_some() { Ok(translate(origin)) } else { StyleText::read(origin, report) }
    }

    fn read_later(&self, origin: &Origin) -> Option<ReadLater> {
        let (origin, late_reads) = (origin.clone(), Rc::clone(&self.late_reads));
        Some(Box::new(move || {
            late_reads.set(late_reads.get() + 1);
            Ok(translate(&origin))
        }))
    }
}

fn load(origin: Origin, host: &ToyHost, report: &mut Report) -> Option<Stylesheet> {
    Stylesheet::load(origin, host, Limits::default(), Detail::Needed, report)
}

/// The text of a style that imports the toy files and calls `template`.
fn call(template: &str, language: &str, host: &ToyHost) -> Result<String, Diagnostic> {
    let style = format!(
        "<n:bst xmlns:n='{NBST_NAMESPACE}'><n:import href='terms.toy'/><n:include href='french.toy' language='french'/>
         <n:template match='/'><n:call-template name='{template}'/></n:template></n:bst>"
    );
    let style = load(Origin::Text(style.into()), host, &mut Report::default()).unwrap();
    let reader = XmlReader::new("input", Box::new(&b"<a><b>1</b><b>2</b></a>"[..]), "", Limits::default());
    let settings =
        Settings::new(Language::find(language).unwrap(), LanguageMode::Document, Limits::default());
    let mut pipeline = Pipeline::new(&[style.into()], Input::Xml(Box::new(reader), None), settings);
    let root = pipeline.root();
    let text = pipeline.forest.string_value(root).to_string();
    pipeline.checked(text)
}

#[test]
fn a_translated_language_is_read_only_when_a_run_reaches_it() {
    let host = ToyHost::default();
    assert_eq!((call("greeting", "english", &host).unwrap().as_str(), host.late_reads.get()), ("hello", 0));
    assert_eq!((call("greeting", "french", &host).unwrap().as_str(), host.late_reads.get()), ("bonjour", 1));
}

#[test]
fn an_extension_function_reads_nodes_and_its_fault_points_into_the_original() {
    assert_eq!(call("last", "english", &ToyHost::default()).unwrap(), "2");
    let fault = call("none", "english", &ToyHost::default()).unwrap_err();
    assert_eq!((fault.message(), fault.file(), fault.line()), ("no nodes", Some("terms.toy"), Some(3)));
}

#[test]
fn a_fault_in_compiling_a_translation_points_into_the_original() {
    let mut report = Report::default();
    assert!(load(Origin::File("broken.toy".into()), &ToyHost::default(), &mut report).is_none());
    let places: Vec<_> = report.messages().map(|fault| (fault.file(), fault.line())).collect();
    assert_eq!(places, [(Some("broken.toy"), Some(2))]);
}

#[test]
fn a_translated_template_gives_its_nbst_text() {
    let style = load(Origin::File("terms.toy".into()), &ToyHost::default(), &mut Report::default()).unwrap();
    let template = &style.declarations[1];
    assert_eq!(template.location(), "terms.toy:2");
    let call = r#"<n:value-of select="last-of(//b)"/>"#;
    assert_eq!(template.source_text(), format!(r#"<n:template name="last">{call}</n:template>"#));
    assert_eq!(template.elements().next().unwrap().source_text(), call);
}
