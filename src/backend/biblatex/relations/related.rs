//! Related entries. Each is copied under a key of its own, so that it can be printed without being listed.

use ahash::{AHashMap, AHashSet};
use md5::{Digest, Md5};

use crate::backend::biblatex::context::Context;
use crate::backend::biblatex::control::DatePart;
use crate::backend::biblatex::entry::{Entries, Entry, EntryId, Value};
use crate::backend::biblatex::text::decompose;
use crate::diagnostic::{Code, Diagnostic};
use crate::limits::with_stack;

/// The options of an entry that is there only to be printed within another.
pub(super) const DATA_ONLY: [&str; 5] =
    ["skipbib", "skiplab", "skipbiblist", "uniquename=false", "uniquelist=false"];

#[derive(Default)]
pub(super) struct Copies {
    of: AHashMap<EntryId, EntryId>,
    /// The entries whose copies are still being made.
    unfinished: AHashSet<EntryId>,
}

impl Copies {
    /// Replaces the keys in an entry's `related` by those of listed copies.
    pub(super) fn make_for(&mut self, id: EntryId, entries: &mut Entries, context: &mut Context) {
        let field = context.control.model.known.related;
        let originals: Vec<_> = entries[id].items(field).iter().filter_map(|key| entries.find(key)).collect();
        if originals.is_empty() {
            return;
        }
        let copies: Vec<_> =
            originals.into_iter().map(|original| self.copy(original, id, entries, context)).collect();
        copies.iter().for_each(|&copy| entries.list(copy));
        let keys = copies.iter().map(|&copy| entries[copy].key.clone()).collect();
        entries[id].set(field, Value::Items(keys));
    }

    /// The copy of `original`, to which the entry `referrer` is related.
    fn copy(
        &mut self,
        original: EntryId,
        referrer: EntryId,
        entries: &mut Entries,
        context: &mut Context,
    ) -> EntryId {
        if self.unfinished.contains(&original) {
            let (entry, field) = (&entries[referrer], context.control.model.known.related);
            let key = entry.copy_of.as_ref().unwrap_or(&entry.key);
            let message = format!(
                "`{key}` and `{}` are related in a circle, which is printed once",
                entries[original].key
            );
            context.tell(key, entry.span_of(field), Diagnostic::note(Code::BibReferenceCycle, message));
        }
        if let Some(&copy) = self.of.get(&original) {
            return copy;
        }
        let copy = copied(&entries[original], &entries[referrer], entries.is_listed(original), context);
        let copy = entries.add(copy);
        self.of.insert(original, copy);
        self.unfinished.insert(original);
        with_stack(|| self.make_for(copy, entries, context));
        self.unfinished.remove(&original);
        copy
    }
}

fn copied(original: &Entry, referrer: &Entry, is_listed: bool, context: &Context) -> Entry {
    let (model, known) = (&context.control.model, &context.control.model.known);
    let mut copy = original.clone();
    copy.key =
        Md5::digest(decompose(&original.key).as_bytes()).iter().map(|byte| format!("{byte:02x}")).collect();
    copy.copy_of = Some(original.key.clone());
    (copy.options, copy.is_nocited_by_map) = Default::default();

    let owned = |items: &[&str]| items.iter().map(|&item| item.to_owned()).collect::<Vec<_>>();
    let options = match referrer.items(known.relatedoptions) {
        [] => [owned(&DATA_ONLY), original.items(known.options).to_vec()].concat(),
        // The entry must not be listed twice.
        given if is_listed => [given.to_vec(), owned(&["skipbib", "skipbiblist"])].concat(),
        given => given.to_vec(),
    };
    context.control.options.set_for_entry(&mut copy.options, options.iter().map(String::as_str));
    copy.set(known.options, Value::Items(options.into()));

    // biber's copy lacks these few facts about dates.
    for &(date, _) in original.dates() {
        copy.date_marks_mut(date).ends.iter_mut().for_each(|end| end.is_unknown = false);
        copy.remove(model.dates[date].parts[1][DatePart::Division as usize]);
    }
    copy
}
