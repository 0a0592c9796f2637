//! Escapes an address for a link, as biber does.

use std::borrow::Cow;

use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};

use super::unicode::compose;

const ESCAPED_IN_HOST: &AsciiSet = &CONTROLS
    .add(b' ')
    .add(b'"')
    .add(b'<')
    .add(b'>')
    .add(b'\\')
    .add(b'^')
    .add(b'`')
    .add(b'{')
    .add(b'|')
    .add(b'}');
const ESCAPED: &AsciiSet = &ESCAPED_IN_HOST.add(b'[').add(b']');

/// The longest label of a host's name.
const LONGEST_LABEL: usize = 63;

/// `address` with only the characters that an address may have. A `%` is taken to begin an escape already.
pub(crate) fn escaped_uri(address: &str) -> Cow<'_, str> {
    let is_safe = |byte: u8| byte.is_ascii_alphanumeric() || matches!(byte, b'/' | b':' | b'.' | b'-' | b'_');
    if address.bytes().all(is_safe) { address.into() } else { escaped(&compose(address)).into() }
}

fn escaped(address: &str) -> String {
    let within = |text: &'_ str, open: char, close: char| {
        Some(text.strip_prefix(open)?.strip_suffix(close)?.to_owned())
    };
    let bare = within(address, '<', '>')
        .map_or_else(|| address.to_string(), |it| it.trim_start_matches("URL:").to_owned());
    let bare = within(&bare, '"', '"').unwrap_or(bare);
    let bare = bare.trim();
    let is_scheme = |name: &str| {
        !name.is_empty() && name.chars().all(|it| it.is_ascii_alphanumeric() || "+-.".contains(it))
    };
    let Some((scheme, rest)) = bare.split_once("://").filter(|(scheme, _)| is_scheme(scheme)) else {
        return utf8_percent_encode(bare, ESCAPED).to_string();
    };
    let (host, path) = rest.split_at(rest.find(['/', '?', '#']).unwrap_or(rest.len()));
    let host = if host.is_ascii() || host.contains('@') { host.to_owned() } else { ascii_host(host) };
    format!(
        "{scheme}://{}{}",
        utf8_percent_encode(&host, ESCAPED_IN_HOST),
        utf8_percent_encode(path, ESCAPED)
    )
}

/// An international host name in the ASCII form of RFC 3490.
fn ascii_host(host: &str) -> String {
    let (name, port) = host.split_at(host.rfind(':').unwrap_or(host.len()));
    let label = |label: &str| {
        let label = label.to_lowercase();
        let is_kept = label.is_ascii() || label.chars().count() > LONGEST_LABEL;
        if is_kept { label } else { format!("xn--{}", punycode(&label)) }
    };
    name.split('.').map(label).collect::<Vec<_>>().join(".") + port
}

/// The encoding of RFC 3492, whose section 5 has the constants.
fn punycode(label: &str) -> String {
    const DIGITS: &[u8; 36] = b"abcdefghijklmnopqrstuvwxyz0123456789";
    let mut out: String = label.chars().filter(char::is_ascii).collect();
    let (basic, mut done) = (out.len(), out.len());
    out.extend((basic > 0).then_some('-'));
    let mut others: Vec<usize> = label.chars().filter(|it| !it.is_ascii()).map(|it| it as usize).collect();
    others.sort_unstable();
    others.dedup();
    let (mut previous, mut delta, mut bias) = (128, 0, 72);
    for code in others {
        delta += (code - previous) * (done + 1);
        for present in label.chars().map(|it| it as usize).filter(|&it| it <= code) {
            if present < code {
                delta += 1;
                continue;
            }
            let mut rest = delta;
            for threshold in (1..).map(|place: usize| (36 * place).saturating_sub(bias).clamp(1, 26)) {
                if rest < threshold {
                    break;
                }
                out.push(DIGITS[threshold + (rest - threshold) % (36 - threshold)].into());
                rest = (rest - threshold) / (36 - threshold);
            }
            out.push(DIGITS[rest].into());
            bias = adapted_bias(delta, done + 1, done == basic);
            (delta, done) = (0, done + 1);
        }
        (previous, delta) = (code + 1, delta + 1);
    }
    out
}

fn adapted_bias(delta: usize, count: usize, is_first: bool) -> usize {
    let (mut delta, mut bias) = (delta / if is_first { 700 } else { 2 }, 0);
    delta += delta / count;
    while delta > 35 * 26 / 2 {
        (delta, bias) = (delta / 35, bias + 36);
    }
    bias + 36 * delta / (delta + 38)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn labels_are_encoded_as_in_rfc_3492() {
        assert_eq!(punycode("他们为什么不说中文"), "ihqwcrb4cv8a8dqg056pqjye");
        assert_eq!(punycode("3年B組金八先生"), "3B-ww4c5e180e575a65lsy2b");
        assert_eq!(
            escaped_uri("http://Bücher.example:80/ä b%20"),
            "http://xn--bcher-kva.example:80/%C3%A4%20b%20"
        );
    }
}
