//! The TeX commands that biber takes for characters.
//!
//! They are not those of `tex`: biber knows the phonetic alphabet of tipa, lacks Cyrillic, and has its own view of
//! some accents. A document's hashes and order depend on exactly this set.

use std::sync::LazyLock;

use ahash::AHashMap;

use crate::tex::{self, Meaning};

/// Which commands are turned into characters, or back.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum CharacterSet {
    None,
    /// Accents, Latin and phonetic letters, and common signs.
    Base,
    /// Also Greek letters and the signs of formulas.
    Full,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Command {
    /// It puts this combining mark on a letter.
    Accent(char),
    Letter(char),
    Sign(char),
}

// Each table is a list of words: a character, then the names of its commands, of which the first is the one written.

const LETTERS: &str = "
    ÅAA åaa ÆAE æae ŒOE œoe ØO øo ŁL łl,textbarl ßss ıi ȷj ĲIJ ĳij ÐDH ðdh ĐDJ đdj,textcrd ŊNG ŋng ÞTH,Thorn
    þth,textthorn,textthornvari,textthornvarii,textthornvariii,textthornvariv ƠOHORN ơohorn ƯUHORN ưuhorn
    ĦtextHbar ħtexthbar,textcrh ŦtextTstroke,textTbar ŧtexttstroke,texttbar ĸtextkra ƀtextcrb ƒtextflorin
    ƕhv,texthvlig ƛtextcrlambda ʾhamza ʿayn,ain ˈtextprimstress ːtextlengthmark";

const AFRICAN_LETTERS: &str = "
    ƁtextBhook ɓtexthtb,textbhook ƇtextChook ƈtexthtc,textchook ƊtextDhook ɗtexthtd,textdhook ƉtextDafrican
    ɖtextrtaild,textdtail ƎtextEreversed ǝtexteturned ƐtextEopen ɛtextepsilon,texteopen ƑtextFhook
    ƔtextGammaafrican ɣtextgammalatinsmall ƖtextIotaafrican ɩtextiotalatin ƘtextKhook ƙtexthtk,textkhook
    ƝtextNhookleft ɲtextnhookleft,textltailn ƆtextOopen ɔtextopeno,textoopen ƤtextPhook ƥtexthtp,textphook
    ƩESH,textEsh ʃtextesh ƬtextThook ƭtexthtt,textthook ƮtextTretroflexhook ʈtexttretroflexhook,textrtailt
    ƲtextVhook ʋtextvhook,textscriptv ƳtextYhook ƴtextyhook ƷtextEzh ʒtextyogh,textezh";

/// The names of tipa, each without its leading `text`.
const PHONETIC_LETTERS: &str = "
    ɐturna ɥturnh ʞturnk ɯturnm ɰturnmrleg ɹturnr ɺturnlonglegr ɻturnrrtail ɒturnscripta ʇturnt ʌturnv ʍturnw ʎturny
    ʙscb ɢscg ʜsch ɪsci ʟscl ɴscn ɶscoelig ʀscr ʁinvscr ʏscy ɑscripta ɡscriptg
    ɕctc ʝctj ʑctz ʆctesh ʓctyogh ɭrtaill ɳrtailn ɽrtailr ʂrtails ʐrtailz ɱltailm
    ɠhtg ɦhth ɧhtheng ʠhtq ʛhtscg ʄhtbardotlessj ɨbari ɵbaro ʉbaru ɟbardotlessj
    əschwa ɚrhookschwa ɘreve ɜrevepsilon ɝrhookrevepsilon ʚcloseepsilon ɞcloserevepsilon ɷcloseomega ɤramshorns
    ʔglotstop ʕrevglotstop ʖinvglotstop ʡbarglotstop ʢbarrevglotstop ʘbullseye ʗstretchc
    ɫltilde ɬbeltl ɼlonglegr ɾfishhookr ɿlhti ʅraisevibyi ƪlooptoprevesh ƫpalhookbelow ɸphi
    ʣdzlig ʤdyoghlig ʥdctzlig ɮlyoghlig ʦtslig ʧtesh,teshlig ʨtctclig γgamma ιiota υupsilon";

/// Before biber 2.20 these three Greek letters were taken for their phonetic look-alikes.
const FORMER_LETTERS: [(char, char); 3] = [('γ', 'ɣ'), ('ι', 'ɩ'), ('υ', 'ʊ')];

const SIGNS: &str = "
    –textendash —textemdash ‘textquoteleft ’textquoteright “textquotedblleft ”textquotedblright ‚quotesinglbase
    „quotedblbase ‹guilsinglleft ›guilsinglright «guillemotleft »guillemotright ⟨langle ⟩rangle
    ¡textexclamdown ¿textquestiondown ‽textinterrobang †dag ‡ddag §S,textsection ¶P,textparagraph ※textreferencemark
    •textbullet ·textperiodcentered,textcentereddot ©copyright,textcopyright ®textregistered
    £pounds,textsterling ¢textcent ¥textyen ¤textcurrency °textdegree ªtextordfeminine ºtextordmasculine
    ¹textonesuperior ²texttwosuperior ³textthreesuperior ¼textonequarter ½textonehalf ¾textthreequarters
    ‰textperthousand ‱textpertenthousand −textminus ¦textbrokenbar ‾textoverline \u{A0}nobreakspace
    ´textasciiacute ¨textasciidieresis ¯textasciimacron ¸textasciicedilla
    $textdollar %textpercent &textampersand <textless >textgreater =textequals |textbar *textasteriskcentered
    'textquotesingle \"textquotedbl";

/// The names of each combining mark's commands.
#[rustfmt::skip]
const ACCENTS: &[(char, &str)] = &[
    ('\u{300}', "`"), ('\u{301}', "'"), ('\u{302}', "^"), ('\u{303}', "~"), ('\u{304}', "="), ('\u{306}', "u"),
    ('\u{307}', "."), ('\u{308}', "\""), ('\u{309}', "h"), ('\u{30A}', "r"), ('\u{30B}', "H"), ('\u{30C}', "v"),
    ('\u{30D}', "textvbaraccent"), ('\u{30E}', "U,textdoublevbaraccent"), ('\u{30F}', "G"),
    ('\u{310}', "textdotbreve"), ('\u{311}', "t"), ('\u{312}', "textturncommaabove"), ('\u{313}', "textcommaabove"),
    ('\u{314}', "textrevcommaabove"), ('\u{315}', "textcommaabover"), ('\u{316}', "textsubgrave"),
    ('\u{317}', "textsubacute"), ('\u{318}', "textadvancing"), ('\u{319}', "textretracting"),
    ('\u{31A}', "textlangleabove"), ('\u{31B}', "textrighthorn"), ('\u{31C}', "textsublhalfring"),
    ('\u{31D}', "textraising"), ('\u{31E}', "textlowering"), ('\u{31F}', "textsubplus"),
    ('\u{320}', "textsubminus,textsubbar"), ('\u{322}', "M"), ('\u{323}', "d"), ('\u{324}', "textsubumlaut"),
    ('\u{325}', "textsubring"), ('\u{326}', "textcommabelow"), ('\u{327}', "c"), ('\u{328}', "k"),
    ('\u{329}', "textsyllabic"), ('\u{32A}', "textsubbridge"), ('\u{32B}', "textsubw"), ('\u{32C}', "textsubwedge"),
    ('\u{32D}', "textsubcircnum"), ('\u{32E}', "textundertie,textsubbreve"), ('\u{32F}', "textsubarch"),
    ('\u{330}', "textsubtilde"), ('\u{331}', "b"), ('\u{334}', "textsuperimposetilde"), ('\u{335}', "B"),
    ('\u{336}', "textlstrokethru"), ('\u{337}', "textsstrikethru"), ('\u{338}', "textlstrikethru"),
    ('\u{339}', "textsubrhalfring"), ('\u{33A}', "textinvsubbridge"), ('\u{33B}', "textsubsquare"),
    ('\u{33C}', "textseagull"), ('\u{33D}', "textovercross"), ('\u{346}', "overbridge"), ('\u{347}', "subdoublebar"),
    ('\u{348}', "subdoublevert"), ('\u{349}', "subcorner"), ('\u{34A}', "textoverw,crtilde"),
    ('\u{34B}', "dottedtilde"), ('\u{34C}', "doubletilde"), ('\u{34D}', "spreadlips"), ('\u{34E}', "whistle"),
    ('\u{350}', "textrightarrowhead"), ('\u{351}', "textlefthalfring"), ('\u{354}', "sublptr"),
    ('\u{355}', "subrptr"), ('\u{356}', "textrightuparrowhead"), ('\u{357}', "textrighthalfring"),
    ('\u{35D}', "textdoublebreve"), ('\u{35E}', "textdoublemacron"), ('\u{35F}', "textdoublemacronbelow"),
    ('\u{360}', "textdoubletilde"), ('\u{361}', "texttoptiebar"), ('\u{362}', "sliding"),
];

/// Each command's name and meaning. Of the names for one character, the one to write comes first.
fn rows() -> impl Iterator<Item = (String, Command)> {
    let words = |table: &'static str, prefix: &'static str, command: fn(char) -> Command| {
        table.split_ascii_whitespace().flat_map(move |word| {
            let (character, names) = word.split_at(word.ceil_char_boundary(1));
            let meaning = command(character.chars().next().unwrap_or_default());
            names.split(',').map(move |name| ([prefix, name].concat(), meaning))
        })
    };
    let accents = ACCENTS.iter().flat_map(|&(mark, names)| {
        names.split(',').map(move |name| (name.to_owned(), Command::Accent(mark)))
    });
    (words(LETTERS, "", Command::Letter).chain(words(AFRICAN_LETTERS, "", Command::Letter)))
        .chain(words(PHONETIC_LETTERS, "text", Command::Letter))
        .chain(words(SIGNS, "", Command::Sign))
        .chain(accents)
}

/// What the command called `name` stands for. `is_former` asks for the letters of biber before 2.20.
pub(super) fn meaning(name: &str, set: CharacterSet, is_former: bool) -> Option<Command> {
    static BY_NAME: LazyLock<AHashMap<String, Command>> = LazyLock::new(|| rows().collect());
    match BY_NAME.get(name).copied() {
        _ if set == CharacterSet::None => None,
        Some(Command::Letter(letter)) if is_former => Some(Command::Letter(
            FORMER_LETTERS.iter().find(|pair| pair.0 == letter).map_or(letter, |pair| pair.1),
        )),
        None if is_former && name == "textasciigrave" => Some(Command::Sign('`')),
        None if set == CharacterSet::Full => match tex::meaning(name)? {
            Meaning::MathSign(sign) | Meaning::TextSign(sign) if !sign.is_ascii() && sign != '…' => {
                Some(Command::Sign(sign))
            }
            _ => None,
        },
        found => found,
    }
}

/// The name and kind of the command of the base set that gives `character`.
pub(super) fn command_for(character: char) -> Option<(&'static str, Command)> {
    static BY_CHARACTER: LazyLock<AHashMap<char, (String, Command)>> = LazyLock::new(|| {
        let mut by_character = AHashMap::new();
        for (name, command) in rows() {
            let (Command::Accent(character) | Command::Letter(character) | Command::Sign(character)) =
                command;
            by_character.entry(character).or_insert((name, command));
        }
        by_character
    });
    BY_CHARACTER.get(&character).map(|(name, command)| (name.as_str(), *command))
}

/// The name of the accent that puts `mark` on a letter.
pub(super) fn accent_for(mark: char) -> Option<&'static str> {
    command_for(mark).filter(|(_, command)| matches!(command, Command::Accent(_))).map(|(name, _)| name)
}
