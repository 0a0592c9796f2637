//! Telling a Vietnamese name that was typed in the Western order from one that stands in its own.

use super::parts::NameParts;
use crate::field::groups::FieldText;
use crate::tex;

/// Whether the name is Vietnamese, and its `family` part really is the family name. That is so in `Nguyễn, Du` and
/// `Du Nguyễn`. In `Nguyễn Du`, BibTeX's rules take `Du` for it, and the name is right as it was typed.
pub(crate) fn has_vietnamese_family_name(value: &FieldText<'_>, parts: &NameParts) -> bool {
    let (given, family) = (&value.text[parts.given.clone()], &value.text[parts.family.clone()]);
    let is_plain = |text: &str| text.is_ascii() && !text.contains('\\');
    if given.is_empty()
        || family.is_empty()
        || is_plain(family) && is_plain(given) && !is_vietnamese_family_name(family)
    {
        return false;
    }
    let (given, family) = (tex::plain_text(given), tex::plain_text(family));
    let has_own_letter = || given.chars().chain(family.chars()).any(is_own_letter);
    let is_marked = parts.family.start < parts.given.start
        || value.text[parts.given.end..parts.family.start].contains(',');
    if is_marked {
        begins_with_family_name(&family) || has_own_letter()
    } else {
        begins_with_family_name(&family) && !begins_with_family_name(&given)
    }
}

/// Whether only Vietnamese has this letter. The ranges leave out the dotted vowels that Yoruba shares.
fn is_own_letter(letter: char) -> bool {
    matches!(letter, 'Ơ' | 'ơ' | 'Ư' | 'ư' | 'Ạ'..='ặ' | 'Ẻ'..='ị' | 'Ỏ'..='ỹ')
}

fn begins_with_family_name(text: &str) -> bool {
    text.split([' ', '\u{A0}']).next().is_some_and(is_vietnamese_family_name)
}

/// The commonest family names, with their accents and as they are typed without.
#[rustfmt::skip]
pub(crate) fn is_vietnamese_family_name(word: &str) -> bool {
    matches!(word,
        "Nguyễn" | "Trần" | "Lê" | "Phạm" | "Hoàng" | "Huỳnh" | "Phan" | "Vũ" | "Võ" | "Đặng" | "Bùi" | "Đỗ" | "Hồ"
        | "Ngô" | "Dương" | "Lý" | "Đào" | "Đinh" | "Đoàn" | "Trịnh" | "Trương" | "Lâm" | "Mai" | "Hà" | "Cao" | "Tô"
        | "Phùng" | "Lương" | "Lưu" | "Tạ" | "Vương"
        | "Nguyen" | "Tran" | "Le" | "Pham" | "Hoang" | "Huynh" | "Vu" | "Vo" | "Dang" | "Bui" | "Do" | "Ngo"
        | "Duong" | "Dinh" | "Doan" | "Trinh" | "Truong")
}
