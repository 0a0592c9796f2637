//! The commands for accents and letters. Where several give one character, the first is the one to write.

/// With their combining marks.
#[rustfmt::skip]
pub(super) static ACCENTS: &[(&str, char)] = &[
    ("'", '\u{301}'), ("\"", '\u{308}'), ("`", '\u{300}'), ("^", '\u{302}'), ("~", '\u{303}'),
    ("v", '\u{30C}'), ("c", '\u{327}'), ("=", '\u{304}'), (".", '\u{307}'), ("u", '\u{306}'),
    ("H", '\u{30B}'), ("r", '\u{30A}'), ("k", '\u{328}'), ("d", '\u{323}'), ("b", '\u{331}'),
    ("h", '\u{309}'), ("textcommabelow", '\u{326}'), ("horn", '\u{31B}'), ("t", '\u{361}'),
    ("U", '\u{306}'), ("G", '\u{30F}'), ("C", '\u{30F}'), ("newtie", '\u{311}'), ("f", '\u{311}'),
    ("textsubdot", '\u{323}'), ("textsubbar", '\u{331}'), ("textsubring", '\u{325}'),
    ("textsubcircum", '\u{32D}'), ("textsubtilde", '\u{330}'), ("textsubbreve", '\u{32E}'),
    ("textogonekcentered", '\u{328}'), ("textpolhook", '\u{328}'), ("acctonos", '\u{301}'),
    ("accdialytika", '\u{308}'), ("accvaria", '\u{300}'), ("accperispomeni", '\u{342}'),
    ("accpsili", '\u{313}'), ("accdasia", '\u{314}'),
];

/// Latin letters that are no accented ASCII letter, or that have a command all the same.
#[rustfmt::skip]
pub(super) static LATIN: &[(&str, char)] = &[
    ("ss", 'ß'), ("o", 'ø'), ("O", 'Ø'), ("l", 'ł'), ("L", 'Ł'), ("aa", 'å'), ("AA", 'Å'), ("ae", 'æ'),
    ("AE", 'Æ'), ("oe", 'œ'), ("OE", 'Œ'), ("i", 'ı'), ("j", 'ȷ'), ("dh", 'ð'), ("DH", 'Ð'), ("dj", 'đ'),
    ("DJ", 'Đ'), ("th", 'þ'), ("TH", 'Þ'), ("ng", 'ŋ'), ("NG", 'Ŋ'), ("ij", 'ĳ'), ("IJ", 'Ĳ'), ("SS", 'ẞ'),
    ("ohorn", 'ơ'), ("OHORN", 'Ơ'), ("uhorn", 'ư'), ("UHORN", 'Ư'), ("hwithstroke", 'ħ'),
    ("Hwithstroke", 'Ħ'), ("textschwa", 'ə'),
];

/// Lower-case letters, each after `\cyr`. The capital has its whole command in capitals.
#[rustfmt::skip]
pub(super) static CYRILLIC: &[(&str, char)] = &[
    ("a", 'а'), ("b", 'б'), ("v", 'в'), ("g", 'г'), ("d", 'д'), ("e", 'е'), ("yo", 'ё'), ("zh", 'ж'),
    ("z", 'з'), ("i", 'и'), ("ishrt", 'й'), ("k", 'к'), ("l", 'л'), ("m", 'м'), ("n", 'н'), ("o", 'о'),
    ("p", 'п'), ("r", 'р'), ("s", 'с'), ("t", 'т'), ("u", 'у'), ("f", 'ф'), ("h", 'х'), ("c", 'ц'),
    ("ch", 'ч'), ("sh", 'ш'), ("shch", 'щ'), ("hrdsn", 'ъ'), ("ery", 'ы'), ("sftsn", 'ь'), ("erev", 'э'),
    ("yu", 'ю'), ("ya", 'я'), ("gup", 'ґ'), ("ie", 'є'), ("ii", 'і'), ("yi", 'ї'), ("ushrt", 'ў'),
    ("dje", 'ђ'), ("dze", 'ѕ'), ("je", 'ј'), ("lje", 'љ'), ("nje", 'њ'), ("tshe", 'ћ'), ("dzhe", 'џ'),
    ("yat", 'ѣ'), ("fita", 'ѳ'), ("izh", 'ѵ'), ("byus", 'ѫ'), ("ghcrs", 'ғ'), ("zhdsc", 'җ'), ("zdsc", 'ҙ'),
    ("kdsc", 'қ'), ("kbeak", 'ҡ'), ("ndsc", 'ң'), ("sdsc", 'ҫ'), ("y", 'ү'), ("yhcrs", 'ұ'), ("hdsc", 'ҳ'),
    ("chrdsc", 'ҷ'), ("shha", 'һ'), ("ae", 'ӕ'), ("schwa", 'ә'), ("otld", 'ө'),
];

/// Lower-case letters by name. The capital has a capital in its name.
#[rustfmt::skip]
pub(super) static GREEK: &[(&str, char)] = &[
    ("alpha", 'α'), ("beta", 'β'), ("gamma", 'γ'), ("delta", 'δ'), ("epsilon", 'ε'), ("zeta", 'ζ'),
    ("eta", 'η'), ("theta", 'θ'), ("iota", 'ι'), ("kappa", 'κ'), ("lambda", 'λ'), ("mu", 'μ'), ("nu", 'ν'),
    ("xi", 'ξ'), ("omicron", 'ο'), ("pi", 'π'), ("rho", 'ρ'), ("sigma", 'σ'), ("tau", 'τ'),
    ("upsilon", 'υ'), ("phi", 'φ'), ("chi", 'χ'), ("psi", 'ψ'), ("omega", 'ω'), ("varsigma", 'ς'),
    ("finalsigma", 'ς'), ("varepsilon", 'ε'), ("vartheta", 'ϑ'), ("varphi", 'φ'), ("varrho", 'ϱ'),
];

pub(super) fn character(table: &[(&str, char)], name: &str) -> Option<char> {
    table.iter().find(|row| row.0 == name).map(|row| row.1)
}

pub(super) fn name(table: &[(&'static str, char)], character: char) -> Option<&'static str> {
    table.iter().find(|row| row.1 == character).map(|row| row.0)
}

/// The letter of `alpha` or `Omega`.
pub(super) fn greek(name: &str) -> Option<char> {
    let letter = GREEK.iter().find(|row| row.0.eq_ignore_ascii_case(name))?.1;
    if name.starts_with(char::is_uppercase) { letter.to_uppercase().next() } else { Some(letter) }
}

/// The letter that the command `name` stands for in text.
pub(super) fn letter(name: &str) -> Option<char> {
    if let Some(name) = name.strip_prefix("cyr") {
        character(CYRILLIC, name)
    } else if let Some(name) = name.strip_prefix("CYR") {
        character(CYRILLIC, &name.to_ascii_lowercase())?.to_uppercase().next()
    } else {
        character(LATIN, name).or_else(|| greek(name.strip_prefix("text")?))
    }
}
