//! Chinese, Japanese and Korean names: their order, lists of them, and foreign names in those scripts.

use std::ops::Range;

use crate::field::groups::FieldText;
use crate::lang::Script;

/// The commonest family names: enough to notice a name that was typed in the Western order.
const FAMILY_NAMES: &str = "\
    王 李 张 張 刘 劉 陈 陳 杨 楊 黄 黃 赵 趙 吴 吳 周 徐 孙 孫 马 馬 朱 胡 郭 何 高 林 罗 羅 郑 鄭 梁 谢 謝 宋 唐 许 許 韩 韓 \
    冯 馮 邓 鄧 曹 彭 曾 肖 田 董 袁 潘 蒋 蔡 余 杜 叶 程 苏 魏 吕 丁 任 沈 姚 卢 姜 崔 钱 錢 \
    佐藤 鈴木 高橋 田中 伊藤 渡辺 山本 中村 小林 加藤 吉田 山田 佐々木 山口 松本 井上 木村 斎藤 清水 山崎 森 池田 橋本 \
    阿部 石川 山下 中島 石井 小川 前田 岡田 長谷川 藤田 後藤 近藤 村上 遠藤 青木 坂本 福田 太田 西村 藤井 \
    김 이 박 최 정 강 조 윤 장 임 한 오 서 신 권 황 안 송 홍";

/// Whether the first of two words is the family name, as is usual in these scripts. BibTeX would take the last.
pub(super) fn has_family_first(value: &FieldText<'_>, words: &[Range<usize>]) -> bool {
    let [one, other] = words else { return false };
    let (one, other) = (&value.text[one.clone()], &value.text[other.clone()]);
    // A foreign name keeps its own order.
    let is_foreign = transcription_mark(one).is_some();
    is_native(one) && is_native(other) && !is_foreign && (is_family(one) || !is_family(other))
}

/// Whether the pieces between the commas of a name are whole names, as in `张三, 李四`, and not the parts of one.
pub(super) fn are_whole_names(value: &FieldText<'_>, pieces: &[Range<usize>]) -> bool {
    let texts = || pieces.iter().map(|piece| &value.text[piece.clone()]);
    if !texts().all(is_native) {
        return false;
    }
    // Japanese family names begin with these too, as 田村 and 高木 do.
    let is_whole = |text: &str| {
        let start = &text[..text.ceil_char_boundary(1)];
        text != start && !is_family(text) && is_family(start) && !matches!(start, "田" | "高" | "林" | "森")
    };
    // These languages have no suffix such as `Jr.`, so a third piece is a third person.
    pieces.len() > 2 || texts().all(|text| text.contains(' ')) || texts().all(is_whole)
}

fn is_native(word: &str) -> bool {
    matches!(word.chars().next().and_then(Script::of), Some(Script::Han | Script::Hangul))
}

fn is_family(word: &str) -> bool {
    FAMILY_NAMES.split(' ').any(|name| name == word)
}

/// What stands between the parts of a foreign name, if `word` is one of them: a middle dot in katakana, and a space
/// in Hangul. `None` for a native name.
pub(crate) fn transcription_mark(word: &str) -> Option<&'static str> {
    /// No Korean family name has more syllables.
    const LONGEST_KOREAN: usize = 2;
    match word.chars().next()? {
        'ァ'..='ヺ' | 'ｦ'..='ﾝ' if word.chars().all(|it| !matches!(it, '一'..='鿿')) => Some("・"),
        '가'..='힣' if word.chars().count() > LONGEST_KOREAN => Some(" "),
        _ => None,
    }
}
