//! The commands for signs. Where several give one character, the first is the one to write.

/// Signs that mean the same to LaTeX as a command and as a character.
#[rustfmt::skip]
pub(super) static TEXT: &[(&str, char)] = &[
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

/// Signs that only their command gets through LaTeX, in some font encodings or in all.
#[rustfmt::skip]
pub(super) static RESERVED: &[(&str, char)] = &[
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
pub(super) static MATH: &[(&str, char)] = &[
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

/// The operators of mathematics that print their own name.
#[rustfmt::skip]
pub(super) static OPERATORS: &[&str] = &[
    "log", "ln", "lg", "exp", "sin", "cos", "tan", "min", "max", "lim", "sup", "inf", "det", "dim", "gcd",
];

/// Logos that print something other than their name.
#[rustfmt::skip]
pub(super) static LOGOS: &[(&str, &str)] = &[
    ("LaTeXe", "LaTeX2ε"), ("MF", "METAFONT"), ("MP", "MetaPost"), ("PS", "PostScript"), ("TUB", "TUGboat"),
    ("AmS", "AMS"),
];
