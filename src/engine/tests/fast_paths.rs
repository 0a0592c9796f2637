//! Each fast path of the engine beside its plain one, on random styles and documents.

use fastrand::Rng;

use super::{ToyHost, load};
use crate::diagnostic::Report;
use crate::engine::serialize::Serializer;
use crate::engine::syntax::NBST_NAMESPACE;
use crate::engine::xml::XmlReader;
use crate::engine::{Input, LanguageMode, Origin, Pipeline, Settings};
use crate::lang::Language;
use crate::limits::Limits;

fn pick<'a>(random: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[random.usize(..choices.len())]
}

/// Some parents have enough children to get a table of them.
fn content(random: &mut Rng, depth: usize) -> String {
    let count = depth + [0, 0, 1, 5][random.usize(..4)];
    let child = |_| match pick(random, &["a", "b", "c", "a", "b", "text", "<!--c-->"]) {
        name if name.len() == 1 && depth > 0 => {
            let attribute = pick(random, &["", "", " k='1'", " k='2' j='3'", " language='french'"]);
            format!("<{name}{attribute}>{}</{name}>", content(random, depth - 1))
        }
        name if name.len() == 1 => format!("<{name}/>"),
        leaf => leaf.to_owned(),
    };
    (0..count).map(child).collect()
}

/// The result, then each message and the fault with their lines.
fn run(templates: &str, document: &str, has_fast_path: bool) -> String {
    let (style, mut report) =
        (format!("<n:bst xmlns:n='{NBST_NAMESPACE}'>{templates}</n:bst>"), Report::default());
    let style = load(Origin::Text(style.into()), &ToyHost::default(), &mut report).expect(templates);
    let settings = Settings {
        has_fast_path,
        ..Settings::new(Language::ENGLISH, LanguageMode::Document, Limits::default())
    };
    let input = Input::Xml(Box::new(XmlReader::from_text("input", document, "", Limits::default())), None);
    let (mut pipeline, mut bytes) = (Pipeline::new(&[style.clone().into()], input, settings), Vec::new());
    let mut serializer = Serializer::new(style.output.clone(), &mut bytes);
    let outcome = pipeline.write(&mut serializer);
    serializer.finish().unwrap();
    pipeline.take_messages(&mut report);
    report.extend(outcome.err());
    let messages = report.messages().map(|message| format!("\n{:?}: {}", message.line(), message.message()));
    String::from_utf8(bytes).unwrap() + &messages.collect::<String>()
}

const INSTRUCTIONS: &[&str] = &[
    "t",
    "<n:value-of select='concat(name(), position(), current-language())'/>",
    "<n:value-of select='count(../*[@k = current()/@k])'/>",
    "<n:attribute name='k'><n:call-template name='term'/></n:attribute>",
    "<n:variable name='v'><n:call-template name='term'/></n:variable><n:copy-of select='$v'/>",
    "<n:variable name='v'><n:call-template name='leaf'/></n:variable><n:value-of select='$v'/>",
    "<n:copy-of select='@*|c'/>",
    "<n:message><n:value-of select='name()'/></n:message>",
    "<n:if test='@j and c/c/c'><n:message terminate='yes'>stop</n:message></n:if>",
    "<n:if test='@j and b/c/c'><n:call-template name='ping'/></n:if>",
    "<n:call-template name='leaf'/>",
    "<n:call-template name='term' use-language='french'/>",
    "<n:call-template name='down'><n:with-param name='n' select='count(*) * 6'/></n:call-template>",
    "<n:apply-imports/>",
    "<n:apply-templates/>",
    "<n:apply-templates select='a/b' mode='m'/>",
    "<n:apply-templates select='@*' mode='m'/>",
    "<n:apply-templates select='*' use-language='*self*'/>",
    "<n:apply-templates select='b'><n:sort select='@k'/><n:with-param name='p' select='name()'/></n:apply-templates>",
    "<n:for-each select='*[2]' use-language='french'><n:call-template name='leaf'/></n:for-each>",
];

const NAMED_TEMPLATES: &str = "
    <n:template name='term'>one</n:template>
    <n:template name='term' language='french'>un</n:template>
    <n:template name='leaf'><l n='{name()}'><n:call-template name='term'/></l></n:template>
    <n:template name='ping'><n:call-template name='pong'/></n:template>
    <n:template name='pong'><n:call-template name='ping'/></n:template>
    <n:template name='down'><n:param name='n'/><n:call-template name='term'/>
      <n:if test='$n'><d><n:call-template name='down'><n:with-param name='n' select='$n - 1'/></n:call-template></d></n:if>
    </n:template>";

fn rule(random: &mut Rng) -> String {
    let head = pick(
        random,
        &["'a'", "'b'", "'a/b'", "'*[@k = current()/../@k]'", "'b' mode='m'", "'a' language='french'"],
    );
    let parameter = pick(random, &["", "", "<n:param name='p' select='0'/><n:value-of select='$p'/>"]);
    let instruction = |_| {
        let test = pick(random, &["true()", "true()", "b", "not(a) or c", "position() = last()"]);
        let instruction = format!("\n<n:if test='{test}'>{}</n:if>", pick(random, INSTRUCTIONS));
        if random.bool() { format!("<e>{instruction}</e>") } else { instruction }
    };
    format!(
        "\n<n:template match={head}>{parameter}{}</n:template>",
        (0..2).map(instruction).collect::<String>()
    )
}

#[test]
fn code_that_runs_directly_gives_the_plain_machines_result_and_messages() {
    for seed in 0..300 {
        let random = &mut Rng::with_seed(seed);
        let templates = (0..4).map(|_| rule(random)).collect::<String>() + NAMED_TEMPLATES;
        let document = format!("<r>{}</r>", content(random, 3));
        assert_eq!(
            run(&templates, &document, true),
            run(&templates, &document, false),
            "{templates}\n{document}"
        );
    }
}

#[test]
fn a_simple_path_finds_the_nodes_of_its_spelt_out_form() {
    // A predicate keeps a step off the fast path, and a wildcard keeps it from the table of children.
    let steps = [
        ("a", "*[name() = \"a\"]"),
        ("b", "*[name() = \"b\"]"),
        ("*", "*[true()]"),
        ("node()", "node()[true()]"),
        ("@k", "@k[true()]"),
        ("@*", "@*[true()]"),
        ("self::a", "self::a[true()]"),
        ("..", "parent::node()[true()]"),
    ];
    let style = |path: String| {
        format!(
            "<n:template match='/'><n:for-each select='//*'><n:if test='{path}'>+</n:if><n:value-of select='{path}'/>
               <n:apply-templates select='{path}' mode='m'/>;</n:for-each></n:template>
             <n:template match='/|node()|@*' mode='m'><n:value-of select='concat(generate-id(), position())'/></n:template>"
        )
    };
    for seed in 0..200 {
        let random = &mut Rng::with_seed(seed);
        let (simple, spelt_out): (Vec<_>, Vec<_>) =
            (0..=seed % 3).map(|_| steps[random.usize(..steps.len())]).unzip();
        let document = format!("<r>{}</r>", content(random, 3));
        let result = |steps: &[&str]| run(&style(steps.join("/")), &document, true);
        assert_eq!(result(&simple), result(&spelt_out), "{simple:?}\n{document}");
    }
}
