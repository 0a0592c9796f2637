//! The commands that stand for one character or accent. `commands` looks them up by name, and `spell` by
//! character. Where several commands give the same character, `spell` writes the first.

/// A command's name and its character.
pub(super) type Row = (&'static str, char);

/// The name of the first command in `table` that gives `character`.
pub(super) fn command_for(table: &[Row], character: char) -> Option<&'static str> {
    table.iter().find(|row| row.1 == character).map(|row| row.0)
}

/// Accents, each with its combining mark.
#[rustfmt::skip]
pub(super) static ACCENTS: &[Row] = &[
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

/// Latin letters that have a command of their own.
#[rustfmt::skip]
pub(super) static LATIN: &[Row] = &[
    ("ss", 'ß'), ("o", 'ø'), ("O", 'Ø'), ("l", 'ł'), ("L", 'Ł'), ("aa", 'å'), ("AA", 'Å'), ("ae", 'æ'),
    ("AE", 'Æ'), ("oe", 'œ'), ("OE", 'Œ'), ("i", 'ı'), ("j", 'ȷ'), ("dh", 'ð'), ("DH", 'Ð'), ("dj", 'đ'),
    ("DJ", 'Đ'), ("th", 'þ'), ("TH", 'Þ'), ("ng", 'ŋ'), ("NG", 'Ŋ'), ("ij", 'ĳ'), ("IJ", 'Ĳ'), ("SS", 'ẞ'),
    ("ohorn", 'ơ'), ("OHORN", 'Ơ'), ("uhorn", 'ư'), ("UHORN", 'Ư'), ("hwithstroke", 'ħ'),
    ("Hwithstroke", 'Ħ'), ("textschwa", 'ə'),
];

/// Cyrillic letters. The row `zh` stands for both `\cyrzh` and its capital, `\CYRZH`.
#[rustfmt::skip]
pub(super) static CYRILLIC: &[Row] = &[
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

/// Greek letters. The row `pi` stands for `\textpi` and `\textPi` in text, and `\pi` and `\Pi` in formulas.
#[rustfmt::skip]
pub(super) static GREEK: &[Row] = &[
    ("alpha", 'α'), ("beta", 'β'), ("gamma", 'γ'), ("delta", 'δ'), ("epsilon", 'ε'), ("zeta", 'ζ'),
    ("eta", 'η'), ("theta", 'θ'), ("iota", 'ι'), ("kappa", 'κ'), ("lambda", 'λ'), ("mu", 'μ'), ("nu", 'ν'),
    ("xi", 'ξ'), ("omicron", 'ο'), ("pi", 'π'), ("rho", 'ρ'), ("sigma", 'σ'), ("tau", 'τ'),
    ("upsilon", 'υ'), ("phi", 'φ'), ("chi", 'χ'), ("psi", 'ψ'), ("omega", 'ω'), ("varsigma", 'ς'),
    ("finalsigma", 'ς'), ("varepsilon", 'ε'), ("vartheta", 'ϑ'), ("varphi", 'φ'), ("varrho", 'ϱ'),
];

/// Signs whose command can be replaced by the character with no change to what LaTeX prints.
#[rustfmt::skip]
pub(super) static TEXT_SIGNS: &[Row] = &[
    ("&", '&'), ("%", '%'), ("#", '#'), ("_", '_'), ("textunderscore", '_'), ("textendash", '–'),
    ("textemdash", '—'), ("ldots", '…'), ("dots", '…'), ("textellipsis", '…'), ("textquoteleft", '‘'),
    ("textquoteright", '’'), ("textquotedblleft", '“'), ("textquotedblright", '”'), ("quotedblbase", '„'),
    ("quotesinglbase", '‚'), ("guillemotleft", '«'), ("guillemotright", '»'), ("guillemetleft", '«'),
    ("guillemetright", '»'), ("guilsinglleft", '‹'), ("guilsinglright", '›'), ("textexclamdown", '¡'),
    ("textquestiondown", '¿'), ("S", '§'), ("textsection", '§'), ("P", '¶'), ("textparagraph", '¶'),
    ("dag", '†'), ("textdagger", '†'), ("ddag", '‡'), ("textdaggerdbl", '‡'), ("pounds", '£'),
    ("textsterling", '£'), ("texteuro", '€'), ("textyen", '¥'), ("textcent", '¢'), ("textcurrency", '¤'),
    ("copyright", '©'), ("textcopyright", '©'), ("textregistered", '®'), ("texttrademark", '™'),
    ("textservicemark", '℠'), ("textdegree", '°'), ("textcelsius", '℃'), ("textbullet", '•'),
    ("textperiodcentered", '·'), ("textordfeminine", 'ª'), ("textordmasculine", 'º'), ("textnumero", '№'),
    ("textpm", '±'), ("texttimes", '×'), ("textdiv", '÷'), ("textminus", '−'), ("textlnot", '¬'),
    ("textmu", 'µ'), ("textohm", '\u{2126}'), ("textonehalf", '½'), ("textonequarter", '¼'),
    ("textthreequarters", '¾'), ("textonesuperior", '¹'), ("texttwosuperior", '²'),
    ("textthreesuperior", '³'), ("textperthousand", '‰'), ("textbrokenbar", '¦'), ("textleftarrow", '←'),
    ("textrightarrow", '→'), ("textuparrow", '↑'), ("textdownarrow", '↓'), ("textasciiacute", '´'),
    ("textasciidieresis", '¨'), ("textasciimacron", '¯'), ("textvisiblespace", '␣'),
    ("nobreakspace", '\u{A0}'),
];

/// Signs that must stay commands, because LaTeX would misread the character or some font encodings lack it.
#[rustfmt::skip]
pub(super) static RESERVED_SIGNS: &[Row] = &[
    ("$", '$'), ("{", '{'), ("}", '}'), ("textdollar", '$'), ("textbraceleft", '{'),
    ("textbraceright", '}'), ("textbackslash", '\u{5C}'), ("textasciitilde", '~'), ("texttildelow", '~'),
    ("textasciicircum", '^'), ("textasciigrave", '`'), ("textless", '<'), ("textgreater", '>'),
    ("textbar", '|'), ("textquotesingle", '\u{27}'), ("textquotedbl", '"'), ("slash", '/'), ("hyphen", '-'),
    ("lbrack", '['), ("rbrack", ']'), ("Dash", '—'), ("dash", '–'), ("glqq", '„'), ("grqq", '“'),
    ("glq", '‚'), ("grq", '‘'), ("flqq", '«'), ("frqq", '»'), ("og", '«'), ("fg", '»'), ("euro", '€'),
    (",", '\u{202F}'), ("thinspace", '\u{202F}'),
];

/// Signs of mathematics.
#[rustfmt::skip]
pub(super) static MATH_SIGNS: &[Row] = &[
    ("times", '×'), ("cdot", '·'), ("pm", '±'), ("mp", '∓'), ("div", '÷'), ("leq", '≤'), ("le", '≤'),
    ("geq", '≥'), ("ge", '≥'), ("neq", '≠'), ("ne", '≠'), ("approx", '≈'), ("sim", '∼'), ("simeq", '≃'),
    ("cong", '≅'), ("equiv", '≡'), ("propto", '∝'), ("ll", '≪'), ("gg", '≫'), ("infty", '∞'), ("to", '→'),
    ("rightarrow", '→'), ("leftarrow", '←'), ("leftrightarrow", '↔'), ("Rightarrow", '⇒'),
    ("Leftrightarrow", '⇔'), ("mapsto", '↦'), ("in", '∈'), ("notin", '∉'), ("subset", '⊂'),
    ("subseteq", '⊆'), ("supset", '⊃'), ("cup", '∪'), ("cap", '∩'), ("emptyset", '∅'), ("forall", '∀'),
    ("exists", '∃'), ("neg", '¬'), ("wedge", '∧'), ("vee", '∨'), ("oplus", '⊕'), ("otimes", '⊗'),
    ("odot", '⊙'), ("circ", '∘'), ("ast", '∗'), ("star", '⋆'), ("perp", '⊥'), ("partial", '∂'),
    ("nabla", '∇'), ("sum", '∑'), ("prod", '∏'), ("int", '∫'), ("surd", '√'), ("sqrt", '√'), ("ell", 'ℓ'),
    ("hbar", 'ℏ'), ("aleph", 'ℵ'), ("prime", '′'), ("langle", '⟨'), ("rangle", '⟩'), ("cdots", '⋯'),
    ("backslash", '\u{5C}'), ("less", '<'), ("greater", '>'),
];
