//! Unicode's raised and lowered characters.

/// Characters that have raised and lowered forms, then those forms.
#[rustfmt::skip]
const SCRIPTS: [&str; 3] = [
    "0123456789+-=()nijkmx",
    "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁼⁽⁾ⁿⁱʲᵏᵐˣ",
    "₀₁₂₃₄₅₆₇₈₉₊₋₌₍₎ₙᵢⱼₖₘₓ",
];

/// `²` for `2` after `^`, and `₂` after `_`.
pub(super) fn script_form(operator: char, character: char) -> Option<char> {
    SCRIPTS[if operator == '^' { 1 } else { 2 }].chars().nth(SCRIPTS[0].find(character)?)
}

/// The operator and the character of a raised or lowered form.
pub(super) fn script_source(form: char) -> Option<(char, char)> {
    [('^', SCRIPTS[1]), ('_', SCRIPTS[2])].into_iter().find_map(|(operator, forms)| {
        Some((operator, SCRIPTS[0].chars().nth(forms.chars().position(|other| other == form)?)?))
    })
}
