//! The `format` of a `number`: digits, letters and Roman numerals, with what stands around and between them.

const ROMAN: [(u64, &str); 13] = [
    (1000, "m"),
    (900, "cm"),
    (500, "d"),
    (400, "cd"),
    (100, "c"),
    (90, "xc"),
    (50, "l"),
    (40, "xl"),
    (10, "x"),
    (9, "ix"),
    (5, "v"),
    (4, "iv"),
    (1, "i"),
];

/// Letters that number a list, each sequence known by its first.
const ALPHABETS: [&str; 6] = [
    "abcdefghijklmnopqrstuvwxyz",
    "αβγδεζηθικλμνξοπρστυφχψω",
    "абвгдежзиклмнопрстуфхцчшщэюя",
    "אבגדהוזחטיכלמנסעפצקרשת",
    "あいうえおかきくけこさしすせそたちつてとなにぬねのはひふへほまみむめもやゆよらりるれろわゐゑをん",
    "アイウエオカキクケコサシスセソタチツテトナニヌネノハヒフヘホマミムメモヤユヨラリルレロワヰヱヲン",
];

/// The zeros of some scripts' decimal digits.
const ZEROS: &str = "0٠۰०০੦૦୦௦౦೦൦๐໐༠၀０";

pub(super) struct Format {
    /// Each token with the punctuation before it.
    tokens: Vec<(String, String)>,
    suffix: String,
}

impl Format {
    pub(super) fn parse(mut text: &str) -> Self {
        let mut tokens = Vec::new();
        while let Some(start) = text.find(char::is_alphanumeric) {
            let (before, rest) = text.split_at(start);
            let (token, rest) =
                rest.split_at(rest.find(|letter: char| !letter.is_alphanumeric()).unwrap_or(rest.len()));
            tokens.push((before.to_owned(), token.to_owned()));
            text = rest;
        }
        if tokens.is_empty() {
            tokens.push((text.to_owned(), "1".to_owned()));
        }
        Format { tokens, suffix: text.to_owned() }
    }

    pub(super) fn apply(
        &self,
        numbers: &[u64],
        is_alphabetic: bool,
        grouping: Option<(&str, usize)>,
    ) -> String {
        if numbers.is_empty() {
            return String::new();
        }
        let mut out = self.tokens[0].0.clone();
        for (index, &number) in numbers.iter().enumerate() {
            let place = index.min(self.tokens.len() - 1);
            let (before, token) = &self.tokens[place];
            out += if index == 0 {
                ""
            } else if place == 0 {
                "."
            } else {
                before
            };
            out += &numeral(number, token, is_alphabetic, grouping);
        }
        out + &self.suffix
    }
}

fn numeral(number: u64, token: &str, is_alphabetic: bool, grouping: Option<(&str, usize)>) -> String {
    let lower = token.to_lowercase();
    let in_case = |numeral: String| if lower == token { numeral } else { numeral.to_uppercase() };
    let alphabet =
        ALPHABETS.into_iter().find(|letters| lower.chars().count() == 1 && letters.starts_with(&lower));
    match (lower.as_str(), alphabet) {
        ("i", _) if !is_alphabetic && (1..4000).contains(&number) => in_case(roman(number)),
        (_, Some(letters)) if number > 0 => in_case(lettered(number, letters)),
        _ => {
            let last = token.chars().last().map_or(0, u32::from);
            let zero = ZEROS.chars().find(|&zero| u32::from(zero) + 1 == last);
            let width = zero
                .filter(|&zero| token.chars().rev().skip(1).all(|digit| digit == zero))
                .map_or(1, |_| token.chars().count());
            grouped(&padded(&number.to_string(), width), zero.unwrap_or('0'), grouping)
        }
    }
}

/// Puts zeros in front of `digits`, up to `width`.
pub(super) fn padded(digits: &str, width: usize) -> String {
    "0".repeat(width.saturating_sub(digits.len())) + digits
}

/// ASCII digits in the script of `zero`, with a separator between groups of some size.
pub(super) fn grouped(digits: &str, zero: char, grouping: Option<(&str, usize)>) -> String {
    let mut out = String::new();
    for (index, digit) in digits.bytes().enumerate() {
        out.extend(
            grouping
                .filter(|&(_, size)| index > 0 && (digits.len() - index).is_multiple_of(size))
                .map(|(separator, _)| separator),
        );
        out.extend(char::from_u32(u32::from(zero) + u32::from(digit - b'0')));
    }
    out
}

/// In lower case.
pub(crate) fn roman(mut number: u64) -> String {
    let mut out = String::new();
    for (value, letters) in ROMAN {
        out += &letters.repeat((number / value) as usize);
        number %= value;
    }
    out
}

/// Writes `number` in the sequence a, b, …, z, aa, ab, …
fn lettered(mut number: u64, letters: &str) -> String {
    let (base, mut backwards) = (letters.chars().count() as u64, Vec::new());
    while number > 0 {
        backwards.extend(letters.chars().nth(((number - 1) % base) as usize));
        number = (number - 1) / base;
    }
    backwards.into_iter().rev().collect()
}
