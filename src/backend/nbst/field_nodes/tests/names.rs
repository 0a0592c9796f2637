//! Names and their parts.

use super::{assert_plain, assert_trees, read};

/// The list with its names as `first|von|last|junior`.
fn parts(value: &str) -> String {
    let (tree, messages) = read("author", value);
    assert!(messages.is_empty(), "{value}: {messages:?}");
    let tree = tree.replace("<asitis>", "{").replace("<and></>", " & ").replace("<with></>", " + ");
    let name = |name: &str| {
        let part = |part| name.split_once(part).map_or("", |(_, rest)| rest.split("</>").next().unwrap());
        ["<first>", "<von>", "<last>", "<junior>"].map(part).join("|") + name.rsplit("</>").next().unwrap()
    };
    tree.split("<name>").skip(1).map(name).collect()
}

#[track_caller]
fn assert_parts(cases: &[(&str, &str)]) {
    for &(value, expected) in cases {
        assert_eq!(parts(value), expected, "{value}");
    }
}

#[test]
fn parts_are_bibtexs() {
    assert_parts(&[
        ("Ludwig van Beethoven", "Ludwig|van|Beethoven|"),
        (r"de la Vall{\'e}e Poussin, Jr., Charles", "Charles|de la|Vallée Poussin|Jr."),
        ("Jean de La Fontaine du Bois Joli", "Jean|de La Fontaine du|Bois Joli|"),
        ("Van der Waals, J.~D.", "J.⎵D.|Van der|Waals|"),
        ("Jean-Paul Lloyd-George", "Jean-Paul||Lloyd-George|"),
        ("bell hooks", "|bell|hooks|"),
        ("Plato,", "||Plato|"),
        (r"J.\ Smith", "J.||Smith|"),
        ("{Barnes and Noble, Inc.}", "||{Barnes and Noble, Inc.|"),
        (r"{\'E}mile {\`a} Court", "Émile|à|Court|"),
    ]);
}

#[test]
fn names_that_bibtex_tears_apart_stay_whole() {
    assert_parts(&[
        (r"\v{S}imon Nu\~nez", "Šimon||Nuñez|"),
        (r"Fran\c cois \L ukasz Gau\ss and Pawe\l Nowak", "François Łukasz||Gauß| & Paweł||Nowak|"),
        ("Ki-moon Ban and Muhammad al-Khwarizmi", "Ki-moon||Ban| & Muhammad||al-Khwarizmi|"),
    ]);
}

#[test]
fn every_script_has_its_parts() {
    assert_parts(&[
        ("Émile Zola and Иван фон Штейн", "Émile||Zola| & Иван|фон|Штейн|"),
        ("שמואל יוסף עגנון and შოთა რუსთაველი", "שמואל יוסף||עגנון| & შოთა||რუსთაველი|"),
        ("张, 三 and 李四 and 王\u{3000}五", "三||张| & ||李四| & 五||王|"),
        ("夏目 漱石 and 太郎 山田 and ドナルド クヌース", "漱石||夏目| & 太郎||山田| & ドナルド||クヌース|"),
    ]);
}

#[test]
fn lists_have_their_connectors() {
    assert_parts(&[
        ("A AND B with C and D", "||A| & ||B| + ||C| & ||D|"),
        ("A and With, Karl", "||A| & Karl||With|"),
        ("A and and B\u{A0}and C", "||A| & ||B| & ||C|"),
    ]);
    assert_trees("editor", &[("A and others", "<name><personname><last>A</></></><and-others></>")]);
}

#[test]
fn a_name_may_be_given_by_parts() {
    assert_parts(&[
        ("first => Charles, last => de Gaulle", "Charles||de Gaulle|"),
        ("junior=>III,last=>Gogh,von=>Van,first=>vincent", "vincent|Van|Gogh|III"),
        ("family=Gaulle, given={Charles A.}, prefix=de, useprefix=true", "Charles A.|de|Gaulle|"),
    ]);
    assert_trees(
        "author",
        &[
            ("Manin, Yuri, abbr => Yu.", "<name><personname><first abbr=Yu.>Yuri</><last>Manin</></></>"),
            ("org => Sun, Inc., sortingkey => SUN", "<name sortingkey=SUN><othername>Sun, Inc.</></>"),
        ],
    );
    let (_, messages) = read("author", "frist => A, last => B");
    assert_eq!(messages[0].0.hint.as_deref(), Some("did you mean `first`?"));
}

#[test]
fn groups_lie_inside_the_parts() {
    let french = |text| format!("<foreigngroup language=french>{text}</>");
    let set =
        |a, b| format!("<nonemptyinformation><group language=english>{a}</><group language=french>{b}</></>");
    let name = |first: String, last: String| format!("<personname><first>{first}</><last>{last}</></></>");
    let whole = |first, last| format!("<name language=french>{}", name(french(first), french(last)));
    let two = format!("{}<and></>{}", whole("A", "B"), whole("C", "D"));
    assert_trees(
        "author",
        &[
            ("[A B] : fr and [D, C] : fr", &two),
            ("[A B and C D] : french", &two),
            ("A [b c] : french", &format!("<name>{}", name("A".into(), french("b c")))),
            ("[B, A] * en [C D] * fr", &format!("<name>{}", name(set("A", "C"), set("B", "D")))),
        ],
    );
}

#[test]
fn a_bst_gets_bibtexs_form() {
    assert_plain(
        "author",
        &[
            ("first => Charles, last => de Gaulle, abbr => Ch.", "de Gaulle, Charles"),
            (
                "A B and given=C, prefix=van, family=D, suffix=Jr. and others",
                "A B and van D, Jr., C and others",
            ),
            ("org => The TeX Users Group, sortingkey => TUG", "{The TeX Users Group}"),
            (r"org => \TeX{} Users", r"{{\TeX{} Users}}"),
            ("last => Le Corbusier", "{Le Corbusier}"),
            ("first => [Leo] * en [Léon] * fr, last => T", "T, Léon"),
            ("A with B", "A with B"),
            (r"{E=mc} and P{\=a}nini", r"{E=mc} and P{\=a}nini"),
        ],
    );
}

#[test]
fn wrong_separators_get_advice() {
    for (value, sign) in [
        ("Berg, Ada; Dahl, Bo", "semicolons"),
        ("Ada Berg, Bo Dahl, Cy Eck", "commas"),
        ("Ada Berg, Bo Dahl and Cy Eck", "commas"),
        ("A. Berg, B. Dahl", "commas"),
        ("Berg, A., Dahl, B.", "commas"),
        ("张三，李四", "commas"),
        ("Berg A, Dahl BC", "commas"),
        (r"Berg, A. \& Dahl, B.", "`&`"),
        ("Ada Berg und Bo Dahl", "`und`"),
        ("Ada Berg et al.", "`et al.`"),
        ("Martin Luther King, Jr.", "the given name"),
    ] {
        let (_, messages) = read("author", value);
        assert!(messages.len() == 1 && messages[0].message().ends_with(sign), "{value}");
    }
    for value in [
        "García Márquez, Gabriel José and Berg, Ada",
        "{García Márquez}, Gabriel José",
        "Soto Ibarra, Juan Luis",
        "Karl von und zu Berg",
        "Berg,~Ada and ,",
        "King, Jr., Martin Luther",
        "{A, B, C; D}",
        "Brinch Hansen, P. A. and B C",
    ] {
        assert!(read("author", value).1.is_empty(), "{value}");
    }
}

#[test]
fn a_bst_style_gets_no_advice_on_names_in_iso_2022_jp() {
    let advice = |value| crate::field::name_advice("author", value, &crate::limits::Limits::default());
    assert!(advice("Berg;Dahl").is_some() && advice("\x1b$B;3:,!!0l??\x1b(B").is_none());
}
