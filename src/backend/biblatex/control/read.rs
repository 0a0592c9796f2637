//! Puts the parts of a control file and of biber.conf together.

use super::inheritance::Inheritance;
use super::labels::LabelTemplates;
use super::maps::{self, Map};
use super::model::{DataModel, ModelDraft, TextSource};
use super::names::{HashedNamePart, NameTemplates};
use super::options::Options;
use super::removals::Removals;
use super::sections::{self, DataList, DataSource, Section};
use super::sorting::{Sorting, SortingReader};
use super::{constraints, standard};
use crate::backend::biblatex::settings::Settings;
use crate::backend::biblatex::switches::{Switch, SwitchKind};
use crate::backend::biblatex::version::Version;
use crate::diagnostic::{Code, Diagnostic, Report};
use crate::engine::xml::{XmlElement, XmlFile};
use crate::limits::Limits;

pub(crate) struct Control {
    pub(crate) settings: Settings,
    pub(crate) sections: Vec<Section>,
    pub(in crate::backend::biblatex) version: Version,
    pub(in crate::backend::biblatex) limits: Limits,
    pub(in crate::backend::biblatex) model: DataModel,
    pub(in crate::backend::biblatex) options: Options,
    pub(in crate::backend::biblatex) maps: Vec<Map>,
    pub(in crate::backend::biblatex) inheritance: Inheritance,
    pub(in crate::backend::biblatex) names: NameTemplates,
    pub(in crate::backend::biblatex) labels: LabelTemplates,
    pub(in crate::backend::biblatex) sorting: Sorting,
    pub(in crate::backend::biblatex) removals: Removals,
    /// The control file, for the places of citations. Tool mode has none.
    pub(in crate::backend::biblatex) file: Option<XmlFile>,
}

impl Control {
    /// What the control file `file` asks for, with biber.conf and the command line.
    pub(crate) fn of_document(
        file: XmlFile,
        config: Option<&XmlFile>,
        switches: &[Switch],
        limits: Limits,
        report: &mut Report,
    ) -> Result<Self, Diagnostic> {
        let at_root = |message: Diagnostic| message.at(file.place(&file.root));
        let named = file.root.attribute("version").filter(|_| file.root.name == "controlfile");
        let foreign =
            || at_root(Diagnostic::fatal(Code::BcfVersion, "this is not a control file of biblatex"));
        let (version, warning) = Version::named(named.ok_or_else(foreign)?).map_err(at_root)?;
        report.extend(warning.map(at_root));

        let settings = Settings::read(Some(&file), config, switches)?;
        let mut control = Control::new(ModelDraft::default(), &[&file], settings, version, limits);
        config.into_iter().chain([&file]).for_each(|file| control.add_declarations(file, report));
        control.maps = maps::read(&[Some(&file), config].into_iter().flatten().collect::<Vec<_>>(), limits);
        control.sections = sections::read(&file, version, control.sorting_template())?;
        if control.settings.files.writes_database {
            let mut whole = Section::default();
            std::mem::take(&mut control.sections).into_iter().for_each(|section| whole.absorb(section));
            control.set_only_section(whole);
        }
        control.file = Some(file);
        Ok(control)
    }

    /// What tool mode does with the databases `names`: biblatex's standard behaviour, changed by biber.conf.
    pub(crate) fn of_databases(
        names: impl Iterator<Item = String>,
        config: Option<&XmlFile>,
        switches: &[Switch],
        limits: Limits,
        report: &mut Report,
    ) -> Result<Self, Diagnostic> {
        let settings = Settings::read(None, config, switches)?;
        let draft = standard::model(settings.has_standard_model);
        let defaults = XmlFile::parse("the standard settings", standard::DECLARATIONS, limits)?;
        let files: Vec<_> = [&defaults].into_iter().chain(config).collect();
        let mut control = Control::new(draft, &files, settings, Version::LATEST, limits);
        control.inheritance = standard::inheritance(&control.model);
        standard::set_options(&mut control.options, &control.model);
        files.iter().for_each(|file| control.add_declarations(file, report));
        control.maps = maps::read(&files[1..], limits);
        control.maps.extend(standard::maps());
        let source = |name| DataSource { name, encoding: None, is_glob: None, place: None };
        control.set_only_section(Section::whole(names.map(source).collect()));
        Ok(control)
    }

    /// A control that has the data model of `draft` and `files`, and nothing else yet.
    fn new(
        mut draft: ModelDraft,
        files: &[&XmlFile],
        settings: Settings,
        version: Version,
        limits: Limits,
    ) -> Self {
        for (file, model) in
            files.iter().flat_map(|file| file.root.all("datamodel").map(move |model| (file, model)))
        {
            draft.declare(model);
            if settings.validates {
                draft.allow(model);
                draft.constraints.extend(constraints::read(model, file, limits));
            }
        }
        let mut model = draft.finish();
        files.iter().flat_map(|file| file.root.all("datafieldset")).for_each(|set| model.declare_set(set));

        // Control files before 3.10 and 3.11 lack these two declarations.
        let (mut labels, mut names) = (LabelTemplates::default(), NameTemplates::default());
        labels.extra_date_context = vec![TextSource::LabelName];
        let all_parts =
            (0..model.name_parts.len()).map(|part| HashedNamePart { part, has_only_initials: false });
        names.hash.0.insert("global".to_owned(), all_parts.collect());
        Control {
            removals: Removals::defaults(&model),
            settings,
            sections: Vec::new(),
            version,
            limits,
            model,
            options: Options::default(),
            maps: Vec::new(),
            inheritance: Inheritance::default(),
            names,
            labels,
            sorting: Sorting::default(),
            file: None,
        }
    }

    /// The name of the document's own sorting template.
    pub(in crate::backend::biblatex) fn sorting_template(&self) -> &str {
        self.options.global("sortingtemplatename").unwrap_or("tool")
    }

    fn set_only_section(&mut self, mut section: Section) {
        section.lists = vec![DataList::standard(self.sorting_template(), self.version)];
        self.sections = vec![section];
    }

    /// Adds the options and templates of a file. They replace any of the same names.
    fn add_declarations(&mut self, file: &XmlFile, report: &mut Report) {
        for element in &file.root.children {
            match element.name {
                "options" if element.attribute("component") == Some("biblatex") => self.add_options(element),
                "optionscope" => self.options.declare(element),
                "inheritance" => self.inheritance = Inheritance::read(element, &self.model),
                _ => {
                    let model = &self.model;
                    self.names.add(element, model);
                    self.labels.add(element, model);
                    self.sorting
                        .add(element, &mut SortingReader { file, model, version: self.version, report });
                    self.removals.add(element, file, model, self.limits);
                }
            }
        }
    }

    fn add_options(&mut self, group: &XmlElement) {
        let entry_type = group.attribute("type").filter(|&name| name != "global");
        for (name, option) in keyed_options(group) {
            if option.attribute("type") == Some("multivalued") {
                self.labels.set_option(entry_type, name, option, &self.model);
            } else if let Some(value) = option.first("value") {
                self.options.set(entry_type, name, &value.text);
            }
        }
    }
}

fn keyed_options(group: &XmlElement) -> impl Iterator<Item = (&str, &XmlElement)> {
    group.all("option").filter_map(|option| Some((option.first("key")?.text.as_str(), option)))
}

impl Settings {
    /// The settings of the control file, overridden by those of biber.conf and then by `switches`.
    pub(crate) fn read(
        control: Option<&XmlFile>,
        config: Option<&XmlFile>,
        switches: &[Switch],
    ) -> Result<Self, Diagnostic> {
        let mut settings = Settings::default();
        let mut apply = |name: &str, value: &str, file: &XmlFile, element| {
            let Some(kind) = SwitchKind::named(name) else { return Ok(()) };
            let switch = Switch { name: kind.name, value: value.trim().to_owned() };
            settings.apply(&switch).map_err(|fault| fault.at(file.place(element)))
        };
        if let Some(file) = control {
            let groups =
                file.root.all("options").filter(|group| group.attribute("component") == Some("biber"));
            // A document's own run must not choose the files that are written.
            let is_for_documents = |name: &str| {
                !name.ends_with("file") && !name.ends_with("directory") && name != "output_format"
            };
            for (name, option) in groups.flat_map(keyed_options).filter(|(name, _)| is_for_documents(name)) {
                option.all("value").try_for_each(|value| apply(name, &value.text, file, value))?;
            }
        }
        for (file, element) in
            config.iter().flat_map(|file| file.root.children.iter().map(move |it| (file, it)))
        {
            if element.children.is_empty() {
                apply(element.name, &element.text, file, element)?;
            }
            for option in element.all("option") {
                let [name, value] = ["name", "value"].map(|name| option.attribute(name).unwrap_or_default());
                apply(element.name, &format!("{name}={value}"), file, option)?;
            }
        }
        switches.iter().try_for_each(|switch| settings.apply(switch))?;
        Ok(settings)
    }
}
