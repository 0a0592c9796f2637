//! Months by name or number.

use super::markup::Markup;
use super::vocabulary::NAMES;
use crate::tex;

/// BibTeX's macros, which are the tree's elements too.
pub(crate) const MONTH_MACROS: [&str; 12] =
    ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];

/// Where an abbreviation fits several rows, the earliest decides.
const MONTH_NAMES: [&str; 27] = [
    "january february march april may june july august september october november december",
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
];

/// The month, from 0, that `text` names or abbreviates in one of the bundled styles' languages.
pub(crate) fn month_by_name(text: &str) -> Option<usize> {
    let word = text.strip_suffix('.').unwrap_or(text);
    if !(3..=24).contains(&word.len()) {
        return None;
    }
    let word = word.to_lowercase();
    let can_abbreviate = word.chars().count() >= 3;
    MONTH_NAMES.iter().find_map(|row| {
        let names = || row.split(' ').enumerate();
        let mut begun = names().filter(|(_, name)| can_abbreviate && name.starts_with(&word));
        let only_begun = || begun.next().filter(|_| begun.next().is_none());
        names().find(|(_, name)| *name == word).or_else(only_begun).map(|(month, _)| month)
    })
}

fn month_by_number(text: &str) -> Option<usize> {
    let number: usize = text.trim_end_matches(['.', '月', '월']).parse().ok()?;
    (1..=12).contains(&number).then(|| number - 1)
}

/// Writes an element for each month in the value, and the rest as text.
pub(super) fn write(out: &mut Markup<'_>) {
    let text = out.value.text;
    let printed = tex::plain_text(text);
    if let Some(month) = month_by_number(&printed).or_else(|| month_by_name(&printed)) {
        return out.empty_element(NAMES.months[month]);
    }
    let (mut done, mut at) = (0, 0);
    // Words inside markup stay as they are.
    while let Some(first) = text[at..].chars().next().filter(|first| !"\\{[$".contains(*first)) {
        let length = text[at..].find(|it: char| !it.is_alphabetic()).unwrap_or(text.len() - at);
        let rest = &text[at + length..];
        let month = month_by_name(&text[at..at + length]).filter(|_| !rest.starts_with(['\\', '{']));
        if let Some(month) = month {
            out.write(done..at);
            out.empty_element(NAMES.months[month]);
            done = at + length + usize::from(rest.starts_with('.'));
        }
        at += length.max(first.len_utf8());
    }
    out.write(done..text.len());
}
