//! The languages that biber knows by babel's names and by their tags.

/// Each word is a tag and babel's names for it. A name with `+` is the one that `langid` gets for the tag, and for
/// the tag without its region.
const LANGUAGES: &str = "
    af-ZA:+afrikaans am-ET:+amharic,ethiopia ar-001:+arabic ast-ES:+asturian bg-BG:+bulgarian bn-BD:+bengali
    bo-CN:+tibetan br-FR:+breton ca-AD:+catalan cop:+coptic cs-CZ:+czech cy-GB:+welsh da-DK:+danish
    dsb-DE:+lowersorbian,lsorbian dv-MV:+divehi el-GR:+greek en-US:+english eo-001:+esperanto es-ES:+spanish
    et-EE:+estonian eu-ES:+basque fa-IR:+farsi fi-FI:+finnish fr-FR:+french fr-CA:canadien,acadian fur-IT:+friulan
    ga-IE:+irish gd-GB:+scottish gl-ES:+galician ha-NG:+nko he-IL:+hebrew hi-IN:+hindi hr-HR:+croatian
    hsb-DE:+uppersorbian hu-HU:+magyar hy-AM:+armenian ia-FR:+interlingua id:+indonesia is-IS:+icelandic
    it-IT:+italian ja-JP:+japanese kn-IN:+kannada lo-LA:+lao lt-LT:+lithuanian lv-LV:+latvian ml-IN:+malayalam
    mn-Cyrl:+mongolian mr-IN:+marathi nb-NO:+norsk nl-NL:+dutch nn-NO:+nynorsk,norwegian oc-FR:+occitan
    pl-PL:+polish pms-IT:+piedmontese pny:+pinyin pt-PT:+portuguese rm-CH:+romansh ro-RO:+romanian ru-RU:+russian
    sa-IN:+sanskrit se-NO:+samin sk-SK:+slovak sl-SI:+slovenian,slovene sq-AL:+albanian sr-Latn:serbian
    sr-Cyrl:serbianc sv-SE:+swedish syc:+syriac ta-IN:+tamil te-IN:+telugu th-TH:+thai,thaicjk tk-TM:+turkmen
    tr-TR:+turkish uk-UA:+ukrainian ur-IN:+urdu vi-VN:+vietnamese";

/// The tags whose names do not follow from that table. Plain `de` has none.
const VARIANTS: &str = "
    am:ethiopia ca-ES:catalan de-DE:german de-AT:austrian de-CH:swissgerman de-1996:ngerman de-DE-1996:ngerman
    de-AT-1996:naustrian de-CH-1996:nswissgerman el-CY:ibygreek en-AU:australian en-CA:canadian en-GB:british
    en-NZ:newzealand en-UK:UKenglish fr-CA:canadien pt-BR:brazilian sr:serbian sr-Cyrl:serbian sr-Latn:latin";

fn rows(table: &'static str) -> impl Iterator<Item = (&'static str, &'static str)> {
    table.split_ascii_whitespace().filter_map(|word| word.split_once(':'))
}

/// The name that a `langid` such as `en-GB` is written as. `None` for anything but a known tag.
pub(super) fn babel_name(tag: &str) -> Option<&'static str> {
    // This is asked for every entry, and nearly all have a name here already.
    if tag.len() > 3 && !tag.contains('-') {
        return None;
    }
    let fits = |(full, _): &(&str, _)| *full == tag || full.split('-').next() == Some(tag);
    let usual =
        || rows(LANGUAGES).filter(fits).find_map(|(_, names)| names.strip_prefix('+')?.split(',').next());
    rows(VARIANTS).find(|row| row.0 == tag).map(|row| row.1).or_else(usual)
}

/// The tag for one of babel's names, as far as it matters to sorting. Anything else comes back as it is.
pub(super) fn tag_of(locale: &str) -> &str {
    let has_name = |names: &str| names.trim_start_matches('+').split(',').any(|name| name == locale);
    rows(LANGUAGES).find(|(_, names)| has_name(names)).map_or(locale, |(tag, _)| tag)
}
