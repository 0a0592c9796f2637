//! Random databases and options, for comparing with biber.

use fastrand::Rng;

fn pick<'a>(random: &mut Rng, choices: &'a str) -> &'a str {
    let choices: Vec<&str> = choices.split('|').collect();
    choices[random.usize(..choices.len())]
}

/// Few enough people that many share a name or a part of one.
fn namesake(random: &mut Rng) -> String {
    let given = pick(random, "John|Jane|J.|John Paul|Ann|Ann|Bo");
    format!("{given} {}{}", pick(random, "|||van "), pick(random, "Doe|Doe|Lee|Wu|Ray"))
}

/// A name in any of the forms that people type.
fn odd_name(random: &mut Rng) -> String {
    let given = pick(
        random,
        r"Jean-Paul|J.-P.|A.~B.|\'Emile|{\'E}mile Z.|{Jo Ann}|Ki-moon|{\relax Ph}ilip|Al B C Dee|ʿAli|\v{S}t\v ep\'an|É.|al-Amin|bell",
    );
    let prefix = pick(random, "|||de |van der |d'|{van} |zu ");
    let family = pick(
        random,
        r#"M\"uller|M{\"u}ller|Müller|{\O}st|{Smith and Sons}|al-Farabi|Lloyd Webber|O'Neil|Fran\c cois|Wei{\ss}|Иванов|李|\AA{}berg|Le~Guin"#,
    );
    match random.u8(..6) {
        0 | 1 => format!("{given} {prefix}{family}"),
        2 | 3 => format!("{prefix}{family}, {given}"),
        4 => format!("{prefix}{family}, Jr., {given}"),
        _ => format!(
            "family={family}, given={given}{}",
            pick(random, "|, prefix=ten|, prefix=ten, useprefix=true|, given-i=X{Yz}")
        ),
    }
}

fn names(random: &mut Rng, name: fn(&mut Rng) -> String) -> String {
    let list: Vec<String> = (0..random.usize(1..5)).map(|_| name(random)).collect();
    list.join(" and ") + pick(random, "|||||| and others")
}

fn title(random: &mut Rng) -> String {
    let words = r#"Tides|tides|{T}ides|\"Uber|{\"U}ber|\emph{\'e}t\'e|\ss|{\ae}on|\l{}ad|\o,|\c{c}a|\v r|\'{\i}|{\'\i}|\TeX\ 3|\textendash|\textquoteleft a|\S 2|\&|\_.|\~{}|$\alpha$|\t{oo}|\'{\^e}|a~b|``Q''|\char65|{{\'a}}|\H{o}|{A,}|3xb|\d{h}\=a"#;
    (0..random.usize(1..4)).map(|_| pick(random, words)).collect::<Vec<_>>().join(" ")
}

/// Values with the slips that people make, and that biber gets through.
const VALUES: [(&str, &str); 7] = [
    (
        "date",
        "2001|2001|2002|2001-05|2001-05-17|2001/2003|2001/|../1990|1990?|2001-23|19XX|1400-01-01|2001-13|May 2001|2001/x|2001-5",
    ),
    ("year", "2001|2002|n.d.|1999--2000|0990"),
    ("month", "jan|March|5|Spring"),
    ("pages", "1--9|5|7, 9-11|iv-x|M-1--M-4|123-7|5-|3 -- 4|10ff.|S1–S9|{1-2}-{3}|1001-09"),
    ("address", "Paris|Paris and Rome|{A and B}|Bern and others"),
    (
        "options",
        "useprefix|useprefix=false|skiplab|uniquename=init|uniquelist=false|maxcitenames=1|useauthor=false|nonsense",
    ),
    ("url", "http://a.example/x_y#z|a.example/ü|http://a.example/a%20b c"),
];

pub fn database(random: &mut Rng, size: usize, has_odd_names: bool) -> String {
    let mut text = String::new();
    for number in 0..size {
        let field = pick(random, "author|author|author|editor");
        let list = names(random, if has_odd_names { odd_name } else { namesake });
        text += &format!("@book{{k{number},\n  {field} = {{{list}}},\n  title = {{{}}},\n", title(random));
        for (name, values) in VALUES {
            if random.u8(..if name == "date" { 1 } else { 5 }) == 0 {
                text += &format!("  {name} = {{{}}},\n", pick(random, values));
            }
        }
        if random.u8(..15) == 0 {
            text += &format!("  {} = {{k{}}},\n", pick(random, "related|xref"), random.usize(..size));
        }
        text += "}\n";
    }
    text
}

/// Changes to the control file that give its options other values.
pub fn options(random: &mut Rng) -> Vec<(String, String)> {
    let choices = [
        ("uniquename", "full", "false|init|full|allinit|allfull|mininit|minfull"),
        ("uniquelist", "true", "false|true|true|minyear"),
        ("maxcitenames", "2", "2|3"),
        ("mincitenames", "1", "1|2"),
        ("maxsortnames", "3", "1|3"),
        ("useprefix", "0", "0|1"),
        ("sortlocale", "english", "english|swedish|de_DE_phonebook|russian"),
    ];
    let option = |name, value| format!("<key>{name}</key><value>{value}<");
    choices.map(|(name, usual, values)| (option(name, usual), option(name, pick(random, values)))).into()
}
