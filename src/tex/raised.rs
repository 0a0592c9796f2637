//! Unicode's raised and lowered characters, such as `²` and `₂`.

/// The characters that have both forms. `RAISED` and `LOWERED` list those forms in the same order.
const ORDINARY: &str = "0123456789+-=()nijkmx";
const RAISED: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁼⁽⁾ⁿⁱʲᵏᵐˣ";
const LOWERED: &str = "₀₁₂₃₄₅₆₇₈₉₊₋₌₍₎ₙᵢⱼₖₘₓ";

/// The form of `character` after TeX's operator `^` or `_`: `²` or `₂` for `2`.
pub(super) fn script_form(operator: char, character: char) -> Option<char> {
    let forms = if operator == '^' { RAISED } else { LOWERED };
    forms.chars().nth(ORDINARY.find(character)?)
}

/// The operator and the ordinary character that make a raised or lowered form: `('^', '2')` for `²`.
pub(crate) fn script_source(form: char) -> Option<(char, char)> {
    [('^', RAISED), ('_', LOWERED)].into_iter().find_map(|(operator, forms)| {
        let position = forms.chars().position(|other| other == form)?;
        Some((operator, ORDINARY.chars().nth(position)?))
    })
}
