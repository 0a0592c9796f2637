//! Mathematical symbols and accents, by their TeX names and as Unicode.

/// Where two names give one character, the first is the one to write.
#[rustfmt::skip]
const MATHEMATICS: &[(&str, char)] = &[
    ("alpha", 'α'), ("beta", 'β'), ("gamma", 'γ'), ("delta", 'δ'), ("varepsilon", 'ε'), ("epsilon", 'ε'),
    ("zeta", 'ζ'), ("eta", 'η'), ("theta", 'θ'), ("vartheta", 'ϑ'), ("iota", 'ι'), ("kappa", 'κ'),
    ("lambda", 'λ'), ("mu", 'μ'), ("nu", 'ν'), ("xi", 'ξ'), ("pi", 'π'), ("varpi", 'ϖ'), ("rho", 'ρ'),
    ("varrho", 'ϱ'), ("sigma", 'σ'), ("varsigma", 'ς'), ("tau", 'τ'), ("upsilon", 'υ'), ("varphi", 'φ'),
    ("phi", 'ϕ'), ("chi", 'χ'), ("psi", 'ψ'), ("omega", 'ω'), ("Gamma", 'Γ'), ("Delta", 'Δ'), ("Theta", 'Θ'),
    ("Lambda", 'Λ'), ("Xi", 'Ξ'), ("Pi", 'Π'), ("Sigma", 'Σ'), ("Upsilon", 'Υ'), ("Phi", 'Φ'), ("Psi", 'Ψ'),
    ("Omega", 'Ω'), ("aleph", 'ℵ'), ("hbar", 'ℏ'), ("ell", 'ℓ'), ("wp", '℘'), ("Re", 'ℜ'), ("Im", 'ℑ'),
    ("partial", '∂'), ("infty", '∞'), ("prime", '′'), ("emptyset", '∅'), ("nabla", '∇'), ("surd", '√'),
    ("sqrt", '√'), ("top", '⊤'), ("perp", '⊥'), ("bot", '⊥'), ("angle", '∠'), ("forall", '∀'),
    ("exists", '∃'), ("neg", '¬'), ("sharp", '♯'), ("flat", '♭'), ("sum", '∑'), ("prod", '∏'), ("int", '∫'),
    ("pm", '±'), ("mp", '∓'), ("times", '×'), ("div", '÷'), ("cdot", '⋅'), ("ast", '∗'), ("star", '⋆'),
    ("circ", '∘'), ("bullet", '•'), ("cap", '∩'), ("cup", '∪'), ("vee", '∨'), ("lor", '∨'), ("wedge", '∧'),
    ("land", '∧'), ("setminus", '∖'), ("oplus", '⊕'), ("otimes", '⊗'), ("odot", '⊙'), ("dagger", '†'),
    ("leq", '≤'), ("le", '≤'), ("geq", '≥'), ("ge", '≥'), ("neq", '≠'), ("ne", '≠'), ("ll", '≪'), ("gg", '≫'),
    ("equiv", '≡'), ("sim", '∼'), ("simeq", '≃'), ("approx", '≈'), ("cong", '≅'), ("propto", '∝'),
    ("subset", '⊂'), ("supset", '⊃'), ("subseteq", '⊆'), ("supseteq", '⊇'), ("in", '∈'), ("notin", '∉'),
    ("vdash", '⊢'), ("models", '⊨'), ("mid", '∣'), ("parallel", '∥'), ("leftarrow", '←'), ("gets", '←'),
    ("rightarrow", '→'), ("to", '→'), ("leftrightarrow", '↔'), ("Leftarrow", '⇐'), ("Rightarrow", '⇒'),
    ("Leftrightarrow", '⇔'), ("mapsto", '↦'), ("uparrow", '↑'), ("downarrow", '↓'), ("langle", '⟨'),
    ("rangle", '⟩'), ("lfloor", '⌊'), ("rfloor", '⌋'), ("lceil", '⌈'), ("rceil", '⌉'), ("cdots", '⋯'),
    ("ldots", '…'), ("dots", '…'), ("backslash", '\\'),
];

/// The text accents of LaTeX and their combining marks.
#[rustfmt::skip]
const ACCENTS: &[(&str, char)] = &[
    ("`", '\u{300}'), ("'", '\u{301}'), ("^", '\u{302}'), ("~", '\u{303}'), ("=", '\u{304}'),
    ("u", '\u{306}'), (".", '\u{307}'), ("\"", '\u{308}'), ("r", '\u{30A}'), ("H", '\u{30B}'),
    ("v", '\u{30C}'), ("d", '\u{323}'), ("c", '\u{327}'), ("k", '\u{328}'), ("b", '\u{331}'),
];

/// Characters that have raised and lowered forms, then those forms.
#[rustfmt::skip]
const SCRIPTS: [&str; 3] = [
    "0123456789+-=()nijkmx",
    "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁼⁽⁾ⁿⁱʲᵏᵐˣ",
    "₀₁₂₃₄₅₆₇₈₉₊₋₌₍₎ₙᵢⱼₖₘₓ",
];

pub(super) fn symbol(name: &str) -> Option<char> {
    MATHEMATICS.iter().find(|row| row.0 == name).map(|row| row.1)
}

pub(super) fn symbol_name(symbol: char) -> Option<&'static str> {
    MATHEMATICS.iter().find(|row| row.1 == symbol).map(|row| row.0)
}

pub(super) fn accent(name: &str) -> Option<char> {
    ACCENTS.iter().find(|row| row.0 == name).map(|row| row.1)
}

pub(super) fn accent_name(mark: char) -> Option<&'static str> {
    ACCENTS.iter().find(|row| row.1 == mark).map(|row| row.0)
}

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
