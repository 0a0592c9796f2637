//! Months by name or number.

use std::ops::Range;

use smallvec::{SmallVec, smallvec};

use crate::tex;

/// `mar` is March, but `ma` could be May as well.
const SHORTEST_ABBREVIATION: usize = 3;
/// No name of a month has more bytes than this.
const LONGEST_NAME: usize = 30;

/// BibTeX's macros for the months. The entry tree names its elements after them.
pub(crate) const MONTH_MACROS: [&str; 12] =
    ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];

#[rustfmt::skip]
const ENGLISH_NAMES: [&str; 12] = [
    "january", "february", "march", "april", "may", "june", "july", "august", "september", "october", "november",
    "december",
];

/// One row for each other language or spelling, with `-` for a month that the row leaves out. Where an
/// abbreviation fits several rows, the earliest decides.
const MONTH_NAMES: [&str; 54] = [
    "januar februar märz april mai juni juli august september oktober november dezember",
    "janvier février mars avril mai juin juillet août septembre octobre novembre décembre",
    "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre",
    "gennaio febbraio marzo aprile maggio giugno luglio agosto settembre ottobre novembre dicembre",
    "janeiro fevereiro março abril maio junho julho agosto setembro outubro novembro dezembro",
    "januari februari maart april mei juni juli augustus september oktober november december",
    "januari februari marts april maj juni juli augusti september oktober november desember",
    "jänner feber maerz - - - - aout - - - -",
    "- - mrz - - - - - - - - -",
    "- - mrt - - - - - - - - -",
    "január február március április május június július augusztus szeptember október november december",
    "styczeń luty marzec kwiecień maj czerwiec lipiec sierpień wrzesień październik listopad grudzień",
    "stycznia lutego marca kwietnia maja czerwca lipca sierpnia września października listopada grudnia",
    "leden únor březen duben květen červen červenec srpen září říjen listopad prosinec",
    "ledna února března dubna května června července srpna září října listopadu prosince",
    "tammikuuta helmikuuta maaliskuuta huhtikuuta toukokuuta kesäkuuta heinäkuuta elokuuta syyskuuta \
     lokakuuta marraskuuta joulukuuta",
    "ocak şubat mart nisan mayıs haziran temmuz ağustos eylül ekim kasım aralık",
    "январь февраль март апрель май июнь июль август сентябрь октябрь ноябрь декабрь",
    "января февраля марта апреля мая июня июля августа сентября октября ноября декабря",
    "січень лютий березень квітень травень червень липень серпень вересень жовтень листопад грудень",
    "січня лютого березня квітня травня червня липня серпня вересня жовтня листопада грудня",
    "ιανουάριος φεβρουάριος μάρτιος απρίλιος μάιος ιούνιος ιούλιος αύγουστος σεπτέμβριος οκτώβριος \
     νοέμβριος δεκέμβριος",
    "ιανουαρίου φεβρουαρίου μαρτίου απριλίου μαΐου ιουνίου ιουλίου αυγούστου σεπτεμβρίου οκτωβρίου \
     νοεμβρίου δεκεμβρίου",
    "一月 二月 三月 四月 五月 六月 七月 八月 九月 十月 十一月 十二月",
    "gener febrer març abril maig juny juliol agost setembre octubre novembre desembre",
    "- fevrier - - - - - - - - - decembre",
    "januarie februarie - - - junie julie - - - - -",
    "urtarrila otsaila martxoa apirila maiatza ekaina uztaila abuztua iraila urria azaroa abendua",
    "януари февруари - април - юни юли - септември октомври ноември декември",
    // Croatian's October is `listopad`, which is November in Czech and Polish.
    "siječanj veljača ožujak travanj svibanj lipanj srpanj kolovoz rujan - studeni prosinac",
    "siječnja veljače ožujka travnja svibnja lipnja srpnja kolovoza rujna - studenoga prosinca",
    "januaro februaro marto aprilo majo junio julio aŭgusto septembro oktobro novembro decembro",
    "jaanuar veebruar märts aprill - juuni juuli - - oktoober - detsember",
    "xaneiro febreiro - - - xuño xullo - - - - decembro",
    "janúar febrúar - apríl maí júní júlí ágúst - - nóvember -",
    "- - maret - - - - agustus - - - -",
    "ianuarius februarius martius aprilis maius iunius iulius - - - - -",
    "janvāris februāris - aprīlis maijs jūnijs jūlijs augusts septembris oktobris novembris decembris",
    "sausis vasaris kovas balandis gegužė birželis liepa rugpjūtis rugsėjis spalis lapkritis gruodis",
    "sausio vasario kovo balandžio gegužės birželio liepos rugpjūčio rugsėjo spalio lapkričio gruodžio",
    "ianuarie - martie aprilie - iunie iulie - septembrie octombrie noiembrie decembrie",
    "- - - - - - - avgust septembar oktobar novembar decembar",
    "јануар фебруар - - мај јун јул - септембар октобар новембар децембар",
    "- - marec - - junij julij - - - - -",
    "januára februára - apríla mája júna júla augusta septembra októbra novembra decembra",
    "ionawr chwefror mawrth ebrill - mehefin gorffennaf awst medi hydref tachwedd rhagfyr",
    "يناير فبراير مارس أبريل مايو يونيو يوليو أغسطس سبتمبر أكتوبر نوفمبر ديسمبر",
    "ژانویه فوریه - آوریل مه ژوئن ژوئیه اوت سپتامبر اکتبر نوامبر دسامبر",
    "ינואר פברואר מרץ אפריל מאי יוני יולי אוגוסט ספטמבר אוקטובר נובמבר דצמבר",
    "जनवरी फ़रवरी मार्च अप्रैल मई जून जुलाई अगस्त सितंबर अक्तूबर नवंबर दिसंबर",
    "- फरवरी - - - - - - - अक्टूबर - -",
    "जानेवारी फेब्रुवारी - एप्रिल मे - जुलै ऑगस्ट सप्टेंबर ऑक्टोबर नोव्हेंबर डिसेंबर",
    "มกราคม กุมภาพันธ์ มีนาคม เมษายน พฤษภาคม มิถุนายน กรกฎาคม สิงหาคม กันยายน ตุลาคม พฤศจิกายน ธันวาคม",
    "មករា កុម្ភៈ មីនា មេសា ឧសភា មិថុនា កក្កដា សីហា កញ្ញា តុលា វិច្ឆិកា ធ្នូ",
];

/// The month, from 0, that `text` names or abbreviates in one of the bundled styles' languages.
pub(crate) fn month_by_name(text: &str) -> Option<usize> {
    let word = text.strip_suffix('.').unwrap_or(text);
    if !(SHORTEST_ABBREVIATION..=LONGEST_NAME).contains(&word.len()) {
        return None;
    }
    if let Some(month) = english_month(word) {
        return Some(month);
    }
    let word = word.to_lowercase();
    let can_abbreviate = word.chars().count() >= SHORTEST_ABBREVIATION;
    // Searching a row is much quicker than splitting it, and most rows lack the word.
    MONTH_NAMES.iter().filter(|row| row.contains(&word)).find_map(|row| {
        let names = || row.split(' ').enumerate();
        let mut abbreviated = names().filter(|(_, name)| can_abbreviate && name.starts_with(&word));
        let unambiguous = || abbreviated.next().filter(|_| abbreviated.next().is_none());
        names().find(|(_, name)| *name == word).or_else(unambiguous).map(|(month, _)| month)
    })
}

/// The month, from 0, whose English name is `word` or begins with it.
pub(super) fn english_month(word: &str) -> Option<usize> {
    let start =
        word.as_bytes().first_chunk::<SHORTEST_ABBREVIATION>()?.map(|letter| letter.to_ascii_lowercase());
    let month = MONTH_MACROS.iter().position(|name| name.as_bytes() == start)?;
    ENGLISH_NAMES[month].get(..word.len())?.eq_ignore_ascii_case(word).then_some(month)
}

fn month_by_number(text: &str) -> Option<usize> {
    let text = text.strip_prefix("tháng ").unwrap_or(text);
    let number: usize = text.trim_end_matches(['.', '月', '월']).parse().ok()?;
    (1..=12).contains(&number).then(|| number - 1)
}

/// The months in the text of a `month` field, such as `Jul./Aug.`: the range of each, and its number from 0.
pub(crate) fn find_months(text: &str) -> SmallVec<[(Range<usize>, usize); 2]> {
    let printed = tex::plain_text(text);
    if let Some(month) = month_by_number(&printed).or_else(|| month_by_name(&printed)) {
        return smallvec![(0..text.len(), month)];
    }
    let (mut months, mut at) = (SmallVec::new(), 0);
    // The search ends at the first markup, which must not be cut.
    while let Some(first) = text[at..].chars().next().filter(|first| !"\\{[$".contains(*first)) {
        let length = text[at..].find(|character: char| !character.is_alphabetic()).unwrap_or(text.len() - at);
        let (word, rest) = text[at..].split_at(length);
        if let Some(month) = month_by_name(word).filter(|_| !rest.starts_with(['\\', '{'])) {
            let period = if rest.starts_with('.') { 1 } else { 0 };
            months.push((at..at + length + period, month));
        }
        at += length.max(first.len_utf8());
    }
    months
}
