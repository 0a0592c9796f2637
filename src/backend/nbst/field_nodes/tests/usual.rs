//! The fast path for usual values, against the general one.

use super::Shown;
use crate::backend::nbst::field_nodes::{write_any_content, write_content};
use crate::field::{FieldKind, UsualValue};
use crate::limits::Limits;

/// Joins random `fragments` into values, and compares the two paths on those that the fast one takes. Half the
/// values begin with the first fragment, which makes that likelier.
#[track_caller]
fn assert_paths_agree(kind: FieldKind, fragments: &[&str]) {
    let (mut random, mut taken) = (fastrand::Rng::with_seed(1), 0);
    for _ in 0..20_000 {
        let mut value: String = (0..random.usize(..8)).map(|_| *random.choice(fragments).unwrap()).collect();
        if random.bool() {
            value.insert_str(0, fragments[0]);
        }
        if random.usize(..4) == 0 {
            value.insert(value.floor_char_boundary(random.usize(..=value.len())), random.char('\0'..'¡'));
        }
        if UsualValue::parse(kind, &value).is_some() {
            taken += 1;
            let [fast, general] = [write_content, write_any_content].map(|write| {
                let mut shown = Shown::default();
                let messages = write(kind, &value, &mut shown, &Limits::default(), &mut String::new());
                (shown.text, messages)
            });
            assert_eq!(fast, general, "{value:?}");
        }
    }
    assert!(taken > 500, "{taken}");
}

#[test]
fn names_are_read_alike() {
    let words =
        ["Ada", " Berg", " M.", ", Bo", ", Jr.", " and Cy", " Le", " and", " And", " WITH", " van", " "];
    assert_paths_agree(FieldKind::Names, &words);
}

#[test]
fn text_is_read_alike() {
    assert_paths_agree(FieldKind::Text, &["a", "B c", " ", "amp;", "/i>", "] : fr", "!", "\""]);
}

#[test]
fn numbers_and_months_are_read_alike() {
    assert_paths_agree(FieldKind::Year, &["19", "0", " ", "?"]);
    assert_paths_agree(FieldKind::Pages, &["1", "20", "--", "-", " "]);
    assert_paths_agree(FieldKind::Month, &["Jun", "mar", "SEPT", "e", "ch", "."]);
}
