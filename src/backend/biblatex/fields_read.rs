//! Which fields of a database can make a difference to a job. The others are neither copied nor decoded.

use ahash::AHashSet;

use super::control::{Action, Control};
use super::entry::annotated_field;

pub(super) struct FieldsRead<'a> {
    control: &'a Control,
    /// The fields that source maps name. `None` if any field may count.
    in_maps: Option<AHashSet<String>>,
}

impl<'a> FieldsRead<'a> {
    pub(super) fn new(control: &'a Control) -> Self {
        let settings = &control.settings;
        let reads_all = settings.validates || settings.files.writes_database;
        FieldsRead { control, in_maps: if reads_all { None } else { named_in_maps(control) } }
    }

    /// `name` is in lower case.
    pub(super) fn has(&self, name: &str) -> bool {
        self.control.model.field(name).is_some()
            || self.in_maps.as_ref().is_none_or(|names| names.contains(name))
            || annotated_field(name, &self.control.model, &self.control.settings.syntax).is_some()
    }
}

/// `None` if a name is known only once the map runs.
fn named_in_maps(control: &Control) -> Option<AHashSet<String>> {
    let actions = control.maps.iter().flat_map(|map| &map.steps).flat_map(|step| &step.actions);
    let fields = actions.filter_map(|action| match action {
        Action::RequireAbsent { field }
        | Action::Source { field }
        | Action::Rename { to: field }
        | Action::Set { field, .. } => Some(field),
        _ => None,
    });
    let loops = control.maps.iter().filter_map(|map| map.for_each.as_ref());
    fields.chain(loops).map(|name| (!name.contains('$')).then(|| name.to_lowercase())).collect()
}
