//! What biblatex asks for in its control file, JOB.bcf, and what biber.conf adds.
//!
//! `file` reads the XML. `Control` then holds all of it as plain types: the `DataModel`, the `Options` at each
//! scope, the source `Map`s, the rules of `Inheritance`, the templates for `names`, `labels` and `sorting`, and the
//! `Section`s with their citations and lists. Tool mode has no control file, and starts from `standard`.

mod constraints;
mod file;
mod inheritance;
mod labels;
mod maps;
mod model;
mod names;
mod options;
mod read;
mod removals;
mod sections;
mod sorting;
mod standard;
mod xml;

pub(super) use constraints::{Constraint, DataRule, Quantifier};
pub(crate) use file::read_xml;
pub(super) use inheritance::UniquenessTests;
pub(super) use labels::{LabelPart, LabelSource, LabelWidth, LastName};
pub(super) use maps::{Action, Append, CitationTest, Map, NewValue, Step};
pub(super) use model::{
    DataModel, DataType, DateFields, DatePart, FieldId, FieldSpec, NamePartId, TextSource,
};
pub(super) use names::{AlphaNamePart, Disambiguation, NameKeyPart, UniqueNamePart};
pub(super) use options::{LocalOptions, Options, Scope, is_true};
pub(crate) use read::Control;
pub(super) use sections::{DataList, Filter, TemplateNames};
pub(crate) use sections::{DataSource, Section};
pub(super) use sorting::{SortColumn, SortItem, SortSource, SortTemplate};
pub(super) use xml::comma_list;
